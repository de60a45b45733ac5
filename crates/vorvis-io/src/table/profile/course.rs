//! The course over the Earth of a table that has places beside its distances.

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Course, Location, Place};

use crate::Units;
use crate::samples::{Draft, Measure};
use crate::settings::Settings;
use crate::table::fast;
use crate::table::layout::Layout;
use crate::table::notation::number;
use crate::table::places::Places;
use crate::track::straying;

/// The places may be this share further apart, or nearer, than the distances say.
const MISMATCH: f64 = 0.1;
/// Geodesics to every row would undo the fast reading of a large table, so about this many are measured.
const STRAYING_SAMPLES: usize = 5_000;

/// Georeferences the profile, if the places cover it and agree with its distances.
pub(super) fn attach(
    profile: &mut Draft,
    reader: &Settings,
    layout: &Layout<'_>,
    (x, measure): (usize, &Measure),
    places: &Places,
) {
    let Some(rows) = rows(reader, layout, x, places) else { return };
    let metres = measure.metres().to_f64();
    let mut stops: Vec<(f64, Place)> = rows
        .into_iter()
        .filter_map(|[x, latitude, longitude]| Some((x * metres, Place::new(latitude, longitude)?)))
        .collect();
    stops.sort_by(|a, b| a.0.total_cmp(&b.0));
    stops.dedup_by_key(|stop| stop.0);
    let [(first, _), .., (last, _)] = stops[..] else { return };

    let length =
        (profile.terrain.end() - profile.terrain.start()).to_f64() * profile.units.x().metres().to_f64();
    let route = (length.is_finite() && (last - first).is_finite()).then(|| Course::new(&stops));
    let agrees = |route: &Course| (route.length_in_space() - length).abs() <= MISMATCH * length;
    profile.course = route.filter(agrees);
    profile.notes.extend(match profile.course {
        Some(_) => {
            let sampled = stops.iter().step_by(stops.len().div_ceil(STRAYING_SAMPLES)).chain(stops.last());
            straying(&sampled.copied().collect::<Vec<_>>())
        }
        None => Some(
            Diagnostic::new("the latitudes and longitudes do not agree with the distances, and are ignored")
                .at(layout.header_line()),
        ),
    });
}

/// The x, latitude and longitude of the rows that have all three.
fn rows(reader: &Settings, layout: &Layout<'_>, x: usize, places: &Places) -> Option<Vec<[f64; 3]>> {
    let against_x = |column: usize| fast::read(reader, layout, [x, column], Units::default());
    if let Some([latitude, longitude]) = places.plain_columns()
        && let Some(latitudes) = against_x(latitude)
        && let Some(longitudes) = against_x(longitude)
    {
        let pairs = latitudes.vertices_f64().zip(longitudes.vertices_f64());
        return Some(pairs.map(|(north, east)| [north.x, north.y, east.y]).collect());
    }
    let mark = places.decimal_mark(layout, reader.decimal_mark, &[x], &mut Vec::new()).ok()?;
    let rows = layout.rows().flatten().filter_map(|row| {
        let Location::Place(place) = places.read(&row, mark).ok()?? else { return None };
        Some([number(row.value(x), mark, "").ok()?.to_f64(), place.latitude, place.longitude])
    });
    Some(rows.collect())
}
