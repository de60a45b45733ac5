//! The part of a DEM that a scene needs, laid in a plane.
//!
//! Where a centre lies and how high it is, filled voids included, never depend on which window holds it.

mod chart;
mod fill;
mod lattice;
mod read;

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use vorvis_common::internal::{Georeference, Location, Place, Plane, Result};
use vorvis_common::{Diagnostic, Gaps, Setting};

use crate::dem::Dem;
use crate::grid::{Placement, Window};
use chart::Chart;
pub use chart::Extent;
use lattice::Lattice;
use read::{VOID, in_thousandths, read_window};

/// Ground that is lower than this many metres is more likely sea floor than a polder or noise.
const LOW_GROUND: f64 = -50.0;

/// A window of a DEM, in metres. Columns run from west to east, and rows from north to south.
#[derive(Debug)]
pub struct Cutout {
    dem: Dem,
    chart: Chart,
    lattice: Lattice,
}

/// The heights of a [`Cutout`].
#[derive(Debug)]
pub struct Heights {
    columns: usize,
    thousandths: Vec<i32>,
    /// What had to be assumed or mended.
    pub notes: Vec<Diagnostic>,
}

impl Heights {
    /// That of a void is NaN.
    #[inline]
    pub fn metres(&self, column: usize, row: usize) -> f64 {
        let height = self.thousandths[row * self.columns + column];
        if height == VOID { f64::NAN } else { f64::from(height) / 1000.0 }
    }
}

impl Cutout {
    /// Chooses the plane and the window, for locations that are on the DEM. No height is read yet.
    ///
    /// # Errors
    /// If one plane cannot hold the extent, or it has too many cells.
    pub fn new(dem: &Dem, extent: &Extent<'_>) -> Result<Self> {
        let chart = Chart::new(&dem.grid, extent)?;
        read::admit(chart.window)?;
        Ok(Self { dem: dem.clone(), lattice: Lattice::new(&chart)?, chart })
    }

    /// Reads the cells, and raises each below `sea_level` metres to it. With `Gaps::Error`, voids are left in.
    ///
    /// # Errors
    /// If a file cannot be read, or memory is short.
    pub fn heights(&self, gaps: Gaps, sea_level: Option<f64>) -> Result<Heights> {
        let (dem, window) = (&self.dem, self.chart.window);
        let (mut thousandths, seen) = read_window(dem, window)?;
        let mut notes = dem.doubts();
        notes.extend(seen.doubt(&dem.overrides).filter(|_| dem.is_on_earth()));
        notes.extend(
            seen.remark_on_marker().map(|remark| Diagnostic::new(remark).settled_by(Setting::Nodata)),
        );
        notes.extend(fill::voids(&mut thousandths, window, dem, gaps)?);
        notes.extend(flood(&mut thousandths, sea_level).filter(|_| dem.is_on_earth()));
        let ([columns, _], [flips_columns, flips_rows]) = (self.size(), self.chart.flips);
        if flips_rows {
            thousandths.reverse();
        }
        if flips_columns != flips_rows {
            thousandths.par_chunks_mut(columns).for_each(<[i32]>::reverse);
        }
        let notes = notes.into_iter().map(|note| note.in_file(dem.name())).collect();
        Ok(Heights { columns, thousandths, notes })
    }

    /// How many columns and rows there are.
    pub fn size(&self) -> [usize; 2] {
        self.chart.window.size().map(|side| side as usize)
    }

    /// The east and north of a cell's centre.
    #[inline]
    pub fn point(&self, column: usize, row: usize) -> [f64; 2] {
        self.lattice.point(column, row)
    }

    /// The columns and rows of the whole DEM, counted from the cutout's first.
    pub fn dem_cells(&self) -> [Range<i64>; 2] {
        self.own_cells(self.dem.grid.window())
    }

    /// Those within the extent's reach.
    pub fn reached_cells(&self) -> [Range<i64>; 2] {
        self.own_cells(self.chart.reached)
    }

    fn own_cells(&self, window: Window) -> [Range<i64>; 2] {
        let own =
            self.chart.turned(window).moved(self.chart.turned(self.chart.window).start.map(|start| -start));
        [own.columns(), own.rows()]
    }

    /// Where a rectangle of its cells lies on the DEM's own grid.
    pub fn georeference(&self, columns: Range<usize>, rows: Range<usize>) -> Georeference {
        let (grid, size) = (&self.dem.grid, [columns.len(), rows.len()]);
        let cells = Window::at([columns.start as i64, rows.start as i64], size.map(|side| side as i64));
        let window = self.chart.turned(cells.moved(self.chart.turned(self.chart.window).start));
        let [c, f] = grid.placement.apply(window.start.map(|start| start as f64));
        let Placement { per_column: [a, d], per_row: [b, e], .. } = grid.placement;
        let (crs, keys) = grid.crs.written(grid.middle());
        let projection = self.dem.is_on_earth().then(|| Arc::new(grid.clone()) as _);
        Georeference { size, transform: [a, b, c, d, e, f], flips: self.chart.flips, crs, keys, projection }
    }

    /// The plane, for a DEM on the Earth.
    pub fn plane(&self) -> Option<&Plane> {
        self.chart.plane.as_ref()
    }

    /// The east and north of a location.
    pub fn point_of(&self, location: Location) -> Option<[f64; 2]> {
        self.chart.point_of(location)
    }

    /// The place of a location, if it is on the Earth.
    pub fn place_of(&self, location: Location) -> Option<Place> {
        self.dem.grid.place_of(location)
    }

    /// Says what a cell with no height is, and where: `a void at 44.1,-71.2`.
    pub fn describe(&self, [column, row]: [usize; 2]) -> String {
        let cell =
            Window::at(self.chart.turned(self.chart.window).start, [1, 1]).moved([column as i64, row as i64]);
        self.dem.describe_void(self.chart.turned(cell).start)
    }
}

/// Raises low ground to the sea's level. With none given, it tells of ground that looks like sea floor.
fn flood(thousandths: &mut [i32], sea_level: Option<f64>) -> Option<Diagnostic> {
    if let Some(level) = sea_level.map(in_thousandths) {
        thousandths
            .par_iter_mut()
            .filter(|height| **height != VOID)
            .for_each(|height| *height = level.max(*height));
        return None;
    }
    let lowest_in = |part: &[i32]| part.iter().map(|&height| if height == VOID { 0 } else { height }).min();
    let lowest = f64::from(thousandths.par_chunks(1 << 16).filter_map(lowest_in).min()?) / 1000.0;
    let cause = format!(
        "the ground goes down to {lowest:.0} m; if that is sea floor, sight lines pass through the sea"
    );
    (lowest < LOW_GROUND).then(|| Diagnostic::new(cause).settled_by(Setting::SeaLevel))
}
