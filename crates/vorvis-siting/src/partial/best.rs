//! The best choice so far, and what a better one must do.

use vorvis_exact::Number;

use super::subproblem::Subproblem;
use crate::clock::Clock;
use crate::greedy::Greedy;
use crate::prices::{Unit, total};

/// A choice must cover this much more weight to count as better: a billionth of all there is.
pub(crate) const STEP: i64 = 1 << 20;

/// What is sought.
#[derive(Clone, Copy)]
pub(crate) enum Aim<'a> {
    /// The most weight for this cost.
    Most(&'a Number),
    /// The least cost for this weight. Within `error` of it, only the exact test `reaches` can tell.
    Cheapest { weight: i64, error: i64, reaches: &'a (dyn Fn(&[usize]) -> bool + Sync) },
}

pub(super) struct Best<'a> {
    pub(super) aim: Aim<'a>,
    pub(super) costs: &'a [Number],
    pub(super) unit: Unit,
    /// Of each candidate.
    prices: Vec<f64>,
    pub(super) new: Vec<usize>,
    pub(super) weight: i64,
    pub(super) cost: Number,
    /// While set, only choices this good are sought: a weight for the most, a sum of prices for the cheapest.
    pub(super) target: Option<f64>,
}

impl<'a> Best<'a> {
    /// Starts from the greedy choice. No column of the subproblem is free.
    pub(super) fn greedy(problem: &Subproblem, costs: &'a [Number], aim: Aim<'a>, clock: Clock) -> Self {
        let table = &problem.table;
        let mut greedy = Greedy::new(table, &problem.weights, vec![1; table.rows()], costs);
        let (mut new, mut weight, mut cost) = (problem.taken.clone(), problem.banked, Number::ZERO);
        loop {
            let next = match aim {
                Aim::Most(budget) => {
                    let left = budget - &cost;
                    greedy.best(i64::MAX, |column| costs[table.candidate(column)] <= left, clock)
                }
                _ if aim.is_met(&new, weight, &cost) => None,
                Aim::Cheapest { weight: needed, .. } => {
                    greedy.best((needed - weight).max(1), |_| true, clock)
                }
            };
            let Some(column) = next else { break };
            weight += greedy.take(column);
            cost += costs[table.candidate(column)].clone();
            new.push(table.candidate(column));
        }
        let (unit, prices) = (Unit::new([], &cost), Vec::new());
        let mut best = Self { aim, costs, unit, prices, new, weight, cost, target: None };
        best.set_prices(problem);
        best
    }

    /// Fits the unit to what a better choice may cost.
    pub(super) fn set_prices(&mut self, problem: &Subproblem) {
        let candidates = problem.table.candidates();
        let most = if let Aim::Most(budget) = self.aim { budget } else { &self.cost };
        self.unit = Unit::new(candidates.iter().map(|&candidate| &self.costs[candidate]), most);
        self.prices = vec![0.0; self.costs.len()];
        for &candidate in candidates {
            self.prices[candidate] = self.unit.price(&self.costs[candidate]).max(1e-12);
        }
    }

    /// Whether the cost has fallen so far since the unit was chosen that a step of price is no longer small.
    pub(super) fn has_outgrown_prices(&self) -> bool {
        matches!(self.aim, Aim::Cheapest { .. }) && !self.unit.is_whole && self.unit.price(&self.cost) < 1e8
    }

    pub(super) fn prices(&self, problem: &Subproblem) -> Vec<f64> {
        problem.table.candidates().iter().map(|&candidate| self.prices[candidate]).collect()
    }

    /// The most that a better choice can cost beyond what the subproblem has spent. Negative if there is none.
    pub(super) fn left(&self, problem: &Subproblem) -> Number {
        match self.aim {
            Aim::Most(budget) => budget - &problem.spent,
            Aim::Cheapest { .. } => &self.cost - &problem.spent,
        }
    }

    /// The same as a sum of prices.
    pub(super) fn room(&self, problem: &Subproblem) -> f64 {
        match self.aim {
            Aim::Most(_) => self.unit.within(&self.left(problem)),
            Aim::Cheapest { .. } => {
                let aimed =
                    self.target.map_or(f64::INFINITY, |target| target - self.unit.price(&problem.spent));
                self.unit.below(&self.left(problem)).min(aimed)
            }
        }
    }

    /// The least that a better choice covers.
    pub(super) fn need(&self) -> i64 {
        match self.aim {
            Aim::Most(_) => (self.weight + STEP).max(self.target.unwrap_or(0.0) as i64),
            Aim::Cheapest { weight, error, .. } => weight - error,
        }
    }

    /// Keeps the choice if it is better. Says whether it meets the aim, which is decided exactly.
    pub(super) fn offer(&mut self, new: Vec<usize>, weight: i64) -> bool {
        let cost = total(self.costs, &new);
        let is_met = self.aim.is_met(&new, weight, &cost);
        if is_met && if let Aim::Most(_) = self.aim { weight > self.weight } else { cost < self.cost } {
            (self.new, self.weight, self.cost) = (new, weight, cost);
        }
        is_met
    }
}

impl Aim<'_> {
    pub(crate) fn is_met(self, new: &[usize], covered: i64, cost: &Number) -> bool {
        match self {
            Self::Most(budget) => cost <= budget,
            Self::Cheapest { weight, error, reaches } => {
                covered > weight + error || covered >= weight - error && reaches(new)
            }
        }
    }
}
