//! Looks for the table in a text: its delimiter, and where it starts and ends.

use vorvis_common::Diagnostic;
use vorvis_common::internal::Result;

use super::markers::{self, Marker};
use super::sample::starts_with_number;
use super::{Layout, SAMPLE_RECORDS};
use crate::table::header::{DISTANCE, EASTING, Heading, LATITUDE, LONGITUDE, NORTHING, Role};
use crate::table::notation::is_numeric;
use crate::table::records::{Bookmark, Delimiter, Record, Records};
use crate::text::{LineCounter, line_at};

/// How far down a header is looked for, and how many lines that mention a position are tried as one.
const PREAMBLE_LINES: usize = 2_000;
const PREAMBLE_HEADERS: usize = 20;
/// In order of preference, where several explain the sample equally well.
const DELIMITERS: [Delimiter; 6] = [
    Delimiter::Byte(b','),
    Delimiter::Byte(b'\t'),
    Delimiter::Byte(b';'),
    Delimiter::Byte(b'|'),
    Delimiter::Blanks,
    Delimiter::WideBlanks,
];

impl<'a> Layout<'a> {
    /// Finds the most sensible table of at least `min_width` columns.
    pub(in crate::table) fn find(text: &'a str, min_width: usize, is_typed: bool) -> Result<Self> {
        Self::find_among(&DELIMITERS, text, min_width, is_typed)
    }

    /// The same, for a table whose cells hold blanks.
    pub(in crate::table) fn find_delimited(text: &'a str, is_typed: bool) -> Result<Self> {
        Self::find_among(&DELIMITERS[..4], text, 1, is_typed)
    }

    fn find_among(delimiters: &[Delimiter], text: &'a str, min_width: usize, is_typed: bool) -> Result<Self> {
        // Excel's own way to state the delimiter.
        let (delimiters, start) = match text.as_bytes() {
            _ if is_typed => (&DELIMITERS[..1], Bookmark::START),
            [b's', b'e', b'p', b'=', byte, b'\r' | b'\n', ..] => {
                (&[Delimiter::Byte(*byte)][..], Bookmark { offset: 5, line: 1 })
            }
            _ => (delimiters, Bookmark::START),
        };
        let first = Self::find_from(text, start, delimiters, min_width);
        let layout = match first {
            Ok(layout) if layout.names_positions() => layout,
            _ => Self::after_preamble(text, delimiters, min_width).map_or(first, Ok)?,
        };
        Ok(Self { is_typed, ..layout.up_to_end() })
    }

    pub(in crate::table) fn names_positions(&self) -> bool {
        let names = |role: &Role| self.headings.iter().any(|heading| heading.is_surely(role));
        self.fit.0
            && (names(&DISTANCE)
                || names(&LATITUDE) && names(&LONGITUDE)
                || names(&EASTING) && names(&NORTHING))
    }

    /// The table under a header that has other numbers, or very many lines, before it.
    fn after_preamble(text: &'a str, delimiters: &[Delimiter], min_width: usize) -> Option<Self> {
        let mut counter = LineCounter::new(text);
        let lines: Vec<&str> = markers::lines(text).take(PREAMBLE_LINES).collect();
        let may_name = |line: &str| {
            line.len() < 4096
                && line.trim_start_matches([' ', '"']).starts_with(char::is_alphabetic)
                && Heading::new(line).has("distance dist chainage x km lat latitude easting")
        };
        lines.array_windows().filter(|[_, line]| may_name(line)).take(PREAMBLE_HEADERS).find_map(
            |[before, line]| {
                let bookmark = |line: &str, counter: &mut LineCounter<'_>| Bookmark {
                    offset: line.as_ptr().addr() - text.as_ptr().addr(),
                    line: counter.of(line),
                };
                let [before, start] = [before, line].map(|line| bookmark(line, &mut counter));
                let layout = Self::find_from(text, start, delimiters, min_width).ok()?;
                let previous = Records::new(text, before, layout.delimiter).next()?.ok()?;
                let follows_rows =
                    starts_with_number(&previous) && previous.cells.len() == layout.headings.len();
                (layout.names_positions() && layout.header_start() == Some(start) && !follows_rows)
                    .then_some(layout)
            },
        )
    }

    fn up_to_end(mut self) -> Self {
        let first =
            Records::new(self.text, self.data_start, self.delimiter).flatten().find(|row| !row.is_comment);
        // Where rows start with names, End may be one.
        if first.is_some_and(|row| is_numeric(row.get(0)))
            && let Some(end) =
                markers::end(self.text, self.data_start.offset, self.delimiter, self.may_end_early)
        {
            let has_more = self.text[end..].contains(|c: char| c.is_ascii_digit());
            self.early_end = has_more.then(|| line_at(self.text.as_bytes(), end));
            self.text = &self.text[..end];
        }
        self
    }

    /// Tries each delimiter.
    fn find_from(text: &'a str, start: Bookmark, delimiters: &[Delimiter], min_width: usize) -> Result<Self> {
        let mut failure = None;
        let mut layouts = Vec::new();
        for &delimiter in delimiters {
            let mut sample: Vec<Record<'_>> = Vec::new();
            let (mut wanted, mut may_end_early) = (SAMPLE_RECORDS, false);
            for record in Records::new(text, start, delimiter) {
                let Ok(record) = record.map_err(|error| failure = Some(error)) else { break };
                let marker = markers::of(text, &record, delimiter);
                may_end_early |= marker.is_some();
                let is_row = |last: &Record<'_>| !last.is_comment && is_numeric(last.get(0));
                if marker == Some(Marker::End) && sample.last().is_some_and(is_row) {
                    break;
                }
                // Only the last comment of a block can be a header.
                sample.pop_if(|last: &mut Record<'_>| last.is_comment && record.is_comment);
                wanted -= usize::from(!record.is_comment);
                sample.push(record);
                if wanted == 0 {
                    break;
                }
            }
            layouts.extend(
                Self::from_sample(text, delimiter, &sample, min_width)
                    .map(|layout| Self { may_end_early, ..layout }),
            );
        }
        layouts.into_iter().rev().max_by_key(|layout| layout.fit).ok_or_else(|| {
            let wanted = if min_width > 1 {
                "no rows with an x and a height, or with the two coordinates of a place"
            } else {
                "no rows with a position: give a table with a number under x, or degrees under lat and lon; \
                 grid references are read only if they are British, and a line that starts with # is a comment"
            };
            failure.unwrap_or_else(|| Diagnostic::new(wanted))
        })
    }
}
