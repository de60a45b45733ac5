//! What a sweep is to find out.

use crate::Error;
use crate::block::{Block, SIDE};
use crate::mesh::Summary;
use crate::sight::Edge;

/// A value for each cell of a block, line by line.
pub(crate) type Cells = [[f32; SIDE]; SIDE];

/// Sets of cells are by rows, whatever the sweep's lines are. Heights are millimetres above the ground, and the sweep
/// allows for their rounding.
pub(crate) trait Question {
    /// A height that no target exceeds.
    fn lift(&self) -> f32;

    /// The same for each of the eight blocks that lie across `axis`, from `first` on.
    fn lifts(&self, _first: Block, _axis: usize) -> [f32; SIDE] {
        [self.lift(); SIDE]
    }

    /// The cells of a block to judge, a height under all their targets, and one over each, in lines across `axis`.
    fn targets(&mut self, block: Block, summary: &Summary, axis: usize) -> (u64, f32, &Cells);

    /// Whether an edge that floats could not rule out hides a target for good.
    fn is_blocked(&mut self, block: Block, bit: usize, edge: Edge) -> bool;

    /// Whether a target that was in doubt is seen, now that its search is over. It `is_hidden` if an edge blocked it,
    /// or the horizon is surely above it.
    fn settle(&mut self, _block: Block, _bit: usize, is_hidden: bool) -> bool {
        !is_hidden
    }

    /// Takes the cells of a block that are seen, range and sector apart.
    fn answer(&mut self, block: Block, summary: &Summary, seen: u64) -> Result<(), Error>;
}
