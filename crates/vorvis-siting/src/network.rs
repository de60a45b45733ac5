//! The one group of candidates that a connected plan is chosen from.

use std::borrow::Cow;

use vorvis_exact::Number;

use crate::graph::Graph;
use crate::table::{RowRun, Table};
use crate::weighted::WeightedTable;
use crate::{Error, Links};

pub(crate) struct Network<'a> {
    pub(crate) links: &'a Links,
    pub(crate) graph: Graph,
    /// The candidates in the group, and those in all others. Both increase.
    pub(crate) group: Vec<usize>,
    pub(crate) left_out: Vec<usize>,
    /// What only those left out see.
    pub(crate) lost: Vec<RowRun>,
}

impl<'a> Network<'a> {
    /// Takes the group of the existing towers, or else the first that covers most. The others' columns are emptied.
    pub(crate) fn new(links: &'a Links, rows: &mut WeightedTable, existing: &[usize]) -> Result<Self, Error> {
        let count = rows.table.columns().len();
        let graph = Graph::new(count, links.all());
        let mut groups = graph.groups(rows.table.candidates());
        groups.iter_mut().for_each(|group| group.sort_unstable());
        let is_existing = graph.flags(existing);
        if !existing.is_empty() {
            groups.retain(|group| group.iter().any(|&tower| is_existing[tower]));
            if groups.len() > 1 {
                groups.iter_mut().for_each(|group| group.retain(|&tower| is_existing[tower]));
                groups.sort_unstable();
                return Err(Error::Unjoinable { groups });
            }
        }
        let group = groups.swap_remove(widest(&groups, rows));
        let is_inside = graph.flags(&group);
        let left_out = rows.table.candidates_where(|candidate| !is_inside[candidate]);
        let mut lost = Vec::new();
        if !left_out.is_empty() {
            lost = rows.seen_only_by(&left_out, &group);
            rows.table = Cow::Owned(rows.table.padded(count, |candidate| is_inside[candidate], &[]));
        }
        Ok(Self { links, graph, group, left_out, lost })
    }

    /// Whether these towers are in the group, and all reach each other.
    pub(crate) fn connects(&self, towers: &[usize]) -> bool {
        towers.iter().all(|tower| self.group.binary_search(tower).is_ok())
            && self.graph.groups(towers).len() <= 1
    }
}

/// The place of the first group that covers most.
fn widest(groups: &[Vec<usize>], rows: &WeightedTable) -> usize {
    if groups.len() == 1 {
        return 0;
    }
    let (mut seen, mut widest) = (Table::new(rows.table.rows()), 0);
    for (at, group) in groups.iter().enumerate() {
        let mut runs: Vec<RowRun> = group.iter().flat_map(|&tower| rows.table.runs(tower)).copied().collect();
        runs.sort_unstable_by_key(|run| run.start);
        seen.push(at, runs);
        if at > 0 && rows.weights.compare(seen.runs(at), seen.runs(widest), &Number::ZERO).is_gt() {
            widest = at;
        }
    }
    widest
}
