//! From keywords to a reader.

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString, PyTuple};
use vorvis::{Curvature, Number};
use vorvis_io::{
    Clutter, Column, DecimalMark, Gaps, ProfileReader, RouteHeights, SceneReader, Source, Summits, Transect,
    Unit, Units,
};

use crate::arrays::{Dem, Heights};
use crate::errors::{invalid, refused};
use crate::sites;
use crate::values::{
    Any, beam, choice, counting, each, flag, float, not_negative, number, number_or_gap, positive, text,
};

/// The keywords that only a file of viewpoints has.
const SITE_FILE: [&str; 7] = [
    "height_column",
    "range_column",
    "name_column",
    "viewpoints_decimal_mark",
    "viewpoints_crs",
    "skip_rows",
    "eye_altitude",
];

/// The keywords that have not been read yet. `None` is the same as leaving one out.
pub(crate) struct Keywords<'py>(pub(crate) Bound<'py, PyDict>);

/// Applies a builder's method if there is a value for it.
fn set<B: Default, T>(builder: &mut B, value: Option<T>, apply: impl Fn(B, T) -> B) {
    if let Some(value) = value {
        *builder = apply(std::mem::take(builder), value);
    }
}

impl Keywords<'_> {
    pub(crate) fn take<T>(
        &self,
        name: &str,
        read: impl FnOnce(&Any<'_>, &dyn Display) -> PyResult<T>,
    ) -> PyResult<Option<T>> {
        let value = self.0.call_method1("pop", (name, self.0.py().None()))?;
        (!value.is_none()).then(|| read(&value, &name)).transpose()
    }

    /// Refuses what is left.
    pub(crate) fn finish(self) -> PyResult<()> {
        let unknown = |name| Err(PyTypeError::new_err(format!("unexpected keyword argument '{name}'")));
        self.0.keys().iter().next().map_or(Ok(()), unknown)
    }

    /// The keywords of every scene.
    pub(crate) fn common(&self) -> PyResult<(SceneReader, Heights)> {
        let mut reader = SceneReader::default();
        reader.has_margin = true;
        reader.contents = self.take("contents", each(content))?.unwrap_or_default();
        self.viewpoints(&mut reader)?;
        self.model(&mut reader)?;

        let (x_unit, y_unit) =
            (self.take("x_unit", choice(Unit::WORDS))?, self.take("y_unit", choice(Unit::WORDS))?);
        let (nodata, sea_level) = (self.take("nodata", markers)?, self.take("sea_level", number)?);
        let ground = &mut reader.ground;
        set(ground, x_unit, ProfileReader::with_x_unit);
        set(ground, y_unit, ProfileReader::with_y_unit);
        set(ground, nodata.clone(), ProfileReader::with_nodata);
        set(ground, sea_level.clone(), ProfileReader::with_sea_level);
        for columns in self.take("place_columns", place_columns)?.into_iter().flatten() {
            set(ground, Some(columns), ProfileReader::with_place_columns);
        }
        let layers = |value: &Any<'_>, name: &dyn Display| {
            value.extract().map(|one| vec![one]).or_else(|_| each(text)(value, name))
        };
        for layer in self.take("layer", layers)?.into_iter().flatten() {
            set(ground, Some(layer), ProfileReader::with_layer);
        }
        set(ground, self.take("gaps", choice(Gaps::WORDS))?, ProfileReader::with_gaps);
        Ok((reader, Heights { units: Units::stated(x_unit, y_unit), nodata, sea_level }))
    }

    fn viewpoints(&self, reader: &mut SceneReader) -> PyResult<()> {
        self.take("viewpoints", |value, name| {
            match value.extract::<PathBuf>() {
                Ok(path) => reader.sites = Some(path),
                Err(_) => reader.given_sites = each(sites::site)(value, name)?,
            }
            Ok(())
        })?;
        reader.positions = self.take("at", each(number))?.unwrap_or_default();
        reader.spacing = self.take("every", positive)?;
        reader.summits = self.take("summits", summits)?.unwrap_or_default();
        if reader.sites.is_some() {
            return self.site_file(reader);
        }
        SITE_FILE.into_iter().try_for_each(|name| {
            let is_set = self.take(name, |value, _| value.is_truthy())?.unwrap_or_default();
            if is_set { Err(invalid(name, "it needs a file of viewpoints")) } else { Ok(()) }
        })
    }

    fn site_file(&self, reader: &mut SceneReader) -> PyResult<()> {
        reader.height_column = self.take("height_column", column)?;
        reader.range_column = self.take("range_column", column)?;
        reader.name_column = self.take("name_column", column)?;
        reader.sites_decimal_mark = self.take("viewpoints_decimal_mark", choice(DecimalMark::WORDS))?;
        reader.sites_crs = self.take("viewpoints_crs", text)?;
        reader.skips_rows = self.take("skip_rows", flag)?.unwrap_or_default();
        reader.reads_altitudes = self.take("eye_altitude", flag)?.unwrap_or_default();
        Ok(())
    }

    fn model(&self, reader: &mut SceneReader) -> PyResult<()> {
        reader.height = self.take("height", not_negative)?.unwrap_or_default();
        reader.target_height = self.take("target_height", not_negative)?.unwrap_or_default();
        reader.range = self.take("range", not_negative)?;
        reader.beam = self.take("beam", beam)?;
        let custom = self.take("effective_radius", |value, name| {
            Curvature::from_radius(positive(value, name)?).map_err(|error| invalid(name, error))
        })?;
        reader.curvature = match (self.take("curvature", choice(Curvature::words()))?, custom) {
            (Some(_), Some(_)) => {
                return Err(invalid("effective_radius", "it does not combine with curvature"));
            }
            (named, custom) => named.flatten().or(custom),
        };
        Ok(())
    }

    /// The keywords for files and DEMs.
    pub(crate) fn of_files(&self, reader: &mut SceneReader) -> PyResult<()> {
        reader.is_in_grid = self.take("grid_coordinates", flag)?.unwrap_or_default();
        reader.crs = self.take("crs", text)?;
        reader.area_crs = self.take("area_crs", text)?;
        self.surface(reader)?;
        let mut has_heights = false;
        self.take("route", |value, name| {
            match value.extract::<PathBuf>() {
                Ok(path) => reader.route = Some(path),
                Err(_) => (reader.route_points, has_heights) = sites::route(value, name)?,
            }
            Ok(())
        })?;
        let has_route = reader.route.is_some() || reader.route_points.is_some();
        let whose = self.take("route_heights", choice(RouteHeights::WORDS))?;
        let transect = self.transect(reader)?;
        if whose.is_some() && !has_route {
            return Err(invalid("route_heights", "it needs a route"));
        }
        if reader.area.is_some() && (has_route || transect.is_some()) {
            return Err(invalid("area", "it does not combine with a route, or with start and end"));
        }
        if reader.max_summits.is_some() && reader.summits == Summits::None {
            return Err(invalid("max_summits", "it needs summits"));
        }
        if transect.is_some() && has_route {
            return Err(invalid("route", "it does not combine with start and end"));
        }
        (reader.route_heights, reader.has_own_heights) = (whose, has_heights);
        reader.needs_no_line = reader.sites.is_some() || !reader.given_sites.is_empty();

        let ground = &mut reader.ground;
        set(ground, transect, ProfileReader::with_transect);
        set(ground, self.take("route_crs", text)?, ProfileReader::with_line_crs);
        set(ground, self.take("x_column", column)?, ProfileReader::with_x_column);
        set(ground, self.take("y_column", column)?, ProfileReader::with_y_column);
        set(ground, self.take("decimal_mark", choice(DecimalMark::WORDS))?, ProfileReader::with_decimal_mark);
        set(ground, self.take("track", track)?, |ground, track| match track {
            Some(number) => ground.with_track(number),
            None => ground.with_all_tracks(),
        });
        Ok(())
    }

    /// What only a DEM has: an area, and clutter.
    fn surface(&self, reader: &mut SceneReader) -> PyResult<()> {
        reader.area = self.take("area", |value, name| {
            value.extract().map_err(|_| invalid(name, "it must be a path, or polygons such as Shapely's"))
        })?;
        reader.max_summits = self.take("max_summits", counting)?;
        reader.clearing = self.take("clearing", not_negative)?;
        let clutter = |value: &Any<'_>, name: &dyn Display| match source(value, name) {
            Ok(raster) => Ok(Clutter::Heights(raster)),
            Err(error) if value.is_instance_of::<PyTuple>() => Err(error),
            Err(_) => not_negative(value, name).map(Clutter::Uniform),
        };
        reader.clutter = match (self.take("clutter", clutter)?, self.take("surface", source)?) {
            (Some(_), Some(_)) => return Err(invalid("surface", "it does not combine with clutter")),
            (clutter, surface) => clutter.or(surface.map(Clutter::Surface)),
        };
        Ok(())
    }

    fn transect(&self, reader: &SceneReader) -> PyResult<Option<Transect>> {
        let step = self.take("step", positive)?;
        let mut transect = match (self.take("start", pair)?, self.take("end", pair)?) {
            (Some(start), Some(end)) if reader.is_in_grid => Transect::in_grid(start, end),
            (Some(start), Some(end)) => Transect::between(start, end),
            (None, None) if step.is_none() => return Ok(None),
            _ => return Err(invalid("start and end", "a transect needs both")),
        };
        if let Some(step) = step {
            transect = transect.with_step(step);
        }
        if let Some(crs) = &reader.crs {
            transect = transect.with_crs(crs);
        }
        Ok(Some(transect))
    }
}

/// A `Dem`, a list of paths, or the bytes of a GeoTIFF with any system that it could not hold.
pub(crate) fn source(value: &Any<'_>, name: &dyn Display) -> PyResult<Source> {
    if let Ok((content, crs)) = value.extract::<(Bound<'_, PyBytes>, Option<String>)>() {
        let dem = vorvis_io::Dem::read("dataset", content.as_bytes().into());
        let placed = match (dem.map_err(refused)?, crs) {
            (dem, Some(crs)) if !dem.is_on_earth() => dem.with_crs(&crs).map_err(refused)?,
            (dem, _) => dem,
        };
        return Ok(Source::Dem(placed));
    }
    match (value.cast::<Dem>(), value.extract::<Vec<PathBuf>>()) {
        (Ok(dem), _) => Ok(Source::Dem(dem.get().0.clone())),
        (_, Ok(paths)) if !paths.is_empty() => Ok(Source::Files(paths)),
        _ => Err(invalid(name, "it must be a path, a list of paths, a vorvis.Dem, or a rasterio dataset")),
    }
}

/// The name and the bytes of a document in memory.
fn content(value: &Any<'_>, _: &dyn Display) -> PyResult<(PathBuf, Arc<[u8]>)> {
    let (name, bytes): (PathBuf, Bound<'_, PyBytes>) = value.extract()?;
    Ok((name, bytes.as_bytes().into()))
}

fn pair(value: &Any<'_>, name: &dyn Display) -> PyResult<[f64; 2]> {
    each(float)(value, name)?
        .try_into()
        .map_err(|_| invalid(name, "it must be two numbers, such as (36.2, -84.25)"))
}

fn column(value: &Any<'_>, name: &dyn Display) -> PyResult<Column> {
    value.extract().map(Column::Named).or_else(|_| counting(value, name).map(Column::Numbered))
}

/// One column, a pair of them, or several such pairs.
fn place_columns(value: &Any<'_>, name: &dyn Display) -> PyResult<Vec<Vec<Column>>> {
    let one = column(value, name).map(|one| vec![one]).or_else(|_| each(column)(value, name));
    one.map(|one| vec![one]).or_else(|_| each(each(column))(value, name))
}

/// One number or several. NaN marks a gap anyway.
fn markers(value: &Any<'_>, name: &dyn Display) -> PyResult<Vec<Number>> {
    if value.is_instance_of::<PyString>() || value.try_iter().is_err() {
        return Ok(number_or_gap(value, name)?.into_iter().collect());
    }
    Ok(each(number_or_gap)(value, name)?.into_iter().flatten().collect())
}

fn summits(value: &Any<'_>, name: &dyn Display) -> PyResult<Summits> {
    match value.extract() {
        Ok(true) => Ok(Summits::All),
        Ok(false) => Ok(Summits::None),
        Err(_) => not_negative(value, name).map(Summits::Within),
    }
}

/// A track's number, or none for all of them.
fn track(value: &Any<'_>, name: &dyn Display) -> PyResult<Option<usize>> {
    let is_all = value.extract().is_ok_and(|word: String| word == "all");
    let number = (!is_all).then(|| counting(value, name)).transpose();
    number.map_err(|_| invalid(name, "it must be a whole number from 1, or 'all'"))
}
