//! Coordinates along the grid's own axes, in which a cell is about 1 by 1 however it is turned, stretched or sheared.

use crate::sight::cross;

/// The least and the greatest east and north of the steps to the next column, and of those to the next row.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Steps(pub(crate) [[[i32; 2]; 2]; 2]);

impl Steps {
    pub(crate) const NONE: Self = Self([[[i32::MAX; 2], [i32::MIN; 2]]; 2]);

    #[inline(always)]
    pub(crate) fn include(&mut self, axis: usize, step: [i32; 2]) {
        let [low, high] = &mut self.0[axis];
        *low = [low[0].min(step[0]), low[1].min(step[1])];
        *high = [high[0].max(step[0]), high[1].max(step[1])];
    }

    pub(crate) fn union(self, other: Self) -> Self {
        let each = |axis: usize, end: usize, pick: fn(i32, i32) -> i32| {
            [0, 1].map(|part| pick(self.0[axis][end][part], other.0[axis][end][part]))
        };
        Self([0, 1].map(|axis| [each(axis, 0, i32::min), each(axis, 1, i32::max)]))
    }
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
        // The condition is linear, so the corners of the box of steps speak for all.
        let keeps_to_its_axis = |axis: usize| {
            [[0, 0], [0, 1], [1, 0], [1, 1]].into_iter().all(|[x, y]| {
                let step = along.exact([steps[axis][x][0], steps[axis][y][1]].map(i64::from));
                step[axis] > step[1 - axis].abs()
            })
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

    /// The coordinates of a step between two points of the surface, times the area of a cell.
    #[inline(always)]
    pub(crate) fn exact(&self, [x, y]: [i64; 2]) -> [i64; 2] {
        let [east, south] = self.axes;
        [south[0] * y - south[1] * x, x * east[1] - y * east[0]]
    }

    /// The coordinates of such a step, each after four roundings.
    #[inline(always)]
    pub(crate) fn floats(&self, step: [i64; 2]) -> [f64; 2] {
        self.exact(step).map(|scaled| scaled as f64 * self.per_area)
    }
}
