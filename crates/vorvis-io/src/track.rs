//! Tracks: lines over the Earth, unrolled into profiles.

mod geojson;
mod gpx;

use vorvis::Number;

use crate::diagnostic::{Diagnostic, Result, Setting, counted, quoted};
use crate::load::Limit;
use crate::route::{Place, Route, nearest_on_segment};
use crate::samples::{Sample, assemble, to_thousandths};
use crate::{Profile, ProfileReader, Unit, Units};

const LIMIT: Limit = Limit { mebibytes: 64, what: "a GPX or GeoJSON file" };
/// A track that leaves the straight line by more than this share of its length gets a note.
const STRAYING: f64 = 0.01;
/// How many of a file's other tracks a note lists.
const LISTED_TRACKS: usize = 20;

#[derive(Clone, Debug)]
pub(crate) struct TrackPoint {
    pub(crate) place: Place,
    pub(crate) height: Option<Number>,
    pub(crate) line: Option<usize>,
}

/// A segment of a track, a route, or a line.
#[derive(Clone, Debug, Default)]
struct Track {
    name: String,
    points: Vec<TrackPoint>,
}

pub(crate) fn read_gpx(reader: &ProfileReader, text: &str) -> Result<Profile> {
    read(reader, text, gpx::tracks)
}

pub(crate) fn read_geojson(reader: &ProfileReader, text: &str) -> Result<Profile> {
    read(reader, text, geojson::tracks)
}

fn read(reader: &ProfileReader, text: &str, parse: fn(&str) -> Result<Vec<Track>>) -> Result<Profile> {
    reader.allow_only(&[Setting::Track], "a track")?;
    LIMIT.admit(text.len() as u64)?;
    let tracks = parse(text)?;
    let lengths: Vec<f64> = tracks
        .iter()
        .map(|track| track.points.array_windows().map(|[a, b]| a.place.metres_to(b.place)).sum())
        .collect();
    let has_heights = |at: usize| tracks[at].points.iter().any(|point| point.height.is_some());
    let longest = (0..tracks.len())
        .rev()
        .max_by(|&a, &b| has_heights(a).cmp(&has_heights(b)).then(lengths[a].total_cmp(&lengths[b])));
    let longest = longest.ok_or_else(|| Diagnostic::new("the file holds no track, route or line"))?;

    let describe = |at: usize| {
        let name = if tracks[at].name.is_empty() {
            String::new()
        } else {
            format!("{}, ", quoted(&tracks[at].name))
        };
        format!(
            "{} ({name}{}, {:.0} m)",
            at + 1,
            counted(tracks[at].points.len(), "point"),
            lengths[at].abs()
        )
    };
    let list = |except: usize| {
        let listed: Vec<String> =
            (0..tracks.len().min(LISTED_TRACKS)).filter(|&at| at != except).map(describe).collect();
        listed.join(", ") + if tracks.len() > LISTED_TRACKS { ", …" } else { "" }
    };
    let chosen = reader.track.map_or(longest, |number| number.wrapping_sub(1));
    let Some(track) = tracks.get(chosen) else {
        let cause = format!("there is no track {}; the file has {}", chosen.wrapping_add(1), list(chosen));
        return Err(Diagnostic::new(cause).settled_by(Setting::Track));
    };
    let mut profile = unroll(reader, &track.points, reader.y_unit.unwrap_or_default())?;
    if tracks.len() > 1 && reader.track.is_none() {
        let cause = format!(
            "using the longest of {} tracks and segments, {}; the others are {}",
            tracks.len(),
            describe(chosen),
            list(chosen)
        );
        profile.notes.insert(0, Diagnostic::new(cause).settled_by(Setting::Track));
    }
    Ok(profile)
}

/// Lays the points along x by their geodesic distances, in millimetres. A point that has not moved is dropped.
pub(crate) fn unroll(reader: &ProfileReader, points: &[TrackPoint], y_unit: Unit) -> Result<Profile> {
    let units = Units::new(reader.x_unit.unwrap_or_default(), y_unit);
    let per_metre = Unit::Metre.in_units_of(units.x());
    let mut stops: Vec<(f64, Place)> = Vec::new();
    let mut samples: Vec<Sample> = Vec::new();
    for point in points {
        let metres = stops.last().map_or(0.0, |&(metres, place)| metres + place.metres_to(point.place));
        let x = &to_thousandths(metres).unwrap_or_default() * &per_metre;
        match samples.last_mut() {
            Some(last) if last.x == x => last.y = last.y.take().or_else(|| point.height.clone()),
            _ => {
                stops.push((metres, point.place));
                samples.push(Sample { x, y: point.height.clone(), line: point.line });
            }
        }
    }
    if stops.len() < 2 {
        return Err(Diagnostic::new("the track needs at least two different places")
            .at(points.first().and_then(|point| point.line)));
    }
    let mut profile = assemble(reader, samples, units)?;
    if stops.len() < points.len() {
        profile.notes.push(Diagnostic::new(format!(
            "{} dropped",
            counted(points.len() - stops.len(), "repeated point")
        )));
    }
    profile.notes.extend(straying(&stops));
    Ok(Profile { route: Some(Route::new(&stops)), ..profile })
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
        ))
    })
}
