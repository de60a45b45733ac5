//! Where a raster is cut.

use vorvis_common::internal::{Location, Place};
use vorvis_exact::Number;

/// The line along which a raster is cut.
///
/// It follows the geodesic, and is measured in ground metres. Heights are interpolated bilinearly between
/// the centres of cells, and both axes are rounded to thousandths.
#[derive(Clone, Debug, PartialEq)]
pub struct Transect {
    pub(crate) ends: [[f64; 2]; 2],
    pub(crate) is_in_grid: bool,
    pub(crate) step: Option<Number>,
    pub(crate) crs: Option<String>,
}

impl Transect {
    /// The most samples that a transect may have.
    pub const MAX_SAMPLES: usize = 5_000_000;

    /// Between two places, each `[latitude, longitude]` in degrees on WGS 84.
    pub fn between(from: [f64; 2], to: [f64; 2]) -> Self {
        Self { ends: [from, to], is_in_grid: false, step: None, crs: None }
    }

    /// Between two points, each `[x, y]` in the raster's own coordinates.
    pub fn in_grid(from: [f64; 2], to: [f64; 2]) -> Self {
        Self { is_in_grid: true, ..Self::between(from, to) }
    }

    /// Samples at every multiple of `step`, in the profile's x unit, and at the end. The default is about
    /// once a cell, and wherever the line crosses a row or a column of centres.
    #[must_use]
    pub fn with_step(self, step: Number) -> Self {
        Self { step: Some(step), ..self }
    }

    /// States the raster's coordinate system: `EPSG:` and a code, a PROJ string, well-known text, or `local` for plain metres.
    #[must_use]
    pub fn with_crs(self, definition: impl Into<String>) -> Self {
        Self { crs: Some(definition.into()), ..self }
    }

    pub(super) fn locations(&self) -> [Location; 2] {
        self.ends.map(|[a, b]| match self.is_in_grid {
            true => Location::Grid([a, b]),
            false => Location::Place(Place { latitude: a, longitude: b }),
        })
    }
}
