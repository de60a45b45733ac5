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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Cells;
    use crate::graph::Graph;

    /// Candidate i sees cell i, and the last sees nothing.
    fn cells(weights: &[u64]) -> Cells {
        let mut cells = Cells::new(weights.iter().copied(), 1).unwrap();
        (0..=weights.len()).for_each(|cell| cells.push(Some(cell..weights.len().min(cell + 1))).unwrap());
        cells
    }

    fn kept(cells: &Cells, weight: u64, new: &[usize], mesh: &mut Mesh) -> Option<Vec<usize>> {
        let costs = vec![Number::ONE; 9];
        thinned_to_weight(&cells.weighted().unwrap(), &weight.into(), &[], new.to_vec(), &costs, mesh)
    }

    #[test]
    fn a_choice_that_falls_short_is_refused() {
        let (cells, mesh) = (cells(&[1, 1]), &mut Mesh::default());
        let (table, costs) = (&cells.weighted().unwrap().table, vec![Number::ONE; 3]);
        assert_eq!(thinned(table, &[1, 1], vec![0, 2], &costs, mesh), None);
        assert_eq!(thinned(table, &[1, 0], vec![0, 1, 2], &costs, mesh), Some(vec![0]));
        assert_eq!(kept(&cells, 2, &[0, 2], mesh), None);
        assert_eq!(spanning_tree(&Links::new([[2, 0], [1, 2]]), &[0, 1]), None);
        assert_eq!(spanning_tree(&Links::new([[2, 0], [1, 2]]), &[0, 2]), Some(vec![[0, 2]]));
    }

    #[test]
    fn a_surplus_is_spent_to_the_last_unit_and_no_further() {
        // Floats cannot tell these sums apart, and some round the wrong way.
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let weights = [0; 4].map(|_| rng.u64(1 << 58..1 << 60));
            let (cells, mesh) = (cells(&weights), &mut Mesh::default());
            assert_eq!(kept(&cells, weights[3], &[0, 1, 2, 3], mesh), Some(vec![3]));
            assert_eq!(kept(&cells, weights[3] + 1, &[0, 1, 2, 3], mesh).unwrap()[0], 2);
        }
    }

    #[test]
    fn what_two_towers_share_is_lost_with_the_second() {
        let mut cells = Cells::new([1, 10, 1, 20], 1).unwrap();
        [0..2, 1..3, 3..4].into_iter().for_each(|seen| cells.push(Some(seen)).unwrap());
        assert_eq!(kept(&cells, 25, &[0, 1, 2], &mut Mesh::default()), Some(vec![1, 2]));
    }

    #[test]
    fn a_relay_goes_only_after_the_tower_that_it_serves() {
        let (cells, graph) = (cells(&[5, 1]), Graph::new(3, [[0, 2], [2, 1]].into_iter()));
        let mesh = || Mesh::new(&graph, vec![0, 1, 2]);
        assert_eq!(kept(&cells, 6, &[2, 0, 1], &mut mesh()), Some(vec![2, 0, 1]));
        assert_eq!(kept(&cells, 5, &[2, 0, 1], &mut mesh()), Some(vec![0]));
    }
}
