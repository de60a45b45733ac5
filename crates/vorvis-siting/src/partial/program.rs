//! A small subproblem as an integer program.

use super::best::{Aim, Best};
use super::subproblem::Subproblem;
use crate::clock::Clock;
use crate::solver::Program;

/// The solver is reliable while a constraint's coefficients lie within this factor of each other.
const RANGE: f64 = 1e6;
/// What all the rows weigh in the program.
const WHOLE: f64 = 1e4;
/// A subproblem that the solver does not settle in this many nodes is split and reduced further.
const NODES: u64 = 300;

/// Lets the solver find the subproblem's best choice. Says whether that leaves no better one in it.
pub(super) fn settle(problem: &Subproblem, best: &mut Best, clock: Clock) -> bool {
    let (prices, room) = (best.prices(problem), best.room(problem));
    let choices = prices.len();
    let per_weight = WHOLE / (problem.most() - problem.banked) as f64;

    // A variable for each row that several columns see says how much of it is covered.
    let (mut gains, mut constraints) = (vec![0.0; choices], Vec::new());
    problem.table.sweep(|row, seers| {
        let gain = problem.weights[row] as f64 * per_weight;
        if let [only] = seers {
            gains[*only as usize] += gain;
        } else {
            let terms = seers.iter().map(|&seer| (seer as usize, 1.0));
            constraints.push((terms.chain([(gains.len(), -1.0)]).collect(), 0.0));
            gains.push(gain);
        }
        true
    });
    let per_price = (WHOLE / room).min(1.0);
    constraints.push(loosened(prices.iter().map(|price| -price * per_price), -room * per_price));
    constraints.push(loosened(gains.iter().copied(), (best.need() - problem.banked) as f64 * per_weight));
    let objective = match best.aim {
        Aim::Most(_) => gains.iter().map(|gain| -gain).collect(),
        Aim::Cheapest { .. } => prices.into_iter().chain(std::iter::repeat(0.0)).take(gains.len()).collect(),
    };

    let verdict = Program { objective, choices, constraints, start: None, nodes: NODES }.solve(clock);
    let is_sound =
        verdict.chosen.is_none_or(|columns| best.offer(problem.choice(&columns), problem.covered(columns)));
    verdict.is_final && is_sound
}

/// The constraint without its smallest terms, each taken at its most, so that it still admits every solution.
fn loosened(coefficients: impl Iterator<Item = f64> + Clone, least: f64) -> (Vec<(usize, f64)>, f64) {
    let small = coefficients.clone().map(f64::abs).fold(0.0, f64::max) / RANGE;
    let (terms, dropped): (Vec<_>, Vec<_>) = coefficients.enumerate().partition(|term| term.1.abs() > small);
    (terms, least - dropped.iter().map(|term| term.1.max(0.0)).sum::<f64>())
}
