//! The most that each number of towers can cover.

use std::cmp::Reverse;

use rayon::prelude::*;
use vorvis_exact::Number;

use crate::clock::Clock;
use crate::greedy::Greedy;
use crate::partial::{Aim, Effort, Scale, Subproblem, search};
use crate::planner::Planner;

/// How many subproblems are searched for each unproven point, in each pass over the curve.
const NODES: [usize; 3] = [12, 300, usize::MAX];
/// Fewer than for a plan, as there are many points to improve.
const SWAPS: usize = 8;
/// How many points are searched at once. It is fixed, so that the number of threads changes nothing.
const BATCH: usize = 4;

/// The most that some number of new towers was found to cover, together with the existing ones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CurvePoint {
    towers: usize,
    covered: f64,
    covered_share: f64,
    is_optimal: bool,
}

impl CurvePoint {
    /// The number of new towers.
    pub fn towers(self) -> usize {
        self.towers
    }

    /// The covered length, to within a millionth of the line.
    pub fn covered(self) -> f64 {
        self.covered
    }

    /// The same as a percentage of the line.
    pub fn covered_share(self) -> f64 {
        self.covered_share
    }

    /// Whether it is proven that so many cover no more, up to [`Plan::TOLERANCE`](crate::Plan::TOLERANCE).
    pub fn is_optimal(self) -> bool {
        self.is_optimal
    }
}

/// For each number of towers, the most weight found so far.
struct Heights<'a> {
    problem: &'a Subproblem,
    costs: &'a [Number],
    weights: Vec<i64>,
}

impl Heights<'_> {
    /// Raises the curve to a choice, to what greed adds to it, and to what greed would keep of it.
    fn raise(&mut self, new: &[usize], clock: Clock) {
        let Subproblem { table, weights, .. } = self.problem;
        let mut columns = table.columns_of(new);
        columns.sort_unstable();
        let (mut towers, mut weight) = (0, 0);
        let mut greedy = Greedy::new(table, weights, vec![1; table.rows()], self.costs);
        for is_given in [true, false] {
            while let Some(column) =
                greedy.best(i64::MAX, |column| !is_given || columns.binary_search(&column).is_ok(), clock)
            {
                (towers, weight) = (towers + 1, weight + greedy.take(column));
                self.weights.resize(self.weights.len().max(towers + 1), 0);
                self.weights[towers] = weight.max(self.weights[towers]);
            }
            greedy.offer_again();
        }
        let is_all = |&reached: &i64| reached == weight;
        self.weights.truncate(self.weights.iter().position(is_all).unwrap_or(towers) + 1);
    }
}

pub(crate) fn points(planner: &Planner, known: &[usize]) -> Vec<CurvePoint> {
    let Planner { rows, existing, clock, .. } = planner;
    let (clock, costs) = (*clock, &planner.counting_costs());
    let (scale, problem) = Scale::weigh(rows, existing, |_| true);
    let mut heights = Heights { problem: &problem, costs, weights: vec![0] };
    heights.raise(&[], clock);
    if !known.is_empty() {
        heights.raise(known, clock);
    }
    if !clock.is_up()
        && let Ok(all) = planner.cover(&rows.table, 1, costs, 1, &mut |_| ())
    {
        heights.raise(&all.new, clock);
    }

    let mut proven = vec![false; heights.weights.len()];
    let trimmed = problem.clone().trimmed(costs, &Number::ONE, clock);
    for effort in NODES.map(|nodes| Effort { nodes, swaps: SWAPS }) {
        // Halves first, then quarters, so that the time is spread along the curve.
        let mut open: Vec<usize> = (1..heights.weights.len() - 1).filter(|&towers| !proven[towers]).collect();
        open.sort_by_key(|towers| Reverse(towers.trailing_zeros()));
        for batch in open.chunks(BATCH).take_while(|_| !clock.is_up()) {
            let solve = |&towers: &usize| {
                search(&trimmed, costs, Aim::Most(&towers.into()), &[], effort, clock, &mut |_| ())
            };
            for (&towers, found) in batch.iter().zip(batch.par_iter().map(solve).collect::<Vec<_>>()) {
                proven[towers] = found.is_optimal;
                if heights.weights.get(towers).is_some_and(|&weight| weight < found.weight) {
                    heights.raise(&found.new, clock);
                }
            }
        }
    }

    let last = heights.weights.len() - 1;
    let [none, all] =
        [existing.to_vec(), rows.table.columns().collect()].map(|towers| rows.extent(&rows.seen_by(towers)));
    let point = |(towers, &weight): (usize, &i64)| {
        let part = weight as f64 / heights.weights[last].max(1) as f64;
        let mut covered = scale.covered(weight).min(all.weight);
        let mut covered_share = (none.share + part * (all.share - none.share)).min(all.share);
        if towers == last {
            (covered, covered_share) = (all.weight, all.share);
        }
        CurvePoint {
            towers,
            covered,
            covered_share,
            is_optimal: towers == 0 || towers == last || proven[towers],
        }
    };
    heights.weights.iter().enumerate().map(point).collect()
}
