//! The line, cut wherever a viewshed begins or ends. Each piece is a row, and weighs its length.

use std::borrow::Cow;
use std::cmp::Ordering;

use rayon::prelude::*;
use vorvis_colvis::Viewsheds;
use vorvis_colvis::internal::{Span, spans, stage, with_capacity};
use vorvis_exact::internal::{Approx, Arithmetic};
use vorvis_exact::{Number, nearest_f64, sign};
use vorvis_terrain::internal::{Cut, Recipes};

use crate::Error;
use crate::table::{RowRun, Table};
use crate::weighted::{WeightedTable, Weights};

/// About the most memory that any goal needs. Room for it is sought beforehand, so as to fail cleanly.
const BYTES_PER_INTERVAL: usize = 250;

/// Each piece has a positive length, and one set of candidates that sees all of it.
struct Pieces<'a> {
    viewsheds: &'a Viewsheds,
    /// Distinct and increasing. Piece i lies between boundaries i and i + 1.
    boundaries: Vec<Cut>,
}

pub(crate) fn pieces(viewsheds: &Viewsheds) -> Result<WeightedTable<'_>, Error> {
    let (sight, spans) = (stage(viewsheds), spans(viewsheds));
    // Windows double the boundaries, and each needs a 32-bit number.
    let count: usize = spans.iter().map(|spans| spans.len()).sum();
    if count > u32::MAX as usize / 8 || with_capacity::<[u8; BYTES_PER_INTERVAL]>(count).is_err() {
        return Err(Error::TooLarge);
    }
    let whole = [Cut::before_vertex(0), Cut::before_vertex(sight.chain().last())];
    let cuts = spans.iter().flatten().flat_map(|span: &Span| [span.start, span.end]);
    // These are the largest vectors of all, and growing them would touch twice the memory.
    let mut ends: Vec<(Cut, u32)> = Vec::with_capacity(2 * count + 2);
    ends.extend(cuts.chain(whole).zip(0..));
    ends.par_sort_unstable_by(|a, b| sight.compare_places(a.0, b.0));

    let (mut boundaries, mut places) = (Vec::with_capacity(ends.len()), vec![0; ends.len()]);
    for (cut, end) in ends {
        if boundaries.last().is_none_or(|&last| sight.compare_places(last, cut).is_ne()) {
            boundaries.push(cut);
        }
        places[end as usize] = boundaries.len() as u32 - 1;
    }
    let mut table = Table::new(boundaries.len() - 1);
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
        stage(self.viewsheds).x(self.boundaries[boundary as usize])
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
