//! The syntax of a clean row.

use vorvis::Number;
use vorvis_exact::internal::Decimal;

pub(super) const BATCH_ROWS: usize = 256;

/// How many cells a row has, and which are x and y.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Cells {
    pub(super) width: usize,
    pub(super) columns: [usize; 2],
}

impl Cells {
    pub(super) const X_THEN_Y: Self = Self { width: 2, columns: [0, 1] };
}

#[derive(Clone, Copy)]
pub(super) struct Syntax {
    /// A space stands for any run of them.
    pub(super) delimiter: u8,
    pub(super) cells: Cells,
}

impl Syntax {
    /// Takes rows while their numbers are short decimals, and counts them.
    #[inline(always)]
    #[expect(clippy::redundant_closure, reason = "a function passed by name is not inlined")]
    pub(super) fn short_rows(self, text: &mut &[u8], [xs, ys]: &mut [[Decimal; BATCH_ROWS]; 2]) -> usize {
        let (mut unread, mut count) = (*text, 0);
        while count < BATCH_ROWS
            && let Some((point, rest)) = self.row(
                unread,
                #[inline(always)]
                |text| short_number(text),
            )
        {
            [xs[count], ys[count]] = point;
            (unread, count) = (rest, count + 1);
        }
        *text = unread;
        count
    }

    /// The x and y of the first row, and the text after its line end.
    #[inline(always)]
    fn row<T>(self, mut text: &[u8], number: impl Fn(&mut &[u8]) -> Option<T>) -> Option<([T; 2], &[u8])> {
        let (text, Cells { width, columns }) = (&mut text, self.cells);
        let [first, second] = [columns[0].min(columns[1]), columns[0].max(columns[1])];
        self.skip_cells(text, first)?;
        let a = number(text)?;
        self.delimiter(text)?;
        self.skip_cells(text, second - first - 1)?;
        let b = number(text)?;
        for _ in second + 1..width {
            self.delimiter(text)?;
            self.skip_cell(text)?;
        }
        let point = if first == columns[0] { [a, b] } else { [b, a] };
        loop {
            match *text {
                [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] | [b'\r', rest @ ..] | rest @ [] => {
                    return Some((point, rest));
                }
                [b' ', rest @ ..] => *text = rest,
                _ => return None,
            }
        }
    }

    #[inline(always)]
    fn delimiter(self, text: &mut &[u8]) -> Option<()> {
        text.strip_prefix(&[self.delimiter]).map(|rest| *text = rest)
    }

    #[inline(always)]
    fn skip_cells(self, text: &mut &[u8], count: usize) -> Option<()> {
        (0..count).try_for_each(|_| self.skip_cell(text).and_then(|()| self.delimiter(text)))
    }

    /// Gives up on what may start a comment, or hide a delimiter.
    fn skip_cell(self, text: &mut &[u8]) -> Option<()> {
        skip_spaces(text);
        let cell = self.cell(text);
        let is_plain =
            !matches!(cell.first(), Some(b'#' | b'%' | b'/' | b'(' | b'[' | 0x80..)) && !cell.contains(&b'"');
        (is_plain && (self.delimiter != b' ' || !cell.is_empty())).then_some(())
    }

    #[inline]
    fn ends_cell(self, byte: u8) -> bool {
        byte == self.delimiter || byte == b'\n' || byte == b'\r' || byte == b'\t'
    }

    fn cell<'t>(self, text: &mut &'t [u8]) -> &'t [u8] {
        let cell;
        (cell, *text) =
            text.split_at(text.iter().position(|&byte| self.ends_cell(byte)).unwrap_or(text.len()));
        cell
    }

    /// The first row, whatever its numbers, and the text after it.
    pub(super) fn any_row(self, text: &[u8]) -> Option<([Number; 2], &[u8])> {
        self.row(text, |text| self.any_number(text))
    }

    fn any_number(self, text: &mut &[u8]) -> Option<Number> {
        skip_spaces(text);
        std::str::from_utf8(self.cell(text)).ok()?.trim_end_matches(' ').parse().ok()
    }
}

/// What follows it is left for the row to check.
#[inline(always)]
fn short_number(text: &mut &[u8]) -> Option<Decimal> {
    skip_spaces(text);
    let (number, rest) = Decimal::parse(text)?;
    *text = rest;
    Some(number)
}

#[inline(always)]
fn skip_spaces(text: &mut &[u8]) {
    while let [b' ', rest @ ..] = text {
        *text = rest;
    }
}
