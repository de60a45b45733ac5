//! Notes for a profile whose numbers do not look like what they are read as.

use vorvis::Terrain;
use vorvis_common::internal::Result;
use vorvis_common::{Diagnostic, Setting};

use crate::table::header::ELEVATION;
use crate::table::layout::Layout;
use crate::text::LineCounter;
use crate::{Unit, Units};

/// Beyond this many metres or feet, a number is no height on Earth.
const HIGHEST_GROUND: f64 = 40_000.0;

/// A column called y, or by no known name, may hold northings or latitudes.
///
/// Where it looks so, it is refused if another column could hold the heights, and otherwise gets a note.
/// Beside such a column, a y also gets a note unless it goes up and down along an x that starts at 0.
pub(super) fn map_coordinates(
    layout: &Layout<'_>,
    [x, y]: [usize; 2],
    has_spare: bool,
    terrain: &Terrain,
    units: Units,
) -> Result<Option<Diagnostic>> {
    let heading = &layout.headings[y];
    if heading.is_surely(&ELEVATION) && !heading.has("y") {
        return Ok(None);
    }
    let per_unit = units.y_factor();
    let points = || terrain.vertices_f64().map(|vertex| [vertex.x, vertex.y * per_unit]);
    let [first_x, first_y] = points().next().unwrap_or_default();
    let is_projected = points().all(|[_, y]| y.abs() > HIGHEST_GROUND);
    let is_in_degrees = (1.0..=180.0).contains(&first_y.abs())
        && first_x != 0.0
        && points()
            .all(|[x, y]| (x - first_x).abs() < 2.0 && (y - first_y).abs() < first_y.abs().min(20.0) / 10.0)
        && points().any(|[x, _]| x.fract() != 0.0)
        && points().any(|[_, y]| y.fract() != 0.0);
    let runs_one_way = || {
        terrain.vertex_count() > 2
            && (points().is_sorted_by_key(|[_, y]| y) || points().is_sorted_by_key(|[_, y]| -y))
    };
    let about = |cause: &str| layout.about_columns(Diagnostic::new(cause));
    match (is_projected || is_in_degrees, has_spare) {
        (true, true) => {
            Err(about("x and y look like map coordinates, and another column may hold the heights"))
        }
        (true, false) if first_x != 0.0 || !heading.text.is_empty() && !heading.has("y") => {
            Ok(Some(about("x and y look like map coordinates, but are read as distances and heights")))
        }
        (false, true)
            if heading.has("y") && (first_x != 0.0 || !layout.headings[x].has("x") || runs_one_way()) =>
        {
            Ok(Some(about(
                "y is read as the height, though it may be a map coordinate and the heights in another column",
            )))
        }
        _ => Ok(None),
    }
}

/// Titles and comments are not read, but may be all that tells the unit.
pub(super) fn feet_in_preamble(layout: &Layout<'_>) -> Option<Diagnostic> {
    let preamble = &layout.text[..layout.header_start().unwrap_or(layout.data_start).offset];
    let is_feet =
        |word: &str| ["ft", "feet", "usft", "ftus"].iter().any(|feet| feet.eq_ignore_ascii_case(word));
    let word = preamble.split(|character: char| !character.is_alphabetic()).find(|word| is_feet(word))?;
    let cause = "this line speaks of feet, but the heights name no unit and are read in metres";
    Some(Diagnostic::new(cause).at(LineCounter::new(preamble).of(word)).settled_by(Setting::YUnit))
}

/// No real ground is steeper on average than ten in one. Where it seems so, x is not in metres.
pub(super) fn units(terrain: &Terrain, x_unit: Option<Unit>, y_unit: Option<Unit>) -> Option<Diagnostic> {
    if let Some(unit) = x_unit.or(y_unit).filter(|_| x_unit.is_none() || y_unit.is_none())
        && matches!(unit, Unit::Foot | Unit::Mile)
    {
        let (axis, setting) = if x_unit.is_none() { ("x", Setting::XUnit) } else { ("y", Setting::YUnit) };
        return Some(
            Diagnostic::new(format!(
                "{axis} names no unit and is read in metres, though the other column is in {unit}"
            ))
            .settled_by(setting),
        );
    }
    let (start, end) = (terrain.start().to_f64(), terrain.end().to_f64());
    if x_unit.is_some() || end - start > 20_000.0 {
        return None;
    }
    let vertices = || terrain.vertices_f64();
    let slope =
        vertices().zip(vertices().skip(1)).map(|(a, b)| (b.y - a.y).abs()).sum::<f64>() / (end - start);
    // Small scenes on a grid of integers are made up, and may be as steep as they like.
    let is_made_up = terrain.vertex_count() < 10 && vertices().all(|vertex| vertex.x.fract() == 0.0);
    let could_be_degrees = start.abs().max(end.abs()) <= 360.0;
    let cause = match slope {
        _ if is_made_up || !(10.0..1e9).contains(&slope) => return None,
        _ if could_be_degrees && (slope > 1_500.0 || start != 0.0 && end - start < 2.0) => {
            "x looks like degrees, but is read as metres along the profile; give distances, or columns lat and lon"
        }
        _ => "x looks like kilometres against heights in metres, but is read as metres",
    };
    Some(Diagnostic::new(cause).settled_by(Setting::XUnit))
}
