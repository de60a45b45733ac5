//! Where a route comes nearest to a point, seen from above.

use vorvis_colvis::internal::Run;
use vorvis_exact::Number;

use crate::leg::{Share, between, cross, dot, step};
use crate::pieces::Pieces;

/// The nearest point of one leg.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Approach {
    leg: usize,
    share: Share,
    /// The squared distance as a fraction. The numerator is below 2¹²⁷ and the denominator below 2⁶⁴.
    squared: (i128, i128),
    /// In millimetres, to within a few roundings.
    pub(crate) distance: f64,
}

/// More than those roundings, and those of the route's boxes, for any distance on a surface.
const SLACK: f64 = 1.0 / 4096.0;

impl Approach {
    /// The first point of the route at which it is nearest to `point`, in the grid's millimetres. If that is further
    /// than `limit`, it may give any other.
    pub(crate) fn nearest(route: &Pieces, point: [i32; 2], limit: f64) -> Self {
        let mut best = Self::of(route, 0, point);
        best.improve(route, route.path.boxes.root(), point, limit);
        best
    }

    /// The same, unless that is further than `reach`.
    pub(crate) fn within(route: &Pieces, point: [i32; 2], reach: &Number) -> Option<Self> {
        let limit = reach.to_f64();
        let best = Self::nearest(route, point, limit);
        let is_close = (best.distance - limit).abs() <= SLACK;
        (if is_close { best.squared() <= reach * reach } else { best.distance < limit }).then_some(best)
    }

    /// Its position, in millimetres.
    pub(crate) fn position(&self, route: &Pieces) -> Number {
        between(route.bends[self.leg].position, route.bends[self.leg + 1].position, self.share)
    }

    fn of(route: &Pieces, leg: usize, point: [i32; 2]) -> Self {
        let [start, end] = [0, 1].map(|at| route.bends[leg + at].point);
        let (along, out) = (step(start, end), step(start, point));
        let whole = dot(along, along);
        let (share, squared) = match dot(along, out) {
            ..=0 => ((0, 1), (dot(out, out), 1)),
            part if part >= whole => ((1, 1), (dot(step(end, point), step(end, point)), 1)),
            part => ((part, whole), (cross(along, out).pow(2), whole)),
        };
        Self { leg, share, squared, distance: (squared.0 as f64 / squared.1 as f64).sqrt() }
    }

    fn squared(&self) -> Number {
        Number::from(self.squared.0) / Number::from(self.squared.1)
    }

    /// Of two that are equally near, the earlier is the nearer.
    fn is_nearer_than(&self, other: &Self) -> bool {
        if (self.distance - other.distance).abs() > SLACK {
            return self.distance < other.distance;
        }
        self.leg != other.leg && (self.squared(), self.leg) < (other.squared(), other.leg)
    }

    fn improve(&mut self, route: &Pieces, run: Run, point: [i32; 2], limit: f64) {
        let (boxes, pieces) = (&route.path.boxes, route.path.boxes.edges(run));
        if route.legs[pieces.start] == route.legs[pieces.end - 1] {
            let approach = Self::of(route, route.legs[pieces.start] as usize, point);
            if approach.is_nearer_than(self) {
                *self = approach;
            }
            return;
        }
        let gap = |run: Run| {
            let (bounds, point) = (boxes.bounds(run), point.map(f64::from));
            let [x, y] =
                [0, 1].map(|at| (bounds.low[at] - point[at]).max(point[at] - bounds.high[at]).max(0.0));
            ((x * x + y * y).sqrt(), run)
        };
        let mut halves = boxes.halves(run).map(gap);
        let mut halves = [halves.next(), halves.next()];
        if matches!(halves, [Some((first, _)), Some((second, _))] if second < first) {
            halves.reverse();
        }
        for (gap, half) in halves.into_iter().flatten() {
            if gap <= self.distance.min(limit) + SLACK {
                self.improve(route, half, point, limit);
            }
        }
    }
}
