//! The cells of an area, thinned to no more than a picture can show.

/// The class of a cell that is a void, or outside the area.
pub(crate) const NO_TARGET: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Cells {
    /// The surface's column and row of the first cell.
    pub(crate) origin: [usize; 2],
    /// The area's columns and rows.
    pub(crate) size: [usize; 2],
    /// Every so many of them are kept.
    pub(crate) step: usize,
    /// Row after row, as indices into `colours`. Hidden ground is 0.
    pub(crate) classes: Vec<u32>,
    pub(crate) colours: Vec<&'static str>,
}

impl Cells {
    /// The class at a column and row of the surface.
    pub(crate) fn class_at(&self, at: [f64; 2]) -> u32 {
        let (column, row) = (at[0] + 0.5 - self.origin[0] as f64, at[1] + 0.5 - self.origin[1] as f64);
        if !(0.0..self.size[0] as f64).contains(&column) || !(0.0..self.size[1] as f64).contains(&row) {
            return NO_TARGET;
        }
        self.classes
            [row as usize / self.step * self.size[0].div_ceil(self.step) + column as usize / self.step]
    }
}
