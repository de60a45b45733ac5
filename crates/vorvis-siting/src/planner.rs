//! Takes each goal to the search that suits it, and what that finds through the exact check.

use std::time::Instant;

use rayon::prelude::*;
use vorvis_colvis::Viewsheds;
use vorvis_exact::{Number, Rational};

use crate::audit::{thinned, thinned_to_length, without_idle};
use crate::clock::Clock;
use crate::cover::{self, Cheapest};
use crate::partial::{Aim, Effort, Found, Scale, search};
use crate::pieces::Pieces;
use crate::prices::total;
use crate::table::{Run, Table};
use crate::windows::windows;
use crate::{Bound, ChosenTower, Error, Goal, Plan, Progress};

/// The tries at a cover that is the goal: more than any time limit allows.
const ALL_PASSES: u32 = 20;

/// The markets that are searched for more length, once the least cost of a share is known.
const WIDENING_VISITS: usize = 100;

type Report<'a> = &'a mut dyn FnMut(Progress);

pub(crate) struct Planner<'a> {
    pub(crate) pieces: Pieces<'a>,
    /// Zero for existing towers.
    costs: Vec<Number>,
    pub(crate) existing: &'a [usize],
    pub(crate) clock: Clock,
}

impl<'a> Planner<'a> {
    pub(crate) fn new(
        viewsheds: &'a Viewsheds,
        costs: Vec<Number>,
        existing: &'a [usize],
        clock: Clock,
    ) -> Result<Self, Error> {
        let start = Instant::now();
        let pieces = Pieces::new(viewsheds)?;
        // Checking and measuring the answer takes about as long as that did.
        Ok(Self { pieces, costs, existing, clock: clock.less(start.elapsed()) })
    }

    pub(crate) fn plan(&self, goal: &Goal, report: Report) -> Result<Plan, Error> {
        let table = &self.pieces.table;
        let Cheapest { new, bound } = match goal {
            Goal::Cover => self.cover(table, 1, &self.costs, ALL_PASSES, report)?,
            Goal::Times(times) => self.cover(table, *times, &self.costs, ALL_PASSES, report)?,
            Goal::MaxGap(gap) => {
                self.cover(&windows(&self.pieces, gap), 1, &self.costs, ALL_PASSES, report)?
            }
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

    fn seen_with(&self, new: &[usize]) -> Vec<Run> {
        self.pieces.seen_by(self.existing.iter().chain(new).copied())
    }

    fn share(&self, share: &Number, report: Report) -> Result<Cheapest, Error> {
        let Self { pieces, costs, existing, clock } = self;
        let length = pieces.percent(share);
        let coverable = pieces.seen_by(pieces.table.columns());
        match pieces.compare(&coverable, &length) {
            std::cmp::Ordering::Less => {
                return Err(Error::ShareOutOfReach {
                    share: share.clone(),
                    most: self.rounded_down(&coverable, share),
                });
            }
            std::cmp::Ordering::Equal => return self.cover(&pieces.table, 1, costs, ALL_PASSES, report),
            std::cmp::Ordering::Greater => {}
        }
        let reaches = |new: &[usize]| pieces.compare(&self.seen_with(new), &length).is_ge();
        if reaches(&[]) {
            return Ok(Cheapest { new: Vec::new(), bound: Number::ZERO });
        }
        let (scale, market) = Scale::weigh(pieces, existing, |_| true);
        let aim = Aim::Cheapest {
            weight: scale.weight_to_reach(pieces, &length),
            error: scale.error,
            reaches: &reaches,
        };
        let mut report =
            |found: &Found| report(Progress { best: found.cost.to_f64(), bound: found.least_cost.to_f64() });
        let found = search(&market, costs, aim, &[], Effort::FULL, *clock, &mut report);
        // Of the choices that cost so little, a planner wants the one that covers most.
        let widest = (!clock.is_up()).then(|| {
            let effort = Effort { visits: WIDENING_VISITS, ..Effort::FULL };
            search(&market, costs, Aim::Most(&found.cost), &found.new, effort, *clock, &mut |_| ()).new
        });
        let new = widest.filter(|new| reaches(new)).unwrap_or(found.new);
        let new = thinned_to_length(pieces, &length, existing, new, costs).ok_or(Error::FailedCheck)?;
        Ok(Cheapest { new, bound: found.least_cost })
    }

    /// The share of the runs, rounded down to the fewest decimals, two or more, that show how far it is below `wanted`.
    fn rounded_down(&self, runs: &[Run], wanted: &Number) -> Number {
        let percent = self.pieces.extent(runs).share;
        let floor = |places: u32| {
            let scale = Number::from(10u64.pow(places));
            let steps = Rational::from_f64(percent).expect("at most 100") * scale.to_rational();
            let steps = Number::from(steps.round());
            let is_reached = self.pieces.compare(runs, &self.pieces.percent(&(&steps / &scale))).is_ge();
            (if is_reached { steps } else { steps - Number::ONE }) / scale
        };
        let smaller = percent.min(wanted.to_f64() - percent).max(1e-11);
        floor(if percent == 0.0 { 0 } else { (1.0 - smaller.log10()).max(2.0) as u32 })
    }

    fn most(&self, goal: &Goal, costs: &[Number], budget: &Number, report: Report) -> Result<Plan, Error> {
        let Self { pieces, existing, clock, .. } = self;
        let (scale, market) = Scale::weigh(pieces, existing, |candidate| costs[candidate] <= *budget);
        let mut report = |found: &Found| {
            report(Progress { best: scale.length(found.weight), bound: scale.length(found.most) })
        };
        let mut found = search(
            &market,
            costs,
            Aim::Most(budget),
            &[],
            Effort { visits: 0, ..Effort::FULL },
            *clock,
            &mut report,
        );
        // If the budget may cover everything, the cheapest cover is the answer that a planner wants.
        let is_near_all = found.weight >= market.most() / 100 * 98;
        let all = is_near_all.then(|| self.cover(&pieces.table, 1, costs, 1, &mut |_| ())).transpose()?;
        if let Some(all) = all.filter(|all| total(costs, all.new.iter().copied()) <= *budget) {
            (found.new, found.is_optimal) = (all.new, true);
        } else if !found.is_optimal && !clock.is_up() {
            found = search(&market, costs, Aim::Most(budget), &found.new, Effort::FULL, *clock, &mut report);
        }
        let new = without_idle(&pieces.table, existing, found.new, &self.costs);
        if total(costs, new.iter().copied()) > *budget {
            return Err(Error::FailedCheck);
        }
        let mut plan = self.describe(goal, new);
        let most = scale.length(found.most + scale.error).next_up().clamp(plan.covered(), plan.coverable());
        plan.is_optimal = found.is_optimal;
        plan.bound = Bound::Length(if found.is_optimal { plan.covered() } else { most });
        Ok(plan)
    }

    /// The plan for these new towers, with nothing proven yet.
    fn describe(&self, goal: &Goal, new: Vec<usize>) -> Plan {
        let Self { pieces, costs, existing, .. } = self;
        let mut chosen = [existing, &new[..]].concat();
        chosen.sort_unstable();
        let alone = pieces.seen_once(chosen.iter().copied());
        let tower = |&viewpoint: &usize| ChosenTower {
            viewpoint,
            is_existing: existing.binary_search(&viewpoint).is_ok(),
            cost: costs[viewpoint].clone(),
            covered_alone: pieces.length_of(&pieces.table.among(viewpoint, &alone)),
        };
        Plan {
            goal: goal.clone(),
            towers: chosen.par_iter().map(tower).collect(),
            cost: total(costs, new),
            has_unit_costs: *costs == self.counting_costs(),
            covered: pieces.extent(&pieces.seen_by(chosen.iter().copied())),
            coverable: pieces.extent(&pieces.seen_by(pieces.table.columns())),
            chosen,
            bound: Bound::Cost(Number::ZERO),
            is_optimal: false,
        }
    }
}
