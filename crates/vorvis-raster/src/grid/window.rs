//! Rectangles of cells.

use std::ops::Range;

/// A column and a row.
pub(crate) type Cell = [i64; 2];

/// A rectangle of cells, from `start` up to but not including `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Window {
    pub(crate) start: Cell,
    pub(crate) end: Cell,
}

impl Window {
    pub(crate) fn at(start: Cell, size: [i64; 2]) -> Self {
        Self { start, end: [start[0] + size[0], start[1] + size[1]] }
    }

    pub(crate) fn size(self) -> [i64; 2] {
        [self.end[0] - self.start[0], self.end[1] - self.start[1]]
    }

    pub(crate) fn columns(self) -> Range<i64> {
        self.start[0]..self.end[0]
    }

    pub(crate) fn rows(self) -> Range<i64> {
        self.start[1]..self.end[1]
    }

    pub(crate) fn contains(self, [column, row]: Cell) -> bool {
        self.columns().contains(&column) && self.rows().contains(&row)
    }

    /// The number of one of its cells, row by row.
    #[inline]
    pub(crate) fn index(self, [column, row]: Cell) -> usize {
        ((row - self.start[1]) * self.size()[0] + column - self.start[0]) as usize
    }

    /// The same for any cell, if the window holds it.
    #[inline]
    pub(crate) fn index_of(self, cell: Cell) -> Option<usize> {
        self.contains(cell).then(|| self.index(cell))
    }

    /// Cuts it into windows of at most this size.
    pub(crate) fn parts(self, size: [i64; 2]) -> impl Iterator<Item = Self> {
        let in_row = move |row| {
            self.columns().step_by(size[0] as usize).map(move |column| Self::at([column, row], size))
        };
        self.rows().step_by(size[1] as usize).flat_map(in_row).filter_map(move |part| part.within(self))
    }

    pub(crate) fn moved(self, by: [i64; 2]) -> Self {
        Self::at([self.start[0] + by[0], self.start[1] + by[1]], self.size())
    }

    pub(crate) fn widened(self, by: i64) -> Self {
        Self { start: self.start.map(|side| side - by), end: self.end.map(|side| side + by) }
    }

    /// The cells in both, if there are any.
    pub(crate) fn within(self, other: Self) -> Option<Self> {
        let start = [0, 1].map(|axis| self.start[axis].max(other.start[axis]));
        let end = [0, 1].map(|axis| self.end[axis].min(other.end[axis]));
        (start[0] < end[0] && start[1] < end[1]).then_some(Self { start, end })
    }

    /// The least window that holds both.
    pub(crate) fn with(self, other: Self) -> Self {
        Self {
            start: [0, 1].map(|axis| self.start[axis].min(other.start[axis])),
            end: [0, 1].map(|axis| self.end[axis].max(other.end[axis])),
        }
    }
}
