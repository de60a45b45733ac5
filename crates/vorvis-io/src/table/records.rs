//! Splits text into rows of cells.

use std::borrow::Cow;
use std::ops::Range;

use csv_core::ReadFieldResult;
use vorvis_common::Diagnostic;
use vorvis_common::internal::Result;

use crate::points::LinePoint;
use crate::text::line_ends;

const MAX_LINE_BYTES: usize = 1 << 20;
/// What spreadsheets write after `#` for a formula that failed. Such a line is a row, and no comment.
const FORMULA_ERRORS: [&str; 9] =
    ["N/A", "VALUE!", "REF!", "DIV/0!", "NUM!", "NAME?", "NULL!", "SPILL!", "ERROR!"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Delimiter {
    Byte(u8),
    /// Any run of blanks.
    Blanks,
    /// Two blanks or more, so that a cell may hold single spaces.
    WideBlanks,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Cell<'a> {
    /// Trimmed, and without its quotes.
    pub(super) text: Cow<'a, str>,
    /// Which characters of the line it takes up, where blanks delimit.
    pub(super) columns: Range<usize>,
    pub(super) is_quoted: bool,
    /// Whether the file holds it as a number.
    pub(super) is_number: bool,
}

/// The content of a cell.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Value<'a> {
    pub(super) text: &'a str,
    /// If so, the text has a decimal point, whatever mark the file's other cells have.
    pub(super) is_number: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Record<'a> {
    pub(super) start: Bookmark,
    pub(super) cells: Vec<Cell<'a>>,
    /// If so, the cells are those of the text after the marker.
    pub(super) is_comment: bool,
    /// If it is the row of a point on a map.
    pub(super) point: Option<&'a LinePoint>,
}

impl Record<'_> {
    /// The text in a column; empty past the last.
    pub(super) fn get(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    pub(super) fn value(&self, column: usize) -> Value<'_> {
        self.cells
            .get(column)
            .map(|cell| Value { text: &cell.text, is_number: cell.is_number })
            .unwrap_or_default()
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| &*cell.text).filter(|text| !text.is_empty())
    }
}

/// The start of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bookmark {
    pub(super) offset: usize,
    pub(super) line: usize,
}

impl Bookmark {
    pub(super) const START: Self = Self { offset: 0, line: 1 };
}

/// The records of a text that have anything in them.
pub(super) struct Records<'a> {
    text: &'a str,
    at: Bookmark,
    delimiter: Delimiter,
    /// Made on the first quote, as few files have any.
    unquoter: Option<csv_core::Reader>,
}

impl<'a> Records<'a> {
    pub(super) fn new(text: &'a str, at: Bookmark, delimiter: Delimiter) -> Self {
        // DOS programs end a file with this byte.
        Self { text: text.trim_end_matches('\x1a'), at, delimiter, unquoter: None }
    }

    fn read(&mut self) -> Result<Record<'a>> {
        let start = self.at;
        let rest = &self.text[start.offset..];
        let mut length = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
        if length > MAX_LINE_BYTES {
            return Err(Diagnostic::new("a line may have at most 1 MiB").at(start.line));
        }
        let line = &rest[..length];
        let comment = ["#", "//", "%"].iter().find_map(|marker| line.trim_start().strip_prefix(marker));
        let comment = comment.filter(|text| !FORMULA_ERRORS.iter().any(|fault| text.starts_with(fault)));
        let cells = match (self.delimiter, comment) {
            (Delimiter::Byte(byte), None) if line.contains('"') => {
                let (cells, taken) = self.unquote(rest, byte).map_err(|error| error.at(start.line))?;
                length = taken;
                cells
            }
            (Delimiter::Byte(byte), _) => {
                comment.unwrap_or(line).split(char::from(byte)).map(|text| cell(text.into())).collect()
            }
            (blanks, _) => split_at_blanks(comment.unwrap_or(line), blanks),
        };
        length += if rest[length..].starts_with("\r\n") { 2 } else { usize::from(length < rest.len()) };
        self.at = Bookmark {
            offset: start.offset + length,
            line: start.line + line_ends(&rest.as_bytes()[..length]),
        };
        Ok(Record { start, cells, is_comment: comment.is_some(), point: None })
    }

    /// Reads one record, which may span lines, and tells its length without the last line end.
    fn unquote(&mut self, text: &str, delimiter: u8) -> Result<(Vec<Cell<'a>>, usize)> {
        let reader =
            self.unquoter.get_or_insert_with(|| csv_core::ReaderBuilder::new().delimiter(delimiter).build());
        reader.reset();
        let input = &text.as_bytes()[..text.len().min(MAX_LINE_BYTES + 1)];
        let (mut cells, mut field, mut taken) = (Vec::new(), Vec::new(), 0);
        let mut buffer = [0; 256];
        let mut field_start = 0;
        loop {
            if taken == field_start {
                // People type a space before the opening quote.
                let spaces = input[taken..].iter().take_while(|&&byte| byte == b' ').count();
                taken += if input.get(taken + spaces) == Some(&b'"') { spaces } else { 0 };
                field_start = taken;
            }
            let (result, read, written) = reader.read_field(&input[taken..], &mut buffer);
            taken += read;
            field.extend_from_slice(&buffer[..written]);
            let record_end = match result {
                ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => continue,
                ReadFieldResult::Field { record_end } => record_end,
                ReadFieldResult::End => true,
            };
            let raw = &input[field_start..taken];
            if raw.starts_with(b"\"") && memchr::memchr_iter(b'"', raw).count() % 2 == 1
                || taken > MAX_LINE_BYTES
            {
                return Err(Diagnostic::new("a quote opens here and is not closed"));
            }
            cells.push(Cell {
                is_quoted: raw.starts_with(b"\""),
                ..cell(String::from_utf8_lossy(&field).into_owned().into())
            });
            field.clear();
            field_start = taken;
            if record_end {
                return Ok((cells, taken - usize::from(read > 0)));
            }
        }
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = Result<Record<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.at.offset < self.text.len() {
            match self.read() {
                Ok(record) if record.filled().next().is_none() => {}
                Ok(record) => return Some(Ok(record)),
                Err(error) => {
                    self.at.offset = self.text.len();
                    return Some(Err(error));
                }
            }
        }
        None
    }
}

fn cell(text: Cow<'_, str>) -> Cell<'_> {
    let is_padding =
        |character: char| character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}');
    let text = match text {
        Cow::Borrowed(text) => text.trim_matches(is_padding).into(),
        Cow::Owned(text) => text.trim_matches(is_padding).to_owned().into(),
    };
    Cell { text, ..Cell::default() }
}

/// Quotes hold a cell together, and a unit in brackets stays with the name before it.
fn split_at_blanks(line: &str, delimiter: Delimiter) -> Vec<Cell<'_>> {
    let is_blank = |character: char| matches!(character, ' ' | '\t');
    let mut cells = Vec::new();
    let mut rest = line.trim_end();
    let mut column = 0;
    while let Some(start) = rest.find(|character: char| !is_blank(character)) {
        column += start;
        rest = &rest[start..];
        let quoted = rest.strip_prefix('"').and_then(|inner| inner.split_once('"')).map(|(text, _)| text);
        let ends_cell = |&(at, _): &(usize, &str)| {
            let after = &rest[at + 1..];
            let is_single_space = rest[at..].starts_with(' ') && !after.starts_with(is_blank);
            !is_single_space || delimiter == Delimiter::Blanks && !after.starts_with(['(', '['])
        };
        let length = quoted.map_or_else(
            || rest.match_indices(is_blank).find(ends_cell).map_or(rest.len(), |end| end.0),
            |text| text.len() + 2,
        );
        let width = rest[..length].chars().count();
        cells
            .push(Cell { columns: column..column + width, ..cell(quoted.unwrap_or(&rest[..length]).into()) });
        column += width;
        rest = &rest[length..];
    }
    cells
}
