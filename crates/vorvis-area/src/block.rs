//! Cells in blocks of 8 × 8, so that a set of them is one word, and blocks in tiles of 8 × 8.
//!
//! ```text
//!   bit  0  1 ..  7      the first row of a block, from the west
//!        8  9 .. 15
//!       56 57 .. 63      its last row
//! ```

use vorvis_colvis::internal::{OutOfMemory, with_capacity};

/// A block has so many cells each way, and a tile so many blocks.
pub(crate) const SIDE: usize = 8;
/// The cells of a block, and the blocks of a tile.
pub(crate) const COUNT: usize = SIDE * SIDE;
/// A tile has so many cells each way.
pub(crate) const TILE_SIDE: usize = SIDE * SIDE;

/// The number of each lane of a vector.
pub(crate) const STAIRS: [f32; 16] = [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];

/// A block's column and row. Block `[0, 0]` starts at the area's first cell, so ground before that has negative ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Block(pub(crate) [i32; 2]);

impl Block {
    /// Block `slot` of the tile at this column and row.
    #[inline]
    pub(crate) fn in_tile(tile: [i32; 2], slot: usize) -> Self {
        Self([tile[0] * SIDE as i32 + (slot % SIDE) as i32, tile[1] * SIDE as i32 + (slot / SIDE) as i32])
    }

    /// The block that holds a cell of the area, and the cell's bit.
    #[inline]
    pub(crate) fn holding([column, row]: [usize; 2]) -> (Self, usize) {
        (Self([(column / SIDE) as i32, (row / SIDE) as i32]), row % SIDE * SIDE + column % SIDE)
    }

    #[inline]
    pub(crate) fn tile(self) -> [i32; 2] {
        self.0.map(|at| at.div_euclid(SIDE as i32))
    }

    /// Its number within its tile.
    #[inline]
    pub(crate) fn slot(self) -> usize {
        let [column, row] = self.0.map(|at| at as usize % SIDE);
        row * SIDE + column
    }

    /// The column and the row of one of its cells, counted from the area's first.
    #[inline]
    pub(crate) fn cell(self, bit: usize) -> [isize; 2] {
        let [column, row] = self.0.map(|at| at as isize * SIDE as isize);
        [column + (bit % SIDE) as isize, row + (bit / SIDE) as isize]
    }
}

/// The numbers of the bits that are set.
#[inline(always)]
pub(crate) fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(first)
    })
}

/// The members of `set` that pass.
#[inline(always)]
pub(crate) fn filtered(set: u64, mut passes: impl FnMut(usize) -> bool) -> u64 {
    members(set).fold(0, |kept, bit| kept | u64::from(passes(bit)) << bit)
}

/// The same cells with rows and columns exchanged: within squares of 2, then of 4, then of 8, the two quarters off
/// the diagonal change places.
#[inline(always)]
pub(crate) fn transposed(mut set: u64) -> u64 {
    for (shift, quarters) in [(7, 0x00AA_00AA_00AA_00AA), (14, 0x0000_CCCC_0000_CCCC), (28, 0xF0F0_F0F0)] {
        let differing = (set ^ set >> shift) & quarters;
        set ^= differing | differing << shift;
    }
    set
}

/// `vec![value; count]`, if memory allows.
pub(crate) fn filled<T: Clone>(value: T, count: usize) -> Result<Vec<T>, OutOfMemory> {
    let mut items = with_capacity(count)?;
    items.resize(count, value);
    Ok(items)
}
