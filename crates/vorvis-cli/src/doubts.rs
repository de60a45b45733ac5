//! Warnings for flags that are unlikely to mean what they say.

use std::path::Path;

use vorvis_common::internal::{printable, word_for};
use vorvis_io::Format;

use crate::args::Job;
use crate::failure::say;
use crate::values::format_of;

/// Names that promise a format which is never written.
const UNWRITTEN: &str = "gpkg shp dbf gdb fgb gml dxf gpx topojson parquet sqlite db xlsx xls ods tsv \
                         docx xml zip gz asc nc png jpg jpeg pdf svg html htm";

/// Warns if a file's name promises another format than it gets.
pub(crate) fn about_name(path: &Path, format: Option<Format>) {
    let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let hint = match (format_of(path), format) {
        (Some((_, Format::Json)), Some(Format::GeoJson)) | (Some(_), None) => return,
        (Some((_, named)), Some(format)) if named == format => return,
        (Some(_), _) => "give it a name that says so",
        _ if !UNWRITTEN.split(' ').any(|known| known == ending) => return,
        _ if ["svg", "html", "htm", "png", "jpg", "jpeg", "pdf"].contains(&&*ending) => {
            "--plot FILE.svg or FILE.html draws a picture"
        }
        _ => "write CSV, GeoJSON or KML, and convert that with: ogr2ogr OUT IN",
    };
    let gets = format.map_or("the table for people", |format| word_for(Format::WORDS, &format));
    say(&format!(
        "warning: {} gets {gets}, and not the {ending} that its name promises\n  hint: {hint}",
        printable(&path.to_string_lossy())
    ));
}

/// Warns of positions that look like the latitude and the longitude of a place.
pub(crate) fn about_positions(job: &Job) {
    let angles: Vec<f64> = job.viewpoints.at.iter().map(vorvis::Number::to_f64).collect();
    let (pairs, rest) = angles.as_chunks::<2>();
    // Along a line, positions seldom have many decimals, and in metres over a DEM they seldom have any.
    let source = &job.source;
    let is_in_metres = (source.route.is_some() || source.from.is_some()) && job.reading.x_unit.is_none();
    let is_angle = |angle: &f64| (angle * if is_in_metres { 1.0 } else { 10.0 }).fract().abs() > 1e-9;
    let is_fine = |angle: &f64| is_in_metres || ((angle * 100.0).round() - angle * 100.0).abs() > 1e-6;
    let is_place = |pair: &[f64; 2]| {
        let [first, second] = pair.map(f64::abs);
        first.min(second) <= 90.0
            && first.max(second) <= 180.0
            && pair.iter().any(is_angle)
            && (pair.iter().any(is_fine) || pair[1] < pair[0])
    };
    if let ([[first, second], ..], [], true) = (pairs, rest, pairs.iter().all(is_place)) {
        say(&format!(
            "warning: --at {first},{second} is two positions along the line, though it looks like a latitude and a longitude\n  \
             hint: give places with --viewpoints FILE, in columns lat and lon"
        ));
    }
}

/// Warns that features list whole sets beside their changes.
pub(crate) fn about_changes(job: &Job) {
    if matches!(job.format, Some(Format::GeoJson | Format::Kml)) {
        say(
            "warning: GeoJSON and KML list each region's whole set beside its changes, which may be far larger\n  \
             hint: --only-changes leaves the sets out",
        );
    }
}

/// Warns that the heights needed do not depend on it.
pub(crate) fn about_target_height(job: &Job) {
    if job.model.target_height != vorvis::Number::ZERO {
        say("warning: ignoring --target-height, which is what this map finds for each cell");
    }
}
