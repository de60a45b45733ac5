//! Which targets are within a viewpoint's range.

use std::cmp::Ordering;

use vorvis_exact::internal::{Approx, Arithmetic, Xy};
use vorvis_exact::{Number, sign};
use vorvis_terrain::Direction;
use vorvis_terrain::internal::{Band, Cut, Recipe, Recipes};

use crate::memory::{OutOfMemory, push};
use crate::profile::{Landmark, ProfileSight};
use crate::stage::Span;

impl ProfileSight {
    /// The share of a recipe on the range's circle: a root of |w + share · d|² = r².
    pub(crate) fn range_crossing<A: Arithmetic>(&self, edge: usize, recipe: Recipe) -> A {
        let disc = Disc::of(self, recipe.operands[0]).expect("only a range has a circle");
        let root = disc.discriminant::<A>(edge).sqrt();
        let signed_root = if Landmark::of(recipe) == Some(Landmark::RangeEntry) { -root } else { root };
        (signed_root - disc.receding(edge, edge)) / self.chain().edge::<A>(edge).direction.norm_squared()
    }
}

/// The points within one viewpoint's range.
pub(crate) struct Disc<'a> {
    stage: &'a ProfileSight,
    viewpoint: u32,
    radius: &'a Number,
}

impl<'a> Disc<'a> {
    /// `None` if the range is unlimited.
    pub(crate) fn of(stage: &'a ProfileSight, viewpoint: u32) -> Option<Self> {
        stage.viewpoints[viewpoint as usize].range().map(|radius| Self { stage, viewpoint, radius })
    }

    /// The vertices beyond which x alone is out of range.
    pub(crate) fn outermost_vertices(&self) -> [usize; 2] {
        let (chain, x) = (self.stage.chain(), self.stage.viewpoints[self.viewpoint as usize].x());
        [chain.locate_clamped(&(x - self.radius)).left, chain.locate_clamped(&(x + self.radius)).right]
    }

    /// The parts of `spans` that are in range. It does not look at the ground between them.
    pub(crate) fn clip(&self, spans: impl Iterator<Item = Span>) -> Result<Vec<Span>, OutOfMemory> {
        let (stage, mut clipped) = (self.stage, Vec::new());
        for span in spans {
            let (mut at, last) = (span.start.edge(), span.end.next_vertex());
            let mut entry = self.holds(at).then(|| Cut::before_vertex(at));
            while let Some(start) = entry.take().or_else(|| {
                // The same edge may leave the disc again.
                at = self.next_arrival(Direction::Right, at, last)? - 1;
                Some(self.crossing(at, Landmark::RangeEntry))
            }) {
                let outside =
                    stage.chain().first_by_bands(at, last, |band| self.covers(band), |v| !self.holds(v));
                let end =
                    outside.map_or(span.end, |vertex| self.crossing(vertex - 1, Landmark::RangeExit).after());
                let part = Span { start: stage.later(span.start, start), end: stage.earlier(span.end, end) };
                if stage.precedes(part.start, part.end) {
                    push(&mut clipped, part)?;
                }
                at = outside.unwrap_or(last);
            }
        }
        Ok(clipped)
    }

    /// From a vertex outside the disc, the far end of the first edge that comes into it.
    pub(crate) fn next_arrival(&self, direction: Direction, from: usize, to: usize) -> Option<usize> {
        let arrives = |vertex: usize| self.holds(vertex) || self.is_cut_by(direction.edge_before(vertex));
        self.stage.chain().first_by_bands(from, to, |band| self.misses(band), arrives)
    }

    fn crossing(&self, edge: usize, kind: Landmark) -> Cut {
        self.stage.cut(edge, kind.recipe([self.viewpoint, 0]))
    }

    fn radius_squared<A: Arithmetic>(&self) -> A {
        A::of(self.radius).squared()
    }

    fn step_to<A: Arithmetic>(&self, vertex: usize) -> Xy<A> {
        self.stage.to_target(self.viewpoint, self.stage.chain().vertex(vertex))
    }

    pub(crate) fn holds(&self, vertex: usize) -> bool {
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
