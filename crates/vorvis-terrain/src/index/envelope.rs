//! The first edge that faces away from an eye.
//!
//! An edge faces away when the eye is strictly below its line. So a node has such an edge exactly when the
//! eye is below the upper envelope of its edges' lines. Walks lead away from the eye, so only the part of
//! the envelope on the eye's side of the node is kept, and that is usually a line or two.

use std::cmp::Ordering;

use vorvis_exact::internal::{Arithmetic, FLOAT_ERROR, Scalar, TINY, Xy, count};
use vorvis_exact::{Rung, sign};

use super::Direction;
use super::tree::{Node, Search, walk};
use crate::chain::{Chain, partition_point};

/// Envelopes cost more to build than bands, and most walks end within a few edges.
const LOWEST_LEVEL: u32 = 5;
/// A walk scans about this many edges before it asks for any envelope.
const PATIENCE: usize = 96;
/// A tie counts as this many more.
const TIE_COST: usize = 8;

impl Chain {
    /// Walking from vertex `from` to vertex `to`, away from `eye`, the near end of the first edge that faces
    /// away from it. O(log² n).
    #[inline(always)]
    pub fn first_horizon(
        &self,
        eye: &Xy<Scalar>,
        direction: Direction,
        from: usize,
        to: usize,
    ) -> Option<usize> {
        let mut search = HorizonSearch { chain: self, eye, direction, effort: 0, is_grazing: false };
        walk(&mut search, direction, from, to).map(|far_end| direction.step_back(far_end))
    }

    /// `Less` if the eye is strictly below the line of `edge`; `None` if floats cannot tell.
    #[inline(always)]
    fn float_side_of_edge(&self, eye: &Xy<Scalar>, edge: usize) -> Option<Ordering> {
        let (xs, ys) = self.floats();
        let (x, y) = (xs[edge], ys[edge]);
        let [run, rise] = [xs[edge + 1] - x, ys[edge + 1] - y];
        let [away, up] = [eye.x.float - x, eye.y.float - y];
        let offset = run * up - rise * away;
        // Each difference is off by at most 3F times these sizes, which bound the three floats of its axis.
        // A product is then off by one factor's error times the other factor, error included.
        let (wide, tall) = (run.abs() + away.abs(), rise.abs() + up.abs());
        let [x_error, y_error] =
            [x.abs() + wide, y.abs() + tall].map(|size| 3.0 * (FLOAT_ERROR * size + TINY));
        let error = x_error * (tall + 2.0 * y_error) + y_error * wide + TINY;
        (offset.abs() > error && offset.is_finite()).then(|| {
            count(Rung::Float);
            if offset < 0.0 { Ordering::Less } else { Ordering::Greater }
        })
    }

    #[cold]
    fn exact_side_of_edge(&self, eye: &Xy<Scalar>, edge: usize) -> Ordering {
        sign!(tie A => self.edge::<A>(edge).offset(eye.get()))
    }

    /// The edges whose lines form the envelope, by increasing slope.
    pub(super) fn envelope(&self, direction: Direction, node: Node) -> &[u32] {
        self.index.envelopes[direction.pick(0, 1)].get(self.last(), LOWEST_LEVEL, node, || {
            let edges = node.edges(self.last());
            let mut lines = if node.level == LOWEST_LEVEL {
                self.undominated_edges(direction, edges.clone())
            } else {
                node.children(self.last())
                    .flat_map(|child| self.envelope(direction, child))
                    .copied()
                    .collect()
            };
            self.keep_upper_envelope(&mut lines);
            let near_end = Scalar::new(self.x(direction.pick(edges.end, edges.start)));
            let highest = self.highest_line(&lines, &near_end);
            lines.drain(direction.pick(0..highest, highest + 1..lines.len()));
            lines
        })
    }

    /// Seen from behind, the edge after a peak is above the edge before it, and at any other vertex the
    /// edge before is at least as high. So only the first edge of each run without peaks can matter.
    fn undominated_edges(&self, direction: Direction, edges: std::ops::Range<usize>) -> Vec<u32> {
        let is_peak = |vertex: usize| self.turn([vertex - 1, vertex, vertex + 1]).is_lt();
        let mut kept = Vec::new();
        let mut peak_on_left = direction == Direction::Right;
        for edge in edges.clone() {
            let peak_on_right =
                if edge + 1 == edges.end { direction == Direction::Left } else { is_peak(edge + 1) };
            if direction.pick(peak_on_right && !peak_on_left, peak_on_left && !peak_on_right) {
                kept.push(edge as u32);
            }
            peak_on_left = peak_on_right;
        }
        kept
    }

    fn keep_upper_envelope(&self, lines: &mut Vec<u32>) {
        let slope_order = |&a: &u32, &b: &u32| sign!(A => self.edge::<A>(b as usize).direction.cross(self.edge(a as usize).direction));
        let is_below =
            |a: u32, b: u32| sign!(A => self.edge::<A>(a as usize).offset(self.vertex(b as usize))).is_gt();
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
                && sign!(A => self.meeting::<A>(b, lines[at]) - self.meeting::<A>(b, a)).is_le()
            {
                length -= 1;
            }
            lines[length] = lines[at];
            length += 1;
        }
        lines.truncate(length);
    }

    /// How far along `edge` the line of `other` meets its line.
    fn meeting<A: Arithmetic>(&self, edge: u32, other: u32) -> A {
        self.edge::<A>(other as usize).crossing(self.vertex(edge as usize), self.vertex(edge as usize + 1))
    }

    /// The place in an envelope of its highest line at `x`.
    fn highest_line(&self, lines: &[u32], x: &Scalar) -> usize {
        partition_point(0, lines.len() - 1, |at| {
            let [this, next] = [lines[at] as usize, lines[at + 1] as usize];
            sign!(A => self.height_on::<A>(next, x.get()) - self.height_on::<A>(this, x.get())).is_gt()
        })
    }
}

struct HorizonSearch<'a> {
    chain: &'a Chain,
    eye: &'a Xy<Scalar>,
    direction: Direction,
    effort: usize,
    /// The eye lies on the line of the edge just scanned, strictly behind its far end.
    is_grazing: bool,
}

impl Search for HorizonSearch<'_> {
    const LOWEST_LEVEL: u32 = LOWEST_LEVEL;

    #[inline(always)]
    fn is_clear(&mut self, node: Node) -> bool {
        if self.effort < PATIENCE {
            return false;
        }
        self.is_grazing = false;
        let lines = self.chain.envelope(self.direction, node);
        let edge = lines[self.chain.highest_line(lines, &self.eye.x)] as usize;
        let side = self.chain.float_side_of_edge(self.eye, edge);
        side.unwrap_or_else(|| self.chain.exact_side_of_edge(self.eye, edge)).is_ge()
    }

    #[inline(always)]
    fn is_answer(&mut self, vertex: usize) -> bool {
        let edge = self.direction.edge_before(vertex);
        self.effort += 1;
        let side = self.chain.float_side_of_edge(self.eye, edge).unwrap_or_else(|| {
            self.effort += TIE_COST;
            if self.is_grazing {
                // Only the turn from the previous edge matters, and that is cheaper to find.
                let joint = self.direction.step_back(vertex);
                self.chain.turn([joint - 1, joint, joint + 1])
            } else {
                self.chain.exact_side_of_edge(self.eye, edge)
            }
        });
        self.is_grazing = side.is_eq();
        side.is_lt()
    }
}
