//! What is still to be decided.

use rustc_hash::FxHashMap;
use vorvis_exact::Number;

use crate::clock::Clock;
use crate::dominance::needless_columns;
use crate::prices::total;
use crate::table::{Table, kept};

/// Alike rows lie close together, so forgetting older ones loses little, and keeps the rest in the cache.
const MOST_PRINTS: usize = 100_000;

/// What becomes of a column when a subproblem is narrowed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    Open,
    Taken,
    Dropped,
}

/// The undecided candidates, and the weighted rows that they could add.
#[derive(Clone)]
pub(crate) struct Subproblem {
    pub(crate) table: Table,
    pub(crate) weights: Vec<i64>,
    /// The candidates decided for.
    pub(super) taken: Vec<usize>,
    /// What they cost.
    pub(super) spent: Number,
    /// What they cover.
    pub(super) banked: i64,
    /// For each column, from 0 to 1: how much of it the relaxation takes.
    pub(super) primals: Vec<f64>,
    /// For each row, from 0 to 1: the part of its weight that the relaxation pays to each column that sees it.
    pub(super) duals: Vec<f64>,
}

impl Subproblem {
    pub(crate) fn new(table: Table, weights: Vec<i64>) -> Self {
        let (primals, duals) = (vec![0.0; table.columns().len()], vec![0.5; table.rows()]);
        Self { table, weights, taken: Vec::new(), spent: Number::ZERO, banked: 0, primals, duals }
    }

    /// What is covered if every column is taken.
    pub(crate) fn most(&self) -> i64 {
        self.banked + self.weights.iter().sum::<i64>()
    }

    /// The candidates that are chosen if these columns are.
    pub(super) fn choice(&self, columns: &[usize]) -> Vec<usize> {
        [self.taken.clone(), self.table.candidates_of(columns)].concat()
    }

    /// What is covered if these columns are taken.
    pub(crate) fn covered(&self, columns: impl IntoIterator<Item = usize>) -> i64 {
        let counts = self.table.counts(columns);
        self.banked
            + counts.iter().zip(&self.weights).filter(|(count, _)| **count > 0).map(|row| row.1).sum::<i64>()
    }

    /// The subproblem without the columns that cost more than `most`, or that others can replace.
    pub(crate) fn trimmed(self, costs: &[Number], most: &Number, clock: Clock) -> Self {
        if clock.is_up() {
            return self;
        }
        let needless = needless_columns(&self.table, costs, 1, clock);
        let is_out = |column: usize| needless[column] || costs[self.table.candidate(column)] > *most;
        if clock.is_up() || !self.table.columns().any(is_out) {
            return self;
        }
        self.narrowed(costs, |column| if is_out(column) { Fate::Dropped } else { Fate::Open })
    }

    /// The subproblem after these decisions. Rows that the same open columns see become one.
    pub(crate) fn narrowed(&self, costs: &[Number], fate: impl Fn(usize) -> Fate) -> Self {
        let table = &self.table;
        let with =
            |wanted: Fate| table.columns().filter(|&column| fate(column) == wanted).collect::<Vec<_>>();
        let (open, taken) = (with(Fate::Open), with(Fate::Taken));
        let covered = table.counts(taken.iter().copied());

        // Two sets of columns share a fingerprint with a chance of 2⁻¹²⁸.
        let mut rng = fastrand::Rng::with_seed(0);
        let prints =
            table.fold_rows(open.iter().copied(), |_| rng.u128(..), u128::wrapping_add, u128::wrapping_sub);
        let mut firsts = FxHashMap::default();
        let (mut weights, mut weighted_duals) = (vec![0; table.rows()], vec![0.0; table.rows()]);
        let (mut banked, mut latest) = (self.banked, (0, 0));
        for (row, &print) in prints.iter().enumerate() {
            if covered[row] > 0 {
                banked += self.weights[row];
            } else if print != 0 {
                if latest.0 != print {
                    if firsts.len() == MOST_PRINTS {
                        firsts.clear();
                    }
                    latest = (print, *firsts.entry(print).or_insert(row));
                }
                weights[latest.1] += self.weights[row];
                weighted_duals[latest.1] += self.weights[row] as f64 * self.duals[row];
            }
        }
        let keep = |row: usize| weights[row] > 0;
        let rest = table.part(open.iter().copied(), keep);
        let rows = (0..table.rows()).filter(|&row| keep(row));
        Self {
            primals: table.columns_of(rest.candidates()).iter().map(|&column| self.primals[column]).collect(),
            duals: rows.map(|row| weighted_duals[row] / weights[row] as f64).collect(),
            weights: kept(&weights, keep),
            spent: &self.spent + &total(costs, &table.candidates_of(&taken)),
            taken: self.choice(&taken),
            banked,
            table: rest,
        }
    }
}
