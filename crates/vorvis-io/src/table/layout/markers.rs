//! Lines that open and close a table, such as `{Begin of Profile}`, `END` and `-----`.

use crate::table::notation::is_numeric;
use crate::table::records::{Delimiter, Record};

const LONGEST_MARKER: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Marker {
    Begin,
    End,
    /// A line of dashes or the like.
    Rule,
}

/// The lines that have anything in them.
pub(super) fn lines(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(['\n', '\r']).filter(|line| !line.trim_start_matches([' ', '\t', '\x1a']).is_empty())
}

fn of_line(line: &str, delimiter: Delimiter) -> Option<Marker> {
    if line.len() > LONGEST_MARKER
        || line.contains(char::is_numeric)
        || line.trim_start().starts_with(['#', '%', '/'])
    {
        return None;
    }
    let is_delimiter =
        |character: char| u8::try_from(character).is_ok_and(|byte| delimiter == Delimiter::Byte(byte));
    let line = line.trim_end_matches(|c: char| is_delimiter(c) || c.is_whitespace()).trim_matches([' ', '"']);
    let words: Vec<String> = line
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect();
    let has = |wanted: &[&str]| words.len() <= 4 && words.iter().any(|word| wanted.contains(&&**word));
    match words.len() {
        0 => ["---", "===", "***", "___"].iter().any(|rule| line.contains(rule)).then_some(Marker::Rule),
        _ if line.contains(is_delimiter) => None,
        _ if has(&["end", "stop", "eof"]) || line.starts_with("</") => Some(Marker::End),
        _ if has(&["begin", "start"]) => Some(Marker::Begin),
        // A section's title, unless it is a row of units.
        1 if line.starts_with(['[', '{', '<']) && words[0].len() > 3 => Some(Marker::Begin),
        _ => None,
    }
}

pub(super) fn of(text: &str, record: &Record<'_>, delimiter: Delimiter) -> Option<Marker> {
    of_line(lines(&text[record.start.offset..]).next()?, delimiter)
}

/// How many records stand between a header and its rows, and the count of rows that one states, with its line.
pub(super) fn before_rows(
    text: &str,
    records: &[Record<'_>],
    delimiter: Delimiter,
) -> (usize, Option<(usize, usize)>) {
    let count = |record: &Record<'_>| {
        let cells: Vec<&str> = record.filled().collect();
        let (count, label) = cells.split_last()?;
        let is_label = label.last()?.ends_with([':', '=']) && !label.iter().any(|text| is_numeric(text));
        Some((count.parse().ok().filter(|_| is_label)?, record.start.line))
    };
    let is_between = |record: &&Record<'_>| of(text, record, delimiter).is_some() || count(record).is_some();
    let between = records.iter().take_while(is_between).count();
    // Where rows start with names, Start may be one.
    if records.get(between).is_some_and(|row| is_numeric(row.get(0))) {
        return (between, records[..between].iter().find_map(count));
    }
    (records.iter().take_while(|record| of(text, record, delimiter) == Some(Marker::Rule)).count(), None)
}

/// Where the marker is that ends the rows from `start`. Unless it `may_be_early`, only the last line is tried.
pub(super) fn end(text: &str, start: usize, delimiter: Delimiter, may_be_early: bool) -> Option<usize> {
    let mut rows = lines(&text[start..]);
    let last =
        rows.next_back().filter(|line| matches!(of_line(line, delimiter), Some(Marker::End | Marker::Rule)));
    let early =
        may_be_early.then(|| rows.find(|line| of_line(line, delimiter) == Some(Marker::End))).flatten();
    early.or(last).map(|line| line.as_ptr().addr() - text.as_ptr().addr())
}
