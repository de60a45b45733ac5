//! A table with a column of well-known text, as the shapes of a map.

use vorvis_common::internal::{Result, quoted};

use super::Content;
use super::header::{self, DISTANCE};
use super::layout::Layout;
use super::notation::is_missing;
use crate::account::{Account, Looks};
use crate::features::{Feature, Features, Property, Wanted, well_known};
use crate::placing::{Placing, Stated};
use vorvis_common::Setting;

/// The first rows of a table are within so many bytes, or else start there.
const SEARCHED_BYTES: usize = 1 << 16;

/// `None` if the table has no such column, or has its positions in others.
pub(crate) fn shapes(
    table: &Content<'_>,
    wanted: Wanted,
    placing: &Placing,
    account: &mut Account,
) -> Result<Option<Features>> {
    let start = table.text().as_bytes();
    let start = start[..start.len().min(SEARCHED_BYTES)].to_ascii_uppercase();
    if !["POINT", "LINESTRING", "POLYGON", "COLLECTION"]
        .iter()
        .any(|word| memchr::memmem::find(&start, word.as_bytes()).is_some())
    {
        return Ok(None);
    }
    let Ok(layout) = Layout::find_delimited(table.text(), matches!(table, Content::Sheet(_))) else {
        return Ok(None);
    };
    let (headings, sample) = (&layout.headings, layout.sample());
    let all: Vec<usize> =
        (0..headings.len()).filter(|&at| sample.iter().any(|row| well_known::is_text(row.get(at)))).collect();
    let column = match header::chosen(headings, &placing.columns).as_deref() {
        Some(&[column]) if all.contains(&column) => column,
        None if !all.is_empty() => all[0],
        _ => return Ok(None),
    };
    if wanted == Wanted::Profile
        && headings.iter().any(|heading| heading.is_surely(&DISTANCE))
        && sample.len() > 1
        && sample.iter().all(|row| row.get(column).to_uppercase().contains("POINT"))
    {
        return Ok(None);
    }
    let mut features = Features::new(wanted, Stated::Default);
    features.are_rows = true;
    account.uses(format!("the column {}", quoted(&headings[column].text)));
    for &other in all.iter().filter(|&&other| other != column) {
        account.passes(
            "column",
            &headings[other].text,
            layout.header_line(),
            Looks::Like(Setting::PlaceColumns),
        );
    }
    for row in layout.rows() {
        let row = row?;
        let mut feature = Feature { line: row.start.line, ..Feature::default() };
        if !is_missing(row.get(column)) {
            well_known::read_text(row.get(column), &mut feature, &mut features)
                .map_err(|error| error.at(row.start.line))?;
        }
        for at in (0..headings.len()).filter(|at| !all.contains(at)) {
            let value = row.value(at);
            feature.properties.push(Property {
                is_number: value.is_number,
                ..Property::new(&headings[at].text, value.text)
            });
        }
        features.add(feature)?;
    }
    Ok(Some(features))
}
