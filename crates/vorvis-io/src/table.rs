//! Tables, as people and their programs save them.

mod angle;
mod fast;
mod header;
mod layout;
mod line;
mod notation;
mod places;
mod profile;
mod records;
mod sites;
mod waypoints;

pub(crate) use line::read_line;
pub(crate) use profile::read_profile;
pub(crate) use sites::{read_marks, read_sites};

/// Whether the text holds a table whose header names distances or places.
pub(crate) fn names_positions(text: &str) -> bool {
    layout::Layout::find(text, 1).is_ok_and(|layout| layout.names_positions())
}
