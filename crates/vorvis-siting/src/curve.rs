//! The most that each cost, or each number of towers, can cover.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use rayon::prelude::*;
use vorvis_exact::Number;

use crate::Error;
use crate::frontier::{Frontier, Step};
use crate::graph::Graph;
use crate::greedy::Greedy;
use crate::partial::{Aim, Effort, Scale, Subproblem};
use crate::planner::Planner;

/// How many subproblems are searched for each unproven point, in each pass over the curve.
const NODES: [usize; 3] = [12, 300, usize::MAX];
/// Fewer than for a plan, as there are many points to improve.
const SWAPS: usize = 8;
/// How many points are searched at once. It is fixed, so that the number of threads changes nothing.
const BATCH: usize = 4;
/// Unequal costs are also tried at so many even steps.
const EVEN_STEPS: usize = 16;

/// The most that new towers of some number or cost were found to cover, together with the existing ones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CurvePoint {
    towers: usize,
    cost: f64,
    covered: f64,
    covered_share: f64,
    is_optimal: bool,
}

impl CurvePoint {
    /// The number of new towers.
    pub fn towers(self) -> usize {
        self.towers
    }

    /// What they cost. On a curve that ignores costs, it is their number.
    pub fn cost(self) -> f64 {
        self.cost
    }

    /// The covered length or area, to within a millionth of the whole.
    pub fn covered(self) -> f64 {
        self.covered
    }

    /// The same as a percentage of the whole.
    pub fn covered_share(self) -> f64 {
        self.covered_share
    }

    /// Whether it is proven that the [`cost`](Self::cost) buys no more, up to [`Plan::TOLERANCE`](crate::Plan::TOLERANCE).
    pub fn is_optimal(self) -> bool {
        self.is_optimal
    }
}

struct Curve<'a> {
    planner: &'a Planner<'a>,
    problem: &'a Subproblem,
    costs: &'a [Number],
    counts_towers: bool,
    frontier: Frontier,
}

impl Curve<'_> {
    /// Raises the curve to a choice, and to what greed would keep of it. With no links to heed, also to what it adds.
    fn raise(&mut self, new: &[usize]) {
        let Subproblem { table, weights, .. } = self.problem;
        if let Some(network) = &self.planner.network {
            if network.connects(&self.planner.with_existing(new)) {
                self.raise_connected(&network.graph, new);
            }
            return;
        }
        let mut columns = table.columns_of(new);
        columns.sort_unstable();
        let (mut towers, mut weight, mut cost) = (0, 0, Number::ZERO);
        self.frontier.offer(&cost, Step { weight, towers, order: Arc::default() });
        let mut greedy = Greedy::new(table, weights, vec![1; table.rows()], self.costs);
        for is_given in [true, false] {
            let is_allowed = |column| !is_given || columns.binary_search(&column).is_ok();
            while let Some(column) = greedy.best(i64::MAX, is_allowed, self.planner.clock) {
                (towers, weight) = (towers + 1, weight + greedy.take(column));
                cost = &cost + &self.costs[table.candidate(column)];
                self.frontier.offer(&cost, Step { weight, towers, order: Arc::default() });
            }
            greedy.offer_again();
        }
    }

    /// Grows a connected choice from one tower, each time by the neighbour that adds most for its cost.
    fn raise_connected(&mut self, graph: &Graph, new: &[usize]) {
        let (Subproblem { table, weights, .. }, existing) = (self.problem, &self.planner.existing);
        let mut greedy = Greedy::new(table, weights, vec![1; table.rows()], self.costs);
        let column = |tower: usize| table.candidates().binary_search(&tower).ok();
        let score =
            |greedy: &Greedy, tower: usize| match column(tower).map(|column| (column, greedy.gain(column))) {
                _ if existing.binary_search(&tower).is_ok() => i64::MAX,
                Some((column, gain @ 1..)) => greedy.score(column, gain),
                _ => i64::MIN,
            };
        let towers = self.planner.with_existing(new);
        let mut is_unmet = graph.flags(&towers);
        let first = towers.iter().map(|&tower| (score(&greedy, tower), tower)).max();
        let mut queue = BinaryHeap::from_iter(first.inspect(|&(_, tower)| is_unmet[tower] = false));
        let (mut order, mut weight, mut cost, mut missing) = (Vec::new(), 0, Number::ZERO, existing.len());
        let mut steps = Vec::from_iter(towers.is_empty().then_some((Number::ZERO, 0, 0)));
        while let Some((stale, tower)) = queue.pop() {
            let fresh = score(&greedy, tower);
            if fresh < stale {
                queue.push((fresh, tower));
                continue;
            }
            if existing.binary_search(&tower).is_ok() {
                missing -= 1
            } else {
                order.push(tower)
            }
            weight += column(tower).map_or(0, |column| greedy.take(column));
            cost = &cost + &self.costs[tower];
            steps.extend((missing == 0).then(|| (cost.clone(), weight, order.len())));
            let met = graph.neighbours(tower).iter().filter(|&&next| std::mem::take(&mut is_unmet[next]));
            queue.extend(met.map(|&next| (i64::MAX, next)));
        }
        let order: Arc<[usize]> = order.into();
        for (cost, weight, towers) in steps {
            self.frontier.offer(&cost, Step { weight, towers, order: order.clone() });
        }
    }

    /// Each number of towers, or else the cost of each step. They increase.
    fn budgets(&self) -> Vec<Number> {
        let steps = &self.frontier.steps;
        match (steps.values().next(), steps.values().last()) {
            (Some(first), Some(last)) if self.counts_towers => {
                (first.towers..=last.towers).map(Number::from).collect()
            }
            _ => steps.keys().cloned().collect(),
        }
    }

    /// Searches at each budget that is not proven. Halves come first, then quarters, to spread the time.
    fn improve(&mut self, problem: &Subproblem, effort: Effort) {
        let Self { planner, costs, .. } = *self;
        let mut budgets = self.budgets();
        if !self.counts_towers
            && let [first, .., last] = &budgets[..]
        {
            let (first, stride) = (first.clone(), (last - first) / EVEN_STEPS.into());
            budgets.extend((1..EVEN_STEPS).map(|steps| &first + &(&stride * &steps.into())));
        }
        let mut open: Vec<usize> =
            (0..budgets.len()).filter(|&at| !self.frontier.is_proven(&budgets[at])).collect();
        open.sort_by_key(|at| Reverse(at.trailing_zeros()));
        for batch in open.chunks(BATCH).take_while(|_| !planner.clock.is_up()) {
            let search = |&at: &usize| {
                let step = self.frontier.within(&budgets[at]).expect("none is below the first step");
                let start = step.order.get(..step.towers).unwrap_or_default();
                planner.partial(problem, costs, Aim::Most(&budgets[at]), start, effort, &mut |_| ())
            };
            for (&at, found) in batch.iter().zip(batch.par_iter().map(search).collect::<Vec<_>>()) {
                if self.frontier.is_beaten_by(&found.cost, found.weight) {
                    self.raise(&found.new);
                }
                self.frontier.proven.extend(found.is_optimal.then(|| budgets[at].clone()));
            }
        }
    }
}

pub(crate) fn points(planner: &Planner, known: &[usize]) -> Result<Vec<CurvePoint>, Error> {
    let Planner { rows, existing, network, clock, .. } = planner;
    let (scale, problem) = Scale::weigh(rows, existing, |_| true);
    let costs = &planner.costs[..];
    let counts_towers = costs == planner.counting_costs();
    let mut curve = Curve { planner, problem: &problem, costs, counts_towers, frontier: Frontier::default() };
    curve.raise(&planner.relays(costs, Effort::BRIEF)?.new);
    let mut known = known.to_vec();
    known.sort_unstable();
    known.dedup();
    known.retain(|tower| existing.binary_search(tower).is_err());
    if !known.is_empty() {
        curve.raise(&known);
    }
    let all = |effort| planner.cover(&rows.table, 1, costs, effort, &mut |_| ());
    if network.is_some() {
        curve.raise(&all(Effort::GREEDY)?.new);
        curve.improve(&problem, Effort::GREEDY);
    }
    if !clock.is_up() {
        curve.raise(&all(Effort::BRIEF)?.new);
    }
    // Nothing beats all there is, and without links, all that is free is in the first step.
    curve.frontier.proven.extend(curve.budgets().pop());
    curve.frontier.proven.extend((counts_towers || network.is_none()).then_some(Number::ZERO));
    let trimmed = match network {
        Some(_) => problem.clone(),
        None => problem.clone().trimmed(costs, costs.iter().max().expect("there are candidates"), *clock),
    };
    for nodes in NODES {
        curve.improve(&trimmed, Effort { nodes, swaps: SWAPS });
    }

    let [none, all] = [&rows.seen_by(existing), &planner.coverable].map(|seen| rows.extent(seen));
    let most = problem.most();
    let point = |budget: Number| {
        let step = curve.frontier.within(&budget).expect("none is below the first step");
        let part = step.weight as f64 / most.max(1) as f64;
        let mut covered = scale.covered(step.weight).min(all.weight);
        let mut covered_share = (none.share + part * (all.share - none.share)).min(all.share);
        if step.weight == most {
            (covered, covered_share) = (all.weight, all.share);
        }
        let (cost, is_optimal) = (budget.to_f64(), curve.frontier.is_proven(&budget));
        CurvePoint {
            towers: if counts_towers { cost as usize } else { step.towers },
            cost,
            covered,
            covered_share,
            is_optimal,
        }
    };
    Ok(curve.budgets().into_iter().map(point).collect())
}
