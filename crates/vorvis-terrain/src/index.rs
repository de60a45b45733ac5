//! A binary tree over blocks of edges, and what is kept for each of its nodes.
//!
//! Every node has a float [`Band`] round its part of the chain, which rules out most nodes in constant time.
//! The rest bounds the worst case, and is built for a node when a search first needs it.

mod band;
mod cover;
mod envelope;
mod hull;
mod peak;
mod tree;

pub use band::Band;
pub(crate) use band::Bands;
pub use cover::Covers;
pub(crate) use envelope::{Envelopes, highest_line};
pub(crate) use hull::Hulls;
pub(crate) use peak::Peaks;
pub use tree::Direction;
#[cfg(test)]
pub(crate) use tree::level_sizes;
pub(crate) use tree::{LAZY_LEVEL, LEAF_LEVEL, Node, Search, walk};
