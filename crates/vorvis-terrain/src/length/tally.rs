//! Exact lengths, with one root for each steepness.
//!
//! Lengths tie where the same few slopes recur, as on level ground, ramps and teeth. There they cancel before
//! any root is taken.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use vorvis_exact::internal::Arithmetic;
use vorvis_exact::{Number, rational};

use crate::vertices::Vertices;

/// The absolute slope of an edge.
pub(super) fn steepness(vertices: &Vertices, edge: usize) -> Number {
    rational!(A => {
        let step = vertices.edge::<A>(edge).direction;
        step.y / step.x
    })
    .abs()
}

/// A length, as how much x it covers at each steepness.
#[derive(Clone, Debug, Default)]
pub struct Tally(BTreeMap<Number, Number>);

impl Tally {
    pub(super) fn add(&mut self, steepness: &Number, width: Number) {
        *self.0.entry(steepness.clone()).or_default() += width;
    }

    /// The length.
    pub fn length<A: Arithmetic>(&self) -> A {
        self.width_at(&Number::ZERO)
    }

    /// The length as a multiple of that of `edge`. It is rational if only that edge's steepness is left.
    pub fn in_edges<A: Arithmetic>(&self, vertices: &Vertices, edge: usize) -> A {
        self.width_at::<A>(&steepness(vertices, edge)) / vertices.edge(edge).direction.x
    }

    /// How much x the length would cover at one steepness.
    fn width_at<A: Arithmetic>(&self, common: &Number) -> A {
        let stretch = |steepness: &Number| A::integer(1) + A::of(steepness).squared();
        let terms = self.0.iter().filter(|(_, width)| **width != Number::ZERO);
        terms.fold(A::integer(0), |sum, (steepness, width)| {
            if steepness == common {
                sum + A::of(width)
            } else {
                sum + A::of(width) * (stretch(steepness) / stretch(common)).sqrt()
            }
        })
    }
}

/// Neighbouring edges of one steepness.
#[derive(Debug)]
struct Slope {
    edges: Range<usize>,
    /// The width of the earlier runs of that steepness, less the x at which this one starts.
    offset: Number,
}

/// The runs of each steepness. They are listed once walking from edge to edge has cost about as much.
#[derive(Debug, Default)]
pub(super) struct Slopes {
    edges_walked: AtomicUsize,
    by_steepness: OnceLock<BTreeMap<Number, Vec<Slope>>>,
}

impl Slopes {
    /// Adds the length from one vertex to another, which is negative if that is on the left.
    pub(super) fn add_to(&self, tally: &mut Tally, vertices: &Vertices, from: usize, to: usize) {
        let edges = from.min(to)..from.max(to);
        let is_due = || self.edges_walked.fetch_add(edges.len(), Relaxed) > vertices.edge_count() / 2;
        let listed = self
            .by_steepness
            .get()
            .or_else(|| is_due().then(|| self.by_steepness.get_or_init(|| list(vertices))));
        match listed.filter(|listed| listed.len() < edges.len()) {
            Some(listed) => listed.iter().for_each(|(steepness, runs)| {
                tally.add(steepness, width_before(vertices, runs, to) - width_before(vertices, runs, from));
            }),
            None => straight_runs(vertices, edges).for_each(|run| {
                let [start, end] = if from < to { [run.start, run.end] } else { [run.end, run.start] };
                tally.add(&steepness(vertices, run.start), vertices.x(end) - vertices.x(start));
            }),
        }
    }
}

fn straight_runs(vertices: &Vertices, mut edges: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let start = edges.next()?;
        let bend = edges.clone().find(|&vertex| vertices.turn([vertex - 1, vertex, vertex + 1]).is_ne());
        edges.start = bend.unwrap_or(edges.end);
        Some(start..edges.start)
    })
}

fn list(vertices: &Vertices) -> BTreeMap<Number, Vec<Slope>> {
    let mut by_steepness: BTreeMap<Number, Vec<Slope>> = BTreeMap::new();
    for edges in straight_runs(vertices, 0..vertices.edge_count()) {
        let runs = by_steepness.entry(steepness(vertices, edges.start)).or_default();
        match runs.last_mut() {
            Some(last) if last.edges.end == edges.start => last.edges.end = edges.end,
            _ => runs.push(Slope {
                offset: width_before(vertices, runs, edges.start) - vertices.x(edges.start),
                edges,
            }),
        }
    }
    by_steepness
}

/// How much x the runs cover left of a vertex.
fn width_before(vertices: &Vertices, runs: &[Slope], vertex: usize) -> Number {
    let begun = &runs[..runs.partition_point(|run| run.edges.start < vertex)];
    begun.last().map_or(Number::ZERO, |run| &run.offset + &vertices.x(run.edges.end.min(vertex)))
}
