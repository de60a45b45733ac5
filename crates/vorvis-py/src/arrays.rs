//! Ground that is given as arrays: a profile or a DEM.

use std::fmt::Write;
use std::ops::Range;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use rayon::prelude::*;
use vorvis::errors::TerrainError;
use vorvis::{Number, Terrain, TerrainBuilder};
use vorvis_common::internal::is_usual_void;
use vorvis_exact::internal::Decimal;
use vorvis_io::{DecimalMark, Profile, ProfileReader, Units};
use vorvis_terrain::internal::push_decimals;

use crate::errors::{ARRAYS, invalid, refused};
use crate::values::{Any, each, float, number_or_gap};
use crate::work::work;

/// How many vertices a thread takes at a time.
const PART_VERTICES: usize = 1 << 13;

/// What is said of the heights, which a profile in arrays needs to know too.
pub(crate) struct Heights {
    pub(crate) units: Units,
    pub(crate) nodata: Option<Vec<Number>>,
    pub(crate) sea_level: Option<Number>,
}

/// One coordinate of every vertex.
pub(crate) enum Column {
    Floats(Vec<[u8; 8]>),
    Integers(Vec<[u8; 8]>),
    Listed(Vec<Option<Number>>),
}

impl Column {
    /// From blocks of the memory of a `float64` or `int64` array, or else from a sequence.
    pub(crate) fn new((values, packing): &(Any<'_>, String), name: &str) -> PyResult<Self> {
        let joined = || {
            let mut items = Vec::new();
            for block in values.try_iter()? {
                items.extend_from_slice(block?.cast::<PyBytes>()?.as_bytes().as_chunks().0);
            }
            Ok(items)
        };
        match packing.as_str() {
            "float64" => joined().map(Self::Floats),
            "int64" => joined().map(Self::Integers),
            _ => each(number_or_gap)(values, &name).map(Self::Listed),
        }
    }

    /// What makes it again, exactly.
    pub(crate) fn given<'py>(&self, py: Python<'py>) -> PyResult<(Any<'py>, &'static str)> {
        let block = |items: &[[u8; 8]]| [PyBytes::new(py, items.as_flattened())].into_pyobject(py);
        Ok(match self {
            Self::Floats(items) => (block(items)?, "float64"),
            Self::Integers(items) => (block(items)?, "int64"),
            Self::Listed(items) => {
                let texts: Vec<_> = items.iter().map(|item| item.as_ref().map(Number::to_string)).collect();
                (texts.into_pyobject(py)?, "items")
            }
        })
    }

    /// Some of the values, if all of those are whole and short.
    fn wholes(&self, range: Range<usize>) -> Option<Vec<Decimal>> {
        if matches!(self, Self::Listed(_)) {
            return None;
        }
        let is_whole = |float: f64| float.abs() < 1e15 && float == float as i64 as f64;
        let floats = range.map(|at| self.float(at));
        floats
            .clone()
            .all(is_whole)
            .then(|| floats.map(|float| Decimal { digits: float as i64, places: 0 }).collect())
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
pub(crate) fn profile([x, y]: &[Column; 2], heights: &Heights, reader: &ProfileReader) -> PyResult<Profile> {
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
fn clean([x, y]: [&Column; 2], heights: &Heights) -> Option<TerrainBuilder> {
    let part = |first: usize| clean_part([x, y], first..x.len().min(first + PART_VERTICES), heights);
    let firsts: Vec<usize> = (0..x.len()).step_by(PART_VERTICES).collect();
    let mut whole = TerrainBuilder::with_capacity(x.len());
    // A batch at a time, so that the parts stay in the cache and their memory is used again.
    for batch in firsts.chunks(4 * rayon::current_num_threads()) {
        let parts = batch.par_iter().map(|&first| part(first)).collect::<Option<Vec<_>>>()?;
        parts.iter().try_for_each(|part| whole.append(part)).ok()?;
    }
    Some(whole)
}

fn clean_part([x, y]: [&Column; 2], vertices: Range<usize>, heights: &Heights) -> Option<TerrainBuilder> {
    let mut builder = TerrainBuilder::with_capacity(vertices.len());
    let factor = heights.units.height_to_terrain(&Number::ONE);
    let is_scaled = factor != Number::ONE;
    if !is_scaled
        && heights.nodata.is_none()
        && let Some(xs) = x.wholes(vertices.clone())
        && let Some(ys) = y.wholes(vertices.clone())
    {
        let has_void = ys.iter().any(|y| is_usual_void(y.digits as f64));
        return push_decimals(&mut builder, &xs, &ys).filter(|()| !has_void).map(|()| builder);
    }
    for at in vertices {
        let height = y.number(at)?;
        if heights.nodata.as_ref().map_or_else(|| is_usual_void(y.float(at)), |marks| marks.contains(&height))
        {
            return None;
        }
        builder.push(x.number(at)?, if is_scaled { &height * &factor } else { height }).ok()?;
    }
    Some(builder)
}

/// Hands the columns, exactly, to the reader of tables, which knows what to do with gaps and disorder.
fn irregular([x, y]: [&Column; 2], reader: &ProfileReader) -> PyResult<Profile> {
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
