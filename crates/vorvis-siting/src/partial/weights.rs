//! Lengths as whole numbers, whatever their size, so that sums of them never drift.

use rayon::prelude::*;
use vorvis_exact::Number;
use vorvis_exact::internal::{Approx, Arithmetic};

use super::Market;
use crate::pieces::Pieces;
use crate::table::{Run, runs_where};

/// About what all the pieces at stake weigh together.
const TOTAL: f64 = (1u64 << 50) as f64;

/// Plain floats weigh the pieces where their errors add up to less than this part of the total.
const ROUGHNESS: f64 = 1e-7;

/// Turns weights into covered lengths and back.
pub(crate) struct Scale {
    /// The length that weighs 1.
    grain: Number,
    /// What the existing towers cover.
    given: Vec<Run>,
    given_length: f64,
    /// No sum of weights is further than this from its length.
    pub(crate) error: i64,
}

impl Scale {
    /// Weighs the pieces that a `usable` candidate sees and no existing tower does.
    pub(crate) fn weigh(
        pieces: &Pieces,
        existing: &[usize],
        usable: impl Fn(usize) -> bool,
    ) -> (Self, Market) {
        let columns = pieces.table.columns().filter(|&column| usable(column));
        let (old, all) =
            (pieces.table.counts(existing.iter().copied()), pieces.table.counts(columns.clone()));
        let is_at_stake = |row: usize| old[row] == 0 && all[row] > 0;

        // The pieces at stake may be too small a part of the line for a float to tell from nothing.
        let stake = runs_where(0..all.len(), is_at_stake);
        let mut grain = pieces.length.clone();
        while !stake.is_empty() {
            let size = pieces.measure(&stake, &Number::ZERO, &grain);
            grain *= Number::try_from(size.max(1e-200) / TOTAL).expect("finite");
            if size >= 1e-200 {
                break;
            }
            grain *= Number::from(TOTAL as u64);
        }
        let rows: Vec<u32> = stake.iter().flat_map(|run| run.start..run.end).collect();
        let (rough_grain, most_error) = (Approx::of(&grain), TOTAL * ROUGHNESS / rows.len() as f64);
        let weigh = |&row: &u32| {
            let rough = (pieces.x::<Approx>(row + 1) - pieces.x(row)) / rough_grain;
            let (weight, error) = match rough.error() {
                error if error <= most_error => (rough.value(), error),
                _ => (pieces.measure(&[Run { start: row, end: row + 1 }], &Number::ZERO, &grain), 0.0),
            };
            // No piece weighs nothing, however short it is.
            ((weight.round() as i64).max(1), error as i64 + 2)
        };
        let (weights, errors): (Vec<i64>, Vec<i64>) = rows.par_iter().map(weigh).unzip();

        let given = runs_where(0..old.len(), |row| old[row] > 0);
        let scale = Self {
            grain,
            given_length: pieces.length_of(&given),
            given,
            error: errors.iter().sum::<i64>() + 4,
        };
        (scale, Market::new(pieces.table.part(columns, is_at_stake), weights))
    }

    /// The weight that new towers must add if `length` is to be covered.
    pub(crate) fn weight_to_reach(&self, pieces: &Pieces, length: &Number) -> i64 {
        -pieces.measure(&self.given, length, &self.grain) as i64
    }

    /// About the length that is covered once new towers add this weight.
    pub(crate) fn length(&self, weight: i64) -> f64 {
        self.given_length + (&self.grain * &weight.into()).to_f64()
    }
}
