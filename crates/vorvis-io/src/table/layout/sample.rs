//! The table that the first records of a text make, under one delimiter.

use std::collections::BTreeMap;

use super::markers::{self, Marker};
use super::preamble::{
    find_header, gives_units, headings_of, is_numbered_title, is_title_in_disguise, with_unit,
};
use super::{Layout, under_headings};
use crate::features::well_known;
use crate::table::angle::is_angle;
use crate::table::cell_places::{national_grid, two_angles};
use crate::table::header::{DISTANCE, Heading, LATITUDE, LONGITUDE};
use crate::table::notation::{is_missing, is_numeric};
use crate::table::records::{Cell, Delimiter, Record};

/// A line with two numbers and the wrong delimiter must not pass as one cell that holds both coordinates.
fn is_place(cell: &Cell<'_>, record: &Record<'_>) -> bool {
    let is_apart = cell.is_quoted || record.cells.len() > 1;
    well_known::is_text(&cell.text)
        || is_apart && two_angles(&cell.text).is_some()
        || national_grid(&cell.text).is_some()
}

fn has_number(record: &Record<'_>) -> bool {
    !record.is_comment
        && (record.filled().any(is_numeric)
            || record.cells.iter().any(|cell| is_place(cell, record))
            || record.cells.len() > 1 && record.filled().filter(|text| is_angle(text)).count() > 1)
}

pub(super) fn starts_with_number(record: &Record<'_>) -> bool {
    !record.is_comment && record.filled().next().is_some_and(is_numeric)
}

/// Digits run together with punctuation are numbers that the wrong delimiter failed to part.
fn merit(text: &str) -> isize {
    let is_run_together = text.contains(|c: char| c.is_ascii_digit())
        && !text.contains(|c: char| c.is_alphabetic() || ":/".contains(c));
    if is_numeric(text) {
        1
    } else {
        -isize::from(is_run_together && text.contains([',', ';', '\t', ' ', '|']))
    }
}

impl<'a> Layout<'a> {
    pub(super) fn from_sample(
        text: &'a str,
        delimiter: Delimiter,
        sample: &[Record<'a>],
        min_width: usize,
    ) -> Option<Self> {
        let mut widths: BTreeMap<usize, usize> = BTreeMap::new();
        for record in sample.iter().filter(|record| has_number(record) && record.cells.len() >= min_width) {
            *widths.entry(record.cells.len()).or_default() += 1;
        }
        let (width, _) = widths.into_iter().max_by_key(|&(_, count)| count)?;
        let full_rows = || sample.iter().filter(|record| has_number(record) && record.cells.len() == width);

        // Titles start with words, and so do rows whose first column holds names.
        let is_count = |record: &Record<'_>| {
            width > 1 && record.filled().count() == 1 && record.get(0).parse::<usize>().is_ok()
        };
        let numbers_lead =
            2 * full_rows().filter(|record| starts_with_number(record)).count() >= full_rows().count();
        let is_data = |record: &Record<'_>| {
            has_number(record) && !is_count(record) && (starts_with_number(record) || !numbers_lead)
        };
        let is_title = |at: usize| numbers_lead && is_numbered_title(&sample[at], sample.get(at + 1), width);
        let is_row = |at: &usize| is_data(&sample[*at]) && !is_title(*at);
        // Shorter lines of numbers belong to the preamble, if a header or a marker comes before the first full row.
        let first_full =
            (0..sample.len()).filter(is_row).find(|&at| sample[at].cells.len() >= width).unwrap_or(0);
        let opens = |record: &Record<'_>| {
            !record.is_comment && !has_number(record) && record.filled().count() == width
                || markers::of(text, record, delimiter) == Some(Marker::Begin)
        };
        let first_data =
            (sample[..first_full].iter().rposition(opens).unwrap_or(0)..sample.len()).find(is_row)?;
        let preamble =
            if numbers_lead { &sample[..first_data] } else { &sample[..sample.iter().rposition(is_data)?] };
        let header = find_header(text, preamble, first_data, delimiter, width)
            .filter(|&at| !is_title_in_disguise(&sample[at], &sample[first_data..], delimiter));

        let mut headings = header.map_or(vec![Heading::default(); width], |at| headings_of(&sample[at]));
        let mut first_row = header.map_or(first_data, |at| at + 1);
        let units = sample.get(first_row)?;
        if header.is_some() && gives_units(units) {
            for (column, heading) in headings.iter_mut().enumerate() {
                *heading = with_unit(heading, units.get(column));
            }
            first_row += 1;
        }
        let (skipped, stated_rows) = markers::before_rows(text, &sample[first_row..], delimiter);
        first_row += skipped;
        let rows = || sample[first_row..].iter().filter(|record| !record.is_comment);
        let contents = (0..headings.len()).map(|column| {
            let cells = || rows().map(|record| record.get(column)).filter(|text| !text.is_empty());
            let [numbers, gaps] = [is_numeric, is_missing].map(|is| cells().filter(|text| is(text)).count());
            [numbers, gaps, cells().count() - numbers - gaps]
        });
        let before = sample[..header.unwrap_or(first_row)].iter().rfind(|record| !record.is_comment);
        let is_known = headings.iter().any(|heading| heading.is_bare_name().is_some());
        let is_placed = |record: &Record<'a>| {
            let cells = header.and_then(|at| under_headings(&sample[at], record.cells.clone()));
            let is_position = |(cell, heading): (&Cell<'_>, &Heading)| {
                is_numeric(&cell.text) && heading.is_surely(&DISTANCE)
            };
            cells.is_some_and(|cells| cells.iter().zip(&headings).any(is_position))
        };
        let has_spaced_names = delimiter == Delimiter::WideBlanks
            && rows()
                .flat_map(Record::filled)
                .any(|text| text.contains(' ') && text.starts_with(char::is_alphabetic))
            && rows().all(is_placed);
        // Blanks would make three numbers of an angle, and must gain nothing by that.
        let names_angles = |heading: &Heading| heading.mentions(&LATITUDE) != heading.mentions(&LONGITUDE);
        let are_angles: Vec<bool> = headings.iter().map(names_angles).collect();
        let cell_merit = |at: usize, cell: &Cell<'_>, row: &Record<'_>| match merit(&cell.text) {
            ..1 if are_angles.get(at) == Some(&true) && is_angle(&cell.text) => 3,
            ..1 if (cell.is_quoted || !cell.text.starts_with(|c: char| c.is_ascii_digit() || c == '-'))
                && is_place(cell, row) =>
            {
                3
            }
            merit => merit,
        };
        Some(Self {
            text,
            delimiter,
            is_typed: false,
            features: None,
            keys: Default::default(),
            header: header.map(|at| sample[at].clone()),
            contents: contents.collect(),
            data_start: sample.get(first_row)?.start,
            declared_rows: stated_rows.or_else(|| {
                let record = before.filter(|record| is_count(record))?;
                Some((record.get(0).parse().ok()?, record.start.line))
            }),
            may_end_early: false,
            early_end: None,
            doubtful_title: before
                .filter(|record| {
                    header.is_none()
                        && has_number(record)
                        && (record.cells.len() == width || starts_with_number(record))
                        && !is_count(record)
                })
                .map(|record| record.start.line),
            fit: (
                is_known && headings.len() >= width,
                has_spaced_names,
                full_rows()
                    .flat_map(|row| row.cells.iter().enumerate().map(|(at, cell)| cell_merit(at, cell, row)))
                    .sum(),
            ),
            headings,
        })
    }
}
