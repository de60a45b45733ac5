//! Sight lines.

use std::io::{self, Write};

use vorvis::Sightline;

use super::{array, opening, viewpoints};
use crate::network::Network;
use crate::writer::Text;

/// The members that JSON and GeoJSON open with.
pub(crate) fn preamble(network: &Network<'_>) -> String {
    opening(&network.context, "sightlines", Vec::new()).finish()
}

pub(crate) fn write(network: &Network<'_>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\n{}", preamble(network))?;
    viewpoints(&network.context, out)?;
    let group = |group: &Vec<usize>, text: &mut Text| _ = text.push("[").integers(group, ", ").push("]");
    array(out, "groups", network.sightlines.groups().into_iter(), Vec::len, group)?;
    let line = |line: &&Sightline, text: &mut Text| _ = text.object(&network.fields(line));
    array(out, "sightlines", network.sightlines.lines().iter(), |_| 9, line)?;
    writeln!(out, "\n}}")
}
