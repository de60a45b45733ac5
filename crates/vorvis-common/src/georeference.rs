//! Where a rectangle of a DEM's cells lies, for files that must lie on that DEM.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::course::Place;

/// The value of a key of OGC GeoTIFF.
#[derive(Clone, Debug, PartialEq)]
pub enum GeoKey {
    /// Such as an EPSG code.
    Code(u16),
    /// Such as a parameter of a projection.
    Numbers(Vec<f64>),
    /// A citation.
    Text(String),
}

/// Between a raster's own coordinates and the Earth.
pub trait MapProjection: Debug + Send + Sync + RefUnwindSafe {
    /// The place of `[x, y]`, if it has one.
    fn place_at(&self, point: [f64; 2]) -> Option<Place>;

    /// The `[x, y]` of a place, if it has them.
    fn point_of(&self, place: Place) -> Option<[f64; 2]>;
}

/// A rectangle of a DEM. Its *pixels* are in the DEM's order, and its *cells* run east and south.
#[derive(Clone, Debug)]
pub struct Georeference {
    /// Columns, then rows.
    pub size: [usize; 2],
    /// As in rasterio: the outer corner of a pixel is at x = a·column + b·row + c and y = d·column + e·row + f.
    pub transform: [f64; 6],
    /// Whether the columns of pixels, and their rows, run against those of cells.
    pub flips: [bool; 2],
    /// The coordinate system as `EPSG:` and a code, well-known text or a PROJ string. A bare plane has none.
    pub crs: Option<String>,
    /// The same, by the numbers of GeoTIFF's keys.
    pub keys: BTreeMap<u16, GeoKey>,
    /// For a DEM on the Earth.
    pub projection: Option<Arc<dyn MapProjection>>,
}

impl Georeference {
    /// The cell of a pixel. It is its own inverse.
    #[inline]
    pub fn cell_of_pixel(&self, pixel: [usize; 2]) -> [usize; 2] {
        [0, 1].map(|axis| if self.flips[axis] { self.size[axis] - 1 - pixel[axis] } else { pixel[axis] })
    }

    /// The place at a column and row of pixels, counted with fractions from the outer corner.
    pub fn place_at(&self, [column, row]: [f64; 2]) -> Option<Place> {
        let [a, b, c, d, e, f] = self.transform;
        self.projection.as_ref()?.place_at([a * column + b * row + c, d * column + e * row + f])
    }

    /// The inverse of [`place_at`](Self::place_at), on the rectangle or off it.
    pub fn pixel_of(&self, place: Place) -> Option<[f64; 2]> {
        let [a, b, c, d, e, f] = self.transform;
        let [x, y] = self.projection.as_ref()?.point_of(place)?;
        Some([(x - c) * e - (y - f) * b, (y - f) * a - (x - c) * d].map(|along| along / (a * e - b * d)))
    }

    /// The cell that holds a column and row of pixels with fractions, if the rectangle does.
    #[inline]
    pub fn cell_at(&self, pixel: [f64; 2]) -> Option<[usize; 2]> {
        let is_inside = (0..2).all(|axis| (0.0..self.size[axis] as f64).contains(&pixel[axis]));
        is_inside.then(|| self.cell_of_pixel(pixel.map(|along| along as usize)))
    }

    /// The cell that holds a place, if the rectangle does.
    pub fn cell_of(&self, place: Place) -> Option<[usize; 2]> {
        self.cell_at(self.pixel_of(place)?)
    }
}
