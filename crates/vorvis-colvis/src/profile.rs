//! Sight in one vertical plane, and the tracer that finds it.

mod disc;
mod sight;
mod trace;

pub use sight::{Eye, ProfileSight};
