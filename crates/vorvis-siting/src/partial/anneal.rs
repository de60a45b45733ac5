//! Seeks better choices by swaps, among the columns that the bound finds promising.

use fastrand::Rng;

use super::best::Best;
use super::choice::Choice;
use super::subproblem::{Fate, Subproblem};
use super::upper_bound::UpperBound;
use crate::clock::Clock;

/// A swap drops a column that the new one overlaps, or one of this many others.
const SAMPLE: usize = 16;
/// The loss that a swap may bring at the start and at the end, as a part of what a column earns.
const HEAT: [f64; 2] = [0.04, 0.002];

/// Tries `effort` swaps for each promising column. The seed is fixed, so the outcome is too.
pub(super) fn anneal(problem: &Subproblem, bound: &UpperBound, best: &mut Best, effort: usize, clock: Clock) {
    let in_use = problem.primals.iter().sum::<f64>() as usize;
    let mut margins = bound.margins.clone();
    margins.sort_by(|a, b| b.total_cmp(a));
    let worst = margins.get(8 * in_use + 100).copied().unwrap_or(f64::NEG_INFINITY);
    let is_promising = |column: usize| bound.margins[column] >= worst || problem.primals[column] > 0.01;
    let core =
        problem.narrowed(best.costs, |column| if is_promising(column) { Fate::Open } else { Fate::Dropped });

    let (prices, mut room) = (best.prices(&core), best.room(&core));
    let mut choice = Choice::rounded(&core, &prices, room, bound.rate);
    let earning = (choice.covered - core.banked) as f64 / choice.columns.len().max(1) as f64;
    let earning =
        earning.min(bound.rate * choice.price / choice.columns.len().max(1) as f64 + earning / 100.0);
    let worth = |choice: &Choice| choice.covered as f64 - 0.5 * bound.rate * choice.price;
    let rng = &mut Rng::with_seed(effort as u64);
    let (mut rivals, mut removed, mut heat) = (Vec::new(), Vec::new(), 0.0);
    let swaps = effort * prices.len();
    for swap in 0..swaps {
        if swap % 256 == 0 {
            heat = earning * HEAT[0] * (HEAT[1] / HEAT[0]).powf(swap as f64 / swaps as f64);
            if clock.is_up() {
                return;
            }
        }
        while choice.offer(best) {
            room = best.room(&core);
            match choice.weakest(choice.columns.iter().copied()) {
                Some(weakest) if choice.price > room => choice.remove(weakest),
                _ => break,
            }
        }
        let column = rng.usize(..prices.len());
        if choice.has(column) || prices[column] > room {
            continue;
        }
        let before = worth(&choice);
        rivals.clear();
        removed.clear();
        choice.add(column, |rival| {
            if rivals.last() != Some(&rival) {
                rivals.push(rival);
            }
        });
        while choice.price > room && choice.columns.len() > 1 {
            let from = rng.usize(..choice.columns.len());
            let sample = choice.columns[from..].iter().chain(&choice.columns[..from]).take(SAMPLE);
            let others =
                rivals.iter().chain(sample).copied().filter(|&other| other != column && choice.has(other));
            let weakest = choice.weakest(others).expect("the sample holds another column");
            choice.remove(weakest);
            removed.push(weakest);
        }
        if worth(&choice) - before < heat * rng.f64().ln() {
            choice.remove(column);
            removed.iter().for_each(|&column| choice.add(column, |_| ()));
        }
    }
    choice.offer(best);
}
