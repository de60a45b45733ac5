//! A line from a table of places.

use vorvis::Number;
use vorvis_common::internal::Result;
use vorvis_common::{Diagnostic, Setting};

use super::header::{self, ELEVATION};
use super::layout::Layout;
use super::places::Places;
use super::profile::{height, measure, read_rows};
use super::waypoints::with_layout;
use crate::DecimalMark;
use crate::features::Wanted;
use crate::points::{Line, LinePoint, LineReader};
use crate::text::line_ends;

const MAX_LINES: usize = 5_000_000;

/// The line, and the metres in the unit of its elevations.
pub(crate) fn read_line(reader: &LineReader, text: &str) -> Result<(Line, Number)> {
    if line_ends(text.as_bytes()) > MAX_LINES {
        return Err(Diagnostic::new(format!("the table of a route may have at most {MAX_LINES} lines")));
    }
    let mut notes = Vec::new();
    let (points, metres) = with_layout(text, Wanted::Lines, &mut notes, |layout, notes| {
        let headings = &layout.headings;
        let at_header = |error: Diagnostic| error.at(layout.header_line().unwrap_or(layout.data_start.line));
        let places = Places::on_surface(headings, reader.in_grid).map_err(at_header)?.ok_or_else(|| {
            let wanted = if reader.in_grid { "easting and northing" } else { "lat and lon" };
            at_header(Diagnostic::new(format!(
                "a route needs the columns {wanted}, but has {}",
                header::describe(headings)
            )))
        })?;
        if !reader.wants_heights {
            return Ok((points(layout, &places, None, reader.decimal_mark, notes)?, Number::ONE));
        }
        let is_free = |column: usize| !places.columns().contains(&column) && !headings[column].has("y");
        let column = header::find(headings, &ELEVATION, is_free).map_err(at_header)?.ok_or_else(|| {
            at_header(
                Diagnostic::new("the route has no column of elevations").settled_by(Setting::RouteHeights),
            )
        })?;
        notes.extend(header::doubt(&headings[column], &ELEVATION).map(at_header));
        let metres = measure(layout, column, reader.y_unit, Setting::YUnit, notes)?.metres();
        Ok((points(layout, &places, Some(column), reader.decimal_mark, notes)?, metres))
    })?;
    Ok((Line { points, notes }, metres))
}

/// The place of each row, with its height as it is written.
pub(super) fn points(
    layout: &Layout<'_>,
    places: &Places,
    heights: Option<usize>,
    mark: Option<DecimalMark>,
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<LinePoint>> {
    let mark = places.decimal_mark(layout, mark, heights.as_slice(), notes)?;
    read_rows(layout, &places.leading_columns(), notes, |row| {
        let location = places.read(row, mark)?.ok_or_else(|| Diagnostic::new("a coordinate is missing"))?;
        let elevation = heights.map(|column| height(row, column, mark)).transpose()?.flatten();
        Ok(LinePoint { location, elevation, line: row.start.line })
    })
}
