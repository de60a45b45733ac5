//! The part of a DEM that a scene needs, laid in a plane.
//!
//! Where a centre lies and how high it is, filled voids included, never depend on which window holds it.

mod chart;
mod fill;
mod lattice;
mod region;

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use vorvis_common::internal::{Georeference, Location, Place, Plane, Result};
use vorvis_common::{Diagnostic, Gaps, Setting};

use crate::clutter::{self, ClutterKind};
use crate::crs::statement;
use crate::dem::Dem;
use crate::grid::{Placement, Window};
use crate::heights::{VOID, in_thousandths};
use crate::read;
use chart::Chart;
pub use chart::Extent;
use lattice::Lattice;
pub use region::Region;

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
    /// How many voids there are among some columns and rows.
    pub fn voids_in(&self, [columns, rows]: [Range<i64>; 2]) -> usize {
        let in_row = |row: i64| {
            let cells = &self.thousandths[row as usize * self.columns..]
                [columns.start as usize..columns.end as usize];
            cells.iter().filter(|&&height| height == VOID).count()
        };
        rows.into_par_iter().map(in_row).sum()
    }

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
        let dem = match (extent.region, extent.centred_on) {
            (Some(region), _) => region.dem.clone(),
            (None, 0) => dem.around(extent.locations)?,
            (None, count) => dem.around(&extent.locations[..count])?,
        };
        let chart = Chart::new(&dem.grid, extent)?;
        read::admit(chart.window)?;
        Ok(Self { dem, lattice: Lattice::new(&chart)?, chart })
    }

    /// Reads the cells, and raises each below `sea_level` metres to it. With `Gaps::Error`, voids are left in.
    ///
    /// # Errors
    /// If a file cannot be read, or memory is short.
    pub fn heights(&self, gaps: Gaps, sea_level: Option<f64>) -> Result<Heights> {
        let (dem, window) = (&self.dem, self.chart.window);
        let (mut thousandths, seen) = dem.reader().read(window)?;
        let mut notes = dem.doubts(window, seen);
        notes.extend(
            seen.remark_on_marker().map(|remark| Diagnostic::new(remark).settled_by(Setting::Nodata)),
        );
        notes.extend(fill::voids(&mut thousandths, window, dem, gaps)?);
        if let Some(level) = sea_level.map(|level| in_thousandths(level.clamp(-2e6, 2e6))) {
            thousandths
                .par_iter_mut()
                .filter(|height| **height != VOID)
                .for_each(|height| *height = level.max(*height));
        } else if dem.is_on_earth() {
            notes.extend(seen.sea_floor(&dem.overrides));
        }
        self.turn(&mut thousandths);
        let notes = notes.into_iter().map(|note| note.in_file(dem.name())).collect();
        Ok(Heights { columns: self.size()[0], thousandths, notes })
    }

    /// The height of what stands on each cell of the `ground`, which is 0 where nothing is known.
    ///
    /// # Errors
    /// If the raster cannot be read, misses the DEM, or has negative clutter.
    pub fn clutter(&self, source: &Dem, kind: ClutterKind, ground: &Heights) -> Result<Heights> {
        let blame = |note: Diagnostic| note.in_file(source.name());
        let (mut values, mut notes) =
            clutter::sample(source, &self.dem.grid, self.chart.window).map_err(blame)?;
        self.turn(&mut values);
        // A margin has no say in what is said.
        let ([columns, rows], width) = (self.reached_cells(), ground.columns);
        let reached =
            rows.flat_map(|row| columns.clone().map(move |column| row as usize * width + column as usize));
        let census = kind.census(reached.map(|at| (at, values[at], ground.thousandths[at])));
        let lowest = self.dem.describe_cell(self.on_dem([census.lowest.1 % width, census.lowest.1 / width]));
        notes.extend(kind.judge(&census, &lowest).map_err(blame)?);
        values
            .par_iter_mut()
            .zip(&ground.thousandths)
            .for_each(|(value, &ground)| *value = kind.clutter(*value, ground));
        Ok(Heights { columns: width, thousandths: values, notes: notes.into_iter().map(blame).collect() })
    }

    /// From the raster's order of cells to the cutout's.
    fn turn(&self, cells: &mut [i32]) {
        let [flips_columns, flips_rows] = self.chart.flips;
        if flips_rows {
            cells.reverse();
        }
        if flips_columns != flips_rows {
            cells.par_chunks_mut(self.size()[0]).for_each(<[i32]>::reverse);
        }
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

    /// Those of the region that it was made for.
    pub fn region_cells(&self, region: &Region) -> [Range<usize>; 2] {
        self.own_cells(region.window).map(|cells| cells.start as usize..cells.end as usize)
    }

    /// Whether a cell of those, counted from their first, is in the region. `None` if all are.
    pub fn mask<'a>(&self, region: &'a Region) -> Option<impl Fn(usize, usize) -> bool + use<'a>> {
        let (holds, window, flips) = (region.mask()?, region.window, self.chart.flips);
        Some(move |column: usize, row: usize| {
            let steps = [column as i64, row as i64];
            holds([0, 1].map(|axis| {
                if flips[axis] {
                    window.end[axis] - 1 - steps[axis]
                } else {
                    window.start[axis] + steps[axis]
                }
            }))
        })
    }

    /// The region's outline in the plane, for drawing.
    pub fn outline(&self, region: &Region) -> Vec<Vec<[f64; 2]>> {
        let ring = |ring: &Vec<[f64; 2]>| {
            // An edge that is straight on the raster bends in the plane.
            let steps = (256 / ring.len().max(1)).max(1);
            let points = ring.iter().zip(ring.iter().cycle().skip(1)).flat_map(|(from, to)| {
                (0..steps).map(move |step| {
                    [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * step as f64 / steps as f64)
                })
            });
            points.filter_map(|point| self.point_of(Location::Grid(point))).collect()
        };
        region.rings.iter().map(ring).collect()
    }

    /// The square metres of ground in a cell.
    pub fn cell_area(&self, column: usize, row: usize) -> f64 {
        let Some(plane) = self.plane() else { return self.dem.grid.square_metres_on_plane() };
        let step = |axis: usize| {
            let [mut from, mut to] = [[column, row]; 2];
            (from[axis], to[axis]) =
                (from[axis].saturating_sub(1), (to[axis] + 1).min(self.size()[axis] - 1));
            let [start, end] = [from, to].map(|[column, row]| self.point(column, row));
            [0, 1].map(|at| (end[at] - start[at]) / (to[axis] - from[axis]) as f64)
        };
        let [across, down] = [step(0), step(1)];
        (across[0] * down[1] - across[1] * down[0]).abs() / plane.area_scale(self.point(column, row))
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
        let (crs, keys) = statement::written(&grid.crs, grid.middle());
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
    pub fn describe(&self, cell: [usize; 2]) -> String {
        self.dem.describe_void(self.on_dem(cell))
    }

    fn on_dem(&self, cell: [usize; 2]) -> [i64; 2] {
        let first = Window::at(self.chart.turned(self.chart.window).start, [1, 1]);
        self.chart.turned(first.moved(cell.map(|along| along as i64))).start
    }
}
