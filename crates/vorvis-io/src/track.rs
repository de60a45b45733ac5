//! A profile from a line with heights, unrolled by the distance along it.

use vorvis_common::internal::{Course, Location, Place, Result, counted, nearest_on_segment, to_thousandths};
use vorvis_common::{Diagnostic, Setting};

use crate::points::{LinePoint, too_short};
use crate::samples::{Draft, Measure, Sample, assemble};
use crate::settings::Settings;
use crate::{Gaps, Unit, Units};

/// A track that leaves the straight line by more than this share of its length gets a note.
const STRAYING: f64 = 0.01;

/// Lays the points along x by their geodesic distances, in millimetres. A point that has not moved is dropped.
pub(crate) fn unroll(
    reader: &Settings,
    points: &[LinePoint],
    x_unit: Option<Unit>,
    y: &Measure,
) -> Result<Draft> {
    let units = Units::new(x_unit.unwrap_or_default(), y.unit.unwrap_or_default());
    let per_metre = Unit::Metre.in_units_of(units.x());
    let mut stops: Vec<(f64, Place)> = Vec::new();
    let mut samples: Vec<Sample> = Vec::new();
    for point in points {
        let Location::Place(here) = point.location else { unreachable!("a profile is not read in a grid") };
        let elevation = || point.elevation.clone().filter(|_| !point.is_above_ground);
        let metres = stops.last().map_or(0.0, |&(metres, place)| metres + place.metres_to(here));
        let x = &to_thousandths(metres).unwrap_or_default() * &per_metre;
        match samples.last_mut() {
            Some(last) if last.x == x => last.y = last.y.take().or_else(elevation),
            _ => {
                stops.push((metres, here));
                samples.push(Sample { x, y: elevation(), line: Some(point.line) });
            }
        }
    }
    if stops.len() < 2 {
        return Err(too_short(points));
    }
    if reader.gaps != Gaps::Zero && samples.iter().all(|sample| sample.y.is_none()) {
        let cause = format!("none of the {} has a height above the sea", counted(samples.len(), "point"));
        return Err(Diagnostic::new(cause).settled_by(Setting::Route));
    }
    let mut profile = assemble(reader, samples, units, [None, y.factor.clone()])?;
    if stops.len() < points.len() {
        profile.notes.push(Diagnostic::new(format!(
            "{} dropped",
            counted(points.len() - stops.len(), "repeated point")
        )));
    }
    profile.notes.extend(straying(&stops));
    Ok(Draft { course: Some(Course::new(&stops)), ..profile })
}

pub(crate) fn straying(stops: &[(f64, Place)]) -> Option<Diagnostic> {
    let ((start, first), (end, last)) = (stops[0], stops[stops.len() - 1]);
    let length = end - start;
    let (direct, along) = (first.metres_to(last), first.heading_for(last));
    let (start, end) = (first.in_space(), last.in_space());
    let offset = |&(_, place): &(f64, Place)| {
        along(nearest_on_segment(start, end, place.in_space()).0 * direct).metres_to(place)
    };
    let farthest = stops.iter().map(offset).fold(0.0, f64::max);
    (farthest > STRAYING * length || length > (1.0 + 5.0 * STRAYING) * direct).then(|| {
        Diagnostic::new(format!(
            "the track is not straight: it is {length:.0} m long, its ends are {direct:.0} m apart, and it strays up to \
             {farthest:.0} m from the line between them. Sight lines along the unrolled track are not those on the ground"
        )).settled_by(Setting::Route)
    })
}
