//! Finds a table's delimiter, its header and where its data starts, and then gives its rows.

mod preamble;

use std::collections::BTreeMap;

use super::header::{DISTANCE, Heading};
use super::notation::{MarkEvidence, doubt_points, is_missing, is_numeric};
use super::records::{Bookmark, Cell, Delimiter, Record, Records};
use crate::DecimalMark;
use crate::diagnostic::{Diagnostic, Result, Setting, counted};
use preamble::{find_header, gives_units, headings_of, is_numbered_title};

/// How many records are looked at, comments aside.
const SAMPLE_RECORDS: usize = 200;
/// In order of preference, where several explain the sample equally well.
const DELIMITERS: [Delimiter; 6] = [
    Delimiter::Byte(b','),
    Delimiter::Byte(b'\t'),
    Delimiter::Byte(b';'),
    Delimiter::Byte(b'|'),
    Delimiter::Blanks,
    Delimiter::WideBlanks,
];

#[derive(Debug)]
pub(super) struct Layout<'a> {
    pub(super) text: &'a str,
    pub(super) delimiter: Delimiter,
    header: Option<Record<'a>>,
    /// One for each column; blank if there is no header.
    pub(super) headings: Vec<Heading>,
    /// For each column, how many sampled cells are numbers or words for a gap, and how many are other text.
    contents: Vec<[usize; 2]>,
    pub(super) data_start: Bookmark,
    /// A count of rows that stands before them, and its line.
    declared_rows: Option<(usize, usize)>,
    /// The line of a title that might have been meant as data.
    doubtful_title: Option<usize>,
    /// Whether the header suits the data, whether alignment shows that names hold spaces, and how well the
    /// delimiter explains the cells.
    fit: (bool, bool, isize),
}

fn has_number(record: &Record<'_>) -> bool {
    !record.is_comment && record.filled().any(is_numeric)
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

/// A cell for each heading, if each of these stands under one heading of its own.
fn under_headings<'a>(header: &Record<'_>, cells: Vec<Cell<'a>>) -> Option<Vec<Cell<'a>>> {
    let mut placed = vec![Cell { text: "".into(), columns: 0..0 }; header.cells.len()];
    for cell in cells {
        let overlaps = |&column: &usize| {
            let heading = &header.cells[column].columns;
            heading.start < cell.columns.end && cell.columns.start < heading.end
        };
        match (0..placed.len()).filter(overlaps).collect::<Vec<_>>()[..] {
            [column] if placed[column].text.is_empty() => placed[column] = cell,
            _ => return None,
        }
    }
    Some(placed)
}

impl<'a> Layout<'a> {
    /// Tries each delimiter, and takes the one that gives the most sensible table of at least `min_width`.
    pub(super) fn find(text: &'a str, min_width: usize) -> Result<Self> {
        // Excel's own way to state the delimiter.
        let (delimiters, start) = match text.as_bytes() {
            [b's', b'e', b'p', b'=', byte, b'\r' | b'\n', ..] => {
                (&[Delimiter::Byte(*byte)][..], Bookmark { offset: 5, line: 1 })
            }
            _ => (&DELIMITERS[..], Bookmark::START),
        };
        let mut failure = None;
        let mut layouts = Vec::new();
        for &delimiter in delimiters {
            let mut sample = Vec::new();
            let mut wanted = SAMPLE_RECORDS;
            for record in Records::new(text, start, delimiter) {
                let Ok(record) = record.map_err(|error| failure = Some(error)) else { break };
                // Only the last comment of a block can be a header.
                sample.pop_if(|last: &mut Record<'_>| last.is_comment && record.is_comment);
                wanted -= usize::from(!record.is_comment);
                sample.push(record);
                if wanted == 0 {
                    break;
                }
            }
            layouts.extend(Self::from_sample(text, delimiter, &sample, min_width));
        }
        layouts.into_iter().rev().max_by_key(|layout| layout.fit).ok_or_else(|| {
            let wanted = if min_width > 1 {
                "no rows with an x and a height"
            } else {
                "no rows with a position: give a table with a number under x, or decimal degrees under lat and lon; \
                 a line that starts with # is a comment"
            };
            failure.unwrap_or_else(|| Diagnostic::new(wanted))
        })
    }

    fn from_sample(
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
        let starts_with_number = |record: &Record<'_>| record.filled().next().is_some_and(is_numeric);
        let is_count = |record: &Record<'_>| {
            width > 1 && record.filled().count() == 1 && record.get(0).parse::<usize>().is_ok()
        };
        let numbers_lead =
            2 * full_rows().filter(|record| starts_with_number(record)).count() >= full_rows().count();
        let is_data = |record: &Record<'_>| {
            has_number(record) && !is_count(record) && (starts_with_number(record) || !numbers_lead)
        };
        let is_title = |at: usize| numbers_lead && is_numbered_title(&sample[at], sample.get(at + 1), width);
        let first_data = (0..sample.len()).find(|&at| is_data(&sample[at]) && !is_title(at))?;
        let preamble =
            if numbers_lead { &sample[..first_data] } else { &sample[..sample.iter().rposition(is_data)?] };
        let header = find_header(preamble, first_data, delimiter, width);

        let mut headings = header.map_or(vec![Heading::default(); width], |at| headings_of(&sample[at]));
        let mut first_row = header.map_or(first_data, |at| at + 1);
        let units = &sample[first_row];
        if header.is_some() && gives_units(units) {
            for (column, heading) in headings.iter_mut().enumerate() {
                *heading = Heading::new(format!("{} {}", heading.text, units.get(column)).trim_end());
            }
            first_row += 1;
        }
        let rows = || sample[first_row..].iter().filter(|record| !record.is_comment);
        let contents = (0..headings.len()).map(|column| {
            let cells = || rows().map(|record| record.get(column)).filter(|text| !text.is_empty());
            let numbers = cells().filter(|text| is_numeric(text) || is_missing(text)).count();
            [numbers, cells().count() - numbers]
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
        Some(Self {
            text,
            delimiter,
            header: header.map(|at| sample[at].clone()),
            contents: contents.collect(),
            data_start: sample.get(first_row)?.start,
            declared_rows: before
                .filter(|record| is_count(record))
                .and_then(|record| Some((record.get(0).parse().ok()?, record.start.line))),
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
                full_rows().flat_map(Record::filled).map(merit).sum(),
            ),
            headings,
        })
    }

    pub(super) fn header_line(&self) -> Option<usize> {
        self.header.as_ref().map(|header| header.start.line)
    }

    pub(super) fn holds_numbers(&self, column: usize) -> bool {
        self.contents[column][0] > 0 && !self.holds_text(column)
    }

    pub(super) fn holds_text(&self, column: usize) -> bool {
        self.contents[column][1] > self.contents[column][0]
    }

    /// The comments after the header.
    pub(super) fn comments(&self) -> impl Iterator<Item = Record<'a>> {
        let start = self.header.as_ref().map_or(self.data_start, |header| header.start);
        Records::new(self.text, start, self.delimiter).flatten().filter(|record| record.is_comment)
    }

    /// The rows of data, each cell in its column. Comments and repeats of the header are left out.
    pub(super) fn rows(&self) -> impl Iterator<Item = Result<Record<'a>>> {
        let is_skipped = |record: &Record<'_>| {
            record.is_comment
                || self.header.as_ref().is_some_and(|header| header.filled().eq(record.filled()))
        };
        Records::new(self.text, self.data_start, self.delimiter)
            .filter(move |record| !record.as_ref().is_ok_and(is_skipped))
            .map(|record| record.and_then(|record| self.align(record)))
    }

    fn align(&self, mut record: Record<'a>) -> Result<Record<'a>> {
        let (width, line) = (self.headings.len(), record.start.line);
        let has_blanks = !matches!(self.delimiter, Delimiter::Byte(_));
        if let Some(comment) = record.cells.iter().skip(width).position(|cell| cell.text.starts_with('#')) {
            record.cells.truncate(width + comment);
        }
        let count = record.cells.len();
        let miscount = |advice: &str| {
            Diagnostic::new(format!(
                "{} in a table of {}{advice}",
                counted(count, "cell"),
                counted(width, "column")
            ))
            .at(line)
        };
        if record.cells.iter().skip(width).any(|cell| !cell.text.is_empty()) {
            return Err(miscount("; put quotes round a number or a name that holds the delimiter"));
        }
        if has_blanks && count < width && width > 2 {
            // Blanks do not show which cell is empty, unless the others stand under their headings.
            let cells = self.header.as_ref().and_then(|header| under_headings(header, record.cells));
            record.cells = cells.ok_or_else(|| miscount(", and the spaces do not show which is empty"))?;
        }
        Ok(record)
    }

    /// The decimal mark of these columns, unless the caller has `given` it.
    pub(super) fn decimal_mark(
        &self,
        given: Option<DecimalMark>,
        columns: &[usize],
        notes: &mut Vec<Diagnostic>,
    ) -> Result<DecimalMark> {
        if let Some(mark) = given {
            return Ok(mark);
        }
        let mut evidence = MarkEvidence::default();
        for row in self.rows() {
            let row = row?;
            columns.iter().for_each(|&column| evidence.weigh(row.get(column), row.start.line));
            if evidence.is_conclusive() {
                break;
            }
        }
        let mark = evidence.conclude(self.delimiter, notes)?;
        notes.extend(self.doubt_points(columns).filter(|_| mark == DecimalMark::Point));
        Ok(mark)
    }

    /// A note if the points in these columns are read as decimal marks, but look as if they grouped thousands.
    pub(super) fn doubt_points(&self, columns: &[usize]) -> Option<Diagnostic> {
        if self.delimiter == Delimiter::Byte(b',') {
            return None;
        }
        doubt_points(&self.rows().take(SAMPLE_RECORDS).flatten().collect::<Vec<_>>(), columns)
    }

    /// Checks what the preamble promised, now that the rows are counted.
    pub(super) fn check_preamble(&self, rows: usize, notes: &mut Vec<Diagnostic>) -> Result<()> {
        notes.extend(
            self.doubtful_title
                .map(|line| Diagnostic::new("this line is taken as a title, not as data").at(line)),
        );
        match self.declared_rows {
            Some((declared, line)) if declared != rows => Err(Diagnostic::new(format!(
                "this line counts {}, but {rows} follow",
                counted(declared, "row")
            ))
            .at(line)),
            _ => Ok(()),
        }
    }

    /// Points an error or a note at the choice of columns.
    pub(super) fn about_columns(&self, error: Diagnostic) -> Diagnostic {
        error.at(self.header_line().unwrap_or(self.data_start.line)).settled_by(Setting::Columns)
    }
}
