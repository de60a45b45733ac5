//! Most searches are run without rebuilding, which would find these optima first and hide a wrong bound.

use std::borrow::Cow;
use std::time::Duration;

use fastrand::Rng;
use vorvis_exact::Number;

use super::Setting;
use crate::clock::Clock;
use crate::network::Network;
use crate::partial::{Aim, Effort, Subproblem};
use crate::prices::total;
use crate::samples::{COLUMNS, Sample, set_of, subset_sums};
use crate::weighted::WeightedTable;
use crate::{Cells, Links};

/// Whether each set is connected: it is if it has one member, or is a connected set and a neighbour of that.
fn connected_sets(pairs: &[[usize; 2]]) -> Vec<bool> {
    let mut is_connected: Vec<bool> = (0..1usize << COLUMNS).map(|set| set.count_ones() <= 1).collect();
    for set in 0..is_connected.len() {
        if is_connected[set] {
            let touching = pairs.iter().map(|pair| set_of(pair)).filter(|pair| pair & set != 0);
            touching.for_each(|pair| is_connected[set | pair] = true);
        }
    }
    is_connected
}

#[test]
fn answers_and_bounds_agree_with_all_subsets() {
    let (clock, all) = (Clock::start(Duration::MAX, None), (1 << COLUMNS) - 1);
    let (mut cut_short, mut dearer) = (0, 0);
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let sample = Sample::new(rng);
        let (costs, rows) = (&sample.costs, &sample.rows[..sample.rows.len().min(12)]);
        let table = sample.table.part(0..COLUMNS, |row| row < rows.len());
        let mut pairs = Vec::from_iter((1..COLUMNS).map(|at| [rng.usize(at.saturating_sub(3)..at), at]));
        pairs.extend((0..3).map(|_| [rng.usize(..8), rng.usize(8..COLUMNS)]));
        let (is_connected, set_costs) = (connected_sets(&pairs), sample.set_costs());
        let weights: Vec<i64> = rows.iter().map(|_| rng.i64(1..1000) << 36).collect();
        let hidden = subset_sums(rows.iter().zip(&weights).map(|(&row, &weight)| (row, weight as f64)));
        let covered = |set: usize| (hidden[all] - hidden[all ^ set]) as i64;
        let sets = || (0..=all).filter(|&set| is_connected[set]);
        let least = |weight| {
            sets().filter(|&set| covered(set) >= weight).map(|set| set_costs[set]).fold(f64::MAX, f64::min)
        };
        let (budget, share) = (Number::from(rng.u32(25..60) * 2 + 1) / 20.into(), covered(all) / 10 * 9);
        let most = sets().filter(|&set| set_costs[set] <= budget.to_f64()).map(covered).max().unwrap();
        let cheapest = least(covered(all));
        dearer += u32::from((0..=all).any(|set| covered(set) == covered(all) && set_costs[set] < cheapest));

        let (links, cells) = (Links::new(pairs), Cells::new([1], 1).unwrap());
        let whole = table.padded(COLUMNS, |_| true, &[]);
        let mut weighted = WeightedTable { table: Cow::Borrowed(&whole), ..cells.weighted().unwrap() };
        let network = &Network::new(&links, &mut weighted, &[]).unwrap();
        let problem = Subproblem::new(table, weights);
        for nodes in [0, 40, usize::MAX] {
            let effort = Effort { nodes, swaps: if seed % 4 == 0 { 30 } else { 0 } };
            let setting = Setting { network, existing: &[], costs, effort, clock };
            let check = |new: &[usize], bound: &Number, weight: i64| {
                assert!(is_connected[set_of(new)] && covered(set_of(new)) >= weight, "seed {seed}");
                assert!(bound.to_f64() <= least(weight) + 1e-6, "seed {seed}");
                assert!(*bound == total(costs, new) || nodes < usize::MAX, "seed {seed}");
            };
            let cover = setting.cover(&whole, &vec![1; rows.len()], &mut |_| ());
            check(&cover.new, &cover.bound, covered(all));
            let aim =
                Aim::Cheapest { weight: share, error: 1, reaches: &|new| covered(set_of(new)) >= share };
            let found = setting.partial(&problem, aim, &[], &mut |_| ());
            check(&found.new, &found.least_cost, share);

            let found = setting.partial(&problem, Aim::Most(&budget), &[], &mut |found| {
                assert!(found.weight <= most && most <= found.most, "seed {seed}");
            });
            assert!(is_connected[set_of(&found.new)] && found.cost <= budget, "seed {seed}");
            assert_eq!(found.weight, covered(set_of(&found.new)), "seed {seed}");
            assert!(if found.is_optimal { found.weight == most } else { nodes < usize::MAX }, "seed {seed}");
            cut_short += u32::from(nodes > 0 && !found.is_optimal);
        }
    }
    assert!(cut_short > 2 && dearer > 5, "only {cut_short} needed many rounds, and {dearer} relays");
}
