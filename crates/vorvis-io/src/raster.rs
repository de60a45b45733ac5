//! Cuts a profile out of a grid of elevations.

mod ascii;
mod crs;
mod cut;
mod geokeys;
mod geotiff;
mod grid;
mod prj;
mod srtm;

use std::io::{BufRead, Seek};
use std::path::Path;

use vorvis::Number;

pub(crate) use ascii::is_ascii_grid;

use crate::diagnostic::{Diagnostic, Result, Setting};
use crate::{Profile, ProfileReader};

/// The line along which a raster is cut.
///
/// It follows the geodesic, and is measured in ground metres. Heights are interpolated bilinearly between
/// the centres of cells, and both axes are rounded to thousandths.
#[derive(Clone, Debug, PartialEq)]
pub struct Transect {
    ends: [[f64; 2]; 2],
    is_in_grid: bool,
    step: Option<Number>,
    crs: Option<String>,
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
    /// once a cell.
    #[must_use]
    pub fn with_step(self, step: Number) -> Self {
        Self { step: Some(step), ..self }
    }

    /// States the raster's coordinate system: `EPSG:` and a code, a PROJ string, or `local` for plain metres.
    #[must_use]
    pub fn with_crs(self, definition: impl Into<String>) -> Self {
        Self { crs: Some(definition.into()), ..self }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum RasterKind {
    GeoTiff,
    Srtm,
    Ascii,
}

impl RasterKind {
    pub(crate) fn of(name: &Path, head: &[u8]) -> Option<Self> {
        match head {
            _ if name.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("hgt")) => {
                Some(Self::Srtm)
            }
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Some(Self::GeoTiff),
            _ => is_ascii_grid(head).then_some(Self::Ascii),
        }
    }
}

pub(crate) trait Input: BufRead + Seek {}
impl<T: BufRead + Seek> Input for T {}

/// `path` is where the raster lies on disk, if it does, beside its `.prj` file.
pub(crate) fn read(
    reader: &ProfileReader,
    kind: RasterKind,
    name: &Path,
    path: Option<&Path>,
    input: &mut dyn Input,
) -> Result<Profile> {
    reader.allow_only(&[Setting::Transect], "a raster")?;
    let mut raster = match kind {
        RasterKind::GeoTiff => geotiff::open(input),
        RasterKind::Srtm => srtm::open(name, input),
        RasterKind::Ascii => ascii::open(path, input),
    }?;
    let Some(transect) = &reader.transect else {
        let cause = format!(
            "the file is a raster, so it needs the two ends of a transect; it covers {}",
            raster.extent(false)
        );
        return Err(Diagnostic::misuse(cause).settled_by(Setting::Transect));
    };
    if let Some(definition) = &transect.crs {
        raster.crs = crs::Crs::parse(definition)
            .map_err(|cause| Diagnostic::misuse(cause).settled_by(Setting::Crs))?;
        raster.crs_doubt = None;
    }
    cut::cut(reader, transect, raster)
}
