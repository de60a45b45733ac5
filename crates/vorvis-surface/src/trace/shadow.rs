//! Settles one piece of the route exactly.
//!
//! A sight line passes below the surface if its target is buried, or it passes strictly under some edge. An edge
//! hides the targets for which four things hold, each of them linear along the piece: from above, the sight line
//! is not right of the edge's right end, is not left of its left end, and reaches its line; and the target is
//! strictly below the plane through the eye and the edge. An edge in line with the eye hides nothing that the
//! other edges at its ends do not.

use std::cmp::Ordering;
use std::ops::Range;

use vorvis_colvis::internal::{Run, Span};
use vorvis_exact::internal::Approx;
use vorvis_exact::sign;
use vorvis_terrain::internal::{Recipe, Recipes};
use wide::f64x2;

use super::ridges::{Ridge, longest};
use super::{Tracer, overlapping, span_of};
use crate::beam::{climb, step_between};
use crate::block::higher;
use crate::grid::Centre;
use crate::sight::Landmark;

/// That a recipe's gauge is at least 0, or at most 0 if it is reversed.
#[derive(Clone, Copy)]
struct Condition {
    recipe: Recipe,
    is_reversed: bool,
    /// The gauge, or its reverse, at the two ends of the piece.
    floats: [f64; 2],
    error: f64,
}

impl Tracer<'_> {
    /// Adds what is seen of a piece, which only the blocks from `first` on can hide.
    #[inline(never)]
    pub(super) fn trace_piece(&mut self, piece: usize, first: usize) {
        let (sight, whole, eye) = (self.sight, span_of(piece..piece + 1), self.eye.point);
        let ends = [self.targets.vertices[piece], self.targets.vertices[piece + 1]];
        let afloat =
            self.at_least_zero(piece, Landmark::Portal.recipe([0; 2]), [ends[0].side, ends[1].side], None);
        let Some(afloat) = afloat else { return };
        self.scratch.open.clear();
        let in_range = overlapping(self.in_range, whole).iter();
        self.scratch.open.extend(in_range.filter_map(|&span| sight.common(span, afloat)));

        let step = |end: [f64; 3]| [end[0] - eye[0], end[1] - eye[1], end[2] - eye[2]];
        let steps = [step(ends[0].point), step(ends[1].point)];
        let lanes = [step_between(eye, ends[0].point), step_between(eye, ends[1].point)];
        let end = self.scratch.blocks.len();
        let least_climb = |slope| climb(&lanes[0], slope).fast_min(climb(&lanes[1], slope));
        self.push_blocks(Run { level: 0, index: piece }, first, 0, least_climb);
        let size = higher(longest(steps[0]), longest(steps[1]));
        for at in end..self.scratch.blocks.len() {
            for leaf in self.scratch.blocks[at].nodes() {
                if !self.scratch.open.is_empty() {
                    let ridges = self.ridges_of(leaf);
                    self.shade_by(ridges, piece, steps, size);
                }
            }
        }
        self.scratch.blocks.truncate(end);
        for &span in &self.scratch.open {
            sight.extend(&mut self.scratch.seen, span);
        }
    }

    /// Takes away the shadows of a leaf's ridges. `steps` lead from the eye to the piece's ends, and are at most
    /// `size` long.
    #[inline(always)]
    fn shade_by(&mut self, ridges: Range<usize>, piece: usize, steps: [[f64; 3]; 2], size: f64) {
        let Some(first) = self.scratch.ridges.list[ridges.clone()].first() else { return };
        let (area, volume) = (self.area_error(), self.volume_error(higher(size, first.longest)));
        let [x, y, z] = [0, 1, 2].map(|axis| f64x2::from_array([steps[0][axis], steps[1][axis]]));
        let turns = |end: [f64; 2]| y * end[0] - x * end[1];
        let both = |test: f64x2| test.to_bitmask() == 0b11;
        for at in ridges {
            let ridge = &self.scratch.ridges.list[at];
            let (from, to) = (turns(ridge.ends[0]), -turns(ridge.ends[1]));
            let beyond = from + to - ridge.normal[2];
            let heights = x * ridge.normal[0] + y * ridge.normal[1] + z * ridge.normal[2];
            let fails = |values: f64x2, error: f64| both(values.simd_lt(f64x2::splat(-error)));
            if !(fails(from, area) | fails(to, area) | fails(beyond, 4.0 * area) | fails(-heights, volume)) {
                self.shade_exactly(
                    *ridge,
                    piece,
                    [from, to, beyond, heights].map(f64x2::to_array),
                    [area, volume],
                );
            }
        }
    }

    #[inline(never)]
    fn shade_exactly(
        &mut self,
        ridge: Ridge,
        piece: usize,
        [from, to, beyond, heights]: [[f64; 2]; 4],
        [area, volume]: [f64; 2],
    ) {
        let centres = self.sight.world.surface.top().ends(ridge.edge);
        let condition = |kind: Landmark, feature: u32, floats: [f64; 2], error: f64| Condition {
            recipe: kind.recipe([self.viewpoint, feature]),
            is_reversed: ridge.is_reversed,
            floats,
            error,
        };
        let in_plan = [
            condition(Landmark::OverEdge, ridge.edge.0, beyond, 4.0 * area),
            condition(Landmark::OverCentre, centres[0], from, area),
            Condition {
                is_reversed: !ridge.is_reversed,
                ..condition(Landmark::OverCentre, centres[1], to, area)
            },
        ];
        if let Some(shadow) =
            self.shadow(piece, centres, condition(Landmark::Shadow, ridge.edge.0, heights, volume), in_plan)
        {
            self.blockers = [Some(centres[0]), Some(centres[1]), None];
            self.take_away(shadow);
        }
    }

    /// Where the target is not `above` an edge's plane, and the sight line crosses the edge `in_plan`.
    fn shadow(
        &self,
        piece: usize,
        centres: [Centre; 2],
        above: Condition,
        in_plan: [Condition; 3],
    ) -> Option<Span> {
        let whole = span_of(piece..piece + 1);
        let signs =
            |condition: Condition| [0, 1].map(|end| self.sign_of(condition, end, piece + end, centres));
        let heights = signs(above);
        let plan_signs = (heights.contains(&Ordering::Less)).then(|| in_plan.map(signs))?;
        if plan_signs.contains(&[Ordering::Less; 2]) {
            return None;
        }
        let below = match self.at_least_zero(piece, above.recipe, heights, None) {
            None => whole,
            Some(lit) if heights[0].is_lt() => Span { end: lit.start, ..whole },
            Some(lit) => Span { start: lit.end, ..whole },
        };
        in_plan.into_iter().zip(plan_signs).try_fold(below, |span, (condition, signs)| {
            self.sight.common(span, self.at_least_zero(piece, condition.recipe, signs, Some(condition))?)
        })
    }

    /// The sign of a condition at one end of the piece, which is `vertex`.
    #[inline]
    fn sign_of(&self, condition: Condition, end: usize, vertex: usize, centres: [Centre; 2]) -> Ordering {
        if condition.floats[end].abs() > condition.error {
            return condition.floats[end].total_cmp(&0.0);
        }
        // Pieces end on edges, so these ties are the rule and not the exception.
        let footprint = &self.sight.route.0.footprints[vertex];
        let gauge = match Landmark::of(condition.recipe) {
            Some(Landmark::Shadow) if footprint.is_on(centres) => return self.targets.vertices[vertex].side,
            Some(Landmark::OverEdge) if footprint.is_on(centres) => Ordering::Equal,
            Some(Landmark::OverCentre) if footprint.is_on([condition.recipe.operands[1]; 2]) => {
                Ordering::Equal
            }
            _ => sign!(A => self.sight.gauge::<A>(condition.recipe, vertex)),
        };
        if condition.is_reversed { gauge.reverse() } else { gauge }
    }

    /// Where a linear value with these signs at the ends of a piece is at least 0. The recipe finds its zero,
    /// unless floats that are `known` already can place it.
    #[inline]
    fn at_least_zero(
        &self,
        piece: usize,
        recipe: Recipe,
        signs: [Ordering; 2],
        known: Option<Condition>,
    ) -> Option<Span> {
        let whole = span_of(piece..piece + 1);
        let zero = || match known.map(|known| known.floats.map(|float| Approx::new(float, known.error))) {
            Some([start, end]) => self.sight.cut_near(piece, recipe, start / (start - end)),
            None => self.sight.cut(piece, recipe),
        };
        match signs {
            [Ordering::Less, Ordering::Less] => None,
            [Ordering::Less, Ordering::Equal] => Some(span_of(piece + 1..piece + 1)),
            [Ordering::Equal, Ordering::Less] => Some(span_of(piece..piece)),
            [Ordering::Less, Ordering::Greater] => Some(Span { start: zero(), ..whole }),
            [Ordering::Greater, Ordering::Less] => Some(Span { end: zero().after(), ..whole }),
            _ => Some(whole),
        }
    }

    fn take_away(&mut self, shadow: Span) {
        let (sight, open) = (self.sight, &mut self.scratch.open);
        let count = open.len();
        for at in 0..count {
            let span = open[at];
            open.extend(sight.common(span, Span { end: shadow.start, ..span }));
            open.extend(sight.common(span, Span { start: shadow.end, ..span }));
        }
        open.drain(..count);
    }
}
