//! The questions that the index answers, from any vertex and in either direction.

mod gaze;
mod horizon;
mod probe;

pub use gaze::Gaze;
pub use probe::{Goal, Probe};

#[cfg(test)]
mod tests;
