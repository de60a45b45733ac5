//! The longest way through segments that touch, in any order and direction.
//!
//! A *junction* is the end of a segment, and cuts any other segment that has a point there. A way runs from one
//! dead end to another, and meets no junction twice. With fewer than two dead ends it may close a loop.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use crate::points::{LinePoint, Segment, apart, coordinates, in_space};

/// Ends that are no farther apart than this are one junction.
pub(super) const TOUCHING_METRES: f64 = 1.0;
/// Each loop doubles the number of ways, so the search ends after so many steps.
const MOST_STEPS: usize = 3_000_000;

/// Consecutive points of one segment.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub(super) segment: usize,
    pub(super) points: Range<usize>,
    pub(super) is_reversed: bool,
    pub(super) metres: f64,
}

impl Stretch {
    pub(super) fn new(number: usize, points: Range<usize>, segment: &Segment, grid_metres: f64) -> Self {
        let mut spots =
            segment.points[points.clone()].iter().map(|point| in_space(point.location, grid_metres));
        let first = spots.next().unwrap_or_default();
        let metres = spots.fold((0.0, first), |(sum, before), here| (sum + apart(before, here), here)).0;
        Self { segment: number, points, is_reversed: false, metres }
    }

    pub(super) fn reversed(&self) -> Self {
        Self { is_reversed: !self.is_reversed, ..self.clone() }
    }
}

#[derive(Default)]
struct Network {
    stretches: Vec<Stretch>,
    /// For each junction, the stretches that leave it: the number, whether backwards, and the junction at the other end.
    exits: Vec<Vec<(usize, bool, usize)>>,
}

fn key(point: &LinePoint) -> [u64; 2] {
    coordinates(point.location).map(f64::to_bits)
}

impl Network {
    fn new(segments: &[Segment], members: &[usize], grid_metres: f64) -> Self {
        let (mut network, mut junctions) = (Self::default(), HashMap::new());
        let mut cells: HashMap<[i64; 3], Vec<([f64; 3], usize)>> = HashMap::new();
        let ends = members
            .iter()
            .flat_map(|&at| [segments[at].points.first(), segments[at].points.last()])
            .flatten();
        for end in ends {
            junctions.entry(key(end)).or_insert_with(|| {
                let spot = in_space(end.location, grid_metres);
                let cell = |shift: [f64; 3]| {
                    [0, 1, 2]
                        .map(|axis| ((spot[axis] + shift[axis]) / (2.0 * TOUCHING_METRES)).floor() as i64)
                };
                let corners = (0..8).map(|bits: u8| {
                    cell(
                        [1, 2, 4].map(|bit| if bits & bit == 0 { -TOUCHING_METRES } else { TOUCHING_METRES }),
                    )
                });
                let near = corners
                    .filter_map(|corner| cells.get(&corner))
                    .flatten()
                    .find(|other| apart(spot, other.0) <= TOUCHING_METRES);
                near.map(|near| near.1).unwrap_or_else(|| {
                    cells.entry(cell([0.0; 3])).or_default().push((spot, network.exits.len()));
                    network.exits.push(Vec::new());
                    network.exits.len() - 1
                })
            });
        }
        let mut drawn = HashSet::new();
        for &member in members {
            let points = &segments[member].points;
            let cuts: Vec<(usize, usize)> =
                (0..points.len()).filter_map(|at| Some((at, *junctions.get(&key(&points[at]))?))).collect();
            for &[(start, from), (end, to)] in cuts.array_windows() {
                let stretch = Stretch::new(member, start..end + 1, &segments[member], grid_metres);
                // A stretch that is drawn twice is no loop.
                let print = points[start..=end].iter().flat_map(key).fold(0, u64::wrapping_add);
                if (from != to || stretch.metres > 4.0 * TOUCHING_METRES)
                    && drawn.insert((from.min(to), from.max(to), print))
                {
                    network.exits[from].push((network.stretches.len(), false, to));
                    network.exits[to].push((network.stretches.len(), true, from));
                    network.stretches.push(stretch);
                }
            }
        }
        network
    }

    /// The junctions of each connected part.
    fn parts(&self) -> Vec<Vec<usize>> {
        let (mut is_reached, mut parts) = (vec![false; self.exits.len()], Vec::new());
        for first in 0..self.exits.len() {
            let (mut part, mut open) = (Vec::new(), vec![first]);
            while let Some(junction) = open.pop() {
                if !std::mem::replace(&mut is_reached[junction], true) {
                    part.push(junction);
                    open.extend(self.exits[junction].iter().map(|exit| exit.2));
                }
            }
            parts.extend((!part.is_empty()).then_some(part));
        }
        parts
    }
}

struct Search<'a> {
    network: &'a Network,
    /// Every step that was tried: its stretch, whether backwards, and the step before it.
    steps: Vec<(usize, bool, Option<usize>)>,
    /// For each junction, the last walk that reached it.
    walks: Vec<usize>,
    walk: usize,
    /// The length of the best way, and its last step.
    best: (f64, Option<usize>),
    steps_left: usize,
}

impl Search<'_> {
    /// Walks depth first, and gives the farthest end. Unless it tries `every_way`, it enters each junction only once.
    fn walk(&mut self, start: usize, may_close: bool, every_way: bool) -> usize {
        self.walk += 1;
        self.walks[start] = self.walk;
        let (mut stack, mut farthest) = (vec![(start, 0, 0.0, None::<usize>)], (0.0, start));
        while let Some((junction, tried, metres, step)) = stack.last_mut() {
            let Some(&(stretch, is_backwards, next)) = self.network.exits[*junction].get(*tried) else {
                self.walks[*junction] = if every_way { 0 } else { self.walk };
                stack.pop();
                continue;
            };
            *tried += 1;
            if every_way {
                let Some(left) = self.steps_left.checked_sub(1) else { break };
                self.steps_left = left;
            }
            let is_new = self.walks[next] != self.walk;
            if step.is_some_and(|step| self.steps[step].0 == stretch) || !is_new && !may_close {
                continue;
            }
            let (metres, last) = (*metres + self.network.stretches[stretch].metres, Some(self.steps.len()));
            self.steps.push((stretch, is_backwards, *step));
            if (!is_new || self.network.exits[next].len() == 1) && metres > farthest.0 {
                farthest = (metres, next);
                self.best = if metres > self.best.0 { (metres, last) } else { self.best };
            }
            if is_new {
                self.walks[next] = self.walk;
                stack.push((next, 0, metres, last));
            }
        }
        farthest.1
    }
}

/// The longest way through these `members`, in the direction that most of it is drawn in, and whether none is longer.
pub(super) fn longest_way(segments: &[Segment], members: &[usize], grid_metres: f64) -> (Vec<Stretch>, bool) {
    let network = &Network::new(segments, members, grid_metres);
    let walks = vec![0; network.exits.len()];
    let mut search =
        Search { network, steps: Vec::new(), walks, walk: 0, best: (0.0, None), steps_left: MOST_STEPS };
    for part in network.parts() {
        let dead_ends: Vec<usize> = part.iter().copied().filter(|&at| network.exits[at].len() == 1).collect();
        let (starts, may_close) =
            (if dead_ends.is_empty() { &part } else { &dead_ends }, dead_ends.len() < 2);
        // In a tree, the end that is farthest from any start is an end of the longest way.
        let farthest = search.walk(starts[0], may_close, false);
        if !may_close {
            search.walk(farthest, may_close, false);
        }
        if part.iter().map(|&at| network.exits[at].len()).sum::<usize>() >= 2 * part.len() {
            starts.iter().for_each(|&start| _ = search.walk(start, may_close, true));
        }
    }
    let steps =
        std::iter::successors(search.best.1, |&step| search.steps[step].2).map(|step| search.steps[step]);
    // The steps come from the end backwards.
    let mut way: Vec<Stretch> = steps
        .map(|(at, is_backwards, _)| Stretch { is_reversed: !is_backwards, ..network.stretches[at].clone() })
        .collect();
    if way
        .iter()
        .map(|stretch| if stretch.is_reversed { stretch.metres } else { -stretch.metres })
        .sum::<f64>()
        > 0.0
    {
        way = way.iter().rev().map(Stretch::reversed).collect();
    }
    (way, search.steps_left > 0)
}
