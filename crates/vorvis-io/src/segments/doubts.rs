//! Points and legs that no real route has, whatever format they came in.

use vorvis_common::Diagnostic;
use vorvis_common::internal::counted;

use crate::points::{LinePoint, Segment, apart, coordinates, in_space};

/// A leg is a leap if it is longer than this, and so many times longer than nearly all others.
const LEAP: (f64, f64) = (1_000.0, 5.0);
/// The same for the way to 0,0, where receivers with no fix put themselves.
const NO_FIX: (f64, f64) = (50_000.0, 20.0);
/// A receiver that stands still turns about within this many metres.
const JITTER_METRES: f64 = 50.0;

/// Drops the points at 0,0, if the rest of the line is nowhere near.
pub(super) fn drop_unfixed(segments: &mut [Segment], grid_metres: f64) -> Option<Diagnostic> {
    let is_null = |point: &LinePoint| coordinates(point.location) == [0.0; 2];
    let first = segments.iter().flat_map(|segment| &segment.points).find(|point| is_null(point))?;
    let (origin, line) = (in_space(first.location, grid_metres), first.line);
    let (mut nearest, mut longest) = (f64::INFINITY, 0.0_f64);
    for segment in &*segments {
        let mut before = None;
        for here in segment
            .points
            .iter()
            .filter(|point| !is_null(point))
            .map(|point| in_space(point.location, grid_metres))
        {
            nearest = nearest.min(apart(origin, here));
            longest = longest.max(before.replace(here).map_or(0.0, |before| apart(before, here)));
        }
    }
    if longest == 0.0 || nearest < NO_FIX.0.max(NO_FIX.1 * longest) {
        return None;
    }
    let count = segments
        .iter_mut()
        .map(|segment| segment.points.extract_if(.., |point| is_null(point)).count())
        .sum();
    Some(
        Diagnostic::new(format!("{} at 0,0 dropped, as logged with no fix", counted(count, "point")))
            .at(line),
    )
}

/// A note for a line that zigzags or leaps.
pub(super) fn shape(points: &[LinePoint], grid_metres: f64) -> Option<Diagnostic> {
    let mut last = in_space(points.first()?.location, grid_metres);
    let (mut legs, mut before) = (Vec::with_capacity(points.len()), ([0.0; 3], 0.0));
    let (mut turns, mut turned_metres, mut first_turn) = (0, 0.0, None);
    for [start, end] in points.array_windows() {
        let here = in_space(end.location, grid_metres);
        let (step, metres) = ([0, 1, 2].map(|axis| here[axis] - last[axis]), apart(last, here));
        if metres == 0.0 {
            continue;
        }
        // A turn of more than 120°.
        let along: f64 = (0..3).map(|axis| step[axis] * before.0[axis]).sum();
        if along < -0.5 * metres * before.1 && metres.min(before.1) > JITTER_METRES {
            (turns, turned_metres) = (turns + 1, turned_metres + metres.min(before.1));
            first_turn.get_or_insert(start.line);
        }
        legs.push((metres, end.line));
        (last, before) = (here, (step, metres));
    }
    if turns >= 3 && 4.0 * turned_metres > legs.iter().map(|leg| leg.0).sum::<f64>() {
        let cause = format!(
            "the line zigzags, and turns back {turns} times from here on; its points may be out of order, or of several lines"
        );
        return Some(Diagnostic::new(cause).at(first_turn));
    }
    let unusual = (legs.len() / 20).max(2);
    if legs.len() < 2 * unusual {
        return None;
    }
    let (longer, &mut (usual, _), _) = legs.select_nth_unstable_by(unusual, |a, b| b.0.total_cmp(&a.0));
    let leaps = || longer.iter().filter(|leg| leg.0 > LEAP.0.max(LEAP.1 * usual));
    let &(metres, line) = leaps().max_by(|a, b| a.0.total_cmp(&b.0))?;
    let cause = format!(
        "the line leaps {metres:.0} m to this point, where its legs are seldom over {usual:.0} m ({} in all); \
         points may be missing or misplaced, or be of another line",
        counted(leaps().count(), "such leap")
    );
    Some(Diagnostic::new(cause).at(line))
}
