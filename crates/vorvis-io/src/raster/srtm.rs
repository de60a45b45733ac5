//! SRTM `.hgt` tiles: one degree square, big-endian 16-bit heights, named for their south-western corner.

use std::io::SeekFrom;
use std::path::Path;

use super::Input;
use super::crs::Crs;
use super::grid::{Cell, Placement, Raster};
use crate::diagnostic::{Diagnostic, Result};

const VOID: i16 = i16::MIN;

pub(super) fn open<'a>(name: &Path, input: &'a mut dyn Input) -> Result<Raster<'a>> {
    let name = name.file_name().unwrap_or_default().to_string_lossy().to_ascii_uppercase();
    let corner = (0..name.len()).find_map(|at| south_west(name.get(at..at + 7)?));
    let [west, south] = corner
        .ok_or_else(|| Diagnostic::new("an SRTM tile must be named for its corner, as N44W072.hgt is"))?;
    let bytes = input.seek(SeekFrom::End(0)).map_err(Diagnostic::new)?;
    let side = (bytes / 2).isqrt();
    if side < 2 || 2 * side * side != bytes {
        return Err(Diagnostic::new(format!(
            "{bytes} bytes are no square of 16-bit heights: the tile is cut short or still packed"
        )));
    }
    // The outermost samples lie on the whole degrees, so the cells reach half a step beyond.
    let step = 1.0 / (side - 1) as f64;
    let placement = Placement::upright([west - step / 2.0, south + 1.0 + step / 2.0], [step; 2]);
    let mut position = bytes;
    let mut read = move |cell: &Cell| {
        let mut pair = [0; 2];
        let offset = 2 * (u64::from(cell.row) * side + u64::from(cell.column));
        if offset != position {
            input.seek(SeekFrom::Start(offset))?;
        }
        input.read_exact(&mut pair)?;
        position = offset + 2;
        Ok(Some(i16::from_be_bytes(pair)).filter(|&height| height != VOID).map_or(f64::NAN, f64::from))
    };
    let fetch = move |cells: &[Cell]| {
        cells.iter().map(&mut read).collect::<std::io::Result<_>>().map_err(Diagnostic::new)
    };
    let mut raster = Raster::new([side; 2], placement, Crs::Degrees, Box::new(fetch))?;
    raster.declares_nodata = true;
    Ok(raster)
}

/// The longitude and latitude in a name such as `N44W072`.
fn south_west(name: &str) -> Option<[f64; 2]> {
    let degrees = |part: &str, positive: char, negative: char, limit: u8| {
        let value = f64::from(
            part.strip_prefix([positive, negative])?.parse::<u8>().ok().filter(|&value| value <= limit)?,
        );
        Some(if part.starts_with(negative) { -value } else { value })
    };
    Some([degrees(name.get(3..)?, 'E', 'W', 180)?, degrees(name.get(..3)?, 'N', 'S', 90)?])
}
