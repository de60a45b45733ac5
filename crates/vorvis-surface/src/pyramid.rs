//! A quadtree of [`Block`]s over a grid.

use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::Relaxed};

use rayon::prelude::*;

use crate::block::{Block, Quad};
use crate::error::Error;
use crate::grid::{Grid, Patch};

/// A leaf has this many squares each way.
pub(crate) const LEAF_SQUARES: usize = 4;
/// A leaf's centres are numbered in rows of this many, so that a set of them is the bits of a `u32`.
pub(crate) const STRIDE: usize = LEAF_SQUARES + 2;
/// A roof is fitted over those this many levels down: nearly as tight as over the centres.
const FITTING_DEPTH: usize = 2;

/// A block's place in the tree. Leaves are at level 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BlockId {
    pub(crate) level: u32,
    pub(crate) column: u32,
    pub(crate) row: u32,
}

impl BlockId {
    /// The child that is block `at` of this one's quad.
    pub(crate) fn child(self, at: usize) -> Self {
        Self {
            level: self.level - 1,
            column: 2 * self.column + at as u32 % 2,
            row: 2 * self.row + at as u32 / 2,
        }
    }
}

/// Some of the children of one block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Siblings {
    pub(crate) parent: BlockId,
    pub(crate) members: u32,
}

impl Siblings {
    pub(crate) fn blocks(self) -> impl Iterator<Item = BlockId> {
        members(self.members).map(move |at| self.parent.child(at))
    }
}

/// The blocks of one level, four to each block of the next.
#[derive(Debug)]
struct Level {
    size: [usize; 2],
    quads: Vec<Quad>,
}

impl Level {
    fn new(size: [usize; 2], fit: impl Fn(usize, usize) -> Block + Sync) -> Result<Self, Error> {
        let ([across, down], mut quads) = (size.map(|count| count.div_ceil(2)), Vec::new());
        quads.try_reserve_exact(across * down).map_err(|_| Error::TooManyCentres)?;
        quads.par_extend((0..across * down).into_par_iter().with_min_len(128).map(|quad| {
            Quad::new([0, 1, 2, 3].map(|at| {
                let (column, row) = (2 * (quad % across) + at % 2, 2 * (quad / across) + at / 2);
                if column < size[0] && row < size[1] { fit(column, row) } else { Block::NONE }
            }))
        }));
        Ok(Self { size, quads })
    }

    fn quad(&self, column: usize, row: usize) -> &Quad {
        &self.quads[row * self.size[0].div_ceil(2) + column]
    }

    fn block(&self, column: usize, row: usize) -> Block {
        self.quad(column / 2, row / 2).block(2 * (row % 2) + column % 2)
    }
}

#[derive(Debug)]
pub(crate) struct Pyramid {
    levels: Vec<Level>,
    /// The last column and row of centres.
    last: [usize; 2],
    /// No coordinate is larger in magnitude.
    pub(crate) size: f64,
    /// Nor any height.
    pub(crate) relief: f64,
}

impl Pyramid {
    /// Linear in the grid. It also checks that no triangle is folded over.
    pub(crate) fn new(grid: &Grid) -> Result<Self, Error> {
        let mut pyramid =
            Self { levels: Vec::new(), last: [grid.columns - 1, grid.rows - 1], size: 0.0, relief: 0.0 };
        let (lowest, is_folded) = (AtomicI32::new(0), AtomicBool::new(false));
        let leaves =
            Level::new(pyramid.last.map(|squares| squares.div_ceil(LEAF_SQUARES)), |column, row| {
                let patch = pyramid.patch(BlockId { level: 0, column: column as u32, row: row as u32 });
                let (block, low) = Block::over_centres(grid, &patch);
                if low < lowest.load(Relaxed) {
                    lowest.fetch_min(low, Relaxed);
                }
                if grid.fold(&patch).is_some() {
                    is_folded.store(true, Relaxed);
                }
                block
            })?;
        let whole = Patch { columns: 0..=pyramid.last[0], rows: 0..=pyramid.last[1] };
        if is_folded.into_inner()
            && let Some(cell) = grid.fold(&whole)
        {
            return Err(Error::Folded { cell });
        }
        pyramid.levels.push(leaves);
        while pyramid.levels[pyramid.levels.len() - 1].size != [1, 1] {
            pyramid.levels.push(pyramid.next_level()?);
        }
        let root = pyramid.quad(pyramid.root().parent).block(0);
        let sizes = [0, 1].map(|axis| f64::from(root.middle[axis].abs()) + f64::from(root.half[axis]));
        (pyramid.size, pyramid.relief) = (sizes[0].max(sizes[1]), root.peak.max(-lowest.into_inner()).into());
        Ok(pyramid)
    }

    fn next_level(&self) -> Result<Level, Error> {
        let depth = FITTING_DEPTH.min(self.levels.len());
        let below = &self.levels[self.levels.len() - depth];
        Level::new(self.levels[self.levels.len() - 1].size.map(|count| count.div_ceil(2)), |column, row| {
            let (mut inner, mut count) = ([Block::NONE; 1 << (2 * FITTING_DEPTH)], 0);
            for row in row << depth..below.size[1].min((row + 1) << depth) {
                for column in column << depth..below.size[0].min((column + 1) << depth) {
                    (inner[count], count) = (below.block(column, row), count + 1);
                }
            }
            Block::over_blocks(&inner[..count])
        })
    }

    /// The one block that covers everything.
    #[inline]
    pub(crate) fn root(&self) -> Siblings {
        Siblings { parent: BlockId { level: self.levels.len() as u32, column: 0, row: 0 }, members: 1 }
    }

    pub(crate) fn has_void(&self) -> bool {
        self.quad(self.root().parent).with_void != 0
    }

    /// The children of a block that is no leaf.
    pub(crate) fn quad(&self, parent: BlockId) -> &Quad {
        self.levels[parent.level as usize - 1].quad(parent.column as usize, parent.row as usize)
    }

    /// The centres of a leaf. Neighbouring leaves share a row or a column.
    pub(crate) fn patch(&self, leaf: BlockId) -> Patch {
        let [columns, rows] = [(leaf.column, 0), (leaf.row, 1)].map(|(index, axis)| {
            let first = index as usize * LEAF_SQUARES;
            first..=self.last[axis].min(first + LEAF_SQUARES)
        });
        Patch { columns, rows }
    }

    /// Appends the blocks that `matter`, at or below those from `first` on and no lower than `level`.
    ///
    /// `matter` picks from four blocks at once, and must never pick [`Block::NONE`].
    pub(crate) fn gather(
        &self,
        first: usize,
        level: u32,
        list: &mut Vec<Siblings>,
        matter: impl Fn(&Quad) -> u32,
    ) {
        for at in first..list.len() {
            self.gather_from(list[at], level, &matter, list);
        }
    }

    fn gather_from(
        &self,
        siblings: Siblings,
        level: u32,
        matter: &impl Fn(&Quad) -> u32,
        found: &mut Vec<Siblings>,
    ) {
        let siblings =
            Siblings { members: siblings.members & matter(self.quad(siblings.parent)), ..siblings };
        if siblings.parent.level > level + 1 {
            siblings.blocks().for_each(|parent| {
                self.gather_from(Siblings { parent, members: 0b1111 }, level, matter, found)
            });
        } else if siblings.members != 0 {
            found.push(siblings);
        }
    }

    /// The leaves that `matter`, along with all the blocks above them.
    pub(crate) fn leaves(&self, matter: impl Fn(&Quad) -> u32) -> impl Iterator<Item = Patch> {
        let mut found = Vec::new();
        self.gather_from(self.root(), 0, &matter, &mut found);
        found.into_iter().flat_map(Siblings::blocks).map(|leaf| self.patch(leaf))
    }
}

/// The numbers of the bits that are set.
pub(crate) fn members(mut set: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(first)
    })
}
