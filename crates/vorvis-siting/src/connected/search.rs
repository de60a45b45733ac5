//! The rounds of the search: relax the node with the least bound, cut or split it, and rebuild meanwhile.

use vorvis_exact::Number;

use super::node::Node;
use super::rebuild::Rebuilder;
use super::relax::relax;
use super::separators::missed;
use super::task::{Incumbent, Task};
use crate::Progress;
use crate::clock::Clock;
use crate::cover::{ALL_PASSES, Cheapest};
use crate::dominance::{forced_columns, implied_rows, rows_implied_by_neighbours};
use crate::network::Network;
use crate::partial::{Aim, Effort, Found, STEP, Subproblem};
use crate::table::{Table, kept};

/// A move of rebuilding counts as so many of the effort's swaps, and a round as so many of its nodes.
const SWAPS_A_MOVE: usize = 7;
const NODES_A_ROUND: usize = 8;

/// What all goals share.
pub(crate) struct Setting<'a> {
    pub(crate) network: &'a Network<'a>,
    pub(crate) existing: &'a [usize],
    pub(crate) costs: &'a [Number],
    pub(crate) effort: Effort,
    pub(crate) clock: Clock<'a>,
}

impl Setting<'_> {
    /// The cheapest connected towers that give each row the new towers it demands.
    pub(crate) fn cover(&self, table: &Table, demands: &[u32], report: &mut dyn FnMut(Progress)) -> Cheapest {
        // A column that others can replace may be a relay, so only rows are reduced.
        let is_existing = self.network.graph.flags(self.existing);
        let table = table.padded(self.costs.len(), |tower| !is_existing[tower], &[]);
        let forced = forced_columns(&table, demands);
        let fixed = table.candidates_where(|tower| forced[tower] || is_existing[tower]);
        let met = table.counts(fixed.iter().copied());
        let demands: Vec<u32> =
            demands.iter().zip(met).map(|(demand, met)| demand.saturating_sub(met)).collect();
        let implied = rows_implied_by_neighbours(&table, &demands);
        let keep = |row: usize| demands[row] > 0 && !implied[row];
        let (table, demands) =
            (table.part(table.columns().filter(|&tower| !forced[tower]), keep), kept(&demands, keep));
        let implied = implied_rows(&table, &demands, self.clock);
        let (table, demands) =
            (table.part(table.columns(), |row| !implied[row]), kept(&demands, |row| !implied[row]));

        let (weights, whole) =
            (vec![1; demands.len()], demands.iter().map(|&demand| i64::from(demand)).sum());
        let aim = Aim::Cheapest { weight: whole, error: 0, reaches: &|_| true };
        let task = Task { is_cover: true, fixed, ..self.task(&table, &weights, &demands, aim) };
        let found = self.search(&task, self.network.group.clone(), &mut |found| report(found.in_costs()));
        Cheapest { new: found.new, bound: found.least_cost }
    }

    /// The best connected choice for an aim. For the most, `start` joins the existing towers within the budget.
    pub(crate) fn partial(
        &self,
        problem: &Subproblem,
        aim: Aim,
        start: &[usize],
        report: &mut dyn FnMut(&Found),
    ) -> Found {
        let demands = vec![1; problem.weights.len()];
        let start =
            if let Aim::Most(_) = aim { [self.existing, start].concat() } else { self.network.group.clone() };
        self.search(&self.task(&problem.table, &problem.weights, &demands, aim), start, report)
    }

    fn task<'a>(&'a self, table: &Table, weights: &'a [i64], demands: &'a [u32], aim: Aim<'a>) -> Task<'a> {
        let Self { network: Network { graph, group, .. }, costs, clock, .. } = *self;
        let whole = weights.iter().zip(demands).map(|(weight, &demand)| weight * i64::from(demand)).sum();
        let (table, fixed) = (table.padded(costs.len(), |_| true, &[]), self.existing.to_vec());
        Task { table, weights, demands, whole, is_cover: false, aim, costs, graph, group, fixed, clock }
    }

    fn search(&self, task: &Task, start: Vec<usize>, report: &mut dyn FnMut(&Found)) -> Found {
        let mut best = task.incumbent(start);
        let mut rebuilder = Rebuilder::new(task, &best);
        let bound = if let Aim::Most(_) = task.aim { (-task.whole).into() } else { Number::ZERO };
        let root =
            Node { taken: task.fixed.clone(), dropped: Vec::new(), separators: Vec::new(), bound, effort: 0 };
        let mut waiting = vec![root];
        for round in 0.. {
            // Of equal bounds, the latest goes first, and so the search goes deep.
            let Some(next) = (0..waiting.len()).rev().min_by_key(|&at| &waiting[at].bound) else { break };
            let is_spent = round > self.effort.nodes / NODES_A_ROUND
                || 1 << (2 * waiting[next].effort) > self.effort.nodes.max(1);
            if round > 0 && (is_spent || waiting[next].effort > ALL_PASSES || task.clock.is_up()) {
                break;
            }
            let (node, known) = (waiting.remove(next), best.clone());
            let moves = if round == 0 { 0 } else { self.effort.swaps / SWAPS_A_MOVE * best.towers.len() };
            let (outcome, ()) =
                rayon::join(|| examine(task, node, &known), || rebuilder.improve(moves, &mut best));
            if let Some((towers, nodes)) = outcome {
                task.offer(&towers, &mut best);
                if self.effort.swaps > 0 {
                    rebuilder.adopt(&towers, &mut best);
                    // The start may leave some of the budget to grow it with.
                    if round == 0
                        && let Aim::Most(_) = task.aim
                    {
                        rebuilder.adopt(&known.towers, &mut best);
                    }
                }
                waiting.extend(nodes);
            }
            let objective = task.objective(&best);
            waiting.retain(|node| node.bound < objective);
            report(&self.found(task, &best, &waiting));
        }
        self.found(task, &best, &waiting)
    }

    fn found(&self, task: &Task, best: &Incumbent, waiting: &[Node]) -> Found {
        let Incumbent { towers, weight, cost } = best.clone();
        let bound =
            waiting.iter().map(|node| &node.bound).min().cloned().unwrap_or_else(|| task.objective(best));
        let (most, least_cost) = match task.aim {
            Aim::Most(_) => (STEP - 1 - bound.to_f64() as i64, Number::ZERO),
            Aim::Cheapest { .. } => (task.whole, bound),
        };
        let new = towers.into_iter().filter(|tower| self.existing.binary_search(tower).is_err()).collect();
        Found { new, weight, cost, most, least_cost, is_optimal: waiting.is_empty() }
    }
}

/// The best choice found for a node without links, and the nodes that take its place. `None` if it holds none better.
fn examine(task: &Task, mut node: Node, best: &Incumbent) -> Option<(Vec<usize>, Vec<Node>)> {
    let allowed = node.allowed(task, best)?;
    let (towers, bound) = relax(task, &node, &allowed, best);
    node.bound = node.bound.max(bound);
    let groups = task.graph.groups(&towers);
    let separators = missed(task, &node, &allowed, &groups, best);
    // A tower that is taken apart from the others makes the separators round it hold.
    let apart = groups.iter().filter(|group| node.taken.first().is_none_or(|first| !group.contains(first)));
    let open = apart.flatten().filter(|tower| !node.taken.contains(tower));
    match open.max_by_key(|&&tower| task.table.size(tower)) {
        Some(&tower) if groups.len() > 1 && separators.is_empty() && node.effort > 0 => {
            return Some((towers, node.split(tower)));
        }
        _ => node.effort += u32::from(separators.is_empty() || node.effort == 0),
    }
    node.separators.extend(separators);
    Some((towers, vec![node]))
}
