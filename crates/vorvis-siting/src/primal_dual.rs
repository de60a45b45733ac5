//! Seeks the duals that give a tight bound, for covers and for partial covers alike.
//!
//! Each row pays its *dual* to every column that sees it, and each column has a *primal* value from 0 to 1. A
//! primal rises while the column's duals exceed its price, and a dual rises while the primals fall short of
//! the row's demand. This is the primal-dual hybrid gradient method, with restarts and Halpern's anchoring. Any
//! duals give a valid bound, so nothing here need be trusted: the callers add their bounds up afresh.

use crate::clock::Clock;
use crate::table::{Table, running_totals};

/// Steps between two restarts.
const STEPS: usize = 40;
/// Where the balance of the two step sizes starts.
pub(crate) const FIRST_BALANCE: f64 = 0.3;

/// What the primals must do.
#[derive(Clone, Copy)]
pub(crate) enum Rule<'a> {
    /// Meet each row's demand, whatever the price. After the table's rows come `extra` ones, as lists of columns.
    Demands { demands: &'a [u32], extra: &'a [Vec<usize>] },
    /// Keep the sum of prices within this. A row demands 1, and pays at most its weight.
    Room(f64),
}

/// A step takes time linear in the rows and runs.
pub(crate) struct PrimalDual<'a> {
    table: &'a Table,
    extra: &'a [Vec<usize>],
    prices: &'a [f64],
    /// A dual counts in units of its row's weight.
    weights: Vec<f64>,
    rule: Rule<'a>,
    /// Of the steps of the primals against those of the duals.
    pub(crate) balance: f64,
    /// The weight that a step of price is worth.
    rate: f64,
    lengths: Vec<f64>,
    counts: Vec<f64>,
    demands: Vec<f64>,
}

impl<'a> PrimalDual<'a> {
    pub(crate) fn new(
        table: &'a Table,
        prices: &'a [f64],
        weights: Vec<f64>,
        rule: Rule<'a>,
        balance: f64,
    ) -> Self {
        let totals = running_totals(weights.iter().copied());
        let (rate, demands, extra) = match rule {
            Rule::Demands { demands, extra } => {
                (1.0, demands.iter().map(|&demand| demand.into()).collect(), extra)
            }
            Rule::Room(_) => (0.0, vec![1.0; table.rows()], &[][..]),
        };
        let mut lengths: Vec<f64> = table.columns().map(|column| table.sum(column, &totals)).collect();
        let mut counts: Vec<f64> = table.counts(table.columns()).into_iter().map(f64::from).collect();
        for (terms, weight) in extra.iter().zip(&weights[table.rows()..]) {
            terms.iter().for_each(|&column| lengths[column] += weight);
            counts.push(terms.len().max(1) as f64);
        }
        Self { table, extra, prices, weights, rule, balance, rate, lengths, counts, demands }
    }

    /// Runs from one restart to the next.
    pub(crate) fn advance(&mut self, primals: &mut [f64], duals: &mut [f64], clock: Clock) {
        let Self { table, extra, prices, .. } = *self;
        let (first_primals, first_duals) = (primals.to_vec(), duals.to_vec());
        let primal_steps: Vec<f64> = self.lengths.iter().map(|length| self.balance / length).collect();
        let dual_steps: Vec<f64> = self.counts.iter().map(|count| 1.0 / (self.balance * count)).collect();
        let most_dual = if let Rule::Room(_) = self.rule { 1.0 } else { f64::MAX };
        let (mut totals, mut loads) = (vec![0.0; table.rows() + 1], vec![0.0; table.rows() + 1]);
        let (mut wishes, mut aheads) = (vec![0.0; primals.len()], vec![0.0; primals.len()]);
        for step in 1..=STEPS {
            let is_last = step == STEPS || clock.is_up();
            // The next point lies between the first and the reflection of the current one in its plain step.
            let pull = 1.0 / (step + 1) as f64;
            let next = |first: f64, now: f64, plain: f64| {
                if is_last { plain } else { pull * first + (1.0 - pull) * (2.0 * plain - now) }
            };
            let mut total = 0.0;
            for ((sum, weight), dual) in totals[1..].iter_mut().zip(&self.weights).zip(&*duals) {
                total += weight * dual;
                *sum = total;
            }
            for column in table.columns() {
                wishes[column] = primals[column] + primal_steps[column] * table.sum(column, &totals);
            }
            for (terms, row) in extra.iter().zip(table.rows()..) {
                let dual = self.weights[row] * duals[row];
                terms.iter().for_each(|&column| wishes[column] += primal_steps[column] * dual);
            }
            if let Rule::Room(room) = self.rule {
                self.fit_rate(&wishes, &primal_steps, room);
            }
            loads.fill(0.0);
            for column in table.columns() {
                let plain =
                    (wishes[column] - primal_steps[column] * prices[column] * self.rate).clamp(0.0, 1.0);
                let ahead = 2.0 * plain - primals[column];
                aheads[column] = ahead;
                if ahead != 0.0 {
                    for run in table.runs(column) {
                        loads[run.start as usize] += ahead;
                        loads[run.end as usize] -= ahead;
                    }
                }
                primals[column] = next(first_primals[column], primals[column], plain);
            }
            let mut load = 0.0;
            for (row, dual) in duals.iter_mut().enumerate() {
                load = match row.checked_sub(table.rows()) {
                    None => load + loads[row],
                    Some(at) => extra[at].iter().map(|&column| aheads[column]).sum(),
                };
                let plain = *dual - dual_steps[row] * (load - self.demands[row]);
                *dual = next(first_duals[row], *dual, plain.clamp(0.0, most_dual));
            }
            if is_last {
                break;
            }
        }
        let primal_move = |at: usize| self.lengths[at] * (primals[at] - first_primals[at]).powi(2);
        let dual_move =
            |at: usize| self.weights[at] * self.counts[at] * (duals[at] - first_duals[at]).powi(2);
        let ratio =
            table.columns().map(primal_move).sum::<f64>() / (0..duals.len()).map(dual_move).sum::<f64>();
        if ratio.is_normal() {
            self.balance = (self.balance * ratio.sqrt()).sqrt().clamp(0.02, 50.0);
        }
    }

    /// Finds the rate at which the primals just fill the room, by Newton's method inside a bracket.
    fn fit_rate(&mut self, wishes: &[f64], steps: &[f64], room: f64) {
        let columns = || wishes.iter().zip(steps).zip(self.prices);
        let (mut low, mut high) = (0.0, f64::INFINITY);
        for _ in 0..40 {
            let (mut excess, mut slope) = (-room, 0.0);
            for ((wish, step), price) in columns() {
                let primal = wish - step * price * self.rate;
                if primal >= 1.0 {
                    excess += price;
                } else if primal > 0.0 {
                    excess += price * primal;
                    slope += price * price * step;
                }
            }
            if excess.abs() <= 1e-6 * room || excess < 0.0 && self.rate == 0.0 {
                return;
            }
            *(if excess > 0.0 { &mut low } else { &mut high }) = self.rate;
            self.rate = (self.rate + excess / slope).max(0.0);
            if !(self.rate < high && (self.rate > low || low == 0.0)) {
                let prohibitive =
                    columns().map(|((wish, step), price)| wish / (step * price)).fold(0.0, f64::max);
                self.rate = low.midpoint(high.min(prohibitive));
            }
        }
    }
}
