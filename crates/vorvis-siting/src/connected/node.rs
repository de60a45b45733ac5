//! A part of the search: what is decided, and what is known.

use std::sync::Arc;

use vorvis_exact::Number;

use super::task::{Incumbent, Task};
use crate::graph::Paths;
use crate::prices::{Unit, total};

#[derive(Clone)]
pub(super) struct Node {
    pub(super) taken: Vec<usize>,
    pub(super) dropped: Vec<usize>,
    /// Sets of candidates, sorted. A better choice here holds one of each.
    pub(super) separators: Vec<Arc<[usize]>>,
    /// No choice here has a smaller objective.
    pub(super) bound: Number,
    /// How hard the next relaxation is searched. At 0 it is only greedy.
    pub(super) effort: u32,
}

impl Node {
    /// The candidates that a better choice here may hold, increasing: those that a path from the taken ones
    /// reaches for what is left to spend. `None` if there is no such choice.
    pub(super) fn allowed(&self, task: &Task, best: &Incumbent) -> Option<Vec<usize>> {
        let left = task.most_cost(best) - &total(task.costs, &self.taken);
        if left.is_negative() {
            return None;
        }
        let unit = Unit::new(task.costs, &left);
        let mut prices: Vec<f64> = task.costs.iter().map(|cost| unit.price(cost)).collect();
        self.dropped.iter().for_each(|&tower| prices[tower] = f64::INFINITY);
        self.taken.iter().for_each(|&tower| prices[tower] = 0.0);
        let (room, mut allowed) = (unit.within(&left), task.group.to_vec());
        if let Some(&first) = self.taken.first() {
            let mut paths = Paths::new(task.graph, &prices, &[first]);
            paths.by_ref().for_each(drop);
            allowed.retain(|&tower| paths.distances[tower] <= room);
        } else {
            allowed.retain(|&tower| prices[tower] <= room);
        }
        let is_allowed = task.graph.flags(&allowed);
        let is_open = |separator: &Arc<[usize]>| separator.iter().any(|&tower| is_allowed[tower]);
        (self.separators.iter().all(is_open) && task.could_do(&allowed, &self.taken, best)).then_some(allowed)
    }

    /// The two halves: without a tower, and with it.
    pub(super) fn split(self, tower: usize) -> Vec<Self> {
        let (mut without, mut with) = (self.clone(), self);
        without.dropped.push(tower);
        with.taken.push(tower);
        vec![without, with]
    }
}
