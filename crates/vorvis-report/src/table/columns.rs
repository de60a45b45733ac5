//! Aligned columns of text.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;
use vorvis_common::internal::printable;

use crate::context::Context;
use crate::summary::{Ruler, fixed};
use crate::writer::decimal;

/// A longer name pushes its own row out of line, not every row.
const WIDEST_COLUMN: usize = 40;

pub(super) struct Column {
    heading: String,
    cells: Vec<Option<String>>,
    is_text: bool,
}

impl Column {
    /// A column that lines up on the right, as numbers do.
    pub(super) fn new(heading: impl Into<String>, cells: impl IntoIterator<Item = Option<String>>) -> Self {
        Self { heading: heading.into(), cells: cells.into_iter().collect(), is_text: false }
    }

    /// A column that lines up on the left.
    pub(super) fn text(heading: &str, cells: impl IntoIterator<Item = Option<String>>) -> Self {
        Self { is_text: true, ..Self::new(heading, cells) }
    }
}

/// Writes an empty line and the columns, leaving out those that are empty.
pub(super) fn write(columns: impl IntoIterator<Item = Column>, out: &mut dyn Write) -> io::Result<()> {
    let mut lines = vec![String::new()];
    for column in columns.into_iter().filter(|column| column.cells.iter().any(Option::is_some)) {
        let filled = column.cells.iter().map(|cell| cell.as_deref().unwrap_or("-"));
        let cells = [&*column.heading].into_iter().chain(filled);
        let width = cells.clone().map(str::width).max().unwrap_or(0).min(WIDEST_COLUMN);
        lines.resize(column.cells.len() + 1, String::new());
        for (line, cell) in lines.iter_mut().zip(cells) {
            let padding = " ".repeat(width.saturating_sub(cell.width()));
            line.extend(if column.is_text { ["  ", cell, &padding] } else { ["  ", &padding, cell] });
        }
    }
    writeln!(out)?;
    lines.iter().try_for_each(|line| writeln!(out, "{}", line.trim_end()))
}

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
    columns
}
