//! Numbers as people write them: decimal commas, grouped thousands, words for missing values.

use std::borrow::Cow;

use vorvis::Number;
use vorvis::errors::NumberError;
use vorvis_common::internal::{Result, quoted};
use vorvis_common::{Diagnostic, Setting};

use super::records::{Delimiter, Record, Value};
use crate::DecimalMark;

const MARKS: [DecimalMark; 2] = [DecimalMark::Point, DecimalMark::Comma];

/// Whether a cell says that there is no value.
pub(crate) fn is_missing(text: &str) -> bool {
    let words = [
        "", "nan", "-nan", "nodata", "no data", "no_data", "na", "n/a", "#n/a", "null", "<null>", "none",
        "*", "-", "–", "—",
    ];
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// The text with a decimal point and no grouping, if its separators make sense under `mark`.
fn plain(text: &str, mark: DecimalMark) -> Option<Cow<'_, str>> {
    let (decimal, other) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let is_grouping = |character: char| {
        character == other || matches!(character, ' ' | '\'' | '’' | '\u{a0}' | '\u{2009}' | '\u{202f}')
    };
    if !text.contains(|character: char| is_grouping(character) || character == ',' || character == '−') {
        return Some(text.into());
    }
    let (whole, decimals) = text.split_once(decimal).unwrap_or((text, "0"));
    let mut groups = whole.trim_start_matches(['-', '+', '−']).split(is_grouping);
    let first = groups.next()?;
    let is_triple = |group: &str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
    let grouping_fits = !whole.contains(is_grouping)
        || (1..=3).contains(&first.len()) && !first.starts_with('0') && groups.all(is_triple);
    (grouping_fits && !decimals.is_empty() && !decimals.contains(is_grouping))
        .then(|| text.replace(is_grouping, "").replace(decimal, ".").replace('−', "-").into())
}

fn parse(text: &str, mark: DecimalMark) -> std::result::Result<Number, NumberError> {
    plain(text, mark).ok_or(NumberError::Malformed)?.parse()
}

/// Whether the text is a number under either mark. One past a limit counts, so that its own error is shown.
pub(super) fn is_numeric(text: &str) -> bool {
    // The search for a delimiter asks this of thousands of cells, and most need no parsing.
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    text.splitn(2, ['.', ',']).all(is_digits)
        || MARKS.iter().any(|&mark| parse(text, mark) != Err(NumberError::Malformed))
}

/// Reads a cell of the column `what`.
pub(super) fn number(Value { text, is_number }: Value<'_>, mark: DecimalMark, what: &str) -> Result<Number> {
    let mark = if is_number { DecimalMark::Point } else { mark };
    parse(text, mark).map_err(|error| match error {
        NumberError::Malformed if text.is_empty() => Diagnostic::new(format!("{what} is missing")),
        NumberError::Malformed if is_numeric(text) => {
            let expected = if mark == DecimalMark::Point { "points" } else { "commas" };
            Diagnostic::new(format!(
                "{what} is {}, but the file is being read with decimal {expected}",
                quoted(text)
            ))
            .settled_by(Setting::DecimalMark)
        }
        _ => Diagnostic::new(format!("{what} is {}: {error}", quoted(text))),
    })
}

/// A number under either mark, and the step of its last digit.
pub(super) fn rounded(value: Value<'_>) -> Option<[f64; 2]> {
    let text = MARKS.iter().find_map(|&mark| plain(value.text, mark))?;
    let decimals = text.split_once('.').map_or(0, |(_, decimals)| decimals.trim_end_matches('0').len());
    Some([text.parse().ok()?, 0.1_f64.powi(decimals as i32)])
}

/// Finds a column such as 980, 1.020, 990, where every point in the table could group thousands.
pub(super) fn doubt_points(rows: &[Record<'_>], columns: &[usize]) -> Option<Diagnostic> {
    let cells = |column: usize| rows.iter().map(move |row| (row.get(column), row.start.line));
    let dotted = |column: usize| cells(column).filter(|(text, _)| text.contains('.'));
    let could_group = columns
        .iter()
        .flat_map(|&column| dotted(column))
        .all(|(text, _)| parse(text, DecimalMark::Comma).is_ok());
    let is_out_of_scale = |&column: &usize| {
        let is_small = |(text, _): (&str, usize)| text.parse::<f64>().is_ok_and(|value| value.abs() < 10.0);
        cells(column).any(|(text, _)| text.parse::<u32>().is_ok_and(|value| (100..1000).contains(&value)))
            && dotted(column).all(is_small)
    };
    let (text, line) =
        columns.iter().copied().filter(is_out_of_scale).flat_map(dotted).next().filter(|_| could_group)?;
    Some(maybe_thousands(text, line))
}

fn maybe_thousands(text: &str, line: usize) -> Diagnostic {
    let cause = format!("{} is read with a decimal point, though it may mean thousands", quoted(text));
    Diagnostic::new(cause).at(line).settled_by(Setting::DecimalMark)
}

/// Works out a table's decimal mark from the cells that will be read as numbers.
#[derive(Debug, Default)]
pub(super) struct MarkEvidence {
    /// From the first cell that only one mark can explain.
    proven: Option<DecimalMark>,
    /// The first cell that is a different number under each mark, and its line.
    doubtful: Option<(String, usize)>,
}

impl MarkEvidence {
    pub(super) fn is_conclusive(&self) -> bool {
        self.proven.is_some()
    }

    /// Weighs a number that is below 1,000, so that its one separator marks decimals.
    pub(super) fn weigh_small(&mut self, Value { text, is_number }: Value<'_>) {
        let explains = |&(mark, sign): &(DecimalMark, char)| {
            !is_number && text.contains(sign) && parse(text, mark).is_ok()
        };
        self.proven =
            self.proven.or_else(|| MARKS.into_iter().zip(['.', ',']).find(explains).map(|found| found.0));
    }

    pub(super) fn weigh(&mut self, Value { text, is_number }: Value<'_>, line: usize) {
        if self.proven.is_none() && !is_number && text.contains([',', '.']) {
            match MARKS.map(|mark| parse(text, mark).is_ok()) {
                [true, false] => self.proven = Some(DecimalMark::Point),
                [false, true] => self.proven = Some(DecimalMark::Comma),
                [true, true]
                    if self
                        .doubtful
                        .as_ref()
                        .is_none_or(|(first, _)| !first.contains(',') && text.contains(',')) =>
                {
                    self.doubtful = Some((text.to_owned(), line));
                }
                _ => {}
            }
        }
    }

    /// A note for text such as 2.000 in a sheet, which the spreadsheet itself did not take for a number.
    pub(super) fn doubt_text(&self) -> Option<Diagnostic> {
        let (text, line) = self.doubtful.as_ref().filter(|_| self.proven.is_none())?;
        Some(maybe_thousands(text, *line))
    }

    /// Where the cells prove nothing, the delimiter tells which convention wrote the file.
    pub(super) fn conclude(self, delimiter: Delimiter, notes: &mut Vec<Diagnostic>) -> Result<DecimalMark> {
        let (None, Some((text, line))) = (self.proven, &self.doubtful) else {
            return Ok(self.proven.unwrap_or(DecimalMark::Point));
        };
        let doubt = |cause: &str| {
            Diagnostic::new(format!("{} {cause}", quoted(text))).at(*line).settled_by(Setting::DecimalMark)
        };
        let (mark, reading) = match (delimiter, text.contains(',')) {
            (Delimiter::Byte(b','), true) => {
                (DecimalMark::Point, "is read as thousands, since commas separate the cells")
            }
            (Delimiter::Byte(b';'), true) => {
                (DecimalMark::Comma, "is read with a decimal comma, since semicolons separate the cells")
            }
            (Delimiter::Byte(b';'), false) | (_, true) => {
                return Err(doubt(
                    "is ambiguous: nothing in the file tells whether it has decimals or thousands",
                ));
            }
            (_, false) => return Ok(DecimalMark::Point),
        };
        notes.push(doubt(reading));
        Ok(mark)
    }
}
