//! SRTM `.hgt` tiles: one degree square, big-endian 16-bit heights, named for their south-western corner.

use std::sync::Arc;

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Place, Result};

use super::header::Header;
use crate::bytes::Bytes;
use crate::crs::Crs;
use crate::grid::{Placement, Window};
use crate::raster::{Raster, Sink, Values};
use crate::source::Source;

const VOID: i16 = i16::MIN;
/// Towards the poles, some products have only every second, third, fourth or sixth column.
const NARROW_TILES: [[u64; 2]; 7] =
    [[1801, 3601], [1201, 3601], [901, 3601], [601, 3601], [601, 1201], [401, 1201], [301, 1201]];

struct Rows {
    columns: i64,
    bytes: Bytes,
}

pub(super) fn open(source: Source) -> Result<Raster> {
    let name = source.path().file_name().unwrap_or_default().to_string_lossy().to_ascii_uppercase();
    let corner = (0..name.len()).find_map(|at| south_west(name.get(at..at + 7)?));
    let [west, south] = corner
        .ok_or_else(|| Diagnostic::new("an SRTM tile must be named for its corner, as N44W072.hgt is"))?;
    let stated = source.length()?;
    // A gzip file in several parts states only the length of the last.
    let length = if size_of(stated).is_some() { stated } else { source.bytes()?.length };
    let size = size_of(length).ok_or_else(|| {
        Diagnostic::new(format!(
            "{length} bytes are no tile of 16-bit heights: it is cut short or still packed"
        ))
    })?;
    // The outermost samples lie on the whole degrees, so the cells reach half a step beyond.
    let step = size.map(|side| 1.0 / (side - 1) as f64);
    let placement = Placement::upright([west - step[0] / 2.0, south + 1.0 + step[1] / 2.0], step);
    let header = Header { size, placement: Some(placement), crs: Some(Crs::degrees()), ..Header::default() };
    let header = header.with_sidecars(&source)?;
    let name = source.name();
    let open = move || {
        let bytes = source.bytes()?;
        if bytes.length != length {
            return Err(Diagnostic::new(format!(
                "the tile has {} bytes, not the {length} stated",
                bytes.length
            )));
        }
        Ok(Box::new(Rows { columns: size[0], bytes }) as Box<dyn Values>)
    };
    header.into_raster(name, "", Arc::new(open))
}

/// The columns and rows of a tile of so many bytes.
fn size_of(length: u64) -> Option<[i64; 2]> {
    let mut sizes = [[(length / 2).isqrt(); 2]].into_iter().chain(NARROW_TILES);
    sizes
        .find(|[columns, rows]| *rows >= 2 && 2 * columns * rows == length)
        .map(|size| size.map(|side| side as i64))
}

impl Values for Rows {
    fn block(&self) -> [i64; 2] {
        [self.columns, 1]
    }

    fn scan(&self, window: Window, sink: &mut Sink<'_>) -> Result<()> {
        let width = window.size()[0] as usize;
        let (mut pairs, mut run) = (vec![[0; 2]; width], vec![0.0; width]);
        for row in window.rows() {
            let offset = 2 * (row * self.columns + window.start[0]) as u64;
            self.bytes.read_at(offset, pairs.as_flattened_mut()).map_err(Diagnostic::of_io)?;
            for (value, height) in run.iter_mut().zip(pairs.iter().copied().map(i16::from_be_bytes)) {
                *value = if height == VOID { f64::NAN } else { height.into() };
            }
            sink([window.start[0], row], &mut run);
        }
        Ok(())
    }
}

/// The name of the tile that holds a place.
pub(crate) fn tile_name(place: Place) -> String {
    let [south, west] = [place.latitude, (place.longitude + 180.0).rem_euclid(360.0) - 180.0].map(f64::floor);
    let [north_or_south, east_or_west] =
        [if south < 0.0 { 'S' } else { 'N' }, if west < 0.0 { 'W' } else { 'E' }];
    format!("{north_or_south}{:02}{east_or_west}{:03}.hgt", south.abs(), west.abs())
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
