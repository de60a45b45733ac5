//! The cells of an area as arrays, in the DEM's own order of pixels.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use rayon::prelude::*;
use vorvis::{AreaKind, AreaMap, Number, Sample};
use vorvis_common::internal::Georeference;
use vorvis_io::Answer;
use vorvis_report::internal::Ground;

use crate::work::work;

type Memory<'py> = Bound<'py, PyByteArray>;

fn no_area() -> PyErr {
    PyValueError::new_err("only the map of an area has cells; a DEM with no route is one")
}

pub(crate) fn georeference(ground: &Ground) -> PyResult<&Georeference> {
    ground.georeference.as_ref().ok_or_else(no_area)
}

/// Bands of pixels, from a function that gives the row of cells of a band and a number.
fn pixels<'py, const N: usize>(
    py: Python<'py>,
    (place, bands): (&Georeference, usize),
    cells: impl Fn(usize, usize) -> Vec<[u8; N]> + Sync,
) -> PyResult<Memory<'py>> {
    let [columns, rows] = place.size;
    let fill = |(at, pixels): (usize, &mut [[u8; N]])| {
        pixels.copy_from_slice(&cells(at / rows, place.cell_of_pixel([0, at % rows])[1]));
        if place.flips[0] {
            pixels.reverse();
        }
    };
    PyByteArray::new_with(py, N * columns * rows * bands, |bytes| {
        work(py, |_| {
            bytes.as_chunks_mut().0.par_chunks_mut(columns).enumerate().for_each(fill);
            Ok(())
        })
    })
}

pub(crate) fn targets<'py>(py: Python<'py>, ground: &Ground) -> PyResult<Memory<'py>> {
    let area = ground.area().ok_or_else(no_area)?;
    let row = |_, row| (0..area.size()[0]).map(|column| [area.contains(column, row).into()]).collect();
    pixels(py, (georeference(ground)?, 1), row)
}

fn rows<T: Sample + Sync, const N: usize>(
    map: &AreaMap,
    nodata: T,
    bytes_of: impl Fn(T) -> [u8; N] + Sync,
) -> impl Fn(usize, usize) -> Vec<[u8; N]> + Sync {
    move |band, row| {
        let mut values = vec![nodata; map.area().size()[0]];
        map.row(band, row, nodata, &mut values);
        values.into_iter().map(&bytes_of).collect()
    }
}

/// The memory of a map's bands, and their type. With no value, a cell has the least `int32`, 255 or NaN.
pub(crate) fn values<'py>(py: Python<'py>, answer: &Answer) -> PyResult<(Memory<'py>, &'static str)> {
    let (map, ground) = (answer.area_map().ok_or_else(no_area)?, answer.ground());
    let shape = (georeference(ground)?, map.bands());
    Ok(match map.kind() {
        AreaKind::HeightNeeded => {
            let unit = Number::to_f64(&ground.units.y().metres());
            (pixels(py, shape, rows(map, f64::NAN, |metres| (metres / unit).to_ne_bytes()))?, "float64")
        }
        AreaKind::Visible | AreaKind::Viewshed => {
            (pixels(py, shape, rows(map, u8::MAX, u8::to_ne_bytes))?, "uint8")
        }
        _ => {
            // A plan's towers keep their numbers.
            let known_as = |value: i32| match (answer.plan(), usize::try_from(value)) {
                (Some(plan), Ok(owner)) => plan.chosen()[owner] as i32,
                _ => value,
            };
            (pixels(py, shape, rows(map, i32::MIN, |value| known_as(value).to_ne_bytes()))?, "int32")
        }
    })
}
