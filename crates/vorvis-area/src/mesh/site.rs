//! What the floats of one tile are measured from, and how large they get.

use std::ops::Range;

use crate::Area;
use crate::block::Block;

/// Heights are cut off here, so that no product overflows. Their error is by then taken as infinite: it is 2⁻²⁰ of a
/// [`relief`](Site::relief) that is at least as large, and so a hundred times what sweeps call hopeless.
const TALLEST: f64 = 1e18;

/// A height as a finite `f32`.
#[inline(always)]
pub(crate) fn narrowed(height: f64) -> f32 {
    if height.abs() < TALLEST { height as f32 } else { 0.0 }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    /// A centre near the tile's middle, and a height.
    pub(crate) origin: [i64; 2],
    pub(crate) base: f64,
    /// No coordinate in the frame is larger, in the tile or on the rims of its patches. It has a step to spare.
    pub(crate) radius: f64,
    /// No height is larger, nor is its error before it is narrowed over 2⁻²⁸ of this.
    pub(crate) relief: f64,
}

/// The surface's columns and rows from `before` cells ahead of a block's first, to `after` cells past that one.
#[inline]
pub(super) fn cells_round(area: &Area, block: Block, before: usize, after: usize) -> [Range<usize>; 2] {
    let size = [area.surface().columns(), area.surface().rows()];
    [0, 1].map(|axis| {
        let first = area.origin()[axis] as isize + block.cell(0)[axis];
        let within = |at: isize| at.clamp(0, size[axis] as isize) as usize;
        within(first - before as isize)..within(first + after as isize + 1)
    })
}
