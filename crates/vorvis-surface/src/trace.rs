//! Finds one viewshed by going down the tree of the route's runs.
//!
//! Most of a route is hidden from most towers, so each run first gets the chance to be dismissed whole, behind a
//! `wall`. A run that seems open narrows down the blocks that may reach its sight lines. A single piece is
//! settled exactly, by taking away the `shadow` of each of the `ridges` in those blocks.

mod ridges;
mod shadow;
mod sphere;
mod wall;

use std::cmp::Ordering;

use rayon::prelude::*;
use vorvis_colvis::internal::{BoxTree, Run, Span};
use vorvis_exact::internal::Approx;
use vorvis_exact::sign;
use vorvis_terrain::internal::{Cut, Recipes};
use wide::f32x4;

use crate::beam::{Beam, Lookout, step_between};
use crate::grid::Centre;
use crate::pyramid::{Brood, members};
use crate::sight::SurfaceSight;
use crate::world::{floats, floor};
use ridges::Ridges;
use wall::Verdict;

/// A run of this level that seems open lists the blocks that matter to it, for all its pieces to share.
const SHARING_LEVEL: u32 = 5;
/// One of this level narrows that list down to leaves with ridges.
const LEAF_RUN: u32 = 2;

/// What tracing reads of the targets, worked out once for all towers.
pub(crate) struct Targets {
    vertices: Vec<Target>,
    runs: BoxTree,
    /// No target is further from height 0, before it is lowered.
    height: f64,
}

#[derive(Clone, Copy)]
struct Target {
    /// Lowered.
    point: [f64; 3],
    /// A column and row next to it.
    cell: [i32; 2],
    /// A whole height that it is not below.
    floor: i32,
    /// Whether it is above the surface, on it or below.
    side: Ordering,
}

impl Targets {
    pub(crate) fn new(sight: &SurfaceSight) -> Self {
        let (points, grid) = (sight.space.path.points(), sight.world.surface.top());
        let target = |vertex: usize| Target {
            point: floats(sight.target::<Approx>(vertex)),
            cell: grid.cell(sight.route.0.footprints[vertex].0[0].0).map(|index| index as i32),
            floor: floor(&points[vertex].z).saturating_add(floor(&sight.lift)),
            side: match sight.route.has_own_heights() {
                true => sign!(A => sight.above_ground::<A>(vertex)),
                false => sight.lift.number.cmp(&0.into()),
            },
        };
        let vertices: Vec<Target> =
            (0..points.len()).into_par_iter().with_min_len(1024).map(target).collect();
        let all = sight.space.path.boxes().bounds(sight.space.path.boxes().root());
        let height = all.low[2].abs().max(all.high[2].abs()) + sight.lift.float;
        Self { runs: BoxTree::new(vertices.len(), |vertex| vertices[vertex].point), vertices, height }
    }
}

/// Space that one thread uses again for each tower.
#[derive(Default)]
pub(crate) struct Scratch {
    /// A stack of lists of blocks. Each run reads the last list, and may push a narrower one.
    blocks: Vec<Brood>,
    /// What is seen so far.
    seen: Vec<Span>,
    /// What no shadow has taken yet from the piece at hand.
    open: Vec<Span>,
    ridges: Ridges,
}

struct Tracer<'a> {
    sight: &'a SurfaceSight,
    targets: &'a Targets,
    viewpoint: u32,
    /// As for a target.
    eye: Target,
    sag: f64,
    tolerance: f64,
    lookout: Lookout,
    /// Roughly, the steps in plan to the next column and to the next row.
    axes: [[f64; 2]; 2],
    in_range: &'a [Span],
    scratch: &'a mut Scratch,
    /// Centres that have just hidden something, and may well hide what comes next.
    blockers: [Option<Centre>; 3],
}

impl SurfaceSight {
    pub(crate) fn viewshed(
        &self,
        targets: &Targets,
        viewpoint: u32,
        scratch: &mut Scratch,
    ) -> Result<Box<[Span]>, vorvis_colvis::Error> {
        let (world, tower) = (&self.world, &self.world.towers[viewpoint as usize]);
        let eye = Target {
            point: floats(world.eye::<Approx>(viewpoint)),
            cell: world.surface.top().cell(tower.footprint.0[0].0).map(|index| index as i32),
            floor: floor(&tower.eye.z),
            side: Ordering::Greater,
        };
        let in_range = self.in_range(viewpoint);
        scratch.seen.clear();
        scratch.ridges.clear();
        scratch.blocks.clear();
        scratch.blocks.push(world.surface.pyramid().root());
        let height = tower.eye.z.float.abs() + targets.height;
        let (sag, tolerance, lookout) =
            (world.sag(), world.tolerance(height), Lookout::new(world, eye.point, height));
        let blockers = [None; 3];
        Tracer {
            sight: self,
            targets,
            viewpoint,
            eye,
            sag,
            tolerance,
            lookout,
            axes: world.surface.top().axes_at(tower.footprint.0[0].0),
            in_range: &in_range,
            scratch,
            blockers,
        }
        .trace(targets.runs.root(), 0);
        let mut viewshed = Vec::new();
        viewshed.try_reserve_exact(scratch.seen.len()).map_err(|_| vorvis_colvis::Error::OutOfMemory)?;
        viewshed.extend_from_slice(&scratch.seen);
        Ok(viewshed.into())
    }

    /// What two spans share, unless that is nothing.
    #[inline]
    fn common(&self, a: Span, b: Span) -> Option<Span> {
        let span = Span { start: self.later(a.start, b.start), end: self.earlier(a.end, b.end) };
        self.precedes(span.start, span.end).then_some(span)
    }

    /// Appends a span that starts no earlier than the last, and joins them if they touch.
    fn extend(&self, spans: &mut Vec<Span>, span: Span) {
        match spans.last_mut() {
            Some(last) if !self.precedes(last.end, span.start) => last.end = self.later(last.end, span.end),
            _ => spans.push(span),
        }
    }
}

/// From before the first vertex of some pieces to after their last.
pub(crate) fn span_of(pieces: std::ops::Range<usize>) -> Span {
    Span { start: Cut::before_vertex(pieces.start), end: Cut::before_vertex(pieces.end).after() }
}

/// Those of some sorted spans that overlap a span from vertex to vertex.
pub(crate) fn overlapping(spans: &[Span], whole: Span) -> &[Span] {
    let later = &spans[spans.partition_point(|span| span.end.rank() < whole.start.rank())..];
    &later[..later.partition_point(|span| span.start.rank() <= whole.end.rank())]
}

impl Tracer<'_> {
    /// Traces a run, which only the blocks from `first` on can hide.
    fn trace(&mut self, run: Run, first: usize) {
        let whole = span_of(self.targets.runs.edges(run));
        if overlapping(self.in_range, whole).is_empty() {
            return;
        }
        let starts_in_sight =
            self.scratch.seen.last().is_some_and(|last| last.end.rank() == whole.start.rank());
        let verdict = if starts_in_sight || first > 0 && self.blockers == [None; 3] {
            Verdict::SeemsOpen
        } else {
            self.find_wall(run, first == 0)
        };
        if verdict == Verdict::Hidden {
            return;
        } else if run.level == 0 {
            return self.trace_piece(run.index, first);
        }
        let end = self.scratch.blocks.len();
        let narrows = verdict == Verdict::SeemsOpen
            && run.level <= SHARING_LEVEL
            && (first == 0 || run.level == LEAF_RUN);
        if narrows {
            self.narrow(run, first);
            if self.scratch.blocks.len() == end && !self.sight.route.has_own_heights() {
                let seen = overlapping(self.in_range, whole)
                    .iter()
                    .filter_map(|&span| self.sight.common(span, whole));
                return seen.for_each(|span| self.sight.extend(&mut self.scratch.seen, span));
            }
        }
        for half in self.targets.runs.halves(run) {
            self.trace(half, if narrows { end } else { first });
        }
        self.scratch.blocks.truncate(end);
    }

    /// Pushes the list of those blocks from `first` on, or parts of them, that may reach a run's sight lines.
    fn narrow(&mut self, run: Run, first: usize) {
        let (bounds, end) = (self.targets.runs.bounds(run), self.scratch.blocks.len());
        let (low, high) =
            (step_between(self.eye.point, bounds.low), step_between(self.eye.point, bounds.high));
        self.push_blocks(run, first, u32::from(run.level > LEAF_RUN), |slope| {
            let rise = |axis: usize| (slope[axis] * low[axis]).fast_max(slope[axis] * high[axis]);
            low[2] - rise(0) - rise(1)
        });
        if run.level <= LEAF_RUN {
            let mut kept = end;
            for at in end..self.scratch.blocks.len() {
                let Brood { parent, members: leaves } = self.scratch.blocks[at];
                let has_ridges = |&leaf: &usize| !self.ridges_of(parent.child(leaf)).is_empty();
                let members = members(leaves).filter(has_ridges).fold(0, |set, leaf| set | 1 << leaf);
                self.scratch.blocks[kept] = Brood { parent, members };
                kept += usize::from(members != 0);
            }
            self.scratch.blocks.truncate(kept);
        }
    }

    /// Pushes the blocks of `level` under those from `first` on, whose roofs may reach a sight line of a run.
    ///
    /// `least_climb` is as for [`Lookout::over`].
    #[inline(always)]
    fn push_blocks(&mut self, run: Run, first: usize, level: u32, least_climb: impl Fn([f32x4; 2]) -> f32x4) {
        let (surface, lookout) = (&self.sight.world.surface, &self.lookout);
        let beam = Beam::to_box(surface, self.eye.point, self.targets.runs.bounds(run));
        // Level ground under level sight lines ties everywhere, and only whole heights settle that quickly.
        let floor = if self.sight.world.is_flat() {
            let pieces = self.targets.runs.edges(run);
            let targets = &self.targets.vertices[pieces.start..=pieces.end];
            targets.iter().fold(self.eye.floor, |floor, target| floor.min(target.floor))
        } else {
            i32::MIN
        };
        surface.pyramid().gather(first, level, &mut self.scratch.blocks, |quad| {
            lookout.over(&beam, quad, &least_climb).reached() & quad.above(floor)
        });
    }
}
