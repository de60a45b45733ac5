//! Finds one viewshed by going down the tree of the route's runs.
//!
//! Most of a route is hidden from most towers, so each run first gets the chance to be dismissed whole, behind a
//! `wall`. A run that seems open narrows down the blocks that may reach its sight lines. A batch of pieces is
//! settled exactly, by taking away the `shadow` of each of the `ridges` in those blocks.

mod frustum;
mod ridges;
mod shadow;
mod targets;
mod view;
mod voids;
mod wall;

use vorvis_colvis::internal::{OutOfMemory, Run, Span, with_capacity};
use wide::f32x4;

use crate::fan::{Fan, RoofTest, splat};
use crate::pyramid::Siblings;
use crate::reach::{common, reach};
use crate::sight::SurfaceSight;
use crate::world::{floor, step_between};
use ridges::Ridges;
use shadow::{BATCH_LEVEL, Batch};
pub(crate) use targets::Targets;
use view::View;
pub(crate) use voids::refuse_voids;
use wall::{Verdict, Walls};

/// A run of this level that seems open lists the blocks that matter to it, for all its pieces to share.
const SHARING_LEVEL: u32 = 4;

/// Space that one thread uses again for each tower.
#[derive(Default)]
pub(crate) struct Scratch {
    /// A stack of lists of blocks. Each run reads the last list, and may push a narrower one.
    blocks: Vec<Siblings>,
    /// What is seen so far.
    seen: Vec<Span>,
    /// What no shadow has taken yet from the batch at hand.
    open: Vec<Span>,
    ridges: Ridges,
}

struct Tracer<'a> {
    view: &'a View<'a>,
    /// What would be seen if nothing stood in the way.
    wanted: &'a [Span],
    eye_floor: i32,
    roof_test: RoofTest,
    walls: Walls<'a>,
    scratch: &'a mut Scratch,
}

pub(crate) fn viewshed(
    sight: &SurfaceSight,
    targets: &Targets,
    viewpoint: u32,
    scratch: &mut Scratch,
) -> Result<Box<[Span]>, OutOfMemory> {
    let (world, view) = (&sight.world, &View::new(sight, targets, viewpoint));
    let wanted = common(sight, &reach(sight, viewpoint)?, &targets.exposed)?;
    scratch.seen.clear();
    scratch.ridges.clear();
    scratch.blocks.clear();
    scratch.blocks.push(world.surface().pyramid().root());
    let eye_floor = floor(&world.towers()[viewpoint as usize].eye.z.number);
    let roof_test = RoofTest::new(world.magnitudes(), view.sag, view.eye, view.height);
    Tracer { view, wanted: &wanted, eye_floor, roof_test, walls: Walls::new(view), scratch }
        .trace(targets.runs.root(), 0)?;
    let mut viewshed = with_capacity(scratch.seen.len())?;
    viewshed.extend_from_slice(&scratch.seen);
    Ok(viewshed.into())
}

impl Tracer<'_> {
    /// Traces a run, which only the blocks from `first` on can hide.
    fn trace(&mut self, run: Run, first: usize) -> Result<(), OutOfMemory> {
        let (sight, runs) = (self.view.sight, &self.view.targets.runs);
        let whole = Span::of_edges(runs.edges(run));
        if whole.overlapped(self.wanted).is_empty() {
            return Ok(());
        }
        let starts_in_sight =
            self.scratch.seen.last().is_some_and(|last| last.end.rank() == whole.start.rank());
        let verdict = if starts_in_sight { Verdict::SeemsOpen } else { self.walls.find(run, first == 0) };
        if verdict == Verdict::Hidden {
            return Ok(());
        } else if run.level <= BATCH_LEVEL {
            return self.settle(run, first);
        }
        let end = self.scratch.blocks.len();
        let narrows = verdict == Verdict::SeemsOpen && run.level <= SHARING_LEVEL && first == 0;
        if narrows {
            self.push_blocks(run, first, 1);
            if self.scratch.blocks.len() == end {
                return whole
                    .parts_in(self.wanted, sight)
                    .try_for_each(|span| span.append_to(&mut self.scratch.seen, sight));
            }
        }
        for half in runs.halves(run) {
            self.trace(half, if narrows { end } else { first })?;
        }
        self.scratch.blocks.truncate(end);
        Ok(())
    }

    /// Adds exactly what is seen of a short run.
    fn settle(&mut self, run: Run, first: usize) -> Result<(), OutOfMemory> {
        let (view, pieces, end) = (self.view, self.view.targets.runs.edges(run), self.scratch.blocks.len());
        self.push_blocks(run, first, 0);
        let Scratch { blocks, seen, open, ridges } = self.scratch;
        open.clear();
        open.extend(Span::of_edges(pieces.clone()).parts_in(self.wanted, view.sight));
        let batch = Batch::new(view, pieces);
        for leaf in blocks.drain(end..).flat_map(Siblings::blocks) {
            if open.is_empty() {
                break;
            } else if let Some(edge) = batch.shade(ridges.of(view, leaf), open) {
                self.walls.remember(edge);
            }
        }
        open.iter().try_for_each(|span| span.append_to(seen, view.sight))
    }

    /// Pushes the blocks of `level` under those from `first` on, whose roofs may reach a sight line of a run.
    fn push_blocks(&mut self, run: Run, first: usize, level: u32) {
        let (view, roof_test, runs) = (self.view, &self.roof_test, &self.view.targets.runs);
        let (world, bounds, pieces) = (&view.sight.world, runs.bounds(run), runs.edges(run));
        let fan = Fan::to_box(world.surface().pyramid(), view.eye, &bounds);
        let floor = world.floor(self.eye_floor, &view.targets.floors[pieces.start..=pieces.end]);
        let [low, high] = [bounds.low, bounds.high].map(|corner| step_between(view.eye, corner).map(splat));
        let least_climb = |slope: [f32x4; 2]| {
            let rise = |axis: usize| (slope[axis] * low[axis]).fast_max(slope[axis] * high[axis]);
            low[2] - rise(0) - rise(1)
        };
        world.surface().pyramid().gather(first, level, &mut self.scratch.blocks, |quad| {
            roof_test.over(&fan, quad, least_climb).reached() & quad.above(floor)
        });
    }
}

#[cfg(test)]
mod tests;
