//! Gives heights to voids, as if the whole DEM had been read.

use vorvis_common::internal::{Result, counted};
use vorvis_common::{Diagnostic, Gaps};

use crate::dem::Dem;
use crate::grid::Window;
use crate::heights::VOID;

/// Beyond a window, rims are sought in strips of at first so many columns or rows, and of at most so many cells.
const STRIP: [i64; 2] = [32, 1 << 22];

/// The nearest height along a row or a column, after its own column or row, counted from the window's first.
type Rim = Option<(i64, i32)>;

/// Fills the voids of `window` as `gaps` asks, and tells how many of them were on the DEM.
pub(super) fn voids(
    heights: &mut [i32],
    window: Window,
    dem: &Dem,
    gaps: Gaps,
) -> Result<Option<Diagnostic>> {
    if gaps == Gaps::Error || !heights.contains(&VOID) {
        return Ok(None);
    }
    let all = heights.iter().filter(|&&height| height == VOID).count();
    let fate = if gaps == Gaps::Zero {
        heights.iter_mut().filter(|height| **height == VOID).for_each(|height| *height = 0);
        "taken as sea, at height 0"
    } else {
        interpolate(heights, window, dem)?;
        "filled from the rim of each void"
    };
    let on_dem =
        window.within(dem.grid.window()).map_or(0, |part| part.size().iter().product::<i64>() as usize);
    let count = all - (heights.len() - on_dem);
    Ok((count > 0).then(|| Diagnostic::new(format!("{} {fate}", counted(count, "missing height")))))
}

fn interpolate(heights: &mut [i32], window: Window, dem: &Dem) -> Result<()> {
    let [west, east, north, south] =
        [(0, -1), (0, 1), (1, -1), (1, 1)].map(|(axis, step)| rims_beyond(heights, window, dem, axis, step));
    if !from_rims(heights, [west?, east?, north?, south?]) {
        return Ok(());
    }
    // What is left has no height in its whole row and column, and is filled from cells that were filled first.
    // Those may be anywhere. If the DEM is too large to read, it stays void.
    let whole = window.with(dem.grid.window());
    let Ok((mut all, _)) = dem.reader().read(whole) else { return Ok(()) };
    if all.iter().all(|&height| height == VOID) {
        return Err(Diagnostic::new("no cell has a height, so there is no rim to fill voids from"));
    }
    while from_rims(&mut all, [1, 1, 0, 0].map(|across| vec![None; whole.size()[across] as usize])) {}
    for (row, cells) in window.rows().zip(heights.chunks_mut(window.size()[0] as usize)) {
        cells.copy_from_slice(&all[whole.index([window.start[0], row])..][..cells.len()]);
    }
    Ok(())
}

/// For each row or column that ends in a void on one side of the window, the first height beyond that side.
fn rims_beyond(heights: &[i32], window: Window, dem: &Dem, axis: usize, step: i64) -> Result<Vec<Rim>> {
    let cell = |along: i64, line: i64| if axis == 0 { [along, line] } else { [line, along] };
    let (lines, mut reached) = (
        window.start[1 - axis]..window.end[1 - axis],
        if step < 0 { window.start[axis] } else { window.end[axis] - 1 },
    );
    let mut rims = vec![None; window.size()[1 - axis] as usize];
    let mut open: Vec<i64> =
        lines.clone().filter(|&line| heights[window.index(cell(reached, line))] == VOID).collect();
    let mut depth = STRIP[0];
    while let Some((&first, &last)) = open.first().zip(open.last()) {
        let ends = [cell(reached + step, first), cell(reached + step * depth, last)]
            .map(|end| Window::at(end, [1, 1]));
        let Some(strip) = ends[0].with(ends[1]).within(dem.grid.window()) else { break };
        if dem.reader().tiles_in(strip).next().is_some() {
            let (cells, _) = dem.reader().read(strip)?;
            open.retain(|&line| {
                let outwards = (1..=depth)
                    .map(|steps| cell(reached + step * steps, line))
                    .filter(|&at| strip.contains(at));
                let rim = outwards
                    .map(|at| (at[axis] - window.start[axis], cells[strip.index(at)]))
                    .find(|rim| rim.1 != VOID);
                rims[(line - lines.start) as usize] = rim;
                rim.is_none()
            });
        }
        reached += step * depth;
        depth = (2 * depth).min(STRIP[1] / (last - first + 1)).max(1);
    }
    Ok(rims)
}

/// Gives each void the mean of the nearest heights to its west, east, north and south, weighted by nearness.
/// That restores a plane exactly. It takes the rims beyond those four sides, and tells whether any void is left.
fn from_rims(heights: &mut [i32], [wests, easts, mut norths, souths]: [Vec<Rim>; 4]) -> bool {
    let (columns, rows) = (norths.len(), wests.len());
    // For each column, the next row that has a height, or `rows` for none.
    let (mut below, mut is_any_left) = (vec![0; columns], false);
    for row in 0..rows {
        let (mut west, mut east) = (wests[row], 0);
        for column in 0..columns {
            let at = |column: usize, row: usize| heights[row * columns + column];
            if at(column, row) != VOID {
                [west, norths[column]] = [column, row].map(|along| Some((along as i64, at(column, row))));
                continue;
            }
            if east <= column {
                east = (column..columns).find(|&east| at(east, row) != VOID).unwrap_or(columns);
            }
            if below[column] <= row {
                below[column] = (row..rows).find(|&south| at(column, south) != VOID).unwrap_or(rows);
            }
            let east = if east < columns { Some((east as i64, at(east, row))) } else { easts[row] };
            let south = if below[column] < rows {
                Some((below[column] as i64, at(column, below[column])))
            } else {
                souths[column]
            };
            let (mut sum, mut total) = (0.0, 0.0);
            for (rim, own) in [(west, column), (east, column), (norths[column], row), (south, row)] {
                let Some((along, height)) = rim else { continue };
                let weight = 1.0 / along.abs_diff(own as i64) as f64;
                (sum, total) = (sum + weight * f64::from(height), total + weight);
            }
            heights[row * columns + column] = if total > 0.0 { (sum / total).round() as i32 } else { VOID };
            is_any_left |= total == 0.0;
        }
    }
    is_any_left
}
