//! The first choice: again and again, the candidate that adds most for its cost.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use vorvis_exact::Number;

use crate::clock::Clock;
use crate::prices::magnitude;
use crate::table::Table;

/// Steps of a score to each doubling of gain for cost.
const STEPS: f64 = 1e6;

/// A choice in the making. A row counts its weight for each column that sees it, until its demand is met.
pub(crate) struct Greedy<'a> {
    table: &'a Table,
    weights: &'a [i64],
    costs: &'a [Number],
    demands: Vec<u32>,
    /// The weights of the rows still in demand, as a Fenwick tree.
    open: Vec<i64>,
    /// Leads from each row towards the next that is still in demand.
    next_open: Vec<u32>,
    /// Scores only fall, so a stale one need not be renewed until it comes to the top.
    queue: BinaryHeap<(i64, Reverse<usize>)>,
}

impl<'a> Greedy<'a> {
    /// Every demand is positive.
    pub(crate) fn new(table: &'a Table, weights: &'a [i64], demands: Vec<u32>, costs: &'a [Number]) -> Self {
        let mut open = weights.to_vec();
        for row in 0..open.len() {
            if row | (row + 1) < open.len() {
                open[row | (row + 1)] += open[row];
            }
        }
        let next_open = (0..=table.rows() as u32).collect();
        let mut greedy = Self { table, weights, costs, demands, open, next_open, queue: BinaryHeap::new() };
        greedy.offer_again();
        greedy
    }

    /// Queues every column, those that were refused or taken too.
    pub(crate) fn offer_again(&mut self) {
        let gains =
            self.table.columns().map(|column| (self.gain(column), column)).filter(|&(gain, _)| gain > 0);
        self.queue = gains.map(|(gain, column)| (self.score(column, gain), Reverse(column))).collect();
    }

    pub(crate) fn score(&self, column: usize, gain: i64) -> i64 {
        (((gain as f64).log2() - magnitude(&self.costs[self.table.candidate(column)])) * STEPS) as i64
    }

    /// The best column that is `allowed`, with gains counted up to `cap`. One that is refused is not offered
    /// again. Once the time is up, half the best will do, which is found far sooner.
    pub(crate) fn best(&mut self, cap: i64, allowed: impl Fn(usize) -> bool, clock: Clock) -> Option<usize> {
        let leeway = if clock.is_up() { STEPS as i64 } else { 0 };
        while let Some((_, Reverse(column))) = self.queue.pop() {
            let gain = self.gain(column).min(cap);
            if gain > 0 && allowed(column) {
                let score = self.score(column, gain);
                if self.queue.peek().is_none_or(|&(rival, _)| score + leeway >= rival) {
                    return Some(column);
                }
                self.queue.push((score, Reverse(column)));
            }
        }
        None
    }

    /// Chooses a column, and returns the weight of the rows whose demand that meets.
    pub(crate) fn take(&mut self, column: usize) -> i64 {
        let mut gained = 0;
        for run in self.table.runs(column) {
            let mut row = self.first_open(run.start as usize);
            while row < run.end as usize {
                self.demands[row] -= 1;
                if self.demands[row] == 0 {
                    gained += self.weights[row];
                    self.close(row);
                }
                row = self.first_open(row + 1);
            }
        }
        gained
    }

    pub(crate) fn gain(&self, column: usize) -> i64 {
        let mut gain = 0;
        for run in self.table.runs(column) {
            // The two paths to the root meet early if the run is short, and cancel from there on.
            let (mut start, mut end) = (run.start as usize, run.end as usize);
            while end > start {
                gain += self.open[end - 1];
                end &= end - 1;
            }
            while start > end {
                gain -= self.open[start - 1];
                start &= start - 1;
            }
        }
        gain
    }

    fn close(&mut self, row: usize) {
        self.next_open[row] += 1;
        let mut node = row;
        while node < self.open.len() {
            self.open[node] -= self.weights[row];
            node |= node + 1;
        }
    }

    fn first_open(&mut self, mut row: usize) -> usize {
        while self.next_open[row] as usize != row {
            self.next_open[row] = self.next_open[self.next_open[row] as usize];
            row = self.next_open[row] as usize;
        }
        row
    }
}
