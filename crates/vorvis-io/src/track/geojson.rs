//! The lines of a GeoJSON file (RFC 7946).

use serde_json::Value;

use super::{Track, TrackPoint};
use crate::diagnostic::{Diagnostic, Result};
use crate::route::Place;

pub(super) fn tracks(text: &str) -> Result<Vec<Track>> {
    // The parser refuses nesting deeper than 128, which bounds the recursion below.
    let root: Value = serde_json::from_str(text)
        .map_err(|error| Diagnostic::new(format!("not valid JSON: {error}")).at(error.line()))?;
    let mut tracks = Vec::new();
    collect(&root, "", &mut tracks)?;
    Ok(tracks)
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn collect(object: &Value, name: &str, tracks: &mut Vec<Track>) -> Result<()> {
    let mut add = |line: &Value| {
        let numbered = items(line).iter().zip(1..).map(|(position, number): (&Value, usize)| {
            point(position).ok_or_else(|| {
                let expected = "a longitude and a latitude in degrees, and perhaps a height";
                Diagnostic::new(format!("position {number} of line {} is not {expected}", tracks.len() + 1))
            })
        });
        let points = numbered.collect::<Result<_>>()?;
        tracks.push(Track { name: name.to_owned(), points });
        Ok(())
    };
    match object["type"].as_str() {
        Some("LineString") => add(&object["coordinates"]),
        Some("MultiLineString") => items(&object["coordinates"]).iter().try_for_each(add),
        Some("Feature") => {
            collect(&object["geometry"], object["properties"]["name"].as_str().unwrap_or(name), tracks)
        }
        Some("FeatureCollection") => {
            items(&object["features"]).iter().try_for_each(|item| collect(item, name, tracks))
        }
        Some("GeometryCollection") => {
            items(&object["geometries"]).iter().try_for_each(|item| collect(item, name, tracks))
        }
        _ => Ok(()),
    }
}

fn point(position: &Value) -> Option<TrackPoint> {
    let height = match &position[2] {
        Value::Null => None,
        // The shortest decimal that gives the same float is what the file said.
        height => Some(height.as_number()?.to_string().parse().ok()?),
    };
    Some(TrackPoint { place: Place::new(position[1].as_f64()?, position[0].as_f64()?)?, height, line: None })
}
