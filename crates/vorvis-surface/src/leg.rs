//! Cuts one leg of a route wherever it meets an edge or a centre, in integers.

use std::num::NonZeroU64;

use vorvis_colvis::internal::push;
use vorvis_exact::Number;
use vorvis_exact::internal::from_machine_parts;

use crate::error::{Error, MAX_VERTICES};
use crate::fan::Fan;
use crate::footprint::Footprint;
use crate::grid::Centre;
use crate::surface::{Surface, scalars};

/// A point of a route as it was given, in millimetres.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bend {
    /// Its number among the points given.
    pub(crate) number: usize,
    pub(crate) position: i64,
    pub(crate) point: [i32; 2],
    pub(crate) height: Option<i32>,
}

/// A vertex of the cut route, in millimetres. From one to the next, the route stays in one triangle.
pub(crate) struct Vertex {
    pub(crate) position: Number,
    /// At the route's own height, or else on the ground.
    pub(crate) point: [Number; 3],
    pub(crate) footprint: Footprint,
}

/// A share of a leg's way, as a fraction with a positive denominator.
pub(crate) type Share = (i128, i128);

/// The value that lies that share of the way. It is reduced only if it is too long otherwise.
pub(crate) fn between(from: i64, to: i64, (part, whole): Share) -> Number {
    let numerator = i128::from(from) * whole + i128::from(to - from) * part;
    match (i64::try_from(numerator), u64::try_from(whole).ok().and_then(NonZeroU64::new)) {
        (Ok(numerator), Some(denominator)) => from_machine_parts(numerator, denominator),
        _ => vorvis_exact::Rational::from((numerator, whole)).into(),
    }
}

pub(crate) fn step(from: [i32; 2], to: [i32; 2]) -> [i64; 2] {
    [0, 1].map(|axis| i64::from(to[axis]) - i64::from(from[axis]))
}

pub(crate) fn cross(a: [i64; 2], b: [i64; 2]) -> i128 {
    i128::from(a[0] * b[1]) - i128::from(a[1] * b[0])
}

pub(crate) fn dot(a: [i64; 2], b: [i64; 2]) -> i128 {
    i128::from(a[0] * b[0]) + i128::from(a[1] * b[1])
}

impl Vertex {
    pub(crate) fn at(surface: &Surface, bend: Bend) -> Result<Self, Error> {
        let footprint = surface.footprint(&scalars(bend.point.map(Number::from)));
        Self::on(surface, [bend; 2], (1, 1), footprint.ok_or(Error::RouteOutside { point: bend.number })?)
    }

    fn on(
        surface: &Surface,
        [start, end]: [Bend; 2],
        share: Share,
        footprint: Footprint,
    ) -> Result<Self, Error> {
        if let Some(cell) = footprint.void(surface.ground()) {
            return Err(Error::RouteOverVoid { point: end.number, cell });
        }
        let [x, y] = [0, 1].map(|axis| between(start.point[axis].into(), end.point[axis].into(), share));
        let z = match start.height.zip(end.height) {
            Some((from, to)) => between(from.into(), to.into(), share),
            None => footprint.height(surface.ground()),
        };
        Ok(Self { position: between(start.position, end.position, share), point: [x, y, z], footprint })
    }
}

/// Appends the vertices of a leg, whose first is the last in the list already.
pub(crate) fn cut(surface: &Surface, leg: [Bend; 2], vertices: &mut Vec<Vertex>) -> Result<(), Error> {
    let (first, end) = (vertices.len() - 1, scalars(leg[1].point.map(Number::from)));
    // Most legs of a GPS log stay in one triangle.
    if let Some(triangle) = vertices[first].footprint.triangle()
        && let Some(footprint) = Footprint::within(surface.ground(), triangle, &end)
    {
        return Ok(push(vertices, Vertex::on(surface, leg, (1, 1), footprint)?)?);
    }
    let last = Vertex::at(surface, leg[1])?;
    for (share, ends) in crossings(surface, leg.map(|bend| bend.point))? {
        let footprint = Footprint::new(&ends.map(|(centre, weight)| (centre, weight.into())));
        push(vertices, Vertex::on(surface, leg, share, footprint)?)?;
    }
    push(vertices, last)?;
    match vertices[first..].array_windows().all(|piece| stays_on(surface, piece)) {
        true => Ok(()),
        false => Err(Error::RouteOutside { point: leg[1].number }),
    }
}

/// Whether the route stays on the surface between two vertices, which a bowed outline may prevent.
fn stays_on(surface: &Surface, [a, b]: &[Vertex; 2]) -> bool {
    let grid = surface.ground();
    let is_inner = |vertex: &Vertex| vertex.footprint.centres().any(|at| !grid.is_on_outline(grid.cell(at)));
    let middle = |axis: usize| (&a.point[axis] + &b.point[axis]) / 2.into();
    is_inner(a) || is_inner(b) || surface.footprint(&scalars([0, 1].map(middle))).is_some()
}

/// Where a leg meets an edge, and the weights of that edge's ends there.
type Crossing = (Share, [(Centre, i128); 2]);

/// The crossings strictly between two points, in order.
fn crossings(surface: &Surface, [start, end]: [[i32; 2]; 2]) -> Result<Vec<Crossing>, Error> {
    let (grid, along, mut crossings) = (surface.ground(), step(start, end), Vec::new());
    let from_start = |centre: Centre| step(start, grid.plan(centre));
    let line = Fan::between(surface.pyramid(), start.map(f64::from), end.map(f64::from));
    for patch in surface.pyramid().leaves(|quad| line.crosses(quad)) {
        for triangle in grid.triangles(&patch) {
            let sides = triangle.map(|centre| cross(along, from_start(centre)));
            for (a, b) in [(0, 1), (1, 2), (2, 0)] {
                let [right, left] = if sides[a] < 0 { [a, b] } else { [b, a] };
                let crossing = if sides[a] == 0 {
                    ((dot(along, from_start(triangle[a])), dot(along, along)), [(triangle[a], 1), (0, 0)])
                } else if sides[right] < 0 && sides[left] > 0 {
                    let part = cross(from_start(triangle[right]), from_start(triangle[left]));
                    let ends = [(triangle[right], sides[left]), (triangle[left], -sides[right])];
                    ((part, sides[left] - sides[right]), ends)
                } else {
                    continue;
                };
                if (1..crossing.0.1).contains(&crossing.0.0) {
                    push(&mut crossings, crossing)?;
                }
            }
        }
        // Each is listed by up to six triangles.
        if crossings.len() > 6 * MAX_VERTICES {
            return Err(Error::TooManyPieces);
        }
    }
    let order = |(a, _): &Crossing, (b, _): &Crossing| (a.0 * b.1).cmp(&(b.0 * a.1));
    crossings.sort_unstable_by(order);
    crossings.dedup_by(|a, b| order(a, b).is_eq());
    Ok(crossings)
}
