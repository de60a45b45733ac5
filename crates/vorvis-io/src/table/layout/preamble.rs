//! What stands before a table's rows: titles, the header, and a row of units.

use super::markers;
use crate::Unit;
use crate::table::header::{DISTANCE, ELEVATION, Heading};
use crate::table::notation::is_numeric;
use crate::table::records::{Delimiter, Record};

/// Where blanks delimit, "Elevation profile" looks like a header that puts the heights first.
/// It is one only if the second column makes the better x: one that runs one way, and best from 0.
pub(super) fn is_title_in_disguise(header: &Record<'_>, rows: &[Record<'_>], delimiter: Delimiter) -> bool {
    let [first, second] = &headings_of(header)[..] else { return false };
    let merit = |column: usize| {
        let cells = rows.iter().filter(|row| !row.is_comment).map(|row| row.get(column).replace(',', "."));
        let values: Vec<f64> = cells.filter_map(|text| text.parse().ok()).collect();
        (values.is_sorted_by(|a, b| a < b) || values.is_sorted_by(|a, b| a > b), values.first() == Some(&0.0))
    };
    let is_reversed = first.is_surely(&ELEVATION) && second.is_bare_name().is_none()
        || second.is_surely(&DISTANCE) && first.is_bare_name().is_none();
    delimiter == Delimiter::Blanks && is_reversed && merit(0) > merit(1)
}

/// Whether a record that starts with a number is a title, such as "30 km transect" or "2024 survey".
pub(super) fn is_numbered_title(record: &Record<'_>, next: Option<&Record<'_>>, width: usize) -> bool {
    let is_header = |record: &Record<'_>| {
        !record.is_comment && headings_of(record).iter().filter_map(Heading::is_bare_name).count() > 1
    };
    width > 1
        && record.filled().filter(|text| is_numeric(text)).count() == 1
        && (record.filled().count() > width || next.is_some_and(is_header))
}

/// Whether the record under a header gives units, though some columns may have others than lengths.
pub(super) fn gives_units(record: &Record<'_>) -> bool {
    is_row_of_units(record)
        || !record.is_comment
            && !record.filled().any(is_numeric)
            && headings_of(record).iter().any(|heading| heading.unit().is_ok_and(|unit| unit.is_some()))
}

/// The heading with a cell from the row of units.
pub(super) fn with_unit(heading: &Heading, unit: &str) -> Heading {
    match unit.trim_matches(['(', ')', '[', ']']) {
        unit if unit.chars().all(|sign| sign == '-') => heading.clone(),
        unit => Heading::new(&format!("{} ({unit})", heading.text)),
    }
}

/// Such as `[km], [m], [dB]` under the header, with a dash or another sign where a column has no length.
fn is_row_of_units(record: &Record<'_>) -> bool {
    let is_unit = |text: &str| {
        !text.contains(char::is_alphanumeric)
            || Unit::metres_in(text).is_some()
            || ["deg", "degrees"].contains(&text)
    };
    let is_bracketed = |text: &str| text.starts_with(['(', '[']) && text.ends_with([')', ']']);
    record.filled().any(is_unit) && record.filled().all(|text| is_unit(text) || is_bracketed(text))
}

pub(super) fn headings_of(record: &Record<'_>) -> Vec<Heading> {
    record.cells.iter().map(|cell| Heading::new(&cell.text)).collect()
}

/// The record with the most known names, or else the last before the data that is shaped like a header.
pub(super) fn find_header(
    text: &str,
    preamble: &[Record<'_>],
    first_data: usize,
    delimiter: Delimiter,
    width: usize,
) -> Option<usize> {
    // Beside a named distance, columns may be headed by years.
    let may_name = |at: usize, record: &Record<'_>| {
        !record.filled().any(is_numeric)
            || at < first_data
                && !record.is_comment
                && record.cells.len() == width
                && Heading::new(record.get(0)).is_surely(&DISTANCE)
    };
    let is_marker = |record: &Record<'_>| markers::of(text, record, delimiter).is_some();
    let is_plain = |record: &Record<'_>| !record.is_comment && !is_marker(record) && !gives_units(record);
    let last_words = preamble[..first_data.min(preamble.len())].iter().rposition(is_plain);
    let candidates = preamble.iter().enumerate().filter(|(at, record)| may_name(*at, record));
    let candidates = candidates.filter_map(|(at, record)| {
        let names: Vec<bool> = headings_of(record).iter().filter_map(Heading::is_bare_name).collect();
        let (known, bare) = (names.len(), names.iter().filter(|&&is_bare| is_bare).count());
        let (cells, filled) = (record.cells.len(), record.filled().count());
        let is_shaped = match delimiter {
            _ if record.is_comment => cells == width && bare > 0 && (known > 1 || width == 1),
            Delimiter::Byte(_) => {
                filled > 1 || cells == width && (width == 1 || bare == 1 || record.get(0).is_empty())
            }
            // Any few words look like a header among blanks, so only the last line before the rows may be one.
            _ if known < 2 && (is_marker(record) || last_words.is_some_and(|last| at < last)) => false,
            _ => cells == width || bare == cells && cells > 1,
        };
        let is_units = is_row_of_units(record);
        (is_shaped && (at < first_data || known > 1)).then_some((
            if is_units { 0 } else { known + bare },
            at < first_data,
            !is_units,
            at,
        ))
    });
    // A header repeated among the rows must not displace the first.
    candidates
        .max_by_key(|&(score, is_early, is_named, at)| {
            (score, is_early, is_named, if is_early { at } else { usize::MAX - at })
        })
        .map(|best| best.3)
}
