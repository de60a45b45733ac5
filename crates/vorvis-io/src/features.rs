//! The lines and points of GPX, KML and GeoJSON files.

mod geojson;
mod gpx;
mod kml;
mod xml;

use vorvis::Number;
use vorvis_common::Diagnostic;
use vorvis_common::internal::{Limit, Location, Result, quoted};

use crate::foreign;
use crate::points::LinePoint;

const LIMIT: Limit = Limit { mebibytes: 64, what: "a GPX, KML or GeoJSON file" };
/// More than a real file within the limit holds. Points of a few bytes each would fill the memory.
const MAX_POINTS: usize = 3_000_000;

/// What to look for. The rest of a file is not checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    Lines,
    Marks,
    Outlines,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SegmentKind {
    Line,
    /// A GPX route, which often repeats a track in the same file.
    Plan,
    /// The outline of a polygon.
    Ring,
    /// A hole in the polygon before it.
    Hole,
}

/// A segment of a track, a route, or a line.
#[derive(Clone, Debug)]
pub(crate) struct Segment {
    pub(crate) name: String,
    pub(crate) kind: SegmentKind,
    pub(crate) points: Vec<LinePoint>,
}

/// A waypoint, a placemark or a point.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mark {
    pub(crate) location: Option<Location>,
    /// In metres above the sea.
    pub(crate) altitude: Option<Number>,
    /// In metres above the ground.
    pub(crate) height: Option<Number>,
    /// Names and values. The mark's own name is among them.
    pub(crate) properties: Vec<(String, String)>,
    pub(crate) line: usize,
}

#[derive(Debug)]
pub(crate) struct Features {
    wanted: Wanted,
    count: usize,
    pub(crate) segments: Vec<Segment>,
    pub(crate) marks: Vec<Mark>,
    pub(crate) notes: Vec<Diagnostic>,
    /// For those who use the elevations of the segments.
    pub(crate) doubt_heights: Option<Diagnostic>,
}

impl Features {
    /// With `in_grid`, GeoJSON that names no coordinate system is in a raster's own coordinates.
    pub(crate) fn read(text: &str, wanted: Wanted, in_grid: bool) -> Result<Self> {
        LIMIT.admit(text.len() as u64)?;
        let mut features = Self {
            wanted,
            count: 0,
            segments: Vec::new(),
            marks: Vec::new(),
            notes: Vec::new(),
            doubt_heights: None,
        };
        if text.trim_start().starts_with('{') {
            geojson::read(text, in_grid, &mut features)?;
        } else {
            match &*xml::root(text)? {
                "gpx" => gpx::read(text, &mut features),
                "kml" | "Document" | "Folder" | "Placemark" => kml::read(text, &mut features),
                root => Err(foreign::xml(root)),
            }?;
        }
        features.segments.retain(|segment| wanted == Wanted::Outlines || segment.kind != SegmentKind::Hole);
        if wanted == Wanted::Lines
            && features.segments.iter().any(|segment| segment.kind != SegmentKind::Ring)
        {
            features.segments.retain(|segment| segment.kind != SegmentKind::Ring);
        }
        Ok(features)
    }

    /// Counts points, lines and properties, before they take up memory.
    fn admit(&mut self, count: usize) -> Result<()> {
        self.count += count;
        Self::check_count(self.count)
    }

    fn check_count(count: usize) -> Result<()> {
        if count > MAX_POINTS {
            return Err(Diagnostic::new(format!(
                "a file may have at most {MAX_POINTS} points and properties"
            )));
        }
        Ok(())
    }

    fn add_segment(&mut self, name: &str, kind: SegmentKind, points: Vec<LinePoint>) -> Result<()> {
        // Many segments may share one name, and only its start is ever shown.
        self.segments.push(Segment { name: name.chars().take(50).collect(), kind, points });
        self.admit(1)
    }

    fn add_mark(&mut self, mark: &Mark) -> Result<()> {
        // The points of one feature each get a copy of its properties, so long ones count for more.
        self.admit(
            1 + mark.properties.iter().map(|(key, value)| 1 + (key.len() + value.len()) / 128).sum::<usize>(),
        )?;
        self.marks.push(mark.clone());
        Ok(())
    }
}

fn elevation(text: &str) -> Result<Option<Number>> {
    let is_given = !text.is_empty() && !text.eq_ignore_ascii_case("nan");
    let parsed = is_given.then(|| text.parse()).transpose();
    parsed.map_err(|error| Diagnostic::new(format!("the elevation is {}: {error}", quoted(text))))
}
