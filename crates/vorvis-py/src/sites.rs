//! Reads the package's classes `Viewpoint` and `Route`.

use std::fmt::Display;

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyString};
use vorvis_io::{Polyline, Site};

use crate::errors::{invalid, refused};
use crate::values::{Any, beam, each, flag, float, not_negative, number, number_or_gap, text};

/// Reads an attribute, unless it is `None`.
fn field<T>(
    owner: &Any<'_>,
    (name, key): (&dyn Display, &Bound<'_, PyString>),
    read: impl FnOnce(&Any<'_>, &dyn Display) -> PyResult<T>,
) -> PyResult<Option<T>> {
    let value = owner.getattr(key)?;
    (!value.is_none()).then(|| read(&value, &format_args!("{name}.{key}"))).transpose()
}

/// A `Viewpoint`, or a number that is its position.
pub(crate) fn site(value: &Any<'_>, name: &dyn Display) -> PyResult<Site> {
    let py = value.py();
    // Looking for an attribute in vain is slow, so the usual numbers are spared that.
    let is_plain = value.is_instance_of::<PyFloat>() || value.extract::<i64>().is_ok();
    if is_plain || !value.hasattr(intern!(py, "existing"))? {
        return Ok(Site::at(number(value, name)?));
    }
    let coordinate = |key| field(value, (name, key), float);
    let mut site = match (
        field(value, (name, intern!(py, "x")), number)?,
        [coordinate(intern!(py, "lat"))?, coordinate(intern!(py, "lon"))?],
        [coordinate(intern!(py, "easting"))?, coordinate(intern!(py, "northing"))?],
    ) {
        (Some(x), [None, None], [None, None]) => Site::at(x),
        (None, [Some(latitude), Some(longitude)], [None, None]) => {
            Site::at_place([latitude, longitude]).map_err(|error| invalid(name, error.cause()))?
        }
        (None, [None, None], [Some(easting), Some(northing)]) => Site::in_grid([easting, northing]),
        _ => return Err(invalid(name, "give either x, or lat and lon, or easting and northing")),
    };
    site.name = field(value, (name, intern!(py, "name")), text)?;
    site.height = field(value, (name, intern!(py, "height")), not_negative)?;
    site.altitude = field(value, (name, intern!(py, "altitude")), number)?;
    site.range = field(value, (name, intern!(py, "range")), not_negative)?;
    site.cost = field(value, (name, intern!(py, "cost")), not_negative)?;
    site.is_existing = field(value, (name, intern!(py, "existing")), flag)?.unwrap_or_default();
    site.is_gateway = field(value, (name, intern!(py, "gateway")), flag)?.unwrap_or_default();
    site.azimuth = field(value, (name, intern!(py, "azimuth")), number)?;
    site.beam = field(value, (name, intern!(py, "beam")), beam)?;
    if site.height.is_some() && site.altitude.is_some() {
        return Err(invalid(name, "give either height or altitude"));
    }
    Ok(site)
}

/// Refuses a bad `Viewpoint` where it is made.
#[pyfunction]
pub(crate) fn check_viewpoint(viewpoint: &Any<'_>) -> PyResult<()> {
    site(viewpoint, &"Viewpoint").map(drop)
}

/// The points of a `Route`, and whether it has heights of its own.
pub(crate) fn route(value: &Any<'_>, name: &dyn Display) -> PyResult<(Option<Polyline>, bool)> {
    if !value.hasattr("northing")? {
        return Err(invalid(
            name,
            "it must be a path, a data frame, a geometry, or a vorvis.Route such as Route(lat=[...], lon=[...])",
        ));
    }
    let py = value.py();
    let coordinates = |key| field(value, (name, &PyString::new(py, key)), each(float));
    let (first, second, is_on_earth) =
        match [coordinates("lat")?, coordinates("lon")?, coordinates("easting")?, coordinates("northing")?] {
            [Some(latitudes), Some(longitudes), None, None] => (latitudes, longitudes, true),
            [None, None, Some(eastings), Some(northings)] => (eastings, northings, false),
            _ => return Err(invalid(name, "give either lat and lon, or easting and northing")),
        };
    let heights = field(value, (name, intern!(py, "elevation")), each(number_or_gap))?;
    let heights = heights.unwrap_or_else(|| vec![None; first.len()]);
    if first.len() < 2 || second.len() != first.len() || heights.len() != first.len() {
        return Err(invalid(name, "its sequences must have one length, of 2 or more"));
    }
    let has_heights = heights.iter().any(Option::is_some);
    let points = first.into_iter().zip(second).map(<[f64; 2]>::from).zip(heights);
    let line =
        if is_on_earth { Polyline::through(points).map_err(refused)? } else { Polyline::in_grid(points) };
    Ok((Some(line), has_heights))
}
