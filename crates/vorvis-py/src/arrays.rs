//! Ground that is given as arrays: a profile or a DEM.

use std::fmt::Write;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use vorvis::errors::TerrainError;
use vorvis::{Number, Terrain, TerrainBuilder};
use vorvis_common::internal::is_usual_void;
use vorvis_io::{DecimalMark, Profile, ProfileReader};

use crate::errors::{ARRAYS, invalid, refused};
use crate::options::Heights;
use crate::values::{Any, each, float, number_or_gap};
use crate::work::work;

/// One coordinate of every vertex.
pub(crate) enum Column<'a> {
    Floats(&'a [[u8; 8]]),
    Integers(&'a [[u8; 8]]),
    Listed(Vec<Option<Number>>),
}

impl<'a> Column<'a> {
    /// From the memory of a `float64` or `int64` array, or else from a sequence.
    pub(crate) fn new((values, is_float): &'a (Any<'_>, bool), name: &str) -> PyResult<Self> {
        match values.cast::<PyBytes>().map(|bytes| bytes.as_bytes().as_chunks().0) {
            Ok(items) if *is_float => Ok(Self::Floats(items)),
            Ok(items) => Ok(Self::Integers(items)),
            Err(_) => each(number_or_gap)(values, &name).map(Self::Listed),
        }
    }

    fn len(&self) -> usize {
        match self {
            Self::Floats(items) | Self::Integers(items) => items.len(),
            Self::Listed(items) => items.len(),
        }
    }

    /// Nothing for a gap or an infinity.
    #[inline]
    fn number(&self, at: usize) -> Option<Number> {
        match self {
            Self::Floats(items) => f64::from_ne_bytes(items[at]).try_into().ok(),
            Self::Integers(items) => Some(i64::from_ne_bytes(items[at]).into()),
            Self::Listed(items) => items[at].clone(),
        }
    }

    #[inline]
    fn float(&self, at: usize) -> f64 {
        match self {
            Self::Floats(items) => f64::from_ne_bytes(items[at]),
            Self::Integers(items) => i64::from_ne_bytes(items[at]) as f64,
            Self::Listed(items) => items[at].as_ref().map_or(f64::NAN, Number::to_f64),
        }
    }
}

/// The profile that a table of these columns would give.
pub(crate) fn profile(
    [x, y]: &[Column<'_>; 2],
    heights: &Heights,
    reader: &ProfileReader,
) -> PyResult<Profile> {
    if x.len() != y.len() {
        return Err(invalid("x and y", format!("their lengths differ: {} and {}", x.len(), y.len())));
    }
    if x.len() > Terrain::MAX_VERTICES {
        return Err(invalid(ARRAYS, TerrainError::TooManyVertices));
    }
    let Some(builder) = clean([x, y], heights) else { return irregular([x, y], reader) };
    let terrain = builder.build().and_then(|terrain| match &heights.sea_level {
        Some(level) => terrain.with_sea_level(heights.units.height_to_terrain(level)),
        None => Ok(terrain),
    });
    Ok(Profile::new(ARRAYS, terrain.map_err(|error| invalid(ARRAYS, error))?, heights.units))
}

/// The vertices, if x increases and no height is or may be missing.
fn clean([x, y]: [&Column<'_>; 2], heights: &Heights) -> Option<TerrainBuilder> {
    let mut builder = TerrainBuilder::with_capacity(x.len());
    let factor = Some(heights.units.height_to_terrain(&Number::ONE)).filter(|factor| *factor != Number::ONE);
    for at in 0..x.len() {
        let height = y.number(at)?;
        if heights.nodata.as_ref().map_or_else(|| is_usual_void(y.float(at)), |marks| marks.contains(&height))
        {
            return None;
        }
        builder.push(x.number(at)?, factor.iter().fold(height, |height, factor| &height * factor)).ok()?;
    }
    Some(builder)
}

/// Hands the columns, exactly, to the reader of tables, which knows what to do with gaps and disorder.
fn irregular([x, y]: [&Column<'_>; 2], reader: &ProfileReader) -> PyResult<Profile> {
    let mut table = String::from("x,y\n");
    for at in 0..x.len() {
        let position =
            x.number(at).ok_or_else(|| invalid(format!("x[{at}]"), "it is missing or not finite"))?;
        let height = y.number(at);
        if height.is_none() && y.float(at).is_infinite() {
            return Err(invalid(format!("y[{at}]"), "it is not finite"));
        }
        _ = writeln!(table, "{position},{}", height.map_or("NaN".into(), |height| height.to_string()));
    }
    reader.clone().with_decimal_mark(DecimalMark::Point).read(ARRAYS, table.as_bytes()).map_err(refused)
}

/// A DEM in memory.
#[pyclass(frozen, module = "vorvis._native")]
pub(crate) struct Dem(pub(crate) vorvis_io::Dem);

#[pymethods]
impl Dem {
    #[new]
    fn new(
        py: Python<'_>,
        heights: &[u8],
        columns: usize,
        transform: &Any<'_>,
        crs: Option<&str>,
    ) -> PyResult<Self> {
        let transform = each(float)(transform, &"transform")?;
        let ([a, b, c, d, e, f] | [a, b, c, d, e, f, 0.0, 0.0, 1.0]) = transform[..] else {
            return Err(invalid("transform", "it must be an Affine, or its six numbers a, b, c, d, e, f"));
        };
        work(py, |_| {
            let heights = heights.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect();
            let dem = vorvis_io::Dem::from_heights(columns, heights, [a, b, c, d, e, f]);
            dem.and_then(|dem| crs.into_iter().try_fold(dem, vorvis_io::Dem::with_crs))
                .map(Self)
                .map_err(refused)
        })
    }

    fn extent(&self) -> String {
        self.0.extent()
    }
}
