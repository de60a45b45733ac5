//! The least cost that gives each row the columns it demands.

mod component;
mod lower_bound;
mod reduce;
mod search;
mod swaps;
#[cfg(test)]
mod tests;
mod zero_half;

use vorvis_exact::Number;

use crate::Progress;
use crate::clock::Clock;
use crate::prices::total;
use crate::table::Table;
use component::Component;
use reduce::Demands;

/// The tries at a cover that is the goal: more than any time limit allows.
pub(crate) const ALL_PASSES: u32 = 20;

/// New towers, and a lower bound on what any that meet the goal cost.
pub(crate) struct Cheapest {
    pub(crate) new: Vec<usize>,
    pub(crate) bound: Number,
}

/// How many new towers each row needs if `times` are to see it, or all that can.
pub(crate) fn demands(table: &Table, times: usize, existing: &[usize]) -> Vec<u32> {
    let times = u32::try_from(times).unwrap_or(u32::MAX);
    let (all, old) = (table.counts(table.columns()), table.counts(existing.iter().copied()));
    all.iter().zip(old).map(|(all, old)| times.min(*all).saturating_sub(old)).collect()
}

/// Chooses among the columns that do not exist yet. Each component gets up to `passes` tries.
pub(crate) fn solve(
    table: &Table,
    demands: &[u32],
    existing: &[usize],
    costs: &[Number],
    passes: u32,
    clock: Clock,
    report: &mut dyn FnMut(Progress),
) -> Cheapest {
    let free = table.columns().filter(|column| existing.binary_search(column).is_err());
    let (forced, rest) = Demands::new(table, free, demands).reduce(costs, clock);
    let mut components: Vec<_> =
        rest.split().into_iter().map(|part| Component::new(part, costs, clock)).collect();
    components.sort_by_key(Component::size);

    let fixed = total(costs, &forced);
    let (mut best, mut bound) = (fixed.clone(), fixed);
    for component in &components {
        (best, bound) = (&best + &component.cost, &bound + &component.bound);
    }
    report(Progress { best: best.to_f64(), bound: bound.to_f64() });
    for pass in 0..passes {
        for component in components.iter_mut().filter(|component| component.is_open() && !clock.is_up()) {
            (best, bound) = (&best - &component.cost, &bound - &component.bound);
            component.improve(costs, pass, clock);
            (best, bound) = (&best + &component.cost, &bound + &component.bound);
            report(Progress { best: best.to_f64(), bound: bound.to_f64() });
        }
    }
    Cheapest { new: forced.into_iter().chain(components.iter().flat_map(Component::chosen)).collect(), bound }
}
