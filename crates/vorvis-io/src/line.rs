//! A line over the ground, from a track, a map or a table. It needs no heights.

mod choice;

use std::io::Read;
use std::path::Path;

use vorvis_common::internal::{Limit, Result, is_usual_void};
use vorvis_common::{Diagnostic, Setting};

use crate::document::{self, Document};
use crate::features::{Features, SegmentKind, Wanted};
use crate::points::{Line, LineReader, too_short};
use crate::samples::as_float;
use crate::settings::TrackChoice;
use crate::table;

const LIMIT: Limit = Limit { mebibytes: 128, what: "the file of a route" };

/// Two points or more, with any elevations in metres.
pub(crate) fn read(reader: &LineReader, name: &str, input: &mut dyn Read) -> Result<Line> {
    let line = read_unnamed(reader, Path::new(name), input).map_err(|error| error.in_file(name))?;
    Ok(Line { notes: document::in_file(line.notes, name), ..line })
}

fn read_unnamed(reader: &LineReader, name: &Path, input: &mut dyn Read) -> Result<Line> {
    let bytes = document::load(name, input, LIMIT)?;
    let mut notes = Vec::new();
    let (mut line, metres) = match Document::of(name, &bytes, &mut notes)? {
        Document::Features(text) => (of_features(reader, &text)?, reader.y_unit.unwrap_or_default().metres()),
        Document::Table(_) if matches!(reader.track, TrackChoice::Numbered(_)) => {
            return Err(Diagnostic::misuse("the file is a table, so it has no tracks to choose from"));
        }
        Document::Table(text) => table::read_line(reader, &text)?,
    };
    if line.points.len() < 2 {
        return Err(too_short(&line.points));
    }
    for point in &mut line.points {
        let given = point.elevation.take().filter(|z| reader.wants_heights && !is_usual_void(as_float(z)));
        point.elevation = given.map(|elevation| &elevation * &metres);
    }
    line.notes.splice(..0, notes);
    Ok(line)
}

/// The chosen line of a GPX, KML or GeoJSON file, with elevations as they are written.
pub(crate) fn of_features(reader: &LineReader, text: &str) -> Result<Line> {
    let Features { segments, mut notes, doubt_heights, .. } =
        Features::read(text, Wanted::Lines, reader.in_grid)?;
    if segments.is_empty() {
        return Err(notes.pop().unwrap_or_else(|| Diagnostic::new("the file holds no track, route or line")));
    }
    notes.extend(doubt_heights.filter(|_| reader.wants_heights));
    if segments[0].kind == SegmentKind::Ring {
        let cause = "the file holds a polygon, so the line is its outline and not the ground inside";
        notes.push(Diagnostic::new(cause).settled_by(Setting::Area));
    }
    let points = choice::choose(segments, reader.track, reader.wants_heights, &mut notes)?;
    Ok(Line { points, notes })
}
