//! What stands on the ground of a window, from a raster on any grid.

use std::sync::atomic::{AtomicI32, Ordering};

use rayon::prelude::*;
use vorvis_common::internal::{Result, counted};
use vorvis_common::{Diagnostic, Setting};

use crate::dem::{Dem, ROUNDING};
use crate::doubts;
use crate::grid::{Cell, Grid, Window};
use crate::heights::VOID;
use crate::read::{Reader, cells_of};
use crate::warp::Warp;

/// The raster is read in parts of at most so many cells, and so many columns.
const PART: [i64; 2] = [1 << 24, 1 << 14];
/// Canopy models from lidar dip below 0 by their noise. In thousandths of a metre, as are the next two.
const NOISE: i32 = 500;
/// Little that stands on the ground is taller.
const TALL: i32 = 120_000;
/// Values are cut off here, and the lowest stands for a void. Beyond the raster, a cell keeps [`VOID`].
const LIMIT: i32 = 1 << 29;
/// It is added to the value of a centre within a cell, and taken from that of the cell round its own centre, so
/// that the greatest of all is the one that counts.
const RANK: i32 = 1 << 30;

/// What a raster of clutter holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClutterKind {
    /// Heights above the ground, as a canopy model does.
    AboveGround,
    /// Heights of the top, as a surface model does.
    Surface,
}

/// The raster's value for each cell of a window of the grid. Its voids are `-LIMIT`.
pub(crate) fn sample(source: &Dem, grid: &Grid, window: Window) -> Result<(Vec<i32>, Vec<Diagnostic>)> {
    let ranked = cells_of(window, || AtomicI32::new(VOID))?;
    let (mut notes, mut meets_dem) = (source.notes.clone(), false);
    for sheet in source.sheets.iter() {
        let reader = Reader { grid: &sheet.grid, tiles: &sheet.tiles, ..source.reader() };
        let warp = Warp::new(&sheet.grid, grid);
        let under = |window: Window| {
            warp.reversed().footprint(window).into_iter().flat_map(|own| sheet.grid.parts_of(own.widened(1)))
        };
        meets_dem |= under(grid.window()).any(|own| reader.tiles_in(own).next().is_some());
        for own in under(window) {
            let columns = own.size()[0].min(PART[1]);
            for part in own.parts([columns, PART[0] / columns]) {
                add_part(reader, part, warp, grid, window, &ranked)?;
            }
            notes.extend(doubts::of_tiles(reader, own).into_iter().map(|note| Diagnostic::new(note.cause())));
        }
    }
    if !meets_dem && ranked.iter().all(|value| value.load(Ordering::Relaxed) == VOID) {
        let [own, other] =
            [&source.grid, grid].map(|one| one.extent(source.is_on_earth() != grid.crs.is_on_earth(), 0.5));
        return Err(Diagnostic::new(format!(
            "the raster misses the DEM: it covers {own}, and the DEM {other}"
        )));
    }
    if grid.crs.is_on_earth() && !source.is_on_earth() {
        notes.retain(|note| Some(note.cause()) != source.grid.crs.doubt());
        notes.push(Diagnostic::new(
            "the raster has no known place on the Earth, so it is taken to be in the DEM's system",
        ));
    }
    notes.dedup();
    let plain = |value: i32| if value == VOID { VOID } else { value - RANK * value.signum() };
    Ok((ranked.into_iter().map(|value| plain(value.into_inner())).collect(), notes))
}

fn add_part(
    reader: Reader<'_>,
    part: Window,
    warp: Warp<'_>,
    grid: &Grid,
    window: Window,
    ranked: &[AtomicI32],
) -> Result<()> {
    let covered: Vec<Window> = reader.tiles_in(part).map(|(_, covered)| covered).collect();
    let Some(part) = covered.iter().copied().reduce(Window::with) else { return Ok(()) };
    let (values, _) = reader.read(part)?;
    let value = |cell: Cell| {
        let value = values[part.index_of(cell)?];
        (value != VOID || covered.iter().any(|tile| tile.contains(cell))).then(|| value.clamp(-LIMIT, LIMIT))
    };
    let raise = |cell: Cell, value: i32| {
        if let Some(own) = window.index_of(cell).map(|at| &ranked[at])
            && own.load(Ordering::Relaxed) < value
        {
            own.fetch_max(value, Ordering::Relaxed);
        }
    };
    // A centre on the line between two cells is in the later one, whichever way it was rounded.
    let holder = |spot: [f64; 2]| {
        (!spot[0].is_nan()).then(|| spot.map(|along| (along + 0.5 + ROUNDING).floor() as i64))
    };
    part.rows().into_par_iter().for_each(|row| {
        for (column, spot) in part.columns().zip(warp.row(row, part.columns())) {
            if let Some((cell, value)) = holder(spot).zip(value([column, row])) {
                raise(cell, value + RANK);
            }
        }
    });
    let over = warp.footprint(part).into_iter().flat_map(|over| grid.turns_of(over.widened(1)));
    for over in over.filter_map(|over| over.within(window)) {
        over.rows().into_par_iter().for_each(|row| {
            for (column, spot) in over.columns().zip(warp.reversed().row(row, over.columns())) {
                if let Some(value) = holder(spot).and_then(value) {
                    raise([column, row], value - RANK);
                }
            }
        });
    }
    Ok(())
}

/// What the values of a raster are like, beside the ground.
#[derive(Default)]
pub(crate) struct Census {
    cells: usize,
    beyond: usize,
    known: usize,
    tall: usize,
    /// Cells whose ground is far enough from the sea's level to tell the two kinds apart,
    telling: usize,
    /// and those of them whose value is about the ground's height, or above it.
    near_ground: usize,
    /// The lowest value, and its number among the cells.
    pub(crate) lowest: (i32, usize),
}

impl ClutterKind {
    /// The clutter of a cell, from what [`sample`] gave for it.
    pub(crate) fn clutter(self, value: i32, ground: i32) -> i32 {
        match self {
            _ if value <= -LIMIT || ground == VOID => 0,
            Self::AboveGround => value.max(0),
            Self::Surface => value.saturating_sub(ground).max(0),
        }
    }

    /// Takes the number, the value and the ground of each cell.
    pub(crate) fn census(self, cells: impl Iterator<Item = (usize, i32, i32)>) -> Census {
        let mut census = Census::default();
        // Tall trees on low ground are about as high as it is.
        let telling_height = if self == Self::AboveGround { 30_000 } else { 10_000 };
        for (at, value, ground) in cells.filter(|cell| cell.2 != VOID) {
            census.cells += 1;
            census.beyond += usize::from(value == VOID);
            if value > -LIMIT {
                census.known += 1;
                census.tall += usize::from(self.clutter(value, ground) > TALL);
                census.lowest = census.lowest.min((value, at));
                if ground.abs() >= telling_height {
                    let slack = (ground.abs() / 4).max(5_000);
                    census.telling += 1;
                    census.near_ground +=
                        usize::from(value.saturating_sub(ground) > -slack && (ground > 0 || value < 0));
                }
            }
        }
        census
    }

    /// The warnings that are due. `lowest_place` is where the lowest value is.
    pub(crate) fn judge(self, census: &Census, lowest_place: &str) -> Result<Vec<Diagnostic>> {
        let &Census { cells, beyond, known, tall, telling, near_ground, lowest: (lowest, _) } = census;
        let (mut notes, metres) = (Vec::new(), f64::from(lowest) / 1000.0);
        if self == Self::AboveGround && lowest < -NOISE {
            let cause = format!(
                "clutter cannot be negative, but is {metres} m at {lowest_place}; if that marks a void, declare it \
                 with: gdal_edit.py -a_nodata VALUE FILE"
            );
            return Err(Diagnostic::new(cause).settled_by(Setting::Surface));
        } else if self == Self::AboveGround && lowest < 0 {
            notes.push(Diagnostic::new(format!(
                "negative clutter, down to {metres} m, is taken as noise and set to 0"
            )));
        }
        if beyond > 0 {
            let cause = format!(
                "{beyond} of the {} of ground lie beyond this raster, and have no clutter",
                counted(cells, "cell")
            );
            notes.push(Diagnostic::new(cause));
        }
        notes.extend(match self {
            Self::AboveGround if 10 * near_ground > 9 * telling => Some(
                Diagnostic::new("its values look like heights above the sea, not above the ground")
                    .settled_by(Setting::Surface),
            ),
            Self::Surface if 2 * near_ground < telling => Some(
                Diagnostic::new("its values are mostly far below the ground, and look like heights above it")
                    .settled_by(Setting::Clutter),
            ),
            _ if 2 * tall > known => Some(Diagnostic::new(format!(
                "most of the clutter is over {} m tall; its heights may be in another unit, or mark voids",
                TALL / 1000
            ))),
            _ => None,
        });
        Ok(notes)
    }
}
