//! Sites from the rows of a table, or from points on a map and their properties.

mod cells;
mod columns;

use vorvis::Viewpoint;
use vorvis::errors::ViewpointError;
use vorvis_common::internal::{Result, quoted};
use vorvis_common::{Diagnostic, Setting};

use super::Content;
use super::layout::Layout;
use crate::account::{Account, Looks};
use crate::features::Wanted;
use crate::site_list::SiteList;
use crate::site_reader::SiteReader;
use crate::text;
use cells::Cells;
use columns::Columns;

pub(crate) fn read_sites(
    reader: &SiteReader,
    content: &Content<'_>,
    list: &mut SiteList,
    account: &mut Account,
) -> Result<()> {
    let text = content.text();
    if text.len() > Viewpoint::MAX_COUNT && text::line_ends(text.as_bytes()) > Viewpoint::MAX_COUNT + 100_000
    {
        return Err(Diagnostic::new(ViewpointError::TooManyViewpoints));
    }
    content.with_layout(Wanted::Sites, account, |layout, account| read(reader, layout, list, account))
}

fn read(reader: &SiteReader, layout: &Layout<'_>, list: &mut SiteList, account: &mut Account) -> Result<()> {
    let columns = Columns::find(reader, layout, account).map_err(|error| layout.at_header(error))?;
    list.bad_terms = columns.bad_terms.clone().map(|error| layout.at_header(error));

    let notes = &mut account.notes;
    let mut numeric: Vec<usize> =
        columns.lengths().map(|lengths| lengths.column).chain(columns.sector.into_iter().flatten()).collect();
    let mark_of = |numeric: &[usize], notes: &mut Vec<Diagnostic>| match &columns.places {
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

    let (mut cells, mut rows) = (Cells::new(reader, layout, &columns, [mark, cost_mark]), 0);
    for row in layout.rows() {
        cells.add(list, &row?, notes)?;
        rows += 1;
    }
    layout.check_preamble(rows, notes)?;

    let last = list.sites.last().and_then(|site| site.name.as_deref());
    if let Some(name) = last.filter(|name| ["total", "sum"].contains(&&*name.to_lowercase())) {
        notes.push(Diagnostic::new(format!(
            "the last row, {}, is read as a viewpoint; remove it if it only sums the others",
            quoted(name)
        )));
    }
    let by_x = columns.x.as_ref().and_then(|x| layout.doubt_comments(&[x.column]));
    notes.extend(by_x.or_else(|| layout.doubt_comments(&columns.places.as_ref()?.leading_columns())));

    let [has_altitudes, has_heights] = cells.has_third;
    if reader.reads_altitudes && !has_altitudes && columns.altitude.is_none() {
        return Err(Diagnostic::new(
            "none of the points has an altitude, as a property or a third coordinate",
        ));
    }
    if has_heights && columns.height.is_none() || has_altitudes && reader.reads_altitudes {
        account.uses("heights from their third coordinates");
    } else if has_altitudes && columns.height.is_none() {
        account.passes("coordinate", "altitude", None, Looks::Like(Setting::EyeAltitude));
    }
    Ok(())
}
