//! The line, cut wherever a viewshed begins or ends. Each piece is a row, and weighs its length.

use std::borrow::Cow;
use std::cmp::Ordering;

use rayon::prelude::*;
use vorvis_colvis::Viewsheds;
use vorvis_colvis::internal::{spans, stage, with_capacity};
use vorvis_exact::internal::{Approx, Arithmetic};
use vorvis_exact::{Number, nearest_f64, sign};
use vorvis_terrain::internal::{Cut, Recipes};

use crate::Error;
use crate::table::{RowRun, Table, running_totals};
use crate::weighted::{WeightedTable, Weights};

/// About the most memory that any goal needs. Room for it is sought beforehand, so as to fail cleanly.
const BYTES_PER_INTERVAL: usize = 250;

/// Each piece has a positive length, and one set of candidates that sees all of it.
struct Pieces<'a> {
    viewsheds: &'a Viewsheds,
    /// Distinct and increasing. Piece i lies between boundaries i and i + 1.
    boundaries: Vec<End>,
}

/// An end of an interval of a viewshed, in half the room of its cut. After the last viewshed comes the whole line.
#[derive(Clone, Copy, Default)]
struct End {
    candidate: u32,
    /// Twice the interval's number, and 1 more for its far end.
    at: u32,
}

impl End {
    fn cut(self, viewsheds: &Viewsheds) -> Cut {
        let (at, is_far) = (self.at as usize / 2, self.at % 2 == 1);
        match spans(viewsheds).get(self.candidate as usize) {
            Some(spans) => {
                if is_far {
                    spans[at].end
                } else {
                    spans[at].start
                }
            }
            None => Cut::before_vertex(if is_far { stage(viewsheds).chain().last() } else { 0 }),
        }
    }
}

pub(crate) fn pieces(viewsheds: &Viewsheds) -> Result<WeightedTable<'_>, Error> {
    let (sight, spans) = (stage(viewsheds), spans(viewsheds));
    // Windows double the boundaries, and each needs a 32-bit number.
    let count: usize = spans.iter().map(|spans| spans.len()).sum();
    if count > u32::MAX as usize / 8 || with_capacity::<[u8; BYTES_PER_INTERVAL]>(count).is_err() {
        return Err(Error::TooLarge);
    }
    let counts = spans.iter().map(|spans| 2 * spans.len() as u32).chain([2]);
    let firsts = running_totals(counts.clone());
    let all = counts.zip(0..).flat_map(|(count, candidate)| (0..count).map(move |at| End { candidate, at }));
    let order = |a: &End, b: &End| sight.compare_places(a.cut(viewsheds), b.cut(viewsheds));

    // A counting sort by edge, and then each edge by itself, keeps the work local and the time linear.
    let mut next = vec![0; sight.chain().last() + 1];
    all.clone().for_each(|end| next[end.cut(viewsheds).edge()] += 1u32);
    let (mut next, mut boundaries) = (running_totals(next.into_iter()), vec![End::default(); 2 * count + 2]);
    all.for_each(|end| {
        let next = &mut next[end.cut(viewsheds).edge()];
        boundaries[*next as usize] = end;
        *next += 1;
    });
    let edges = boundaries.par_chunk_by_mut(|a, b| a.cut(viewsheds).edge() == b.cut(viewsheds).edge());
    edges.for_each(|ends| ends.par_sort_unstable_by(order));

    let (mut places, mut place) = (vec![0; boundaries.len()], 0);
    boundaries.dedup_by(|end, last| {
        let is_same = order(end, last).is_eq();
        place += u32::from(!is_same);
        places[(firsts[end.candidate as usize] + end.at) as usize] = place;
        is_same
    });
    let mut table = Table::new(boundaries.len() - 1);
    table.reserve(count).map_err(|_| Error::TooLarge)?;
    let mut runs = places.chunks_exact(2).map(|ends| RowRun { start: ends[0], end: ends[1] });
    for (candidate, spans) in spans.iter().enumerate() {
        table.push(candidate, runs.by_ref().take(spans.len()));
    }
    let whole = viewsheds.terrain().end() - viewsheds.terrain().start();
    let weights = Box::new(Pieces { viewsheds, boundaries });
    Ok(WeightedTable { table: Cow::Owned(table), weights, whole, has_cells: false })
}

impl Pieces<'_> {
    /// The position of a boundary.
    fn x<A: Arithmetic>(&self, boundary: u32) -> A {
        stage(self.viewsheds).x(self.boundaries[boundary as usize].cut(self.viewsheds))
    }

    /// Adds by halves, which keeps exact denominators small for as long as it can.
    fn total<A: Arithmetic>(&self, runs: &[RowRun]) -> A {
        match runs {
            [] => A::integer(0),
            [run] => self.x::<A>(run.end) - self.x(run.start),
            _ => {
                let (left, right) = runs.split_at(runs.len() / 2);
                let left = self.total::<A>(left);
                if left.is_lost() { left } else { left + self.total(right) }
            }
        }
    }
}

impl Weights for Pieces<'_> {
    fn compare(&self, runs: &[RowRun], others: &[RowRun], more: &Number) -> Ordering {
        sign!(A => self.total::<A>(runs) - self.total(others) - A::of(more))
    }

    fn measure(&self, runs: &[RowRun], offset: &Number, unit: &Number) -> f64 {
        nearest_f64!(A => (self.total::<A>(runs) - A::of(offset)) / A::of(unit))
    }

    fn roughly(&self, row: u32) -> Approx {
        self.x::<Approx>(row + 1) - self.x(row)
    }

    /// The window [x, x + G] meets [a, b] just if x lies in [a − G, b]. So there is a row for each stretch of
    /// starts x whose windows are met by the same candidates.
    fn windows(&self, table: &Table, gap: &Number) -> Result<Table, Error> {
        let last = table.rows();
        // The boundaries and their copies moved left by the gap, merged. Places count from the line's start.
        let (mut plain, mut moved) = (Vec::with_capacity(last + 1), Vec::with_capacity(last + 1));
        let mut place = 0;
        while moved.len() <= last {
            let [a, b] = [moved.len() as u32, plain.len() as u32];
            let order = sign!(A => self.x::<A>(a) - A::of(gap) - self.x::<A>(b));
            place += u32::from(!plain.is_empty());
            if order.is_le() {
                moved.push(place);
            }
            if order.is_ge() {
                plain.push(place);
            }
        }
        // A window as long as the line has one place to start, and so is a row although it has no length.
        let rows =
            if self.compare(&[RowRun { start: 0, end: last as u32 }], &[], gap).is_eq() { 1 } else { place };
        plain.resize(last + 1, rows);

        let mut windows = Table::new(rows as usize);
        let widened =
            |run: &RowRun| RowRun { start: moved[run.start as usize], end: plain[run.end as usize] };
        table.columns().for_each(|column| windows.push(column, table.runs(column).iter().map(widened)));
        Ok(windows)
    }
}
