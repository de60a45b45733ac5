//! The cells of a DEM that the map of an area labels.

use std::ops::Range;

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Location, Plane, Result};

use crate::dem::Dem;
use crate::grid::{Grid, Window};

/// An outline's corners are rounded to so many parts of a cell, and all after that is exact. The number has many
/// factors, so that round coordinates on a grid of round cells lose nothing.
const PARTS: i128 = 900_900;
/// An outline's edges may cross rows of cells so often.
const MAX_CROSSINGS: usize = 20_000_000;
/// The sides of a rectangle are curves in a plane, which are followed in so many steps.
const STEPS_PER_SIDE: u8 = 16;

/// A rectangle of cells, or those of its cells whose centres lie in some polygons.
#[derive(Debug)]
pub struct Region {
    /// On the grid that suits it.
    pub(super) dem: Dem,
    pub(super) window: Window,
    /// For each row of the window, the sorted and separate runs of columns that are inside. `None` if all are.
    runs: Option<Vec<Vec<Range<i64>>>>,
    /// The rings of the polygons, in the raster's own coordinates.
    pub(super) rings: Vec<Vec<[f64; 2]>>,
}

impl Region {
    fn of(dem: Dem, window: Window) -> Self {
        Self { dem, window, runs: None, rings: Vec::new() }
    }

    /// All cells.
    pub fn whole(dem: &Dem) -> Self {
        Self::of(dem.clone(), dem.grid.window())
    }

    /// The least rectangle that holds so many metres round each location. `None` if that misses the DEM.
    pub fn reached(dem: &Dem, reaches: impl Iterator<Item = (Location, f64)>) -> Option<Self> {
        let (locations, metres): (Vec<_>, Vec<_>) = reaches.unzip();
        let dem = dem.around(&locations).ok()?;
        let all = dem.grid.window();
        let windows = locations
            .into_iter()
            .zip(metres)
            .map(|(location, metres)| reach(&dem.grid, location, metres).unwrap_or(all));
        let window = windows.reduce(Window::with)?.within(all)?;
        Some(Self::of(dem, window))
    }

    /// The cells whose centres lie in any of the polygons or on its boundary. A polygon is a list of rings.
    ///
    /// # Errors
    /// If there are none, or a corner has no place on the DEM's grid.
    pub fn within(dem: &Dem, polygons: &[Vec<Vec<Location>>]) -> Result<Self> {
        let corners: Vec<Location> = polygons.iter().flatten().flatten().copied().collect();
        let dem = dem.around(&corners)?;
        let (grid, mut runs, mut rings) = (&dem.grid, Vec::new(), Vec::new());
        let missing = || {
            let why = corners.first().and_then(|&corner| dem.check(corner).err());
            let none = "the outline holds the centre of no cell";
            why.map_or_else(
                || Diagnostic::new(format!("{none}, as it is too small")),
                |why| why.reworded(|why| format!("{none}: {why}")),
            )
        };
        for polygon in polygons {
            let polygon: Vec<_> =
                polygon.iter().map(|ring| on_grid(grid, ring)).collect::<Option<_>>().ok_or_else(missing)?;
            scan(grid, &polygon, &mut runs)?;
            rings.extend(polygon);
        }
        runs.retain(|(_, run)| run.start < run.end);
        runs.sort_unstable_by_key(|(row, run)| (*row, run.start));
        let windows =
            runs.iter().map(|(row, run)| Window { start: [run.start, *row], end: [run.end, row + 1] });
        let window = windows.reduce(Window::with).ok_or_else(missing)?;
        let mut rows: Vec<Vec<Range<i64>>> = vec![Vec::new(); window.size()[1] as usize];
        for (row, run) in runs {
            let row = &mut rows[(row - window.start[1]) as usize];
            match row.last_mut() {
                Some(last) if run.start <= last.end => last.end = last.end.max(run.end),
                _ => row.push(run),
            }
        }
        Ok(Self { dem, window, runs: Some(rows), rings })
    }

    /// The columns and rows of the whole DEM.
    pub fn dem_size(&self) -> [usize; 2] {
        self.dem.grid.size.map(|side| side as usize)
    }

    /// A rectangle of the DEM, with those of its cells that are in this region. `None` if there are none.
    pub fn block(&self, columns: Range<i64>, rows: Range<i64>) -> Option<Self> {
        let window = Window { start: [columns.start, rows.start], end: [columns.end, rows.end] };
        window.within(self.window)?;
        let in_row = |all: &[Vec<Range<i64>>], row: i64| {
            let runs = usize::try_from(row - self.window.start[1]).ok().and_then(|at| all.get(at));
            runs.into_iter()
                .flatten()
                .filter(|run| run.start < columns.end && run.end > columns.start)
                .cloned()
                .collect()
        };
        let runs: Option<Vec<Vec<_>>> =
            self.runs.as_ref().map(|all| rows.map(|row| in_row(all, row)).collect());
        let is_empty = runs.as_ref().is_some_and(|runs| runs.iter().all(Vec::is_empty));
        (!is_empty).then(|| Self { runs, ..Self::of(self.dem.clone(), window) })
    }

    /// Whether its rectangle may come within so many metres of a location.
    pub fn is_reached(&self, location: Location, metres: f64) -> bool {
        reach(&self.dem.grid, location, metres)
            .is_none_or(|reached| reached.widened(1).within(self.window).is_some())
    }

    /// Whether it has every cell of the DEM.
    pub fn is_whole(&self) -> bool {
        self.runs.is_none() && self.window == self.dem.grid.window()
    }

    /// Centres all round its rectangle.
    pub fn rim(&self) -> Vec<Location> {
        let (first, size) = (self.window.start, self.window.size());
        let shares = (0..=STEPS_PER_SIDE).map(|step| f64::from(step) / f64::from(STEPS_PER_SIDE));
        let spots = shares.flat_map(|share| [[share, 0.0], [share, 1.0], [0.0, share], [1.0, share]]);
        let spot =
            |shares: [f64; 2]| [0, 1].map(|axis| first[axis] as f64 + shares[axis] * (size[axis] - 1) as f64);
        spots.map(|shares| Location::Grid(self.dem.grid.point_at(spot(shares)))).collect()
    }

    /// Whether a cell of its rectangle is inside. `None` if all are.
    pub(super) fn mask(&self) -> Option<impl Fn([i64; 2]) -> bool> {
        self.runs.as_ref().map(|rows| {
            |[column, row]: [i64; 2]| {
                let runs = &rows[(row - self.window.start[1]) as usize];
                runs.get(runs.partition_point(|run| run.end <= column)).is_some_and(|run| run.start <= column)
            }
        })
    }
}

/// The cells that a disc touches. It reaches farthest along a raster's axis where that coordinate grows fastest.
fn reach(grid: &Grid, location: Location, metres: f64) -> Option<Window> {
    let plane = grid.place_of(location).map(Plane::new);
    let spot_at = |step: [f64; 2]| match (plane, location) {
        (Some(plane), _) => grid.spot_of(Location::Place(plane.place(step))),
        (None, Location::Grid(at)) => grid
            .spot_of(Location::Grid([0, 1].map(|axis| at[axis] + step[axis] / grid.crs.metres_per_unit()))),
        (None, Location::Place(_)) => None,
    };
    let [middle, east, north] = [spot_at([0.0, 0.0])?, spot_at([1.0, 0.0])?, spot_at([0.0, 1.0])?];
    let farthest = |axis: usize, sign: f64| {
        let growth = [east[axis] - middle[axis], north[axis] - middle[axis]];
        let scale = sign * metres.min(if plane.is_some() { 2.0 * Plane::REACH_METRES } else { 1e15 })
            / growth[0].hypot(growth[1]);
        // A cell reaches half a step beyond its centre.
        let along = sign * spot_at(growth.map(|part| part * scale))?[axis];
        Some((sign * (along - 0.5).ceil()).clamp(-1e15, 1e15) as i64)
    };
    Some(Window {
        start: [farthest(0, -1.0)?, farthest(1, -1.0)?],
        end: [farthest(0, 1.0)? + 1, farthest(1, 1.0)? + 1],
    })
}

/// A ring in the raster's own coordinates. One in degrees keeps together across the antimeridian.
fn on_grid(grid: &Grid, ring: &[Location]) -> Option<Vec<[f64; 2]>> {
    let own = |location: &Location| match *location {
        Location::Place(place) => grid.crs.to_grid(place),
        Location::Grid(point) => Some(point),
    };
    let mut points: Vec<[f64; 2]> = ring.iter().map(own).collect::<Option<_>>()?;
    if grid.crs.is_in_degrees() {
        let turns = |degrees: f64| 360.0 * (degrees / 360.0).round_ties_even();
        // An edge right round the Earth is meant so.
        if !points.array_windows().any(|[a, b]| (b[0] - a[0]).abs() == 360.0) {
            (1..points.len()).for_each(|at| points[at][0] -= turns(points[at][0] - points[at - 1][0]));
        }
        let [west, east] =
            [f64::min, f64::max].map(|pick| points.iter().map(|point| point[0]).fold(f64::NAN, pick));
        points.iter_mut().for_each(|point| point[0] -= turns(west.midpoint(east) - grid.middle()[0]));
    }
    Some(points)
}

/// Adds the runs of centres on a polygon's boundary, and those from which a ray to the west crosses it an odd number of times.
fn scan(grid: &Grid, rings: &[Vec<[f64; 2]>], runs: &mut Vec<(i64, Range<i64>)>) -> Result<()> {
    let in_parts = |point: &[f64; 2]| {
        grid.placement
            .invert(*point)
            .map(|along| ((along - 0.5).clamp(-1e12, 1e12) * PARTS as f64).round() as i128)
    };
    let [columns, rows] = grid.size.map(i128::from);
    let column = |column: i128| column.clamp(0, columns) as i64;
    let ceil = |parts: i128| -(-parts).div_euclid(PARTS);
    let mut crossings = Vec::new();
    for ring in rings {
        for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let mut ends = [in_parts(from), in_parts(to)];
            ends.sort_unstable_by_key(|&[x, y]| (y, x));
            let [[x0, y0], [x1, y1]] = ends;
            for row in ceil(y0).max(0)..rows.min(y1.div_euclid(PARTS) + 1) {
                if y0 == y1 {
                    runs.push((row as i64, column(ceil(x0))..column(x1.div_euclid(PARTS) + 1)));
                    continue;
                }
                let (above, below) = (x0 * (y1 - y0) + (x1 - x0) * (row * PARTS - y0), (y1 - y0) * PARTS);
                let passed = above.div_euclid(below);
                if passed * below == above {
                    runs.push((row as i64, column(passed)..column(passed + 1)));
                }
                // Where two edges meet on a row, it is crossed once, or not at all or twice if they turn back.
                if row * PARTS < y1 {
                    crossings.push((row as i64, column(passed + 1)));
                }
                if crossings.len() + runs.len() > MAX_CROSSINGS {
                    return Err(Diagnostic::new(format!(
                        "an outline may cross rows of cells at most {MAX_CROSSINGS} times; simplify it"
                    )));
                }
            }
        }
    }
    crossings.sort_unstable();
    runs.extend(crossings.as_chunks().0.iter().map(|[(row, start), (_, end)]| (*row, *start..*end)));
    Ok(())
}
