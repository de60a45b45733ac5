//! The exact check of a choice, which trusts neither the reductions nor the solver, and drops idle towers.

use std::cmp::Reverse;

use vorvis_exact::Number;

use crate::Links;
use crate::graph::Mesh;
use crate::table::{Table, runs_of};
use crate::tally::Tally;
use crate::weighted::WeightedTable;

/// Covers the rounding of a million losses, and of taking each off the surplus, relative to that surplus.
const ROUNDING: f64 = 1e-9;

/// Drops columns, the costliest first, for as long as each row keeps its demand and the mesh stays whole.
/// `None` if a row lacks its demand already.
pub(crate) fn thinned(
    table: &Table,
    demands: &[u32],
    mut chosen: Vec<usize>,
    costs: &[Number],
    mesh: &mut Mesh,
) -> Option<Vec<usize>> {
    let counts = table.counts(chosen.iter().copied());
    let spare = counts.iter().zip(demands).map(|(count, &demand)| count.checked_sub(demand));
    let mut spare = Tally::new(spare.collect::<Option<_>>()?);
    chosen.sort_by_key(|&column| Reverse(&costs[table.candidate(column)]));
    mesh.thin(&mut chosen, |mesh, column| spare.lower_if(table.runs(column), || mesh.try_remove(column)));
    Some(chosen)
}

/// Drops the new towers that add no weight, unless they are needed as relays.
pub(crate) fn without_idle(
    table: &Table,
    existing: &[usize],
    new: Vec<usize>,
    costs: &[Number],
    mesh: &mut Mesh,
) -> Vec<usize> {
    let (old, added) = (table.counts(existing.iter().copied()), table.counts(new.iter().copied()));
    let demands: Vec<u32> =
        old.iter().zip(added).map(|(&old, added)| u32::from(old == 0 && added > 0)).collect();
    thinned(table, &demands, new, costs, mesh).expect("they see what they see")
}

/// Drops new towers for as long as `weight` stays covered. `None` if it is not covered to begin with.
pub(crate) fn thinned_to_weight(
    rows: &WeightedTable,
    weight: &Number,
    existing: &[usize],
    new: Vec<usize>,
    costs: &[Number],
    mesh: &mut Mesh,
) -> Option<Vec<usize>> {
    let WeightedTable { table, weights, whole, .. } = rows;
    let mut new = without_idle(table, existing, new, costs, mesh);
    let chosen = [existing, &new].concat();
    let (seen, mut counts) = (rows.seen_by(&chosen), table.counts(chosen));
    if !rows.reaches(&seen, weight) {
        return None;
    }
    let (mut lost, mut spare) =
        (Vec::new(), weights.measure(&seen, weight, whole) * (1.0 + ROUNDING) + f64::MIN_POSITIVE);
    mesh.thin(&mut new, |mesh, tower| {
        let alone = runs_of(table.rows_of(tower).filter(|&row| counts[row] == 1));
        let loss = weights.measure(&alone, &Number::ZERO, whole);
        if loss > spare
            || weights.compare(&seen, &[&lost[..], &alone].concat(), weight).is_lt()
            || !mesh.try_remove(tower)
        {
            return false;
        }
        table.rows_of(tower).for_each(|row| counts[row] -= 1);
        lost.extend(alone);
        spare -= loss;
        true
    });
    Some(new)
}

/// The links of a tree that spans the chosen towers, which increase. `None` if they fall into several groups.
pub(crate) fn spanning_tree(links: &Links, chosen: &[usize]) -> Option<Vec<[usize; 2]>> {
    let (groups, tree) = links.span(chosen);
    (groups.len() <= 1).then_some(tree)
}
