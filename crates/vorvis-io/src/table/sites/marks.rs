//! Points on a map as a table, with a column for each property that any of them has.

use std::collections::HashMap;

use vorvis_common::internal::Result;
use vorvis_common::{Diagnostic, Setting};

use super::cells::Cells;
use super::columns::{Columns, Lengths};
use crate::features::Mark;
use crate::site::{SiteList, SiteReader, Spot};
use crate::table::header::Heading;
use crate::table::notation::{MarkEvidence, is_missing, is_numeric};
use crate::table::records::Delimiter;
use crate::{DecimalMark, Unit};

const MAX_PROPERTIES: usize = 10_000;

pub(crate) fn read_marks(reader: &SiteReader, marks: &[Mark], list: &mut SiteList) -> Result<()> {
    let mut headings = Vec::new();
    // For each property, its column, and how many more of its values are text than numbers.
    let mut seen: HashMap<&str, (usize, isize)> = HashMap::new();
    for (key, value) in marks.iter().flat_map(|mark| &mark.properties) {
        let (column, wordiness) = seen.entry(key).or_insert((headings.len(), 0));
        if *column == headings.len() {
            headings.push(Heading::new(key));
        }
        *wordiness += if is_missing(value) {
            0
        } else if is_numeric(value) {
            -1
        } else {
            1
        };
        if headings.len() > MAX_PROPERTIES {
            return Err(Diagnostic::new(format!(
                "points may have at most {MAX_PROPERTIES} different properties"
            )));
        }
    }
    let holds_text = |column: usize| seen[&*headings[column].text].1 >= 0;
    let columns = Columns::find(reader, &headings, &holds_text, None, &mut list.notes)?;
    list.bad_terms.clone_from(&columns.bad_terms);
    let cell = |mark, column: usize| property(mark, &headings[column].text);

    let mut evidence = MarkEvidence::default();
    let lengths =
        [&columns.height, &columns.altitude, &columns.range].into_iter().flatten().map(|lengths| lengths.0);
    for column in lengths {
        marks.iter().for_each(|mark| evidence.weigh(cell(mark, column), mark.line));
    }
    let found = |_| evidence.conclude(Delimiter::Blanks, &mut list.notes);
    let decimal_mark: DecimalMark = reader.decimal_mark.ok_or(()).or_else(found)?;

    let cells = Cells::new(reader, &columns, decimal_mark, decimal_mark);
    let per_metre = Unit::Metre.in_units_of(reader.units.y());
    for mark in marks {
        let spot = Ok(mark.location.map(Spot::At));
        let Some(site) = cells.add(list, spot, &|column| cell(mark, column), mark.line)? else { continue };
        // A property says more than a third coordinate does.
        let is_given =
            |lengths: &Lengths| lengths.as_ref().is_some_and(|given| !is_missing(cell(mark, given.0)));
        match (&mark.altitude, &mark.height) {
            _ if is_given(&columns.altitude) => {}
            (Some(altitude), _) if reader.reads_altitudes => site.altitude = Some(altitude * &per_metre),
            (_, Some(height)) if !is_given(&columns.height) => site.height = Some(height * &per_metre),
            _ => {}
        }
    }
    let has_altitudes = marks.iter().any(|mark| mark.altitude.is_some());
    if reader.reads_altitudes && !has_altitudes && columns.altitude.is_none() {
        return Err(Diagnostic::new(
            "none of the points has an altitude, as a property or a third coordinate",
        ));
    }
    if has_altitudes && !reader.reads_altitudes && columns.height.is_none() {
        let cause = "the altitudes of the points are ignored, as they may be the ground's";
        list.notes.push(Diagnostic::new(cause).settled_by(Setting::EyeAltitude));
    }
    Ok(())
}

fn property<'a>(mark: &'a Mark, name: &str) -> &'a str {
    mark.properties.iter().find(|(key, _)| key == name).map_or("", |(_, value)| value.trim())
}
