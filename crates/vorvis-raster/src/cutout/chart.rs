//! Chooses the plane and the window of a cutout.

use std::f64::consts::{PI, TAU};

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Location, Place, Plane, Result};

use super::region::Region;
use crate::dem::ROUNDING;
use crate::grid::{Grid, Window};

/// The straight sides of a hull are curves on the raster, which are followed in so many steps.
const STEPS_PER_SIDE: u32 = 64;
/// A margin is a polygon with so many corners, outside its circle.
const MARGIN_CORNERS: u32 = 32;

/// What a [`Cutout`](super::Cutout) must hold.
#[derive(Clone, Copy, Debug)]
pub struct Extent<'a> {
    /// It holds these, and the geodesic between any two of them.
    pub locations: &'a [Location],
    /// How many of the first locations the plane is centred on. No other has a say in where a centre lies.
    pub centred_on: usize,
    /// It also holds so many metres round them, as far as the DEM goes,
    pub reach: f64,
    /// and so many more, on which no answer depends.
    pub margin: f64,
    /// The cells of an area, whose rim the first locations are. Its cutout ends where the DEM does.
    pub region: Option<&'a Region>,
}

#[derive(Debug)]
pub(super) struct Chart {
    pub(super) grid: Grid,
    /// With none, the raster's own coordinates are the plane.
    pub(super) plane: Option<Plane>,
    pub(super) window: Window,
    /// The cells round the locations that the plane is centred on.
    pub(super) core: Window,
    /// The window without its margin.
    pub(super) reached: Window,
    /// Whether the cutout's columns, and its rows, run against the raster's.
    pub(super) flips: [bool; 2],
}

pub(super) fn unplaceable() -> Diagnostic {
    Diagnostic::new("the ground that is needed reaches a pole, or the end of the DEM's coordinate system")
}

impl Chart {
    pub(super) fn new(grid: &Grid, extent: &Extent<'_>) -> Result<Self> {
        let centred_on = extent.centred_on.max(1).min(extent.locations.len());
        let plane =
            grid.crs.is_on_earth().then(|| plane_for(grid, extent.locations, centred_on)).transpose()?;
        let all = grid.window();
        let mut chart =
            Self { grid: grid.clone(), plane, window: all, core: all, reached: all, flips: [false; 2] };
        let points = extent.locations.iter().map(|&location| chart.point_of(location));
        let points: Vec<[f64; 2]> = points.collect::<Option<_>>().ok_or_else(unplaceable)?;
        let core = chart.window_round(convex_hull(points[..centred_on].to_vec()).into_iter());
        chart.core = core.ok_or_else(|| Diagnostic::new("the route has no points"))?;
        let hull = convex_hull(points);
        let sides = hull.iter().zip(hull.iter().cycle().skip(1)).flat_map(|(from, to)| {
            let shares = (0..STEPS_PER_SIDE).map(|step| f64::from(step) / f64::from(STEPS_PER_SIDE));
            shares.map(|share| [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])))
        });
        let needed = chart.window_round(sides).unwrap_or(chart.core);
        // On a plane, a line between two points of the raster stays on it.
        let may_leave = plane.is_some() && extent.region.is_none();
        let needed = if may_leave { needed } else { needed.within(all).unwrap_or(needed) };
        let needed = extent.region.map_or(needed, |region| needed.with(region.window));

        let within = |distance: f64| {
            let distance = distance.min(if plane.is_some() { Plane::REACH_METRES } else { 1e15 });
            let radius = distance / (PI / f64::from(MARGIN_CORNERS)).cos();
            let rings = hull.iter().filter(|_| distance > 0.0).flat_map(|[east, north]| {
                let turns =
                    (0..MARGIN_CORNERS).map(|corner| TAU * f64::from(corner) / f64::from(MARGIN_CORNERS));
                turns.map(move |turn| [east + radius * turn.cos(), north + radius * turn.sin()])
            });
            let wanted = chart.window_round(rings).and_then(|wanted| wanted.within(all));
            wanted.map_or(needed, |wanted| wanted.with(needed))
        };
        (chart.reached, chart.window) = (within(extent.reach), within(extent.reach + extent.margin));
        chart.flips = chart.flips().ok_or_else(unplaceable)?;
        Ok(chart)
    }

    /// The centres round some points, and one more on each side.
    fn window_round(&self, points: impl Iterator<Item = [f64; 2]>) -> Option<Window> {
        let spots = points.filter_map(|point| self.grid.spot_of(self.location_at(point)));
        let cell = |spot: [f64; 2], round: &dyn Fn(f64) -> f64| {
            spot.map(|along| round(along).clamp(-1e15, 1e15) as i64)
        };
        let round = |spot: [f64; 2]| Window {
            start: cell(spot, &|along| (along + ROUNDING).floor()),
            end: cell(spot, &|along| (along - ROUNDING).ceil() + 1.0),
        };
        spots.map(round).reduce(Window::with).map(|window| window.widened(1))
    }

    fn flips(&self) -> Option<[bool; 2]> {
        let [column, row] = [0, 1].map(|axis| self.core.start[axis].midpoint(self.core.end[axis] - 1) as f64);
        let middle = self.point_at([column, row])?;
        let step = |to: [f64; 2]| self.point_at(to).map(|point| [point[0] - middle[0], point[1] - middle[1]]);
        let (across, down) = (step([column + 1.0, row])?, step([column, row + 1.0])?);
        let is_mirrored = across[0] * down[1] - across[1] * down[0] > 0.0;
        Some([across[0] < 0.0, is_mirrored != (across[0] < 0.0)])
    }

    /// Between the raster's columns and rows, and those that are turned to run east and south.
    pub(super) fn turned(&self, mut window: Window) -> Window {
        for axis in (0..2).filter(|&axis| self.flips[axis]) {
            let side = self.grid.size[axis];
            (window.start[axis], window.end[axis]) = (side - window.end[axis], side - window.start[axis]);
        }
        window
    }

    /// The east and north at a turned column and row.
    pub(super) fn point_at(&self, at: [f64; 2]) -> Option<[f64; 2]> {
        let turn = |axis: usize| {
            if self.flips[axis] { (self.grid.size[axis] - 1) as f64 - at[axis] } else { at[axis] }
        };
        self.point_of(Location::Grid(self.grid.point_at([0, 1].map(turn))))
    }

    pub(super) fn point_of(&self, location: Location) -> Option<[f64; 2]> {
        match (&self.plane, location) {
            (Some(plane), _) => plane.project(self.grid.place_of(location)?),
            (None, Location::Grid(point)) => Some(point.map(|along| along * self.grid.crs.metres_per_unit())),
            (None, Location::Place(_)) => None,
        }
    }

    pub(super) fn location_at(&self, point: [f64; 2]) -> Location {
        match &self.plane {
            Some(plane) => Location::Place(plane.place(point)),
            None => Location::Grid(point.map(|along| along / self.grid.crs.metres_per_unit())),
        }
    }
}

/// The plane at the middle of the box round the first locations.
fn plane_for(grid: &Grid, locations: &[Location], centred_on: usize) -> Result<Plane> {
    let places: Option<Vec<Place>> = locations.iter().map(|&location| grid.place_of(location)).collect();
    let places = places.filter(|places| !places.is_empty()).ok_or_else(unplaceable)?;
    let too_far = || {
        Diagnostic::new(format!(
            "the ground that is needed reaches over {} km from its middle, which one plane cannot hold; \
             take a smaller part at a time, or leave out far viewpoints",
            Plane::REACH_METRES / 1000.0
        ))
    };
    let points_on =
        |plane: Plane| places.iter().map(|&place| plane.project(place)).collect::<Option<Vec<_>>>();
    let first = Plane::new(places[0]);
    let points = points_on(first).ok_or_else(too_far)?;
    let middle = [0, 1].map(|axis| {
        let along = || points[..centred_on].iter().map(|point| point[axis]);
        (along().fold(f64::MAX, f64::min) + along().fold(f64::MIN, f64::max)) / 2.0
    });
    let plane = Plane::new(first.place(middle));
    let is_near =
        |points: &Vec<[f64; 2]>| points.iter().all(|[east, north]| east.hypot(*north) <= Plane::REACH_METRES);
    points_on(plane).filter(is_near).map(|_| plane).ok_or_else(too_far)
}

/// Its corners in order. Rounding may lose one that is all but in line, and the spare cells cover that.
fn convex_hull(mut points: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    points.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    let half = |points: &mut dyn Iterator<Item = &[f64; 2]>| {
        let mut chain: Vec<[f64; 2]> = Vec::new();
        for &next in points {
            while let [.., a, b] = chain[..]
                && (b[0] - a[0]) * (next[1] - a[1]) <= (b[1] - a[1]) * (next[0] - a[0])
            {
                chain.pop();
            }
            chain.push(next);
        }
        chain
    };
    [half(&mut points.iter()), half(&mut points.iter().rev())].concat()
}
