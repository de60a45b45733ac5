//! Counts on rows that are lowered and inspected a run at a time.

use crate::table::RowRun;

/// How many rows share a leaf. Scanning them is faster than a deeper tree.
const LEAF: usize = 64;

/// A tree of minima. Each operation on a run takes logarithmic time, however long the run.
pub(crate) struct Tally {
    values: Vec<u32>,
    /// The least value under each node, before what its ancestors owe.
    least: Vec<u32>,
    /// What is still to be taken off every value under each node.
    owed: Vec<u32>,
}

impl Tally {
    pub(crate) fn new(mut values: Vec<u32>) -> Self {
        let leaves = values.len().div_ceil(LEAF).next_power_of_two();
        values.resize(leaves * LEAF, u32::MAX);
        let mut least = vec![0; leaves];
        least.extend(values.chunks(LEAF).map(|leaf| leaf.iter().copied().fold(u32::MAX, u32::min)));
        (1..leaves).rev().for_each(|node| least[node] = least[2 * node].min(least[2 * node + 1]));
        Self { values, least, owed: vec![0; 2 * leaves] }
    }

    /// Lowers every value in the runs by one, if none of them is zero and then `agrees`. Says whether it did.
    pub(crate) fn lower_if(&mut self, runs: &[RowRun], agrees: impl FnOnce() -> bool) -> bool {
        let whole = RowRun { start: 0, end: self.values.len() as u32 };
        let can = runs.iter().all(|&run| self.exceeds(1, whole, run, 0)) && agrees();
        if can {
            runs.iter().for_each(|&run| self.lower(1, whole, run));
        }
        can
    }

    fn exceeds(&self, node: usize, under: RowRun, run: RowRun, floor: u32) -> bool {
        let common = under.overlap(run);
        if common.start >= common.end || self.least[node] > floor {
            return true;
        }
        let floor = floor + self.owed[node];
        common != under
            && match halves(node, under) {
                Some(halves) => halves.iter().all(|&(child, half)| self.exceeds(child, half, run, floor)),
                None => self.values[common.rows()].iter().all(|&value| value > floor),
            }
    }

    fn lower(&mut self, node: usize, under: RowRun, run: RowRun) {
        let common = under.overlap(run);
        if common == under {
            self.owed[node] += 1;
            self.least[node] -= 1;
        } else if common.start < common.end {
            let least = if let Some(halves) = halves(node, under) {
                halves.iter().for_each(|&(child, half)| self.lower(child, half, run));
                self.least[2 * node].min(self.least[2 * node + 1])
            } else {
                self.values[common.rows()].iter_mut().for_each(|value| *value -= 1);
                self.values[under.rows()].iter().copied().fold(u32::MAX, u32::min)
            };
            self.least[node] = least - self.owed[node];
        }
    }
}

fn halves(node: usize, under: RowRun) -> Option<[(usize, RowRun); 2]> {
    let middle = under.start.midpoint(under.end);
    (under.rows().len() > LEAF).then_some([
        (2 * node, RowRun { end: middle, ..under }),
        (2 * node + 1, RowRun { start: middle, ..under }),
    ])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_plain_list() {
        let mut rng = fastrand::Rng::with_seed(1);
        for rows in [1, 63, 64, 65, 1000] {
            let mut plain: Vec<u32> = (0..rows).map(|_| rng.u32(20..60)).collect();
            let mut tally = Tally::new(plain.clone());
            for _ in 0..3000 {
                let start = rng.u32(..rows);
                let run = RowRun { start, end: rng.u32(start..rows) + 1 };
                let can = !plain[run.rows()].contains(&0);
                assert_eq!(tally.lower_if(&[run], || true), can);
                plain[run.rows()].iter_mut().for_each(|value| *value -= u32::from(can));
            }
            assert!(plain.contains(&0));
        }
    }
}
