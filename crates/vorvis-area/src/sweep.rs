//! The sweep of one quadrant, outwards from the eye, line by line.
//!
//! Along a blocked ray, the ground's slope has its last maximum on a *ridge*: an edge whose near triangle faces the eye
//! and whose far one faces away, a missing triangle counting as either. So only ridges are filed in the [`Horizon`].
//! A floor is under real ground on every ray of its bucket, so the ridge that makes the horizon is never under one.
//!
//! Lines are taken in *bands* one block deep. A tile or a block that is wholly under the floor is dismissed.

mod band;
mod clip;
mod horizon;
mod quadrant;
mod question;
mod ridge;
#[cfg(all(test, any(target_arch = "x86_64", target_arch = "aarch64")))]
mod tests;
mod window;

use fearless_simd::{Level, dispatch, f32x8, prelude::*};
use fearless_simd_macros::simd;

use crate::Error;
use crate::block::{Block, SIDE, members};
use crate::mesh::{Mesh, Tile};
use crate::sight::Eye;
use band::{Band, Live, Pass};
use horizon::Horizon;
use quadrant::{Offset, Quadrant};
pub(crate) use question::{Cells, Question};

pub(crate) const QUADRANTS: usize = 4;

/// The buffers of one thread.
pub(crate) struct Sweeper<'a> {
    mesh: &'a Mesh,
    /// Told of no new tower now and then, so that a caller who wants to leave need not wait for a whole one.
    progress: &'a (dyn Fn(usize) + Sync),
    horizon: Horizon,
    /// Those of one row or column of tiles that could not be dismissed.
    tiles: Vec<(&'a Tile, Offset)>,
    live: Vec<Live<'a>>,
    band: Band,
    /// Whether patches are worth keeping.
    is_kept: bool,
}

impl<'a> Sweeper<'a> {
    pub(crate) fn new(mesh: &'a Mesh, towers: usize, progress: &'a (dyn Fn(usize) + Sync)) -> Self {
        let (horizon, tiles, live, band) = Default::default();
        // Fresh memory costs about as much as making a patch, and a few towers seldom need the same one.
        Self { mesh, progress, horizon, tiles, live, band, is_kept: towers > 3 }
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
        let (quadrant, is_ordered) = (Quadrant::new(self.mesh, eye, quadrant), self.mesh.frame.is_ordered);
        self.horizon.reset(is_ordered, |bucket| quadrant.is_open(bucket));
        self.band.reset();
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
        let mut depths = mesh.span[axis].clone().zip(&mesh.spreads[axis]);
        while let Some((depth, spread)) = if is_forwards { depths.next() } else { depths.next_back() } {
            if !quadrant.may_matter(spread) {
                continue;
            }
            self.tiles.clear();
            let lift = f32x8::splat(simd, question.lift());
            for (aside, spread) in mesh.span[1 - axis].clone().zip(&mesh.spreads[1 - axis]) {
                if !quadrant.may_matter(spread) {
                    continue;
                }
                let tile = mesh.tile(if axis == 0 { [depth, aside] } else { [aside, depth] });
                let offset = quadrant.offset(&tile.site);
                let outlines = quadrant.outlines(
                    &offset,
                    tile.bounds.map(
                        #[inline(always)]
                        |value| f32x8::splat(simd, value),
                    ),
                    lift,
                );
                let buckets =
                    [self.horizon.buckets(outlines.u[0])[0], self.horizon.buckets(outlines.u[1])[0]];
                if outlines.within & 1 != 0
                    && outlines.rises_over(0, self.horizon.lowest_floor(simd, buckets))
                {
                    self.tiles.push((tile, offset));
                }
            }
            (self.progress)(0);
            for band in 0..if self.tiles.is_empty() { 0 } else { SIDE } {
                self.gather(simd, quadrant, if is_forwards { band } else { SIDE - 1 - band }, question)?;
                if !self.live.is_empty() {
                    self.band.prepare(simd, quadrant, &self.live, &self.horizon, pass, question)?;
                    self.band.judge(simd, quadrant, &self.live, &mut self.horizon, question)?;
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
        let (axis, mut farthest) = (quadrant.axis, 0.0);
        for &(tile, offset) in &self.tiles {
            let block = |lane: usize| {
                Block::in_tile(tile.place, if axis == 0 { lane * SIDE + band } else { band * SIDE + lane })
            };
            let bounds = tile.band(axis, band).map(
                #[inline(always)]
                |values| f32x8::load_array(simd, values),
            );
            let outlines = quadrant.outlines(&offset, bounds, question.lifts(block(0), axis).simd_into(simd));
            let (firsts, lasts) = (self.horizon.buckets(outlines.u[0]), self.horizon.buckets(outlines.u[1]));
            let (mut floors, mut rising) = ([0.0; SIDE], 0);
            for lane in members(outlines.within) {
                floors[lane] = self.horizon.lowest_floor(simd, [firsts[lane], lasts[lane]]);
                rising |= u64::from(outlines.rises_over(lane, floors[lane])) << lane;
            }
            for lane in members(rising) {
                let patch = self.mesh.patch(tile, block(lane), axis, self.is_kept)?;
                let (u, depth) = ([outlines.u[0][lane], outlines.u[1][lane]], outlines.depth[0][lane]);
                if !quadrant.eye.is_beyond_range(&patch.summary.extent) {
                    self.live.push(Live { block: block(lane), patch, offset, u, depth, floor: floors[lane] });
                    farthest = outlines.depth[1][lane].max(farthest);
                }
            }
        }
        self.live.iter_mut().for_each(|live| live.offset = live.offset.allowing(live.patch.stray));
        self.live.iter().filter(|live| !live.patch.is_smooth()).for_each(|live| live.patch.prefetch());
        Ok(self.horizon.refine(simd, farthest)?)
    }
}
