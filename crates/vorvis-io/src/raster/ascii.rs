//! ESRI ASCII grids: a header of keys and values, then the rows from north to south.

use std::collections::BTreeMap;
use std::path::Path;

use super::crs::Crs;
use super::grid::{Cell, Placement, Raster};
use super::{Input, prj};
use crate::diagnostic::{Diagnostic, Result, quoted};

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
/// Cells this small, on a grid that fits the globe, are taken as degrees: as metres they would be 10 cm.
const LARGEST_CELL_IN_DEGREES: f64 = 0.1;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub(crate) fn is_ascii_grid(head: &[u8]) -> bool {
    let head = head.strip_prefix(BYTE_ORDER_MARK).unwrap_or(head).trim_ascii_start();
    let first = head.split(u8::is_ascii_whitespace).next().unwrap_or_default();
    KEYS[..7].iter().any(|key| key.as_bytes().eq_ignore_ascii_case(first))
}

/// The words of a stream, one at a time, so that no line need fit in memory.
struct Words<'a> {
    input: &'a mut dyn Input,
    word: Vec<u8>,
    line: usize,
    previous: u8,
}

impl Words<'_> {
    /// Moves to the next word, and tells whether there is one.
    fn advance(&mut self) -> Result<bool> {
        self.word.clear();
        loop {
            let buffer = self.input.fill_buf().map_err(Diagnostic::new)?;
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
        self.text()
            .replace(',', ".")
            .parse()
            .map_err(|_| self.error(format!("{} is not a number", quoted(&self.text()))))
    }

    fn error(&self, cause: String) -> Diagnostic {
        Diagnostic::new(cause).at(self.line)
    }
}

pub(super) fn open<'a>(path: Option<&Path>, input: &'a mut dyn Input) -> Result<Raster<'a>> {
    let mut words = Words { input, word: Vec::new(), line: 1, previous: 0 };
    let mut header = BTreeMap::new();
    while words.advance()?
        && let Some(key) = KEYS.iter().find(|key| key.eq_ignore_ascii_case(&words.text()))
    {
        words.advance()?;
        if header.insert(*key, words.number()?).is_some() {
            return Err(words.error(format!("the header gives {key} twice")));
        }
    }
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
    let [east, north] = [west + size[0] * cell[0], south + size[1] * cell[1]];

    let fits_globe = west >= -181.0 && east <= 361.0 && south >= -91.0 && north <= 91.0;
    let prj::Definition { crs, doubt, metres_per_height } =
        path.map(prj::read).transpose()?.flatten().unwrap_or_else(|| {
            let is_in_degrees = fits_globe && cell[0] < LARGEST_CELL_IN_DEGREES;
            let (crs, unit) = if is_in_degrees {
                (Crs::Degrees, "degrees")
            } else {
                (Crs::Local { metres_per_unit: 1.0 }, "metres")
            };
            let doubt = Some(format!("with no .prj file, the grid is taken to be in {unit}"));
            prj::Definition { crs, doubt, metres_per_height: 1.0 }
        });
    let (size, nodata) = (size.map(|side| side as u64), header.get("nodata_value").copied());
    let fetch = move |cells: &[Cell]| fetch(&mut words, size, nodata, cells);
    let mut raster = Raster::new(size, Placement::upright([west, north], cell), crs, Box::new(fetch))?;
    (raster.crs_doubt, raster.declares_nodata) = (doubt, nodata.is_some());
    raster.metres_per_height = metres_per_height;
    Ok(raster)
}

/// Passes over every value, as one too few or too many would shift all the rest.
fn fetch(
    words: &mut Words<'_>,
    [columns, rows]: [u64; 2],
    nodata: Option<f64>,
    cells: &[Cell],
) -> Result<Vec<f64>> {
    let mut wanted =
        cells.iter().map(|cell| u64::from(cell.row) * columns + u64::from(cell.column)).peekable();
    let mut values = Vec::with_capacity(cells.len());
    let mut count = 0;
    while !words.word.is_empty() {
        if wanted.next_if_eq(&count).is_some() {
            let value = words.number()?;
            values.push(if nodata.is_some_and(|nodata| nodata as f32 == value as f32) {
                f64::NAN
            } else {
                value
            });
        }
        count += 1;
        words.advance()?;
    }
    if count != columns * rows {
        return Err(
            words.error(format!("the header promises {columns} by {rows} values, but {count} follow"))
        );
    }
    Ok(values)
}
