//! The sweep of one quadrant, outwards from the eye, line by line.
//!
//! Along a blocked ray, the ground's slope has its last maximum on a *ridge*: an edge whose near triangle faces the eye
//! and whose far one faces away, a missing triangle counting as either. So only ridges are filed in the [`Horizon`].
//! A floor is under real ground on every ray of its bucket, so the ridge that makes the horizon is never under one.
//!
//! Lines are taken in *bands* one block deep. A tile or a block that is wholly under the floor is dismissed. The others
//! give their ridges and targets, which are then filed and judged in the order of their lines.

mod horizon;
mod quadrant;
mod ridge;
mod window;

use fearless_simd::{Level, dispatch, f32x8, prelude::*};
use fearless_simd_macros::simd;
use vorvis_surface::internal::Centre;

use crate::Error;
use crate::block::{Block, SIDE, filtered, members, transposed};
use crate::mesh::{Mesh, Summary, Tile};
use crate::sight::{Edge, Eye};
use horizon::Horizon;
use quadrant::{Offset, Quadrant};
use ridge::Ridge;
pub(crate) use window::Cells;
use window::{Probes, Window};

pub(crate) const QUADRANTS: usize = 4;

/// Offers edges that may hide a target until one is taken. It tells whether one was, or the target is surely hidden.
pub(crate) type Search<'a> = &'a dyn Fn(&mut dyn FnMut(Edge) -> bool) -> bool;

/// What a sweep is to find out. Sets of cells are by rows, whatever the sweep's lines are.
pub(crate) trait Question {
    /// A bound on the height of the targets in a block, or with `None` in any block.
    fn lift(&self, block: Option<Block>) -> f32;

    /// The cells of a block to judge, a bound under all their heights, and one over each, in lines across `axis`.
    fn targets(&mut self, block: Block, summary: &Summary, axis: usize) -> (u64, f32, &Cells);

    /// Whether a target is seen, where floats leave that in doubt.
    fn settle(&mut self, block: Block, bit: usize, search: Search<'_>) -> bool;

    /// Takes the cells of a block that are seen, range and sector apart.
    ///
    /// # Errors
    /// If memory is short.
    fn answer(&mut self, block: Block, summary: &Summary, seen: u64) -> Result<(), Error>;
}

/// A block that could not be dismissed. Its sets of cells are by lines.
#[derive(Clone, Copy)]
struct Live<'a> {
    block: Block,
    tile: &'a Tile,
    summary: &'a Summary,
    offset: Offset,
    floor: f32,
    wanted: u64,
    seen: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Pass {
    Both,
    /// Where rays do not cross the lines in order, all ridges are filed before any target is judged.
    RidgesOnly,
    TargetsOnly,
}

/// The buffers of one thread.
pub(crate) struct Sweeper<'a> {
    mesh: &'a Mesh,
    /// Fails if the work is cancelled.
    go_on: &'a (dyn Fn() -> Result<(), Error> + Sync),
    horizon: Horizon,
    window: Box<Window>,
    tiles: Vec<(&'a Tile, &'a [Summary], Offset)>,
    live: Vec<Live<'a>>,
    /// One for each live block, and spares.
    probes: Vec<Probes>,
    /// The ridges to file once so many lines of the band are judged.
    due: [Vec<Ridge>; SIDE + 1],
}

impl<'a> Sweeper<'a> {
    pub(crate) fn new(mesh: &'a Mesh, go_on: &'a (dyn Fn() -> Result<(), Error> + Sync)) -> Self {
        let (horizon, window, tiles, live, probes, due) = Default::default();
        Self { mesh, go_on, horizon, window, tiles, live, probes, due }
    }

    pub(crate) fn sweep(
        &mut self,
        eye: &Eye<'_>,
        quadrant: usize,
        question: &mut dyn Question,
    ) -> Result<(), Error> {
        if eye.placed.footing.is_under_top() {
            return Ok(());
        }
        let (quadrant, is_ordered) =
            (Quadrant::new(eye, self.mesh.frame, quadrant), self.mesh.frame.is_ordered);
        self.horizon.reset(is_ordered, |bucket| quadrant.is_open(bucket));
        let passes: &[Pass] = if is_ordered { &[Pass::Both] } else { &[Pass::RidgesOnly, Pass::TargetsOnly] };
        passes
            .iter()
            .try_for_each(|&pass| dispatch!(Level::new(), simd => self.pass(simd, &quadrant, pass, question)))
    }

    #[simd]
    fn pass<S: Simd>(
        &mut self,
        simd: S,
        quadrant: &Quadrant<'_>,
        pass: Pass,
        question: &mut dyn Question,
    ) -> Result<(), Error> {
        let (mesh, axis, is_forwards) = (self.mesh, quadrant.axis, quadrant.sense > 0);
        let mut depths = mesh.span[axis].clone();
        // Ground behind the last targets hides none.
        match (pass, is_forwards) {
            (Pass::Both, true) => depths.end = mesh.area.tile_counts()[axis] as i32,
            (Pass::Both, false) => depths.start = 0,
            _ => {}
        }
        while let Some(depth) = if is_forwards { depths.next() } else { depths.next_back() } {
            self.tiles.clear();
            let lift = question.lift(None);
            for aside in mesh.span[1 - axis].clone() {
                let tile = mesh.tile(if axis == 0 { [depth, aside] } else { [aside, depth] });
                let offset = quadrant.offset(tile);
                if let Some(outline) = quadrant.outline(&offset, &tile.bounds, lift)
                    && (outline.s > self.horizon.lowest_floor(simd, outline.u) || outline.s == f32::INFINITY)
                {
                    self.tiles.push((tile, mesh.summaries(tile)?, offset));
                }
            }
            if self.tiles.is_empty() {
                continue;
            }
            (self.go_on)()?;
            for band in 0..SIDE {
                self.gather(simd, quadrant, if is_forwards { band } else { SIDE - 1 - band }, question)?;
                if !self.live.is_empty() {
                    self.prepare(simd, quadrant, pass, question)?;
                    self.judge(simd, quadrant, question)?;
                }
            }
        }
        Ok(())
    }

    /// Finds the live blocks in one band of the live tiles, and makes the buckets fine enough for them.
    #[simd]
    fn gather<S: Simd>(
        &mut self,
        simd: S,
        quadrant: &Quadrant<'_>,
        band: usize,
        question: &dyn Question,
    ) -> Result<(), Error> {
        self.live.clear();
        let mut depth = 0f32;
        for &(tile, summaries, offset) in &self.tiles {
            for aside in 0..SIDE {
                let slot = if quadrant.axis == 0 { aside * SIDE + band } else { band * SIDE + aside };
                let (block, summary) = (Block::in_tile(tile.place, slot), &summaries[slot]);
                let lift = if summary.targets == 0 { 0.0 } else { question.lift(Some(block)) };
                let Some(outline) = quadrant.outline(&offset, &summary.bounds, lift) else { continue };
                let floor = self.horizon.lowest_floor(simd, outline.u);
                // The eye's own place is in every sector, so a block too near for a slope is never dismissed.
                if outline.s > floor || outline.s == f32::INFINITY {
                    depth = depth.max(outline.depth);
                    self.live.push(Live { block, tile, summary, offset, floor, wanted: 0, seen: 0 });
                }
            }
        }
        Ok(self.horizon.refine(simd, depth)?)
    }

    /// Finds the ridges and the targets of the live blocks.
    #[simd]
    fn prepare<S: Simd>(
        &mut self,
        simd: S,
        quadrant: &Quadrant<'_>,
        pass: Pass,
        question: &mut dyn Question,
    ) -> Result<(), Error> {
        let (area, axis) = (&self.mesh.area, quadrant.axis);
        let by_lines = |set: u64| if axis == 0 { transposed(set) } else { set };
        let columns = area.surface().columns() as Centre;
        let [next_line, next_lane] = if axis == 0 { [1, columns] } else { [columns, 1] };
        self.probes.resize_with(self.probes.len().max(self.live.len()), Probes::default);
        self.due.iter_mut().for_each(Vec::clear);
        for (live, probes) in self.live.iter_mut().zip(&mut self.probes) {
            let sheet = self.mesh.sheet(live.tile, axis)?;
            let corner = [live.block.0[axis], live.block.0[1 - axis]].map(|at| at as usize % SIDE * SIDE);
            let first = area.centre(live.block, 0);
            let centre = |line: usize, lane: usize| {
                first.wrapping_add(line as Centre * next_line + lane as Centre * next_lane)
            };
            self.window.project(simd, sheet, corner, &live.offset);

            let creases = live.summary.creases;
            if pass != Pass::TargetsOnly && creases != [0; 3] {
                // A fall must hold across a bucket that is widened both ways by the blur and by the ridge's error.
                let (reach, slack) = (1.5 * self.horizon.width, self.horizon.width / 8.0);
                let slack = if live.summary.is_near_void { 0.0 } else { slack };
                let silhouette = self.window.silhouette(simd, live.floor, reach);
                let creases = [creases[1 - axis], creases[axis], creases[2]];
                for (kind, [p, q]) in
                    [[[0, 0], [0, 1]], [[0, 0], [1, 0]], [[1, 0], [0, 1]]].into_iter().enumerate()
                {
                    for bit in members(silhouette[kind] & by_lines(creases[kind])) {
                        let (line, lane) = (bit / SIDE, bit % SIDE);
                        let edge = [centre(line + p[0], lane + p[1]), centre(line + q[0], lane + q[1])];
                        let ends = [[line + p[0] + 1, lane + p[1] + 1], [line + q[0] + 1, lane + q[1] + 1]];
                        let Some(ridge) =
                            self.window.ridge(edge, ends, slack).or_else(|| quadrant.clip(edge))
                        else {
                            continue;
                        };
                        if ridge.u[0] - ridge.u_error <= 1.0 && ridge.u[1] + ridge.u_error >= -1.0 {
                            // An edge along a line waits until that line is judged.
                            let judged =
                                if quadrant.sense > 0 { line + 1 } else { SIDE - line - kind.min(1) };
                            self.due[judged].push(ridge);
                        }
                    }
                }
            }

            if pass == Pass::RidgesOnly || live.summary.targets == 0 {
                continue;
            }
            let (wanted, least, most) = question.targets(live.block, live.summary, axis);
            if wanted != 0 {
                let (floor, blur) = (live.floor, self.horizon.blur);
                let [inside, outside, under] = self.window.probe(
                    simd,
                    (sheet, corner),
                    &live.offset,
                    (least, most),
                    floor,
                    blur,
                    probes,
                );
                let wanted = by_lines(wanted) & !(outside | under);
                let is_owned = |bit: usize| quadrant.owns(centre(bit / SIDE, bit % SIDE));
                live.wanted = wanted & inside | filtered(wanted & !inside, is_owned);
            }
        }
        Ok(())
    }

    /// Judges the band's targets line by line, filing the ridges between.
    #[simd]
    fn judge<S: Simd>(
        &mut self,
        simd: S,
        quadrant: &Quadrant<'_>,
        question: &mut dyn Question,
    ) -> Result<(), Error> {
        for judged in 0..SIDE {
            self.horizon.file(simd, &self.due[judged])?;
            let line = if quadrant.sense > 0 { judged } else { SIDE - 1 - judged };
            for (live, probes) in self.live.iter_mut().zip(&self.probes) {
                let wanted = live.wanted >> (SIDE * line) & 0xFF;
                if wanted == 0 {
                    continue;
                }
                let [floor, ceiling] = self.horizon.at(f32x8::load_array(simd, probes.u[line]));
                let mut seen = wanted & ceiling.simd_le(probes.low[line]).to_bitmask();
                let hidden = floor.simd_ge(probes.high[line]).to_bitmask();
                seen &= !hidden;
                for lane in members(wanted & !(seen | hidden)) {
                    let (u, slopes) =
                        (probes.u[line][lane], [probes.low[line][lane], probes.high[line][lane]]);
                    let bit = if quadrant.axis == 0 { lane * SIDE + line } else { line * SIDE + lane };
                    let search: Search<'_> = &|take| self.horizon.search(simd, u, slopes, take);
                    seen |= u64::from(question.settle(live.block, bit, search)) << lane;
                }
                live.seen |= seen << (SIDE * line);
            }
        }
        self.horizon.file(simd, &self.due[SIDE])?;
        for live in self.live.iter().filter(|live| live.wanted != 0) {
            let seen = if quadrant.axis == 0 { transposed(live.seen) } else { live.seen };
            question.answer(live.block, live.summary, seen)?;
        }
        Ok(())
    }
}
