//! Reads a clean table in parallel. At the first irregularity it gives up, and the careful reader takes over.

use std::num::NonZeroU64;

use rayon::prelude::*;
use vorvis::{Number, Terrain, TerrainBuilder};
use vorvis_exact::internal::{Scalar, from_machine_parts, parse_short_decimal};

use super::layout::Layout;
use super::records::Delimiter;
use crate::samples::{as_float, is_near, is_usual_void};
use crate::{DecimalMark, ProfileReader, Units};

const CHUNK_BYTES: usize = 1 << 17;

struct Scanner<'a> {
    /// A space stands for any run of them.
    delimiter: u8,
    width: usize,
    columns: [usize; 2],
    nodata: Option<&'a [Number]>,
    y_factor: Option<Number>,
}

/// The terrain that the careful reader would give, or `None`.
pub(super) fn read(
    reader: &ProfileReader,
    layout: &Layout<'_>,
    columns: [usize; 2],
    units: Units,
) -> Option<Terrain> {
    let data = &layout.text.as_bytes()[layout.data_start.offset..];
    // Among semicolons, even 1.234 needs thought.
    let is_plain = match reader.decimal_mark {
        Some(mark) => mark == DecimalMark::Point,
        None => layout.delimiter != Delimiter::Byte(b';') || memchr::memchr(b'.', data).is_none(),
    };
    let delimiter = match layout.delimiter {
        Delimiter::Byte(byte) if is_plain => byte,
        Delimiter::Blanks if is_plain => b' ',
        _ => return None,
    };
    let y_factor = (units.x() != units.y()).then(|| units.height_to_terrain(&Number::ONE));
    let scanner = Scanner {
        delimiter,
        width: layout.headings.len(),
        columns,
        nodata: reader.nodata.as_deref(),
        y_factor,
    };

    let line_start = |at: usize| {
        data.get(at..).and_then(|rest| memchr::memchr(b'\n', rest)).map_or(data.len(), |end| at + end + 1)
    };
    let seams: Vec<usize> =
        std::iter::successors(Some(0), |&at| (at < data.len()).then(|| line_start(at + CHUNK_BYTES)))
            .collect();

    let chunks: Vec<&[u8]> = seams.array_windows().map(|&[start, end]| &data[start..end]).collect();
    let mut whole = TerrainBuilder::with_capacity(chunks.par_iter().map(|chunk| line_count(chunk)).sum());
    // One batch is joined on while the next is read, and its memory is used again.
    let mut parts: Vec<TerrainBuilder> = Vec::new();
    for batch in chunks.chunks(4 * rayon::current_num_threads()).chain([&[][..]]) {
        let read =
            || batch.par_iter().with_max_len(1).map(|chunk| scanner.scan(chunk)).collect::<Option<Vec<_>>>();
        let (joined, next) = rayon::join(|| parts.iter().try_for_each(|part| whole.append(part)), read);
        parts = joined.ok().and(next)?;
    }
    whole.build().ok()
}

impl Scanner<'_> {
    #[expect(clippy::redundant_closure, reason = "a function passed by name is not inlined")]
    fn scan(&self, mut text: &[u8]) -> Option<TerrainBuilder> {
        let mut builder = TerrainBuilder::with_capacity(line_count(text));
        let mut previous_height = 0.0;
        while let [first, rest @ ..] = text {
            if matches!(first, b'\n' | b'\r') {
                text = rest;
                continue;
            }
            // Two calls, so that short numbers never leave the registers.
            if let Some(([x, y], rest)) = self.row(
                text,
                #[inline(always)]
                |text| short_number(text),
            ) {
                self.add(
                    &mut builder,
                    from_machine_parts(x.0, x.1),
                    from_machine_parts(y.0, y.1),
                    &mut previous_height,
                )?;
                text = rest;
            } else {
                let ([x, y], rest) = self.row(text, |text| self.any_number(text))?;
                self.add(&mut builder, x, y, &mut previous_height)?;
                text = rest;
            }
        }
        Some(builder)
    }

    /// Gives up on a gap, and on an x that does not rise.
    #[inline(always)]
    fn add(
        &self,
        builder: &mut TerrainBuilder,
        x: Number,
        y: Number,
        previous_height: &mut f64,
    ) -> Option<()> {
        let height = Scalar::float_of(&y);
        let is_gap = match self.nodata {
            Some(values) => values.contains(&y),
            None => {
                !(-9_998.0..1e38).contains(&height)
                    && is_usual_void(as_float(&y))
                    && !is_near(height, *previous_height)
            }
        };
        if is_gap {
            return None;
        }
        *previous_height = height;
        match &self.y_factor {
            Some(factor) => builder.push(x, &y * factor).ok(),
            None => builder.push(x, y).ok(),
        }
    }

    /// The x and y of the first row, and the text from its line end on.
    #[inline(always)]
    fn row<'t, T>(
        &self,
        mut text: &'t [u8],
        number: impl Fn(&mut &[u8]) -> Option<T>,
    ) -> Option<([T; 2], &'t [u8])> {
        let text = &mut text;
        let [first, second] = [self.columns[0].min(self.columns[1]), self.columns[0].max(self.columns[1])];
        self.skip_cells(text, first)?;
        let a = number(text)?;
        self.delimiter(text)?;
        self.skip_cells(text, second - first - 1)?;
        let b = number(text)?;
        for _ in second + 1..self.width {
            self.delimiter(text)?;
            self.skip_cell(text)?;
        }
        skip_spaces(text);
        let point = if first == self.columns[0] { [a, b] } else { [b, a] };
        matches!(text.first(), None | Some(b'\n' | b'\r')).then_some((point, *text))
    }

    #[inline(always)]
    fn delimiter(&self, text: &mut &[u8]) -> Option<()> {
        text.strip_prefix(&[self.delimiter]).map(|rest| *text = rest)
    }

    #[inline(always)]
    fn skip_cells(&self, text: &mut &[u8], count: usize) -> Option<()> {
        (0..count).try_for_each(|_| self.skip_cell(text).and_then(|()| self.delimiter(text)))
    }

    /// Gives up on what may start a comment, or hide a delimiter.
    fn skip_cell(&self, text: &mut &[u8]) -> Option<()> {
        skip_spaces(text);
        let cell = self.cell(text);
        let is_plain =
            !matches!(cell.first(), Some(b'#' | b'%' | b'/' | b'(' | b'[' | 0x80..)) && !cell.contains(&b'"');
        (is_plain && (self.delimiter != b' ' || !cell.is_empty())).then_some(())
    }

    #[inline]
    fn ends_cell(&self, byte: u8) -> bool {
        byte == self.delimiter || byte == b'\n' || byte == b'\r' || byte == b'\t'
    }

    fn cell<'t>(&self, text: &mut &'t [u8]) -> &'t [u8] {
        let cell;
        (cell, *text) =
            text.split_at(text.iter().position(|&byte| self.ends_cell(byte)).unwrap_or(text.len()));
        cell
    }

    fn any_number(&self, text: &mut &[u8]) -> Option<Number> {
        skip_spaces(text);
        std::str::from_utf8(self.cell(text)).ok()?.trim_end_matches(' ').parse().ok()
    }
}

/// What follows it is left for the row to check.
#[inline(always)]
fn short_number(text: &mut &[u8]) -> Option<(i64, NonZeroU64)> {
    skip_spaces(text);
    let (number, rest) = parse_short_decimal(text)?;
    *text = rest;
    Some(number)
}

fn line_count(text: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', text).count() + 1
}

#[inline(always)]
fn skip_spaces(text: &mut &[u8]) {
    while let [b' ', rest @ ..] = text {
        *text = rest;
    }
}
