//! The public ray queries.

use std::cmp::Ordering;

use vorvis_exact::internal::LineFormula;
use vorvis_exact::{Line, Number, Point2, Side, ToNumber, ToPoint, rational};

use crate::search::{Goal, Probe};
use crate::terrain::chain;
use crate::{Direction, Error, Terrain};

/// A vertex of a terrain, or the inside of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Feature {
    /// The vertex with this number.
    Vertex(usize),
    /// The inside of the edge that starts at the vertex with this number.
    Edge(usize),
}

/// Where a line meets a terrain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hit {
    point: Point2<Number>,
    feature: Feature,
}

impl Hit {
    /// The exact point.
    pub fn point(&self) -> &Point2<Number> {
        &self.point
    }

    /// The vertex or edge that was struck.
    pub fn feature(&self) -> Feature {
        self.feature
    }
}

impl Terrain {
    /// The first point strictly beyond `x` at which the ground touches or crosses `line`, in O(log² n).
    ///
    /// Where the ground runs along the line from `x` on, that is taken to be the next vertex. `x` may lie
    /// outside the terrain.
    ///
    /// # Errors
    /// If `x` is not a number.
    pub fn next_crossing(
        &self,
        line: &Line,
        x: impl ToNumber,
        direction: Direction,
    ) -> Result<Option<Hit>, Error> {
        let (x, chain) = (x.to_number()?, chain(self));
        let is_beyond = |other: &Number| other.cmp(&x) == direction.pick(Ordering::Less, Ordering::Greater);
        let probe = Probe::new(chain, line);
        let spot = chain.locate_clamped(&x);
        let mut vertex = direction.pick(spot.right, spot.left);
        let end = direction.pick(0, chain.last());
        // At most the edge that holds `x` can give a hit that is not beyond it.
        loop {
            let side = probe.side(vertex);
            if side.is_eq() && is_beyond(&chain.x(vertex)) {
                return Ok(Some(self.hit_vertex(vertex)));
            }
            if vertex == end {
                return Ok(None);
            }
            if side.is_eq() {
                vertex = direction.step(vertex);
                continue;
            }
            let Some(reached) = probe.first_vertex(Goal::reaching(side.reverse()), direction, vertex, end)
            else {
                return Ok(None);
            };
            if probe.side(reached).is_ne() {
                let edge = direction.edge_before(reached);
                let x = rational!(A => {
                    let share = line.directed::<A>().crossing(chain.vertex(edge), chain.vertex(edge + 1));
                    chain.vertex(edge).towards(chain.vertex(edge + 1), share).x
                });
                if is_beyond(&x) {
                    return self.hit_at(x).map(Some);
                }
            }
            vertex = reached;
        }
    }

    /// The first point of the ground on a ray, other than its origin, in O(log² n).
    ///
    /// The origin may be anywhere, even underground. A ray that starts along an edge hits that edge's end.
    ///
    /// # Errors
    /// If a coordinate is not a number, or `direction` is zero.
    pub fn shoot(&self, origin: impl ToPoint, direction: impl ToPoint) -> Result<Option<Hit>, Error> {
        let (origin, step) = (origin.to_point()?, direction.to_point()?.coords);
        let line = Line::through(&origin, &origin + &step).map_err(|_| Error::ZeroDirection)?;
        match step.x.cmp(&Number::ZERO) {
            Ordering::Less => self.next_crossing(&line, &origin.x, Direction::Left),
            Ordering::Greater => self.next_crossing(&line, &origin.x, Direction::Right),
            Ordering::Equal => {
                let hit = self.hit_at(origin.x.clone()).ok();
                Ok(hit.filter(|hit| hit.point.y.cmp(&origin.y) == step.y.cmp(&Number::ZERO)))
            }
        }
    }

    /// Whether no point of the segment from `a` to `b` is strictly below the ground, in O(log² n).
    ///
    /// Touching the ground does not block, and beyond the terrain's ends nothing does.
    ///
    /// # Errors
    /// If a coordinate is not a number.
    pub fn sees(&self, a: impl ToPoint, b: impl ToPoint) -> Result<bool, Error> {
        let (a, b) = (a.to_point()?, b.to_point()?);
        let (left, right) = if a.x <= b.x { (a, b) } else { (b, a) };
        let is_buried =
            |point: &Point2<Number>| self.height_at(&point.x).is_ok_and(|ground| point.y < ground);
        if is_buried(&left) || is_buried(&right) {
            return Ok(false);
        }
        if left.x == right.x || right.x < self.start() || left.x > self.end() {
            return Ok(true);
        }
        let (line, chain) = (Line::through(&left, &right)?, chain(self));
        let (first, last) = (chain.locate_clamped(&left.x).right, chain.locate_clamped(&right.x).left);
        Ok(first > last
            || line.side(chain.point(first))? != Side::Above
                && Probe::new(chain, &line)
                    .first_vertex(Goal::passing(Ordering::Greater), Direction::Right, first, last)
                    .is_none())
    }

    fn hit_vertex(&self, vertex: usize) -> Hit {
        Hit { point: chain(self).point(vertex), feature: Feature::Vertex(vertex) }
    }

    fn hit_at(&self, x: Number) -> Result<Hit, Error> {
        let (x, spot) = self.find(x)?;
        let feature =
            if spot.left == spot.right { Feature::Vertex(spot.left) } else { Feature::Edge(spot.left) };
        let y = chain(self).height(spot, &x);
        Ok(Hit { point: Point2::new(x, y), feature })
    }
}
