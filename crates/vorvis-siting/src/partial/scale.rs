//! Weights as whole numbers, whatever their size, so that sums of them never drift.

use rayon::prelude::*;
use vorvis_exact::Number;
use vorvis_exact::internal::{Approx, Arithmetic};

use super::subproblem::Subproblem;
use crate::table::{RowRun, runs_of, runs_where};
use crate::weighted::WeightedTable;

/// About what all the rows at stake weigh together.
const TOTAL: f64 = (1u64 << 50) as f64;

/// Plain floats weigh the rows where their errors add up to less than this part of the total.
const ROUGHNESS: f64 = 1e-7;

/// Turns exact weights into whole ones and back.
pub(crate) struct Scale {
    /// The exact weight that counts 1.
    grain: Number,
    /// What the existing towers cover.
    given: Vec<RowRun>,
    given_weight: f64,
    /// No sum of weights is further than this from the exact one.
    pub(crate) error: i64,
}

impl Scale {
    /// Weighs the rows that a `usable` candidate sees and no existing tower does.
    pub(crate) fn weigh(
        rows: &WeightedTable,
        existing: &[usize],
        usable: impl Fn(usize) -> bool,
    ) -> (Self, Subproblem) {
        let WeightedTable { table, weights, whole, .. } = rows;
        let columns = table.columns().filter(|&column| usable(column));
        let (old, all) = (table.counts(existing.iter().copied()), table.counts(columns.clone()));
        let is_at_stake = |row: usize| old[row] == 0 && all[row] > 0;

        // The rows at stake may be too small a part of the whole for a float to tell from nothing.
        let stake = runs_of((0..all.len()).filter(|&row| is_at_stake(row)));
        let mut grain = whole.clone();
        while !stake.is_empty() {
            let size = weights.measure(&stake, &Number::ZERO, &grain);
            grain *= Number::try_from(size.max(1e-200) / TOTAL).expect("finite");
            if size >= 1e-200 {
                break;
            }
            grain *= Number::from(TOTAL as u64);
        }
        let at_stake: Vec<u32> = stake.iter().flat_map(|run| run.start..run.end).collect();
        let (rough_grain, most_error) = (Approx::of(&grain), TOTAL * ROUGHNESS / at_stake.len() as f64);
        let weigh = |&row: &u32| {
            let rough = weights.roughly(row) / rough_grain;
            let (weight, error) = match rough.error() {
                error if error <= most_error => (rough.value(), error),
                _ => (weights.measure(&[RowRun { start: row, end: row + 1 }], &Number::ZERO, &grain), 0.0),
            };
            // No row weighs nothing, however light it is.
            ((weight.round() as i64).max(1), error as i64 + 2)
        };
        let (weights, errors): (Vec<i64>, Vec<i64>) = at_stake.par_iter().map(weigh).unzip();

        let given = runs_where(&old, |count| count > 0);
        let error = errors.iter().sum::<i64>() + 4;
        let scale = Self { grain, given_weight: rows.weigh(&given), given, error };
        (scale, Subproblem::new(table.part(columns, is_at_stake), weights))
    }

    /// The weight that new towers must add if `exact` is to be covered.
    pub(crate) fn weight_to_reach(&self, rows: &WeightedTable, exact: &Number) -> i64 {
        -rows.weights.measure(&self.given, exact, &self.grain) as i64
    }

    /// About what is covered once new towers add this weight.
    pub(crate) fn covered(&self, weight: i64) -> f64 {
        self.given_weight + (&self.grain * &weight.into()).to_f64()
    }
}
