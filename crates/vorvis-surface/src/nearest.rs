//! Where a route comes nearest to a point, seen from above.

use vorvis_colvis::internal::Run;
use vorvis_exact::Number;

use crate::Route;
use crate::footprint::ratio;

/// The nearest point of one leg.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Approach {
    leg: usize,
    /// The share of the leg's way, as a fraction.
    share: (i128, i128),
    /// The squared distance as a fraction. The numerator is below 2¹²⁷ and the denominator below 2⁶⁴.
    squared: (u128, u128),
    /// In millimetres, to within a few roundings.
    pub(crate) distance: f64,
}

/// More than those roundings, for any distance on a surface.
const SLACK: f64 = 1.0 / 4096.0;

impl Approach {
    /// Of two that are equally near, the earlier is the nearer.
    fn is_nearer_than(&self, other: &Self) -> bool {
        if (self.distance - other.distance).abs() > SLACK {
            return self.distance < other.distance;
        }
        (self.squared(), self.leg) < (other.squared(), other.leg)
    }

    /// In square millimetres.
    pub(crate) fn squared(&self) -> Number {
        Number::from(self.squared.0) / Number::from(self.squared.1)
    }
}

impl Route {
    /// The first point of the route at which it is nearest to `point`, in the grid's millimetres.
    pub(crate) fn approach(&self, point: [i64; 2]) -> Approach {
        let mut best = self.approach_of(0, point);
        self.improve(self.0.legs.root(), point, &mut best);
        best
    }

    /// The position of an approach, in the surface's unit.
    pub(crate) fn position_of(&self, approach: &Approach) -> Number {
        let [start, end] = [0, 1].map(|at| i128::from(self.0.bends[approach.leg + at].position));
        let (along, whole) = approach.share;
        self.surface().in_units(&ratio(start * whole + (end - start) * along, whole))
    }

    fn improve(&self, run: Run, point: [i64; 2], best: &mut Approach) {
        if run.level == 0 {
            let approach = self.approach_of(run.index, point);
            if approach.is_nearer_than(best) {
                *best = approach;
            }
            return;
        }
        let gap = |run: Run| {
            let bounds = self.0.legs.bounds(run);
            let [x, y] = [0, 1].map(|axis| {
                (bounds.low[axis] - point[axis] as f64).max(point[axis] as f64 - bounds.high[axis]).max(0.0)
            });
            ((x * x + y * y).sqrt(), run)
        };
        let mut halves = self.0.legs.halves(run).map(gap);
        let mut halves = [halves.next(), halves.next()];
        if matches!(halves, [Some((first, _)), Some((second, _))] if second < first) {
            halves.reverse();
        }
        for (gap, half) in halves.into_iter().flatten() {
            if gap <= best.distance + SLACK {
                self.improve(half, point, best);
            }
        }
    }

    fn approach_of(&self, leg: usize, point: [i64; 2]) -> Approach {
        let [start, end] = [0, 1].map(|at| self.0.bends[leg + at].point);
        let step = |from: [i64; 2], to: [i64; 2]| [0, 1].map(|axis| i128::from(to[axis] - from[axis]));
        let dot = |a: [i128; 2], b: [i128; 2]| a[0] * b[0] + a[1] * b[1];
        let (along, out) = (step(start, end), step(start, point));
        let whole = dot(along, along);
        let (share, squared) = match dot(along, out) {
            ..=0 => ((0, 1), (dot(out, out), 1)),
            part if part >= whole => ((1, 1), (dot(step(end, point), step(end, point)), 1)),
            part => ((part, whole), ((along[0] * out[1] - along[1] * out[0]).pow(2), whole)),
        };
        let distance = (squared.0 as f64 / squared.1 as f64).sqrt();
        Approach { leg, share, squared: (squared.0 as u128, squared.1 as u128), distance }
    }
}
