//! The keys that georeference a TIFF, after OGC GeoTIFF 1.1.

use std::collections::BTreeMap;

use vorvis_common::internal::{GeoKey, Result};

use super::tags::{Tag, Tags};
use crate::grid::Placement;

const RASTER_TYPE: u64 = 1025;
const PIXEL_IS_POINT: u32 = 2;
const FIRST_VERTICAL: u64 = 4096;
const IN_DOUBLES: u64 = 34736;
const IN_TEXT: u64 = 34737;
const USER_DEFINED: u64 = 32767;

pub(super) struct GeoKeys {
    /// A header of four numbers, then four for each key: its id, where its value is, a count, and the value
    /// or its index there.
    directory: Vec<u64>,
    doubles: Vec<f64>,
    text: String,
}

impl GeoKeys {
    pub(super) fn read(tags: &mut Tags) -> Result<Self> {
        Ok(Self {
            directory: tags.integers(Tag::GeoKeyDirectoryTag)?,
            doubles: tags.floats(Tag::GeoDoubleParamsTag)?,
            text: tags.text(Tag::GeoAsciiParamsTag)?,
        })
    }

    /// The count, and the value or its index.
    fn entry(&self, key: u64, location: u64) -> Option<[usize; 2]> {
        let entry =
            self.directory.as_chunks::<4>().0.iter().skip(1).find(|entry| entry[..2] == [key, location])?;
        Some([entry[2], entry[3]].map(|number| usize::from(number as u16)))
    }

    /// The value of a key that holds a code, unless it says that there is none.
    pub(super) fn code(&self, key: u64) -> Option<u32> {
        self.entry(key, 0)
            .map(|[_, code]| code as u32)
            .filter(|&code| code != 0 && u64::from(code) != USER_DEFINED)
    }

    pub(super) fn numbers(&self, key: u64) -> Option<&[f64]> {
        self.entry(key, IN_DOUBLES).and_then(|[count, start]| self.doubles.get(start..start + count))
    }

    pub(super) fn number(&self, key: u64) -> Option<f64> {
        self.numbers(key)?.first().copied()
    }

    /// Citations are fields such as `Datum = …|`. This is the first field of a name in any of them.
    pub(super) fn cited(&self, name: &str) -> Option<&str> {
        self.text.split('|').find_map(|field| Some(field.split_once(&format!("{name} = "))?.1.trim()))
    }

    pub(super) fn citation(&self, key: u64) -> Option<&str> {
        let text = self.entry(key, IN_TEXT).and_then(|[count, start]| self.text.get(start..start + count))?;
        Some(text.trim_end_matches('|'))
    }

    /// Those that give the horizontal system.
    pub(super) fn horizontal(&self) -> BTreeMap<u16, GeoKey> {
        let keys = self.directory.as_chunks::<4>().0.iter().skip(1).map(|entry| entry[0]);
        let value = |key: u64| {
            (self.entry(key, 0).map(|[_, code]| GeoKey::Code(code as u16)))
                .or_else(|| Some(GeoKey::Numbers(self.numbers(key)?.to_vec())))
                .or_else(|| Some(GeoKey::Text(self.citation(key)?.into())))
        };
        let keys = keys.filter(|&key| key != RASTER_TYPE && key < FIRST_VERTICAL);
        keys.filter_map(|key| Some((key as u16, value(key)?))).collect()
    }

    /// From the tags for a transformation, or else for a tie point and a pixel scale.
    pub(super) fn placement(&self, matrix: &[f64], tie_points: &[f64], scale: &[f64]) -> Option<Placement> {
        let mut placement = match (matrix, tie_points, scale) {
            (&[a, b, _, x, c, d, _, y, ..], _, _) => {
                Placement { corner: [x, y], per_column: [a, c], per_row: [b, d] }
            }
            (_, &[column, row, _, x, y, ..], &[width, height, ..]) => {
                Placement::upright([x - column * width, y + row * height], [width, height])
            }
            _ => return None,
        };
        if self.code(RASTER_TYPE) == Some(PIXEL_IS_POINT) {
            // The origin is then the centre of the first cell.
            placement.corner = placement.apply([-0.5, -0.5]);
        }
        Some(placement)
    }
}
