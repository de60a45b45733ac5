//! All that the planner knows of the ground: a table whose rows have exact weights.

use std::borrow::Cow;
use std::cmp::Ordering;

use vorvis_exact::Number;
use vorvis_exact::internal::Approx;

use crate::Error;
use crate::table::{RowRun, Table, runs_of, runs_where};

/// The exact weights of rows, which are all positive.
pub(crate) trait Weights: Sync {
    /// Orders the weight of the runs and that of the others with `more` added.
    fn compare(&self, runs: &[RowRun], others: &[RowRun], more: &Number) -> Ordering;

    /// The float nearest to the weight of the runs beyond `offset`, counted in `unit`s.
    fn measure(&self, runs: &[RowRun], offset: &Number, unit: &Number) -> f64;

    /// A row's weight, found quickly.
    fn roughly(&self, row: u32) -> Approx;

    /// The table to cover if no gap may be longer than this.
    fn windows(&self, table: &Table, gap: &Number) -> Result<Table, Error>;
}

/// Its columns are all the candidates.
pub(crate) struct WeightedTable<'a> {
    pub(crate) table: Cow<'a, Table>,
    pub(crate) weights: Box<dyn Weights + 'a>,
    /// What all rows weigh together.
    pub(crate) whole: Number,
    /// Whether the rows are the cells of an area.
    pub(crate) has_cells: bool,
}

/// What some rows weigh, and that as a percentage of the whole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Extent {
    pub(crate) weight: f64,
    pub(crate) share: f64,
}

impl WeightedTable<'_> {
    /// What these candidates see together.
    pub(crate) fn seen_by(&self, candidates: &[usize]) -> Vec<RowRun> {
        runs_where(&self.table.counts(candidates.iter().copied()), |count| count > 0)
    }

    /// What just one of these candidates sees.
    pub(crate) fn seen_once(&self, candidates: &[usize]) -> Vec<RowRun> {
        runs_where(&self.table.counts(candidates.iter().copied()), |count| count == 1)
    }

    /// What these candidates see and the others do not.
    pub(crate) fn seen_only_by(&self, candidates: &[usize], others: &[usize]) -> Vec<RowRun> {
        let [own, other] = [candidates, others].map(|towers| self.table.counts(towers.iter().copied()));
        runs_of((0..own.len()).filter(|&row| own[row] > 0 && other[row] == 0))
    }

    /// Whether the runs weigh this much or more, exactly.
    pub(crate) fn reaches(&self, runs: &[RowRun], weight: &Number) -> bool {
        self.weights.compare(runs, &[], weight).is_ge()
    }

    /// The float nearest to the weight of the runs.
    pub(crate) fn weigh(&self, runs: &[RowRun]) -> f64 {
        self.weights.measure(runs, &Number::ZERO, &Number::ONE)
    }

    pub(crate) fn extent(&self, runs: &[RowRun]) -> Extent {
        let share = self.weights.measure(runs, &Number::ZERO, &self.percent(&Number::ONE));
        Extent { weight: self.weigh(runs), share }
    }

    /// The weight that is this percentage of the whole.
    pub(crate) fn percent(&self, share: &Number) -> Number {
        share * &self.whole / 100.into()
    }
}
