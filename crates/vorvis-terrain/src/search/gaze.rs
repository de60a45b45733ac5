//! What an eye meets when it looks one way along a chain.

use std::cmp::Ordering;
use std::ops::Range;

use vorvis_exact::internal::{Arithmetic, DirectedLine, LineFormula, Scalar, Xy};
use vorvis_exact::sign;

use super::horizon::HorizonSearch;
use super::probe::Probe;
use crate::chain::Chain;
use crate::index::{Covers, Direction, LAZY_LEVEL, LEAF_LEVEL, Node, Search, walk};
use crate::vertices::partition_point;

/// How many nodes a search for the steepest vertex may enter before it pays for exact hulls.
const PATIENCE: u32 = 24;

/// An eye and a direction. Every vertex given to its methods must be ahead of the eye.
#[derive(Clone, Copy, Debug)]
pub struct Gaze<'a> {
    /// What blocks the view.
    pub chain: &'a Chain,
    /// Where the view starts.
    pub eye: &'a Xy<Scalar>,
    /// Which way it goes.
    pub direction: Direction,
}

impl<'a> Gaze<'a> {
    /// The sign of the offset of a point above a ray from the eye.
    #[inline(always)]
    pub fn above(self) -> Ordering {
        self.direction.pick(Ordering::Less, Ordering::Greater)
    }

    /// From vertex `from` to vertex `to`, the near end of the first edge that faces away from the eye. O(log² n).
    #[inline(always)]
    pub fn first_horizon(self, from: usize, to: usize) -> Option<usize> {
        let mut search = HorizonSearch::new(self.chain, self.eye, self.direction);
        walk(&mut search, self.direction, from, to).map(|far_end| self.direction.step_back(far_end))
    }

    /// Of `horizon` and the vertices from `from` to `to`, one that appears highest. O(log² n).
    pub fn steepest(self, horizon: usize, from: usize, to: usize) -> usize {
        self.steepest_with_patience(horizon, from, to, PATIENCE)
    }

    pub(super) fn steepest_with_patience(
        self,
        horizon: usize,
        from: usize,
        to: usize,
        patience: u32,
    ) -> usize {
        let edges = from.min(to)..from.max(to);
        let mut search = SteepestSearch { gaze: self, best: self.ray(horizon), edges, patience };
        // Backwards: on open ground the far vertices appear highest, and then rule out the rest.
        search.is_answer(to);
        walk(&mut search, self.direction.pick(Direction::Right, Direction::Left), to, from);
        search.best.line().over
    }

    /// A vertex from `from` to `to`, as far as `covers` can tell, up to which no vertex from `from` on hides a
    /// target. O(log n), once the covers are made.
    pub fn open_until(self, covers: &Covers, from: usize, to: usize) -> usize {
        let edge = self.direction.edge_before(self.direction.step(from));
        let mut reached = from;
        // Every other level: a cover takes several passes over its node.
        for level in (LAZY_LEVEL..).step_by(2) {
            let level = level.min(self.chain.edge_count().next_power_of_two().ilog2().max(LAZY_LEVEL));
            let node = Node { level, index: edge >> level };
            if reached == to || !covers.is_open(self.chain, self.eye, self.direction, node) {
                break;
            }
            let edges = node.edges(self.chain.edge_count());
            reached = self.direction.pick(edges.start.max(to), edges.end.min(to));
        }
        reached
    }

    fn ray(self, over: usize) -> Probe<'a, Ray<'a>> {
        Probe::new(self.chain, Ray { gaze: self, over })
    }

    /// The vertex of a node that appears highest.
    fn tangent(self, node: Node) -> usize {
        let hull = self.chain.hulls.get(self.chain, Ordering::Greater, node);
        let is_left_of_it = |at: usize| {
            let [start, end] = [hull[at] as usize, hull[at + 1] as usize];
            sign!(A => DirectedLine::through(self.chain.vertex::<A>(start), self.chain.vertex(end)).offset(self.eye.get()))
                == self.above()
        };
        hull[partition_point(0, hull.len() - 1, is_left_of_it)] as usize
    }
}

struct Ray<'a> {
    gaze: Gaze<'a>,
    over: usize,
}

impl LineFormula for Ray<'_> {
    #[inline]
    fn directed<A: Arithmetic>(&self) -> DirectedLine<A> {
        DirectedLine::through(self.gaze.eye.get(), self.gaze.chain.vertex(self.over))
    }
}

/// It never finds an answer, but raises its ray over all that it passes.
struct SteepestSearch<'a> {
    gaze: Gaze<'a>,
    best: Probe<'a, Ray<'a>>,
    edges: Range<usize>,
    patience: u32,
}

impl Search for SteepestSearch<'_> {
    const LOWEST_LEVEL: u32 = LEAF_LEVEL;

    fn is_clear(&mut self, node: Node) -> bool {
        if self.best.surely_misses(self.gaze.above(), self.gaze.chain.bands.get(node)) {
            return true;
        }
        let edges = node.edges(self.gaze.chain.edge_count());
        let takes_hull = self.patience == 0 && self.edges.start <= edges.start && edges.end <= self.edges.end;
        self.patience = self.patience.saturating_sub(1);
        if takes_hull {
            self.is_answer(self.gaze.tangent(node));
        }
        takes_hull
    }

    fn is_answer(&mut self, vertex: usize) -> bool {
        if vertex != self.best.line().over && self.best.side(vertex) == self.gaze.above() {
            self.best = self.gaze.ray(vertex);
        }
        false
    }
}
