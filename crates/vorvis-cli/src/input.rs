//! From flags to a profile, viewpoints and a model.

use std::io::stdin;
use std::path::Path;

use vorvis::{Curvature, Model, Number, Viewpoint};
use vorvis_io::{Diagnostic, Profile, ProfileReader, Transect, ViewpointReader, ViewpointTable};

use crate::args::{ModelArgs, RasterArgs, SourceArgs, ViewpointArgs};
use crate::failure::{Failure, with_hints};
use crate::progress::Progress;

const STANDARD_INPUT: &str = "standard input";

pub(crate) fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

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

fn warn(progress: &Progress, notes: &[Diagnostic], mark_flag: &str) {
    notes.iter().for_each(|note| progress.say(&format!("warning: {}", with_hints(note, mark_flag))));
}

fn transect(args: &RasterArgs) -> Option<Transect> {
    let transect = if args.grid_coordinates {
        Transect::in_grid(args.from?, args.to?)
    } else {
        Transect::between(args.from?, args.to?)
    };
    Some(transect.maybe(args.step.clone(), Transect::with_step).maybe(args.crs.clone(), Transect::with_crs))
}

pub(crate) fn profile(args: &SourceArgs, progress: &Progress) -> Result<Profile, Failure> {
    let reader = ProfileReader::new()
        .with_gaps(args.gaps)
        .maybe(args.x_column.clone(), ProfileReader::with_x_column)
        .maybe(args.y_column.clone(), ProfileReader::with_y_column)
        .maybe(args.x_unit, ProfileReader::with_x_unit)
        .maybe(args.y_unit, ProfileReader::with_y_unit)
        .maybe(args.decimal_mark, ProfileReader::with_decimal_mark)
        .maybe(args.nodata.clone(), |reader, nodata| reader.with_nodata(nodata.0))
        .maybe(args.track, ProfileReader::with_track)
        .maybe(transect(&args.raster), ProfileReader::with_transect);
    let profile = if is_dash(&args.profile) {
        reader.read(STANDARD_INPUT, stdin())
    } else {
        reader.open(&args.profile)
    }?;
    warn(progress, profile.notes(), "--decimal-mark");
    Ok(profile)
}

/// The viewpoints, and the offsets of those from the file.
pub(crate) fn viewpoints(
    args: &ViewpointArgs,
    model: &ModelArgs,
    profile: &Profile,
    progress: &Progress,
) -> Result<(Vec<Viewpoint>, Vec<Option<f64>>), Failure> {
    const MARK_FLAG: &str = "--viewpoints-decimal-mark";
    let reader = ViewpointReader::new(profile)
        .with_height(model.height.clone())
        .maybe(model.range.clone(), ViewpointReader::with_range)
        .maybe(args.viewpoints_decimal_mark, ViewpointReader::with_decimal_mark);
    let table = match &args.viewpoints {
        Some(path) if is_dash(path) => reader.read(STANDARD_INPUT, stdin()),
        Some(path) => reader.open(path),
        None => Ok(ViewpointTable::default()),
    };
    let table = table.map_err(|error| Failure::Input(with_hints(&error, MARK_FLAG)))?;
    warn(progress, table.notes(), MARK_FLAG);

    let mut viewpoints = table.viewpoints().to_vec();
    let spaced = args.every.as_ref().map(|step| every(step, profile)).transpose()?;
    for x in args.at.iter().cloned().chain(spaced.into_iter().flatten()) {
        viewpoints.push(reader.viewpoint_at(x)?);
    }
    Ok((viewpoints, table.offsets().to_vec()))
}

fn every(step: &Number, profile: &Profile) -> Result<impl Iterator<Item = Number>, Failure> {
    let (start, end) = (profile.terrain().start(), profile.terrain().end());
    if &end - &start >= step * &Viewpoint::MAX_COUNT.into() {
        return Err(Failure::input(format!(
            "--every is too small: {}",
            vorvis::errors::ViewpointError::TooManyViewpoints
        )));
    }
    Ok((0..).map(move |count: usize| &start + &(step * &count.into())).take_while(move |x| *x <= end))
}

pub(crate) fn model(args: &ModelArgs, profile: &Profile) -> Result<Model, vorvis::Error> {
    let units = profile.units();
    let curvature =
        args.effective_radius.as_ref().map(Curvature::from_radius).transpose()?.or(args.curvature.clone());
    let model = Model::new().with_target_height(units.height_to_terrain(&args.target_height))?;
    Ok(model.maybe(curvature.map(|curvature| units.curvature(curvature)), Model::with_curvature))
}
