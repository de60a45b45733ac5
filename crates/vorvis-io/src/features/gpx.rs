//! The track segments, routes and waypoints of a GPX file.

use quick_xml::events::BytesStart;
use vorvis_common::Diagnostic;
use vorvis_common::internal::{Location, Place, Result, quoted};

use super::xml::{self, Visitor};
use super::{Features, Mark, SegmentKind, Wanted, elevation};
use crate::points::LinePoint;

struct Parser<'a> {
    features: &'a mut Features,
    name: String,
    points: Vec<LinePoint>,
    mark: Mark,
}

pub(super) fn read(text: &str, features: &mut Features) -> Result<()> {
    xml::walk(text, &mut Parser { features, name: String::new(), points: Vec::new(), mark: Mark::default() })
}

impl Visitor for Parser<'_> {
    fn open(&mut self, path: &[&str], element: &BytesStart<'_>, line: usize) -> Result<()> {
        match (self.features.wanted, path) {
            (Wanted::Lines, [_, "trk" | "rte"]) => self.name.clear(),
            (Wanted::Lines, [_, "trk", "trkseg", "trkpt"] | [_, "rte", "rtept"]) => {
                self.features.admit(1)?;
                self.points.push(LinePoint { location: location(element)?, elevation: None, line });
            }
            (Wanted::Marks, [_, "wpt"]) => {
                self.mark = Mark { location: Some(location(element)?), line, ..Mark::default() };
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, path: &[&str], text: &str, _: usize) -> Result<()> {
        let text = text.trim();
        match (self.features.wanted, path) {
            (Wanted::Lines, [_, "trk" | "rte", "name"]) => text.clone_into(&mut self.name),
            (Wanted::Lines, [_, "trk", "trkseg", "trkpt", "ele"] | [_, "rte", "rtept", "ele"]) => {
                self.points.last_mut().expect("a point is open").elevation = elevation(text)?;
            }
            (Wanted::Lines, [_, "trk", last @ "trkseg"] | [_, last @ "rte"]) => {
                let kind = if *last == "rte" { SegmentKind::Plan } else { SegmentKind::Line };
                self.features.add_segment(&self.name, kind, std::mem::take(&mut self.points))?;
            }
            (Wanted::Marks, [_, "wpt", "ele"]) => self.mark.altitude = elevation(text)?,
            (
                Wanted::Marks,
                [_, "wpt", key @ ("name" | "cmt" | "desc")] | [_, "wpt", "extensions", .., key],
            ) if !text.is_empty() => {
                self.mark.properties.push(((*key).to_owned(), text.to_owned()));
            }
            (Wanted::Marks, [_, "wpt"]) => self.features.add_mark(&self.mark)?,
            _ => {}
        }
        Ok(())
    }
}

fn location(element: &BytesStart<'_>) -> Result<Location> {
    let degrees = |name: &str| {
        let value = xml::attribute(element, name)?
            .ok_or_else(|| Diagnostic::new(format!("a point has no {name}")))?;
        value
            .trim()
            .parse()
            .map_err(|_| Diagnostic::new(format!("{name} is {}: not a number", quoted(&value))))
    };
    Place::checked(degrees("lat")?, degrees("lon")?).map(Location::Place)
}
