//! An area: each cell is a row, and weighs what it measures on the ground.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;

use vorvis_colvis::internal::with_capacity;
use vorvis_exact::internal::{Approx, Arithmetic};
use vorvis_exact::{Number, ToNumber};

use crate::Error;
use crate::table::{RowRun, Table, running_totals};
use crate::weighted::{WeightedTable, Weights};

/// About the most memory that any goal needs beside the table. Room for it is sought beforehand.
const BYTES_PER_RUN: usize = 48;
const BYTES_PER_CELL: usize = 160;

/// The cells of an area, and which of them each candidate sees.
///
/// ```
/// use vorvis_siting::{Cells, Goal, Siting};
///
/// // Five cells of 900 m², one of them outside the area.
/// let mut cells = Cells::new([1, 1, 0, 1, 1], 900)?;
/// cells.push([0..1, 4..5])?;
/// cells.push([1..5])?;
///
/// let plan = Siting::new().with_goal(Goal::Towers(1))?.solve_on(&cells, |_| ())?;
/// assert_eq!((plan.chosen(), plan.covered(), plan.covered_cells()), (&[1][..], 2700.0, Some(3)));
/// # Ok::<(), vorvis_siting::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cells {
    /// A row for each cell that has weight.
    table: Table,
    /// For each cell, how many before it have a row.
    rows_before: Vec<u32>,
    /// The running totals of the rows' weights.
    totals: Vec<u64>,
    unit: Number,
}

impl Cells {
    /// Cells, numbered from 0, each of which measures a whole number of `unit`s. One of weight 0 is no part of the area.
    ///
    /// # Errors
    /// If the unit is not positive, or the weights add up to 0 or to 2⁶⁴ or more, or there are too many cells.
    pub fn new(weights: impl IntoIterator<Item = u64>, unit: impl ToNumber) -> Result<Self, Error> {
        let unit = match unit.to_number() {
            Ok(unit) if unit > Number::ZERO => unit,
            _ => return Err(Error::InvalidCells { rule: "the unit must be a positive number" }),
        };
        let weights: Vec<u64> = weights.into_iter().collect();
        if weights.len() > u32::MAX as usize / 2 {
            return Err(Error::TooLarge);
        }
        if matches!(weights.iter().try_fold(0u64, |sum, &weight| sum.checked_add(weight)), None | Some(0)) {
            return Err(Error::InvalidCells {
                rule: "the weights must add up to at least 1, and less than 2⁶⁴",
            });
        }
        let rows_before = running_totals(weights.iter().map(|&weight| u32::from(weight > 0)));
        let totals = running_totals(weights.into_iter().filter(|&weight| weight > 0));
        Ok(Self { table: Table::new(totals.len() - 1), rows_before, totals, unit })
    }

    /// Adds the next candidate, with the runs of cells that it sees.
    ///
    /// # Errors
    /// If the runs are out of order, overlap or pass the last cell, or memory runs out.
    pub fn push(&mut self, seen: impl IntoIterator<Item = Range<usize>>) -> Result<(), Error> {
        let (mut runs, mut last) = (Vec::new(), 0);
        for Range { start, end } in seen {
            if start < last || end < start || end >= self.rows_before.len() {
                return Err(Error::InvalidCells {
                    rule: "a viewshed's runs must follow each other, within the cells",
                });
            }
            runs.push(RowRun { start: self.rows_before[start], end: self.rows_before[end] });
            last = end;
        }
        self.table.reserve(runs.len()).map_err(|_| Error::TooLarge)?;
        self.table.push(self.table.columns().len(), runs);
        Ok(())
    }

    pub(crate) fn weighted(&self) -> Result<WeightedTable<'_>, Error> {
        let bytes = self.table.run_count() * BYTES_PER_RUN + self.table.rows() * BYTES_PER_CELL;
        with_capacity::<u8>(bytes).map_err(|_| Error::TooLarge)?;
        let whole = self.total(&[RowRun { start: 0, end: self.table.rows() as u32 }]);
        Ok(WeightedTable {
            table: Cow::Borrowed(&self.table),
            weights: Box::new(self),
            whole,
            has_cells: true,
        })
    }

    fn total(&self, runs: &[RowRun]) -> Number {
        let each = runs.iter().map(|run| self.totals[run.end as usize] - self.totals[run.start as usize]);
        &self.unit * &each.sum::<u64>().into()
    }
}

impl Weights for &Cells {
    fn compare(&self, runs: &[RowRun], others: &[RowRun], more: &Number) -> Ordering {
        self.total(runs).cmp(&(&self.total(others) + more))
    }

    fn measure(&self, runs: &[RowRun], offset: &Number, unit: &Number) -> f64 {
        (&(&self.total(runs) - offset) / unit).to_f64()
    }

    fn roughly(&self, row: u32) -> Approx {
        let weight = self.totals[row as usize + 1] - self.totals[row as usize];
        Approx::of(&weight.into()) * Approx::of(&self.unit)
    }

    fn windows(&self, _: &Table, _: &Number) -> Result<Table, Error> {
        Err(Error::GapInArea)
    }
}
