//! From flags to the ground, the viewpoints and the model.

use std::path::PathBuf;

use vorvis::Curvature;
use vorvis_io::{Clutter, ProfileReader, SceneReader, Source, Summits, Transect};

use crate::args::{Job, ListArgs, ModelArgs, ReadingArgs, SourceArgs, ViewpointArgs};
use crate::failure::Failure;
use crate::values::{self, TrackChoice};

/// Applies a builder's method if there is a value for it.
trait Optionally: Sized {
    fn maybe<T>(self, value: Option<T>, apply: impl FnOnce(Self, T) -> Self) -> Self {
        match value {
            Some(value) => apply(self, value),
            None => self,
        }
    }
}
impl<T> Optionally for T {}

fn transect(args: &SourceArgs) -> Option<Transect> {
    let transect = if args.grid_coordinates {
        Transect::in_grid(args.from?, args.to?)
    } else {
        Transect::between(args.from?, args.to?)
    };
    Some(transect.maybe(args.step.clone(), Transect::with_step).maybe(args.crs.clone(), Transect::with_crs))
}

/// A reader of the ground alone.
pub(crate) fn ground_reader(args: &SourceArgs, reading: &ReadingArgs) -> SceneReader {
    let mut reader = SceneReader::default();
    let ground = reading.layer.iter().fold(ProfileReader::new(), ProfileReader::with_layer);
    let ground = reading
        .place_columns
        .iter()
        .fold(ground, |ground, columns| ground.with_place_columns(columns.0.clone()));
    reader.ground = ground
        .maybe(args.route_crs.clone(), ProfileReader::with_line_crs)
        .maybe(reading.gaps, ProfileReader::with_gaps)
        .maybe(reading.x_column.clone(), ProfileReader::with_x_column)
        .maybe(reading.y_column.clone(), ProfileReader::with_y_column)
        .maybe(reading.x_unit, ProfileReader::with_x_unit)
        .maybe(reading.y_unit, ProfileReader::with_y_unit)
        .maybe(reading.decimal_mark, ProfileReader::with_decimal_mark)
        .maybe(reading.nodata.clone(), |reader, nodata| reader.with_nodata(nodata.0))
        .maybe(reading.sea_level.clone(), ProfileReader::with_sea_level)
        .maybe(transect(args), ProfileReader::with_transect)
        .maybe(reading.track, |reader, track| match track {
            TrackChoice::Numbered(number) => reader.with_track(number),
            TrackChoice::All => reader.with_all_tracks(),
        });
    reader.route = args.route.clone();
    (reader.area, reader.area_crs) = (args.area.clone(), args.area_crs.clone());
    reader.route_heights = args.route_heights;
    reader.is_in_grid = args.grid_coordinates;
    reader.crs = args.crs.clone();
    reader
}

/// A reader of the ground, the viewpoints and the model.
pub(crate) fn scene_reader(job: &Job) -> Result<SceneReader, Failure> {
    let ViewpointArgs { viewpoints, at, every, summits, max_summits } = &job.viewpoints;
    let ListArgs { height_column, range_column, name_column, .. } = &job.list;
    let ModelArgs { height, target_height, range, beam, curvature, effective_radius, .. } = &job.model;
    let mut reader = ground_reader(&job.source, &job.reading);
    reader.sites = viewpoints.clone();
    reader.positions = at.clone();
    reader.spacing = every.clone();
    reader.summits =
        summits.clone().map_or(Summits::None, |within| within.map_or(Summits::All, Summits::Within));
    reader.max_summits = *max_summits;
    reader.height = height.clone();
    reader.range = range.clone();
    reader.beam = beam.clone();
    reader.height_column = height_column.clone();
    reader.range_column = range_column.clone();
    reader.name_column = name_column.clone();
    reader.sites_decimal_mark = job.list.viewpoints_decimal_mark;
    reader.sites_crs = job.list.viewpoints_crs.clone();
    reader.skips_rows = job.list.skip_rows;
    reader.reads_altitudes = job.list.eye_altitude;
    let ModelArgs { clutter, surface, clearing, .. } = &job.model;
    let canopy = |path: &PathBuf| match values::number(&path.to_string_lossy()) {
        Ok(height) => Clutter::Uniform(height),
        Err(_) => Clutter::Heights(Source::file(path)),
    };
    reader.clutter =
        clutter.as_ref().map(canopy).or(surface.as_ref().map(|path| Clutter::Surface(Source::file(path))));
    reader.clearing = clearing.clone();
    reader.target_height = target_height.clone();
    let custom = effective_radius.as_ref().map(Curvature::from_radius).transpose().map_err(Failure::usage)?;
    reader.curvature = custom.or(curvature.clone());
    Ok(reader)
}
