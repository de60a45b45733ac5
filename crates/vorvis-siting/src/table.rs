//! Who sees what, as a matrix of zeros and ones that is never written out.

use std::ops::{Add, Range};
use std::sync::Arc;

use vorvis_colvis::internal::{OutOfMemory, reserve};

/// The rows from `start` up to `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RowRun {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl RowRun {
    pub(crate) fn rows(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// If they have no row in common, it starts at or after its end.
    pub(crate) fn overlap(self, other: Self) -> Self {
        Self { start: self.start.max(other.start), end: self.end.min(other.end) }
    }
}

/// A row for each piece of the ground and a column for each candidate. A column is kept as its runs of ones, so
/// the table is no larger than the viewsheds. Runs are sorted and do not touch.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    rows: usize,
    /// The candidate of each column, increasing.
    candidates: Vec<usize>,
    /// Where each column's runs begin, and the last ends.
    offsets: Vec<usize>,
    runs: Vec<RowRun>,
}

impl Table {
    pub(crate) fn new(rows: usize) -> Self {
        Self { rows, candidates: Vec::new(), offsets: vec![0], runs: Vec::new() }
    }

    /// Adds a column. Its runs are sorted by their starts, but may be empty or overlap.
    pub(crate) fn push(&mut self, candidate: usize, runs: impl IntoIterator<Item = RowRun>) {
        let first = self.runs.len();
        for run in runs.into_iter().filter(|run| run.start < run.end) {
            match self.runs[first..].last_mut() {
                Some(last) if last.end >= run.start => last.end = last.end.max(run.end),
                _ => self.runs.push(run),
            }
        }
        self.candidates.push(candidate);
        self.offsets.push(self.runs.len());
    }

    pub(crate) fn reserve(&mut self, runs: usize) -> Result<(), OutOfMemory> {
        reserve(&mut self.runs, runs)
    }

    pub(crate) fn run_count(&self) -> usize {
        self.runs.len()
    }

    pub(crate) fn rows(&self) -> usize {
        self.rows
    }

    pub(crate) fn columns(&self) -> Range<usize> {
        0..self.candidates.len()
    }

    pub(crate) fn candidate(&self, column: usize) -> usize {
        self.candidates[column]
    }

    pub(crate) fn candidates(&self) -> &[usize] {
        &self.candidates
    }

    pub(crate) fn candidates_of(&self, columns: &[usize]) -> Vec<usize> {
        columns.iter().map(|&column| self.candidates[column]).collect()
    }

    /// The columns of those of these candidates that have one.
    pub(crate) fn columns_of(&self, candidates: &[usize]) -> Vec<usize> {
        candidates.iter().filter_map(|candidate| self.candidates.binary_search(candidate).ok()).collect()
    }

    /// The candidates of the columns that pass the test.
    pub(crate) fn candidates_where(&self, test: impl Fn(usize) -> bool) -> Vec<usize> {
        kept(&self.candidates, test)
    }

    pub(crate) fn runs(&self, column: usize) -> &[RowRun] {
        &self.runs[self.offsets[column]..self.offsets[column + 1]]
    }

    pub(crate) fn rows_of(&self, column: usize) -> impl Iterator<Item = usize> {
        self.runs(column).iter().flat_map(|run| run.rows())
    }

    /// The parts of these sorted runs that a column sees.
    pub(crate) fn among(&self, column: usize, runs: &[RowRun]) -> Vec<RowRun> {
        let within = |&own: &RowRun| {
            let later = &runs[runs.partition_point(|run| run.end <= own.start)..];
            later.iter().take_while(move |run| run.start < own.end).map(move |run| run.overlap(own))
        };
        self.runs(column).iter().flat_map(within).collect()
    }

    /// How many ones a column has.
    pub(crate) fn size(&self, column: usize) -> usize {
        self.runs(column).iter().map(|run| run.rows().len()).sum()
    }

    /// How many ones there are.
    pub(crate) fn entries(&self) -> usize {
        self.runs.iter().map(|run| run.rows().len()).sum()
    }

    /// How many of these columns see each row.
    pub(crate) fn counts(&self, columns: impl IntoIterator<Item = usize>) -> Vec<u32> {
        self.fold_rows(columns, |_| 1, u32::wrapping_add, u32::wrapping_sub)
    }

    /// For each row, the combined value of those of `columns` that see it. `leave` undoes `join`.
    pub(crate) fn fold_rows<T: Copy + Default>(
        &self,
        columns: impl IntoIterator<Item = usize>,
        mut value: impl FnMut(usize) -> T,
        join: impl Fn(T, T) -> T,
        leave: impl Fn(T, T) -> T,
    ) -> Vec<T> {
        let mut steps = vec![T::default(); self.rows + 1];
        for column in columns {
            let value = value(column);
            for run in self.runs(column) {
                steps[run.start as usize] = join(steps[run.start as usize], value);
                steps[run.end as usize] = leave(steps[run.end as usize], value);
            }
        }
        steps.pop();
        let mut total = T::default();
        for step in &mut steps {
            total = join(total, *step);
            *step = total;
        }
        steps
    }

    /// The sum of some values over a column's rows, given their [`running_totals`].
    pub(crate) fn sum<T>(&self, column: usize, totals: &[T]) -> T
    where
        T: Copy + std::iter::Sum + std::ops::Sub<Output = T>,
    {
        self.runs(column).iter().map(|run| totals[run.end as usize] - totals[run.start as usize]).sum()
    }

    /// The table of these columns and the rows to `keep`, without the columns that then see nothing.
    pub(crate) fn part(
        &self,
        columns: impl IntoIterator<Item = usize>,
        keep: impl Fn(usize) -> bool,
    ) -> Self {
        let kept_before = running_totals((0..self.rows).map(|row| u32::from(keep(row))));
        let moved = |run: &RowRun| RowRun {
            start: kept_before[run.start as usize],
            end: kept_before[run.end as usize],
        };
        let mut part = Self::new(kept_before[self.rows] as usize);
        for column in columns.into_iter().filter(|&column| self.sum(column, &kept_before) > 0) {
            part.push(self.candidates[column], self.runs(column).iter().map(moved));
        }
        part
    }

    /// The table with a column for each of `count` candidates, and further rows, given as the candidates that see
    /// them. Only those to `keep` see anything.
    pub(crate) fn padded(
        &self,
        count: usize,
        keep: impl Fn(usize) -> bool,
        further: &[Arc<[usize]>],
    ) -> Self {
        let mut added = vec![Vec::new(); count];
        for (seers, row) in further.iter().zip(self.rows as u32..) {
            seers.iter().for_each(|&seer| added[seer].push(RowRun { start: row, end: row + 1 }));
        }
        let mut padded = Self::new(self.rows + further.len());
        for (candidate, added) in added.iter().enumerate() {
            let own = self.candidates.binary_search(&candidate).map_or(&[][..], |column| self.runs(column));
            padded.push(
                candidate,
                keep(candidate).then(|| own.iter().chain(added).copied()).into_iter().flatten(),
            );
        }
        padded
    }

    /// The columns that see each row: the matrix written out.
    pub(crate) fn seers(&self) -> Vec<Vec<u32>> {
        let mut seers = vec![Vec::new(); self.rows];
        self.columns().for_each(|column| self.rows_of(column).for_each(|row| seers[row].push(column as u32)));
        seers
    }

    /// Calls `visit` with each row and the columns that see it, until it returns `false`.
    pub(crate) fn sweep(&self, mut visit: impl FnMut(usize, &[u32]) -> bool) {
        let mut next = vec![0; self.rows + 2];
        self.runs.iter().flat_map(|run| [run.start, run.end]).for_each(|row| next[row as usize + 1] += 1);
        (0..=self.rows).for_each(|row| next[row + 1] += next[row]);
        let mut changes = vec![0; 2 * self.runs.len()];
        for column in self.columns() {
            for row in self.runs(column).iter().flat_map(|run| [run.start, run.end]) {
                changes[next[row as usize]] = column as u32;
                next[row as usize] += 1;
            }
        }
        let (mut active, mut places) = (Vec::new(), vec![None; self.candidates.len()]);
        let mut done = 0;
        for (row, &end) in next[..self.rows].iter().enumerate() {
            for &column in &changes[done..end] {
                if let Some(place) = places[column as usize].take() {
                    active.swap_remove(place);
                    if let Some(&moved) = active.get(place) {
                        places[moved as usize] = Some(place);
                    }
                } else {
                    places[column as usize] = Some(active.len());
                    active.push(column);
                }
            }
            done = end;
            if !visit(row, &active) {
                return;
            }
        }
    }
}

/// The sum of the values before each, and then of all.
pub(crate) fn running_totals<T: Copy + Default + Add<Output = T>>(values: impl Iterator<Item = T>) -> Vec<T> {
    let mut total = T::default();
    let later = values.map(|value| {
        total = total + value;
        total
    });
    std::iter::once(T::default()).chain(later).collect()
}

/// The values whose index is to be kept.
pub(crate) fn kept<T: Copy>(values: &[T], keep: impl Fn(usize) -> bool) -> Vec<T> {
    (0..values.len()).filter(|&index| keep(index)).map(|index| values[index]).collect()
}

/// The longest runs of the rows whose value passes the test.
pub(crate) fn runs_where<T: Copy>(values: &[T], test: impl Fn(T) -> bool) -> Vec<RowRun> {
    runs_of((0..values.len()).filter(|&row| test(values[row])))
}

/// The longest runs of these increasing rows.
pub(crate) fn runs_of(rows: impl Iterator<Item = usize>) -> Vec<RowRun> {
    let mut runs: Vec<RowRun> = Vec::new();
    for row in rows.map(|row| row as u32) {
        match runs.last_mut() {
            Some(last) if last.end == row => last.end += 1,
            _ => runs.push(RowRun { start: row, end: row + 1 }),
        }
    }
    runs
}
