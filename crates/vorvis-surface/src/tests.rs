//! Each margin of the float filters has a test that fails without it. Those of tracing are in `trace/tests.rs`.

mod blocks;
mod fans;

use fastrand::Rng;

use crate::Surface;
use crate::block::Block;
use crate::grid::Patch;
use crate::pyramid::{BlockId, LEAF_SQUARES, Pyramid};

/// A tilted plane with some roughness, in millimetres. Its last leaf is small, and may lie 900 km from the rest.
pub(crate) fn far_flung(rng: &mut Rng) -> Surface {
    let [spacing, gap] = [[7, 999, 70_001], [0, 1_000_000, 900_000_000]]
        .map(|choices| [0; 2].map(|_| choices[rng.usize(..3)] + rng.i64(0..5)));
    let (tilt, roughness) = (spacing.map(|step| rng.i64(-3 * step..=3 * step)), rng.i64(0..2) * spacing[0]);
    let lift = rng.i64(0..2) * rng.i64(-900_000_000..900_000_000);
    let heights: Vec<i64> = (0..13 * 13).map(|_| lift + rng.i64(0..=roughness)).collect();
    let centre = |column: usize, row: usize| {
        let [x, y] = [(0, column), (1, row)]
            .map(|(axis, at)| at as i64 * spacing[axis] + i64::from(at >= 8) * gap[axis]);
        let z = heights[row * 13 + column] + tilt[0] * (column as i64 - 10) + tilt[1] * (row as i64 - 10);
        [x, -y, z].map(|millimetres| millimetres as f64 / 1000.0)
    };
    Surface::from_fn([13, 13], centre).unwrap()
}

/// Every block, with the centres under it.
fn all_blocks(surface: &Surface) -> Vec<(Block, Patch)> {
    fn visit(surface: &Surface, pyramid: &Pyramid, parent: BlockId, found: &mut Vec<(Block, Patch)>) {
        for (at, child) in (0..4).map(|at| (at, parent.child(at))) {
            let [columns, rows] =
                [(child.column, surface.columns()), (child.row, surface.rows())].map(|(index, count)| {
                    let squares = LEAF_SQUARES << child.level;
                    index as usize * squares..=(count - 1).min((index as usize + 1) * squares)
                });
            if columns.start() < columns.end() && rows.start() < rows.end() {
                found.push((pyramid.quad(parent).block(at), Patch { columns, rows }));
                if child.level > 0 {
                    visit(surface, pyramid, child, found);
                }
            }
        }
    }
    let mut found = Vec::new();
    visit(surface, surface.pyramid(), surface.pyramid().root().parent, &mut found);
    found
}
