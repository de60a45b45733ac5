//! The lines, tracks and points of the placemarks in a KML file.

use std::mem::take;

use quick_xml::events::BytesStart;
use vorvis::Number;
use vorvis_common::Diagnostic;
use vorvis_common::internal::{Location, Place, Result, quoted};

use super::xml::{self, Visitor};
use super::{Features, Mark, SegmentKind, Wanted, elevation};
use crate::points::LinePoint;
use crate::text::LineCounter;

/// What the third coordinate is measured from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Datum {
    /// Viewers draw it on the ground. Some programs write elevations there, and others write 0.
    #[default]
    Unstated,
    Sea,
    Ground,
}

/// The placemark that is open. Its name and data may come after its shapes.
#[derive(Default)]
struct Placemark {
    line: usize,
    name: String,
    properties: Vec<(String, String)>,
    shapes: Vec<(SegmentKind, Datum, Vec<LinePoint>)>,
    has_geometry: bool,
    key: String,
    /// That of a set of tracks, which holds for each.
    shared_datum: Datum,
    datum: Datum,
    points: Vec<LinePoint>,
}

struct Parser<'a> {
    features: &'a mut Features,
    placemark: Placemark,
}

pub(super) fn read(text: &str, features: &mut Features) -> Result<()> {
    xml::walk(text, &mut Parser { features, placemark: Placemark::default() })
}

impl Visitor for Parser<'_> {
    fn open(&mut self, path: &[&str], element: &BytesStart<'_>, line: usize) -> Result<()> {
        let placemark = &mut self.placemark;
        match path {
            [.., "Placemark"] => *placemark = Placemark { line, ..Placemark::default() },
            [.., "Data" | "SimpleData"] => {
                placemark.key = xml::attribute(element, "name")?.unwrap_or_default()
            }
            [.., "Point" | "LineString" | "LinearRing" | "Track"] => {
                (placemark.has_geometry, placemark.datum) = (true, placemark.shared_datum);
            }
            [.., "NetworkLink"] if self.features.notes.is_empty() => {
                let cause = "a link to another file is not followed; save its content from Google Earth";
                self.features.notes.push(Diagnostic::new(cause).at(line));
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, path: &[&str], text: &str, line: usize) -> Result<()> {
        let placemark = &mut self.placemark;
        match (self.features.wanted, path) {
            (_, [.., "Placemark", "name"]) => text.trim().clone_into(&mut placemark.name),
            (Wanted::Marks, [.., "Data", "value"] | [.., "SimpleData"]) => {
                placemark.properties.push((take(&mut placemark.key), text.trim().into()));
            }
            (_, [.., parent, "altitudeMode"]) => {
                placemark.datum = match text.trim() {
                    "absolute" => Datum::Sea,
                    "relativeToGround" | "relativeToSeaFloor" => Datum::Ground,
                    _ => Datum::Unstated,
                };
                if ["MultiTrack", "Polygon"].contains(parent) {
                    placemark.shared_datum = placemark.datum;
                }
            }
            (Wanted::Outlines, [.., boundary, "LinearRing"]) => {
                let kind = if *boundary == "innerBoundaryIs" { SegmentKind::Hole } else { SegmentKind::Ring };
                self.features.add_segment("", kind, take(&mut placemark.points))?;
            }
            (Wanted::Marks, [.., "Point", "coordinates"])
            | (Wanted::Outlines, [.., "LinearRing", "coordinates"])
            | (
                Wanted::Lines,
                [.., "LineString", "coordinates"]
                | [.., "outerBoundaryIs" | "Placemark", "LinearRing", "coordinates"],
            ) => {
                let mut lines = LineCounter::new(text);
                for tuple in tuples(text) {
                    self.features.admit(1)?;
                    placemark.points.push(point(
                        tuple,
                        tuple.split(',').map(str::trim),
                        line + lines.of(tuple) - 1,
                    )?);
                }
            }
            // A track may have times for which it has no place.
            (Wanted::Lines, [.., "Track", "coord"]) if !text.trim().is_empty() => {
                self.features.admit(1)?;
                placemark.points.push(point(
                    text,
                    text.split([' ', ',', '\t', '\r', '\n']).filter(|part| !part.is_empty()),
                    line,
                )?);
            }
            (Wanted::Marks, [.., shape @ "Point"])
            | (Wanted::Lines, [.., shape @ ("LineString" | "Track" | "LinearRing")]) => {
                let kind = if *shape == "LinearRing" { SegmentKind::Ring } else { SegmentKind::Line };
                self.features.admit(1)?;
                placemark.shapes.push((kind, placemark.datum, take(&mut placemark.points)));
            }
            (Wanted::Lines, [.., "Placemark"]) => self.add_lines()?,
            (Wanted::Marks, [.., "Placemark"]) => self.add_marks()?,
            _ => {}
        }
        Ok(())
    }
}

impl Parser<'_> {
    fn add_lines(&mut self) -> Result<()> {
        let Placemark { name, shapes, .. } = take(&mut self.placemark);
        for (kind, datum, mut points) in shapes {
            let is_level = points.array_windows().all(|[a, b]| a.elevation == b.elevation);
            if datum == Datum::Ground || datum == Datum::Unstated && is_level {
                points.iter_mut().for_each(|point| point.elevation = None);
            } else if datum == Datum::Unstated {
                let cause = "a line is drawn on the ground, and its third coordinates are taken for the ground's elevations";
                self.features.doubt_heights.get_or_insert_with(|| Diagnostic::new(cause).at(points[0].line));
            }
            self.features.add_segment(&name, kind, points)?;
        }
        Ok(())
    }

    fn add_marks(&mut self) -> Result<()> {
        let Placemark { line, name, mut properties, shapes, has_geometry, .. } = take(&mut self.placemark);
        properties.splice(..0, (!name.is_empty()).then(|| ("name".into(), name)));
        let mut mark = Mark { line, properties, ..Mark::default() };
        if !has_geometry || shapes.iter().any(|(_, _, points)| points.is_empty()) {
            self.features.add_mark(&mark)?;
        }
        for (_, datum, points) in shapes {
            for LinePoint { location, elevation, .. } in points {
                mark.location = Some(location);
                (mark.altitude, mark.height) = match datum {
                    Datum::Sea => (elevation, None),
                    Datum::Ground => (None, elevation.filter(|z| *z != Number::ZERO)),
                    Datum::Unstated => (elevation.filter(|z| *z != Number::ZERO), None),
                };
                self.features.add_mark(&mark)?;
            }
        }
        Ok(())
    }
}

/// Blanks part the tuples, though people also type them beside commas.
fn tuples(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text.trim();
    std::iter::from_fn(move || {
        let mut end = 0;
        loop {
            end += rest[end..].find(char::is_whitespace).unwrap_or(rest.len() - end);
            let after = rest[end..].trim_start();
            if after.is_empty() || !rest[..end].ends_with(',') && !after.starts_with(',') {
                let tuple = &rest[..end];
                rest = after;
                return (!tuple.is_empty()).then_some(tuple);
            }
            end = rest.len() - after.len();
        }
    })
}

fn point<'a>(tuple: &str, mut parts: impl Iterator<Item = &'a str>, line: usize) -> Result<LinePoint> {
    let mut degrees = || parts.next()?.parse::<f64>().ok();
    let angles = degrees().zip(degrees());
    let (Some((longitude, latitude)), height, None) = (angles, parts.next(), parts.next()) else {
        let cause = format!("{} is not a longitude, a latitude and perhaps a height", quoted(tuple.trim()));
        return Err(Diagnostic::new(cause).at(line));
    };
    let place = Place::checked(latitude, longitude).map_err(|error| error.at(line))?;
    let elevation = elevation(height.unwrap_or("")).map_err(|error| error.at(line))?;
    Ok(LinePoint { location: Location::Place(place), elevation, line })
}
