//! The one pass over all centres: the extremes of each tile's steps, and of its blocks' heights.
//!
//! Rows are taken as plain runs of integers, three to a centre, so that the compiler can use vectors.

use std::ops::Range;

use fearless_simd::Simd;
use fearless_simd_macros::simd;
use vorvis_surface::internal::{Grid, World};

use super::frame::Steps;
use super::site::cells_round;
use crate::Area;
use crate::block::{Block, COUNT, SIDE, TILE_SIDE};

/// The integers in a row of a tile and its rim.
const RUN: usize = 3 * (TILE_SIDE + 3);

pub(super) struct Survey {
    /// Of the tile and its rim, which is one cell before it and two after.
    pub(super) steps: Steps,
    /// The least ground and the greatest top of the same.
    pub(super) heights: [i32; 2],
    /// For each block's squares, the greatest ground and the greatest top. A void is the least `i32`.
    pub(super) peaks: [[i32; COUNT]; 2],
}

#[inline(always)]
fn run<'a>(grid: &'a Grid, columns: &Range<usize>, row: usize) -> &'a [i32] {
    grid.points()[row * grid.columns..][columns.clone()].as_flattened()
}

/// One of the three coordinates of each centre of a run.
#[inline(always)]
fn part(run: &[i32], part: usize) -> impl Iterator<Item = i32> {
    run.as_chunks::<3>().0.iter().map(move |point| point[part])
}

impl Survey {
    #[simd]
    pub(super) fn new<S: Simd>(_: S, area: &Area, world: &World, place: [i32; 2]) -> Self {
        let [columns, rows] = cells_round(area, Block::in_tile(place, 0), 1, TILE_SIDE + 1);
        let (mut least, mut most) = ([[i32::MAX; RUN]; 3], [[i32::MIN; RUN]; 3]);
        for row in rows.clone() {
            let here = run(world.ground(), &columns, row);
            let south = if row + 1 < rows.end { run(world.ground(), &columns, row + 1) } else { &[] };
            for (axis, next) in [&here[3..], south].into_iter().enumerate() {
                for ((least, most), (from, to)) in
                    least[axis].iter_mut().zip(&mut most[axis]).zip(here.iter().zip(next))
                {
                    let step = to.wrapping_sub(*from);
                    (*least, *most) = (step.min(*least), step.max(*most));
                }
            }
            let top = run(world.top(), &columns, row);
            for ((least, most), (ground, top)) in
                least[2].iter_mut().zip(&mut most[2]).zip(here.iter().zip(top))
            {
                // Taking 1 off turns a void into the greatest `i32`.
                (*least, *most) = (ground.wrapping_sub(1).min(*least), *top.max(most));
            }
        }
        let low = |of: usize, at: usize| part(&least[of], at).fold(i32::MAX, i32::min);
        let high = |of: usize, at: usize| part(&most[of], at).fold(i32::MIN, i32::max);
        let steps = Steps([0, 1].map(|axis| [[low(axis, 0), low(axis, 1)], [high(axis, 0), high(axis, 1)]]));

        let mut peaks = [[i32::MIN; COUNT]; 2];
        let grids = [world.ground(), world.top()];
        for (peaks, grid) in peaks.iter_mut().zip(grids).take(1 + usize::from(world.surface().has_clutter()))
        {
            for (band, peaks) in peaks.chunks_mut(SIDE).enumerate() {
                let mut most = [i32::MIN; RUN];
                for row in cells_round(area, Block::in_tile(place, band * SIDE), 0, SIDE)[1].clone() {
                    most.iter_mut()
                        .zip(run(grid, &columns, row))
                        .for_each(|(most, value)| *most = *value.max(most));
                }
                for (slot, peak) in peaks.iter_mut().enumerate() {
                    let [own, _] = cells_round(area, Block::in_tile(place, slot), 0, SIDE);
                    let own = &most[3 * (own.start - columns.start)..3 * (own.end - columns.start)];
                    *peak = part(own, 2).fold(i32::MIN, i32::max);
                }
            }
        }
        if !world.surface().has_clutter() {
            peaks[1] = peaks[0];
        }
        Self { steps, heights: [low(2, 2), high(2, 2)], peaks }
    }
}
