//! The exact upper and lower hull of each node.

use std::cmp::Ordering;

use super::tree::{LEAF_LEVEL, Node};
use crate::chain::Chain;

impl Chain {
    /// The vertices of the node's upper hull if `side` is `Greater`, otherwise of its lower hull.
    pub(super) fn hull(&self, side: Ordering, node: Node) -> &[u32] {
        let outward_turn = if side.is_gt() { Ordering::Less } else { Ordering::Greater };
        self.index.hulls[usize::from(side.is_gt())].get(self.last(), LEAF_LEVEL, node, || {
            let edges = node.edges(self.last());
            let candidates: Vec<u32> = if node.level == LEAF_LEVEL {
                (edges.start as u32 + 1..=edges.end as u32).collect()
            } else {
                node.children(self.last()).flat_map(|child| &self.hull(side, child)[1..]).copied().collect()
            };
            let mut hull = vec![edges.start as u32];
            for vertex in candidates {
                while let [.., a, b] = hull[..]
                    && self.turn([a, b, vertex].map(|v| v as usize)) != outward_turn
                {
                    hull.pop();
                }
                hull.push(vertex);
            }
            hull
        })
    }
}
