//! Finds one viewshed by leaping from horizon to horizon.
//!
//! ```text
//!   eye .......... horizon ............. emergence
//!    |           ___/\                  /\
//!    |__      __/     \     shadow     /  \ the next horizon
//!       \____/         \______________/
//! ```

use std::cmp::Ordering;
use std::collections::TryReserveError;

use vorvis_exact::internal::{Arithmetic, Frame, LineFormula};
use vorvis_terrain::Direction;
use vorvis_terrain::internal::{Cut, Goal, Probe, Recipe, Recipes};

use crate::stage::{SHADOW, Span, Stage, TARGET_SHADOW};

struct Ray<'a> {
    stage: &'a Stage,
    recipe: Recipe,
}

impl LineFormula for Ray<'_> {
    #[inline]
    fn frame<A: Arithmetic>(&self) -> Frame<A> {
        self.stage.ray(self.recipe)
    }
}

fn try_box(spans: impl ExactSizeIterator<Item = Span>) -> Result<Box<[Span]>, TryReserveError> {
    let mut boxed = Vec::new();
    boxed.try_reserve_exact(spans.len())?;
    boxed.extend(spans);
    Ok(boxed.into())
}

impl Stage {
    /// The viewshed of a viewpoint. `ends` is scratch space.
    ///
    /// Viewsheds are what can outgrow any input, so this allocation may fail.
    pub(crate) fn viewshed(
        &self,
        viewpoint: u32,
        ends: &mut Vec<Cut>,
    ) -> Result<Box<[Span]>, TryReserveError> {
        let range = self.viewpoints[viewpoint as usize].range();
        let x = self.viewpoints[viewpoint as usize].x();
        let (first, last) = range.map_or((0, self.chain().last()), |range| {
            (self.chain().locate_clamped(&(x - range)).left, self.chain().locate_clamped(&(x + range)).right)
        });
        ends.clear();
        self.trace(viewpoint, Direction::Left, first, ends);
        ends.reverse();
        self.trace(viewpoint, Direction::Right, last, ends);
        let in_sight = ends.chunks_exact(2).map(|pair| Span { start: pair[0], end: pair[1].after() });
        match range {
            Some(_) => try_box(self.clip_to_range(viewpoint, first, last, in_sight).into_iter()),
            None => try_box(in_sight),
        }
    }

    /// Appends the places, from the foot to vertex `limit`, where sight is lost and regained in turn.
    #[inline(always)]
    fn trace(&self, viewpoint: u32, direction: Direction, limit: usize, ends: &mut Vec<Cut>) {
        let (chain, eye) = (self.sight_chain(), &self.eyes[viewpoint as usize]);
        let above = direction.pick(Ordering::Less, Ordering::Greater);
        let mut seen = direction.pick(eye.foot.left, eye.foot.right);
        while let Some(horizon) = chain.first_horizon(&eye.lowered, direction, seen, limit) {
            let recipe = Recipe { kind: SHADOW, operands: [viewpoint, horizon as u32] };
            let ray = Probe::new(chain, Ray { stage: self, recipe });
            let emergence = ray.first_vertex(Goal::reaching(above), direction, horizon, limit);
            if self.lift.is_some() {
                let recipe = Recipe { kind: TARGET_SHADOW, ..recipe };
                if !self.trace_targets(recipe, direction, horizon, emergence.unwrap_or(limit), ends) {
                    return;
                }
            } else {
                ends.push(Cut::before_vertex(horizon));
                let Some(vertex) = emergence else { return };
                ends.push(ray.crossing(self, direction.edge_before(vertex), recipe));
            }
            seen = emergence.unwrap_or(limit);
        }
        ends.push(Cut::before_vertex(limit));
    }

    /// Appends where targets dip into one shadow and rise out of it. Tells whether the one at `to` is seen.
    #[inline(always)]
    fn trace_targets(
        &self,
        recipe: Recipe,
        direction: Direction,
        horizon: usize,
        to: usize,
        ends: &mut Vec<Cut>,
    ) -> bool {
        let above = direction.pick(Ordering::Less, Ordering::Greater);
        let ray = Probe::new(self.sight_chain(), Ray { stage: self, recipe });
        let (mut at, mut is_seen) = (horizon, true);
        loop {
            let goal = if is_seen { Goal::passing(above.reverse()) } else { Goal::reaching(above) };
            let Some(vertex) = ray.first_vertex(goal, direction, at, to) else { return is_seen };
            ends.push(ray.crossing(self, direction.edge_before(vertex), recipe));
            (at, is_seen) = (vertex, !is_seen);
        }
    }
}
