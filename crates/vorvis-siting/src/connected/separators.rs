//! Minimal vertex separators that a choice misses, and that every better one must meet.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::node::Node;
use super::task::{Incumbent, Task};

/// More would overflow the weights of a partial cover.
const MOST: usize = 4_000;

/// New separators between the groups of a choice.
///
/// Remove a group and its neighbours from the candidates. Each part of the rest is cut off by its own neighbours.
/// Towers that hold none of those lie all within the part or all outside it, so if neither side could do, one is needed.
pub(super) fn missed(
    task: &Task,
    node: &Node,
    allowed: &[usize],
    groups: &[Vec<usize>],
    best: &Incumbent,
) -> Vec<Arc<[usize]>> {
    let (graph, is_allowed) = (task.graph, task.graph.flags(allowed));
    let mut known: BTreeSet<Arc<[usize]>> = node.separators.iter().cloned().collect();
    let mut found = Vec::new();
    for group in groups {
        let mut border: Vec<usize> =
            group.iter().flat_map(|&tower| graph.neighbours(tower)).copied().collect();
        border.retain(|&tower| is_allowed[tower]);
        border.sort_unstable();
        border.dedup();
        let mut is_open = is_allowed.clone();
        group.iter().chain(&border).for_each(|&tower| is_open[tower] = false);
        for other in groups {
            if !is_open[other[0]] {
                continue;
            }
            if task.clock.is_up() || node.separators.len() + found.len() == MOST {
                return found;
            }
            let part = graph.flood(other[0], &mut is_open);
            let mut is_beyond = graph.flags(&part);
            let touches = |&tower: &usize| graph.neighbours(tower).iter().any(|&next| is_beyond[next]);
            let separator: Arc<[usize]> = border.iter().copied().filter(touches).collect();
            separator.iter().for_each(|&tower| is_beyond[tower] = true);
            let rest: Vec<usize> = allowed.iter().copied().filter(|&tower| !is_beyond[tower]).collect();
            if known.insert(separator.clone())
                && ![part, rest].iter().any(|side| task.could_do(side, &node.taken, best))
            {
                found.push(separator);
            }
        }
    }
    found
}
