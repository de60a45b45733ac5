//! Features as GeoJSON (RFC 7946).

use vorvis_common::internal::Place;

use super::{Feature, Heading, Shape};
use crate::writer::Text;

pub(super) const CLOSING: &str = "\n  ]\n}\n";

pub(super) fn opening(heading: &Heading) -> String {
    format!("{{\n  \"type\": \"FeatureCollection\",\n{},\n  \"features\": [", heading.preamble)
}

pub(super) fn feature(feature: &Feature<'_>, text: &mut Text) {
    text.push("\n    {\"type\": \"Feature\", \"geometry\": {\"type\": ");
    match &feature.shape {
        Shape::Point(place) => pair(place, text.push("\"Point\", \"coordinates\": ")),
        Shape::Flight(places, _) if places.len() == 1 => {
            pair(&places[0], text.push("\"Point\", \"coordinates\": "))
        }
        Shape::Line(places) | Shape::Flight(places, _) | Shape::Beam(places, _) => line(places, text),
    }
    text.push("}, \"properties\": {\"kind\": \"").push(feature.kind).push("\", ").members(&feature.fields);
    // Viewers that follow the simplestyle convention read the second of these.
    for key in ["color", if feature.kind == "viewpoint" { "marker-color" } else { "stroke" }] {
        text.key(key).push("\"").push(feature.colour).push("\"");
    }
    text.push("}}");
}

fn pair(place: &Place, text: &mut Text) {
    text.push("[").fixed(place.longitude, 8).push(", ").fixed(place.latitude, 8).push("]");
}

fn array<T>(items: &[T], text: &mut Text, write: impl Fn(&T, &mut Text)) {
    text.push("[");
    for (at, item) in items.iter().enumerate() {
        write(item, text.push(if at == 0 { "" } else { ", " }));
    }
    text.push("]");
}

fn line(places: &[Place], text: &mut Text) {
    match &split_at_antimeridian(places)[..] {
        [whole] => array(whole, text.push("\"LineString\", \"coordinates\": "), pair),
        parts => array(parts, text.push("\"MultiLineString\", \"coordinates\": "), |part, text| {
            array(part, text, pair);
        }),
    }
}

/// Maps would draw a line from 179° to −179° the long way round.
fn split_at_antimeridian(places: &[Place]) -> Vec<Vec<Place>> {
    let mut parts = vec![vec![places[0]]];
    for &[a, b] in places.array_windows() {
        let last = parts.len() - 1;
        if (b.longitude - a.longitude).abs() > 180.0 {
            let edge = 180f64.copysign(a.longitude);
            let share = (edge - a.longitude) / (b.longitude + 2.0 * edge - a.longitude);
            let latitude =
                a.latitude + if share.is_finite() { share * (b.latitude - a.latitude) } else { 0.0 };
            parts[last].push(Place { latitude, longitude: edge });
            parts.push(vec![Place { latitude, longitude: -edge }, b]);
        } else {
            parts[last].push(b);
        }
    }
    parts
}
