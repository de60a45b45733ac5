//! Chooses among the segments of a file, and joins them.

use std::collections::HashMap;

use vorvis_common::internal::{Location, Result, counted, quoted};
use vorvis_common::{Diagnostic, Setting};

use crate::features::Segment;
use crate::points::LinePoint;
use crate::settings::TrackChoice;

/// A segment goes on from the one before it if it starts within this many metres of that one's end.
const TOUCHING_METRES: f64 = 1.0;
/// How many of a file's other segments a note lists.
const LISTED: usize = 20;

struct Piece {
    segment: Segment,
    metres: f64,
    /// Whether it has heights, and they are wanted.
    has_heights: bool,
}

impl Piece {
    fn start(&self) -> Option<Location> {
        self.segment.points.first().map(|point| point.location)
    }

    fn end(&self) -> Option<Location> {
        self.segment.points.last().map(|point| point.location)
    }

    fn leads_to(&self, next: &Self) -> bool {
        (self.segment.kind, self.has_heights) == (next.segment.kind, next.has_heights)
            && self
                .end()
                .zip(next.start())
                .is_some_and(|(end, start)| distance(end, start) <= TOUCHING_METRES)
    }
}

/// In metres, or in the units of a grid.
fn distance(from: Location, to: Location) -> f64 {
    match (from, to) {
        (Location::Place(from), Location::Place(to)) => from.metres_to(to),
        (Location::Grid(from), Location::Grid(to)) => (to[0] - from[0]).hypot(to[1] - from[1]),
        _ => f64::INFINITY,
    }
}

pub(super) fn choose(
    mut segments: Vec<Segment>,
    choice: TrackChoice,
    wants_heights: bool,
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<LinePoint>> {
    if segments.len() == 1 && choice == TrackChoice::Longest {
        return Ok(segments.remove(0).points);
    }
    let measure = |segment: Segment| Piece {
        metres: segment.points.array_windows().map(|[a, b]| distance(a.location, b.location)).sum(),
        has_heights: wants_heights && segment.points.iter().any(|point| point.elevation.is_some()),
        segment,
    };
    let mut pieces: Vec<Piece> = segments.into_iter().map(measure).collect();
    let chosen = match choice {
        TrackChoice::All => (0..pieces.len()).collect(),
        TrackChoice::Longest => longest(&pieces, notes),
        TrackChoice::Numbered(number) if (1..=pieces.len()).contains(&number) => vec![number - 1],
        TrackChoice::Numbered(number) => {
            let cause =
                format!("there is no track {number}; the file has {}", list(&pieces, 0..pieces.len()));
            return Err(Diagnostic::new(cause).settled_by(Setting::Track));
        }
    };
    Ok(join(chosen.into_iter().map(|at| std::mem::take(&mut pieces[at].segment.points)), notes))
}

/// Each piece is in one run. A run goes on to the next piece in the file, or to the only one that starts at its end.
fn runs(pieces: &[Piece]) -> Vec<Vec<usize>> {
    let key = |location: Location| match location {
        Location::Place(place) => [place.longitude, place.latitude].map(f64::to_bits),
        Location::Grid(point) => point.map(f64::to_bits),
    };
    let mut starts: HashMap<[u64; 2], Option<usize>> = HashMap::new();
    for (at, start) in pieces.iter().enumerate().filter_map(|(at, piece)| Some((at, piece.start()?))) {
        starts.entry(key(start)).and_modify(|only| *only = None).or_insert(Some(at));
    }
    let follows = |at: usize| {
        let only = starts.get(&key(pieces[at].end()?)).copied().flatten();
        let is_next =
            |&next: &usize| next != at && pieces.get(next).is_some_and(|next| pieces[at].leads_to(next));
        [at + 1].into_iter().chain(only).find(is_next)
    };
    let next: Vec<Option<usize>> = (0..pieces.len()).map(follows).collect();
    let mut is_follower = vec![false; pieces.len()];
    next.iter().flatten().for_each(|&at| is_follower[at] = true);
    // What is left after the runs that have a beginning is closed loops.
    let heads = (0..pieces.len()).filter(|&at| !is_follower[at]).chain(0..pieces.len());
    let mut is_used = vec![false; pieces.len()];
    let run = |head: usize| -> Vec<usize> {
        let onward = std::iter::successors(Some(head), |&at| next[at]);
        onward.take_while(|&at| !std::mem::replace(&mut is_used[at], true)).collect()
    };
    heads.map(run).filter(|run| !run.is_empty()).collect()
}

fn longest(pieces: &[Piece], notes: &mut Vec<Diagnostic>) -> Vec<usize> {
    let merit =
        |run: &[usize]| (pieces[run[0]].has_heights, run.iter().map(|&at| pieces[at].metres).sum::<f64>());
    let rated = runs(pieces).into_iter().rev().map(|run| (merit(&run), run));
    let (_, run) = rated.max_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).unwrap_or_default();
    let mut is_chosen = vec![false; pieces.len()];
    run.iter().for_each(|&at| is_chosen[at] = true);
    let (chosen, others) =
        (list(pieces, run.iter().copied()), list(pieces, (0..pieces.len()).filter(|&at| !is_chosen[at])));
    let cause = match run.len() {
        1 => format!(
            "using the longest of {} tracks and segments, {chosen}; the others are {others}",
            pieces.len()
        ),
        _ if others.is_empty() => format!("joining {} segments that touch", run.len()),
        _ => format!("joining the longest run of segments that touch, {chosen}; the others are {others}"),
    };
    let note = Diagnostic::new(cause);
    notes.push(if others.is_empty() { note } else { note.settled_by(Setting::Track) });
    run
}

fn list(pieces: &[Piece], mut numbers: impl Iterator<Item = usize>) -> String {
    let describe = |at: usize| {
        let Piece { segment: Segment { name, points, .. }, metres, .. } = &pieces[at];
        let name = if name.is_empty() { String::new() } else { format!("{}, ", quoted(name)) };
        format!("{} ({name}{}, {:.0} m)", at + 1, counted(points.len(), "point"), metres.abs())
    };
    let listed: Vec<String> = numbers.by_ref().take(LISTED).map(describe).collect();
    listed.join(", ") + if numbers.next().is_some() { ", …" } else { "" }
}

fn join(segments: impl Iterator<Item = Vec<LinePoint>>, notes: &mut Vec<Diagnostic>) -> Vec<LinePoint> {
    let mut points: Vec<LinePoint> = Vec::new();
    let mut leaps = Vec::new();
    for mut segment in segments.filter(|segment| !segment.is_empty()) {
        if let Some(last) = points.last_mut() {
            let from_last = |point: &LinePoint| distance(last.location, point.location);
            // Lines on a map are drawn in either direction.
            if from_last(&segment[0]) > TOUCHING_METRES
                && from_last(&segment[segment.len() - 1]) <= TOUCHING_METRES
            {
                segment.reverse();
            }
            if from_last(&segment[0]) > TOUCHING_METRES {
                leaps.push((from_last(&segment[0]), segment[0].line));
            } else if last.location == segment[0].location {
                last.elevation = last.elevation.take().or(segment.remove(0).elevation);
            }
        }
        points.append(&mut segment);
    }
    if let Some(&(metres, line)) = leaps.iter().max_by(|a, b| a.0.total_cmp(&b.0)) {
        let count = counted(leaps.len(), "straight leg");
        let cause = format!(
            "{count} added between segments that do not touch; the longest, of {metres:.0} m, ends here"
        );
        notes.push(Diagnostic::new(cause).at(line));
    }
    points
}
