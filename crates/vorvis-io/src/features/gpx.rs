//! The track segments, routes and waypoints of a GPX file.

use std::mem::take;

use quick_xml::events::BytesStart;
use vorvis_common::Diagnostic;
use vorvis_common::internal::{Result, quoted};

use super::xml::{self, Visitor};
use super::{Feature, Features, Part, Property, elevation, point};
use crate::points::{Kind, LinePoint};

/// What GPX says of a waypoint's fix and its look.
const OWN_ELEMENTS: &str = "time magvar geoidheight src link text url urlname sym type fix sat hdop vdop pdop \
                            ageofdgpsdata dgpsid course speed";

struct Parser<'a> {
    features: &'a mut Features,
    feature: Feature,
    kind: Kind,
    points: Vec<LinePoint>,
    /// Which of them is open, unless it has no place.
    open: Option<usize>,
}

pub(super) fn read(text: &str, features: &mut Features) -> Result<()> {
    let mut parser =
        Parser { features, feature: Feature::default(), kind: Kind::Point, points: Vec::new(), open: None };
    xml::walk(text, &mut parser)
}

impl Visitor for Parser<'_> {
    fn open(&mut self, path: &[&str], element: &BytesStart<'_>, line: usize) -> Result<()> {
        match path {
            [_, "trk"] => (self.feature.line, self.kind) = (line, Kind::Line),
            [_, "rte"] => (self.feature.line, self.kind) = (line, Kind::Plan),
            [_, "wpt"] => (self.feature.line, self.kind) = (line, Kind::Point),
            _ => {}
        }
        // Garmin keeps the road from a route's point to the next in that point's extensions.
        let is_road = matches!(path, [_, "rte", "rtept", "extensions", .., "rpt"]);
        if is_road || matches!(path, [_, "trk", "trkseg", "trkpt"] | [_, "rte", "rtept"] | [_, "wpt"]) {
            self.features.admit(1)?;
            let place =
                self.features.defer(self.kind, place(element).map_err(|error| error.at(line))).flatten();
            if !is_road {
                self.open = place.map(|_| self.points.len());
            }
            self.points.extend(place.map(|place| point(place, None, line)));
        }
        Ok(())
    }

    fn close(&mut self, path: &[&str], text: &str, line: usize) -> Result<()> {
        let text = text.trim();
        match path {
            [_, "trk", "trkseg", "trkpt", "ele"] | [_, "rte", "rtept", "ele"] | [_, "wpt", "ele"] => {
                let elevation =
                    self.features.defer(self.kind, elevation(text).map_err(|error| error.at(line)));
                if let Some(open) = self.open {
                    self.points[open].elevation = elevation.flatten();
                }
            }
            [_, "trk" | "rte", key @ "name"] | [_, "wpt", .., key]
                if !text.is_empty() && !OWN_ELEMENTS.split(' ').any(|own| own == *key) =>
            {
                self.feature.properties.push(Property::new(key, text));
            }
            [_, "trk", "trkseg"] | [_, "rte" | "wpt"] => {
                self.feature.parts.push(Part { kind: self.kind, points: take(&mut self.points) });
            }
            _ => {}
        }
        if let [_, "trk" | "rte" | "wpt"] = path {
            let feature = take(&mut self.feature);
            return if feature.parts.is_empty() { Ok(()) } else { self.features.add(feature) };
        }
        Ok(())
    }
}

/// The longitude and the latitude. A receiver with no fix may leave both blank.
fn place(element: &BytesStart<'_>) -> Result<Option<[f64; 2]>> {
    let degrees = |name: &str| {
        let value = xml::attribute(element, name)?
            .ok_or_else(|| Diagnostic::new(format!("a point has no {name}")))?;
        let parsed = if value.trim().is_empty() { Ok(f64::NAN) } else { value.trim().parse() };
        parsed.map_err(|_| Diagnostic::new(format!("{name} is {}: not a number", quoted(&value))))
    };
    let (latitude, longitude) = (degrees("lat")?, degrees("lon")?);
    Ok((!latitude.is_nan() || !longitude.is_nan()).then_some([longitude, latitude]))
}
