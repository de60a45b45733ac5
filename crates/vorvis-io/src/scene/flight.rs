//! The heights that a route has of its own, and what is doubtful in them.

use vorvis::{Number, Route};
use vorvis_common::internal::{Result, counted};

use crate::points::LinePoint;
use crate::samples::as_float;
use crate::{Diagnostic, Gaps, Setting, Units, doubts};

/// The metres from a DEM up to a receiver on the ground. Under trees, the DEM may be the canopy.
const ON_THE_GROUND: std::ops::RangeInclusive<f64> = -50.0..=20.0;
/// So many points show whether a route leaves the ground.
const TRIED_POINTS: usize = 200;
/// Heights are rounded to millimetres, which may put a route on the ground this far under it.
const ROUNDING_METRES: f64 = 0.01;

/// A route's points, where they are in the plane, and the metres of ground under any of them.
pub(super) struct Flight<'a> {
    pub(super) points: &'a [LinePoint],
    pub(super) in_plane: &'a [[f64; 2]],
    pub(super) ground: &'a dyn Fn(usize) -> Option<Number>,
}

impl Flight<'_> {
    /// In metres above the sea, with those that are missing made up if `gaps` allows it.
    pub(super) fn heights(&self, gaps: Gaps, notes: &mut Vec<Diagnostic>) -> Result<Vec<Number>> {
        let given = |at: usize| self.points[at].elevation.as_ref();
        let known: Vec<usize> = (0..self.points.len()).filter(|&at| given(at).is_some()).collect();
        if known.is_empty() {
            let cause =
                "the route has no heights of its own; in a table they are the column elevation or altitude";
            return Err(Diagnostic::new(cause).settled_by(Setting::RouteHeights));
        }
        if let Some(first) = self.points.iter().find(|point| point.elevation.is_none()) {
            let missing = counted(self.points.len() - known.len(), "height");
            if gaps != Gaps::Interpolate {
                let cause =
                    format!("a gap: this point has no height of its own, and the route lacks {missing}");
                return Err(Diagnostic::new(cause)
                    .at(first.line)
                    .settled_by_all([Setting::Gaps, Setting::RouteHeights]));
            }
            notes.push(
                Diagnostic::new(format!("{missing} of the route interpolated, from here on")).at(first.line),
            );
        }
        let floats: Vec<f64> = known.iter().filter_map(|&at| given(at).map(as_float)).collect();
        notes.extend(
            doubts::lone_marker(&floats)
                .map(|(at, height)| doubts::marker(&height.to_string()).at(self.points[known[at]].line)),
        );

        let mut along = vec![0.0];
        for [a, b] in self.in_plane.array_windows() {
            along.push(along[along.len() - 1] + (b[0] - a[0]).hypot(b[1] - a[1]));
        }
        // Over a void there is no ground to add, and the route is refused for meeting it.
        let over_sea = |at: usize| {
            let own = given(at).cloned().unwrap_or_default();
            if self.points[at].is_above_ground { &own + &(self.ground)(at).unwrap_or_default() } else { own }
        };
        let height = |at: usize| {
            if given(at).is_some() {
                return over_sea(at);
            }
            let next = known.partition_point(|&other| other < at);
            let [before, after] =
                [next.saturating_sub(1), next.min(known.len() - 1)].map(|index| known[index]);
            let share = Number::try_from((along[at] - along[before]) / (along[after] - along[before]))
                .unwrap_or_default();
            let low = over_sea(before);
            &low + &(share * (&over_sea(after) - &low))
        };
        Ok((0..self.points.len()).map(height).collect())
    }

    /// A note for heights that go unused, if a tenth of them are well off the ground.
    pub(super) fn doubt_unused(&self) -> Option<Diagnostic> {
        let clearance = |at: usize| {
            let LinePoint { elevation, is_above_ground, .. } = &self.points[at];
            let own = as_float(elevation.as_ref().filter(|own| **own != Number::ZERO)?);
            Some(if *is_above_ground { (own, true) } else { (own - (self.ground)(at)?.to_f64(), false) })
        };
        let tried: Vec<(f64, bool)> = (0..self.points.len())
            .step_by(self.points.len().div_ceil(TRIED_POINTS))
            .filter_map(clearance)
            .collect();
        let off: Vec<f64> = tried
            .iter()
            .filter(|(metres, is_stated)| *is_stated || !ON_THE_GROUND.contains(metres))
            .map(|tried| tried.0)
            .collect();
        let most = off
            .iter()
            .max_by(|a, b| a.abs().total_cmp(&b.abs()))
            .filter(|_| 10 * off.len() >= tried.len())?;
        let side = if *most > 0.0 { "above" } else { "below" };
        let cause = format!(
            "the route lies on the ground, and its own altitudes go unused, though they are as much as {:.0} m {side} it",
            most.abs()
        );
        Some(Diagnostic::new(cause).settled_by(Setting::RouteHeights))
    }
}

/// A note that says where a route passes underground.
pub(super) fn doubt_underground(route: &Route, units: Units) -> Option<Diagnostic> {
    let metres = units.x().metres().to_f64();
    let vertices = route.terrain().vertices_f64().zip(route.ground().vertices_f64());
    // The start, the end and the greatest depth of each stretch under the ground.
    let (mut stretches, mut before) = (Vec::<[f64; 3]>::new(), None);
    for (x, depth) in vertices.map(|(own, ground)| (own.x, ground.y - own.y - ROUNDING_METRES / metres)) {
        let (last_x, last_depth) = before.replace((x, depth)).unwrap_or((x, 0.0));
        let crossing = last_x + (x - last_x) * last_depth / (last_depth - depth);
        match stretches.last_mut() {
            Some(open) if last_depth > 0.0 => {
                *open = [open[0], if depth > 0.0 { x } else { crossing }, open[2].max(depth)]
            }
            _ if depth > 0.0 => stretches.push([crossing, x, depth]),
            _ => {}
        }
    }
    let [from, to, depth] = stretches.iter().max_by(|a, b| a[2].total_cmp(&b[2]))?;
    let share = 100.0 * stretches.iter().map(|[from, to, _]| to - from).sum::<f64>() / before?.0;
    let (unit, decimals) = (units.x(), if metres > 100.0 { 3 } else { 0 });
    let cause = format!(
        "{share:.1}% of the route is below the surface, and a target there is hidden; the deepest of {} underground \
         is from x = {from:.decimals$} to {to:.decimals$} {unit}, and down to {:.1} m",
        counted(stretches.len(), "part"),
        depth * metres + ROUNDING_METRES
    );
    Some(Diagnostic::new(cause).settled_by(Setting::RouteHeights))
}
