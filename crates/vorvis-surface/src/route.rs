//! A line over a surface, cut at every triangle's edge.

use std::fmt;
use std::sync::Arc;

use rayon::prelude::*;
use vorvis_colvis::internal::{push, with_capacity};
use vorvis_exact::internal::{Arithmetic, Scalar, Xy};
use vorvis_exact::{Number, ToNumber, ToPoint, rational};
use vorvis_terrain::Terrain;

use crate::clutter::{cleared, length_under};
use crate::error::{Error, MAX_VERTICES};
use crate::grid::millimetres;
use crate::leg::{Bend, dot, step};
use crate::nearest::Approach;
use crate::pieces::Pieces;
use crate::summits::hilltops;
use crate::surface::{Surface, in_reach, plan_of, rounded, scalars};
use crate::tower::{Tower, tower_at};

/// The longest route, in millimetres: a million kilometres.
const LONGEST: i64 = 1 << 40;

/// Points on a surface, joined by straight legs. It may turn back, cross itself and close. Cloning is cheap.
///
/// A leg counts its horizontal length, rounded to a thousandth of a metre. A *position* adds these up from 0, and
/// is linear within a leg. A point whose leg would count 0 is dropped.
#[derive(Clone)]
pub struct Route {
    surface: Surface,
    pub(crate) pieces: Arc<Pieces>,
    ground: Terrain,
    top: Terrain,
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
    /// In millimetres, as are the heights.
    points: Vec<[i64; 2]>,
    heights: Option<Vec<i64>>,
    measure: Option<Box<dyn Fn(usize, usize) -> f64 + 'a>>,
}

impl<'a> RouteBuilder<'a> {
    /// Gives each point a height of its own, in metres, as for a flight or a railway with bridges and tunnels.
    /// Heights are linear within a leg, and a target below the surface is hidden.
    ///
    /// # Errors
    /// If one is not a number, or there is not one for each point.
    pub fn with_heights(self, heights: impl IntoIterator<Item = impl ToNumber>) -> Result<Self, Error> {
        let heights: Vec<i64> = heights
            .into_iter()
            .map(|height| Ok(rounded(&height.to_number()?)))
            .collect::<Result<_, Error>>()?;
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
    /// If it has no length, leaves the surface, meets a void, or has more vertices than the limit or memory allows.
    pub fn build(self, surface: &Surface) -> Result<Route, Error> {
        let pieces = Arc::new(Pieces::new(surface, self.bends(surface)?)?);
        let ground = match pieces.bends[0].height {
            Some(_) => pieces.section(surface, surface.ground())?,
            None => pieces.terrain.clone(),
        };
        let top =
            if surface.has_clutter() { pieces.section(surface, surface.top())? } else { ground.clone() };
        Ok(Route { surface: surface.clone(), pieces, ground, top })
    }

    fn bends(self, surface: &Surface) -> Result<Vec<Bend>, Error> {
        let mut bends: Vec<Bend> = with_capacity(self.points.len().min(MAX_VERTICES + 2))?;
        for (number, &point) in self.points.iter().enumerate() {
            let point = surface.on_grid(point).ok_or(Error::RouteOutside { point: number })?;
            let impossible = || Error::RouteMeasure { point: number };
            let height =
                self.heights.as_ref().map(|all| in_reach(all[number]).ok_or_else(impossible)).transpose()?;
            let Some(last) = bends.last() else {
                bends.push(Bend { number, position: 0, point, height });
                continue;
            };
            let length = match self.measure.as_ref().map(|metres| metres(last.number, number)) {
                Some(metres @ 0.0..) => millimetres(metres),
                Some(_) => return Err(impossible()),
                None => length_of(step(last.point, point)),
            };
            if length > LONGEST - last.position {
                return Err(impossible());
            } else if length > 0 && point != last.point {
                bends.push(Bend { number, position: last.position + length, point, height });
            }
            if bends.len() > MAX_VERTICES + 1 {
                return Err(Error::TooManyPieces);
            }
        }
        if bends.len() > 1 { Ok(bends) } else { Err(Error::RouteTooShort) }
    }
}

/// The nearest whole number to a step's length. It is never halfway, as (n + ½)² is not whole.
fn length_of(step: [i64; 2]) -> i64 {
    let square = dot(step, step) as i64;
    let root = square.isqrt();
    root + i64::from(square - root * root > root)
}

impl Route {
    /// The most bends and crossings of triangles' edges that a route may have: 2 million. Each takes about 350 bytes.
    pub const MAX_VERTICES: usize = MAX_VERTICES;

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
        let mut builder = RouteBuilder { points: Vec::new(), heights: None, measure: None };
        for point in points {
            push(&mut builder.points, plan_of(&point.to_point()?))?;
        }
        Ok(builder)
    }

    /// The surface that it lies on.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// Its height by position, with a vertex at each bend and each edge of a triangle. Maps label this line.
    pub fn terrain(&self) -> &Terrain {
        &self.pieces.terrain
    }

    /// The height of the surface under it: the same as [`terrain`](Self::terrain), unless it has its own heights.
    pub fn ground(&self) -> &Terrain {
        &self.ground
    }

    /// The height of the ground and its clutter by position, with the same vertices.
    pub fn top(&self) -> &Terrain {
        &self.top
    }

    /// The same route, on a [`surface`](Self::surface) that has no clutter at the centres within a horizontal
    /// `distance` of it. A distance of one cell's diagonal leaves the whole route bare.
    ///
    /// # Errors
    /// If `distance` is not a number or is negative, or another surface does not fit in memory.
    pub fn with_clearing(&self, distance: impl ToNumber) -> Result<Self, Error> {
        let reach = self.reach(distance)?;
        if !self.surface.has_clutter() {
            return Ok(self.clone());
        }
        let surface = cleared(&self.surface, &self.pieces, &reach)?;
        Ok(Self { top: self.pieces.section(&surface, surface.top())?, surface, ..self.clone() })
    }

    /// The length over which targets of this height lie inside the clutter: under the top, but not underground.
    ///
    /// # Errors
    /// If `target_height` is not a number.
    pub fn length_under_top(&self, target_height: impl ToNumber) -> Result<f64, Error> {
        let lift = target_height.to_number()?;
        Ok((length_under(self.terrain(), &lift, &self.top)
            - length_under(self.terrain(), &lift, &self.ground))
        .max(0.0))
    }

    /// Whether it keeps heights of its own.
    pub fn has_own_heights(&self) -> bool {
        self.pieces.bends[0].height.is_some()
    }

    /// The position of each point that was kept, and its metres east and north.
    pub fn bends(&self) -> impl ExactSizeIterator<Item = (f64, [f64; 2])> {
        self.pieces.bends.iter().map(|bend| {
            let position = self.surface().in_units(&bend.position.into()).to_f64();
            (position, self.surface().in_plane(bend.point.map(f64::from)))
        })
    }

    /// Metres east and north at a position, for drawing. One beyond an end gives that end.
    pub fn point_at(&self, position: f64) -> [f64; 2] {
        let position = position * self.surface().in_millimetres(&Number::ONE).to_f64();
        let [start, end] = self.pieces.leg(|bend| bend.position as f64 <= position);
        let share =
            ((position - start.position as f64) / (end.position - start.position) as f64).clamp(0.0, 1.0);
        let along =
            |axis: usize| f64::from(start.point[axis]) + share * step(start.point, end.point)[axis] as f64;
        self.surface().in_plane([along(0), along(1)])
    }

    /// A tower on the ground of each summit within a horizontal `distance` of the route, in order along it.
    ///
    /// A summit is a centre that is higher than all eight round it. Level centres that together are higher than
    /// all round them are one summit, at the centre nearest to their middle. None is on the outline or next to a
    /// void, where the ground may go on rising.
    ///
    /// # Errors
    /// If `distance` is not a number, or is negative.
    pub fn summits(&self, distance: impl ToNumber) -> Result<Vec<Tower>, Error> {
        let cells = hilltops(&self.surface, 0..self.surface.columns(), 0..self.surface.rows()).summits;
        towers_near(self, &cells, distance)
    }

    /// A horizontal distance from the route, in millimetres.
    fn reach(&self, distance: impl ToNumber) -> Result<Number, Error> {
        let reach = self.surface.in_millimetres(&distance.to_number()?);
        if reach.is_negative() { Err(Error::NegativeDistance) } else { Ok(reach) }
    }

    /// The exact point at a position on the route, in the grid's millimetres.
    pub(crate) fn exact_point_at(&self, position: &Number) -> Xy<Scalar> {
        let position = self.surface().in_millimetres(position);
        let [start, end] = self.pieces.leg(|bend| Number::from(bend.position) <= position);
        scalars([0, 1].map(|axis| rational!(A => {
            let share = (A::of(&position) - A::integer(start.position)) / A::integer(end.position - start.position);
            A::integer(start.point[axis].into()) + A::integer(step(start.point, end.point)[axis]) * share
        })))
    }
}

/// A tower on each of these cells that is within a horizontal `distance` of the route, in order along it.
///
/// # Errors
/// If `distance` is not a number, or is negative.
pub fn towers_near(
    route: &Route,
    cells: &[[usize; 2]],
    distance: impl ToNumber,
) -> Result<Vec<Tower>, Error> {
    let (grid, reach) = (route.surface.ground(), route.reach(distance)?);
    let in_reach = |&cell: &[usize; 2]| {
        let point = grid.plan(grid.centre(cell[0], cell[1]));
        Some((Approach::within(&route.pieces, point, &reach)?.position(&route.pieces), point, cell))
    };
    let mut found: Vec<_> = cells.par_iter().filter_map(in_reach).collect();
    found.sort();
    Ok(found.into_iter().map(|(_, _, cell)| tower_at(&route.surface, cell)).collect())
}

impl fmt::Debug for Route {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (count, length) = (self.pieces.bends.len(), self.terrain().end());
        write!(formatter, "Route({count} points over {length} on {:?})", self.surface)
    }
}

impl fmt::Debug for RouteBuilder<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "RouteBuilder({} points)", self.points.len())
    }
}
