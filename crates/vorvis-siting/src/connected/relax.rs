//! A node without its links, handed to the search for covers or to that for partial covers.

use vorvis_exact::Number;

use super::node::Node;
use super::task::{Incumbent, Task};
use crate::cover;
use crate::partial::{self, Aim, Effort, Fate, STEP, Subproblem};
use crate::prices::total;
use crate::table::Table;

/// The towers of the best choice found, the taken ones included, and a bound on the objective of any.
pub(super) fn relax(task: &Task, node: &Node, allowed: &[usize], best: &Incumbent) -> (Vec<usize>, Number) {
    let is_allowed = task.graph.flags(allowed);
    let table = task.table.padded(task.costs.len(), |tower| is_allowed[tower], &node.separators);
    let (mut towers, bound) =
        if task.is_cover { cover(task, node, &table) } else { partial(task, node, table, best) };
    towers.extend(&node.taken);
    towers.sort_unstable();
    towers.dedup();
    (towers, bound)
}

fn cover(task: &Task, node: &Node, table: &Table) -> (Vec<usize>, Number) {
    let met = table.counts(node.taken.iter().copied());
    let demands = task.demands.iter().chain(std::iter::repeat(&1));
    let demands: Vec<u32> = demands.zip(met).map(|(demand, met)| demand.saturating_sub(met)).collect();
    let mut taken = node.taken.clone();
    taken.sort_unstable();
    let found = cover::solve(table, &demands, &taken, task.costs, node.effort, task.clock, &mut |_| ());
    (found.new, found.bound + total(task.costs, &taken))
}

/// A separator is a row so heavy that a choice which misses it falls short, whatever else it covers.
fn partial(task: &Task, node: &Node, table: Table, best: &Incumbent) -> (Vec<usize>, Number) {
    let heavy = match task.aim {
        Aim::Most(_) => task.whole - best.weight,
        Aim::Cheapest { weight, error, .. } => task.whole - weight + error + 1,
    };
    let extra = heavy * node.separators.len() as i64;
    let weights = task.weights.iter().copied().chain(node.separators.iter().map(|_| heavy)).collect();
    let (spent, mut costs) = (total(task.costs, &node.taken), task.costs.to_vec());
    node.taken.iter().for_each(|&tower| costs[tower] = Number::ZERO);
    let is_taken = task.graph.flags(&node.taken);
    let fate = |tower: usize| if is_taken[tower] { Fate::Taken } else { Fate::Open };
    let problem = Subproblem::new(table, weights).narrowed(&costs, fate);

    let effort = Effort { nodes: (1 << (2 * node.effort)) / 4, ..Effort::FULL };
    let search = |aim| partial::search(&problem, &costs, aim, &[], effort, task.clock, &mut |_| ());
    match task.aim {
        Aim::Most(budget) => {
            let found = search(Aim::Most(&(budget - &spent)));
            (found.new, (extra + STEP - 1 - found.most).into())
        }
        Aim::Cheapest { weight, error, reaches } => {
            let found = search(Aim::Cheapest { weight: weight + extra, error, reaches });
            (found.new, found.least_cost + spent)
        }
    }
}
