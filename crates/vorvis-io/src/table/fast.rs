//! Reads a clean table in parallel. At the first irregularity it gives up, and the careful reader takes over.

mod rows;

use rayon::prelude::*;
use vorvis::{Number, Terrain, TerrainBuilder};
use vorvis_common::internal::is_usual_void;
use vorvis_exact::internal::{Decimal, Scalar};
use vorvis_terrain::internal::push_decimals;

use super::layout::Layout;
use super::records::Delimiter;
use crate::samples::{as_float, is_near};
use crate::settings::Settings;
use crate::{DecimalMark, Units};
use rows::{BATCH_ROWS, Cells, Syntax};

const CHUNK_BYTES: usize = 1 << 17;
/// No usual mark of a void lies between this and 1e38.
const LOWEST_PLAIN_HEIGHT: f64 = -9_998.0;

struct Scanner<'a> {
    syntax: Syntax,
    nodata: Option<&'a [Number]>,
    y_factor: Option<Number>,
}

/// The terrain that the careful reader would give, or `None`.
pub(super) fn read(
    reader: &Settings,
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
        syntax: Syntax { delimiter, cells: Cells { width: layout.headings.len(), columns } },
        nodata: reader.nodata.as_deref(),
        y_factor,
    };

    let line_start = |at: usize| {
        data.get(at..).and_then(|rest| memchr::memchr(b'\n', rest)).map_or(data.len(), |end| at + end + 1)
    };
    let seams: Vec<usize> =
        std::iter::successors(Some(0), |&at| (at < data.len()).then(|| line_start(at + CHUNK_BYTES)))
            .collect();

    let chunks = seams.par_windows(2).map(|ends| &data[ends[0]..ends[1]]);
    let chunks: Vec<(&[u8], usize)> = chunks.map(|chunk| (chunk, line_count(chunk))).collect();
    let mut whole = TerrainBuilder::with_capacity(chunks.iter().map(|(_, lines)| lines).sum());
    // One batch is joined on while the next is read, and its memory is used again.
    let mut parts: Vec<TerrainBuilder> = Vec::new();
    for batch in chunks.chunks(4 * rayon::current_num_threads()).chain([&[][..]]) {
        let read = || {
            batch
                .par_iter()
                .with_max_len(1)
                .map(|&(chunk, lines)| scanner.scan(chunk, lines))
                .collect::<Option<Vec<_>>>()
        };
        let (joined, next) = rayon::join(|| parts.iter().try_for_each(|part| whole.append(part)), read);
        parts = joined.ok().and(next)?;
    }
    whole.build().ok()
}

impl Scanner<'_> {
    fn scan(&self, mut text: &[u8], lines: usize) -> Option<TerrainBuilder> {
        let mut builder = TerrainBuilder::with_capacity(lines);
        let mut previous_height = 0.0;
        let mut batch = [[Decimal::default(); BATCH_ROWS]; 2];
        while !text.is_empty() {
            // The commonest table gets a loop of its own, with its columns compiled in.
            let count = match self.syntax.cells {
                Cells::X_THEN_Y => {
                    Syntax { cells: Cells::X_THEN_Y, ..self.syntax }.short_rows(&mut text, &mut batch)
                }
                _ => self.syntax.short_rows(&mut text, &mut batch),
            };
            self.add_batch(&mut builder, &batch[0][..count], &batch[1][..count], &mut previous_height)?;
            match text {
                [b'\n' | b'\r', rest @ ..] => text = rest,
                [_, ..] if count < BATCH_ROWS => {
                    let ([x, y], rest) = self.syntax.any_row(text)?;
                    self.add(&mut builder, x, y, &mut previous_height)?;
                    text = rest;
                }
                _ => {}
            }
        }
        Some(builder)
    }

    fn add_batch(
        &self,
        builder: &mut TerrainBuilder,
        xs: &[Decimal],
        ys: &[Decimal],
        previous_height: &mut f64,
    ) -> Option<()> {
        let may_be_void =
            |y: &Decimal| y.digits <= LOWEST_PLAIN_HEIGHT as i64 && is_usual_void(as_float(&y.number()));
        if self.nodata.is_some() || self.y_factor.is_some() || ys.iter().any(may_be_void) {
            return xs
                .iter()
                .zip(ys)
                .try_for_each(|(x, y)| self.add(builder, x.number(), y.number(), previous_height));
        }
        *previous_height = ys.last().map_or(*previous_height, |y| Scalar::float_of(&y.number()));
        push_decimals(builder, xs, ys)
    }

    /// Gives up on a gap, and on an x that does not rise.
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
                !(LOWEST_PLAIN_HEIGHT..1e38).contains(&height)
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
}

fn line_count(text: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', text).count() + 1
}

#[cfg(test)]
mod tests;
