//! The least height at which some tower sees each cell.
//!
//! A tower matters to a cell only if it sees the least height found there so far. So each sweep takes those heights
//! as its targets, and works a height out only where such a target is not surely hidden.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use vorvis_colvis::internal::with_capacity;

use super::job::{Job, lock, unlocked};
use crate::Error;
use crate::block::{Block, COUNT, SIDE, filled, filtered, members};
use crate::mesh::Summary;
use crate::sight::{Edge, Eye};
use crate::sweep::{Cells, QUADRANTS, Question};

/// Of one tile: for each block and cell, millimetres, or ∞ where no tower reaches.
pub(crate) struct Heights {
    pub(crate) millimetres: Vec<[f64; COUNT]>,
    /// The targets that some tower sees at the least height there can be: on the ground, or on the top.
    settled: [u64; COUNT],
}

struct Lowering<'a> {
    job: &'a Job<'a>,
    eye: &'a Eye<'a>,
    tiles: &'a [Mutex<Heights>],
    /// For each block, the bits of a float: the greatest height of a target that is not settled, in millimetres.
    tallest: &'a [AtomicU32],
    lifts: Cells,
    /// The most that the edges offered so far ask of the target in doubt.
    needed: f64,
}

impl Lowering<'_> {
    fn tile(&self, block: Block) -> &Mutex<Heights> {
        &self.tiles[self.job.mesh.area.tile_number(block)]
    }

    fn tallest(&self, block: Block) -> &AtomicU32 {
        &self.tallest[self.job.mesh.area.tile_number(block) * COUNT + block.slot()]
    }

    /// The millimetres from the ground to the top.
    fn clutter(&self, block: Block, bit: usize) -> f64 {
        let (world, centre) = (self.job.world, self.job.mesh.area.centre(block, bit));
        if !world.surface().has_clutter() {
            return 0.0;
        }
        (world.top().point(centre)[2] - world.ground().point(centre)[2]).into()
    }
}

impl Question for Lowering<'_> {
    fn lift(&self) -> f32 {
        f32::INFINITY
    }

    fn lifts(&self, mut block: Block, axis: usize) -> [f32; SIDE] {
        let is_in_area = self.job.mesh.area.has_tile(block.tile());
        [(); SIDE].map(|()| {
            let bits = if is_in_area { self.tallest(block).load(Relaxed) } else { 0 };
            block.0[1 - axis] += 1;
            f32::from_bits(bits)
        })
    }

    fn targets(&mut self, block: Block, summary: &Summary, axis: usize) -> (u64, f32, &Cells) {
        let (tiles, area) = (self.tiles, &self.job.mesh.area);
        let tile = lock(&tiles[area.tile_number(block)]);
        let mut wanted = summary.targets & !tile.settled[block.slot()];
        for bit in members(wanted) {
            let [line, lane] = if axis == 0 { [bit % SIDE, bit / SIDE] } else { [bit / SIDE, bit % SIDE] };
            self.lifts[line][lane] = tile.millimetres[block.slot()][bit] as f32;
        }
        if !self.eye.reaches_all(&summary.extent) {
            wanted = filtered(wanted, |bit| self.eye.reaches(area.centre(block, bit)));
        }
        (wanted, 0.0, &self.lifts)
    }

    fn is_blocked(&mut self, block: Block, bit: usize, edge: Edge) -> bool {
        if let Some(crossing) = self.eye.crossing(edge, self.job.mesh.area.centre(block, bit)) {
            self.needed = self.needed.max(self.eye.needed(crossing));
        }
        false
    }

    fn settle(&mut self, block: Block, bit: usize, is_hidden: bool) -> bool {
        let needed = std::mem::take(&mut self.needed);
        if is_hidden || needed <= self.clutter(block, bit) {
            return !is_hidden;
        }
        let least = &mut lock(self.tile(block)).millimetres[block.slot()][bit];
        *least = least.min(needed.min(f64::MAX));
        false
    }

    fn answer(&mut self, block: Block, summary: &Summary, seen: u64) -> Result<(), Error> {
        let tile = &mut *lock(self.tile(block));
        let (millimetres, settled) = (&mut tile.millimetres[block.slot()], &mut tile.settled[block.slot()]);
        members(seen).for_each(|bit| millimetres[bit] = self.clutter(block, bit));
        *settled |= seen;
        let tallest = members(summary.targets & !*settled).map(|bit| millimetres[bit]).fold(0.0, f64::max);
        self.tallest(block).store((tallest as f32).to_bits(), Relaxed);
        Ok(())
    }
}

/// For each tile of the area. The eyes must look at targets on the ground.
pub(crate) fn heights(job: &Job<'_>) -> Result<Vec<Heights>, Error> {
    let count = job.mesh.area.tile_count();
    let (mut tiles, mut tallest) = (with_capacity(count)?, with_capacity(count * COUNT)?);
    for _ in 0..count {
        tiles.push(Mutex::new(Heights {
            millimetres: filled([f64::INFINITY; COUNT], COUNT)?,
            settled: [0; COUNT],
        }));
    }
    tallest.resize_with(count * COUNT, || AtomicU32::new(f32::INFINITY.to_bits()));
    job.share(QUADRANTS, |sweeper, tower, quadrant| {
        let (eye, lifts) = (&job.eyes[tower], Cells::default());
        sweeper.sweep(
            eye,
            quadrant,
            &mut Lowering { job, eye, tiles: &tiles, tallest: &tallest, lifts, needed: 0.0 },
        )
    })?;
    Ok(unlocked(tiles))
}
