//! Which nodes have a peak: a vertex at which the chain turns right.

use super::tree::{LAZY_LEVEL, LazyTree, Node};
use crate::vertices::Vertices;

#[derive(Debug, Default)]
pub(crate) struct Peaks(LazyTree<bool>);

impl Peaks {
    /// Whether any vertex of the node is a peak, its two ends included.
    pub(crate) fn any(&self, vertices: &Vertices, node: Node) -> bool {
        let edge_count = vertices.edge_count();
        *self.0.get(edge_count, LAZY_LEVEL, node, || {
            if node.level > LAZY_LEVEL {
                return node.children(edge_count).any(|child| self.any(vertices, child));
            }
            let edges = node.edges(edge_count);
            vertices.has_peak(edges.start.saturating_sub(1)..edge_count.min(edges.end + 1))
        })
    }
}
