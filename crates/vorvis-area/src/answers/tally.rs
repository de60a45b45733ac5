//! Who sees each cell, gathered from all towers. The order in which they come makes no difference.

use fearless_simd::{Level, dispatch, f32x16, prelude::*};
use vorvis_colvis::internal::OutOfMemory;
use vorvis_exact::sign;

use super::job::{Job, lock, mutexes, unlocked};
use super::seeing::Seeing;
use crate::block::{Block, COUNT, filled, members};
use crate::mesh::Summary;
use crate::sight::Squared;
use crate::sweep::QUADRANTS;
use crate::{Coverage, Error};

pub(crate) const NOBODY: u32 = u32::MAX;

/// What is kept beside whether a cell is seen once or more, and by whom if once.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Keeps {
    NoMore,
    /// So many of the nearest towers that see it, at least one.
    Nearest(usize),
    /// How many see it, in binary: a plane for each digit.
    Counts,
    /// A plane for each tower.
    Viewsheds,
}

/// Of one tile. It is empty until something there is seen.
#[derive(Default)]
pub(crate) struct Tally {
    /// For each block, the cells seen at least once, those seen at least twice, and the further planes.
    sets: Vec<u64>,
    /// For each block and rank, a tower for each cell. With only one tower, that may go without saying.
    towers: Vec<u32>,
    /// Their [`Squared`] distances, if they are the nearest.
    distances: Vec<f32>,
    /// For each block, the greatest distance of the last rank.
    farthest: Vec<f32>,
}

impl Tally {
    fn new(keeps: Keeps, towers: usize) -> Result<Self, OutOfMemory> {
        let (planes, ranks) = match keeps {
            Keeps::NoMore => (0, 0),
            Keeps::Nearest(order) => (0, order.min(towers)),
            Keeps::Counts => (towers.ilog2() as usize + 1, 0),
            Keeps::Viewsheds => (towers, 0),
        };
        Ok(Self {
            sets: filled(0, COUNT * (2 + planes))?,
            towers: filled(NOBODY, COUNT * COUNT * ranks.max(usize::from(towers > 1)))?,
            farthest: filled(f32::INFINITY, COUNT * ranks.min(1))?,
            distances: filled(f32::INFINITY, COUNT * COUNT * ranks)?,
        })
    }

    /// The cells of a block that are seen at least once, at least twice, and the further planes.
    #[inline]
    pub(crate) fn sets(&self, block: Block) -> (u64, u64, &[u64]) {
        match of_block(&self.sets, block) {
            [once, twice, planes @ ..] => (*once, *twice, planes),
            _ => (0, 0, &[]),
        }
    }

    /// For each rank, the towers of a block's cells. Unless they are the nearest, each is any that sees its cell.
    #[inline]
    pub(crate) fn towers(&self, block: Block) -> &[[u32; COUNT]] {
        of_block(&self.towers, block).as_chunks().0
    }

    #[inline]
    pub(super) fn distances(&self, block: Block) -> &[[f32; COUNT]] {
        of_block(&self.distances, block).as_chunks().0
    }

    #[inline]
    fn add(&mut self, keeps: Keeps, tower: usize, block: Block, seen: u64) {
        let [once, twice, planes @ ..] = of_block_mut(&mut self.sets, block) else { return };
        let fresh = seen & !*once;
        (*once, *twice) = (*once | seen, *twice | seen & *once);
        match keeps {
            Keeps::Nearest(_) => return,
            Keeps::NoMore => {}
            Keeps::Viewsheds => planes[tower] |= seen,
            Keeps::Counts => {
                let mut carry = seen;
                planes.iter_mut().for_each(|digit| (*digit, carry) = (*digit ^ carry, *digit & carry));
            }
        }
        if let towers @ [_, ..] = of_block_mut(&mut self.towers, block) {
            members(fresh).for_each(|bit| towers[bit] = tower as u32);
        }
    }

    /// Puts a tower in its place among the nearest of each cell that it sees. Of equals, the lower number is nearer.
    #[inline]
    fn rank(&mut self, job: &Job<'_>, tower: usize, (block, summary): (Block, &Summary), seen: u64) {
        let towers = of_block_mut(&mut self.towers, block).as_chunks_mut::<COUNT>().0;
        let distances = of_block_mut(&mut self.distances, block).as_chunks_mut::<COUNT>().0;
        let (eye, last) = (&job.eyes[tower], distances.len() - 1);
        let least = eye.least_distance(&summary.extent).lower_bound();
        if self.farthest[block.slot()] < least {
            return;
        }
        let open = dispatch!(Level::new(), simd => at_least(simd, &distances[last], least));
        if seen & open == 0 {
            return;
        }
        for bit in members(seen & open) {
            let centre = job.mesh.area.centre(block, bit);
            let distance = eye.distance(job.world.ground().point(centre));
            for rank in (0..=last).rev() {
                let (rival, held) = (towers[rank][bit], distances[rank][bit]);
                let exactly = || {
                    let other = &job.eyes[rival as usize];
                    let order = sign!(A => eye.exact_distance::<A>(centre) - other.exact_distance(centre));
                    order.then(tower.cmp(&(rival as usize)))
                };
                if rival != NOBODY && distance.compare(Squared(held), exactly).is_gt() {
                    break;
                } else if rank < last {
                    (towers[rank + 1][bit], distances[rank + 1][bit]) = (rival, held);
                }
                (towers[rank][bit], distances[rank][bit]) = (tower as u32, distance.0);
            }
        }
        // Floats that are not negative have the order of their bits.
        let farthest = distances[last].iter().fold(0, |most, held| most.max(held.to_bits().cast_signed()));
        self.farthest[block.slot()] = f32::from_bits(farthest.cast_unsigned());
    }
}

/// The cells whose values are at least `least`.
#[inline(always)]
fn at_least<S: Simd>(simd: S, values: &[f32; COUNT], least: f32) -> u64 {
    let mut cells = 0;
    for (at, values) in values.as_chunks().0.iter().enumerate() {
        cells |= f32x16::load_array_ref(simd, values).simd_ge(least).to_bitmask() << (16 * at);
    }
    cells
}

#[inline(always)]
fn of_block<T>(items: &[T], block: Block) -> &[T] {
    let each = items.len() / COUNT;
    &items[block.slot() * each..][..each]
}

#[inline(always)]
fn of_block_mut<T>(items: &mut [T], block: Block) -> &mut [T] {
    let each = items.len() / COUNT;
    &mut items[block.slot() * each..][..each]
}

/// The tally of each tile of the area, and how much each tower sees.
pub(crate) fn tally(job: &Job<'_>, keeps: Keeps) -> Result<(Vec<Tally>, Vec<Coverage>), Error> {
    let area = &job.mesh.area;
    let (tiles, sees) = (mutexes::<Tally>(area.tile_count()), mutexes::<Coverage>(job.eyes.len()));
    job.share(QUADRANTS, |sweeper, tower, quadrant| {
        let (eye, mut total) = (&job.eyes[tower], Coverage::default());
        let take = |block: Block, summary: &Summary, seen: u64| {
            total += area.measure(block, seen);
            let mut tile = lock(&tiles[area.tile_number(block)]);
            if tile.sets.is_empty() {
                *tile = Tally::new(keeps, job.eyes.len())?;
            }
            tile.add(keeps, tower, block, seen);
            if let Keeps::Nearest(_) = keeps {
                tile.rank(job, tower, (block, summary), seen);
            }
            Ok(())
        };
        sweeper.sweep(eye, quadrant, &mut Seeing::new(area, eye, take))?;
        *lock(&sees[tower]) += total;
        Ok(())
    })?;
    Ok((unlocked(tiles), unlocked(sees)))
}
