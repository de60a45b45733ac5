//! Finds all changes of sight in a block of vertices, by their slopes from the eye, with no branch for each.

use vorvis_exact::Rung;
use vorvis_exact::internal::{Approx, FLOAT_ERROR, Scalar, TINY, count};
use vorvis_terrain::Direction;
use vorvis_terrain::internal::{Cut, Gaze, Recipes};

use super::Walk;

/// How many vertices are scanned at a time. At most 63.
pub(super) const BLOCK: usize = 32;

/// With larger coordinates a slope might overflow, and nothing is scanned.
const LARGEST: f64 = 1e50;

/// An eye in floats.
///
/// With F = `FLOAT_ERROR`, a vertex is no larger than the eye and the step to it. So after conversion and
/// rounding, a run is off by under `run_error`/4 + 1.2F·run, and a rise by under `rise_error`/3 + 1.2F·|rise|.
/// Let d be the run to the horizon, at least 4·`run_error`; later runs are at least 0.86d. A slope s is then off
/// by under 0.42·(`rise_error` + |s|·`run_error`)/d + 2.8F·|s|, which grows by under 0.08 for each unit of s. So
/// two slopes that differ by more than 2.2 times that bound for either are in the right order. The *tolerance*
/// below is larger still.
pub(super) struct Scanner {
    x: f64,
    y: f64,
    /// The eye less the target height, for the slopes of targets.
    lowered_y: f64,
    run_error: f64,
    rise_error: f64,
}

/// Bit i tells about the vertex i + 1 steps ahead.
struct Sighted {
    ground: u64,
    targets: u64,
    tolerance: f64,
}

impl Scanner {
    #[inline(always)]
    pub(super) fn new(gaze: Gaze<'_>, lift: Option<&Scalar>) -> Self {
        let (x, y, lift) = (gaze.eye.x.float, gaze.eye.y.float, lift.map_or(0.0, |lift| lift.float));
        let band = gaze.chain.band();
        let size = band
            .ends
            .as_flattened()
            .iter()
            .chain(&[band.thickness, y, lift])
            .map(|float| float.abs())
            .sum::<f64>();
        Self {
            x,
            y,
            lowered_y: y - lift,
            run_error: if size < LARGEST { 8.0 * (FLOAT_ERROR * x.abs() + TINY) } else { f64::INFINITY },
            rise_error: 8.0 * (FLOAT_ERROR * (y.abs() + lift) + 2.0 * TINY),
        }
    }

    #[inline(always)]
    fn slope(&self, [x, y]: [f64; 2]) -> f64 {
        (y - self.y) / (x - self.x).abs()
    }

    /// Which of the points are seen, unless one is too nearly level with the horizon before it.
    #[inline(always)]
    fn sight<'a, const LIFTED: bool>(
        &self,
        horizon: [f64; 2],
        points: impl ExactSizeIterator<Item = (&'a f64, &'a f64)>,
    ) -> Option<Sighted> {
        let (first, run, length) = (self.slope(horizon), (horizon[0] - self.x).abs(), points.len());
        let (mut steepest, mut closest, mut ground, mut targets) = (first, f64::INFINITY, 0u64, 0u64);
        // Plain comparisons make single instructions, and no NaN gets past the test of the run below.
        let least = |a: f64, b: f64| if a < b { a } else { b };
        for (&x, &y) in points {
            let slope = self.slope([x, y]);
            ground = 2 * ground + u64::from(slope > steepest);
            closest = least(closest, (slope - steepest).abs());
            if LIFTED {
                let slope = (y - self.lowered_y) / (x - self.x).abs();
                targets = 2 * targets + u64::from(slope > steepest);
                closest = least(closest, (slope - steepest).abs());
            }
            steepest = if steepest > slope { steepest } else { slope };
        }
        let size = first.abs().max(steepest.abs());
        let tolerance = (self.rise_error + size * self.run_error) / run + 8.0 * FLOAT_ERROR * size + TINY;
        let [ground, targets] =
            [ground, if LIFTED { targets } else { ground }].map(|bits| bits.reverse_bits() >> (64 - length));
        (4.0 * self.run_error < run && closest > tolerance).then_some(Sighted { ground, targets, tolerance })
    }

    /// The share of the way along an edge at which its targets cross the ray of a slope.
    ///
    /// A target's height over the ray is off by under tolerance · run + 1.4F of itself. The two heights have
    /// opposite signs, so the share is off by no more than that error over their difference.
    #[inline(always)]
    fn crossing(&self, ends: [[f64; 2]; 2], slope: f64, tolerance: f64) -> Approx {
        let runs = ends.map(|[x, _]| (x - self.x).abs());
        let [start, end] = [0, 1].map(|at| (ends[at][1] - self.lowered_y) - slope * runs[at]);
        let scale = 1.0 / (start - end);
        Approx::new(start * scale, tolerance * (runs[0] + runs[1]) * scale.abs() + 2.0 * FLOAT_ERROR)
    }
}

impl Walk<'_> {
    /// Goes one block further. Tells for how many steps sight has not changed. If floats are in doubt, it stays.
    #[inline(always)]
    pub(super) fn scan(&mut self, scanner: &Scanner) -> Option<usize> {
        let (direction, (xs, ys)) = (self.gaze.direction, self.gaze.chain.floats());
        let (from, length) = (self.at, self.at.abs_diff(self.limit).min(BLOCK));
        let ahead = |steps: u32| direction.pick(from.wrapping_sub(steps as usize), from + steps as usize);
        let point = |vertex: usize| [xs[vertex], ys[vertex]];
        let block = direction.pick(from.wrapping_sub(length)..from, from + 1..from + 1 + length);
        let (points, horizon) = (xs[block.clone()].iter().zip(&ys[block]), point(self.horizon));
        let sighted = match (direction, self.sight.lift.is_some()) {
            (Direction::Left, false) => scanner.sight::<false>(horizon, points.rev()),
            (Direction::Left, true) => scanner.sight::<true>(horizon, points.rev()),
            (Direction::Right, false) => scanner.sight::<false>(horizon, points),
            (Direction::Right, true) => scanner.sight::<true>(horizon, points),
        };
        let Sighted { ground, targets, tolerance } = sighted?;
        (0..length).for_each(|_| count(Rung::Float));

        let earlier_horizon = self.horizon;
        let horizon_within = |steps: u32| {
            let last_seen = 64 - (ground & ((1 << steps) - 1)).leading_zeros();
            std::hint::select_unpredictable(last_seen == 0, earlier_horizon, ahead(last_seen))
        };
        let mut changes = (targets ^ (2 * targets + u64::from(self.is_seen))) & ((1 << length) - 1);
        let quiet_steps = changes.leading_zeros() as usize + length - 64;
        while changes != 0 {
            let steps = changes.trailing_zeros();
            changes &= changes - 1;
            self.ends.push(if self.is_seen && self.sight.lift.is_none() {
                Cut::before_vertex(ahead(steps))
            } else {
                let (edge, horizon) = (direction.edge_before(ahead(steps + 1)), horizon_within(steps));
                let share = scanner.crossing(
                    [point(edge), point(edge + 1)],
                    scanner.slope(point(horizon)),
                    tolerance,
                );
                self.sight.cut_near(edge, self.shadow().recipe([self.viewpoint, horizon as u32]), share)
            });
            self.is_seen = !self.is_seen;
        }
        (self.at, self.horizon) = (ahead(length as u32), horizon_within(length as u32));
        Some(quiet_steps)
    }
}

#[cfg(test)]
mod tests {
    use vorvis_exact::Rational;
    use vorvis_exact::internal::Xy;
    use vorvis_terrain::internal::chain;

    use super::*;
    use crate::Terrain;

    /// An eye, a horizon, and an edge whose targets are off the ray by a share from 1 down to 2⁻⁵⁵.
    #[test]
    fn slopes_and_crossings_keep_their_bounds_when_every_float_is_as_far_off_as_it_may_be() {
        let (mut rng, mut crossings, mut doubts) = (fastrand::Rng::with_seed(1), 0, 0);
        let terrain = Terrain::new([(0, 0), (1, 0)]).unwrap();
        for _ in 0..10_000 {
            let [x, y, lift, slope, run] =
                [0; 5].map(|_| Rational::from((rng.i64(1..), 3)) >> rng.u32(45..70));
            let ray = |steps: u32| [run.clone() * steps + &x, run.clone() * steps * &slope + &y];
            let mut misses: [Rational; 2] =
                [0; 2].map(|_| (ray(3)[1].clone() * if rng.bool() { 1 } else { -1 }) >> rng.u32(..55));
            if rng.u32(..4) == 0 {
                // The ground is nearly on the ray, in place of its target.
                misses[0] += &lift;
            }
            let edge = [0, 1]
                .map(|at| [ray(at + 2)[0].clone(), ray(at + 2)[1].clone() + &misses[at as usize] - &lift]);
            let mut worst = |value: &Rational| {
                value.to_f64() * (1.0 + 0.6 * if rng.bool() { FLOAT_ERROR } else { -FLOAT_ERROR })
            };
            let [horizon, start, end] =
                [&ray(1), &edge[0], &edge[1]].map(|point| point.each_ref().map(&mut worst));
            let [x, y, float_lift] =
                [&x, &y, &lift].map(|value| Scalar { float: worst(value), number: value.clone().into() });
            let gaze = Gaze { chain: chain(&terrain), eye: &Xy { x, y }, direction: Direction::Right };
            let scanner = Scanner::new(gaze, Some(&float_lift));
            let Some(sighted) =
                scanner.sight::<true>(horizon, [start[0], end[0]].iter().zip(&[start[1], end[1]]))
            else {
                doubts += 1;
                continue;
            };
            assert_eq!(
                [sighted.ground & 1 == 1, sighted.targets & 1 == 1],
                [misses[0] > lift, misses[0] > 0]
            );
            if misses[0] < lift && (misses[0] > 0) != (misses[1] > 0) {
                assert_eq!(sighted.targets & 2 == 2, misses[1] > 0);
                let share = scanner.crossing([start, end], scanner.slope(horizon), sighted.tolerance);
                let exact = misses[0].clone() / (misses[0].clone() - &misses[1]);
                assert!((exact - Rational::from_f64(share.value()).unwrap()).abs() <= share.error());
                crossings += 1;
            }
        }
        assert!(crossings > 1_000 && doubts > 1_000, "{crossings} {doubts}");
    }
}
