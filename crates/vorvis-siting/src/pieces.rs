//! The line, cut wherever a viewshed begins or ends, and the exact lengths of its pieces.

use std::cmp::Ordering;

use rayon::prelude::*;
use vorvis_colvis::Viewsheds;
use vorvis_colvis::internal::{Span, spans, stage, with_capacity};
use vorvis_exact::internal::Arithmetic;
use vorvis_exact::{Number, nearest_f64, sign};
use vorvis_terrain::internal::{Cut, Recipes};

use crate::Error;
use crate::plan::Extent;
use crate::table::{Run, Table, runs_where};

/// About the most memory that any goal needs. Room for it is sought beforehand, so as to fail cleanly.
const BYTES_PER_INTERVAL: usize = 250;

/// Each piece has a positive length, and one set of candidates that sees all of it.
pub(crate) struct Pieces<'a> {
    viewsheds: &'a Viewsheds,
    /// Distinct and increasing. Piece i lies between boundaries i and i + 1.
    boundaries: Vec<Cut>,
    /// Of the whole line.
    pub(crate) length: Number,
    /// Its columns are all the candidates.
    pub(crate) table: Table,
}

impl<'a> Pieces<'a> {
    pub(crate) fn new(viewsheds: &'a Viewsheds) -> Result<Self, Error> {
        let (stage, spans) = (stage(viewsheds), spans(viewsheds));
        // Windows double the boundaries, and each needs a 32-bit number.
        let count: usize = spans.iter().map(|spans| spans.len()).sum();
        if count > u32::MAX as usize / 8 || with_capacity::<[u8; BYTES_PER_INTERVAL]>(count).is_err() {
            return Err(Error::TooLarge);
        }
        let whole = [Cut::before_vertex(0), Cut::before_vertex(stage.chain().last())];
        let cuts = spans.iter().flatten().flat_map(|span: &Span| [span.start, span.end]);
        // These are the largest vectors of all, and growing them would touch twice the memory.
        let mut ends: Vec<(Cut, u32)> = Vec::with_capacity(2 * count + 2);
        ends.extend(cuts.chain(whole).zip(0..));
        ends.par_sort_unstable_by(|a, b| stage.compare_places(a.0, b.0));

        let (mut boundaries, mut places) = (Vec::with_capacity(ends.len()), vec![0; ends.len()]);
        for (cut, end) in ends {
            if boundaries.last().is_none_or(|&last| stage.compare_places(last, cut).is_ne()) {
                boundaries.push(cut);
            }
            places[end as usize] = boundaries.len() as u32 - 1;
        }
        let mut table = Table::new(boundaries.len() - 1);
        let mut runs = places.chunks_exact(2).map(|ends| Run { start: ends[0], end: ends[1] });
        for (candidate, spans) in spans.iter().enumerate() {
            table.push(candidate, runs.by_ref().take(spans.len()));
        }
        let length = viewsheds.terrain().end() - viewsheds.terrain().start();
        Ok(Self { viewsheds, boundaries, length, table })
    }

    /// The position of a boundary.
    pub(crate) fn x<A: Arithmetic>(&self, boundary: u32) -> A {
        stage(self.viewsheds).x(self.boundaries[boundary as usize])
    }

    /// Adds by halves, which keeps exact denominators small for as long as it can.
    fn total<A: Arithmetic>(&self, runs: &[Run]) -> A {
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

    /// What these candidates see together.
    pub(crate) fn seen_by(&self, candidates: impl IntoIterator<Item = usize>) -> Vec<Run> {
        let counts = self.table.counts(candidates);
        runs_where(0..counts.len(), |row| counts[row] > 0)
    }

    /// What just one of these candidates sees.
    pub(crate) fn seen_once(&self, candidates: impl IntoIterator<Item = usize>) -> Vec<Run> {
        let counts = self.table.counts(candidates);
        runs_where(0..counts.len(), |row| counts[row] == 1)
    }

    /// The float nearest to the length of the runs.
    pub(crate) fn length_of(&self, runs: &[Run]) -> f64 {
        nearest_f64!(A => self.total::<A>(runs))
    }

    /// The float nearest to the length of the runs beyond `offset`, counted in `unit`s.
    pub(crate) fn measure(&self, runs: &[Run], offset: &Number, unit: &Number) -> f64 {
        nearest_f64!(A => (self.total::<A>(runs) - A::of(offset)) / A::of(unit))
    }

    pub(crate) fn extent(&self, runs: &[Run]) -> Extent {
        let share = self.measure(runs, &Number::ZERO, &self.percent(&Number::ONE));
        Extent { length: self.length_of(runs), share }
    }

    /// Orders the length of the runs and another length, exactly.
    pub(crate) fn compare(&self, runs: &[Run], length: &Number) -> Ordering {
        sign!(A => self.total::<A>(runs) - A::of(length))
    }

    /// The length that is this percentage of the line.
    pub(crate) fn percent(&self, share: &Number) -> Number {
        (share * &self.length).checked_div(&100.into()).expect("not zero")
    }
}
