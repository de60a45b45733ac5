//! Towers that are changed one at a time, and what they cover.

use super::task::Task;

#[derive(Clone)]
pub(super) struct Draft<'a> {
    task: &'a Task<'a>,
    pub(super) towers: Vec<usize>,
    pub(super) has: Vec<bool>,
    /// For each row, its demand less its towers.
    pub(super) short: Vec<i32>,
    pub(super) covered: i64,
}

impl<'a> Draft<'a> {
    pub(super) fn new(task: &'a Task, towers: &[usize]) -> Self {
        let counts = task.table.counts(towers.iter().copied());
        let short = task.demands.iter().zip(counts).map(|(&demand, count)| demand as i32 - count as i32);
        let (has, covered) = (task.graph.flags(towers), task.covered(towers));
        Self { task, towers: towers.to_vec(), has, short: short.collect(), covered }
    }

    /// Adds a tower, or removes it if it is there.
    pub(super) fn toggle(&mut self, tower: usize) {
        self.has[tower] ^= true;
        let change = if self.has[tower] { 1 } else { -1 };
        if self.has[tower] {
            self.towers.push(tower);
        } else {
            self.towers.retain(|&other| other != tower);
        }
        for run in self.task.table.runs(tower) {
            for (short, weight) in self.short[run.rows()].iter_mut().zip(&self.task.weights[run.rows()]) {
                self.covered += i64::from((*short).max(0) - (*short - change).max(0)) * weight;
                *short -= change;
            }
        }
    }

    /// What only this tower adds.
    pub(super) fn loss(&self, tower: usize) -> i64 {
        let rows = self.task.table.rows_of(tower).filter(|&row| self.short[row] >= 0);
        rows.map(|row| self.task.weights[row]).sum()
    }
}
