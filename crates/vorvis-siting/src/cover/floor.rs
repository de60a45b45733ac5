//! A lower bound on the price of a cover: Σ demand · credit, less what any column's credits exceed its price by.

use super::reduce::Demands;
use crate::clock::Clock;
use crate::saddle::{Rule, Saddle};
use crate::table::running_totals;

/// Covers the rounding of the sums, relative to all that the rows claim.
const ROUNDING: f64 = 1e-9;

pub(super) struct Floor {
    pub(super) least: f64,
    /// Each column's price less its credits. Taking one with a positive margin raises `least` by that much, as
    /// does leaving out one with a negative margin.
    pub(super) margins: Vec<f64>,
}

/// What the search for good credits keeps from one part to the next.
pub(super) struct Raiser {
    /// The price that a credit of 1 stands for.
    pub(super) scale: f64,
    pub(super) balance: f64,
    pub(super) clock: Clock,
}

impl Raiser {
    /// Raises the floor until it is above the room, or rounds close less than `stall` of the gap to it.
    pub(super) fn raise(
        &mut self,
        part: &mut Demands,
        prices: &[f64],
        levels: &mut [f64],
        room: f64,
        stall: f64,
    ) -> Floor {
        let table = &part.table;
        let columns = |terms: &[usize]| terms.iter().filter_map(|&term| table.column_of(term)).collect();
        let extra: Vec<Vec<usize>> = part.halved.iter().map(|halved| columns(&halved.terms)).collect();
        let demands: Vec<u32> =
            part.demands.iter().copied().chain(part.halved.iter().map(|halved| halved.demand)).collect();
        let mut credits: Vec<f64> =
            part.credits.iter().copied().chain(part.halved.iter().map(|halved| halved.credit)).collect();

        let floor_of = |credits: &[f64]| {
            let totals = running_totals(credits.iter().map(|credit| credit * self.scale));
            let mut margins: Vec<f64> =
                table.columns().map(|column| prices[column] - table.sum(column, &totals)).collect();
            for (terms, credit) in extra.iter().zip(&credits[table.rows()..]) {
                terms.iter().for_each(|&column| margins[column] -= credit * self.scale);
            }
            let claimed: f64 = credits
                .iter()
                .zip(&demands)
                .map(|(credit, &demand)| credit * self.scale * f64::from(demand))
                .sum();
            Floor {
                least: claimed * (1.0 - ROUNDING) + margins.iter().map(|margin| margin.min(0.0)).sum::<f64>(),
                margins,
            }
        };
        let rule = Rule::Demands { demands: &demands, extra: &extra };
        let mut saddle = Saddle::new(table, prices, vec![self.scale; demands.len()], rule, self.balance);
        let (mut floor, mut stalls) = (floor_of(&credits), 0);
        while stalls < 2 && floor.least <= room && !self.clock.is_up() {
            saddle.advance(levels, &mut credits, self.clock);
            let next = floor_of(&credits);
            stalls += usize::from(next.least - floor.least <= stall * (room - floor.least) + ROUNDING * room);
            if next.least > floor.least {
                floor = next;
            }
        }
        self.balance = saddle.balance;
        part.halved
            .iter_mut()
            .zip(credits.drain(table.rows()..))
            .for_each(|(halved, credit)| halved.credit = credit);
        part.halved.retain(|halved| halved.credit > 0.0);
        part.credits = credits;
        floor
    }
}
