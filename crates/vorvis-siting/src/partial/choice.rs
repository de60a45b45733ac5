//! A set of columns that is changed one at a time.

use super::best::{Aim, Best};
use super::subproblem::Subproblem;

pub(super) struct Choice<'a> {
    problem: &'a Subproblem,
    prices: &'a [f64],
    pub(super) columns: Vec<usize>,
    /// Where each chosen column is in `columns`.
    places: Vec<Option<usize>>,
    /// For each row, how many chosen columns see it, and the xor of their numbers: the column, if it is one.
    seers: Vec<(u32, u32)>,
    /// For each chosen column, the weight that only it covers.
    pub(super) alone: Vec<i64>,
    pub(super) covered: i64,
    pub(super) price: f64,
}

impl<'a> Choice<'a> {
    /// Rounds the subproblem's primals: the highest first, at first only those that still pay their way at `rate`.
    pub(super) fn rounded(problem: &'a Subproblem, prices: &'a [f64], room: f64, rate: f64) -> Self {
        let mut choice = Self {
            problem,
            prices,
            columns: Vec::new(),
            places: vec![None; prices.len()],
            seers: vec![(0, 0); problem.table.rows()],
            alone: vec![0; prices.len()],
            covered: problem.banked,
            price: 0.0,
        };
        let mut order: Vec<usize> =
            problem.table.columns().filter(|&column| problem.primals[column] > 0.01).collect();
        order.sort_by(|&a, &b| problem.primals[b].total_cmp(&problem.primals[a]));
        for part in [0.9, 0.6, 0.3, 0.0] {
            for &column in &order {
                if choice.price + prices[column] <= room
                    && choice.gain(column) as f64 > part * rate * prices[column]
                {
                    choice.add(column, |_| ());
                }
            }
        }
        choice
    }

    pub(super) fn has(&self, column: usize) -> bool {
        self.places[column].is_some()
    }

    fn gain(&self, column: usize) -> i64 {
        let rows = self.problem.table.rows_of(column).filter(|&row| self.seers[row].0 == 0);
        rows.map(|row| self.problem.weights[row]).sum()
    }

    /// Calls `overlaps` with each column that no longer covers some row alone.
    pub(super) fn add(&mut self, column: usize, mut overlaps: impl FnMut(usize)) {
        let mut gain = 0;
        for run in self.problem.table.runs(column) {
            for ((count, xor), weight) in
                self.seers[run.rows()].iter_mut().zip(&self.problem.weights[run.rows()])
            {
                if *count == 0 {
                    gain += weight;
                } else if *count == 1 {
                    self.alone[*xor as usize] -= weight;
                    overlaps(*xor as usize);
                }
                (*count, *xor) = (*count + 1, *xor ^ column as u32);
            }
        }
        self.alone[column] = gain;
        self.covered += gain;
        self.price += self.prices[column];
        self.places[column] = Some(self.columns.len());
        self.columns.push(column);
    }

    pub(super) fn remove(&mut self, column: usize) {
        for run in self.problem.table.runs(column) {
            for ((count, xor), weight) in
                self.seers[run.rows()].iter_mut().zip(&self.problem.weights[run.rows()])
            {
                (*count, *xor) = (*count - 1, *xor ^ column as u32);
                if *count == 1 {
                    self.alone[*xor as usize] += weight;
                }
            }
        }
        self.covered -= self.alone[column];
        self.price -= self.prices[column];
        let place = self.places[column].take().expect("it is chosen");
        self.columns.swap_remove(place);
        if let Some(&moved) = self.columns.get(place) {
            self.places[moved] = Some(place);
        }
    }

    /// The one of these columns that covers least alone for its price.
    pub(super) fn weakest(&self, among: impl Iterator<Item = usize>) -> Option<usize> {
        let worths = among.map(|column| (self.alone[column] as f64 / self.prices[column], column));
        worths.min_by(|a, b| a.0.total_cmp(&b.0)).map(|weakest| weakest.1)
    }

    /// Offers the choice if it could be better. Says whether it could.
    pub(super) fn offer(&self, best: &mut Best) -> bool {
        let could =
            self.covered >= best.need() || matches!(best.aim, Aim::Most(_)) && self.covered > best.weight;
        if could {
            best.offer(self.problem.choice(&self.columns), self.covered);
        }
        could
    }
}
