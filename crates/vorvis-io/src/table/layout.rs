//! A table in a text: its delimiter, its header and its rows.

mod choice;
mod markers;
mod preamble;
mod properties;
mod sample;
mod search;

use std::collections::HashMap;

use vorvis_common::internal::{Result, counted};
use vorvis_common::{Diagnostic, Setting};

use super::angle::is_angle;
use super::header::Heading;
use super::notation::{MarkEvidence, doubt_points, is_numeric};
use super::records::{Bookmark, Cell, Delimiter, Record, Records};
use crate::DecimalMark;
use crate::features::Features;

/// How many records are looked at, comments aside.
const SAMPLE_RECORDS: usize = 200;

#[derive(Debug)]
pub(super) struct Layout<'a> {
    /// Up to the end of the table.
    pub(super) text: &'a str,
    pub(super) delimiter: Delimiter,
    /// Whether just those cells are numbers that have no quotes.
    is_typed: bool,
    /// The points that are its rows, if it has no text.
    pub(super) features: Option<&'a Features>,
    /// The column of each of their properties.
    keys: HashMap<&'a str, usize>,
    header: Option<Record<'a>>,
    /// One for each column; blank if there is no header.
    pub(super) headings: Vec<Heading>,
    /// For each column, how many sampled cells are numbers, words for a gap, and other text.
    contents: Vec<[usize; 3]>,
    pub(super) data_start: Bookmark,
    /// A count of rows that stands before them, and its line.
    declared_rows: Option<(usize, usize)>,
    /// The line of a title that might have been meant as data.
    doubtful_title: Option<usize>,
    /// Whether the text has marker lines, so that one may end the table.
    may_end_early: bool,
    /// The line of a marker that ends the table, if numbers follow it.
    early_end: Option<usize>,
    /// Whether the header suits the data, whether alignment shows that names hold spaces, and how well the
    /// delimiter explains the cells.
    fit: (bool, bool, isize),
}

fn is_repeat(header: &Record<'_>, record: &Record<'_>) -> bool {
    header.filled().zip(record.filled()).all(|(name, text)| name.eq_ignore_ascii_case(text))
        && header.filled().count() == record.filled().count()
}

/// A cell for each heading, if each of these stands under one heading of its own.
fn under_headings<'a>(header: &Record<'_>, cells: Vec<Cell<'a>>) -> Option<Vec<Cell<'a>>> {
    let mut placed = vec![Cell::default(); header.cells.len()];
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
    pub(super) fn header_line(&self) -> Option<usize> {
        self.header.as_ref().map(|header| header.start.line)
    }

    pub(super) fn holds_numbers(&self, column: usize) -> bool {
        self.contents[column][0] + self.contents[column][1] > 0 && !self.holds_text(column)
    }

    pub(super) fn holds_text(&self, column: usize) -> bool {
        let [numbers, gaps, others] = self.contents[column];
        others > numbers + gaps
    }

    pub(super) fn holds_nothing(&self, column: usize) -> bool {
        self.contents[column][0] + self.contents[column][2] == 0
    }

    pub(super) fn header_start(&self) -> Option<Bookmark> {
        self.header.as_ref().map(|header| header.start)
    }

    /// A note for the comments among the rows that have numbers in all of these columns.
    pub(super) fn doubt_comments(&self, columns: &[usize]) -> Option<Diagnostic> {
        let start = self.header_start().unwrap_or(self.data_start);
        memchr::memchr3(b'#', b'%', b'/', &self.text.as_bytes()[start.offset..])?;
        let is_row = |record: &Record<'_>| {
            record.is_comment
                && columns
                    .iter()
                    .all(|&column| is_numeric(record.get(column)) || is_angle(record.get(column)))
        };
        let mut lines =
            Records::new(self.text, start, self.delimiter).flatten().filter(is_row).map(|row| row.start.line);
        let first = lines.next()?;
        let others = match lines.count() {
            0 => String::new(),
            count => format!(
                ", and so {} after it",
                if count == 1 { "is 1 row".into() } else { format!("are {count} rows") }
            ),
        };
        let cause =
            format!("this line is skipped as a comment{others}; if # starts a name, put quotes round that");
        Some(Diagnostic::new(cause).at(first))
    }

    /// The rows of data, each cell in its column. Comments and repeats of the header are left out.
    pub(super) fn rows(&self) -> impl Iterator<Item = Result<Record<'a>>> {
        let is_skipped = |record: &Record<'_>| {
            record.is_comment || self.header.as_ref().is_some_and(|header| is_repeat(header, record))
        };
        Records::new(self.text, self.data_start, self.delimiter)
            .filter(move |record| !record.as_ref().is_ok_and(is_skipped))
            .map(|record| record.and_then(|record| self.align(record)))
            .chain(self.rows_of_features().map(Ok))
    }

    /// The first rows.
    pub(super) fn sample(&self) -> Vec<Record<'a>> {
        self.rows().take(SAMPLE_RECORDS).flatten().collect()
    }

    /// Points a diagnostic at the header, or where one would be.
    pub(super) fn at_header(&self, error: Diagnostic) -> Diagnostic {
        let line =
            error.line().or(self.header_line()).or(self.features.is_none().then_some(self.data_start.line));
        error.at(line)
    }

    fn align(&self, mut record: Record<'a>) -> Result<Record<'a>> {
        let (width, line) = (self.headings.len(), record.start.line);
        record.cells.iter_mut().for_each(|cell| cell.is_number = self.is_typed && !cell.is_quoted);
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

    /// The decimal mark of these columns, unless the caller has `given` it. Those of `degrees` hold no thousands.
    pub(super) fn decimal_mark(
        &self,
        given: Option<DecimalMark>,
        columns: &[usize],
        degrees: &[usize],
        notes: &mut Vec<Diagnostic>,
    ) -> Result<DecimalMark> {
        if let Some(mark) = given {
            return Ok(mark);
        }
        // With no mark in any cell, a pass over the rows is spared. Among commas, only a quoted cell has one.
        let comma = if self.delimiter == Delimiter::Byte(b',') { b'"' } else { b',' };
        if self.features.is_none()
            && memchr::memchr2(b'.', comma, &self.text.as_bytes()[self.data_start.offset..]).is_none()
        {
            return Ok(DecimalMark::Point);
        }
        let mut evidence = MarkEvidence::default();
        for row in self.rows() {
            let row = row?;
            columns.iter().for_each(|&column| evidence.weigh(row.value(column), row.start.line));
            degrees.iter().for_each(|&column| evidence.weigh_small(row.value(column)));
            if evidence.is_conclusive() {
                break;
            }
        }
        if self.is_typed && self.features.is_none() {
            notes.extend(evidence.doubt_text());
        }
        let mark =
            evidence.conclude(if self.is_typed { Delimiter::Blanks } else { self.delimiter }, notes)?;
        notes.extend(self.doubt_points(columns).filter(|_| mark == DecimalMark::Point));
        Ok(mark)
    }

    /// A note if the points in these columns are read as decimal marks, but look as if they grouped thousands.
    pub(super) fn doubt_points(&self, columns: &[usize]) -> Option<Diagnostic> {
        if self.delimiter == Delimiter::Byte(b',') {
            return None;
        }
        doubt_points(&self.sample(), columns)
    }

    /// Reads each row. A comment with numbers in all the `telling` columns may have been meant as one.
    pub(super) fn read_rows<T>(
        &self,
        telling: &[usize],
        notes: &mut Vec<Diagnostic>,
        mut read: impl FnMut(&Record<'a>) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut located = |row: Record<'a>| read(&row).map_err(|error| error.at(row.start.line));
        let items: Vec<T> = self.rows().map(|row| row.and_then(&mut located)).collect::<Result<_>>()?;
        self.check_preamble(items.len(), notes)?;
        notes.extend(self.doubt_comments(telling));
        Ok(items)
    }

    /// Checks what the preamble promised, now that the rows are counted.
    pub(super) fn check_preamble(&self, rows: usize, notes: &mut Vec<Diagnostic>) -> Result<()> {
        notes.extend(
            self.doubtful_title
                .map(|line| Diagnostic::new("this line is taken as a title, not as data").at(line)),
        );
        let ending =
            |line| Diagnostic::new("this line ends the table, and what follows is not read").at(line);
        notes.extend(self.early_end.map(ending));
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
        self.at_header(error).settled_by(Setting::Columns)
    }
}
