//! Takes each goal to the search that suits it, and what that finds through the exact check.

use std::cmp::Ordering;

use vorvis_exact::{Number, Rational};

use crate::audit::{thinned_to_weight, without_idle};
use crate::cover::Cheapest;
use crate::partial::{Aim, Effort, Found, Scale};
use crate::planner::{Planner, Report};
use crate::prices::total;
use crate::table::Table;
use crate::{Bound, Error, Goal, Plan, Progress};

pub(crate) fn solve(planner: &Planner, goal: &Goal, report: Report) -> Result<Plan, Error> {
    let Planner { rows, costs, .. } = planner;
    let mut cover = |table: &Table, times| planner.cover(table, times, costs, Effort::FULL, report);
    let Cheapest { new, bound } = match goal {
        Goal::Cover => cover(&rows.table, 1)?,
        Goal::Times(times) => cover(&rows.table, *times)?,
        Goal::MaxGap(gap) => cover(&rows.weights.windows(&rows.table, gap)?, 1)?,
        Goal::Share(percent) => share(planner, percent, report)?,
        Goal::Towers(towers) => {
            return most(planner, goal, &planner.counting_costs(), &(*towers).into(), report);
        }
        Goal::Budget(budget) => return most(planner, goal, costs, budget, report),
    };
    let mut plan = planner.describe(goal, &new)?;
    plan.is_optimal = bound >= plan.cost;
    plan.bound = Bound::Cost(bound.min(plan.cost.clone()));
    Ok(plan)
}

pub(crate) fn recall(
    planner: &Planner,
    goal: &Goal,
    (chosen, bound, is_optimal): &(Vec<usize>, Number, bool),
) -> Result<Plan, Error> {
    let is_new =
        |tower: &usize| chosen.binary_search(tower).is_ok() && planner.existing.binary_search(tower).is_err();
    let new: Vec<usize> = (0..planner.costs.len()).filter(is_new).collect();
    let bound = match goal {
        Goal::Towers(_) | Goal::Budget(_) => Bound::Length(bound.to_f64()),
        _ => Bound::Cost(bound.clone()),
    };
    Ok(Plan { bound, is_optimal: *is_optimal, ..planner.describe(goal, &new)? })
}

fn share(planner: &Planner, share: &Number, report: Report) -> Result<Cheapest, Error> {
    let Planner { rows, coverable, costs, existing, network, clock } = planner;
    let weight = rows.percent(share);
    match rows.weights.compare(coverable, &[], &weight) {
        Ordering::Less => {
            let (most, is_connected) = (coverable_share(planner, share), network.is_some());
            return Err(Error::ShareOutOfReach { share: share.clone(), most, is_connected });
        }
        Ordering::Equal => return planner.cover(&rows.table, 1, costs, Effort::FULL, report),
        Ordering::Greater => {}
    }
    let reaches = |new: &[usize]| rows.reaches(&rows.seen_by(&planner.with_existing(new)), &weight);
    if reaches(&[]) {
        return planner.relays(costs, Effort::FULL);
    }
    let (scale, problem) = Scale::weigh(rows, existing, |_| true);
    let aim =
        Aim::Cheapest { weight: scale.weight_to_reach(rows, &weight), error: scale.error, reaches: &reaches };
    let mut report = |found: &Found| report(found.in_costs());
    let Found { mut new, cost, least_cost, .. } =
        planner.partial(&problem, costs, aim, &[], Effort::FULL, &mut report);
    // Of the choices that cost so little, a planner wants the one that covers most.
    if !clock.is_up() {
        let widest = planner.partial(&problem, costs, Aim::Most(&cost), &new, Effort::BRIEF, &mut |_| ()).new;
        new = if reaches(&widest) { widest } else { new };
    }
    let mesh = &mut planner.mesh(&new);
    let new = thinned_to_weight(rows, &weight, existing, new, costs, mesh).ok_or(Error::FailedCheck)?;
    Ok(Cheapest { new, bound: least_cost })
}

/// Rounded down to the fewest decimals, two or more, that show how far it is below `wanted`.
fn coverable_share(Planner { rows, coverable, .. }: &Planner, wanted: &Number) -> Number {
    let percent = rows.extent(coverable).share;
    let smaller = percent.min(wanted.to_f64() - percent).max(1e-11);
    let scale =
        Number::from(10u64.pow(if percent == 0.0 { 0 } else { (1.0 - smaller.log10()).max(2.0) as u32 }));
    let steps =
        Number::from((Rational::from_f64(percent).expect("at most 100") * scale.to_rational()).round());
    let is_reached = rows.reaches(coverable, &rows.percent(&(&steps / &scale)));
    (if is_reached { steps } else { steps - Number::ONE }) / scale
}

fn most(
    planner: &Planner,
    goal: &Goal,
    costs: &[Number],
    budget: &Number,
    report: Report,
) -> Result<Plan, Error> {
    let Planner { rows, existing, clock, .. } = planner;
    let is_affordable = |new: &[usize]| total(costs, new) <= *budget;
    let mut relays = planner.relays(costs, Effort::BRIEF)?.new;
    if !is_affordable(&relays) {
        relays = planner.relays(costs, Effort::FULL)?.new;
    }
    if !is_affordable(&relays) {
        let counts_towers = matches!(goal, Goal::Towers(_));
        return Err(Error::RelaysOutOfReach {
            needed: total(costs, &relays),
            allowed: budget.clone(),
            counts_towers,
        });
    }
    let (scale, problem) = Scale::weigh(rows, existing, |candidate| costs[candidate] <= *budget);
    let mut report = |found: &Found| {
        report(Progress { best: scale.covered(found.weight), bound: scale.covered(found.most) })
    };
    let mut search = |start: &[usize], effort| {
        planner.partial(&problem, costs, Aim::Most(budget), start, effort, &mut report)
    };
    let mut found = search(&relays, Effort::GREEDY);
    // If the budget may cover everything, the cheapest cover is the answer that a planner wants.
    if found.weight >= problem.most() / 100 * 98
        && let all = planner.cover(&rows.table, 1, costs, Effort::BRIEF, &mut |_| ())?.new
        && is_affordable(&all)
    {
        (found.new, found.is_optimal) = (all, true);
    } else if !found.is_optimal && !clock.is_up() {
        found = search(&found.new, Effort::FULL);
    }
    let mesh = &mut planner.mesh(&found.new);
    let new = without_idle(&rows.table, existing, found.new, &planner.costs, mesh);
    if !is_affordable(&new) {
        return Err(Error::FailedCheck);
    }
    let mut plan = planner.describe(goal, &new)?;
    let most = scale.covered(found.most + scale.error).next_up().clamp(plan.covered(), plan.coverable());
    plan.is_optimal = found.is_optimal;
    plan.bound = Bound::Length(if found.is_optimal { plan.covered() } else { most });
    Ok(plan)
}
