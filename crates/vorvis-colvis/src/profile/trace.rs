//! Finds one viewshed, by walking away from the eye on each side.
//!
//! ```text
//!   eye .......... horizon ............. emergence
//!    |           ___/\                  /\
//!    |__      __/     \     shadow     /  \ the next horizon
//!       \____/         \______________/
//! ```
//!
//! The *horizon* is the vertex so far that appears highest, and a target is seen unless it is below the ray over
//! it. Where sight changes often, the walk [scans](scan) each vertex in floats. Where it does not, or floats are
//! in doubt, the walk leaps through the index, which is exact.

mod scan;

use vorvis_exact::internal::{Arithmetic, DirectedLine, LineFormula};
use vorvis_terrain::Direction;
use vorvis_terrain::internal::{Covers, Cut, Gaze, Goal, Probe, Recipe, Recipes};

use super::sight::{Disc, Landmark, ProfileSight};
use crate::ball::Ball;
use crate::memory::{OutOfMemory, reserve, with_capacity};
use crate::span::Span;
use scan::{BLOCK, Scanner};

/// After so many steps with no change of sight, a leap is likely to cost less than a scan.
const QUIET_STEPS: usize = 24;

struct Ray<'a> {
    sight: &'a ProfileSight,
    recipe: Recipe,
}

impl LineFormula for Ray<'_> {
    #[inline]
    fn directed<A: Arithmetic>(&self) -> DirectedLine<A> {
        self.sight.ray(self.recipe)
    }
}

impl ProfileSight {
    /// The viewshed of a viewpoint. `ends` is scratch space.
    pub(crate) fn viewshed(&self, viewpoint: u32, ends: &mut Vec<Cut>) -> Result<Box<[Span]>, OutOfMemory> {
        let disc = Disc::of(self, viewpoint);
        let [first, last] = disc.as_ref().map_or([0, self.chain().last()], Disc::outermost_vertices);
        ends.clear();
        Walk::new(self, viewpoint, Direction::Left, first, ends).run(disc.as_ref())?;
        ends.reverse();
        Walk::new(self, viewpoint, Direction::Right, last, ends).run(disc.as_ref())?;
        let in_sight = ends.chunks_exact(2).map(|pair| Span { start: pair[0], end: pair[1].after() });
        debug_assert!(in_sight.clone().all(|span| self.precedes(span.start, span.end)));
        if let Some(disc) = disc {
            return Ok(disc.clip(in_sight)?.into());
        }
        let mut spans = with_capacity(in_sight.len())?;
        spans.extend(in_sight);
        Ok(spans.into())
    }
}

/// One side of a viewshed, as far as it has been found.
struct Walk<'a> {
    sight: &'a ProfileSight,
    viewpoint: u32,
    gaze: Gaze<'a>,
    /// The vertex that has been reached, and the one to stop at.
    at: usize,
    limit: usize,
    /// Of the vertices up to and including `at`.
    horizon: usize,
    /// Whether the target at `at` is.
    is_seen: bool,
    /// The places where sight is lost and regained, in turn.
    ends: &'a mut Vec<Cut>,
}

impl<'a> Walk<'a> {
    /// Starts at the end of the edge under the eye, all of which is seen.
    #[inline(always)]
    fn new(
        sight: &'a ProfileSight,
        viewpoint: u32,
        direction: Direction,
        limit: usize,
        ends: &'a mut Vec<Cut>,
    ) -> Self {
        let eye = &sight.eyes[viewpoint as usize];
        let at = direction.pick(eye.foot.right.saturating_sub(1).max(limit), (eye.foot.left + 1).min(limit));
        let gaze = Gaze { chain: sight.sight_chain(), eye: &eye.lowered, direction };
        Self { sight, viewpoint, gaze, at, limit, horizon: at, is_seen: true, ends }
    }

    /// Outside the disc, the ends that it finds mean nothing.
    #[inline(always)]
    fn run(mut self, disc: Option<&Disc<'_>>) -> Result<(), OutOfMemory> {
        let scanner = Scanner::new(self.gaze, self.sight.lift.as_ref());
        // Floats are not asked again about a block that they were in doubt about.
        let mut in_doubt = 0..0;
        while self.at != self.limit {
            reserve(self.ends, BLOCK + 2)?;
            let mut is_busy = false;
            if !in_doubt.contains(&self.at) {
                match self.scan(&scanner) {
                    Some(quiet_steps) => is_busy = quiet_steps < QUIET_STEPS,
                    None => in_doubt = self.at.saturating_sub(BLOCK)..self.at + BLOCK,
                }
            }
            if let Some(disc) = disc {
                self.skip_to_range(disc);
            }
            if !is_busy && self.at != self.limit {
                self.leap();
            }
        }
        reserve(self.ends, 1)?;
        self.ends.extend(self.is_seen.then_some(Cut::before_vertex(self.limit)));
        Ok(())
    }

    #[inline(always)]
    fn ray(&self, kind: Landmark) -> Probe<'a, Ray<'a>> {
        let recipe = kind.recipe([self.viewpoint, self.horizon as u32]);
        Probe::new(self.gaze.chain, Ray { sight: self.sight, recipe })
    }

    /// The kind of place at which the targets cross the ray over a horizon.
    #[inline(always)]
    fn shadow(&self) -> Landmark {
        if self.sight.lift.is_some() { Landmark::TargetShadow } else { Landmark::Shadow }
    }

    /// Goes at least one edge further, and at most past the next change of sight.
    #[inline(always)]
    fn leap(&mut self) {
        if !self.is_seen {
            // No vertex can rise over the ray before its target does.
            self.cross_ray(Goal::reaching(self.gaze.above()), self.limit);
            if self.is_seen && (self.sight.lift.is_none() || self.is_above_horizon(self.at)) {
                self.horizon = self.at;
            }
            return;
        }
        if self.horizon == self.at {
            self.at = self.gaze.first_horizon(self.at, self.limit).unwrap_or(self.limit);
            self.horizon = self.at;
        }
        match &self.sight.covers {
            _ if self.at == self.limit => {}
            Some(covers) => self.leap_over_shadows(covers),
            None => {
                self.ends.push(Cut::before_vertex(self.at));
                (self.at, self.is_seen) = (self.gaze.direction.step(self.at), false);
            }
        }
    }

    /// Goes on over ground that is hidden, or partly so, while the targets above it are seen.
    fn leap_over_shadows(&mut self, covers: &Covers) {
        let (from, direction, above) = (self.at, self.gaze.direction, self.gaze.above());
        let emergence =
            self.ray(Landmark::Shadow).first_vertex(Goal::reaching(above), direction, from, self.limit);
        let shadow_end = emergence.unwrap_or(self.limit);
        let open_end =
            if emergence.is_some() { self.gaze.open_until(covers, from, self.limit) } else { from };
        // Up to the further of the two, only the present horizon can hide a target.
        self.cross_ray(
            Goal::passing(above.reverse()),
            direction.pick(shadow_end.min(open_end), shadow_end.max(open_end)),
        );
        if self.is_seen && self.at != self.limit {
            self.horizon = self.gaze.steepest(shadow_end, shadow_end, self.at);
        }
    }

    /// Goes to the first target that meets the goal, where sight changes; or else to vertex `to`.
    #[inline(always)]
    fn cross_ray(&mut self, goal: Goal, to: usize) {
        let (ray, direction) = (self.ray(self.shadow()), self.gaze.direction);
        let found = ray.first_vertex(goal, direction, self.at, to);
        if let Some(vertex) = found {
            let recipe = self.shadow().recipe([self.viewpoint, self.horizon as u32]);
            self.ends.push(ray.crossing(self.sight, direction.edge_before(vertex), recipe));
            self.is_seen = !self.is_seen;
        }
        self.at = found.unwrap_or(to);
    }

    /// Whether a vertex appears at least as high as the horizon.
    fn is_above_horizon(&self, vertex: usize) -> bool {
        Goal::reaching(self.gaze.above()).accepts(self.ray(Landmark::Shadow).side(vertex))
    }

    /// From outside the disc, goes to the next edge that comes into it.
    fn skip_to_range(&mut self, disc: &Disc<'_>) {
        if self.at == self.limit || disc.holds(self.at) {
            return;
        }
        let direction = self.gaze.direction;
        let Some(arrival) = disc.next_arrival(direction, self.at, self.limit) else {
            self.limit = self.at;
            return;
        };
        let outside = direction.step_back(arrival);
        if outside != self.at {
            let horizon = self.gaze.steepest(self.horizon, self.at, outside);
            (self.at, self.horizon) = (outside, horizon);
            let side = self.ray(self.shadow()).side(outside);
            if self.is_seen != Goal::reaching(self.gaze.above()).accepts(side) {
                self.ends.push(Cut::before_vertex(outside));
                self.is_seen = !self.is_seen;
            }
            if side.is_eq() && self.sight.lift.is_none() {
                self.horizon = outside;
            }
        }
    }
}
