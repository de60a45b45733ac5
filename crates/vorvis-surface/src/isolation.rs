//! How far a centre is from higher ground.

use std::ops::Range;

use crate::leg::{dot, step};
use crate::pyramid::{BlockId, LEAF_SQUARES, members};
use crate::surface::Surface;

/// The horizontal metres from a cell, `[column, row]`, to the nearest higher centre of the ground among some columns
/// and rows. It is infinite if there is none, and does not depend on what lies outside them.
pub fn isolation(surface: &Surface, cell: [usize; 2], columns: Range<usize>, rows: Range<usize>) -> f64 {
    let point = surface.ground().point(surface.ground().centre(cell[0], cell[1]));
    let mut search = Search { surface, point, window: [columns, rows], nearest: f64::INFINITY };
    search.children(surface.ground_pyramid().root().parent);
    search.nearest / 1000.0
}

struct Search<'a> {
    surface: &'a Surface,
    point: [i32; 3],
    window: [Range<usize>; 2],
    nearest: f64,
}

impl Search<'_> {
    fn children(&mut self, parent: BlockId) {
        let quad = self.surface.ground_pyramid().quad(parent);
        let mut gaps = [0, 1, 2, 3].map(|at| (f64::INFINITY, at));
        for at in members(quad.above(self.point[2])) {
            let block = quad.block(at);
            let off = |axis: usize| (f64::from(block.middle[axis]) - f64::from(self.point[axis])).abs();
            let [x, y] = [0, 1].map(|axis| (off(axis) - f64::from(block.half[axis])).max(0.0));
            gaps[at].0 = (x * x + y * y).sqrt();
        }
        gaps.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        // A block's sides stand off from its centres by more than these floats can err.
        for (gap, child) in gaps.map(|(gap, at)| (gap, parent.child(at))) {
            let [columns, rows] = [(child.column, 0), (child.row, 1)].map(|(index, axis)| {
                let (squares, window) = (LEAF_SQUARES << child.level, &self.window[axis]);
                window.start.max(index as usize * squares)..window.end.min((index as usize + 1) * squares + 1)
            });
            if gap >= self.nearest || columns.is_empty() || rows.is_empty() {
                continue;
            } else if child.level > 0 {
                self.children(child);
                continue;
            }
            let grid = self.surface.ground();
            let points = rows.flat_map(|row| &grid.points()[row * grid.columns..][columns.clone()]);
            for higher in points.filter(|point| point[2] > self.point[2]) {
                let way = step([self.point[0], self.point[1]], [higher[0], higher[1]]);
                self.nearest = self.nearest.min((dot(way, way) as f64).sqrt());
            }
        }
    }
}
