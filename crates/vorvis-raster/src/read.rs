//! Reads windows of heights, in thousandths of a metre, from tiles on a grid or resampled onto it.

use rayon::prelude::*;
use vorvis_common::Diagnostic;
use vorvis_common::internal::Result;

use crate::grid::{Grid, Window};
use crate::heights::{Conversion, Overrides, Seen, VOID};
use crate::raster::{Sink, Tile, Values, blaming};
use crate::warp::Warp;

const MAX_CELLS: i64 = 100_000_000;
/// Rows that one thread reads at a time, at least.
const BAND_ROWS: i64 = 32;
/// A resampled tile is made in squares of about so many of its own cells across.
const RESAMPLED_SIDE: f64 = 1024.0;

fn too_large(window: Window, why: &str) -> Diagnostic {
    let [columns, rows] = window.size();
    Diagnostic::new(format!(
        "the ground that is needed spans {columns} by {rows} cells, {why}; take a smaller part at a time, leave out \
         far viewpoints, or make the DEM coarser with: gdalwarp -ot Float32 -dstnodata nan -tr X Y TILES... coarser.tif"
    ))
}

pub(crate) fn admit(window: Window) -> Result<()> {
    if window.size()[0].saturating_mul(window.size()[1]) > MAX_CELLS {
        return Err(too_large(window, &format!("and at most {MAX_CELLS} can be held")));
    }
    Ok(())
}

/// A value for each cell of a window, if there is memory for them.
pub(crate) fn cells_of<T: Send>(window: Window, value: impl Fn() -> T + Sync) -> Result<Vec<T>> {
    admit(window)?;
    let (mut cells, count) = (Vec::new(), window.size().iter().product::<i64>() as usize);
    cells.try_reserve_exact(count).map_err(|_| too_large(window, "and memory for them was refused"))?;
    cells.par_extend((0..count).into_par_iter().map(|_| value()));
    Ok(cells)
}

/// Tiles on a grid, and what their user says of them.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    /// The DEM's.
    pub(crate) name: &'a str,
    pub(crate) grid: &'a Grid,
    pub(crate) tiles: &'a [Tile],
    pub(crate) overrides: &'a Overrides,
}

impl<'a> Reader<'a> {
    pub(crate) fn tiles_in(self, window: Window) -> impl Iterator<Item = (&'a Tile, Window)> {
        self.tiles.iter().filter_map(move |tile| Some((tile, tile.window.within(window)?)))
    }

    /// Opens a tile for `work`, and names it in any error.
    pub(crate) fn with_tile<T>(
        self,
        tile: &Tile,
        work: impl FnOnce(&dyn Values, &Conversion) -> Result<T>,
    ) -> Result<T> {
        if let Some(own) = &tile.own_grid {
            let source = Reader { grid: &own.grid, tiles: &own.tiles, ..self };
            let warp = Warp::new(&own.grid, self.grid).reversed();
            let across = warp.footprint(tile.window).map_or(1, |own| own.size()[0].max(own.size()[1]));
            let side = RESAMPLED_SIDE
                * (tile.window.size()[0].min(tile.window.size()[1]) as f64 / across as f64).min(1.0);
            return work(&Resampled { source, warp, side: side.max(1.0) as i64 }, &Conversion::NONE);
        }
        let outcome = (tile.open)().and_then(|values| {
            let meaning = values.meaning().unwrap_or(&tile.meaning);
            work(&*values, &Conversion::new(meaning, self.overrides, self.grid.crs.is_on_earth())?)
        });
        outcome.map_err(|error| blaming(&tile.name, self.name, error))
    }

    /// Row by row. Cells beyond the tiles are void.
    pub(crate) fn read(self, window: Window) -> Result<(Vec<i32>, Seen)> {
        let (mut thousandths, columns) = (cells_of(window, || VOID)?, window.size()[0]);
        let mut seen = Seen::default();
        for (tile, part) in self.tiles_in(window) {
            let read = self.with_tile(tile, |values, conversion| {
                // Bands end where the file's blocks do, so that none is decoded twice.
                let block_rows = values.block()[1];
                let band_rows = (BAND_ROWS + block_rows - 1) / block_rows * block_rows;
                let mut rest = &mut thousandths[((part.start[1] - window.start[1]) * columns) as usize..];
                let (mut bands, mut top) = (Vec::new(), part.start[1]);
                while top < part.end[1] {
                    let bottom =
                        (top + band_rows - (top - tile.origin[1]).rem_euclid(band_rows)).min(part.end[1]);
                    let cells;
                    (cells, rest) = rest.split_at_mut(((bottom - top) * columns) as usize);
                    bands.push((Window { start: [part.start[0], top], end: [part.end[0], bottom] }, cells));
                    top = bottom;
                }
                let read_band = |(band, cells): (Window, &mut [i32])| {
                    let mut seen = Seen::default();
                    tile.scan(values, band, &mut |[column, row], run| {
                        let start = (row - band.start[1]) * columns + column - window.start[0];
                        conversion.lay(run, &mut cells[start as usize..], &mut seen);
                    })?;
                    Ok(seen)
                };
                let read: Vec<Result<Seen>> = bands.into_par_iter().map(read_band).collect();
                read.into_iter().collect::<Result<Vec<_>>>()
            })?;
            seen = read.into_iter().fold(seen, Seen::with);
        }
        Ok((thousandths, seen))
    }
}

/// Metres at the centres of one grid, bilinear between those of another. A centre in a void's cell is void.
struct Resampled<'a> {
    source: Reader<'a>,
    /// To the source's grid.
    warp: Warp<'a>,
    side: i64,
}

impl Values for Resampled<'_> {
    fn block(&self) -> [i64; 2] {
        [self.side; 2]
    }

    fn scan(&self, window: Window, sink: &mut Sink<'_>) -> Result<()> {
        let grid = self.source.grid;
        for part in window.parts(self.block()) {
            let spots: Vec<_> = part.rows().map(|row| self.warp.row(row, part.columns())).collect();
            let round = |spot: &[f64; 2]| Window::at(spot.map(|along| along.floor() as i64), [2, 2]);
            let on_grid = spots.iter().flatten().filter(|&&spot| grid.holds(spot, 0.501));
            let needed = on_grid.map(round).reduce(Window::with).unwrap_or(Window::at([0, 0], [0, 0]));
            let (cells, _) = self.source.read(needed)?;
            let height = |&spot: &[f64; 2]| {
                let at = |cell| needed.index_of(cell).map(|at| cells[at]).filter(|&height| height != VOID);
                if !grid.holds(spot, 0.501) || at(grid.cell_nearest(spot)).is_none() {
                    return f64::NAN;
                }
                let known =
                    grid.neighbours(spot).into_iter().filter_map(|(cell, weight)| Some((at(cell)?, weight)));
                let [sum, total] = known.fold([0.0; 2], |[sum, total], (height, weight)| {
                    [sum + weight * f64::from(height), total + weight]
                });
                sum / total / 1000.0
            };
            for (row, spots) in part.rows().zip(&spots) {
                sink([part.start[0], row], &mut spots.iter().map(height).collect::<Vec<_>>());
            }
        }
        Ok(())
    }
}
