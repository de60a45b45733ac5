//! Seeks cheaper covers by swaps, steered by penalties that grow on the rows that stay short.

use fastrand::Rng;

use super::reduce::Demands;
use crate::clock::Clock;

/// A dropped column stays out for up to this many steps, lest the swaps go round in a circle.
const REST: u64 = 2;

struct Swaps<'a> {
    part: &'a Demands,
    prices: &'a [f64],
    seers: Vec<Vec<u32>>,
    chosen: Vec<usize>,
    price: f64,
    is_chosen: Vec<bool>,
    /// The step at which each column last came or went.
    moved: Vec<u64>,
    /// For each row, its chosen columns less its demand.
    spare: Vec<i64>,
    penalties: Vec<u64>,
    short_rows: Vec<usize>,
    /// For each column, the penalties of its rows that are short: what taking it would gain.
    gains: Vec<u64>,
    /// The same of its rows that have nothing to spare: what dropping it would lose.
    losses: Vec<u64>,
}

/// The cheapest cover met in so many steps from `start`, which is one. The seed is fixed, so the outcome is too.
pub(super) fn cheaper(
    part: &Demands,
    prices: &[f64],
    start: &[usize],
    steps: u64,
    clock: Clock,
) -> Vec<usize> {
    let mut swaps = Swaps::new(part, prices);
    start.iter().for_each(|&column| swaps.toggle(column, 0));
    let (mut best, mut room) = (start.to_vec(), swaps.price - 1.0);
    let rng = &mut Rng::with_seed(steps);
    for step in (REST..steps).take_while(|step| step % 64 != REST || !clock.is_up()) {
        loop {
            if swaps.short_rows.is_empty() && swaps.price <= room {
                (best, room) = (swaps.chosen.clone(), swaps.price - 1.0);
            }
            let loss = |column: usize| swaps.losses[column] as f64;
            let settled = swaps.chosen.iter().copied().filter(|&column| swaps.moved[column] + 1 < step);
            let Some(weakest) = swaps.least(settled, loss).or_else(|| swaps.chosen.first().copied()) else {
                break;
            };
            swaps.toggle(weakest, step);
            if !swaps.short_rows.is_empty() {
                break;
            }
        }
        while let Some(&row) = rng.choice(&swaps.short_rows) {
            let seers = swaps.seers[row].iter().map(|&seer| seer as usize);
            let rest = rng.u64(1..=REST);
            let rested =
                seers.filter(|&column| !swaps.is_chosen[column] && swaps.moved[column] + rest <= step);
            match swaps.least(rested, |column| -(swaps.gains[column] as f64)) {
                Some(column) if swaps.price + prices[column] <= room => swaps.toggle(column, step),
                _ => break,
            }
        }
        for &row in &swaps.short_rows {
            swaps.penalties[row] += 1;
            for &seer in &swaps.seers[row] {
                swaps.gains[seer as usize] += 1;
                swaps.losses[seer as usize] += 1;
            }
        }
    }
    best
}

impl<'a> Swaps<'a> {
    fn new(part: &'a Demands, prices: &'a [f64]) -> Self {
        let table = &part.table;
        let sizes: Vec<u64> = table.columns().map(|column| table.size(column) as u64).collect();
        Self {
            part,
            prices,
            seers: table.seers(),
            chosen: Vec::new(),
            price: 0.0,
            is_chosen: vec![false; prices.len()],
            moved: vec![0; prices.len()],
            spare: part.demands.iter().map(|&demand| -i64::from(demand)).collect(),
            penalties: vec![1; table.rows()],
            short_rows: (0..table.rows()).rev().collect(),
            gains: sizes.clone(),
            losses: sizes,
        }
    }

    /// The column with the least value for its price. Of equals, the one that has rested longest.
    fn least(&self, columns: impl Iterator<Item = usize>, value: impl Fn(usize) -> f64) -> Option<usize> {
        let keyed = columns.map(|column| (value(column) / self.prices[column], self.moved[column], column));
        keyed.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))).map(|least| least.2)
    }

    fn toggle(&mut self, column: usize, step: u64) {
        self.is_chosen[column] ^= true;
        self.moved[column] = step;
        let change = if self.is_chosen[column] { 1 } else { -1 };
        self.price += change as f64 * self.prices[column];
        if change > 0 {
            self.chosen.push(column);
        } else {
            self.chosen.retain(|&other| other != column);
        }
        for row in self.part.table.rows_of(column) {
            self.spare[row] += change;
            let sums = match self.spare[row].max(self.spare[row] - change) {
                0 => &mut self.gains,
                1 => &mut self.losses,
                _ => continue,
            };
            let shift = -change * self.penalties[row] as i64;
            for &seer in &self.seers[row] {
                sums[seer as usize] = sums[seer as usize].strict_add_signed(shift);
            }
            if (change, self.spare[row]) == (-1, -1) {
                self.short_rows.push(row);
            }
        }
        self.short_rows.retain(|&row| self.spare[row] < 0);
    }
}
