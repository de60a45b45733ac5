//! Finds a table's delimiter, its header and where its data starts, and then gives its rows.

use std::collections::BTreeMap;

use super::header::Heading;
use super::notation::{MarkEvidence, is_missing, is_numeric};
use super::records::{Bookmark, Cell, Delimiter, Record, Records};
use crate::diagnostic::{Diagnostic, Result, Setting, counted};
use crate::{DecimalMark, Unit};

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
    /// Whether the header suits the data, and how well the delimiter explains the cells.
    fit: (bool, isize),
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
            let wanted =
                if min_width > 1 { "no rows with an x and a height" } else { "no rows with a position" };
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
        let first_data = sample.iter().position(is_data)?;
        let preamble =
            if numbers_lead { &sample[..first_data] } else { &sample[..sample.iter().rposition(is_data)?] };
        let header = find_header(preamble, first_data, delimiter, width);

        let mut headings = header.map_or(vec![Heading::default(); width], |at| headings_of(&sample[at]));
        let mut first_row = header.map_or(first_data, |at| at + 1);
        let units = &sample[first_row];
        if header.is_some() && is_row_of_units(units) {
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
                    header.is_none() && has_number(record) && record.cells.len() == width && !is_count(record)
                })
                .map(|record| record.start.line),
            fit: (is_known && headings.len() >= width, full_rows().flat_map(Record::filled).map(merit).sum()),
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

    /// The records from the start of the data, comments included and repeats of the header left out.
    pub(super) fn records(&self) -> impl Iterator<Item = Result<Record<'a>>> {
        let repeats_header = |record: &Record<'_>| {
            self.header.as_ref().is_some_and(|header| header.filled().eq(record.filled()))
        };
        Records::new(self.text, self.data_start, self.delimiter)
            .filter(move |record| !record.as_ref().is_ok_and(repeats_header))
    }

    /// The rows of data, each cell in its column.
    pub(super) fn rows(&self) -> impl Iterator<Item = Result<Record<'a>>> {
        let rows = self.records().filter(|record| !record.as_ref().is_ok_and(|record| record.is_comment));
        rows.map(|record| record.and_then(|record| self.align(record)))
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
            let mut cells = vec![Cell { text: "".into(), columns: 0..0 }; width];
            for cell in record.cells {
                let overlaps = |(_, heading): &(usize, &Cell<'_>)| {
                    heading.columns.start < cell.columns.end && cell.columns.start < heading.columns.end
                };
                let under: Vec<_> = self
                    .header
                    .iter()
                    .flat_map(|header| header.cells.iter().enumerate())
                    .filter(overlaps)
                    .collect();
                match under[..] {
                    [(column, _)] if cells[column].text.is_empty() => cells[column] = cell,
                    _ => return Err(miscount(", and the spaces do not show which is empty")),
                }
            }
            record.cells = cells;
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
        evidence.conclude(self.delimiter, notes)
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

    /// An error about the choice of columns.
    pub(super) fn column_error(&self, error: Diagnostic) -> Diagnostic {
        error.at(self.header_line().unwrap_or(self.data_start.line)).settled_by(Setting::Columns)
    }
}

/// Such as `[km], [m]` under the header, with a dash where a column has none.
fn is_row_of_units(record: &Record<'_>) -> bool {
    let is_unit = |text: &str| Unit::named(&text.to_lowercase()).is_some();
    record
        .filled()
        .map(|text| text.trim_matches(['(', ')', '[', ']']))
        .all(|text| text == "-" || is_unit(text))
}

fn headings_of(record: &Record<'_>) -> Vec<Heading> {
    record.cells.iter().map(|cell| Heading::new(&cell.text)).collect()
}

/// The record with the most known names, or else the last before the data that is shaped like a header.
fn find_header(
    preamble: &[Record<'_>],
    first_data: usize,
    delimiter: Delimiter,
    width: usize,
) -> Option<usize> {
    let candidates = preamble.iter().enumerate().filter(|(_, record)| !record.filled().any(is_numeric));
    let candidates = candidates.filter_map(|(at, record)| {
        let names: Vec<bool> = headings_of(record).iter().filter_map(Heading::is_bare_name).collect();
        let (known, bare) = (names.len(), names.iter().filter(|&&is_bare| is_bare).count());
        let (cells, filled) = (record.cells.len(), record.filled().count());
        let is_shaped = match delimiter {
            _ if record.is_comment => cells == width && bare > 0 && (known > 1 || width == 1),
            Delimiter::Byte(_) => {
                filled > 1 || cells == width && (width == 1 || bare == 1 || record.get(0).is_empty())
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
