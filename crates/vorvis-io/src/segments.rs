//! Chooses among the segments of a file, and joins them into one line.

mod doubts;
mod network;

use vorvis_common::internal::{Result, counted, quoted};
use vorvis_common::{Diagnostic, Setting};

use crate::points::{Kind, LinePoint, LineReader, Segment, apart, in_space};
use crate::settings::TrackChoice;
use network::{Stretch, TOUCHING_METRES};

/// How many of a file's segments a note lists.
const LISTED: usize = 20;
/// Putting segments in order takes time for each pair of them.
const MOST_REORDERED: usize = 5_000;

struct Pieces {
    segments: Vec<Segment>,
    /// Each of them from its start to its end.
    whole: Vec<Stretch>,
    /// Whether each has heights that are wanted, and its kind. Only those that are alike are joined.
    classes: Vec<(bool, Kind)>,
    grid_metres: f64,
}

pub(crate) fn choose(
    mut segments: Vec<Segment>,
    reader: &LineReader,
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<LinePoint>> {
    let grid_metres = reader.placing.grid_metres();
    notes.extend(doubts::drop_unfixed(&mut segments, grid_metres));
    let (points, has_leaps) = if segments.len() == 1 && reader.track == TrackChoice::Longest {
        (segments.remove(0).points, false)
    } else {
        let has_heights = |point: &LinePoint| reader.wants_heights() && point.elevation.is_some();
        let classes =
            segments.iter().map(|segment| (segment.points.iter().any(has_heights), segment.kind)).collect();
        let whole = |(at, segment): (usize, &Segment)| {
            Stretch::new(at, 0..segment.points.len(), segment, grid_metres)
        };
        let pieces = Pieces {
            whole: segments.iter().enumerate().map(whole).collect(),
            segments,
            classes,
            grid_metres,
        };
        let way = match reader.track {
            TrackChoice::All => pieces.all(notes),
            TrackChoice::Longest => pieces.longest(notes),
            TrackChoice::Numbered(number) => {
                vec![pieces.whole.get(number.wrapping_sub(1)).cloned().ok_or_else(|| {
                    let cause = format!(
                        "there is no track {number}; the file has {}",
                        pieces.list(0..pieces.whole.len())
                    );
                    Diagnostic::new(cause).settled_by(Setting::Track)
                })?]
            }
        };
        pieces.join(&way, notes)
    };
    notes.extend((!has_leaps).then(|| doubts::shape(&points, grid_metres)).flatten());
    Ok(points)
}

fn length(way: &[Stretch]) -> f64 {
    way.iter().map(|stretch| stretch.metres).sum()
}

impl Pieces {
    fn ends(&self, stretch: &Stretch) -> Option<[[f64; 3]; 2]> {
        let points = &self.segments[stretch.segment].points[stretch.points.clone()];
        let ends = [points.first()?, points.last()?].map(|point| in_space(point.location, self.grid_metres));
        Some(if stretch.is_reversed { [ends[1], ends[0]] } else { ends })
    }

    fn gap(&self, before: &Stretch, after: &Stretch) -> f64 {
        self.ends(before)
            .zip(self.ends(after))
            .map_or(f64::INFINITY, |(before, after)| apart(before[1], after[0]))
    }

    /// The longest way through segments that touch. A recording that crosses itself is followed in the file's order.
    fn longest(&self, notes: &mut Vec<Diagnostic>) -> Vec<Stretch> {
        let class = |stretch: &Stretch| self.classes[stretch.segment];
        let goes_on = |a: &Stretch, b: &Stretch| {
            class(a) == class(b) && class(a).1 != Kind::Trip && self.gap(a, b) <= TOUCHING_METRES
        };
        let mut ways: Vec<Vec<Stretch>> = self.whole.chunk_by(goes_on).map(<[_]>::to_vec).collect();
        let mut is_proven = true;
        for alike in [false, true]
            .into_iter()
            .flat_map(|has_heights| [Kind::Line, Kind::Plan].map(|kind| (has_heights, kind)))
        {
            let members: Vec<usize> = (0..self.whole.len()).filter(|&at| self.classes[at] == alike).collect();
            if members.len() > 1 {
                let (way, is_longest) = network::longest_way(&self.segments, &members, self.grid_metres);
                ways.extend((!way.is_empty()).then_some(way));
                is_proven &= is_longest;
            }
        }
        // Of ways that are equally long to the millimetre, the first.
        let merit = |way: &Vec<Stretch>| (class(&way[0]).0, (1e3 * length(way)).round() as u64);
        let way = ways.into_iter().rev().max_by_key(merit).unwrap_or_default();

        let mut used = vec![None; self.whole.len()];
        way.iter().for_each(|stretch| *used[stretch.segment].get_or_insert(0.0) += stretch.metres);
        let chosen = || (0..used.len()).filter(|&at| used[at].is_some());
        let is_left_out =
            |&at: &usize| used[at].is_none_or(|metres| self.whole[at].metres - metres > TOUCHING_METRES);
        let (count, others) = (chosen().count(), self.list((0..used.len()).filter(is_left_out)));
        let cause = match (count, self.list(chosen())) {
            _ if others.is_empty() => format!("joining {count} segments that touch"),
            (1, chosen) => format!(
                "using the longest of {} tracks and segments, {chosen}; the others are {others}",
                used.len()
            ),
            _ => format!(
                "taking the longest way{} through {count} segments that touch, {:.0} m; it leaves out {:.0} m, which is all or part of {others}",
                if is_proven { "" } else { " that was found" },
                length(&way),
                length(&self.whole) - length(&way)
            ),
        };
        notes.push(Diagnostic::new(cause).settled_by_all((!others.is_empty()).then_some(Setting::Track)));
        way
    }

    /// Every segment in the file's order, unless going on to the nearest each time saves half of the legs between them.
    fn all(&self, notes: &mut Vec<Diagnostic>) -> Vec<Stretch> {
        let mut rest: Vec<Stretch> =
            self.whole.iter().filter(|stretch| !stretch.points.is_empty()).cloned().collect();
        let mut in_order = rest.clone();
        for at in 1..in_order.len() {
            let (before, turned) = (&in_order[at - 1], in_order[at].reversed());
            if self.gap(before, &in_order[at]) > TOUCHING_METRES
                && self.gap(before, &turned) <= TOUCHING_METRES
            {
                in_order[at] = turned;
            }
        }
        if !(2..=MOST_REORDERED).contains(&rest.len()) {
            return in_order;
        }
        let mut ends: Vec<_> = rest.iter().filter_map(|stretch| self.ends(stretch)).collect();
        let (mut chain, mut tips) = (std::collections::VecDeque::from([rest.remove(0)]), ends.remove(0));
        while !rest.is_empty() {
            let joints = (0..rest.len()).flat_map(|at| [(at, 1, 0), (at, 1, 1), (at, 0, 1), (at, 0, 0)]);
            let joints = joints.map(|(at, tip, end)| (apart(tips[tip], ends[at][end]), at, tip, end));
            let Some((_, at, tip, end)) = joints.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            tips[tip] = ends.remove(at)[1 - end];
            let next = if tip == end { rest.remove(at).reversed() } else { rest.remove(at) };
            if tip == 1 { chain.push_back(next) } else { chain.push_front(next) }
        }
        let (chain, legs) = (Vec::from(chain), |way: &[Stretch]| {
            way.array_windows().map(|[a, b]| self.gap(a, b)).sum::<f64>()
        });
        if 2.0 * legs(&chain) + TOUCHING_METRES >= legs(&in_order) {
            return in_order;
        }
        notes.push(Diagnostic::new("the segments are out of order, so each is joined to the nearest"));
        chain
    }

    fn list(&self, mut numbers: impl Iterator<Item = usize>) -> String {
        let describe = |at: usize| {
            let Segment { name, points, .. } = &self.segments[at];
            let name = if name.is_empty() { String::new() } else { format!("{}, ", quoted(name)) };
            format!(
                "{} ({name}{}, {:.0} m)",
                at + 1,
                counted(points.len(), "point"),
                self.whole[at].metres.abs()
            )
        };
        let listed: Vec<String> = numbers.by_ref().take(LISTED).map(describe).collect();
        listed.join(", ") + if numbers.next().is_some() { ", …" } else { "" }
    }

    /// The points of a way, and whether straight legs had to be added.
    fn join(&self, way: &[Stretch], notes: &mut Vec<Diagnostic>) -> (Vec<LinePoint>, bool) {
        let (mut points, mut leaps) = (Vec::<LinePoint>::new(), Vec::new());
        for (at, stretch) in way.iter().enumerate() {
            let mut own = self.segments[stretch.segment].points[stretch.points.clone()].to_vec();
            if stretch.is_reversed {
                own.reverse();
            }
            if let Some(last) = points.last_mut() {
                let gap = self.gap(&way[at - 1], stretch);
                if gap > TOUCHING_METRES {
                    leaps.push((gap, own[0].line));
                } else if last.location == own[0].location {
                    let repeat = own.remove(0);
                    *last = if last.elevation.is_some() { last.clone() } else { repeat };
                }
            }
            points.append(&mut own);
        }
        if let Some(&(metres, line)) = leaps.iter().max_by(|a, b| a.0.total_cmp(&b.0)) {
            let count = counted(leaps.len(), "straight leg");
            let cause = format!(
                "{count} added between segments that do not touch; the longest, of {metres:.0} m, ends here"
            );
            notes.push(Diagnostic::new(cause).at(line));
        }
        (points, !leaps.is_empty())
    }
}
