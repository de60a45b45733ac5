//! The upper envelope of the lines through each node's edges.
//!
//! An edge faces away from an eye that is strictly below its line. So a node has such an edge exactly when the
//! eye is below that envelope. Walks lead away from the eye, so only the part on the eye's side of the node is
//! kept, and that is usually a line or two.

use vorvis_exact::internal::{Arithmetic, Scalar};
use vorvis_exact::sign;

use super::peak::Peaks;
use super::tree::{Direction, LAZY_LEVEL, LazyTree, Node};
use crate::vertices::{Vertices, partition_point};

/// For walks leftwards, then rightwards.
#[derive(Debug, Default)]
pub(crate) struct Envelopes([LazyTree<Box<[u32]>>; 2]);

impl Envelopes {
    /// The edges whose lines form the envelope, by increasing slope.
    pub(crate) fn get(&self, vertices: &Vertices, peaks: &Peaks, direction: Direction, node: Node) -> &[u32] {
        let edge_count = vertices.edge_count();
        self.0[direction.pick(0, 1)].get(edge_count, LAZY_LEVEL, node, || {
            let edges = node.edges(edge_count);
            if !peaks.any(vertices, node) {
                return [direction.pick(edges.end - 1, edges.start) as u32].into();
            }
            let mut lines = if node.level == LAZY_LEVEL {
                undominated_edges(vertices, direction, edges.clone())
            } else {
                let children = node.children(edge_count);
                children.flat_map(|child| self.get(vertices, peaks, direction, child)).copied().collect()
            };
            keep_upper_envelope(vertices, &mut lines);
            let near_end = Scalar::new(vertices.x(direction.pick(edges.end, edges.start)));
            let highest = highest_line(vertices, &lines, &near_end);
            lines.drain(direction.pick(0..highest, highest + 1..lines.len()));
            lines.into()
        })
    }
}

/// Seen from behind, the edge after a peak is above the edge before it, and at any other vertex the
/// edge before is at least as high. So only the first edge of each run without peaks can matter.
fn undominated_edges(vertices: &Vertices, direction: Direction, edges: std::ops::Range<usize>) -> Vec<u32> {
    let mut kept = Vec::new();
    let mut peak_on_left = direction == Direction::Right;
    for edge in edges.clone() {
        let peak_on_right =
            if edge + 1 == edges.end { direction == Direction::Left } else { vertices.is_peak(edge + 1) };
        if direction.pick(peak_on_right && !peak_on_left, peak_on_left && !peak_on_right) {
            kept.push(edge as u32);
        }
        peak_on_left = peak_on_right;
    }
    kept
}

fn keep_upper_envelope(vertices: &Vertices, lines: &mut Vec<u32>) {
    let slope_order = |&a: &u32, &b: &u32| sign!(A => vertices.edge::<A>(b as usize).direction.cross(vertices.edge(a as usize).direction));
    let is_below = |a: u32, b: u32| {
        sign!(A => vertices.edge::<A>(a as usize).offset(vertices.vertex(b as usize))).is_gt()
    };
    lines.sort_by(slope_order);
    lines.dedup_by(|next, kept| {
        let parallel = slope_order(next, kept).is_eq();
        if parallel && is_below(*kept, *next) {
            *kept = *next;
        }
        parallel
    });
    let mut length = 0;
    for at in 0..lines.len() {
        while let [.., a, b] = lines[..length]
            && sign!(A => meeting::<A>(vertices, b, lines[at]) - meeting::<A>(vertices, b, a)).is_le()
        {
            length -= 1;
        }
        lines[length] = lines[at];
        length += 1;
    }
    lines.truncate(length);
}

/// How far along `edge` the line of `other` meets its line.
fn meeting<A: Arithmetic>(vertices: &Vertices, edge: u32, other: u32) -> A {
    vertices
        .edge::<A>(other as usize)
        .crossing(vertices.vertex(edge as usize), vertices.vertex(edge as usize + 1))
}

/// The place in an envelope of its highest line at `x`.
pub(crate) fn highest_line(vertices: &Vertices, lines: &[u32], x: &Scalar) -> usize {
    partition_point(0, lines.len() - 1, |at| {
        let [this, next] = [lines[at] as usize, lines[at + 1] as usize];
        sign!(A => vertices.height_on::<A>(next, x.get()) - vertices.height_on::<A>(this, x.get())).is_gt()
    })
}
