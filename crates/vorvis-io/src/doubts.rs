//! Notes for heights on the Earth that are unlikely to be its ground.

use vorvis::{Number, Point2};
use vorvis_common::internal::{EARTHLY_METRES, counted, unearthly};
use vorvis_common::{Diagnostic, Setting};

use crate::samples::Draft;
use crate::settings::Settings;

/// Polders and the noise of a survey on a shore stay above this.
const SEA_FLOOR_METRES: f64 = -50.0;
/// A smaller step to 0 may be a real shore.
const LEAP_METRES: f64 = 30.0;

/// The warning for ground whose lowest point is so many metres above the sea.
fn below_sea(lowest: f64) -> Option<Diagnostic> {
    (lowest < SEA_FLOOR_METRES).then(|| {
        let cause = format!(
            "the ground goes down to {:.0} m below sea level; if that is a sea floor, sight lines pass through the water",
            -lowest
        );
        Diagnostic::new(cause).settled_by(Setting::SeaLevel)
    })
}

/// A height that no ground has, or else a sea floor. The profile's units must be real.
pub(crate) fn extremes(reader: &Settings, profile: &Draft) -> Option<Diagnostic> {
    let Draft { terrain, units, .. } = profile;
    let metres = units.x().metres().to_f64();
    let widen =
        |[low, high]: [f64; 2], y: f64| [if y < low { y } else { low }, if y > high { y } else { high }];
    let bounds = terrain.vertices_f64().map(|vertex| vertex.y).fold([0.0; 2], widen);
    match bounds.into_iter().find(|y| !EARTHLY_METRES.contains(&(y * metres))) {
        // Both of the flags that the warning would name have been given.
        Some(_) if reader.nodata.is_some() && reader.y_unit.is_some() => None,
        Some(y) => {
            let vertex = terrain.vertex(terrain.vertices_f64().position(|vertex| vertex.y == y)?)?;
            let [x, y] = [vertex.x.clone(), units.height_from_terrain(&vertex.y)].map(|value| shown(&value));
            Some(unearthly(&format!("{y} {} at x = {x}", units.y())))
        }
        None => below_sea(bounds[0] * metres).filter(|_| reader.sea_level.is_none()),
    }
}

fn shown(value: &Number) -> String {
    let float = value.to_f64();
    if float.abs() < 1e15 { float.to_string() } else { format!("{float:e}") }
}

/// Receivers and route planners write 0 where they have no height.
pub(crate) fn zeros(reader: &Settings, profile: &Draft) -> Option<Diagnostic> {
    if reader.nodata.is_some() || reader.gaps == crate::Gaps::Zero {
        return None;
    }
    let vertices: Vec<Point2<f64>> = profile.terrain.vertices_f64().collect();
    if vertices.iter().all(|vertex| vertex.y == 0.0) {
        let cause = "all heights are 0, as programs write where they have none; the ground is taken as flat";
        return Some(Diagnostic::new(cause).settled_by(Setting::Route));
    }
    let least = LEAP_METRES / profile.units.x().metres().to_f64();
    // A leap is steeper than 1 in 1, or far greater than the step beyond it.
    let leaps = |[zero, near, far]: [usize; 3]| {
        let near = vertices.get(near)?;
        let beyond =
            vertices.get(far).filter(|far| far.y != 0.0).map_or(f64::INFINITY, |far| (far.y - near.y).abs());
        Some(near.y.abs() >= least && near.y.abs() > (near.x - vertices[zero].x).abs().min(4.0 * beyond))
    };
    let (mut start, mut first, mut count) = (0_usize, None, 0);
    for run in vertices.chunk_by(|a, b| (a.y == 0.0) == (b.y == 0.0)) {
        let last = start + run.len() - 1;
        let sides = [[start, start.wrapping_sub(1), start.wrapping_sub(2)], [last, last + 1, last + 2]];
        if run[0].y == 0.0 && sides.into_iter().filter_map(leaps).any(|is_leap| is_leap) {
            first.get_or_insert(run[0].x);
            count += run.len();
        }
        start = last + 1;
    }
    let cause = format!(
        "the ground leaps to zero at {}, first at x = {}; a height of 0 is read as ground, though it may mark a gap",
        counted(count, "point"),
        first?
    );
    Some(Diagnostic::new(cause).settled_by(Setting::Nodata).settled_by(Setting::Gaps))
}
