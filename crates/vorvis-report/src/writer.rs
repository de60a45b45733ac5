//! Formats long lists in parallel, and numbers quickly.

use std::io::{self, Write};
use std::ops::Range;

use rayon::prelude::*;
use vorvis::{Number, Position, Reach, Real};

/// How much weight one thread formats at a time. An item weighs about as much as the numbers in it.
const CHUNK_WEIGHT: usize = 4096;

/// Text under construction.
#[derive(Debug, Default)]
pub(crate) struct Text {
    string: String,
    /// Where the end of the last region was written.
    last_end: Option<Range<usize>>,
}

impl Text {
    #[inline]
    pub(crate) fn push(&mut self, text: &str) -> &mut Self {
        self.string.push_str(text);
        self
    }

    #[inline]
    pub(crate) fn integer(&mut self, value: impl itoa::Integer) -> &mut Self {
        self.push(itoa::Buffer::new().format(value))
    }

    #[inline]
    pub(crate) fn integers(&mut self, values: &[usize], separator: &str) -> &mut Self {
        for (at, &value) in values.iter().enumerate() {
            if at > 0 {
                self.push(separator);
            }
            self.integer(value);
        }
        self
    }

    /// The shortest decimal that reads back as `float`; beyond the range of floats, 17 digits of `exact`.
    #[inline]
    fn number(&mut self, float: f64, exact: impl FnOnce() -> String) -> &mut Self {
        match float {
            _ if !float.is_normal() => self.push(&exact()),
            // An exponent is written without its plus.
            _ if float.abs() >= 1e15 => self.push(&zmij::Buffer::new().format_finite(float).replace('+', "")),
            _ if float == float as i64 as f64 => self.integer(float as i64),
            _ => self.push(zmij::Buffer::new().format_finite(float)),
        }
    }

    #[inline]
    pub(crate) fn position(&mut self, position: Position<'_>) -> &mut Self {
        self.number(position.to_f64(), || position.to_real().to_scientific())
    }

    /// Writes the start of a region that follows the last one, by copying that one's end if it is here.
    #[inline]
    pub(crate) fn region_start(&mut self, write: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        let Some(last_end) = self.last_end.take() else { return write(self) };
        self.string.extend_from_within(last_end);
        self
    }

    #[inline]
    pub(crate) fn region_end(&mut self, write: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        let start = self.string.len();
        self.last_end = Some(start..write(self).string.len());
        self
    }

    /// Gives the number just written a decimal point, if it lacks one, so that parsers keep it a float.
    pub(crate) fn pointed(&mut self) -> &mut Self {
        let is_integer = !self
            .string
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .trim_end_matches('-')
            .ends_with(['.', 'e']);
        self.push(if is_integer { ".0" } else { "" })
    }

    pub(crate) fn decimal(&mut self, number: &Number) -> &mut Self {
        self.number(number.to_f64(), || Real::from(number.clone()).to_scientific())
    }

    pub(crate) fn distance(&mut self, reach: Reach<'_>) -> &mut Self {
        self.number(reach.distance(), || reach.distance_squared().sqrt_to_scientific())
    }

    pub(crate) fn finish(&mut self) -> String {
        std::mem::take(&mut self.string)
    }
}

pub(crate) fn decimal(number: &Number) -> String {
    Text::default().decimal(number).finish()
}

/// Items go to `tray` first and move on in one copy. A new chunk's memory is often in another core's cache,
/// and each item would wait for it in turn.
#[inline(never)]
fn next_chunk<T>(
    items: &mut impl Iterator<Item = T>,
    weight: impl Fn(&T) -> usize,
    tray: &mut Vec<T>,
) -> Option<Vec<T>> {
    let mut load = 0;
    while load < CHUNK_WEIGHT
        && let Some(item) = items.next()
    {
        load += weight(&item);
        tray.push(item);
    }
    let mut chunk = Vec::new();
    chunk.append(tray);
    (!chunk.is_empty()).then_some(chunk)
}

/// Writes every item, with `separator` between. Items are gathered and written on this thread while the
/// others format them.
pub(crate) fn write_items<T: Send>(
    out: &mut dyn Write,
    items: impl Iterator<Item = T>,
    separator: &str,
    weight: impl Fn(&T) -> usize,
    format: impl Fn(&T, &mut Text) + Sync,
) -> io::Result<()> {
    // On the stack, its changing state would share cache lines with what the other threads read.
    let mut items = Box::new(items.fuse());
    let format_chunk = &|chunk: Vec<T>| {
        let mut text = Text { string: String::with_capacity(24 * CHUNK_WEIGHT), last_end: None };
        for item in &chunk {
            if !separator.is_empty() {
                text.push(separator);
            }
            format(item, &mut text);
        }
        text.string
    };
    let mut tray = Vec::new();
    write_chunks(out, separator.len(), &mut || {
        let chunk = next_chunk(&mut *items, &weight, &mut tray)?;
        Some(Box::new(move || format_chunk(chunk)))
    })
}

/// Formats some items. It hides their type, so that the parallel code is compiled only once.
type Chunk<'a> = Box<dyn FnOnce() -> String + Send + 'a>;

/// Writes the texts of all chunks in order, less their first `skipped` bytes in all.
fn write_chunks<'a>(
    out: &mut dyn Write,
    mut skipped: usize,
    next: &mut dyn FnMut() -> Option<Chunk<'a>>,
) -> io::Result<()> {
    let (mut gathered, mut formatted): (Vec<Chunk<'a>>, Vec<String>) = (Vec::new(), Vec::new());
    loop {
        let (batch, texts) = (std::mem::take(&mut gathered), std::mem::take(&mut formatted));
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| formatted = batch.into_par_iter().with_max_len(1).map(|chunk| chunk()).collect());
            gathered.extend(std::iter::from_fn(&mut *next).take(8 * rayon::current_num_threads()));
            texts.iter().try_for_each(|text| out.write_all(&text.as_bytes()[std::mem::take(&mut skipped)..]))
        })?;
        if gathered.is_empty() && formatted.is_empty() {
            return Ok(());
        }
    }
}
