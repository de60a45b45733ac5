//! Coordinates along the grid's own axes, in which a cell is about 1 by 1 however it is turned, stretched or sheared.

use crate::sight::cross;

/// The least and the greatest east and north of the steps to the next column, and of those to the next row.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Steps(pub(crate) [[[i32; 2]; 2]; 2]);

impl Steps {
    pub(crate) const NONE: Self = Self([[[i32::MAX; 2], [i32::MIN; 2]]; 2]);

    /// For each of two linear coordinates, the least and the most that it gains by at most one step of each kind.
    pub(crate) fn sway(&self, coordinates: impl Fn([i64; 2]) -> [f64; 2]) -> [[f64; 2]; 2] {
        let corners = self.0.map(|steps| corners(steps).map(&coordinates));
        let extreme = |axis: usize, pick: fn(f64, f64) -> f64| {
            corners.iter().map(|corners| corners.iter().map(|corner| corner[axis]).fold(0.0, pick)).sum()
        };
        [0, 1].map(|axis| [extreme(axis, f64::min), extreme(axis, f64::max)])
    }

    pub(crate) fn union(self, other: Self) -> Self {
        let each = |axis: usize, end: usize, pick: fn(i32, i32) -> i32| {
            [0, 1].map(|part| pick(self.0[axis][end][part], other.0[axis][end][part]))
        };
        Self([0, 1].map(|axis| [each(axis, 0, i32::min), each(axis, 1, i32::max)]))
    }
}

/// Of a box of steps. What is linear has its extremes there.
fn corners(ends: [[i32; 2]; 2]) -> [[i64; 2]; 4] {
    [[0, 0], [0, 1], [1, 0], [1, 1]].map(|[x, y]| [ends[x][0].into(), ends[y][1].into()])
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    /// A typical step to the next column, and one to the next row.
    pub(crate) axes: [[i64; 2]; 2],
    /// One over the area that they span.
    per_area: f64,
    /// Whether every step goes further along its own axis than along the other. A ray that keeps within 45° of one
    /// axis then crosses the lines across it once each, and in order.
    pub(crate) is_ordered: bool,
}

impl Frame {
    pub(crate) fn new(Steps(steps): Steps) -> Self {
        let middles = steps.map(|[low, high]| [0, 1].map(|part| i64::from(low[part].midpoint(high[part]))));
        let along = Self::with_axes(middles, true);
        let keeps_to_its_axis = |axis: usize| {
            corners(steps[axis])
                .map(|step| along.exact(step))
                .iter()
                .all(|step| step[axis] > step[1 - axis].abs())
        };
        if along.per_area > 0.0 && keeps_to_its_axis(0) && keeps_to_its_axis(1) {
            return along;
        }
        // Any frame is right for a sweep that assumes no order. This one is about as fine as the grid.
        let side = middles.as_flattened().iter().map(|part| part.abs()).fold(1, i64::max);
        Self::with_axes([[side, 0], [0, -side]], false)
    }

    fn with_axes(axes: [[i64; 2]; 2], is_ordered: bool) -> Self {
        Self { axes, per_area: 1.0 / cross(axes[1], axes[0]) as f64, is_ordered }
    }

    /// More than either coordinate of any step of a millimetre, by enough for the roundings of a range and a coordinate.
    pub(crate) fn stretch(&self) -> f64 {
        let [east, south] = self.axes.map(|[x, y]| (x as f64).hypot(y as f64));
        1.001 * east.max(south) * self.per_area
    }

    /// The coordinates of a step between two points of the surface, times the area of a cell.
    #[inline(always)]
    pub(crate) fn exact(&self, [x, y]: [i64; 2]) -> [i64; 2] {
        let [east, south] = self.axes;
        [south[0] * y - south[1] * x, x * east[1] - y * east[0]]
    }

    /// One such coordinate in cells, after four roundings. They never reverse the order of two.
    #[inline(always)]
    pub(crate) fn float(&self, exact: i64) -> f64 {
        exact as f64 * self.per_area
    }

    /// Both coordinates of a step in cells.
    #[inline(always)]
    pub(crate) fn floats(&self, step: [i64; 2]) -> [f64; 2] {
        let [east, south] = self.exact(step);
        [self.float(east), self.float(south)]
    }
}
