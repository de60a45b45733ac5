//! Notes for a profile whose numbers do not look like what they are read as.

use vorvis::Terrain;

use crate::Unit;
use crate::diagnostic::{Diagnostic, Setting};
use crate::table::layout::Layout;

/// Beyond this many metres or feet, a number is no height on Earth.
const HIGHEST_GROUND: f64 = 40_000.0;

/// Beside a spare column of numbers, an x and a y that are both far from zero may be a place on a map.
pub(super) fn map_coordinates(
    layout: &Layout<'_>,
    columns: [usize; 2],
    terrain: &Terrain,
) -> Option<Diagnostic> {
    let has_spare =
        (0..layout.headings.len()).any(|column| layout.holds_numbers(column) && !columns.contains(&column));
    let first =
        terrain.vertices_f64().next().filter(|_| has_spare && layout.headings[columns[1]].has("y"))?;
    let is_projected = || terrain.vertices_f64().all(|vertex| vertex.y.abs() > HIGHEST_GROUND);
    let is_in_degrees = || {
        first.x.fract() != 0.0
            && first.y.abs() <= 90.0
            && terrain
                .vertices_f64()
                .all(|vertex| (vertex.x - first.x).abs().max((vertex.y - first.y).abs()) < 2.0)
    };
    let cause = "x and y look like map coordinates, but are read as distances and heights";
    (first.x != 0.0 && (is_projected() || is_in_degrees()))
        .then(|| layout.about_columns(Diagnostic::new(cause)))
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
