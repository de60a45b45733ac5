//! The plain question: which targets does an eye see?

use crate::block::{Block, SIDE, filtered};
use crate::mesh::Summary;
use crate::sight::{Edge, Eye};
use crate::sweep::{Cells, Question};
use crate::{Area, Error};

pub(super) struct Seeing<'a, F> {
    area: &'a Area,
    eye: &'a Eye<'a>,
    lifts: Cells,
    take: F,
}

impl<'a, F: FnMut(Block, &Summary, u64) -> Result<(), Error>> Seeing<'a, F> {
    /// `take` gets each block in which something is seen, with those cells.
    pub(super) fn new(area: &'a Area, eye: &'a Eye<'a>, take: F) -> Self {
        Self { area, eye, lifts: [[eye.lift.float as f32; SIDE]; SIDE], take }
    }
}

impl<F: FnMut(Block, &Summary, u64) -> Result<(), Error>> Question for Seeing<'_, F> {
    fn lift(&self) -> f32 {
        self.lifts[0][0]
    }

    fn targets(&mut self, _: Block, summary: &Summary, _: usize) -> (u64, f32, &Cells) {
        // A finite height that overflows is still less than infinity.
        (summary.targets & !summary.buried, self.lifts[0][0].min(1e30), &self.lifts)
    }

    fn is_blocked(&mut self, block: Block, bit: usize, edge: Edge) -> bool {
        self.eye.is_blocked(edge, self.area.centre(block, bit))
    }

    fn answer(&mut self, block: Block, summary: &Summary, mut seen: u64) -> Result<(), Error> {
        if seen != 0 && !self.eye.reaches_all(&summary.extent) {
            seen = filtered(seen, |bit| self.eye.reaches(self.area.centre(block, bit)));
        }
        if seen == 0 { Ok(()) } else { (self.take)(block, summary, seen) }
    }
}
