//! The exact upper and lower hull of each node.

use std::cmp::Ordering;

use super::tree::{LEAF_LEVEL, LazyTree, Node};
use crate::vertices::Vertices;

/// The lower hulls, then the upper ones.
#[derive(Debug, Default)]
pub(crate) struct Hulls([LazyTree<Box<[u32]>>; 2]);

impl Hulls {
    /// The vertices of the node's upper hull if `side` is `Greater`, otherwise of its lower hull.
    pub(crate) fn get(&self, vertices: &Vertices, side: Ordering, node: Node) -> &[u32] {
        let outward_turn = if side.is_gt() { Ordering::Less } else { Ordering::Greater };
        self.0[usize::from(side.is_gt())].get(vertices.edge_count(), LEAF_LEVEL, node, || {
            let edges = node.edges(vertices.edge_count());
            let candidates: Vec<u32> = if node.level == LEAF_LEVEL {
                (edges.start as u32 + 1..=edges.end as u32).collect()
            } else {
                node.children(vertices.edge_count())
                    .flat_map(|child| &self.get(vertices, side, child)[1..])
                    .copied()
                    .collect()
            };
            let mut hull = vec![edges.start as u32];
            for vertex in candidates {
                while let [.., a, b] = hull[..]
                    && vertices.turn([a, b, vertex].map(|v| v as usize)) != outward_turn
                {
                    hull.pop();
                }
                hull.push(vertex);
            }
            hull.into()
        })
    }
}
