//! Settles one piece of the route exactly.
//!
//! A sight line passes below the surface if its target is buried, or it passes strictly under some edge. An edge
//! hides the targets for which four things hold, each of them linear along the piece: from above, the sight line
//! is not right of the edge's right end, is not left of its left end, and reaches its line; and the target is
//! strictly below the plane through the eye and the edge. An edge in line with the eye hides nothing that the
//! other edges at its ends do not.

use std::cmp::Ordering;

use vorvis_colvis::internal::Span;
use vorvis_exact::internal::Approx;
use vorvis_exact::sign;
use vorvis_terrain::internal::{Recipe, Recipes};
use wide::f64x2;

use super::ridges::Ridge;
use super::view::{View, longest};
use crate::block::higher;
use crate::grid::{Centre, Edge};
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

/// One piece of the route, as an eye has it.
pub(super) struct Piece<'a> {
    view: &'a View<'a>,
    index: usize,
    /// From the eye to the targets at its ends.
    pub(super) steps: [[f64; 3]; 2],
}

impl<'a> Piece<'a> {
    pub(super) fn new(view: &'a View<'a>, index: usize) -> Self {
        let step = |vertex: usize| step_between(view.eye, view.targets.runs.points()[vertex]);
        Self { view, index, steps: [step(index), step(index + 1)] }
    }

    /// Takes the shadows of a leaf's ridges away from what is `open`, and gives the last edge that cast one.
    #[inline]
    pub(super) fn shade(&self, ridges: &[Ridge], open: &mut Vec<Span>) -> Option<Edge> {
        let size = higher(higher(longest(self.steps[0]), longest(self.steps[1])), ridges.first()?.longest);
        let (area, volume) = (self.view.errors.area, self.view.errors.volume(size));
        let [x, y, z] = [0, 1, 2].map(|axis| f64x2::from_array([self.steps[0][axis], self.steps[1][axis]]));
        let turns = |end: [f64; 2]| y * end[0] - x * end[1];
        let fails = |values: f64x2, error: f64| values.simd_lt(f64x2::splat(-error)).to_bitmask() == 0b11;
        let mut blocker = None;
        for ridge in ridges {
            let (from, to) = (turns(ridge.ends[0]), -turns(ridge.ends[1]));
            let beyond = from + to - ridge.normal[2];
            let heights = x * ridge.normal[0] + y * ridge.normal[1] + z * ridge.normal[2];
            if !(fails(from, area) | fails(to, area) | fails(beyond, 4.0 * area) | fails(-heights, volume))
                && let Some(shadow) = self.shadow(ridge, [from, to, beyond, heights], volume)
            {
                blocker = Some(ridge.edge);
                let (sight, count) = (self.view.sight, open.len());
                for at in 0..count {
                    let span = open[at];
                    open.extend(span.common(Span { end: shadow.start, ..span }, sight));
                    open.extend(span.common(Span { start: shadow.end, ..span }, sight));
                }
                open.drain(..count);
            }
        }
        blocker
    }

    /// Where the sight line crosses a ridge in plan, and the target is below the ridge's plane.
    #[inline(never)]
    fn shadow(&self, ridge: &Ridge, [from, to, beyond, heights]: [f64x2; 4], volume: f64) -> Option<Span> {
        let (centres, area) = (self.view.grid.ends(ridge.edge), self.view.errors.area);
        let condition = |kind: Landmark, feature: u32, floats: f64x2, error: f64| Condition {
            recipe: kind.recipe([self.view.viewpoint, feature]),
            is_reversed: ridge.is_reversed,
            floats: floats.to_array(),
            error,
        };
        let signs = |condition: Condition| [0, 1].map(|end| self.sign_of(condition, end, centres));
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
        let (sight, piece, whole) = (self.view.sight, self.index, Span::of_edges(self.index..self.index + 1));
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
    fn sign_of(&self, condition: Condition, end: usize, centres: [Centre; 2]) -> Ordering {
        if condition.floats[end].abs() > condition.error {
            return condition.floats[end].total_cmp(&0.0);
        }
        // Pieces end on edges, so these ties are the rule and not the exception.
        let (sight, vertex) = (self.view.sight, self.index + end);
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
