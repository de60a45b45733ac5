//! What stands before a table's rows: titles, the header, and a row of units.

use crate::Unit;
use crate::table::header::{DISTANCE, Heading};
use crate::table::notation::is_numeric;
use crate::table::records::{Delimiter, Record};

/// Where blanks delimit, "Elevation profile" is a title and not two headings.
const TITLE_WORDS: [&str; 8] =
    ["model", "profile", "profil", "survey", "transect", "section", "data", "export"];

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

/// Such as `[km], [m]` under the header, with a dash where a column has none.
fn is_row_of_units(record: &Record<'_>) -> bool {
    let is_unit = |text: &str| Unit::named(&text.to_lowercase()).is_some();
    record
        .filled()
        .map(|text| text.trim_matches(['(', ')', '[', ']']))
        .all(|text| text == "-" || is_unit(text))
}

pub(super) fn headings_of(record: &Record<'_>) -> Vec<Heading> {
    record.cells.iter().map(|cell| Heading::new(&cell.text)).collect()
}

/// The record with the most known names, or else the last before the data that is shaped like a header.
pub(super) fn find_header(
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
            _ if known < 2 && record.filled().any(|text| TITLE_WORDS.contains(&&*text.to_lowercase())) => {
                false
            }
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
