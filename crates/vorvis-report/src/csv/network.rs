//! A row for each sight line.

use std::io::{self, Write};

use vorvis_common::internal::csv_cell;

use super::{ENDS, Rows};
use crate::network::Network;
use crate::writer::Text;

pub(crate) fn write(network: &Network<'_>, out: &mut dyn Write) -> io::Result<()> {
    let context = &network.context;
    // Each viewpoint is in many rows, so its cells are made once.
    let cells = |viewpoint: usize| {
        let name = context.viewpoints[viewpoint].name().map_or(String::new(), csv_cell);
        let place = |axes| Text::default().place_cells(axes, context.coordinates_of(viewpoint)).finish();
        (name, context.axes().map_or(String::new(), place))
    };
    let (names, places): (Vec<String>, Vec<String>) = (0..context.viewpoints.len()).map(cells).unzip();
    let mut rows = Rows::new(out, &network.model(), context.axes());
    rows.header("from,to,distance,clear,clearance,at,raise_from,raise_to,fresnel,from_name,to_name", ENDS)?;
    rows.add(
        network.sightlines.lines().iter(),
        |_| 9,
        |line, text| {
            network.fields(line).iter().for_each(|(_, value)| _ = text.cell(value).push(","));
            text.push(&names[line.from()]).push(",").push(&names[line.to()]);
        },
        |line, _, text| _ = text.push(&places[line.from()]).push(&places[line.to()]),
    )
}
