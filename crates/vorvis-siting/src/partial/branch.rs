//! Branch and bound: narrows one subproblem until the solver can settle it, and splits it where narrowing stalls.

use std::rc::Rc;

use vorvis_exact::Number;

use super::anneal::anneal;
use super::best::{Aim, Best, STEP};
use super::choice::Choice;
use super::program::settle;
use super::subproblem::{Fate, Subproblem};
use super::upper_bound::UpperBound;
use crate::Progress;
use crate::clock::Clock;
use crate::primal_dual::{PrimalDual, Rule};
use crate::table::running_totals;

/// The solver gets subproblems of up to this many rows.
const SOLVER_ROWS: usize = 100;
/// Narrowing stalls when a round of the relaxation closes less than this part of the gap to the need.
const STALL: f64 = 0.1;

/// How hard to search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Effort {
    /// The most subproblems to search.
    pub(crate) nodes: usize,
    /// The swaps for each column in the first annealing.
    pub(crate) swaps: usize,
}

impl Effort {
    pub(crate) const FULL: Self = Self { nodes: usize::MAX, swaps: 30 };
    pub(crate) const BRIEF: Self = Self { nodes: 100, ..Self::FULL };
    pub(crate) const GREEDY: Self = Self { nodes: 0, ..Self::FULL };
}

/// The best choice so far, and what is known of all others.
pub(crate) struct Found {
    pub(crate) new: Vec<usize>,
    pub(crate) weight: i64,
    pub(crate) cost: Number,
    /// For [`Aim::Most`], no choice covers more.
    pub(crate) most: i64,
    /// For [`Aim::Cheapest`], no choice costs less.
    pub(crate) least_cost: Number,
    pub(crate) is_optimal: bool,
}

impl Found {
    pub(crate) fn in_costs(&self) -> Progress {
        Progress { best: self.cost.to_f64(), bound: self.least_cost.to_f64() }
    }
}

/// What is known of the choices in a subproblem.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub(super) most: f64,
    pub(super) least_price: f64,
}

/// A subproblem that waits to be searched, as one decision on its parent.
#[derive(Clone)]
pub(super) struct Branch {
    pub(super) parent: Rc<Subproblem>,
    pub(super) decision: Option<(usize, Fate)>,
    pub(super) limits: Limits,
}

pub(super) struct Tree<'a> {
    pub(super) best: Best<'a>,
    /// Between them and the one at hand, they hold a best choice, if any beats `best`.
    pub(super) waiting: Vec<Branch>,
    pub(super) balance: f64,
    pub(super) nodes: usize,
    pub(super) effort: Effort,
    pub(super) clock: Clock<'a>,
    pub(super) report: &'a mut dyn FnMut(&Found),
}

impl Tree<'_> {
    pub(super) fn may_go_on(&self) -> bool {
        self.nodes < self.effort.nodes && !self.clock.is_up()
    }

    /// What is known of the choices that fall short of a target.
    pub(super) fn short_of(&self, target: f64) -> Limits {
        match self.best.aim {
            Aim::Most(_) => Limits { most: target - 1.0, least_price: 0.0 },
            Aim::Cheapest { .. } => {
                Limits { most: f64::MAX, least_price: target + f64::from(self.best.unit.is_whole) }
            }
        }
    }

    pub(super) fn step(&mut self) {
        let may_go_on = self.may_go_on();
        if let Some(branch) = self.waiting.pop_if(|_| may_go_on) {
            self.nodes += 1;
            self.branch(branch);
        }
    }

    pub(super) fn found(&self, at_hand: Option<Limits>) -> Found {
        let Best { new, weight, cost, unit, target, .. } = &self.best;
        let short = target.map(|target| self.short_of(target));
        let open = self.waiting.iter().map(|branch| branch.limits).chain(at_hand).chain(short);
        let most = open.clone().map(|limits| limits.most as i64).fold(*weight, i64::max);
        let least_price = open.map(|limits| limits.least_price).fold(f64::INFINITY, f64::min);
        let is_cheapest =
            if unit.is_whole { least_price > unit.below(cost) } else { least_price >= unit.below(cost) };
        let least_cost = if is_cheapest { cost.clone() } else { unit.at_least(least_price) };
        let is_optimal = if let Aim::Most(_) = self.best.aim { most < weight + STEP } else { is_cheapest };
        Found { new: new.clone(), weight: *weight, cost: cost.clone(), most, least_cost, is_optimal }
    }

    pub(super) fn upper_bound(&self, problem: &Subproblem) -> UpperBound {
        UpperBound::new(
            problem,
            &self.best.prices(problem),
            self.best.room(problem).max(0.0),
            self.best.need(),
        )
    }

    /// Settles a branch, or leaves what remains of it waiting.
    fn branch(&mut self, branch: Branch) {
        let Branch { parent, decision, mut limits } = branch;
        if limits.most < self.best.need() as f64 {
            return;
        }
        let mut fates = vec![Fate::Open; parent.primals.len()];
        if let Some((column, fate)) = decision {
            fates[column] = fate;
        }
        let mut problem = self.narrow(&parent, fates);
        let mut needs_annealing = decision.is_none();
        while !self.clock.is_up() {
            let Some(bound) = self.relax(&mut problem, &mut limits, decision.is_none()) else { return };
            if std::mem::take(&mut needs_annealing) {
                anneal(&problem, &bound, &mut self.best, self.effort.swaps, self.clock);
                continue;
            }
            let gap = bound.most - self.best.need() as f64;
            let fate = |&margin: &f64| match margin {
                _ if margin.abs() <= gap => Fate::Open,
                0.0.. => Fate::Taken,
                _ => Fate::Dropped,
            };
            let before = problem.primals.len();
            problem = self.narrow(&problem, bound.margins.iter().map(fate).collect());
            if problem.primals.is_empty()
                || problem.primals.len() * 10 < before * 9
                || self.best.room(&problem) < 0.0
            {
                continue;
            }
            if problem.table.rows() <= SOLVER_ROWS && settle(&problem, &mut self.best, self.clock) {
                return;
            }
            return self.split(problem, limits);
        }
        self.waiting.push(Branch { parent, decision, limits });
    }

    fn narrow(&self, problem: &Subproblem, fates: Vec<Fate>) -> Subproblem {
        let problem = problem.narrowed(self.best.costs, |column| fates[column]);
        let left = self.best.left(&problem);
        problem.trimmed(self.best.costs, &left, self.clock)
    }

    /// Lowers the subproblem's upper bound until that stalls. `None` if it holds no better choice.
    fn relax(&mut self, problem: &mut Subproblem, limits: &mut Limits, is_root: bool) -> Option<UpperBound> {
        if problem.banked >= self.best.need() {
            self.best.offer(problem.choice(&[]), problem.banked);
        }
        let (prices, room) = (self.best.prices(problem), self.best.room(problem));
        if room < 0.0 || prices.is_empty() {
            return None;
        }
        let (table, weights) =
            (problem.table.clone(), problem.weights.iter().map(|&weight| weight as f64).collect());
        let mut method = PrimalDual::new(&table, &prices, weights, Rule::Room(room), self.balance);
        let mut bound = self.upper_bound(problem);
        let mut stalls = 0;
        while stalls < if is_root { 3 } else { 1 }
            && bound.most >= self.best.need() as f64
            && !self.clock.is_up()
        {
            method.advance(&mut problem.primals, &mut problem.duals, self.clock);
            let next = self.upper_bound(problem);
            let gap = bound.most - self.best.need() as f64;
            stalls += usize::from(bound.most - next.most <= gap * if is_root { STALL / 4.0 } else { STALL });
            if next.most < bound.most {
                bound = next;
            }
            limits.most = limits.most.min(bound.most);
            limits.least_price =
                limits.least_price.max(self.best.unit.price(&problem.spent) + bound.least_price);
            let found = self.found(Some(*limits));
            (self.report)(&found);
        }
        self.balance = method.balance;
        if bound.most < self.best.need() as f64 {
            return None;
        }
        Choice::rounded(problem, &prices, room, bound.rate).offer(&mut self.best);
        (bound.most >= self.best.need() as f64).then_some(bound)
    }

    /// Leaves the subproblem waiting in two halves: with and without the column that is most in doubt.
    fn split(&mut self, problem: Subproblem, limits: Limits) {
        let prices = self.best.prices(&problem);
        let totals = running_totals(problem.weights.iter().copied());
        // If no primal is in doubt, rounding has hidden an excess of cost, and the dearest column is to blame.
        let doubt = |column: usize| {
            let primal = problem.primals[column];
            let doubt = (primal * (1.0 - primal) - 1e-4).max(0.0) * problem.table.sum(column, &totals) as f64;
            (doubt as i64, (primal * prices[column]) as i64)
        };
        let column =
            problem.table.columns().max_by_key(|&column| doubt(column)).expect("the problem is not empty");
        let parent = Rc::new(problem);
        for fate in [Fate::Dropped, Fate::Taken] {
            self.waiting.push(Branch { parent: parent.clone(), decision: Some((column, fate)), limits });
        }
    }
}
