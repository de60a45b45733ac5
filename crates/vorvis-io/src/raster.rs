//! Profiles that are cut out of rasters.

use vorvis::Number;
use vorvis_common::internal::{Result, UNEARTHLY_SETTINGS, counted};
use vorvis_raster::Dem;

use crate::samples::{Draft, Sample, assemble};
use crate::settings::Settings;
use crate::{Diagnostic, Gaps, Setting, Unit, Units};

/// The DEM with what the reader says of its heights, and the units of any line over it.
pub(crate) fn with_settings(reader: &Settings, mut dem: Dem) -> (Dem, Units) {
    if let Some(unit) = reader.y_unit {
        dem = dem.with_height_unit(unit);
    }
    if let Some(values) = &reader.nodata {
        dem = dem.with_nodata(values.iter().map(Number::to_f64));
    }
    let units = Units::new(reader.x_unit.unwrap_or_default(), dem.height_unit());
    (dem, units)
}

pub(crate) fn cut(reader: &Settings, dem: &Dem) -> Result<Draft> {
    reader.allow_only(&[Setting::Transect], "a raster")?;
    let Some(transect) = &reader.transect else {
        let cause = format!(
            "the file is a raster, so a line on it needs the two ends of a transect, or a route, and a map of its area needs a list of sites, or summits; it covers {}",
            dem.extent()
        );
        return Err(Diagnostic::misuse(cause).settled_by(Setting::Transect).settled_by(Setting::Route));
    };
    let (dem, units) = with_settings(reader, dem.clone());
    let section = dem.cut_with_step_in(units.x(), transect)?;
    let mut notes = section.notes().to_vec();
    // Every kind of profile is checked for heights that no ground has, once it is whole.
    notes.retain(|note| note.settings() != UNEARTHLY_SETTINGS);
    let sea = section.first_void().filter(|_| reader.gaps == Gaps::Zero).map(|(void, _)| {
        let count = counted(section.samples().iter().filter(|(_, y)| y.is_none()).count(), "missing height");
        notes.push(Diagnostic::new(format!("{count} taken as sea, at height 0; the first is in {void}")));
        Number::ZERO
    });
    let per_metre = Unit::Metre.in_units_of(units.x());
    let sample = |(x, y): &(Number, Option<Number>)| Sample {
        x: x * &per_metre,
        y: y.clone().or(sea.clone()),
        line: None,
    };
    let naming_void = |error: Diagnostic| match section.first_void() {
        Some((void, is_guessed)) => {
            let error = error.reworded(|cause| format!("{cause}; the first is in {void}"));
            if is_guessed { error.settled_by(Setting::Nodata) } else { error }
        }
        None => error,
    };
    // Voids are marked already, cell by cell.
    let samples = section.samples().iter().map(sample).collect();
    let mut profile =
        assemble(&Settings { nodata: Some(Vec::new()), ..reader.clone() }, samples, units, [None, None])
            .map_err(naming_void)?;
    profile.notes.splice(..0, notes);
    Ok(Draft {
        course: section.course().cloned(),
        origin: Some(format!("heights from the raster in {}", units.y())),
        ..profile
    })
}
