//! The brute-force reference and the scene generators that tests, benches and `xtask` share.

pub mod areas;
mod case;
pub mod differential;
pub mod families;
pub mod invariance;
pub mod notation;
pub mod random;
pub mod reference;
pub mod routes;
pub mod shrink;
pub mod sightlines;
pub mod siting;
pub mod workloads;

pub use case::{Case, Eye, rational};

/// Runs the README's example as a doctest.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;

/// Runs the worked example of adding a recipe.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/internals.md")]
struct Internals;
