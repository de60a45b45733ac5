//! Most searches are run without swaps, which would find these optima first and hide a bound that is too low.

use std::time::Duration;

use fastrand::Rng;
use vorvis_exact::Number;

use super::{Aim, Effort, Subproblem, search};
use crate::clock::Clock;
use crate::samples::{COLUMNS, Sample, set_of, subset_sums};

#[test]
fn answers_and_bounds_agree_with_all_subsets() {
    let (clock, all) = (Clock::start(Duration::MAX, None), (1 << COLUMNS) - 1);
    let mut cut_short = 0;
    for seed in 0..32 {
        let rng = &mut Rng::with_seed(seed);
        let sample = Sample::new(rng);
        let Sample { table, rows, costs } = &sample;
        let weights: Vec<i64> = rows.iter().map(|_| rng.i64(1..1000) << 33).collect();
        let hidden = subset_sums(rows.iter().zip(&weights).map(|(&row, &weight)| (row, weight as f64)));
        let (covered, set_costs) =
            (|set: usize| (hidden[all] - hidden[all ^ set]) as i64, sample.set_costs());
        let problem = Subproblem::new(table.part(table.columns(), |_| true), weights);

        let budget = Number::from(rng.u32(25..80) * 2 + 1) / 20.into();
        let most = (0..=all).filter(|&set| set_costs[set] <= budget.to_f64()).map(covered).max().unwrap();
        let weight = covered(all) / 100 * rng.i64(60..100);
        let least = (0..=all)
            .filter(|&set| covered(set) >= weight)
            .map(|set| set_costs[set])
            .fold(f64::MAX, f64::min);
        let reaches = |new: &[usize]| covered(set_of(new)) >= weight;

        for nodes in [0, 1, 4, usize::MAX] {
            let effort = Effort { nodes, swaps: if seed % 4 == 0 { 30 } else { 0 } };
            let found = search(&problem, costs, Aim::Most(&budget), &[], effort, clock, &mut |found| {
                assert!(found.weight <= most && most <= found.most, "seed {seed}");
            });
            assert!(found.cost <= budget && found.weight == covered(set_of(&found.new)), "seed {seed}");
            assert!(found.most >= most && (found.weight == most || !found.is_optimal), "seed {seed}");
            assert!(found.is_optimal || nodes < usize::MAX, "seed {seed}");
            cut_short += u32::from(nodes == 4 && !found.is_optimal);

            let aim = Aim::Cheapest { weight, error: 1, reaches: &reaches };
            let found = search(&problem, costs, aim, &[], effort, clock, &mut |found| {
                assert!(found.least_cost.to_f64() <= least + 1e-6, "seed {seed}");
            });
            assert!(reaches(&found.new) && found.least_cost.to_f64() <= least + 1e-6, "seed {seed}");
            assert_eq!(found.is_optimal, found.least_cost == found.cost, "seed {seed}");
            assert!(found.is_optimal || nodes < usize::MAX, "seed {seed}");
        }
    }
    assert!(cut_short > 2, "only {cut_short} samples needed several splits");
}
