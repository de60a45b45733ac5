//! Cuts one leg of a route wherever it meets an edge or a centre, in integers.

use smallvec::smallvec;
use vorvis_exact::internal::{Arithmetic, Scalar, Xy, Xyz};
use vorvis_exact::{Number, rational};

use crate::beam::Beam;
use crate::footprint::{Footprint, ratio};
use crate::grid::Centre;
use crate::surface::scalars;
use crate::{Error, Surface};

/// A point of a route as it was given, in millimetres.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bend {
    /// Its number among the points given.
    pub(crate) number: usize,
    pub(crate) position: i64,
    pub(crate) point: [i64; 2],
    pub(crate) height: Option<i64>,
}

/// A vertex of the cut route, in millimetres. From one to the next, the route stays in one triangle.
#[derive(Debug)]
pub(crate) struct Station {
    pub(crate) position: Number,
    /// At the route's own height, or else on the ground.
    pub(crate) point: Xyz<Scalar>,
    pub(crate) ground: Number,
    pub(crate) footprint: Footprint,
}

/// Where a leg meets an edge or a centre: `share.0 / share.1` of its way.
struct Crossing {
    share: (i128, i128),
    footprint: Footprint,
}

fn step(from: [i64; 2], to: [i64; 2]) -> [i64; 2] {
    [to[0] - from[0], to[1] - from[1]]
}

fn cross(a: [i64; 2], b: [i64; 2]) -> i128 {
    i128::from(a[0] * b[1]) - i128::from(a[1] * b[0])
}

fn dot(a: [i64; 2], b: [i64; 2]) -> i128 {
    i128::from(a[0] * b[0]) + i128::from(a[1] * b[1])
}

impl Surface {
    /// The station at a bend.
    pub(crate) fn station_at(&self, bend: Bend) -> Result<Station, Error> {
        let footprint =
            self.footprint(&scalars(bend.point)).ok_or(Error::RouteOutside { point: bend.number })?;
        self.station([bend, bend], Crossing { share: (1, 1), footprint })
    }

    /// The stations of a leg after its first bend, up to and including its second.
    pub(crate) fn cut_leg(&self, leg: [Bend; 2]) -> Result<Vec<Station>, Error> {
        let last = self.station_at(leg[1])?;
        let inner = self
            .crossings(leg.map(|bend| bend.point))
            .into_iter()
            .map(|crossing| self.station(leg, crossing));
        inner.chain([Ok(last)]).collect()
    }

    /// Whether the route stays on the surface between two stations, which a bowed outline may prevent.
    pub(crate) fn holds_piece(&self, [a, b]: [&Station; 2]) -> bool {
        let is_inner =
            |station: &Station| station.footprint.centres().any(|at| !self.ground().is_on_outline(at));
        let middle = |a: &Scalar, b: &Scalar| Scalar::new((&a.number + &b.number) / 2.into());
        is_inner(a)
            || is_inner(b)
            || self
                .footprint(&Xy { x: middle(&a.point.x, &b.point.x), y: middle(&a.point.y, &b.point.y) })
                .is_some()
    }

    fn station(
        &self,
        [start, end]: [Bend; 2],
        Crossing { share, footprint }: Crossing,
    ) -> Result<Station, Error> {
        if let Some(cell) = footprint.void(self.ground()) {
            return Err(Error::RouteOverVoid { point: end.number, cell });
        }
        let between =
            |from: i64, to: i64| ratio(i128::from(from) * share.1 + i128::from(to - from) * share.0, share.1);
        let ground = footprint.height(self.ground());
        let [x, y] = [0, 1].map(|axis| Scalar::new(between(start.point[axis], end.point[axis])));
        let z =
            Scalar::new(start.height.zip(end.height).map_or_else(|| ground.clone(), |(a, b)| between(a, b)));
        Ok(Station {
            position: between(start.position, end.position),
            point: Xyz { x, y, z },
            ground,
            footprint,
        })
    }

    /// The crossings strictly between two points, in order.
    fn crossings(&self, [start, end]: [[i64; 2]; 2]) -> Vec<Crossing> {
        let (grid, along) = (self.ground(), step(start, end));
        let from_start = |centre: Centre| step(start, [0, 1].map(|axis| grid.point(centre)[axis].into()));
        let mut crossings = Vec::new();
        let mut add = |share: (i128, i128), footprint: &dyn Fn() -> Footprint| {
            if 0 < share.0 && share.0 < share.1 {
                crossings.push(Crossing { share, footprint: footprint() });
            }
        };
        let line = Beam::between(self, start.map(|value| value as f64), end.map(|value| value as f64));
        for patch in self.pyramid().leaves(|quad| line.crosses(quad)) {
            for triangle in grid.triangles(&patch) {
                let sides = triangle.map(|centre| cross(along, from_start(centre)));
                for (a, b) in [(0, 1), (1, 2), (2, 0)] {
                    let [right, left] = if sides[a] < 0 { [a, b] } else { [b, a] };
                    if sides[a] == 0 {
                        let share = (dot(along, from_start(triangle[a])), dot(along, along));
                        add(share, &|| Footprint(smallvec![(triangle[a], Number::ONE)]));
                    } else if sides[right] < 0 && sides[left] > 0 {
                        let width = sides[left] - sides[right];
                        let share = (cross(from_start(triangle[right]), from_start(triangle[left])), width);
                        let weighted =
                            |end: usize, other: usize| (triangle[end], ratio(sides[other].abs(), width));
                        add(share, &|| Footprint(smallvec![weighted(right, left), weighted(left, right)]));
                    }
                }
            }
        }
        let order = |a: &Crossing, b: &Crossing| (a.share.0 * b.share.1).cmp(&(b.share.0 * a.share.1));
        crossings.sort_unstable_by(order);
        crossings.dedup_by(|a, b| order(a, b).is_eq());
        crossings
    }
}

/// The point of a leg at a position within it, in millimetres.
pub(crate) fn point_on([start, end]: [Bend; 2], position: &Number) -> Xy<Scalar> {
    let [x, y] = [0, 1].map(|axis| {
        Scalar::new(rational!(A => {
            let share = (A::of(position) - A::integer(start.position)) / A::integer(end.position - start.position);
            A::integer(start.point[axis]) + A::integer(end.point[axis] - start.point[axis]) * share
        }))
    });
    Xy { x, y }
}
