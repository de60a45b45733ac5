//! Which targets are within a viewpoint's range.

use std::cmp::Ordering;

use vorvis_exact::internal::{Approx, Arithmetic, Xy};
use vorvis_exact::sign;
use vorvis_terrain::internal::{Band, Cut, Recipe, Recipes};

use crate::stage::{RANGE_ENTRY, RANGE_EXIT, Span, Stage};

impl Stage {
    /// The parts of `spans` that are in range. They lie between vertices `first` and `last`.
    pub(crate) fn clip_to_range(
        &self,
        viewpoint: u32,
        first: usize,
        last: usize,
        spans: impl Iterator<Item = Span>,
    ) -> Vec<Span> {
        let in_range = Disc { stage: self, viewpoint }.spans(first, last);
        let mut remaining = &in_range[..];
        let mut clipped = Vec::new();
        for span in spans {
            while remaining.first().is_some_and(|reach| !self.precedes(span.start, reach.end)) {
                remaining = &remaining[1..];
            }
            let overlapping = remaining.iter().take_while(|reach| self.precedes(reach.start, span.end));
            clipped.extend(overlapping.map(|reach| Span {
                start: self.later(span.start, reach.start),
                end: self.earlier(span.end, reach.end),
            }));
        }
        clipped
    }

    /// The share of a `RANGE_ENTRY` or `RANGE_EXIT` recipe: a root of |w + share · d|² = r².
    pub(crate) fn range_crossing<A: Arithmetic>(&self, edge: usize, recipe: Recipe) -> A {
        let disc = Disc { stage: self, viewpoint: recipe.operands[0] };
        let root = disc.discriminant::<A>(edge).sqrt();
        let signed_root = if recipe.kind == RANGE_ENTRY { -root } else { root };
        (signed_root - disc.receding(edge, edge)) / self.chain().edge::<A>(edge).direction.norm_squared()
    }
}

struct Disc<'a> {
    stage: &'a Stage,
    viewpoint: u32,
}

impl Disc<'_> {
    fn spans(&self, first: usize, last: usize) -> Vec<Span> {
        let chain = self.stage.chain();
        let crossing = |vertex: usize, kind: u8| {
            self.stage.cut(vertex - 1, Recipe { kind, operands: [self.viewpoint, 0] })
        };
        let mut spans = Vec::new();
        let mut at = first;
        let mut entry = self.holds(first).then(|| Cut::before_vertex(first));
        loop {
            let start = match entry.take() {
                Some(start) => start,
                None => {
                    let arrives = |vertex: usize| self.holds(vertex) || self.is_cut_by(vertex - 1);
                    let Some(vertex) = chain.first_by_bands(at, last, |band| self.misses(band), arrives)
                    else {
                        return spans;
                    };
                    // The same edge may leave the disc again.
                    at = vertex - 1;
                    crossing(vertex, RANGE_ENTRY)
                }
            };
            let Some(outside) = chain.first_by_bands(at, last, |band| self.covers(band), |v| !self.holds(v))
            else {
                spans.push(Span { start, end: Cut::before_vertex(last).after() });
                return spans;
            };
            spans.push(Span { start, end: crossing(outside, RANGE_EXIT).after() });
            at = outside;
        }
    }

    fn radius_squared<A: Arithmetic>(&self) -> A {
        A::of(self.stage.viewpoints[self.viewpoint as usize].range().expect("a disc has a range")).squared()
    }

    fn step_to<A: Arithmetic>(&self, vertex: usize) -> Xy<A> {
        self.stage.to_target(self.viewpoint, self.stage.chain().vertex(vertex))
    }

    fn holds(&self, vertex: usize) -> bool {
        sign!(A => self.step_to::<A>(vertex).norm_squared() - self.radius_squared::<A>()).is_le()
    }

    /// Positive if, at one of its ends, the edge leads away from the eye.
    fn receding<A: Arithmetic>(&self, edge: usize, vertex: usize) -> A {
        self.step_to::<A>(vertex).dot(self.stage.chain().edge(edge).direction)
    }

    /// Negative if the edge's line misses the disc.
    fn discriminant<A: Arithmetic>(&self, edge: usize) -> A {
        let along = self.stage.chain().edge::<A>(edge).direction;
        self.radius_squared::<A>() * along.clone().norm_squared()
            - self.step_to::<A>(edge).cross(along).squared()
    }

    /// Whether an edge with both ends outside the disc passes through it.
    fn is_cut_by(&self, edge: usize) -> bool {
        sign!(A => self.receding::<A>(edge, edge)).is_lt()
            && sign!(A => self.receding::<A>(edge, edge + 1)).is_gt()
            && sign!(A => self.discriminant::<A>(edge)).is_ge()
    }

    /// The steps from the eye to the targets over the band's corners: lower left, upper left, and so on.
    fn corners(&self, band: &Band) -> [Xy<Approx>; 4] {
        [(0, -1.0), (0, 1.0), (1, -1.0), (1, 1.0)].map(|(end, side): (usize, f64)| {
            let [x, y] = band.ends[end].map(|float| Approx::new(float, 0.0));
            self.stage.to_target(self.viewpoint, Xy { x, y: y + Approx::new(side * band.thickness, 0.0) })
        })
    }

    fn covers(&self, band: &Band) -> bool {
        let radius_squared = self.radius_squared::<Approx>();
        self.corners(band)
            .iter()
            .all(|corner| (corner.norm_squared() - radius_squared).sign() == Some(Ordering::Less))
    }

    /// Whether a tangent of the disc, square to the way to the band's middle, has the whole band beyond it.
    fn misses(&self, band: &Band) -> bool {
        let corners = self.corners(band);
        let middle = |a: Approx, b: Approx| Approx::new(a.value() + b.value(), 0.0);
        let normal = Xy { x: middle(corners[0].x, corners[3].x), y: middle(corners[0].y, corners[3].y) };
        let tangent = (normal.norm_squared() * self.radius_squared::<Approx>()).sqrt();
        corners.iter().all(|corner| (corner.dot(normal) - tangent).sign() == Some(Ordering::Greater))
    }
}
