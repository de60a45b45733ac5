//! What each tower serves and alone covers, and how far it must reach.

use rayon::prelude::*;
use vorvis_exact::{Number, Real, rational, sign};
use vorvis_surface::internal::Centre;

use super::job::Job;
use super::tally::Tally;
use crate::Coverage;
use crate::block::{COUNT, filtered, members};
use crate::sight::Squared;

/// The longest sight line that a viewpoint needs. Of equals, it is the one to the first cell, row after row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AreaReach {
    viewpoint: usize,
    cell: [usize; 2],
    squared: Number,
}

impl AreaReach {
    /// The nearest `f64` to its length, which may be just under it.
    pub fn distance(&self) -> f64 {
        Real::from(self.squared.clone()).sqrt_to_f64()
    }

    /// The exact square of its length.
    pub fn distance_squared(&self) -> &Number {
        &self.squared
    }

    /// The area's column and row of the cell at which it ends.
    pub fn cell(&self) -> [usize; 2] {
        self.cell
    }

    /// The number of the viewpoint at which it starts.
    pub fn viewpoint(&self) -> usize {
        self.viewpoint
    }
}

/// Of one tower. Only a tally of the nearest tells what it serves, and its reach.
pub(crate) struct Statistics {
    pub(crate) sees: Coverage,
    pub(crate) alone: Coverage,
    pub(crate) serves: Coverage,
    pub(crate) reach: Option<AreaReach>,
}

#[derive(Clone, Copy, Default)]
struct Sums {
    alone: Coverage,
    serves: Coverage,
    farthest: Option<(Squared, Centre)>,
}

impl Sums {
    #[inline]
    fn reach_to(&mut self, job: &Job<'_>, tower: usize, (distance, centre): (Squared, Centre)) {
        let eye = &job.eyes[tower];
        let is_farther = self.farthest.is_none_or(|(held, other)| {
            let exactly = || sign!(A => eye.exact_distance::<A>(centre) - eye.exact_distance(other));
            distance.compare(held, exactly).then(other.cmp(&centre)).is_gt()
        });
        if is_farther {
            self.farthest = Some((distance, centre));
        }
    }
}

fn sum_tiles(job: &Job<'_>, tallies: &[Tally], tiles: impl Iterator<Item = usize>) -> Vec<Sums> {
    let (area, mut all) = (&job.mesh.area, vec![Sums::default(); job.eyes.len()]);
    for (tally, block) in tiles.flat_map(|tile| area.blocks(tile).map(move |block| (&tallies[tile], block))) {
        let (once, twice, _) = tally.sets(block);
        let nearest = tally.distances(block).first();
        let mut left = if nearest.is_some() { once } else { once & !twice };
        // Few towers share a block, so it is weighed a tower at a time.
        while let Some(bit) = members(left).next() {
            let towers = tally.towers(block).first().unwrap_or(&[0; COUNT]);
            let (tower, own) = (towers[bit] as usize, filtered(left, |other| towers[other] == towers[bit]));
            let sums = &mut all[tower];
            sums.alone += area.measure(block, own & !twice);
            if let Some(distances) = nearest {
                sums.serves += area.measure(block, own);
                members(own).for_each(|bit| {
                    sums.reach_to(job, tower, (Squared(distances[bit]), area.centre(block, bit)))
                });
            }
            left &= !own;
        }
    }
    all
}

pub(crate) fn statistics(job: &Job<'_>, tallies: &[Tally], sees: &[Coverage]) -> Vec<Statistics> {
    let threads = rayon::current_num_threads().min(tallies.len());
    let parts: Vec<Vec<Sums>> = (0..threads)
        .into_par_iter()
        .map(|first| sum_tiles(job, tallies, (first..tallies.len()).step_by(threads)))
        .collect();
    let (origin, unit) = (job.mesh.area.origin(), job.world.millimetres_per_unit());
    let of_tower = |(tower, &sees): (usize, &Coverage)| {
        let mut sums = Sums::default();
        for part in parts.iter().map(|part| &part[tower]) {
            (sums.alone, sums.serves) = (sums.alone + part.alone, sums.serves + part.serves);
            if let Some(farthest) = part.farthest {
                sums.reach_to(job, tower, farthest);
            }
        }
        let reach = sums.farthest.map(|(_, centre)| {
            let [column, row] = job.world.ground().cell(centre);
            let squared = rational!(A => job.eyes[tower].exact_distance::<A>(centre)) / (&unit * &unit);
            AreaReach { viewpoint: tower, cell: [column - origin[0], row - origin[1]], squared }
        });
        Statistics { sees, alone: sums.alone, serves: sums.serves, reach }
    };
    sees.par_iter().enumerate().map(of_tower).collect()
}
