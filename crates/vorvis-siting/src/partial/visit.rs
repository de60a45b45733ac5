//! Narrows one market until the solver can settle it, and splits it where narrowing stalls.

use std::rc::Rc;

use super::Market;
use super::anneal::anneal;
use super::ceiling::Ceiling;
use super::choice::Choice;
use super::market::Fate;
use super::program::settle;
use super::search::{Branch, Limits, Search};
use crate::saddle::{Rule, Saddle};
use crate::table::running_totals;

/// The solver gets markets of up to this many rows.
const SOLVER_ROWS: usize = 100;
/// Narrowing stalls when a round of the relaxation closes less than this part of the gap to the need.
const STALL: f64 = 0.1;

impl Search<'_> {
    pub(super) fn ceiling(&self, market: &Market) -> Ceiling {
        Ceiling::new(market, &self.best.prices(market), self.best.room(market).max(0.0), self.best.need())
    }

    /// Settles a branch, or leaves what remains of it waiting.
    pub(super) fn visit(&mut self, branch: Branch) {
        let Branch { parent, decision, mut limits } = branch;
        if limits.most < self.best.need() as f64 {
            return;
        }
        let mut fates = vec![Fate::Open; parent.levels.len()];
        decision.into_iter().for_each(|(column, fate)| fates[column] = fate);
        let mut market = self.narrow(&parent, fates);
        let mut needs_annealing = decision.is_none();
        while !self.clock.is_up() {
            let Some(ceiling) = self.relax(&mut market, &mut limits, decision.is_none()) else { return };
            if std::mem::take(&mut needs_annealing) {
                anneal(&market, &ceiling, &mut self.best, self.effort.swaps, self.clock);
                continue;
            }
            let gap = ceiling.most - self.best.need() as f64;
            let fate = |&margin: &f64| match margin {
                _ if margin.abs() <= gap => Fate::Open,
                0.0.. => Fate::Taken,
                _ => Fate::Dropped,
            };
            let before = market.levels.len();
            market = self.narrow(&market, ceiling.margins.iter().map(fate).collect());
            if market.levels.is_empty()
                || market.levels.len() * 10 < before * 9
                || self.best.room(&market) < 0.0
            {
                continue;
            }
            if market.table.rows() <= SOLVER_ROWS && settle(&market, &mut self.best, self.clock) {
                return;
            }
            return self.split(market, limits);
        }
        self.waiting.push(Branch { parent, decision, limits });
    }

    fn narrow(&self, market: &Market, fates: Vec<Fate>) -> Market {
        let market = market.narrowed(self.best.costs, |column| fates[column]);
        let left = self.best.left(&market);
        market.trimmed(self.best.costs, &left, self.clock)
    }

    /// Lowers the market's ceiling until that stalls. `None` if it holds no better choice.
    fn relax(&mut self, market: &mut Market, limits: &mut Limits, is_root: bool) -> Option<Ceiling> {
        if market.banked >= self.best.need() {
            self.best.offer(market.choice(&[]), market.banked);
        }
        let (prices, room) = (self.best.prices(market), self.best.room(market));
        if room < 0.0 || prices.is_empty() {
            return None;
        }
        let (table, weights) =
            (market.table.clone(), market.weights.iter().map(|&weight| weight as f64).collect());
        let mut saddle = Saddle::new(&table, &prices, weights, Rule::Room(room), self.balance);
        let mut ceiling = self.ceiling(market);
        let mut stalls = 0;
        while stalls < if is_root { 3 } else { 1 }
            && ceiling.most >= self.best.need() as f64
            && !self.clock.is_up()
        {
            saddle.advance(&mut market.levels, &mut market.credits, self.clock);
            let next = self.ceiling(market);
            let gap = ceiling.most - self.best.need() as f64;
            stalls +=
                usize::from(ceiling.most - next.most <= gap * if is_root { STALL / 4.0 } else { STALL });
            if next.most < ceiling.most {
                ceiling = next;
            }
            limits.most = limits.most.min(ceiling.most);
            limits.least_price =
                limits.least_price.max(self.best.unit.price(&market.spent) + ceiling.least_price);
            let found = self.found(Some(*limits));
            (self.report)(&found);
        }
        self.balance = saddle.balance;
        if ceiling.most < self.best.need() as f64 {
            return None;
        }
        Choice::rounded(market, &prices, room, ceiling.rate).offer(&mut self.best);
        (ceiling.most >= self.best.need() as f64).then_some(ceiling)
    }

    /// Leaves the market waiting in two halves: with and without the column that is most in doubt.
    fn split(&mut self, market: Market, limits: Limits) {
        let prices = self.best.prices(&market);
        let totals = running_totals(market.weights.iter().copied());
        // If no level is in doubt, rounding has hidden an excess of cost, and the dearest column is to blame.
        let doubt = |column: usize| {
            let level = market.levels[column];
            let doubt = (level * (1.0 - level) - 1e-4).max(0.0) * market.table.sum(column, &totals) as f64;
            (doubt as i64, (level * prices[column]) as i64)
        };
        let column =
            market.table.columns().max_by_key(|&column| doubt(column)).expect("the market is not empty");
        let parent = Rc::new(market);
        for fate in [Fate::Dropped, Fate::Taken] {
            self.waiting.push(Branch { parent: parent.clone(), decision: Some((column, fate)), limits });
        }
    }
}
