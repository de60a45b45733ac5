//! A bound on what a subproblem can cover, which also shows which columns no better choice holds, or lacks.
//!
//! Pay any part u of each row's weight w, its dual, to every column that sees the row. A choice then covers at most
//! Σ (w − u) plus the duals of its columns, and the best choice for that sum is a knapsack.

use super::subproblem::Subproblem;
use crate::table::running_totals;

/// Covers the rounding of sums of up to ten million floats, relative to the whole weight.
const ROUNDING: f64 = 1e-10;

/// The knapsack of one set of duals.
pub(super) struct UpperBound {
    /// No choice within the room covers more.
    pub(super) most: f64,
    /// No choice that covers the need has a smaller sum of prices.
    pub(super) least_price: f64,
    /// The weight that one more step of price would buy.
    pub(super) rate: f64,
    /// For each column, its duals less its price at that rate. Leaving out a column with a positive margin
    /// lowers `most` by that much, as does taking one with a negative margin.
    pub(super) margins: Vec<f64>,
}

impl UpperBound {
    pub(super) fn new(problem: &Subproblem, prices: &[f64], room: f64, need: i64) -> Self {
        let weighted_duals = problem.weights.iter().zip(&problem.duals);
        let totals = running_totals(
            weighted_duals.map(|(&weight, dual)| ((weight as f64 * dual) as i64).clamp(0, weight)),
        );
        let values: Vec<f64> =
            problem.table.columns().map(|column| problem.table.sum(column, &totals) as f64).collect();
        let base = (problem.most() - totals[problem.table.rows()]) as f64 + problem.most() as f64 * ROUNDING;

        let mut order: Vec<(f64, usize)> =
            (0..values.len()).map(|column| (values[column] / prices[column], column)).collect();
        order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        let (mut value, mut price) = (base, 0.0);
        let (mut rate, mut least_price) = (None, (base >= need as f64).then_some(0.0));
        for (ratio, column) in order {
            if price + prices[column] > room {
                rate.get_or_insert(ratio);
            }
            if value + values[column] >= need as f64 {
                least_price.get_or_insert(price + (need as f64 - value) / ratio);
            }
            (value, price) = (value + values[column], price + prices[column]);
        }
        let rate = rate.unwrap_or(0.0);
        let margins: Vec<f64> =
            values.iter().zip(prices).map(|(value, price)| value - rate * price).collect();
        let most = base + rate * room + margins.iter().map(|margin| margin.max(0.0)).sum::<f64>();
        Self { most, least_price: least_price.unwrap_or(f64::INFINITY), rate, margins }
    }
}
