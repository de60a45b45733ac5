//! Reads a window of heights, in thousandths of a metre.

use rayon::prelude::*;
use vorvis_common::Diagnostic;
use vorvis_common::internal::Result;

use crate::dem::Dem;
use crate::grid::Window;
use crate::heights::Seen;

const MAX_CELLS: i64 = 100_000_000;
pub(super) const VOID: i32 = i32::MIN;
/// Rows that one thread reads at a time, at least.
const BAND_ROWS: i64 = 32;

fn too_large(window: Window, why: &str) -> Diagnostic {
    let [columns, rows] = window.size();
    Diagnostic::new(format!(
        "the route and its viewpoints span {columns} by {rows} cells, {why}; split the route, leave out far \
         viewpoints, or make the DEM coarser with: gdal_translate -outsize 25% 25% -r average DEM coarser.tif"
    ))
}

pub(super) fn admit(window: Window) -> Result<()> {
    if window.size()[0].saturating_mul(window.size()[1]) > MAX_CELLS {
        return Err(too_large(window, &format!("and at most {MAX_CELLS} can be held")));
    }
    Ok(())
}

/// Row by row. Cells beyond the DEM are void.
pub(super) fn read_window(dem: &Dem, window: Window) -> Result<(Vec<i32>, Seen)> {
    admit(window)?;
    let [columns, rows] = window.size();
    let (mut thousandths, count) = (Vec::new(), (columns * rows) as usize);
    thousandths.try_reserve_exact(count).map_err(|_| too_large(window, "and memory for them was refused"))?;
    thousandths.par_extend(rayon::iter::repeat_n(VOID, count));
    let mut seen = Seen::default();
    for (tile, part) in dem.tiles_in(window) {
        let read = dem.with_tile(tile, |values, conversion| {
            // Bands end where the file's blocks do, so that none is decoded twice.
            let block_rows = values.block()[1];
            let band_rows = (BAND_ROWS + block_rows - 1) / block_rows * block_rows;
            let mut rest = &mut thousandths[((part.start[1] - window.start[1]) * columns) as usize..];
            let (mut bands, mut top) = (Vec::new(), part.start[1]);
            while top < part.end[1] {
                let bottom = (top + band_rows - (top - tile.origin[1]) % band_rows).min(part.end[1]);
                let cells;
                (cells, rest) = rest.split_at_mut(((bottom - top) * columns) as usize);
                bands.push((Window { start: [part.start[0], top], end: [part.end[0], bottom] }, cells));
                top = bottom;
            }
            let read_band = |(band, cells): (Window, &mut [i32])| {
                let mut seen = Seen::default();
                tile.scan(values, band, &mut |[column, row], run| {
                    let start = (row - band.start[1]) * columns + column - window.start[0];
                    for (cell, &stored) in cells[start as usize..].iter_mut().zip(&*run) {
                        let height = conversion.metres(stored, &mut seen);
                        if !height.is_nan() {
                            *cell = in_thousandths(height);
                        }
                    }
                })?;
                Ok(seen)
            };
            bands
                .into_par_iter()
                .map(read_band)
                .collect::<Vec<Result<Seen>>>()
                .into_iter()
                .collect::<Result<Vec<_>>>()
        })?;
        seen = read.into_iter().fold(seen, Seen::with);
    }
    Ok((thousandths, seen))
}

/// Rounds halves away from zero, without the call that `round` costs.
pub(super) fn in_thousandths(metres: f64) -> i32 {
    (metres * 1000.0 + (0.5f64.next_down()).copysign(metres)) as i32
}
