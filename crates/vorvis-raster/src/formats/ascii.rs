//! ESRI ASCII grids: a header of keys and values, then the rows from north to south.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::sync::Arc;

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Result, quoted};

use super::header::Header;
use crate::bytes::{Bytes, Cursor};
use crate::grid::{Placement, Window};
use crate::raster::{Raster, Sink, Values};
use crate::source::Source;

const KEYS: [&str; 10] = [
    "ncols",
    "nrows",
    "xllcorner",
    "yllcorner",
    "xllcenter",
    "yllcenter",
    "cellsize",
    "dx",
    "dy",
    "nodata_value",
];
const MAX_WORD_BYTES: usize = 400;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub(super) fn is_ascii_grid(head: &[u8]) -> bool {
    let head = head.strip_prefix(BYTE_ORDER_MARK).unwrap_or(head).trim_ascii_start();
    let first = head.split(u8::is_ascii_whitespace).next().unwrap_or_default();
    KEYS[..7].iter().any(|key| key.as_bytes().eq_ignore_ascii_case(first))
}

/// The words of a stream, one at a time, so that no line need fit in memory.
struct Words {
    input: BufReader<Cursor>,
    word: Vec<u8>,
    line: usize,
    previous: u8,
}

impl Words {
    /// Moves to the next word, and tells whether there is one.
    fn advance(&mut self) -> Result<bool> {
        self.word.clear();
        loop {
            let buffer = self.input.fill_buf().map_err(Diagnostic::of_io)?;
            let mut taken = 0;
            for &byte in buffer {
                if !byte.is_ascii_whitespace() && byte != 0x1a {
                    self.word.push(byte);
                } else if !self.word.is_empty() {
                    break;
                }
                self.line += usize::from(byte == b'\r' || byte == b'\n' && self.previous != b'\r');
                self.previous = byte;
                taken += 1;
            }
            let is_whole = taken < buffer.len() || buffer.is_empty();
            self.input.consume(taken);
            if self.word.len() > MAX_WORD_BYTES {
                return Err(self.error(format!("a value may have at most {MAX_WORD_BYTES} characters")));
            } else if is_whole {
                return Ok(!self.word.is_empty());
            }
        }
    }

    fn text(&self) -> String {
        String::from_utf8_lossy(self.word.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&self.word)).into_owned()
    }

    /// Some programs write decimal commas here. None groups thousands.
    fn number(&self) -> Result<f64> {
        let plain = str::from_utf8(&self.word).ok().and_then(|text| text.parse().ok());
        (plain.or_else(|| self.text().replace(',', ".").parse().ok()))
            .ok_or_else(|| self.error(format!("{} is not a number", quoted(&self.text()))))
    }

    fn error(&self, cause: String) -> Diagnostic {
        Diagnostic::new(cause).at(self.line)
    }
}

/// Reads the header, and stops at the first value.
fn header(bytes: &Bytes) -> Result<(BTreeMap<&'static str, f64>, Words)> {
    let mut words = Words { input: bytes.reader(), word: Vec::new(), line: 1, previous: 0 };
    let mut header = BTreeMap::new();
    while words.advance()?
        && let Some(key) = KEYS.iter().find(|key| key.eq_ignore_ascii_case(&words.text()))
    {
        words.advance()?;
        if header.insert(*key, words.number()?).is_some() {
            return Err(words.error(format!("the header gives {key} twice")));
        }
    }
    Ok((header, words))
}

pub(super) fn open(source: Source) -> Result<Raster> {
    let bytes = source.narrow_bytes()?;
    let (header, mut words) = header(&bytes)?;
    let get = |keys: &[&str]| {
        keys.iter()
            .find_map(|key| header.get(key).copied())
            .ok_or_else(|| words.error(format!("the header has no {}", keys[0])))
    };
    let size = [get(&["ncols"])?, get(&["nrows"])?];
    let cell = [get(&["cellsize", "dx"])?, get(&["cellsize", "dy"])?];
    if size.iter().any(|side| side.fract() != 0.0) || cell.iter().any(|side| *side <= 0.0) {
        return Err(Diagnostic::new("ncols and nrows must be whole numbers, and the cell size positive"));
    }
    let lower_left = |keys: [&str; 2], cell: f64| {
        Ok(get(&keys)? - if header.contains_key(keys[0]) { 0.0 } else { cell / 2.0 })
    };
    let [west, south] =
        [lower_left(["xllcorner", "xllcenter"], cell[0])?, lower_left(["yllcorner", "yllcenter"], cell[1])?];
    let placement = Some(Placement::upright([west, south + size[1] * cell[1]], cell));
    let (size, nodata) = (size.map(|side| side as i64), header.get("nodata_value").copied());
    let (name, header) =
        (source.name(), Header { size, placement, ..Header::default() }.with_sidecars(&source)?);
    let nodata = header.meaning.nodata.or(nodata);
    let open = move || Ok(Box::new(Text { size, nodata, bytes: source.narrow_bytes()? }) as Box<dyn Values>);
    let raster = header.into_raster(name, "with no .prj file", Arc::new(open))?;
    if (size[0] * size[1]) as u64 > bytes.length {
        // So many values cannot fit, and counting them says so before any memory is set aside.
        pass(&mut words, size, |_, _| Ok(()))?;
    }
    Ok(raster)
}

/// Passes over every value, as one too few or too many would shift all the rest.
fn pass(
    words: &mut Words,
    [columns, rows]: [i64; 2],
    mut visit: impl FnMut([i64; 2], &Words) -> Result<()>,
) -> Result<()> {
    let [mut column, mut row] = [0, 0];
    while !words.word.is_empty() {
        visit([column, row], words)?;
        [column, row] = if column + 1 == columns { [0, row + 1] } else { [column + 1, row] };
        words.advance()?;
    }
    if [column, row] != [0, rows] {
        let count = row * columns + column;
        return Err(
            words.error(format!("the header promises {columns} by {rows} values, but {count} follow"))
        );
    }
    Ok(())
}

struct Text {
    size: [i64; 2],
    nodata: Option<f64>,
    bytes: Bytes,
}

impl Values for Text {
    fn block(&self) -> [i64; 2] {
        self.size
    }

    fn scan(&self, window: Window, sink: &mut Sink<'_>) -> Result<()> {
        let mut run = Vec::new();
        pass(&mut header(&self.bytes)?.1, self.size, |cell, words| {
            if window.contains(cell) {
                let value = words.number()?;
                let is_void = self.nodata.is_some_and(|nodata| nodata as f32 == value as f32);
                run.push(if is_void { f64::NAN } else { value });
                if cell[0] + 1 == window.end[0] {
                    sink([window.start[0], cell[1]], &mut run);
                    run.clear();
                }
            }
            Ok(())
        })
    }
}
