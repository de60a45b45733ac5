//! Random tables that no reduction settles, with the answer for every subset of their columns.

use fastrand::Rng;
use vorvis_exact::Number;

use crate::table::{Table, runs_where};

pub(crate) const COLUMNS: usize = 16;

pub(crate) struct Sample {
    pub(crate) table: Table,
    /// The columns of each row, as bits.
    pub(crate) rows: Vec<usize>,
    pub(crate) costs: Vec<Number>,
}

impl Sample {
    /// Some have two halves that share at most one column, so that they fall apart.
    pub(crate) fn new(rng: &mut Rng) -> Self {
        let (size, is_halved) = (rng.usize(2..6), rng.u32(..4) == 0);
        let row = |row: usize| {
            let among = if is_halved { row % 2 * 7..9 + row % 2 * 7 - rng.usize(..2) } else { 0..COLUMNS };
            (0..size).fold(1 << rng.usize(among.clone()), |set, _| set | 1 << rng.usize(among.clone()))
        };
        let rows: Vec<usize> =
            (0..300).map(row).filter(|set: &usize| set.count_ones() as usize >= size).collect();
        let rows = rows[..rng.usize(rows.len() / 4..=rows.len())].to_vec();
        let mut table = Table::new(rows.len());
        for column in 0..COLUMNS {
            table.push(column, runs_where(&rows, |row| row >> column & 1 == 1));
        }
        let kind = rng.u32(..3);
        let cost = |_| match kind {
            0 => Number::ONE,
            1 => Number::from(rng.u32(10..30)) / 7.into(),
            _ => Number::try_from(1.0 + rng.f64()).unwrap(),
        };
        Self { table, rows, costs: (0..COLUMNS).map(cost).collect() }
    }

    /// The cost of each set.
    pub(crate) fn set_costs(&self) -> Vec<f64> {
        subset_sums((0..COLUMNS).map(|column| (1 << column, self.costs[column].to_f64())))
    }
}

/// For each set, the sum of the values given for its subsets.
pub(crate) fn subset_sums(values: impl Iterator<Item = (usize, f64)>) -> Vec<f64> {
    let mut sums = vec![0.0; 1 << COLUMNS];
    values.for_each(|(set, value)| sums[set] += value);
    for bit in (0..COLUMNS).map(|column| 1 << column) {
        for block in sums.chunks_exact_mut(2 * bit) {
            let (without, with) = block.split_at_mut(bit);
            with.iter_mut().zip(without).for_each(|(with, without)| *with += *without);
        }
    }
    sums
}

pub(crate) fn set_of(columns: &[usize]) -> usize {
    columns.iter().map(|column| 1 << column).sum()
}
