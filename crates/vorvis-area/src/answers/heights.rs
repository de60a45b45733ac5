//! The least height at which some tower sees each cell.
//!
//! A tower matters to a cell only if it sees the least height found there so far. So each sweep takes those heights
//! as its targets, and works a height out only where such a target is not surely hidden.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use vorvis_colvis::internal::with_capacity;
use vorvis_exact::Number;
use vorvis_exact::internal::{Approx, Arithmetic, Scalar};

use super::{Job, lock, unlocked};
use crate::Error;
use crate::block::{Block, COUNT, SIDE, filled, filtered, members};
use crate::mesh::Summary;
use crate::sight::{Eye, rounded_up};
use crate::sweep::{Cells, QUADRANTS, Question, Search};

/// Of one tile: for each block and cell, thousandths of the scene's unit, or ∞ where no tower reaches.
pub(crate) struct Heights {
    pub(crate) thousandths: Vec<[f64; COUNT]>,
    /// The targets that some tower sees at the least height there can be: on the ground, or on the top.
    settled: [u64; COUNT],
}

struct Lowering<'a> {
    job: &'a Job<'a>,
    eye: &'a Eye<'a>,
    tiles: &'a [Mutex<Heights>],
    /// For each block, the bits of a float: the greatest height of a target that is not settled, in millimetres.
    tallest: &'a [AtomicU32],
    /// The millimetres in a thousandth.
    grain: &'a Scalar,
    lifts: Cells,
}

impl Lowering<'_> {
    fn tile(&self, block: Block) -> &Mutex<Heights> {
        &self.tiles[self.job.mesh.area.tile_number(block)]
    }

    fn tallest(&self, block: Block) -> &AtomicU32 {
        &self.tallest[self.job.mesh.area.tile_number(block) * COUNT + block.slot()]
    }

    /// The sweep allows for the rounding, but not for a grain so odd that this overflows or underflows.
    #[inline(always)]
    fn millimetres(&self, thousandths: f64) -> f32 {
        (thousandths * self.grain.float.max(1e-30)) as f32
    }

    /// The thousandths from the ground to the top.
    fn clutter(&self, block: Block, bit: usize) -> f64 {
        let (world, centre) = (self.job.world, self.job.mesh.area.centre(block, bit));
        match i64::from(world.top().point(centre)[2] - world.ground().point(centre)[2]) {
            0 => 0.0,
            height if self.grain.number == Number::ONE => height as f64,
            height => rounded_up(Approx::integer(height) / self.grain.get(), || {
                &Number::from(height) / &self.grain.number
            }),
        }
    }
}

impl Question for Lowering<'_> {
    fn lift(&self, block: Option<Block>) -> f32 {
        block.map_or(f32::INFINITY, |block| f32::from_bits(self.tallest(block).load(Relaxed)))
    }

    fn targets(&mut self, block: Block, summary: &Summary, axis: usize) -> (u64, f32, &Cells) {
        let (tiles, area) = (self.tiles, &self.job.mesh.area);
        let tile = lock(&tiles[area.tile_number(block)]);
        let mut wanted = summary.targets & !tile.settled[block.slot()];
        for bit in members(wanted) {
            let [line, lane] = if axis == 0 { [bit % SIDE, bit / SIDE] } else { [bit / SIDE, bit % SIDE] };
            self.lifts[line][lane] = self.millimetres(tile.thousandths[block.slot()][bit]);
        }
        if !self.eye.reaches_all(&summary.bounds.extent) {
            wanted = filtered(wanted, |bit| self.eye.reaches(area.centre(block, bit)));
        }
        (wanted, 0.0, &self.lifts)
    }

    fn settle(&mut self, block: Block, bit: usize, search: Search<'_>) -> bool {
        let (target, mut needed) = (self.job.mesh.area.centre(block, bit), 0f64);
        let is_no_better = search(&mut |edge| {
            if let Some(crossing) = self.eye.crossing(edge, target) {
                needed = needed.max(self.eye.needed(crossing, self.grain));
            }
            false
        });
        if is_no_better || needed <= self.clutter(block, bit) {
            return !is_no_better;
        }
        let least = &mut lock(self.tile(block)).thousandths[block.slot()][bit];
        *least = least.min(needed.min(f64::MAX));
        false
    }

    fn answer(&mut self, block: Block, summary: &Summary, seen: u64) -> Result<(), Error> {
        let tile = &mut *lock(self.tile(block));
        let (thousandths, settled) = (&mut tile.thousandths[block.slot()], &mut tile.settled[block.slot()]);
        members(seen).for_each(|bit| thousandths[bit] = self.clutter(block, bit).min(f64::MAX));
        *settled |= seen;
        let tallest = members(summary.targets & !*settled).map(|bit| thousandths[bit]).fold(0.0, f64::max);
        self.tallest(block).store(self.millimetres(tallest).to_bits(), Relaxed);
        Ok(())
    }
}

/// For each tile of the area. The eyes must look at targets on the ground.
pub(crate) fn heights(job: &Job<'_>) -> Result<Vec<Heights>, Error> {
    let count = job.mesh.area.tile_count();
    let (mut tiles, mut tallest) = (with_capacity(count)?, with_capacity(count * COUNT)?);
    for _ in 0..count {
        tiles.push(Mutex::new(Heights {
            thousandths: filled([f64::INFINITY; COUNT], COUNT)?,
            settled: [0; COUNT],
        }));
    }
    tallest.resize_with(count * COUNT, || AtomicU32::new(f32::INFINITY.to_bits()));
    let grain = &Scalar::new(job.world.millimetres_per_unit() / Number::from(1000));
    job.share(QUADRANTS, |sweeper, tower, quadrant| {
        let (eye, lifts) = (&job.eyes[tower], Cells::default());
        sweeper.sweep(
            eye,
            quadrant,
            &mut Lowering { job, eye, tiles: &tiles, tallest: &tallest, grain, lifts },
        )
    })?;
    Ok(unlocked(tiles))
}
