//! What is made of many sweeps: tallies of who sees what, heights needed, and runs of cells.

mod heights;
mod job;
mod runs;
mod seeing;
mod statistics;
mod tally;

pub(crate) use heights::{Heights, heights};
pub(crate) use job::Job;
pub(crate) use runs::runs;
pub use statistics::AreaReach;
pub(crate) use statistics::{Statistics, statistics};
pub(crate) use tally::{Keeps, NOBODY, Tally, tally};
