//! The search is run without swaps, which would find these optima first and hide a bound that is too high.

use std::time::Duration;

use fastrand::Rng;

use super::reduce::Demands;
use super::search::Search;
use super::swaps::cheaper;
use crate::clock::Clock;
use crate::prices::{Unit, total};
use crate::samples::{COLUMNS, Sample, set_of, subset_sums};

#[test]
fn search_and_swaps_agree_with_all_subsets() {
    let (clock, all) = (Clock::start(Duration::MAX, None), (1 << COLUMNS) - 1);
    let mut cut_short = 0;
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let (sample, times) = (Sample::new(rng), rng.usize(1..=2));
        let Sample { table, rows, costs } = &sample;
        // A set fails if what it leaves out holds all of a row, or with two in demand, all but one.
        let fatal = |&row: &usize| {
            (0..COLUMNS)
                .filter(move |bit| row >> bit & 1 == 1)
                .map(move |bit| (row ^ (times - 1) << bit, 1.0))
        };
        let (failures, set_costs) = (subset_sums(rows.iter().flat_map(fatal)), sample.set_costs());
        let is_cover = |set: usize| failures[all ^ set] == 0.0;
        let least = (0..=all).filter(|&set| is_cover(set)).map(|set| set_costs[set]).fold(f64::MAX, f64::min);

        let part = Demands::new(table, table.columns(), &vec![times as u32; rows.len()]);
        let candidates = || part.table.columns().map(|column| part.table.candidate(column));
        let unit = Unit::new(costs, &total(costs, &Vec::from_iter(0..COLUMNS)));
        let prices: Vec<f64> = candidates().map(|candidate| unit.price(&costs[candidate])).collect();
        let room: f64 = prices.iter().sum();
        for splits in [0, u64::MAX] {
            let (mut search, mut bound) =
                (Search::new(&part, costs, &unit, &prices, room / 100.0, splits, clock), 0.0);
            let found = search.run(&mut bound, room + 1.0).map(|pick| set_of(&pick.candidates));
            assert!(unit.at_least(bound).to_f64() <= least + 1e-9, "seed {seed}");
            assert!(found.is_none_or(is_cover), "seed {seed}");
            assert!(search.is_complete || splits == 0, "seed {seed}");
            assert!(
                !search.is_complete || found.is_some_and(|set| set_costs[set] < least + 1e-6),
                "seed {seed}"
            );
            cut_short += u32::from(!search.is_complete);
        }
        let swapped = cheaper(&part, &prices, &Vec::from_iter(part.table.columns()), 500, clock);
        let swapped = set_of(&Vec::from_iter(swapped.into_iter().map(|column| part.table.candidate(column))));
        assert!(is_cover(swapped) && set_costs[swapped] < 1.2 * least, "seed {seed}");
    }
    assert!(cut_short > 20, "only {cut_short} samples needed a split");
}
