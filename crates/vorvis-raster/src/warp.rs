//! From the cells of one grid to those of another.

use std::ops::Range;

use vorvis_common::internal::Location;

use crate::grid::{Grid, Window};

/// Spots along a row are interpolated in spans of at most so many cells, counted from the grid's edge.
const SPAN: i64 = 64;
/// A span is halved until its middle is off by less than this share of a cell.
const TOLERANCE: f64 = 1e-3;
/// The sides of a window are curves on the other grid, which are followed in so many steps.
const STEPS_PER_SIDE: u8 = 8;

#[derive(Clone, Copy)]
pub(crate) struct Warp<'a> {
    from: &'a Grid,
    to: &'a Grid,
    /// What takes coordinates from one to the other, if that needs no projection.
    scale: Option<f64>,
}

impl<'a> Warp<'a> {
    /// A grid that is not on the Earth is taken to share the other's system.
    pub(crate) fn new(from: &'a Grid, to: &'a Grid) -> Self {
        let (own, other) = (&from.crs, &to.crs);
        let scale = match [own, other].map(|crs| crs.is_on_earth()) {
            [true, true] => own.agrees_with(other, from.middle()).then_some(1.0),
            [false, false] if own.doubt().or(other.doubt()).is_none() => {
                Some(own.metres_per_unit() / other.metres_per_unit())
            }
            _ => Some(1.0),
        };
        Self { from, to, scale }
    }

    pub(crate) fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, scale: self.scale.map(f64::recip) }
    }

    /// Where a spot lies on the other grid.
    pub(crate) fn spot(&self, spot: [f64; 2]) -> Option<[f64; 2]> {
        self.to.spot_of(match self.scale {
            Some(scale) => Location::Grid(self.from.point_at(spot).map(|along| along * scale)),
            None => Location::Place(self.from.place_at(spot)?),
        })
    }

    /// The spots of some centres of a row, which are NaN where there are none. No other centre has a say in one.
    pub(crate) fn row(&self, row: i64, columns: Range<i64>) -> Vec<[f64; 2]> {
        let exact = |column: i64| self.spot([column as f64, row as f64]).unwrap_or([f64::NAN; 2]);
        let mut spots = Vec::with_capacity((columns.end - columns.start) as usize);
        let mut start = columns.start.div_euclid(SPAN) * SPAN;
        let (mut first, mut ends) = (exact(start), Vec::new());
        while start < columns.end {
            let (end, last) = ends.pop().unwrap_or_else(|| (start + SPAN, exact(start + SPAN)));
            if end - start > 1 && end > columns.start {
                let middle = exact(start.midpoint(end));
                if !(0..2).all(|axis| (first[axis].midpoint(last[axis]) - middle[axis]).abs() < TOLERANCE) {
                    ends.extend([(end, last), (start.midpoint(end), middle)]);
                    continue;
                }
            }
            let step = [0, 1].map(|axis| {
                if end - start > 1 { (last[axis] - first[axis]) / (end - start) as f64 } else { 0.0 }
            });
            let steps =
                (start.max(columns.start)..end.min(columns.end)).map(|column| (column - start) as f64);
            spots.extend(steps.map(|steps| [first[0] + steps * step[0], first[1] + steps * step[1]]));
            (start, first) = (end, last);
        }
        spots
    }

    /// About the least window of the other grid that holds a window's ground. In degrees, it may leave that
    /// grid in order to keep together.
    pub(crate) fn footprint(&self, window: Window) -> Option<Window> {
        let shares = || (0..STEPS_PER_SIDE).map(|step| f64::from(step) / f64::from(STEPS_PER_SIDE));
        let sides: [fn(f64) -> [f64; 2]; 4] =
            [|t| [t, 0.0], |t| [1.0, t], |t| [1.0 - t, 1.0], |t| [0.0, 1.0 - t]];
        let rim = sides.into_iter().flat_map(|side| shares().map(side));
        let spot = |shares: [f64; 2]| {
            [0, 1].map(|axis| window.start[axis] as f64 - 0.5 + shares[axis] * window.size()[axis] as f64)
        };
        let mut spots: Vec<[f64; 2]> = rim.filter_map(|shares| self.spot(spot(shares))).collect();
        if let Some(turn) = self.to.columns_in_turn() {
            (1..spots.len())
                .for_each(|at| spots[at][0] -= turn * ((spots[at][0] - spots[at - 1][0]) / turn).round());
        }
        // A side bulges between two steps by less than a step bulges between its neighbours.
        let bulges =
            spots.array_windows().enumerate().filter(|(at, _)| (at + 1) % usize::from(STEPS_PER_SIDE) != 0);
        let bulges =
            bulges.flat_map(|(_, [a, b, c])| [0, 1].map(|axis| (a[axis].midpoint(c[axis]) - b[axis]).abs()));
        let spare = bulges.fold(0.0, f64::max) - TOLERANCE;
        let cell =
            |spot: &[f64; 2], spare: f64| spot.map(|along| (along + spare).round().clamp(-1e15, 1e15) as i64);
        let round = |spot: &[f64; 2]| Window {
            start: cell(spot, -spare),
            end: cell(spot, spare).map(|last| last + 1),
        };
        spots.iter().map(round).reduce(Window::with)
    }
}
