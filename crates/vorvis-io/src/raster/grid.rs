//! What every kind of raster has in common.

use super::crs::Crs;
use crate::diagnostic::{Diagnostic, Result};

/// Cells along either side: 1 m cells would span the Earth.
const MAX_SIDE: u64 = 50_000_000;

/// A cell. Cells sort as files store them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cell {
    pub(super) row: u32,
    pub(super) column: u32,
}

/// Gives the stored values of sorted cells, and NaN where the file says that there is none.
pub(super) type Fetch<'a> = Box<dyn FnMut(&[Cell]) -> Result<Vec<f64>> + 'a>;

/// An affine map from (column, row), counted from the raster's outer corner, to its own coordinates.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placement {
    pub(super) corner: [f64; 2],
    pub(super) per_column: [f64; 2],
    pub(super) per_row: [f64; 2],
}

impl Placement {
    /// North is up, and the corner is the north-western one.
    pub(super) fn upright(corner: [f64; 2], [width, height]: [f64; 2]) -> Self {
        Self { corner, per_column: [width, 0.0], per_row: [0.0, -height] }
    }

    pub(super) fn apply(&self, [column, row]: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.corner[axis] + column * self.per_column[axis] + row * self.per_row[axis])
    }

    fn determinant(&self) -> f64 {
        self.per_column[0] * self.per_row[1] - self.per_column[1] * self.per_row[0]
    }

    fn invert(&self, point: [f64; 2]) -> [f64; 2] {
        let [x, y] = [point[0] - self.corner[0], point[1] - self.corner[1]];
        [x * self.per_row[1] - y * self.per_row[0], y * self.per_column[0] - x * self.per_column[1]]
            .map(|value| value / self.determinant())
    }
}

pub(super) struct Raster<'a> {
    /// Columns, then rows.
    pub(super) size: [u32; 2],
    placement: Placement,
    pub(super) crs: Crs,
    /// Why the coordinate system is only assumed, or is not known.
    pub(super) crs_doubt: Option<String>,
    /// Whether the file names its own value for a void.
    pub(super) declares_nodata: bool,
    /// Whether it marks voids in a way that is not read.
    pub(super) has_unread_mask: bool,
    /// A height is the stored value times the first, plus the second.
    pub(super) scale_and_offset: [f64; 2],
    /// Metres in the unit that the file states for heights.
    pub(super) metres_per_height: f64,
    pub(super) fetch: Fetch<'a>,
}

impl<'a> Raster<'a> {
    pub(super) fn new(size: [u64; 2], placement: Placement, crs: Crs, fetch: Fetch<'a>) -> Result<Self> {
        if size.iter().any(|side| !(1..=MAX_SIDE).contains(side)) {
            return Err(Diagnostic::new(format!(
                "a raster has from 1 to {MAX_SIDE} cells each way, not {} by {}",
                size[0], size[1]
            )));
        }
        if !placement.determinant().is_normal() || !placement.corner.iter().all(|value| value.is_finite()) {
            return Err(Diagnostic::new("the raster's origin or cell size makes no sense"));
        }
        let size = size.map(|side| side as u32);
        Ok(Self {
            size,
            placement,
            crs,
            crs_doubt: None,
            declares_nodata: false,
            has_unread_mask: false,
            scale_and_offset: [1.0, 0.0],
            metres_per_height: 1.0,
            fetch,
        })
    }

    /// The (column, row) of a point, if it is on the raster.
    pub(super) fn locate(&self, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        // A thousandth of a cell forgives coordinates that were rounded for typing.
        let is_inside = |cell: &[f64; 2]| {
            (0..2).all(|axis| (-1e-3..=f64::from(self.size[axis]) + 1e-3).contains(&cell[axis]))
        };
        let turns: &[f64] = if self.crs.is_in_degrees() { &[0.0, 360.0, -360.0] } else { &[0.0] };
        turns.iter().map(|turn| self.placement.invert([x + turn, y])).find(is_inside)
    }

    /// The raster's bounds in words: in degrees where they are known, unless its own coordinates are wanted.
    pub(super) fn extent(&self, in_grid: bool) -> String {
        let [width, height] = self.size.map(f64::from);
        let corners = [[0.0, 0.0], [width, 0.0], [0.0, height], [width, height]]
            .map(|corner| self.placement.apply(corner));
        let range = |values: [f64; 4]| {
            let ends = [f64::min, f64::max]
                .map(|pick| (values.into_iter().fold(values[0], pick) * 1e5).round() / 1e5);
            format!("{} to {}", ends[0], ends[1])
        };
        match corners.map(|corner| self.crs.to_place(corner)) {
            [Some(a), Some(b), Some(c), Some(d)] if !in_grid => {
                let places = [a, b, c, d];
                format!(
                    "latitude {} and longitude {}",
                    range(places.map(|p| p.latitude)),
                    range(places.map(|p| p.longitude))
                )
            }
            _ => format!(
                "X {} and Y {}",
                range(corners.map(|corner| corner[0])),
                range(corners.map(|corner| corner[1]))
            ),
        }
    }
}
