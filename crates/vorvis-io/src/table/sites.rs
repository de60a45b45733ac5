//! Sites from the rows of a table, or from the properties of points on a map.

mod cells;
mod columns;
mod marks;

use vorvis::Viewpoint;
use vorvis::errors::ViewpointError;
use vorvis_common::Diagnostic;
use vorvis_common::internal::{Result, quoted};

use super::layout::Layout;
use super::waypoints::with_layout;
use crate::features::Wanted;
use crate::site::{SiteList, SiteReader};
use crate::text;
use cells::Cells;
use columns::{Columns, Position};
pub(crate) use marks::read_marks;

pub(crate) fn read_sites(reader: &SiteReader, text: &str, list: &mut SiteList) -> Result<()> {
    if text.len() > Viewpoint::MAX_COUNT && text::line_ends(text.as_bytes()) > Viewpoint::MAX_COUNT + 100_000
    {
        return Err(Diagnostic::new(ViewpointError::TooManyViewpoints));
    }
    let mut notes = Vec::new();
    with_layout(text, Wanted::Marks, &mut notes, |layout, notes| read(reader, layout, list, notes))?;
    list.notes.extend(notes);
    Ok(())
}

fn read(
    reader: &SiteReader,
    layout: &Layout<'_>,
    list: &mut SiteList,
    notes: &mut Vec<Diagnostic>,
) -> Result<()> {
    let mut about_header = Vec::new();
    let (position, columns) = Position::find(reader, layout, &mut about_header)
        .and_then(|position| {
            let holds_text = |column: usize| layout.holds_text(column);
            let columns =
                Columns::find(reader, &layout.headings, &holds_text, Some(&position), &mut about_header)?;
            Ok((position, columns))
        })
        .map_err(|error| error.at(layout.header_line().unwrap_or(layout.data_start.line)))?;
    notes.extend(about_header.into_iter().map(|note| note.at(layout.header_line())));

    list.bad_terms = columns.bad_terms.clone().map(|error| error.at(layout.header_line()));

    let lengths = [&position.x, &columns.height, &columns.altitude, &columns.range];
    let mut numeric: Vec<usize> = lengths.into_iter().flatten().map(|lengths| lengths.0).collect();
    let mark_of = |numeric: &[usize], notes: &mut Vec<Diagnostic>| match &position.places {
        Some(places) => places.decimal_mark(layout, reader.decimal_mark, numeric, notes),
        None => layout.decimal_mark(reader.decimal_mark, numeric, &[], notes),
    };
    let mark = mark_of(&numeric, notes)?;
    let mut cost_mark = mark;
    if let Some(column) = columns.cost {
        numeric.push(column);
        let mut doubts = Vec::new();
        cost_mark =
            mark_of(&numeric, &mut doubts).map_err(|error| list.bad_terms = Some(error)).unwrap_or(mark);
        doubts.retain(|doubt| !notes.contains(doubt));
        notes.extend(doubts);
    }

    let (mut rows, cells) = (0, Cells::new(reader, &columns, mark, cost_mark));
    for row in layout.rows() {
        let row = row?;
        rows += 1;
        let spot = cells.spot(&position, &row);
        cells.add(list, spot, &|column| row.get(column), row.start.line)?;
    }
    layout.check_preamble(rows, notes)?;

    let last = list.sites.last().and_then(|site| site.name.as_deref());
    if let Some(name) = last.filter(|name| ["total", "sum"].contains(&&*name.to_lowercase())) {
        notes.push(Diagnostic::new(format!(
            "the last row, {}, is read as a viewpoint; remove it if it only sums the others",
            quoted(name)
        )));
    }
    let by_x = position.x.as_ref().and_then(|x| layout.doubt_comments(&[x.0]));
    notes.extend(by_x.or_else(|| layout.doubt_comments(&position.places.as_ref()?.leading_columns())));
    Ok(())
}
