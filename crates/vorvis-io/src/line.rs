//! A line over the ground, from a track, a map or a table. It needs no heights.

use std::io::Read;
use std::path::Path;

use vorvis::Number;
use vorvis_common::internal::{Limit, Result, is_usual_void};
use vorvis_common::{Diagnostic, Setting};

use crate::account::Account;
use crate::features::{Features, Wanted};
use crate::points::{Kind, Line, LinePoint, LineReader, Segment, too_short};
use crate::samples::{Measure, as_float};
use crate::settings::RouteHeights;
use crate::table::{self, Content};
use crate::{document, segments};

const LIMIT: Limit = Limit { mebibytes: 128, what: "the file of a route" };

/// Two points or more, with any elevations in metres. Those that are `nodata` are missing.
pub(crate) fn read(reader: &LineReader, nodata: &[Number], name: &str, input: &mut dyn Read) -> Result<Line> {
    let mut account = Account::default();
    let mut read = |path: &Path| {
        if reader.y_column.is_some() && !reader.wants_heights() {
            return Err(Diagnostic::misuse("a route on the ground has no column of heights to choose")
                .settled_by(Setting::RouteHeights));
        }
        let bytes = document::load(path, input, LIMIT)?;
        let content = document::open(path, &bytes, Wanted::Route, &reader.placing, &mut account)?;
        let (points, metres) = of_content(reader, content, &mut account)?;
        if points.len() < 2 { Err(too_short(&points)) } else { Ok((points, metres)) }
    };
    let (mut points, metres) = read(Path::new(name)).map_err(|error| error.in_file(name))?;
    for point in &mut points {
        point.elevation.take_if(|z| is_usual_void(as_float(z)) || nodata.contains(z));
        if let (Some(elevation), Some(metres)) = (&mut point.elevation, &metres) {
            *elevation = &*elevation * metres;
        }
        point.is_above_ground |= reader.heights == RouteHeights::AboveGround;
    }
    let (origin, notes) = account.close();
    Ok(Line { points, notes: document::in_file(notes, name), origin })
}

/// The chosen line with its elevations as they are written, and the metres in their unit if that is stated.
pub(crate) fn of_content(
    reader: &LineReader,
    content: Content<'_>,
    account: &mut Account,
) -> Result<(Vec<LinePoint>, Option<Number>)> {
    let Content::Features(mut features) = content else { return table::read_line(reader, &content, account) };
    if !features.has_shapes() && !features.is_table() {
        return Err(features.explained(Diagnostic::new("the file holds no track, route or line")));
    }
    account.notes.extend(features.caveat.clone().filter(|_| features.has_shapes()));
    let (doubt, metres) =
        (features.doubt_heights.take().filter(|_| reader.wants_heights()), features.metres_up.clone());
    let kind = features.list.iter().find_map(|feature| Some(feature.parts.first()?.kind));
    let (points, metres) = match kind {
        Some(Kind::Line | Kind::Plan | Kind::Ring) if reader.y_column.is_some() => {
            return Err(Diagnostic::misuse("the file is a track, so it has no columns to choose"));
        }
        None | Some(Kind::Point) => table::read_line(reader, &Content::Features(features), account)?,
        Some(_) => (segments::choose(segments_of(features), reader, &mut account.notes)?, metres),
    };
    if kind == Some(Kind::Ring) {
        let cause = "the file holds a polygon, so the line is its outline and not the ground inside";
        account.notes.push(Diagnostic::new(cause).settled_by(Setting::Area));
    }
    let has_heights = points.iter().any(|point| point.elevation.is_some());
    match doubt {
        // Only the caller can say what such heights are measured from.
        Some(doubt)
            if reader.heights == RouteHeights::Own && doubt.settings().contains(&Setting::RouteHeights) =>
        {
            return Err(doubt);
        }
        doubt => account.notes.extend(doubt.filter(|_| has_heights)),
    }
    if reader.wants_heights() && has_heights && kind.is_some_and(|kind| kind != Kind::Point) {
        let unit = metres.clone().map_or(Measure::of(None), Measure::of_length).words();
        account.uses(format!("heights from their third coordinates in {unit}"));
    }
    Ok((points, metres))
}

fn segments_of(features: Features) -> Vec<Segment> {
    let mut segments = Vec::new();
    for feature in features.list {
        // Many segments may share one name, and only its start is ever shown.
        let name: String = feature.get("name").unwrap_or_default().chars().take(50).collect();
        segments.extend(feature.parts.into_iter().map(|part| Segment {
            name: name.clone(),
            kind: part.kind,
            points: part.points,
        }));
    }
    segments
}
