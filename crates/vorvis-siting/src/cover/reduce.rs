//! Shrinks a cover by forced choices and dominance, and splits what is left into independent parts.

use vorvis_colvis::internal::DisjointSets;
use vorvis_exact::Number;

use super::zero_half::ZeroHalf;
use crate::clock::Clock;
use crate::dominance::{forced_columns, implied_rows, needless_columns, rows_implied_by_neighbours};
use crate::solver::Program;
use crate::table::{RowRun, Table, kept};

/// A larger matrix is not written out: it would take gigabytes, and never be solved.
pub(super) const MOST_ENTRIES: usize = 5_000_000;
/// Once the rounds have gone through this many rows and columns, each must remove a hundredth to earn the next.
const PATIENCE: usize = 100_000_000;

/// A table whose every row demands at least one of its columns.
#[derive(Clone)]
pub(super) struct Demands {
    pub(super) table: Table,
    pub(super) demands: Vec<u32>,
    /// Where the search for a bound has got to, for each row.
    pub(super) duals: Vec<f64>,
    /// Zero-half cuts, which follow from the rows. A term that is no column counts 0.
    pub(super) cuts: Vec<ZeroHalf>,
}

impl Demands {
    pub(super) fn new(table: &Table, columns: impl Iterator<Item = usize>, demands: &[u32]) -> Self {
        let implied = rows_implied_by_neighbours(table, demands);
        let keep = |row: usize| demands[row] > 0 && !implied[row];
        let table = table.part(columns, keep);
        Self { duals: vec![0.0; table.rows()], table, demands: kept(demands, keep), cuts: Vec::new() }
    }

    /// What is left to do once some columns are taken and some dropped.
    pub(super) fn decided(
        &self,
        is_taken: impl Fn(usize) -> bool,
        is_dropped: impl Fn(usize) -> bool,
    ) -> Self {
        let met = self.table.counts(self.table.columns().filter(|&column| is_taken(column)));
        let demands: Vec<u32> =
            self.demands.iter().zip(met).map(|(demand, met)| demand.saturating_sub(met)).collect();
        let open = self.table.columns().filter(|&column| !is_taken(column) && !is_dropped(column));
        let keep = |row: usize| demands[row] > 0;
        let mut cuts = self.cuts.clone();
        for column in self.table.columns().filter(|&column| is_taken(column)) {
            for ZeroHalf { terms, demand, .. } in &mut cuts {
                let copies = terms.iter().filter(|&&term| term == self.table.candidate(column)).count();
                *demand = demand.saturating_sub(copies as u32);
            }
        }
        cuts.retain(|cut| cut.demand > 0);
        Self {
            table: self.table.part(open, keep),
            demands: kept(&demands, keep),
            duals: kept(&self.duals, keep),
            cuts,
        }
    }

    fn without_rows(self, implied: &[bool]) -> Self {
        let keep = |row: usize| !implied[row];
        let table = self.table.part(self.table.columns(), keep);
        Self { table, demands: kept(&self.demands, keep), duals: kept(&self.duals, keep), ..self }
    }

    fn size(&self) -> usize {
        self.table.rows() + self.table.columns().len()
    }

    pub(super) fn is_met_by(&self, columns: &[usize]) -> bool {
        let counts = self.table.counts(columns.iter().copied());
        counts.iter().zip(&self.demands).all(|(count, demand)| count >= demand)
    }

    pub(super) fn is_feasible(&self) -> bool {
        self.is_met_by(&Vec::from_iter(self.table.columns()))
    }

    pub(super) fn program(&self, prices: Vec<f64>, start: Option<Vec<usize>>, nodes: u64) -> Program {
        let constraint = |(seers, &demand): (Vec<u32>, &u32)| {
            (seers.into_iter().map(|seer| (seer as usize, 1.0)).collect(), f64::from(demand))
        };
        let constraints = self.table.seers().into_iter().zip(&self.demands).map(constraint).collect();
        Program { choices: prices.len(), objective: prices, constraints, start, nodes }
    }

    /// The candidates that some best choice holds, and what they leave to do.
    pub(super) fn reduce(mut self, costs: &[Number], clock: Clock) -> (Vec<usize>, Self) {
        let (mut chosen, mut work) = (Vec::new(), 0);
        while !clock.is_up() {
            let before = self.size();
            let copies = self.demands.iter().max().map_or(1, |&most| most as usize);
            let needless = needless_columns(&self.table, costs, copies, clock);
            self = self.decided(|_| false, |column| needless[column]);

            let forced = forced_columns(&self.table, &self.demands);
            let is_taken =
                |column: usize| forced[column] || costs[self.table.candidate(column)] == Number::ZERO;
            chosen.extend(self.table.candidates_where(is_taken));
            self = self.decided(is_taken, |_| false);

            let implied = rows_implied_by_neighbours(&self.table, &self.demands);
            self = self.without_rows(&implied);
            let implied = implied_rows(&self.table, &self.demands, clock);
            self = self.without_rows(&implied);
            work += before;
            if before - self.size() <= if work < PATIENCE { 0 } else { before / 100 } {
                break;
            }
        }
        (chosen, self)
    }

    /// The parts that share no column.
    pub(super) fn split(self) -> Vec<Self> {
        let table = &self.table;
        let mut sets = DisjointSets::new(table.rows());
        let mut reach = vec![0; table.rows()];
        for column in table.columns() {
            for run in table.runs(column) {
                reach[run.start as usize] = run.end.max(reach[run.start as usize]);
                sets.join(table.runs(column)[0].start as usize, run.start as usize);
            }
        }
        let mut furthest = 0;
        for (row, &reach) in reach.iter().enumerate() {
            if row < furthest as usize {
                sets.join(row - 1, row);
            }
            furthest = furthest.max(reach);
        }

        // For each row, its part and its place in that part. A root is its part's first row.
        let mut homes: Vec<(usize, u32)> = Vec::with_capacity(table.rows());
        let mut rows: Vec<(Vec<u32>, Vec<f64>)> = Vec::new();
        for row in 0..table.rows() {
            let part = homes.get(sets.root(row)).map_or(rows.len(), |home| home.0);
            rows.resize(rows.len().max(part + 1), Default::default());
            let (demands, duals) = &mut rows[part];
            homes.push((part, demands.len() as u32));
            demands.push(self.demands[row]);
            duals.push(self.duals[row]);
        }
        let empty = |(demands, duals): (Vec<u32>, _)| Self {
            table: Table::new(demands.len()),
            demands,
            duals,
            cuts: Vec::new(),
        };
        let mut parts: Vec<Self> = rows.into_iter().map(empty).collect();
        let moved = |run: &RowRun| RowRun {
            start: homes[run.start as usize].1,
            end: homes[run.end as usize - 1].1 + 1,
        };
        for column in table.columns() {
            let runs = table.runs(column);
            parts[homes[runs[0].start as usize].0]
                .table
                .push(table.candidate(column), runs.iter().map(moved));
        }
        for mut cut in self.cuts {
            let columns = table.columns_of(&cut.terms);
            cut.terms = table.candidates_of(&columns);
            let mut homes = columns.iter().map(|&column| homes[table.runs(column)[0].start as usize].0);
            if let Some(home) = homes.next()
                && homes.all(|other| other == home)
            {
                parts[home].cuts.push(cut);
            }
        }
        parts
    }
}
