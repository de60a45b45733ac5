//! The part of a DEM that a route and its viewpoints need, laid in a plane.

mod fill;
mod frame;
mod lattice;

use rayon::prelude::*;
use vorvis_common::internal::{Location, Place, Plane, Result};
use vorvis_common::{Diagnostic, Gaps, Setting};

use crate::dem::Dem;
use crate::grid::Window;
use crate::heights::Seen;
use frame::Frame;
use lattice::Lattice;

const MAX_CELLS: i64 = 100_000_000;
/// Among heights in thousandths of a metre.
const VOID: i32 = i32::MIN;
/// Rows that one thread reads at a time, at least.
const BAND_ROWS: i64 = 32;
/// Ground that is lower than this many metres is more likely sea floor than a polder or noise.
const LOW_GROUND: f64 = -50.0;

/// What an [`Area`] must hold.
#[derive(Clone, Copy, Debug)]
pub struct AreaRequest<'a> {
    /// The area holds these, and the geodesic between any two of them.
    pub locations: &'a [Location],
    /// How many of the first locations the plane is centred on. No other has a say in where a centre lies.
    pub centred_on: usize,
    /// It also holds so many metres round them, as far as the DEM goes.
    pub margin: f64,
    /// What to do with voids. With `Gaps::Error` they are left in, as most do no harm.
    pub gaps: Gaps,
    /// Each centre below this many metres is raised to it.
    pub sea_level: Option<f64>,
}

/// Why an area cannot be read.
#[derive(Clone, Debug)]
pub struct AreaError {
    /// The index of the location at fault, if one is. The diagnostic then names no file.
    pub location: Option<usize>,
    /// The cause.
    pub diagnostic: Diagnostic,
}

/// A window of a DEM, in metres. Columns run from west to east, and rows from north to south.
#[derive(Debug)]
pub struct Area {
    dem: Dem,
    frame: Frame,
    lattice: Lattice,
    columns: usize,
    /// Row by row.
    thousandths: Vec<i32>,
    notes: Vec<Diagnostic>,
}

impl Area {
    /// Reads the cells that the request needs.
    ///
    /// # Errors
    /// If a location is off the DEM, the area is too large, or a file cannot be read.
    pub fn read(dem: &Dem, request: &AreaRequest<'_>) -> std::result::Result<Self, AreaError> {
        for (at, &location) in request.locations.iter().enumerate() {
            dem.check(location).map_err(|diagnostic| AreaError { location: Some(at), diagnostic })?;
        }
        Self::read_checked(dem, request)
            .map_err(|error| AreaError { location: None, diagnostic: error.in_file(dem.name()) })
    }

    fn read_checked(dem: &Dem, request: &AreaRequest<'_>) -> Result<Self> {
        let frame = Frame::new(&dem.grid, request)?;
        let (mut thousandths, seen) = read_window(dem, frame.window)?;
        let mut notes = dem.doubts();
        notes.extend(seen.doubt(&dem.overrides).filter(|_| dem.is_on_earth()));
        notes.extend(
            seen.remark_on_marker().map(|remark| Diagnostic::new(remark).settled_by(Setting::Nodata)),
        );
        notes.extend(fill::voids(&mut thousandths, frame.window, dem.grid.window(), request.gaps)?);
        notes.extend(flood(&mut thousandths, request.sea_level).filter(|_| dem.is_on_earth()));
        let columns = frame.window.size()[0] as usize;
        let [flips_columns, flips_rows] = frame.flips;
        if flips_rows {
            thousandths.reverse();
        }
        if flips_columns != flips_rows {
            thousandths.par_chunks_mut(columns).for_each(<[i32]>::reverse);
        }
        let notes = notes.into_iter().map(|note| note.in_file(dem.name())).collect();
        Ok(Self { dem: dem.clone(), lattice: Lattice::new(&frame)?, frame, columns, thousandths, notes })
    }

    /// How many there are.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// How many there are.
    pub fn rows(&self) -> usize {
        self.thousandths.len() / self.columns
    }

    /// The east, north and height of a cell's centre. The height of a void is NaN.
    #[inline]
    pub fn centre(&self, column: usize, row: usize) -> [f64; 3] {
        let [east, north] = self.lattice.point(column, row);
        let height = self.thousandths[row * self.columns + column];
        [east, north, if height == VOID { f64::NAN } else { f64::from(height) / 1000.0 }]
    }

    /// The plane, for a DEM on the Earth.
    pub fn plane(&self) -> Option<&Plane> {
        self.frame.plane.as_ref()
    }

    /// The east and north of a location.
    pub fn point_of(&self, location: Location) -> Option<[f64; 2]> {
        self.frame.point_of(location)
    }

    /// The place of a location, if it is on the Earth.
    pub fn place_of(&self, location: Location) -> Option<Place> {
        self.dem.grid.place_of(location)
    }

    /// The place at an east and north, or off the Earth the raster's own coordinates.
    pub fn location_at(&self, point: [f64; 2]) -> Location {
        self.frame.location_at(point)
    }

    /// The raster's own coordinates at an east and north.
    pub fn grid_at(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        match self.location_at(point) {
            Location::Place(place) => self.dem.grid.crs.to_grid(place),
            Location::Grid(point) => Some(point),
        }
    }

    /// Says what a cell with no height is, and where: `a void at 44.1,-71.2`.
    pub fn describe(&self, column: usize, row: usize) -> String {
        let cell =
            Window::at(self.frame.turned(self.frame.window).start, [1, 1]).moved([column as i64, row as i64]);
        self.dem.describe_void(self.frame.turned(cell).start)
    }

    /// What had to be assumed or mended.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }
}

fn too_large(window: Window, why: &str) -> Diagnostic {
    let [columns, rows] = window.size();
    Diagnostic::new(format!(
        "the route and its viewpoints span {columns} by {rows} cells, {why}; split the route, leave out far \
         viewpoints, or make the DEM coarser with: gdal_translate -outsize 25% 25% -r average DEM coarser.tif"
    ))
}

fn read_window(dem: &Dem, window: Window) -> Result<(Vec<i32>, Seen)> {
    let [columns, rows] = window.size();
    if columns.saturating_mul(rows) > MAX_CELLS {
        return Err(too_large(window, &format!("and at most {MAX_CELLS} can be held")));
    }
    let (mut thousandths, count) = (Vec::new(), (columns * rows) as usize);
    thousandths.try_reserve_exact(count).map_err(|_| too_large(window, "and memory for them was refused"))?;
    thousandths.par_extend(rayon::iter::repeat_n(VOID, count));
    let mut seen = Seen::default();
    for (tile, part) in dem.tiles_in(window) {
        let read = dem.with_tile(tile, |values, gauge| {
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
                        let height = gauge.metres(stored, &mut seen);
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
fn in_thousandths(metres: f64) -> i32 {
    (metres * 1000.0 + (0.5f64.next_down()).copysign(metres)) as i32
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
