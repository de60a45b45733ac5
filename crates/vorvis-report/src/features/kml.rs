//! Features as KML 2.2, for Google Earth.

use vorvis_common::internal::Place;

use super::{Feature, Heading, Shape};
use crate::fields::Value;
use crate::palette::{
    BLOCKED_COLOUR, CLEAR_COLOUR, COUNT_COLOURS, HIDDEN_COLOUR, LONE_COLOUR, OWNER_COLOURS,
};
use crate::writer::Text;

pub(super) const CLOSING: &str = "</Document>\n</kml>\n";

/// One of Google Earth's own icons. It is white, so it takes any colour, which the default yellow pin does not.
const ICON: &str = "https://maps.google.com/mapfiles/kml/paddle/wht-blank.png";

impl Text {
    fn element(&mut self, tag: &str, value: &Value<'_>) -> &mut Self {
        self.push("<").push(tag).push(">").xml(value).push("</").push(tag).push(">")
    }

    fn coordinates(&mut self, place: Place) -> &mut Self {
        self.fixed(place.longitude, 8).push(",").fixed(place.latitude, 8)
    }
}

pub(super) fn opening(heading: &Heading) -> String {
    let text = &mut Text::default();
    text.push("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n")
        .push("<kml xmlns=\"http://www.opengis.net/kml/2.2\">\n<Document>\n")
        .element("name", &Value::Text(heading.title.as_str().into()))
        .element("description", &Value::Text(heading.model.as_str().into()))
        .push("\n");
    let others = [HIDDEN_COLOUR, BLOCKED_COLOUR, CLEAR_COLOUR, LONE_COLOUR];
    for colour in OWNER_COLOURS.into_iter().chain(COUNT_COLOURS).chain(others) {
        // KML puts opacity first, then blue, green and red.
        let paint = format!("<color>ff{}{}{}</color>", &colour[5..], &colour[3..5], &colour[1..3]);
        text.push(&format!(
            "<Style id=\"c{}\"><IconStyle>{paint}<Icon><href>{ICON}</href></Icon>\
             <hotSpot x=\"0.5\" y=\"0\" xunits=\"fraction\" yunits=\"fraction\"/></IconStyle>\
             <LineStyle>{paint}<width>4</width></LineStyle></Style>\n",
            &colour[1..]
        ));
    }
    text.finish()
}

pub(super) fn placemark(feature: &Feature<'_>, text: &mut Text) {
    text.push("<Placemark>").element("name", &Value::Text(feature.title.as_str().into()));
    text.push("<styleUrl>#c").push(&feature.colour[1..]).push("</styleUrl><ExtendedData>");
    for (key, value) in [("kind", Value::Text(feature.kind.into()))].iter().chain(&feature.fields) {
        if !matches!(value, Value::Null) {
            text.push("<Data name=\"").push(key).push("\">").element("value", value).push("</Data>");
        }
    }
    text.push("</ExtendedData>");
    match &feature.shape {
        Shape::Point(place) => {
            text.push("<Point><coordinates>").coordinates(*place).push("</coordinates></Point>");
        }
        Shape::Beam(places, [from, to]) => {
            text.push("<LineString><altitudeMode>relativeToGround</altitudeMode><coordinates>");
            text.coordinates(places[0]).push(",").fixed(*from, 3).push(" ");
            text.coordinates(places[places.len() - 1])
                .push(",")
                .fixed(*to, 3)
                .push("</coordinates></LineString>");
        }
        Shape::Flight(places, altitudes) => {
            let tag = if places.len() == 1 { "Point>" } else { "LineString>" };
            text.push("<").push(tag).push("<altitudeMode>absolute</altitudeMode><coordinates>");
            for (at, (&place, &altitude)) in places.iter().zip(altitudes).enumerate() {
                text.push(if at == 0 { "" } else { " " }).coordinates(place).push(",").fixed(altitude, 3);
            }
            text.push("</coordinates></").push(tag);
        }
        Shape::Line(places) => {
            text.push("<LineString><tessellate>1</tessellate><coordinates>");
            for (at, &place) in places.iter().enumerate() {
                text.push(if at == 0 { "" } else { " " }).coordinates(place);
            }
            text.push("</coordinates></LineString>");
        }
    }
    text.push("</Placemark>\n");
}
