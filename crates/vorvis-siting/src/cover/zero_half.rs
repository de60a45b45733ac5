//! Zero-half cuts: demands that every cover meets and fractional ones do not: half the sum of some rows, rounded up.
//!
//! If three rows are seen by columns {a, b}, {b, c} and {a, c}, half of each column meets them all. But their
//! sum is 2a + 2b + 2c ≥ 3, and so a + b + c ≥ 2. Sums in which the columns in use come out even, and the demand
//! odd, are found by elimination modulo 2.

use crate::table::Table;

/// Only so many of the tightest rows are tried.
const MOST_ROWS: usize = 3_000;
/// A sum of more rows has too many terms to be worth its time.
const MOST_SUMMANDS: u32 = 15;
/// Twice the least shortfall that makes a sum worth keeping.
const SHORTFALL: f64 = 0.1;

/// A demand on a sum of terms, in which one may come more than once.
#[derive(Clone)]
pub(super) struct ZeroHalf {
    /// Candidates, sorted.
    pub(super) terms: Vec<usize>,
    pub(super) demand: u32,
    pub(super) dual: f64,
}

/// A sum of rows, modulo 2.
#[derive(Clone)]
struct Sum {
    /// A bit for each row in it.
    rows: Vec<u64>,
    /// A bit for each fractional column that it holds an odd number of times.
    odd: Vec<u64>,
    has_odd_demand: bool,
    /// By how much the primals exceed its rows' demands.
    slack: f64,
}

fn ones(bits: &[u64]) -> impl Iterator<Item = usize> {
    let within = |word: u64| std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
    let each = move |(at, &word): (usize, &u64)| {
        within(word).take_while(|&rest| rest != 0).map(move |rest| 64 * at + rest.trailing_zeros() as usize)
    };
    bits.iter().enumerate().flat_map(each)
}

/// Up to `most` new demands that these primals fall short of, the furthest first.
pub(super) fn unmet(table: &Table, demands: &[u32], primals: &[f64], most: usize) -> Vec<ZeroHalf> {
    let seers = table.seers();
    let slack = |row: usize| {
        (seers[row].iter().map(|&seer| primals[seer as usize]).sum::<f64>() - f64::from(demands[row]))
            .max(0.0)
    };
    let mut tight: Vec<(usize, f64)> =
        (0..seers.len()).map(|row| (row, slack(row))).filter(|row| row.1 < 0.5).collect();
    tight.sort_by(|a, b| a.1.total_cmp(&b.1));
    tight.truncate(MOST_ROWS);

    // An odd column is made even by adding primal ≥ 0, or −primal ≥ −1, whichever has less slack.
    let loss = |column: usize| primals[column].min(1.0 - primals[column]);
    let mut fractional: Vec<usize> = table.columns().filter(|&column| loss(column) > 1e-3).collect();
    fractional.sort_by(|&a, &b| loss(b).total_cmp(&loss(a)));
    let mut bits = vec![None; primals.len()];
    fractional.iter().enumerate().for_each(|(bit, &column)| bits[column] = Some(bit));

    let single = |(at, &(row, slack)): (usize, &(usize, f64))| {
        let (mut rows, mut odd) = (vec![0; tight.len().div_ceil(64)], vec![0; fractional.len().div_ceil(64)]);
        rows[at / 64] = 1 << (at % 64);
        for bit in seers[row].iter().filter_map(|&seer| bits[seer as usize]) {
            odd[bit / 64] |= 1 << (bit % 64);
        }
        let high = seers[row].iter().filter(|&&seer| primals[seer as usize] > 0.5).count();
        Sum { rows, odd, has_odd_demand: (demands[row] as usize + high) % 2 == 1, slack }
    };
    let mut sums: Vec<Sum> = tight.iter().enumerate().map(single).collect();
    let size = |sum: &Sum| sum.rows.iter().map(|word| word.count_ones()).sum::<u32>();
    let burden = |sum: &Sum| sum.slack + 0.01 * f64::from(size(sum));
    let mut found: Vec<(f64, Vec<u64>)> = Vec::new();
    for bit in 0..fractional.len() {
        let has_bit = |sum: &Sum| sum.odd[bit / 64] >> (bit % 64) & 1 == 1;
        let pivot = (0..sums.len())
            .filter(|&at| has_bit(&sums[at]))
            .min_by(|&a, &b| burden(&sums[a]).total_cmp(&burden(&sums[b])));
        let Some(pivot) = pivot.map(|at| sums.swap_remove(at)) else { continue };
        for sum in sums.iter_mut().filter(|sum| has_bit(sum)) {
            sum.rows.iter_mut().zip(&pivot.rows).for_each(|(a, b)| *a ^= b);
            sum.odd.iter_mut().zip(&pivot.odd).for_each(|(a, b)| *a ^= b);
            sum.has_odd_demand ^= pivot.has_odd_demand;
            sum.slack = ones(&sum.rows).map(|at| tight[at].1).sum();
            if sum.has_odd_demand && size(sum) <= MOST_SUMMANDS {
                let lost = sum.slack + ones(&sum.odd).map(|bit| loss(fractional[bit])).sum::<f64>();
                if lost < 1.0 - SHORTFALL {
                    found.push(((lost - 1.0) / f64::from(size(sum)).sqrt(), sum.rows.clone()));
                }
            }
        }
    }
    found.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    found.dedup_by(|a, b| (a.0 - b.0).abs() < 1e-9);
    let rows = found.iter().take(most).map(|(_, rows)| Vec::from_iter(ones(rows).map(|at| tight[at].0)));
    rows.map(|rows| halved(table, demands, &seers, &rows, primals)).collect()
}

/// Half the sum of any rows, rounded up. The primals only steer the rounding: it is valid whatever they are.
fn halved(table: &Table, demands: &[u32], seers: &[Vec<u32>], rows: &[usize], primals: &[f64]) -> ZeroHalf {
    let (mut all, mut demand) = (Vec::new(), 0);
    for &row in rows {
        all.extend(&seers[row]);
        demand += demands[row];
    }
    all.sort_unstable();
    let mut terms = Vec::new();
    for copies in all.chunk_by(|a: &u32, b| a == b) {
        let column = copies[0] as usize;
        let is_lowered = copies.len() % 2 == 1 && primals[column] > 0.5;
        demand = demand.saturating_sub(is_lowered.into());
        let half = (copies.len() + usize::from(!is_lowered)) / 2;
        terms.extend(std::iter::repeat_n(table.candidate(column), half));
    }
    ZeroHalf { terms, demand: demand.div_ceil(2), dual: 0.0 }
}
