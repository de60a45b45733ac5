//! Each tower's viewshed as runs of cells along rows.

use std::ops::Range;

use vorvis_colvis::internal::{push, with_capacity};

use super::job::{Job, lock, mutexes, unlocked};
use super::seeing::Seeing;
use crate::Error;
use crate::block::{Block, SIDE};
use crate::mesh::Summary;
use crate::sweep::QUADRANTS;

pub(crate) fn runs(job: &Job<'_>) -> Result<Vec<Vec<Range<u32>>>, Error> {
    let (area, all) = (&job.mesh.area, mutexes(job.eyes.len()));
    job.share(1, |sweeper, tower, _| {
        let (eye, mut blocks) = (&job.eyes[tower], Vec::new());
        let take = |block: Block, _: &Summary, seen: u64| Ok(push(&mut blocks, (block, seen))?);
        let mut seeing = Seeing::new(area, eye, take);
        (0..QUADRANTS).try_for_each(|quadrant| sweeper.sweep(eye, quadrant, &mut seeing))?;
        blocks.sort_unstable_by_key(|&(Block([column, row]), _)| (row, column));
        // Quadrants share the blocks along their sides.
        blocks.dedup_by(|later, kept| (later.0 == kept.0).then(|| kept.1 |= later.1).is_some());
        *lock(&all[tower]) = along_rows(&blocks, area.size()[0])?;
        Ok(())
    })?;
    Ok(unlocked(all))
}

fn along_rows(blocks: &[(Block, u64)], columns: usize) -> Result<Vec<Range<u32>>, Error> {
    let mut runs: Vec<Range<u32>> = Vec::new();
    for band in blocks.chunk_by(|a, b| a.0.0[1] == b.0.0[1]) {
        for first_bit in (0..SIDE).map(|row| row * SIDE) {
            for &(block, seen) in band {
                let [column, row] = block.cell(first_bit);
                let (first, mut cells) = ((row * columns as isize + column) as u32, seen >> first_bit & 0xFF);
                while cells != 0 {
                    let start = cells.trailing_zeros();
                    let end = start + (cells >> start).trailing_ones();
                    cells = cells >> end << end;
                    match runs.last_mut() {
                        Some(run) if run.end == first + start => run.end = first + end,
                        _ => push(&mut runs, first + start..first + end)?,
                    }
                }
            }
        }
    }
    // All towers' runs are held at once, so none keeps spare room.
    let mut kept = with_capacity(runs.len())?;
    kept.append(&mut runs);
    Ok(kept)
}
