//! The polygons that bound an area.

use std::io::Read;
use std::path::Path;

use vorvis_common::internal::{Limit, Location, Result};
use vorvis_common::{Diagnostic, Setting};

use crate::document::{self, Document};
use crate::features::{Features, SegmentKind, Wanted};

const LIMIT: Limit = Limit { mebibytes: 128, what: "the file of an outline" };

/// The polygons of a file. There is at least one.
#[derive(Clone, Debug)]
pub struct Outline {
    /// The rings of each, an outer one first. A ring has three points or more, and does not repeat its first.
    /// A point is in a polygon if an odd number of its rings go round it.
    pub polygons: Vec<Vec<Vec<Location>>>,
    /// What the reader assumed or doubted.
    pub notes: Vec<Diagnostic>,
}

/// With `in_grid`, a file that names no coordinate system is in a raster's own.
///
/// # Errors
/// If the file cannot be read, or holds no polygon.
pub fn read(name: &str, input: &mut dyn Read, in_grid: bool) -> Result<Outline> {
    let outline = read_unnamed(Path::new(name), input, in_grid).map_err(|error| error.in_file(name))?;
    Ok(Outline { notes: document::in_file(outline.notes, name), ..outline })
}

fn read_unnamed(name: &Path, input: &mut dyn Read, in_grid: bool) -> Result<Outline> {
    let (bytes, mut notes) = (document::load(name, input, LIMIT)?, Vec::new());
    let mut polygons: Vec<Vec<Vec<Location>>> = Vec::new();
    if let Document::Features(text) = Document::of(name, &bytes, &mut notes)? {
        let features = Features::read(&text, Wanted::Outlines, in_grid)?;
        notes.extend(features.notes);
        for segment in features.segments {
            let mut ring: Vec<Location> = segment.points.iter().map(|point| point.location).collect();
            ring.dedup();
            ring.pop_if(|last| *last == segment.points[0].location);
            match (segment.kind, polygons.last_mut()) {
                (SegmentKind::Line | SegmentKind::Plan, _) => {}
                _ if ring.len() < 3 => {
                    let line = segment.points.first().map(|point| point.line);
                    return Err(Diagnostic::new("a ring of a polygon needs three different points").at(line));
                }
                (SegmentKind::Hole, Some(polygon)) => polygon.push(ring),
                _ => polygons.push(vec![ring]),
            }
        }
    }
    if polygons.is_empty() {
        let cause = "the file holds no polygon; draw one round the area, and save it as GeoJSON or KML";
        return Err(Diagnostic::new(cause).settled_by(Setting::Route));
    }
    Ok(Outline { polygons, notes })
}
