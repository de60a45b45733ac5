//! A lower bound on the price of a cover: Σ demand · dual, less what any column's duals exceed its price by.

use super::reduce::Demands;
use crate::clock::Clock;
use crate::primal_dual::{PrimalDual, Rule};
use crate::table::running_totals;

/// Covers the rounding of the sums, relative to all that the rows claim.
const ROUNDING: f64 = 1e-9;

pub(super) struct LowerBound {
    pub(super) least: f64,
    /// The reduced costs: each column's price less its duals. Taking one with a positive margin raises `least` by that much, as
    /// does leaving out one with a negative margin.
    pub(super) margins: Vec<f64>,
}

/// What the search for good duals keeps from one part to the next.
pub(super) struct Relaxation<'a> {
    /// The price that a dual of 1 stands for.
    pub(super) scale: f64,
    pub(super) balance: f64,
    pub(super) clock: Clock<'a>,
}

impl Relaxation<'_> {
    /// Raises the lower bound until it is above the room, or rounds close less than `stall` of the gap to it.
    pub(super) fn raise(
        &mut self,
        part: &mut Demands,
        prices: &[f64],
        primals: &mut [f64],
        room: f64,
        stall: f64,
    ) -> LowerBound {
        let table = &part.table;
        let extra: Vec<Vec<usize>> = part.cuts.iter().map(|cut| table.columns_of(&cut.terms)).collect();
        let demands: Vec<u32> =
            part.demands.iter().copied().chain(part.cuts.iter().map(|cut| cut.demand)).collect();
        let mut duals: Vec<f64> =
            part.duals.iter().copied().chain(part.cuts.iter().map(|cut| cut.dual)).collect();

        let bound_of = |duals: &[f64]| {
            let totals = running_totals(duals.iter().map(|dual| dual * self.scale));
            let mut margins: Vec<f64> =
                table.columns().map(|column| prices[column] - table.sum(column, &totals)).collect();
            for (terms, dual) in extra.iter().zip(&duals[table.rows()..]) {
                terms.iter().for_each(|&column| margins[column] -= dual * self.scale);
            }
            let claimed: f64 =
                duals.iter().zip(&demands).map(|(dual, &demand)| dual * f64::from(demand)).sum();
            let excess: f64 = margins.iter().map(|margin| margin.min(0.0)).sum();
            LowerBound { least: claimed * self.scale * (1.0 - ROUNDING) + excess, margins }
        };
        let rule = Rule::Demands { demands: &demands, extra: &extra };
        let mut method = PrimalDual::new(table, prices, vec![self.scale; demands.len()], rule, self.balance);
        let (mut bound, mut stalls) = (bound_of(&duals), 0);
        while stalls < 2 && bound.least <= room && !self.clock.is_up() {
            method.advance(primals, &mut duals, self.clock);
            let next = bound_of(&duals);
            stalls += usize::from(next.least - bound.least <= stall * (room - bound.least) + ROUNDING * room);
            if next.least > bound.least {
                bound = next;
            }
        }
        self.balance = method.balance;
        part.cuts.iter_mut().zip(duals.drain(table.rows()..)).for_each(|(cut, dual)| cut.dual = dual);
        part.cuts.retain(|cut| cut.dual > 0.0);
        part.duals = duals;
        bound
    }
}
