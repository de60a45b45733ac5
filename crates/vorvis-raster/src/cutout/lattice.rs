//! Where each centre of a cutout lies in its plane, without projecting every one.
//!
//! A row is cut into spans. The ends and the middle of each are projected, and a parabola joins them. Spans
//! are counted from the DEM's edge, so that a centre lies at the same point whatever window holds it.

use rayon::prelude::*;
use vorvis_common::internal::Result;

use super::chart::{Chart, unplaceable};
use crate::grid::Window;

/// Spans are halved until their parabolas miss by less than this many metres.
const TOLERANCE: f64 = 0.002;
/// A span has 2 to some power of columns: at most this one on the Earth.
const LARGEST_POWER: u32 = 10;
/// On a plane, one span holds any row.
const WHOLE_ROW: u32 = 30;

/// For east and for north, the coefficients of 1, t and t², where t counts columns into the span.
type Parabola = [[f64; 3]; 2];

#[derive(Debug)]
pub(super) struct Lattice {
    power: u32,
    /// How far into its span the cutout's first column is.
    lead: usize,
    spans_per_row: usize,
    spans: Vec<Parabola>,
}

impl Lattice {
    pub(super) fn new(chart: &Chart) -> Result<Self> {
        let is_close = |&power: &u32| {
            let Window { start, end } = chart.turned(chart.core);
            let along = |axis: usize| [start[axis], start[axis].midpoint(end[axis]), end[axis] - 1];
            let mut probes = along(0).into_iter().flat_map(|column| along(1).map(|row| [column, row]));
            probes.all(|[column, row]| {
                miss(chart, power, column >> power, row).is_some_and(|miss| miss < TOLERANCE)
            })
        };
        // A parabola through three columns misses none of them.
        let power = chart.plane.map_or(WHOLE_ROW, |_| (2..=LARGEST_POWER).rev().find(is_close).unwrap_or(1));
        let Window { start, end } = chart.turned(chart.window);
        let first = start[0] >> power;
        let spans_per_row = (((end[0] - 1) >> power) - first + 1) as usize;
        let spans =
            (0..(end[1] - start[1]) as usize * spans_per_row).into_par_iter().with_min_len(256).map(|at| {
                fit(chart, power, first + (at % spans_per_row) as i64, start[1] + (at / spans_per_row) as i64)
            });
        let spans = spans.collect::<Option<_>>().ok_or_else(unplaceable)?;
        Ok(Self { power, lead: (start[0] - (first << power)) as usize, spans_per_row, spans })
    }

    #[inline]
    pub(super) fn point(&self, column: usize, row: usize) -> [f64; 2] {
        let column = column + self.lead;
        let span = &self.spans[row * self.spans_per_row + (column >> self.power)];
        evaluate(span, f64::from(column as u32 & ((1 << self.power) - 1)))
    }
}

#[inline]
fn evaluate([east, north]: &Parabola, t: f64) -> [f64; 2] {
    [east[0] + t * (east[1] + t * east[2]), north[0] + t * (north[1] + t * north[2])]
}

/// The point a `share` of the way along a span.
fn projected(chart: &Chart, power: u32, span: i64, row: i64, share: f64) -> Option<[f64; 2]> {
    chart.point_at([(span as f64 + share) * f64::from(1 << power), row as f64])
}

fn fit(chart: &Chart, power: u32, span: i64, row: i64) -> Option<Parabola> {
    let at = |share: f64| projected(chart, power, span, row, share);
    let (first, length) = (at(0.0)?, f64::from(1 << power));
    if chart.plane.is_none() {
        let metres = chart.grid.crs.metres_per_unit() * if chart.flips[0] { -1.0 } else { 1.0 };
        return Some([0, 1].map(|axis| [first[axis], chart.grid.placement.per_column[axis] * metres, 0.0]));
    }
    let (middle, last) = (at(0.5)?, at(1.0)?);
    Some([0, 1].map(|axis| {
        let (half, whole) = (middle[axis] - first[axis], last[axis] - first[axis]);
        [first[axis], (4.0 * half - whole) / length, (2.0 * whole - 4.0 * half) / (length * length)]
    }))
}

/// How far a span's parabola is off, a fifth of the way along, which is about where that is most.
fn miss(chart: &Chart, power: u32, span: i64, row: i64) -> Option<f64> {
    let fitted = evaluate(&fit(chart, power, span, row)?, f64::from(1 << power) / 5.0);
    let exact = projected(chart, power, span, row, 0.2)?;
    Some((fitted[0] - exact[0]).hypot(fitted[1] - exact[1]))
}
