//! A binary tree over blocks of edges that answers two questions from any vertex, in either direction:
//! where the chain first reaches a line, and which edge first faces away from an eye.
//!
//! Every node has a float [`Band`] round its part of the chain, which rules out most nodes in constant time.
//! Exact hulls and envelopes, which bound the worst case, are built for a node when a query first needs them.

mod band;
mod envelope;
mod hull;
mod probe;
mod tree;

pub use band::Band;
pub use probe::{Goal, Probe};

use band::Bands;
use tree::LazyTree;

/// A way along the x axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// Towards smaller x.
    Left,
    /// Towards larger x.
    Right,
}

#[doc(hidden)]
impl Direction {
    #[inline(always)]
    pub fn pick<T>(self, left: T, right: T) -> T {
        if self == Self::Left { left } else { right }
    }

    /// The vertex after `vertex`.
    #[inline(always)]
    pub fn step(self, vertex: usize) -> usize {
        vertex.wrapping_add_signed(self.pick(-1, 1))
    }

    /// The vertex before `vertex`.
    #[inline(always)]
    pub fn step_back(self, vertex: usize) -> usize {
        vertex.wrapping_add_signed(self.pick(1, -1))
    }

    /// The edge by which a walk arrives at `vertex`.
    #[inline(always)]
    pub fn edge_before(self, vertex: usize) -> usize {
        vertex - self.pick(0, 1)
    }
}

#[derive(Debug)]
pub(crate) struct Index {
    bands: Bands,
    /// The vertices of each node's lower hull, then upper hull.
    hulls: [LazyTree; 2],
    /// The edges of each node's envelope, for walks leftwards, then rightwards.
    envelopes: [LazyTree; 2],
}

impl Index {
    pub(crate) fn new(xs: &[f64], ys: &[f64]) -> Self {
        Self { bands: Bands::new(xs, ys), hulls: Default::default(), envelopes: Default::default() }
    }
}

#[cfg(test)]
mod tests;
