//! The shapes and the data of the placemarks in a KML file.

use std::mem::take;

use quick_xml::events::BytesStart;
use vorvis::Number;
use vorvis_common::internal::{Result, quoted};
use vorvis_common::{Diagnostic, Setting};

use super::xml::{self, Visitor};
use super::{Feature, Features, Part, Property, elevation, saved};
use crate::points::{Kind, LinePoint};
use crate::text::LineCounter;

/// What KML says of how a placemark is shown.
const OWN_ELEMENTS: &str = "visibility open styleUrl Snippet snippet phoneNumber balloonVisibility";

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
    feature: Feature,
    /// That of a set of tracks or of a polygon, which holds for each part.
    shared_datum: Datum,
    datum: Datum,
    points: Vec<LinePoint>,
}

struct Parser<'a> {
    features: &'a mut Features,
    placemark: Placemark,
    /// The name of the field or the datum that is open.
    key: String,
    /// What the heights of a DJI mission are measured from.
    mission_mode: String,
    description: String,
}

pub(super) fn read(text: &str, features: &mut Features) -> Result<()> {
    let (placemark, key, mission_mode, description) = Default::default();
    let mut parser = Parser { features, placemark, key, mission_mode, description };
    xml::walk(text, &mut parser)?;
    let unit =
        |words: &str| parser.description.split_once(words)?.1.split(|c: char| !c.is_alphabetic()).next();
    if let Some(units) = unit("; x in ").zip(unit("; heights in ")) {
        saved::state_units(parser.features, units.into());
    }
    Ok(())
}

/// The kind of the shape at the end of a path.
fn kind_of(path: &[&str]) -> Option<Kind> {
    Some(match path {
        [.., "Point"] => Kind::Point,
        [.., "LineString" | "Track"] => Kind::Line,
        [.., "innerBoundaryIs", "LinearRing"] => Kind::Hole,
        [.., "LinearRing"] => Kind::Ring,
        [.., "Model"] => Kind::Other,
        _ => return None,
    })
}

impl Visitor for Parser<'_> {
    fn open(&mut self, path: &[&str], element: &BytesStart<'_>, line: usize) -> Result<()> {
        match path {
            [.., "Placemark"] => {
                self.placemark =
                    Placemark { feature: Feature { line, ..Feature::default() }, ..Placemark::default() }
            }
            [.., "Data" | "SimpleData" | "SimpleField"] => {
                self.key = xml::attribute(element, "name")?.unwrap_or_default()
            }
            [.., "NetworkLink"] if self.features.caveat.is_none() => {
                let cause = "a link to another file is not followed; save its content from Google Earth";
                self.features.caveat = Some(Diagnostic::new(cause).at(line));
            }
            _ if kind_of(path).is_some() => self.placemark.datum = self.placemark.shared_datum,
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, path: &[&str], text: &str, line: usize) -> Result<()> {
        let Placemark { feature, shared_datum, datum, points } = &mut self.placemark;
        if let Some(kind) = kind_of(path) {
            let mut part = Part { kind, points: take(points) };
            if measure(&mut part, *datum) {
                let cause = "a line is drawn on the ground, and its third coordinates are taken for the ground's elevations";
                self.features
                    .doubt_heights
                    .get_or_insert_with(|| Diagnostic::new(cause).at(part.points[0].line));
            }
            feature.parts.push(part);
            return Features::check_count(feature.parts.len());
        }
        match path {
            [.., "Placemark"] => self.add()?,
            [.., "Document", "description"] => text.clone_into(&mut self.description),
            [.., "heightMode" | "executeHeightMode"] => text.trim().clone_into(&mut self.mission_mode),
            [.., "displayName"] => _ = self.features.labels.insert(self.key.clone(), xml::without_tags(text)),
            [.., "Data", "value"] | [.., "SimpleData"] => {
                feature.properties.push(Property::new(&self.key, text))
            }
            [.., parent, "altitudeMode"] => {
                *datum = match text.trim() {
                    "absolute" => Datum::Sea,
                    "relativeToGround" | "relativeToSeaFloor" => Datum::Ground,
                    _ => Datum::Unstated,
                };
                if ["MultiTrack", "Polygon"].contains(parent) {
                    *shared_datum = *datum;
                }
            }
            [.., "MultiTrack" | "Polygon"] => *shared_datum = Datum::Unstated,
            // A track may have times for which it has no place.
            _ if text.trim().is_empty() => {}
            [shape @ .., last @ ("coordinates" | "coord")] => {
                let (Some(kind), mut lines) = (kind_of(shape), LineCounter::new(text)) else { return Ok(()) };
                let is_track = *last == "coord";
                for tuple in
                    is_track.then_some(text).into_iter().chain(tuples(if is_track { "" } else { text }))
                {
                    self.features.admit(1)?;
                    let line = line + lines.of(tuple) - 1;
                    points.extend(
                        self.features
                            .defer(kind, point(tuple, is_track, line).map_err(|error| error.at(line))),
                    );
                }
            }
            // Elements of other namespaces hold data too.
            [.., "Placemark", key] if !OWN_ELEMENTS.split(' ').any(|own| own == *key) => {
                feature.properties.insert(
                    if *key == "name" { 0 } else { feature.properties.len() },
                    Property::new(key, text),
                );
            }
            [outer @ .., key] if outer.contains(&"ExtendedData") && !outer.contains(&"Track") => {
                feature.properties.push(Property::new(key, text));
            }
            _ => {}
        }
        Features::check_count(self.placemark.feature.properties.len())
    }
}

impl Parser<'_> {
    fn add(&mut self) -> Result<()> {
        let mut feature = take(&mut self.placemark).feature;
        if !self.mission_mode.is_empty() {
            let is_above_ground =
                ["aboveGroundLevel", "realTimeFollowSurface"].contains(&&*self.mission_mode);
            let height =
                feature.get("height").or(feature.get("executeHeight")).and_then(|height| height.parse().ok());
            if !is_above_ground && self.mission_mode != "EGM96" {
                let cause = format!(
                    "the heights of this DJI mission are {}, and not above the sea or the ground",
                    quoted(&self.mission_mode)
                );
                self.features.doubt_heights = Some(Diagnostic::new(cause).settled_by(Setting::RouteHeights));
            }
            feature.properties.retain(|property| property.key == "index");
            for point in feature.parts.iter_mut().flat_map(|part| &mut part.points) {
                (point.elevation, point.is_above_ground) = (height.clone(), is_above_ground);
            }
        }
        self.features.add(feature)
    }
}

/// Says what the third coordinates are measured from, or drops them. Tells whether a line's are only presumed.
fn measure(Part { kind, points }: &mut Part, datum: Datum) -> bool {
    let is_empty = match kind {
        Kind::Point => {
            datum != Datum::Sea && points.iter().all(|point| point.elevation == Some(Number::ZERO))
        }
        _ => datum == Datum::Unstated && points.array_windows().all(|[a, b]| a.elevation == b.elevation),
    };
    for point in points.iter_mut() {
        point.is_above_ground = datum == Datum::Ground;
        point.elevation.take_if(|_| is_empty);
    }
    *kind == Kind::Line && datum == Datum::Unstated && !is_empty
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

fn point(tuple: &str, has_blanks: bool, line: usize) -> Result<LinePoint> {
    let parts = tuple.split(|c: char| c == ',' || has_blanks && c.is_whitespace()).map(str::trim);
    let mut parts = parts.filter(|part| !has_blanks || !part.is_empty());
    let mut degrees = || parts.next()?.parse::<f64>().ok();
    let angles = degrees().zip(degrees());
    let (Some(place), height, None) = (angles, parts.next(), parts.next()) else {
        let cause = format!("{} is not a longitude, a latitude and perhaps a height", quoted(tuple.trim()));
        return Err(Diagnostic::new(cause));
    };
    Ok(LinePoint { elevation: elevation(height.unwrap_or(""))?, ..super::point(place.into(), None, line) })
}
