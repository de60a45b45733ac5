//! The columns that every table of viewpoints starts with.

use vorvis_common::internal::printable;

use crate::context::Context;
use crate::sheet::Column;
use crate::summary::{Ruler, fixed};
use crate::writer::decimal;

/// Who the viewpoints are, and where they stand.
pub(super) fn of_viewpoints(context: &Context<'_>) -> Vec<Column> {
    let (x_unit, y_unit, given) = (context.units.x(), context.units.y(), context.viewpoints);
    let column = |heading: String, cell: &dyn Fn(usize) -> Option<String>| {
        Column::new(heading, (0..given.len()).map(cell))
    };
    let ruler = context.terrain.map(Ruler::new);
    let mut columns = vec![
        column("#".into(), &|at| Some(context.number(at).to_string())),
        Column::text("Name", given.iter().map(|viewpoint| Some(printable(viewpoint.name()?).into()))),
        column(format!("At ({x_unit})"), &|at| Some(ruler.as_ref()?.number(given[at].x()))),
        column("Offset (m)".into(), &|at| Some(fixed(context.offset(at)?, 1))),
    ];
    if context.surface.is_some() {
        let (headings, decimals) =
            if context.is_on_earth() { (["Lat", "Lon"], 5) } else { (["Easting", "Northing"], 1) };
        columns.extend([0, 1].map(|axis| {
            column(headings[axis].into(), &|at| Some(fixed(context.coordinates_of(at)?[axis], decimals)))
        }));
        columns.push(column(format!("Ground ({y_unit})"), &|at| {
            Some(fixed(context.ground_under(at).to_f64(), 1))
        }));
    }
    columns
        .push(column(format!("Height ({y_unit})"), &|at| Some(decimal(&context.height(given[at].height())))));
    columns.push(column(format!("Range ({x_unit})"), &|at| given[at].range().map(decimal)));
    let sector = |at: usize| context.footing(at)?.sector();
    columns.push(column("Azimuth".into(), &|at| Some(sector(at)?.azimuth().to_string())));
    columns.push(column("Beam".into(), &|at| Some(sector(at)?.beam().to_string())));
    columns
}
