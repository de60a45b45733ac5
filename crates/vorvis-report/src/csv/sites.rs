//! The chosen towers as a site list, which reads back as the same towers.

use std::io::{self, Write};

use vorvis::{Footing, Number};
use vorvis_common::internal::csv_cell;

use crate::context::Context;
use crate::fields::{DECIMALS_OF_DEGREES, exact_name};
use crate::ground::Axes;
use crate::siting::Choice;
use crate::writer::{Text, write_items};

/// A reader takes a line that starts with one of these for a comment.
fn name_cell(name: &str) -> String {
    let cell = csv_cell(name);
    if cell.trim_start().starts_with(['#', '%', '/']) || cell.contains('|') && !cell.starts_with('"') {
        return format!("\"{cell}\"");
    }
    cell
}

pub(crate) fn write(context: &Context<'_>, choice: &Choice<'_>, out: &mut dyn Write) -> io::Result<()> {
    let towers = choice.plan.towers();
    // A tower is given either by position or by place. On a profile, places are only for people to read.
    let by_position = |tower: usize| context.footing(tower).is_none_or(Footing::is_by_position);
    let has_positions = context.surface.is_none() || (0..towers.len()).any(by_position);
    // A place in a local plane is read back in the raster's own unit.
    let grid_unit = if context.is_on_earth() { 1.0 } else { context.ground.metres_per_grid_unit };
    let place =
        |tower: usize| context.coordinates_of(tower).map(|point| point.map(|along| along / grid_unit));
    let axes = context.axes().map(|axes| match context.is_on_earth() {
        true => Axes { decimals: DECIMALS_OF_DEGREES, ..axes },
        // A unit of kilometres needs three more decimals for a millimetre, and one of feet no longer ends after three.
        false if grid_unit != 1.0 => Axes { decimals: axes.decimals + 5, ..axes },
        false => axes,
    });
    let [leading, trailing] = if context.surface.is_some() { [axes, None] } else { [None, axes] };
    let names = |axes: Option<Axes>| axes.map_or(String::new(), |axes| format!(",{}", axes.names.join(",")));
    let x = if has_positions { ",x" } else { "" };
    let sector = |tower: usize| context.footing(tower).and_then(Footing::sector);
    let has_sectors = (0..towers.len()).any(|tower| sector(tower).is_some());
    let is_gateway = |tower: usize| choice.is_gateway(context.number(tower));
    let has_gateways = (0..towers.len()).any(is_gateway);
    let exact_name = |tower: usize| context.viewpoints[tower].name().and_then(exact_name);
    let (has_units, has_exact_names) =
        (context.units.are_stated(), (0..towers.len()).any(|tower| exact_name(tower).is_some()));
    let further = [
        (has_sectors, ",azimuth,beam"),
        (has_gateways, ",gateway"),
        (has_units, ",x_unit,y_unit"),
        (has_exact_names, ",name_exact"),
    ];
    let further: String = further.iter().filter(|columns| columns.0).map(|columns| columns.1).collect();
    writeln!(out, "name{}{x},height,range,cost,existing{}{further}", names(leading), names(trailing))?;

    let exact = |number: Option<&Number>| number.map_or(String::new(), Number::to_decimal_or_fraction);
    let row = |&tower: &usize, text: &mut Text| {
        let viewpoint = &context.viewpoints[tower];
        text.push(&viewpoint.name().map_or(String::new(), name_cell));
        if let Some(axes) = leading {
            text.place_cells(axes, place(tower).filter(|_| !by_position(tower)));
        }
        if has_positions {
            text.push(",").push(&exact(by_position(tower).then(|| viewpoint.x())));
        }
        for number in
            [Some(&context.height(viewpoint.height())), viewpoint.range(), Some(towers[tower].cost())]
        {
            text.push(",").push(&exact(number));
        }
        text.push(if towers[tower].is_existing() { ",yes" } else { ",no" });
        if let Some(axes) = trailing {
            text.place_cells(axes, place(tower));
        }
        if has_sectors {
            text.push(
                &sector(tower)
                    .map_or(",,".into(), |sector| format!(",{},{}", sector.azimuth(), sector.beam())),
            );
        }
        if has_gateways {
            text.push(if is_gateway(tower) { ",yes" } else { ",no" });
        }
        if has_units {
            text.push(&format!(",{},{}", context.units.x(), context.units.y()));
        }
        if has_exact_names {
            text.push(",").push(&exact_name(tower).map_or(String::new(), |json| csv_cell(&json)));
        }
        text.push("\n");
    };
    write_items(out, 0..towers.len(), "", |_| 16, row)
}
