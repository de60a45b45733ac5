//! The exact check of a choice, which trusts neither the reductions nor the solver, and drops idle towers.

use std::cmp::Reverse;

use vorvis_exact::Number;

use crate::Links;
use crate::graph::Mesh;
use crate::table::Table;
use crate::tally::Tally;
use crate::weighted::WeightedTable;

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
    let spare = |chosen: &[usize]| {
        let seen = rows.seen_by(chosen);
        rows.reaches(&seen, weight).then(|| (weights.measure(&seen, weight, whole), rows.seen_once(chosen)))
    };
    let mut chosen = [existing, &new].concat();
    let (mut surplus, mut alone) = spare(&chosen)?;
    mesh.thin(&mut new, |mesh, tower| {
        // Both are correctly rounded, and rounding keeps order.
        if weights.measure(&table.among(tower, &alone), &Number::ZERO, whole) > surplus {
            return false;
        }
        let rest: Vec<usize> = chosen.iter().copied().filter(|&other| other != tower).collect();
        match spare(&rest) {
            Some(after) if mesh.try_remove(tower) => (chosen, (surplus, alone)) = (rest, after),
            _ => return false,
        }
        true
    });
    Some(new)
}

/// The links of a tree that spans the chosen towers, which increase. `None` if they fall into several groups.
pub(crate) fn spanning_tree(links: &Links, chosen: &[usize]) -> Option<Vec<[usize; 2]>> {
    let (groups, tree) = links.span(chosen);
    (groups.len() <= 1).then_some(tree)
}
