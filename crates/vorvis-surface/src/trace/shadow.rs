//! Settles a few pieces of the route exactly.
//!
//! A sight line passes below the surface if its target is buried, or it passes strictly under some edge. An edge
//! hides the targets for which four things hold, each of them linear along the piece: from above, the sight line
//! is not right of the edge's right end, is not left of its left end, and reaches its line; and the target is
//! strictly below the plane through the eye and the edge. An edge in line with the eye hides nothing that the
//! other edges at its ends do not.

use std::cmp::Ordering;
use std::ops::Range;

use vorvis_colvis::internal::Span;
use vorvis_exact::internal::Approx;
use vorvis_exact::sign;
use vorvis_terrain::internal::{Recipe, Recipes};
use wide::f64x2;

use super::ridges::Ridge;
use super::view::{View, longest};
use crate::block::higher;
use crate::grid::{Centre, Edge};
use crate::pyramid::members;
use crate::sight::{Landmark, where_not_negative};
use crate::world::step_between;

/// That a recipe's linear form is at least 0, or at most 0 if it is reversed.
#[derive(Clone, Copy)]
struct Condition {
    recipe: Recipe,
    is_reversed: bool,
    /// The form, or its reverse, at the two ends of the piece.
    floats: [f64; 2],
    error: f64,
}

/// A run of this level is settled in one go.
pub(super) const BATCH_LEVEL: u32 = 2;
const VERTICES: usize = (1 << BATCH_LEVEL) + 1;

/// A short run of the route, as an eye has it. Sets of its pieces and vertices are bits, from its first.
pub(super) struct Batch<'a> {
    view: &'a View<'a>,
    pieces: Range<usize>,
    /// From the eye to the target at each vertex, axis by axis, and zeros to fill the lanes.
    steps: [[f64; VERTICES + 1]; 3],
    /// No coordinate of a step is longer.
    longest: f64,
}

impl<'a> Batch<'a> {
    pub(super) fn new(view: &'a View<'a>, pieces: Range<usize>) -> Self {
        let mut batch = Self { view, pieces, steps: [[0.0; VERTICES + 1]; 3], longest: 0.0 };
        for at in 0..=batch.pieces.len() {
            let step = step_between(view.eye, view.targets.runs.points()[batch.pieces.start + at]);
            (batch.steps[0][at], batch.steps[1][at], batch.steps[2][at]) = step.into();
            batch.longest = higher(batch.longest, longest(step));
        }
        batch
    }

    /// The four values of a ridge at a vertex and the next. It hides where the first three are at least 0, and the
    /// last is below 0.
    #[inline]
    fn values(&self, ridge: &Ridge, at: usize) -> [f64x2; 4] {
        let lanes = |axis: usize| f64x2::from_array([self.steps[axis][at], self.steps[axis][at + 1]]);
        let (x, y, z, [start, end]) = (lanes(0), lanes(1), lanes(2), ridge.ends);
        let (from, to) = (y * start[0] - x * start[1], x * end[1] - y * end[0]);
        [
            from,
            to,
            from + to - ridge.normal[2],
            x * ridge.normal[0] + y * ridge.normal[1] + z * ridge.normal[2],
        ]
    }

    /// Pieces that between them hold all these spans.
    fn pieces_of(&self, spans: &[Span]) -> u32 {
        spans.iter().fold(0, |set, span| {
            let first = span.start.edge().min(self.pieces.end - 1);
            set | ((1 << (span.end.next_vertex() - first).max(1)) - 1) << (first - self.pieces.start)
        })
    }

    /// Takes the shadows of a leaf's ridges away from what is `open`, and gives the last edge that cast one.
    #[inline]
    pub(super) fn shade(&self, ridges: &[Ridge], open: &mut Vec<Span>) -> Option<Edge> {
        let (area, volume) =
            (self.view.errors.area, self.view.errors.volume(higher(self.longest, ridges.first()?.longest)));
        let (mut blocker, mut pieces) = (None, self.pieces_of(open));
        for ridge in ridges {
            // For each condition, the vertices at which it surely fails.
            let mut fails = [0u32; 4];
            for at in (0..VERTICES).step_by(2) {
                let [from, to, beyond, heights] = self.values(ridge, at);
                for (set, (values, error)) in
                    fails.iter_mut().zip([(from, area), (to, area), (beyond, 4.0 * area), (-heights, volume)])
                {
                    *set |= values.simd_lt(f64x2::splat(-error)).to_bitmask() << at;
                }
            }
            for at in members(fails.iter().fold(pieces, |suspects, set| suspects & !(set & set >> 1))) {
                let Some(shadow) = self.shadow(ridge, at, volume) else { continue };
                let (sight, count) = (self.view.sight, open.len());
                for at in 0..count {
                    let span = open[at];
                    open.extend(span.common(Span { end: shadow.start, ..span }, sight));
                    open.extend(span.common(Span { start: shadow.end, ..span }, sight));
                }
                open.drain(..count);
                (blocker, pieces) = (Some(ridge.edge), self.pieces_of(open));
            }
        }
        blocker
    }

    /// Where the sight line crosses a ridge in plan, and the target is below the ridge's plane.
    #[inline(never)]
    fn shadow(&self, ridge: &Ridge, at: usize, volume: f64) -> Option<Span> {
        let ([from, to, beyond, heights], piece) = (self.values(ridge, at), self.pieces.start + at);
        let (centres, area) = (self.view.grid.ends(ridge.edge), self.view.errors.area);
        let condition = |kind: Landmark, feature: u32, floats: f64x2, error: f64| Condition {
            recipe: kind.recipe([self.view.viewpoint, feature]),
            is_reversed: ridge.is_reversed,
            floats: floats.to_array(),
            error,
        };
        let signs = |condition: Condition| [0, 1].map(|end| self.sign_of(condition, piece, end, centres));
        let above = condition(Landmark::Shadow, ridge.edge.0, heights, volume);
        let heights = signs(above);
        if !heights.contains(&Ordering::Less) {
            return None;
        }
        let in_plan = [
            condition(Landmark::OverEdge, ridge.edge.0, beyond, 4.0 * area),
            condition(Landmark::OverCentre, centres[0], from, area),
            Condition {
                is_reversed: !ridge.is_reversed,
                ..condition(Landmark::OverCentre, centres[1], to, area)
            },
        ];
        let plan_signs = in_plan.map(signs);
        if plan_signs.contains(&[Ordering::Less; 2]) {
            return None;
        }
        let (sight, whole) = (self.view.sight, Span::of_edges(piece..piece + 1));
        let below = match where_not_negative(piece, heights, || sight.cut(piece, above.recipe)) {
            None => whole,
            Some(lit) if heights[0].is_lt() => Span { end: lit.start, ..whole },
            Some(lit) => Span { start: lit.end, ..whole },
        };
        in_plan.into_iter().zip(plan_signs).try_fold(below, |span, (condition, signs)| {
            let [start, end] = condition.floats.map(|float| Approx::new(float, condition.error));
            let zero = || sight.cut_near(piece, condition.recipe, start / (start - end));
            span.common(where_not_negative(piece, signs, zero)?, sight)
        })
    }

    /// The sign of a condition at one end of the piece.
    #[inline]
    fn sign_of(&self, condition: Condition, piece: usize, end: usize, centres: [Centre; 2]) -> Ordering {
        if condition.floats[end].abs() > condition.error {
            return condition.floats[end].total_cmp(&0.0);
        }
        // Pieces end on edges, so these ties are the rule and not the exception.
        let (sight, vertex) = (self.view.sight, piece + end);
        let footprint = &sight.route.pieces.footprints[vertex];
        let sign = match Landmark::of(condition.recipe) {
            Some(Landmark::Shadow) if footprint.is_on(centres) => return self.view.targets.sides[vertex],
            Some(Landmark::OverEdge) if footprint.is_on(centres) => Ordering::Equal,
            Some(Landmark::OverCentre) if footprint.is_on([condition.recipe.operands[1]; 2]) => {
                Ordering::Equal
            }
            _ => sign!(A => sight.linear_form::<A>(condition.recipe, vertex)),
        };
        if condition.is_reversed { sign.reverse() } else { sign }
    }
}
