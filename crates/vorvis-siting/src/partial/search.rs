//! Searches the subproblems that could hold a better choice, with ever more modest targets.

use std::rc::Rc;
use std::time::Instant;

use vorvis_exact::Number;

use super::anneal::anneal;
use super::best::{Aim, Best};
use super::branch::{Branch, Effort, Found, Limits, Tree};
use super::subproblem::{Fate, Subproblem};
use crate::clock::Clock;
use crate::primal_dual::FIRST_BALANCE;
use crate::targets::Targets;

/// Swaps are tried again after this many nodes, and for twice as long each time that number doubles.
const SWAP_AFTER: usize = 64;

/// Starts from the better of the greedy choice and `start`.
pub(crate) fn search(
    problem: &Subproblem,
    costs: &[Number],
    aim: Aim,
    start: &[usize],
    effort: Effort,
    clock: Clock,
    report: &mut dyn FnMut(&Found),
) -> Found {
    let began = Instant::now();
    let is_free = |column| costs[problem.table.candidate(column)] == Number::ZERO;
    let root = if problem.table.columns().any(is_free) {
        Rc::new(problem.narrowed(costs, |column| if is_free(column) { Fate::Taken } else { Fate::Open }))
    } else {
        Rc::new(problem.clone())
    };
    let mut best = Best::greedy(&root, costs, aim, clock);
    best.offer(start.to_vec(), problem.covered(problem.table.columns_of(start)));

    // The longest step between two looks at the clock takes about as long as that did.
    let clock = clock.less(began.elapsed());
    let mut tree =
        Tree { best, waiting: Vec::new(), balance: FIRST_BALANCE, nodes: 0, effort, clock, report };
    loop {
        pursue(&mut tree, &root);
        if !tree.best.has_outgrown_prices() {
            return tree.found(None);
        }
        tree.best.set_prices(&root);
    }
}

/// Ends early if it needs finer prices.
fn pursue(tree: &mut Tree, root: &Rc<Subproblem>) {
    tree.best.target = None;
    let limits = Limits { most: root.most() as f64, least_price: 0.0 };
    tree.waiting = vec![Branch { parent: root.clone(), decision: None, limits }];
    tree.step();
    // The two halves of the narrowed root are searched once for each target.
    let halves = tree.waiting.clone();
    let Some(&Branch { parent: ref narrowed, mut limits, .. }) = halves.first() else { return };
    let mut targets = Targets::new(match tree.best.aim {
        Aim::Most(_) => limits.most - tree.best.weight as f64,
        Aim::Cheapest { .. } => tree.best.unit.price(&tree.best.cost) - limits.least_price,
    });
    while !tree.found(None).is_optimal && tree.may_go_on() {
        let target = match tree.best.aim {
            Aim::Most(_) => (limits.most - targets.stride(tree.nodes as u64)).floor(),
            Aim::Cheapest { .. } => targets.price(limits.least_price, &tree.best.unit, tree.nodes as u64),
        };
        tree.best.target = Some(target);
        while !tree.waiting.is_empty() && tree.may_go_on() {
            tree.step();
            if tree.nodes >= SWAP_AFTER && tree.nodes.is_power_of_two() {
                tree.best.target = None;
                let swaps = tree.effort.swaps * tree.nodes / SWAP_AFTER;
                anneal(narrowed, &tree.upper_bound(narrowed), &mut tree.best, swaps, tree.clock);
                tree.best.target = Some(target);
            }
            if tree.best.has_outgrown_prices() {
                return;
            }
        }
        if tree.waiting.is_empty() {
            limits = tree.short_of(target);
            tree.waiting = halves.iter().map(|half| Branch { limits, ..half.clone() }).collect();
        }
    }
}
