//! Tables, as people and their programs save them.

mod fast;
mod header;
mod layout;
mod notation;
mod profile;
mod records;
mod viewpoints;

pub(crate) use profile::read_profile;
pub use viewpoints::{ViewpointReader, ViewpointTable};
