//! From diagnostics to exceptions and warnings, with hints that name Python's keywords.

use std::fmt::Display;

use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyOSError, PyValueError};
use vorvis::errors::{SitingError, ViewpointError, VoronoiError};
use vorvis_io::{Diagnostic, Setting};

/// The name of a profile that was given as arrays.
pub(crate) const ARRAYS: &str = "profile";
/// What the reader calls a route in memory.
const ROUTE: &str = "the route";

/// A bad argument.
pub(crate) fn invalid(name: impl Display, cause: impl Display) -> PyErr {
    PyValueError::new_err(format!("{name}: {cause}"))
}

/// What a reader refused. A diagnostic keeps only the words of a system's error, which end in its number.
pub(crate) fn refused(diagnostic: Diagnostic) -> PyErr {
    let message = with_hints(&diagnostic);
    let system = message
        .rsplit_once(" (os error ")
        .and_then(|(cause, rest)| Some((rest.split_once(')')?.0.parse::<i32>().ok()?, cause.to_owned())));
    system.map_or_else(|| PyValueError::new_err(message), PyOSError::new_err)
}

/// A question that a scene cannot answer.
pub(crate) fn unanswered(error: impl Into<vorvis::Error>) -> PyErr {
    match error.into() {
        error @ (vorvis::Error::Viewpoint(ViewpointError::OutOfMemory | ViewpointError::MapOutOfMemory)
        | vorvis::Error::Voronoi(VoronoiError::OutOfMemory)
        | vorvis::Error::Siting(SitingError::TooLarge)) => {
            PyValueError::new_err(format!("{error}\n  hint: {}", hint(Setting::Range)))
        }
        error => PyValueError::new_err(error.to_string()),
    }
}

/// An answer that fits in memory, but not when it is spelled out.
pub(crate) fn too_large() -> PyErr {
    PyMemoryError::new_err("in this form, the result does not fit in memory")
}

/// The diagnostic, with an index in place of the line of data in memory, and the keywords that settle it.
pub(crate) fn with_hints(diagnostic: &Diagnostic) -> String {
    let indexed = |name: &str, index: usize| diagnostic.clone().at(None).in_file(&format!("{name}[{index}]"));
    let located = match (diagnostic.file(), diagnostic.line()) {
        (ARRAYS, Some(line @ 2..)) => indexed(ARRAYS, line - 2),
        (ROUTE, Some(line @ 1..)) => indexed("route", line - 1),
        _ => diagnostic.clone(),
    };
    let hints = diagnostic.settings().iter().map(|&setting| hint(setting));
    hints.fold(located.to_string(), |message, hint| format!("{message}\n  hint: {hint}"))
}

fn hint(setting: Setting) -> &'static str {
    match setting {
        Setting::Columns => "choose them with x_column= and y_column=, by name or by number from 1",
        Setting::XUnit => "state the unit with x_unit='m', 'km', 'ft' or 'mi'",
        Setting::YUnit => "state the unit with y_unit='m', 'km', 'ft' or 'mi'",
        Setting::DecimalMark => "state the mark with decimal_mark='point' or 'comma'",
        Setting::SitesDecimalMark => "state the mark with viewpoints_decimal_mark='point' or 'comma'",
        Setting::Gaps => "gaps='interpolate' bridges gaps and fills voids, and gaps='zero' takes them as sea",
        Setting::Nodata => "nodata=VALUE says which height marks a gap, and nodata=[] that none does",
        Setting::Track => "choose one with track=N, or join them with track='all'",
        Setting::Transect => "give the ends with start=(lat, lon) and end=(lat, lon)",
        Setting::GridCoordinates => {
            "places in the raster's own system need easting= and northing=, or in files and at a transect's \
             ends grid_coordinates=True"
        }
        Setting::Step => "choose another step=",
        Setting::Crs => "state the raster's system with crs='EPSG:CODE', a PROJ string, or 'local'",
        Setting::Route => "Scene.read(dem, route=...) follows a line over real ground",
        Setting::RouteHeights => {
            "route_heights='ground' lays the route on the surface, and 'own' keeps its heights"
        }
        Setting::HeightColumn => "choose the column of heights with height_column=",
        Setting::RangeColumn => "choose the column of ranges with range_column=",
        Setting::NameColumn => "choose the column of names with name_column=",
        Setting::SkipRows => "skip_rows=True skips such rows of a file of sites, and lists them",
        Setting::EyeAltitude => {
            "eye_altitude=True reads the column altitude as the eye's height above sea level"
        }
        Setting::SeaLevel => "sea_level=0 raises such ground to the surface of the sea",
        Setting::Range => "range= limits how far viewpoints look",
        Setting::Spacing => "give a larger every=",
        Setting::Summits => "give the distance, as in summits=3000",
        _ => "see help(vorvis.ReadOptions)",
    }
}
