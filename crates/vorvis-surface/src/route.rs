//! A line over a surface, cut at every triangle's edge.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use vorvis_colvis::internal::{BoxTree, Path};
use vorvis_exact::internal::{Scalar, Xy};
use vorvis_exact::{Number, Point2, ToNumber, ToPoint};
use vorvis_terrain::TerrainBuilder;

use crate::footprint::Footprint;
use crate::grid::{REACH, millimetres};
use crate::leg::{Bend, Station, point_on};
use crate::surface::rounded;
use crate::{Error, Surface, Terrain};

/// The longest route, in millimetres: a million kilometres.
const LONGEST: i64 = 1 << 40;

/// Points on a surface, joined by straight legs. It may turn back, cross itself and close. Cloning is cheap.
///
/// A leg counts its horizontal length, rounded to a thousandth of a metre. A *position* adds these up from 0, and
/// is linear within a leg. A point whose leg would count 0 is dropped.
#[derive(Clone)]
pub struct Route(pub(crate) Arc<Pieces>);

/// The route's vertices: its bends, and wherever it meets an edge of the surface.
pub(crate) struct Pieces {
    pub(crate) surface: Surface,
    pub(crate) bends: Vec<Bend>,
    pub(crate) legs: BoxTree,
    pub(crate) path: Arc<Path>,
    pub(crate) footprints: Vec<Footprint>,
    terrain: Terrain,
    ground: Terrain,
}

/// Builds a [`Route`] that keeps its own heights, or whose legs are measured on the Earth.
///
/// ```
/// # use vorvis_surface::{Route, Surface};
/// let valley = Surface::new([3, 2], [0.0, 10.0], [10.0, 10.0], &[9, 0, 9, 9, 0, 9])?;
/// let bridge = Route::builder([(0, 5), (20, 5)])?.with_heights([9, 9])?.build(&valley)?;
/// assert_eq!((bridge.terrain().height_at(10)?, bridge.ground().height_at(10)?), (9.into(), 0.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct RouteBuilder<'a> {
    points: Vec<Point2<Number>>,
    heights: Option<Vec<Number>>,
    measure: Option<Box<dyn Fn(usize, usize) -> f64 + 'a>>,
}

impl<'a> RouteBuilder<'a> {
    /// Gives each point a height of its own, in metres, as for a flight or a railway with bridges and tunnels.
    /// Heights are linear within a leg, and a target below the surface is hidden.
    ///
    /// # Errors
    /// If one is not a number, or there is not one for each point.
    pub fn with_heights(self, heights: impl IntoIterator<Item = impl ToNumber>) -> Result<Self, Error> {
        let heights: Vec<Number> =
            heights.into_iter().map(|height| height.to_number()).collect::<Result<_, _>>()?;
        if heights.len() != self.points.len() {
            return Err(Error::HeightCount { expected: self.points.len(), found: heights.len() });
        }
        Ok(Self { heights: Some(heights), ..self })
    }

    /// Has `metres(from, to)` measure the leg between the points with those numbers, in place of the plane.
    #[must_use]
    pub fn with_leg_lengths(self, metres: impl Fn(usize, usize) -> f64 + 'a) -> Self {
        Self { measure: Some(Box::new(metres)), ..self }
    }

    /// Lays the route on a surface, in time linear in the triangles that it crosses.
    ///
    /// # Errors
    /// If it has no length, leaves the surface, meets a void, or crosses more edges than a terrain may have.
    pub fn build(self, surface: &Surface) -> Result<Route, Error> {
        let bends = self.bends(surface)?;
        let count = AtomicUsize::new(0);
        let cut = |leg: &[Bend]| {
            if count.load(Relaxed) > Route::MAX_VERTICES {
                return Err(Error::TooManyPieces);
            }
            surface.cut_leg([leg[0], leg[1]]).inspect(|stations| _ = count.fetch_add(stations.len(), Relaxed))
        };
        let mut stations = vec![surface.station_at(bends[0])?];
        let legs: Vec<_> = bends.par_windows(2).with_min_len(16).map(cut).collect();
        if count.into_inner() > Route::MAX_VERTICES {
            return Err(Error::TooManyPieces);
        }
        for (leg, end) in legs.into_iter().zip(&bends[1..]) {
            let first = stations.len() - 1;
            stations.extend(leg?);
            if !stations[first..].array_windows().all(|[a, b]| surface.holds_piece([a, b])) {
                return Err(Error::RouteOutside { point: end.number });
            }
        }
        let chain = |height: fn(&Station) -> &Number| {
            let mut builder = TerrainBuilder::with_capacity(stations.len());
            for station in &stations {
                builder.push(surface.in_units(&station.position), surface.in_units(height(station)))?;
            }
            builder.build()
        };
        let terrain = chain(|station| &station.point.z.number)?;
        let ground = if self.heights.is_some() { chain(|station| &station.ground)? } else { terrain.clone() };
        let (points, footprints) =
            stations.into_iter().map(|station| (station.point, station.footprint)).unzip();
        let legs =
            BoxTree::new(bends.len(), |at| [bends[at].point[0] as f64, bends[at].point[1] as f64, 0.0]);
        let (surface, path) = (surface.clone(), Arc::new(Path::new(points)));
        Ok(Route(Arc::new(Pieces { surface, bends, legs, path, footprints, terrain, ground })))
    }

    fn bends(&self, surface: &Surface) -> Result<Vec<Bend>, Error> {
        let mut bends: Vec<Bend> = Vec::with_capacity(self.points.len());
        for (number, point) in self.points.iter().enumerate() {
            let point = surface.on_grid(point).ok_or(Error::RouteOutside { point: number })?;
            let impossible = Error::RouteMeasure { point: number };
            let own =
                |heights: &Vec<Number>| rounded(&heights[number]).filter(|z| (1 - REACH..REACH).contains(z));
            let height =
                self.heights.as_ref().map(|heights| own(heights).ok_or(impossible.clone())).transpose()?;
            let Some(last) = bends.last() else {
                bends.push(Bend { number, position: 0, point, height });
                continue;
            };
            let length = match &self.measure {
                Some(metres) => {
                    Some(metres(last.number, number)).filter(|&metres| metres >= 0.0).map(millimetres)
                }
                None => Some(length_between(last.point, point)),
            };
            let length = length.filter(|&length| length <= LONGEST - last.position).ok_or(impossible)?;
            if length > 0 && point != last.point {
                bends.push(Bend { number, position: last.position + length, point, height });
            }
        }
        Some(bends).filter(|bends| bends.len() > 1).ok_or(Error::RouteTooShort)
    }
}

/// The nearest whole number to the distance. It is never halfway, as (n + ½)² is not whole.
fn length_between(a: [i64; 2], b: [i64; 2]) -> i64 {
    let square = (a[0] - b[0]).pow(2) + (a[1] - b[1]).pow(2);
    let root = square.isqrt();
    root + i64::from(square - root * root > root)
}

impl Route {
    /// The most bends and crossings of triangles' edges that a route may have. Each takes about 400 bytes.
    pub const MAX_VERTICES: usize = 2_000_000;

    /// A route on the ground, through points given as metres east and north.
    ///
    /// # Errors
    /// If a coordinate is not a number, or as [`RouteBuilder::build`].
    pub fn new(surface: &Surface, points: impl IntoIterator<Item = impl ToPoint>) -> Result<Self, Error> {
        Self::builder(points)?.build(surface)
    }

    /// Starts a route through these points.
    ///
    /// # Errors
    /// If a coordinate is not a number.
    pub fn builder<'a>(points: impl IntoIterator<Item = impl ToPoint>) -> Result<RouteBuilder<'a>, Error> {
        let points = points.into_iter().map(|point| point.to_point()).collect::<Result<_, _>>()?;
        Ok(RouteBuilder { points, heights: None, measure: None })
    }

    /// The surface that it lies on.
    pub fn surface(&self) -> &Surface {
        &self.0.surface
    }

    /// Its height by position, with a vertex at each bend and each edge of a triangle. Maps label this line.
    pub fn terrain(&self) -> &Terrain {
        &self.0.terrain
    }

    /// The height of the surface under it: the same as [`terrain`](Self::terrain), unless it has its own heights.
    pub fn ground(&self) -> &Terrain {
        &self.0.ground
    }

    /// Whether it keeps heights of its own.
    pub fn has_own_heights(&self) -> bool {
        self.0.bends[0].height.is_some()
    }

    /// The position of each point that was kept, and its metres east and north.
    pub fn bends(&self) -> impl ExactSizeIterator<Item = (f64, [f64; 2])> {
        self.0.bends.iter().map(|bend| {
            let position = self.surface().in_units(&bend.position.into()).to_f64();
            (position, self.surface().in_plane(bend.point.map(|value| value as f64)))
        })
    }

    /// Metres east and north at a position, for drawing. One beyond an end gives that end.
    pub fn point_at(&self, position: f64) -> [f64; 2] {
        let position = position * self.surface().in_millimetres(&Number::ONE).to_f64();
        let [start, end] = self.leg(|bend| bend.position as f64 <= position);
        let share =
            ((position - start.position as f64) / (end.position - start.position) as f64).clamp(0.0, 1.0);
        let along =
            |axis: usize| start.point[axis] as f64 + share * (end.point[axis] - start.point[axis]) as f64;
        self.surface().in_plane([along(0), along(1)])
    }

    /// The exact point at a position on the route, in the grid's millimetres.
    pub(crate) fn exact_point_at(&self, position: &Number) -> Xy<Scalar> {
        let position = self.surface().in_millimetres(position);
        point_on(self.leg(|bend| Number::from(bend.position) <= position), &position)
    }

    /// The leg that starts at the last bend which has been passed.
    fn leg(&self, is_passed: impl Fn(&Bend) -> bool) -> [Bend; 2] {
        let bends = &self.0.bends;
        let next = bends.partition_point(is_passed).clamp(1, bends.len() - 1);
        [bends[next - 1], bends[next]]
    }
}

impl fmt::Debug for Route {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "Route({} points over {} on {:?})",
            self.0.bends.len(),
            self.terrain().end(),
            self.surface()
        )
    }
}

impl fmt::Debug for RouteBuilder<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "RouteBuilder({} points)", self.points.len())
    }
}
