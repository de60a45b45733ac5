//! Gives heights to the voids of an area.

use vorvis_common::internal::{Result, counted};
use vorvis_common::{Diagnostic, Gaps};

use super::VOID;
use crate::grid::Window;

/// Fills the voids of `window` as `gaps` asks, and tells how many of them were on the `dem`.
pub(super) fn voids(
    heights: &mut [i32],
    window: Window,
    dem: Window,
    gaps: Gaps,
) -> Result<Option<Diagnostic>> {
    if gaps == Gaps::Error {
        return Ok(None);
    }
    let all = heights.iter().filter(|&&height| height == VOID).count();
    let on_dem = window.within(dem).map_or(0, |part| part.size().iter().product::<i64>() as usize);
    let fate = if gaps == Gaps::Zero {
        heights.iter_mut().filter(|height| **height == VOID).for_each(|height| *height = 0);
        "taken as sea, at height 0"
    } else if all == heights.len() {
        return Err(Diagnostic::new(
            "no cell round the route has a height, so there is no rim to fill voids from",
        ));
    } else {
        // The first pass leaves only cells whose whole row and column were void.
        let columns = window.size()[0] as usize;
        while all > 0 && from_rims(heights, columns) {}
        "filled from the rim of each void"
    };
    let count = all - (heights.len() - on_dem);
    Ok((count > 0)
        .then(|| Diagnostic::new(format!("{} round the route: {fate}", counted(count, "missing height")))))
}

/// Gives each void the mean of the nearest heights to its west, east, north and south, weighted by nearness.
/// That restores a plane exactly. Tells whether any void is left.
fn from_rims(heights: &mut [i32], columns: usize) -> bool {
    let rows = heights.len() / columns;
    // For each column, the last row that had a height and the next that has one, or `rows` for none.
    let (mut above, mut below) = (vec![rows; columns], vec![0; columns]);
    let mut is_any_left = false;
    for row in 0..rows {
        let (mut west, mut east) = (columns, 0);
        for column in 0..columns {
            let at = |column: usize, row: usize| heights[row * columns + column];
            if at(column, row) != VOID {
                (west, above[column]) = (column, row);
                continue;
            }
            if east <= column {
                east = (column..columns).find(|&east| at(east, row) != VOID).unwrap_or(columns);
            }
            if below[column] <= row {
                below[column] = (row..rows).find(|&south| at(column, south) != VOID).unwrap_or(rows);
            }
            let rim = [[west, row], [east, row], [column, above[column]], [column, below[column]]];
            let (mut sum, mut total) = (0.0, 0.0);
            for [x, y] in rim.into_iter().filter(|&[x, y]| x < columns && y < rows) {
                let weight = 1.0 / (x.abs_diff(column) + y.abs_diff(row)) as f64;
                (sum, total) = (sum + weight * f64::from(at(x, y)), total + weight);
            }
            heights[row * columns + column] = if total > 0.0 { (sum / total).round() as i32 } else { VOID };
            is_any_left |= total == 0.0;
        }
    }
    is_any_left
}
