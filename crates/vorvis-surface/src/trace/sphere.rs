//! Which targets are within a tower's range.

use vorvis_colvis::internal::{Run, Span};
use vorvis_exact::internal::{Arithmetic, FLOAT_ERROR, Scalar, Xyz};
use vorvis_exact::sign;
use vorvis_terrain::internal::{Recipe, Recipes};

use super::span_of;
use crate::sight::{Landmark, SurfaceSight};

struct Sphere<'a> {
    sight: &'a SurfaceSight,
    viewpoint: u32,
    radius: Scalar,
}

impl SurfaceSight {
    /// The parts of the route that are in range, in order.
    pub(crate) fn in_range(&self, viewpoint: u32) -> Vec<Span> {
        let Some(sphere) = self.sphere(viewpoint) else {
            return vec![span_of(0..self.space.path.points().len() - 1)];
        };
        let mut spans = Vec::new();
        sphere.collect(self.space.path.boxes().root(), &mut spans);
        spans
    }

    /// The share of a recipe on the range's sphere: a root of |w + share · d|² = r².
    pub(crate) fn range_crossing<A: Arithmetic>(&self, piece: usize, recipe: Recipe) -> A {
        let sphere = self.sphere(recipe.operands[0]).expect("the recipe's viewpoint has a range");
        let root = sphere.discriminant::<A>(piece).sqrt();
        let signed_root = if Landmark::of(recipe) == Some(Landmark::RangeEntry) { -root } else { root };
        (signed_root - sphere.receding(piece, piece)) / sphere.along::<A>(piece).norm_squared()
    }

    fn sphere(&self, viewpoint: u32) -> Option<Sphere<'_>> {
        let range = self.world.towers[viewpoint as usize].viewpoint.range()?;
        Some(Sphere { sight: self, viewpoint, radius: Scalar::new(self.world.surface.in_millimetres(range)) })
    }
}

impl Sphere<'_> {
    fn collect(&self, run: Run, spans: &mut Vec<Span>) {
        let boxes = self.sight.space.path.boxes();
        let (bounds, eye) = (boxes.bounds(run), self.sight.space.eyes[self.viewpoint as usize].floats());
        let (mut nearest, mut farthest, mut size) = (0.0, 0.0, self.radius.float + 1.0);
        for (axis, eye) in eye.into_iter().enumerate() {
            let (below, above) = (bounds.low[axis] - eye, eye - bounds.high[axis]);
            nearest += below.max(above).max(0.0).powi(2);
            farthest += below.min(above).powi(2);
            size += bounds.low[axis].abs() + bounds.high[axis].abs() + eye.abs();
        }
        // Each length is off by under two conversions and a few roundings of `size`, which overflows first.
        let error = 4.0 * FLOAT_ERROR * (size * size).sqrt();
        if nearest.sqrt() > self.radius.float + error {
            return;
        }
        if farthest.sqrt() < self.radius.float - error {
            self.sight.extend(spans, span_of(boxes.edges(run)));
        } else if run.level > 0 {
            boxes.halves(run).for_each(|half| self.collect(half, spans));
        } else if let Some(span) = self.part_of(run.index) {
            self.sight.extend(spans, span);
        }
    }

    /// A ball is convex, so it holds at most one span of a piece.
    fn part_of(&self, piece: usize) -> Option<Span> {
        let holds = [piece, piece + 1].map(|vertex| {
            sign!(A => self.step_to::<A>(vertex).norm_squared() - self.radius.get::<A>().squared()).is_le()
        });
        let passes_through = || {
            sign!(A => self.receding::<A>(piece, piece)).is_lt()
                && sign!(A => self.receding::<A>(piece, piece + 1)).is_gt()
                && sign!(A => self.discriminant::<A>(piece)).is_ge()
        };
        let (whole, crossing) = (span_of(piece..piece + 1), |kind: Landmark| {
            self.sight.cut(piece, kind.recipe([self.viewpoint, 0]))
        });
        (holds.contains(&true) || passes_through()).then(|| Span {
            start: if holds[0] { whole.start } else { crossing(Landmark::RangeEntry) },
            end: if holds[1] { whole.end } else { crossing(Landmark::RangeExit).after() },
        })
    }

    fn step_to<A: Arithmetic>(&self, vertex: usize) -> Xyz<A> {
        self.sight.space.to_target(self.viewpoint, vertex)
    }

    fn along<A: Arithmetic>(&self, piece: usize) -> Xyz<A> {
        let points = self.sight.space.path.points();
        points[piece + 1].get() - points[piece].get()
    }

    /// Positive if, at one of its ends, the piece leads away from the eye.
    fn receding<A: Arithmetic>(&self, piece: usize, vertex: usize) -> A {
        self.step_to::<A>(vertex).dot(self.along(piece))
    }

    /// Negative if the piece's line misses the ball.
    fn discriminant<A: Arithmetic>(&self, piece: usize) -> A {
        let along = self.along::<A>(piece);
        self.radius.get::<A>().squared() * along.clone().norm_squared()
            - self.step_to::<A>(piece).cross(along).norm_squared()
    }
}
