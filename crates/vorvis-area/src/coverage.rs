use std::ops::{Add, AddAssign};

/// In a square metre.
pub(crate) const SQUARE_MILLIMETRES: f64 = 1e6;

/// Some cells, and their area on the ground.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Coverage {
    pub(crate) cells: usize,
    pub(crate) square_millimetres: u128,
}

impl Coverage {
    /// How many cells.
    pub fn cells(self) -> usize {
        self.cells
    }

    /// Their area.
    pub fn square_metres(self) -> f64 {
        self.square_millimetres as f64 / SQUARE_MILLIMETRES
    }

    /// Their area, as the exact sum of their [weights](crate::Area::weights).
    pub fn square_millimetres(self) -> u128 {
        self.square_millimetres
    }
}

impl Add for Coverage {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let square_millimetres = self.square_millimetres + other.square_millimetres;
        Self { cells: self.cells + other.cells, square_millimetres }
    }
}

impl AddAssign for Coverage {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}
