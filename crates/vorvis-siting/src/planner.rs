//! Takes each goal to the search that suits it, and what that finds through the exact check.

use std::cmp::Ordering;

use rayon::prelude::*;
use vorvis_exact::{Number, Rational};

use crate::audit::{thinned, thinned_to_weight, without_idle};
use crate::clock::Clock;
use crate::cover::{self, Cheapest};
use crate::partial::{Aim, Effort, Found, Scale, search};
use crate::prices::total;
use crate::table::{RowRun, Table};
use crate::weighted::WeightedTable;
use crate::{Bound, ChosenTower, Error, Goal, Plan, Progress};

/// The tries at a cover that is the goal: more than any time limit allows.
const ALL_PASSES: u32 = 20;

/// The subproblems that are searched for more weight, once the least cost of a share is known.
const WIDENING_NODES: usize = 100;

type Report<'a> = &'a mut dyn FnMut(Progress);

pub(crate) struct Planner<'a> {
    pub(crate) rows: WeightedTable<'a>,
    /// Zero for existing towers.
    pub(crate) costs: Vec<Number>,
    pub(crate) existing: &'a [usize],
    pub(crate) clock: Clock,
}

impl Planner<'_> {
    pub(crate) fn plan(&self, goal: &Goal, report: Report) -> Result<Plan, Error> {
        let WeightedTable { table, weights, .. } = &self.rows;
        let mut cover = |table: &Table, times| self.cover(table, times, &self.costs, ALL_PASSES, report);
        let Cheapest { new, bound } = match goal {
            Goal::Cover => cover(table, 1)?,
            Goal::Times(times) => cover(table, *times)?,
            Goal::MaxGap(gap) => cover(&weights.windows(table, gap)?, 1)?,
            Goal::Share(share) => self.share(share, report)?,
            Goal::Towers(towers) => {
                return self.most(goal, &self.counting_costs(), &(*towers).into(), report);
            }
            Goal::Budget(budget) => return self.most(goal, &self.costs, budget, report),
        };
        let mut plan = self.describe(goal, new);
        plan.is_optimal = bound >= plan.cost;
        plan.bound = Bound::Cost(bound.min(plan.cost.clone()));
        Ok(plan)
    }

    /// Costs that count the new towers.
    pub(crate) fn counting_costs(&self) -> Vec<Number> {
        let mut costs = vec![Number::ONE; self.costs.len()];
        self.existing.iter().for_each(|&tower| costs[tower] = Number::ZERO);
        costs
    }

    pub(crate) fn cover(
        &self,
        table: &Table,
        times: usize,
        costs: &[Number],
        passes: u32,
        report: Report,
    ) -> Result<Cheapest, Error> {
        let demands = cover::demands(table, times, self.existing);
        let Cheapest { new, bound } =
            cover::solve(table, &demands, self.existing, costs, passes, self.clock, report);
        Ok(Cheapest { new: thinned(table, &demands, new, costs).ok_or(Error::FailedCheck)?, bound })
    }

    fn share(&self, share: &Number, report: Report) -> Result<Cheapest, Error> {
        let Self { rows, costs, existing, clock } = self;
        let weight = rows.percent(share);
        let coverable = rows.seen_by(rows.table.columns());
        match rows.weights.compare(&coverable, &weight) {
            Ordering::Less => {
                let most = self.rounded_down(&coverable, share);
                return Err(Error::ShareOutOfReach { share: share.clone(), most });
            }
            Ordering::Equal => return self.cover(&rows.table, 1, costs, ALL_PASSES, report),
            Ordering::Greater => {}
        }
        let reaches = |new: &[usize]| {
            rows.weights.compare(&rows.seen_by(existing.iter().chain(new).copied()), &weight).is_ge()
        };
        if reaches(&[]) {
            return Ok(Cheapest { new: Vec::new(), bound: Number::ZERO });
        }
        let (scale, problem) = Scale::weigh(rows, existing, |_| true);
        let weight_needed = scale.weight_to_reach(rows, &weight);
        let aim = Aim::Cheapest { weight: weight_needed, error: scale.error, reaches: &reaches };
        let mut report =
            |found: &Found| report(Progress { best: found.cost.to_f64(), bound: found.least_cost.to_f64() });
        let found = search(&problem, costs, aim, &[], Effort::FULL, *clock, &mut report);
        // Of the choices that cost so little, a planner wants the one that covers most.
        let mut new = found.new;
        if !clock.is_up() {
            let effort = Effort { nodes: WIDENING_NODES, ..Effort::FULL };
            let widest = search(&problem, costs, Aim::Most(&found.cost), &new, effort, *clock, &mut |_| ());
            new = if reaches(&widest.new) { widest.new } else { new };
        }
        let new = thinned_to_weight(rows, &weight, existing, new, costs).ok_or(Error::FailedCheck)?;
        Ok(Cheapest { new, bound: found.least_cost })
    }

    /// The share of the runs, rounded down to the fewest decimals, two or more, that show how far it is below `wanted`.
    fn rounded_down(&self, runs: &[RowRun], wanted: &Number) -> Number {
        let percent = self.rows.extent(runs).share;
        let floor = |places: u32| {
            let scale = Number::from(10u64.pow(places));
            let steps = Rational::from_f64(percent).expect("at most 100") * scale.to_rational();
            let steps = Number::from(steps.round());
            let is_reached = self.rows.weights.compare(runs, &self.rows.percent(&(&steps / &scale))).is_ge();
            (if is_reached { steps } else { steps - Number::ONE }) / scale
        };
        let smaller = percent.min(wanted.to_f64() - percent).max(1e-11);
        floor(if percent == 0.0 { 0 } else { (1.0 - smaller.log10()).max(2.0) as u32 })
    }

    fn most(&self, goal: &Goal, costs: &[Number], budget: &Number, report: Report) -> Result<Plan, Error> {
        let Self { rows, existing, clock, .. } = self;
        let (scale, problem) = Scale::weigh(rows, existing, |candidate| costs[candidate] <= *budget);
        let mut report = |found: &Found| {
            report(Progress { best: scale.covered(found.weight), bound: scale.covered(found.most) })
        };
        let mut search = |start: &[usize], effort| {
            search(&problem, costs, Aim::Most(budget), start, effort, *clock, &mut report)
        };
        let mut found = search(&[], Effort { nodes: 0, ..Effort::FULL });
        // If the budget may cover everything, the cheapest cover is the answer that a planner wants.
        if found.weight >= problem.most() / 100 * 98
            && let all = self.cover(&rows.table, 1, costs, 1, &mut |_| ())?.new
            && total(costs, &all) <= *budget
        {
            (found.new, found.is_optimal) = (all, true);
        } else if !found.is_optimal && !clock.is_up() {
            found = search(&found.new, Effort::FULL);
        }
        let new = without_idle(&rows.table, existing, found.new, &self.costs);
        if total(costs, &new) > *budget {
            return Err(Error::FailedCheck);
        }
        let mut plan = self.describe(goal, new);
        let most = scale.covered(found.most + scale.error).next_up().clamp(plan.covered(), plan.coverable());
        plan.is_optimal = found.is_optimal;
        plan.bound = Bound::Length(if found.is_optimal { plan.covered() } else { most });
        Ok(plan)
    }

    /// The plan for these new towers, with nothing proven yet.
    fn describe(&self, goal: &Goal, new: Vec<usize>) -> Plan {
        let Self { rows, costs, existing, .. } = self;
        let mut chosen = [existing, &new[..]].concat();
        chosen.sort_unstable();
        let alone = rows.seen_once(chosen.iter().copied());
        let tower = |&viewpoint: &usize| ChosenTower {
            viewpoint,
            is_existing: existing.binary_search(&viewpoint).is_ok(),
            cost: costs[viewpoint].clone(),
            covered_alone: rows.weigh(&rows.table.among(viewpoint, &alone)),
        };
        Plan {
            goal: goal.clone(),
            towers: chosen.par_iter().map(tower).collect(),
            cost: total(costs, &new),
            has_unit_costs: *costs == self.counting_costs(),
            covered: rows.extent(&rows.seen_by(chosen.iter().copied())),
            coverable: rows.extent(&rows.seen_by(rows.table.columns())),
            chosen,
            bound: Bound::Cost(Number::ZERO),
            is_optimal: false,
        }
    }
}
