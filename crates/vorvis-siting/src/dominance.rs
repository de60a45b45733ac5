//! Rows and columns that others make needless.

use vorvis_exact::Number;

use crate::clock::Clock;
use crate::table::{RowRun, Table, running_totals};

/// Marks each column that `copies` unmarked ones can replace, as they see all it sees and cost no more.
///
/// If no row needs more than `copies` columns, some best choice avoids all that are marked: either one of the
/// stand-ins is free to take its place, or all are chosen and it is idle.
pub(crate) fn needless_columns(table: &Table, costs: &[Number], copies: usize, clock: Clock) -> Vec<bool> {
    let counts = table.counts(table.columns());
    // A stand-in sees every row of the column, so it is enough to look among those that see a rare one.
    let rare_row = |column| {
        let ends = table.runs(column).iter().flat_map(|run| [run.start, run.end - 1]);
        ends.min_by_key(|&row| counts[row as usize]).map(|row| (row as usize, column))
    };
    let mut waiting: Vec<(usize, usize)> = table.columns().filter_map(rare_row).collect();
    waiting.sort_unstable();
    let mut waiting = waiting.into_iter().peekable();
    let sizes: Vec<usize> = table.columns().map(|column| table.size(column)).collect();

    let mut needless = vec![false; sizes.len()];
    table.sweep(|row, seers| {
        while let Some((_, column)) = waiting.next_if(|&(rare, _)| rare == row) {
            if column % 64 == 0 && clock.is_up() {
                return false;
            }
            let stands_in = |&other: &usize| {
                sizes[other] >= sizes[column]
                    && other != column
                    && !needless[other]
                    && contains(table.runs(other), table.runs(column))
                    && costs[table.candidate(other)] <= costs[table.candidate(column)]
            };
            needless[column] =
                seers.iter().map(|&seer| seer as usize).filter(stands_in).nth(copies - 1).is_some();
        }
        true
    });
    needless
}

fn contains(mut outer: &[RowRun], inner: &[RowRun]) -> bool {
    outer.last().map(|run| run.end) >= inner.last().map(|run| run.end)
        && inner.iter().all(|run| {
            while outer[0].end < run.end {
                outer = &outer[1..];
            }
            outer[0].start <= run.start
        })
}

/// Marks each row whose neighbour demands as much of only some of its columns. It takes linear time.
pub(crate) fn rows_implied_by_neighbours(table: &Table, demands: &[u32]) -> Vec<bool> {
    let (mut opens, mut closes) = (vec![false; table.rows() + 1], vec![false; table.rows() + 1]);
    for run in table.columns().flat_map(|column| table.runs(column)) {
        (opens[run.start as usize], closes[run.end as usize]) = (true, true);
    }
    let is_implied = |row: usize| {
        let by_left = row > 0 && !closes[row] && demands[row - 1] >= demands[row];
        // Of two rows that are alike, the left one stays.
        let by_right = demands
            .get(row + 1)
            .is_some_and(|&right| !opens[row + 1] && right >= demands[row] + u32::from(!closes[row + 1]));
        by_left || by_right
    };
    (0..table.rows()).map(is_implied).collect()
}

/// Marks each row for which an unmarked one, anywhere, demands as much of only some of its columns.
pub(crate) fn implied_rows(table: &Table, demands: &[u32], clock: Clock) -> Vec<bool> {
    let mut implied = vec![false; table.rows()];
    let (mut common, mut scratch) = (Vec::new(), Vec::new());
    table.sweep(|row, seers| {
        if let ([first, others @ ..], false) = (seers, implied[row]) {
            common.clear();
            common.extend_from_slice(table.runs(*first as usize));
            for &seer in others.iter().rev() {
                if matches!(common[..], [only] if only.rows().len() == 1) {
                    break;
                }
                intersect(&common, table.runs(seer as usize), &mut scratch);
                std::mem::swap(&mut common, &mut scratch);
            }
            for other in common.iter().flat_map(|run| run.rows()) {
                implied[other] |= other != row && demands[other] <= demands[row];
            }
        }
        row % 64 != 0 || !clock.is_up()
    });
    implied
}

fn intersect(mut a: &[RowRun], mut b: &[RowRun], common: &mut Vec<RowRun>) {
    common.clear();
    while let ([first, a_rest @ ..], [second, b_rest @ ..]) = (a, b) {
        let run = first.overlap(*second);
        if run.start < run.end {
            common.push(run);
        }
        if first.end <= second.end { a = a_rest } else { b = b_rest }
    }
}

/// Marks each column that sees a row which demands all its columns.
pub(crate) fn forced_columns(table: &Table, demands: &[u32]) -> Vec<bool> {
    let counts = table.counts(table.columns());
    let tight = running_totals(counts.iter().zip(demands).map(|(count, demand)| u32::from(count == demand)));
    table.columns().map(|column| table.sum(column, &tight) > 0).collect()
}
