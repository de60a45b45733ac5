//! Reads the package's classes `Viewpoint` and `Route`.

use std::fmt::Display;

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyString};
use vorvis::Number;
use vorvis_io::internal::{GivenSite, Location, Place};

use crate::errors::invalid;
use crate::values::{Any, each, flag, float, not_negative, number, number_or_gap, text};

/// Reads an attribute, unless it is `None`.
fn field<T>(
    owner: &Any<'_>,
    (name, key): (&dyn Display, &Bound<'_, PyString>),
    read: impl FnOnce(&Any<'_>, &dyn Display) -> PyResult<T>,
) -> PyResult<Option<T>> {
    let value = owner.getattr(key)?;
    (!value.is_none()).then(|| read(&value, &format_args!("{name}.{key}"))).transpose()
}

fn place(latitude: f64, longitude: f64, name: &dyn Display) -> PyResult<Location> {
    let cause = || format!("lat={latitude} and lon={longitude} are no place on Earth, in degrees");
    Place::new(latitude, longitude).map(Location::Place).ok_or_else(|| invalid(name, cause()))
}

/// A `Viewpoint`, or a number that is its position.
pub(crate) fn site(value: &Any<'_>, name: &dyn Display) -> PyResult<GivenSite> {
    let py = value.py();
    // Looking for an attribute in vain is slow, so the usual numbers are spared that.
    let is_plain = value.is_instance_of::<PyFloat>() || value.extract::<i64>().is_ok();
    if is_plain || !value.hasattr(intern!(py, "existing"))? {
        let spot = Err(number(value, name)?);
        return Ok(GivenSite {
            spot,
            name: None,
            height: None,
            altitude: None,
            range: None,
            cost: None,
            is_existing: false,
        });
    }
    let coordinate = |key| field(value, (name, key), float);
    let spot = match (
        field(value, (name, intern!(py, "x")), number)?,
        [coordinate(intern!(py, "lat"))?, coordinate(intern!(py, "lon"))?],
        [coordinate(intern!(py, "easting"))?, coordinate(intern!(py, "northing"))?],
    ) {
        (Some(x), [None, None], [None, None]) => Err(x),
        (None, [Some(latitude), Some(longitude)], [None, None]) => Ok(place(latitude, longitude, name)?),
        (None, [None, None], [Some(easting), Some(northing)]) => Ok(Location::Grid([easting, northing])),
        _ => return Err(invalid(name, "give either x, or lat and lon, or easting and northing")),
    };
    let site = GivenSite {
        spot,
        name: field(value, (name, intern!(py, "name")), text)?,
        height: field(value, (name, intern!(py, "height")), not_negative)?,
        altitude: field(value, (name, intern!(py, "altitude")), number)?,
        range: field(value, (name, intern!(py, "range")), not_negative)?,
        cost: field(value, (name, intern!(py, "cost")), not_negative)?,
        is_existing: field(value, (name, intern!(py, "existing")), flag)?.unwrap_or_default(),
    };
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

/// The points of a `Route`, with any heights of its own.
pub(crate) fn route(value: &Any<'_>, name: &dyn Display) -> PyResult<Vec<(Location, Option<Number>)>> {
    if !value.hasattr("northing")? {
        return Err(invalid(
            name,
            "it must be a path, or a vorvis.Route such as Route(lat=[...], lon=[...])",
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
    let point = |(at, height): (usize, Option<Number>)| match is_on_earth {
        true => Ok((place(first[at], second[at], &format_args!("{name}[{at}]"))?, height)),
        false => Ok((Location::Grid([first[at], second[at]]), height)),
    };
    heights.into_iter().enumerate().map(point).collect()
}
