//! The exact check of a choice, which trusts neither the reductions nor the solver, and drops idle towers.

use std::cmp::Reverse;

use vorvis_exact::Number;

use crate::table::Table;
use crate::tally::Tally;
use crate::weighted::WeightedTable;

/// Drops columns, the costliest first, for as long as each row keeps its demand. `None` if one lacks it already.
pub(crate) fn thinned(
    table: &Table,
    demands: &[u32],
    mut chosen: Vec<usize>,
    costs: &[Number],
) -> Option<Vec<usize>> {
    let counts = table.counts(chosen.iter().copied());
    let spare = counts.iter().zip(demands).map(|(count, &demand)| count.checked_sub(demand));
    let mut spare = Tally::new(spare.collect::<Option<_>>()?);
    chosen.sort_by_key(|&column| Reverse(&costs[table.candidate(column)]));
    chosen.retain(|&column| !spare.try_lower(table.runs(column)));
    Some(chosen)
}

/// Drops the new towers that add no weight.
pub(crate) fn without_idle(
    table: &Table,
    existing: &[usize],
    new: Vec<usize>,
    costs: &[Number],
) -> Vec<usize> {
    let (old, added) = (table.counts(existing.iter().copied()), table.counts(new.iter().copied()));
    let demands: Vec<u32> =
        old.iter().zip(added).map(|(&old, added)| u32::from(old == 0 && added > 0)).collect();
    thinned(table, &demands, new, costs).expect("they see what they see")
}

/// Drops new towers for as long as `weight` stays covered. `None` if it is not covered to begin with.
pub(crate) fn thinned_to_weight(
    rows: &WeightedTable,
    weight: &Number,
    existing: &[usize],
    new: Vec<usize>,
    costs: &[Number],
) -> Option<Vec<usize>> {
    let WeightedTable { table, weights, whole } = rows;
    let mut new = without_idle(table, existing, new, costs);
    let survey = |new: &[usize]| {
        let chosen = existing.iter().chain(new).copied();
        let seen = rows.seen_by(chosen.clone());
        let is_enough = weights.compare(&seen, weight).is_ge();
        is_enough.then(|| (weights.measure(&seen, weight, whole), rows.seen_once(chosen)))
    };
    let (mut surplus, mut alone) = survey(&new)?;
    for tower in new.clone() {
        // Both are correctly rounded, and rounding keeps order.
        if weights.measure(&table.among(tower, &alone), &Number::ZERO, whole) <= surplus {
            let rest: Vec<usize> = new.iter().copied().filter(|&other| other != tower).collect();
            if let Some(after) = survey(&rest) {
                (new, (surplus, alone)) = (rest, after);
            }
        }
    }
    Some(new)
}
