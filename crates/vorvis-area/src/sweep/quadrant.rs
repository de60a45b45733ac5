//! A quarter of the directions from an eye, and where things lie in it.
//!
//! ```text
//!      u = −1      u = 1       In the frame and from the eye, a is depth, b offset and z height.
//!         \   line  /          A point has the azimuth u = b / a and the slope s = z / a. That map
//!          \-------/    a      is projective, so it keeps edges straight.
//!           \     /     ^
//!             eye       +-> b
//! ```

use vorvis_exact::internal::{Approx, Arithmetic, Xy};
use vorvis_exact::sign;
use vorvis_surface::internal::Centre;

use super::horizon::FEWEST_BUCKETS;
use super::ridge::{CLIFF, Ridge};
use crate::mesh::{Bounds, Frame, Tile, narrowed};
use crate::sight::{Edge, Eye, cross};

/// With U = 2⁻²⁴, this is 16U. See [`Offset`].
const ERROR: f64 = 1.0 / (1 << 20) as f64;
/// An error in height beyond this is taken as infinite. Then floats decide nothing, and so may overflow.
const HOPELESS: f64 = 1e10;

#[derive(Clone, Copy)]
pub(super) struct Quadrant<'a> {
    pub(super) eye: &'a Eye<'a>,
    frame: Frame,
    /// The axis of depth. If it is 0, lines are columns.
    pub(super) axis: usize,
    /// 1 if depth grows with the number of the column or row, and otherwise −1.
    pub(super) sense: i64,
}

/// What turns a tile's floats into a, b and z, and how far off those may be.
///
/// Let M be the tile's radius plus the size of the shift. Narrowing both and adding them leaves a and b off by
/// e ≤ 2UM. Where a ≥ `near`, the true depth is over 0.99a, so u is off by under (1.02e/a + 2U)(1 + |u|), the 2U being
/// for the division. As a ≤ M, that is a quarter of `plan_error`·(1 + |u|)/a. In the same way s is off by a quarter of
/// (`height_error` + `plan_error`·|s|)/a. The other 12U of each are for the few roundings of what is then done with them.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Offset {
    pub(super) sense: f32,
    pub(super) shift: [f32; 3],
    pub(super) plan_error: f32,
    pub(super) height_error: f32,
    /// A lesser depth is too near for u and s to be of use.
    pub(super) near: f32,
}

/// Where a box lies.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outline {
    /// Its least and greatest azimuth, and its greatest slope.
    pub(super) u: [f32; 2],
    pub(super) s: f32,
    pub(super) depth: f32,
}

impl<'a> Quadrant<'a> {
    pub(super) fn new(eye: &'a Eye<'a>, frame: Frame, number: usize) -> Self {
        Self { eye, frame, axis: number % 2, sense: if number < 2 { 1 } else { -1 } }
    }

    /// The exact a and b of a step, times the area of a cell.
    #[inline(always)]
    fn exact(&self, step: [i64; 2]) -> [i64; 2] {
        let parts = self.frame.exact(step);
        [self.sense * parts[self.axis], parts[1 - self.axis]]
    }

    /// The step with these a and b.
    fn step(&self, a: i64, b: i64) -> [i64; 2] {
        let [ahead, aside] = [self.frame.axes[self.axis], self.frame.axes[1 - self.axis]];
        [0, 1].map(|part| self.sense * a * ahead[part] + b * aside[part])
    }

    /// Each target has one quadrant. Those whose lines are rows have the diagonals, and one of them the eye's own place.
    #[inline]
    pub(super) fn owns(&self, target: Centre) -> bool {
        let [a, b] = self.exact(self.eye.step(target));
        a > b.abs() || a == b.abs() && self.axis == 1 && (a > 0 || self.sense > 0)
    }

    /// Whether one of the first buckets, or a neighbour, may have a direction of the eye's sector.
    pub(super) fn is_open(&self, bucket: usize) -> bool {
        let half = FEWEST_BUCKETS as i64 / 2;
        let sides = [-1, 2].map(|side| self.step(half, bucket as i64 + side - half));
        self.eye.placed.wedge.is_none_or(|wedge| {
            let is_in = |half_plane, [x, y]: [i64; 2]| {
                sign!(A => wedge.depth(half_plane, Xy { x: A::integer(x), y: A::integer(y) })).is_ge()
            };
            wedge.holds(|half_plane| sides.into_iter().any(|side| is_in(half_plane, side)))
        })
    }

    #[inline(always)]
    pub(super) fn offset(&self, tile: &Tile) -> Offset {
        let plan = self.frame.floats([0, 1].map(|part| tile.origin[part] - self.eye.plan[part]));
        let (eye, sense) = (self.eye.height.float, self.sense as f64);
        let plan_error = (ERROR * (tile.radius + plan[0].abs().max(plan[1].abs()))) as f32;
        // The eye's float is off by 2⁻⁵⁰ of itself. The 1 keeps errors from underflowing.
        let height_error = ERROR * (tile.relief + (tile.base - eye).abs() + ERROR * eye.abs() + 1.0);
        Offset {
            sense: sense as f32,
            shift: [(sense * plan[self.axis]) as f32, plan[1 - self.axis] as f32, narrowed(tile.base - eye)],
            plan_error,
            height_error: if height_error < HOPELESS { height_error as f32 } else { f32::INFINITY },
            near: (16.0 * plan_error).max(0.5),
        }
    }

    /// Of a box with targets up to `lift` above its ground. `None` if it has nothing in the quadrant and in range.
    #[inline(always)]
    pub(super) fn outline(&self, offset: &Offset, bounds: &Bounds, lift: f32) -> Option<Outline> {
        let Offset { sense, shift, plan_error, .. } = *offset;
        let ends = if sense > 0.0 { [bounds.low, bounds.high] } else { [bounds.high, bounds.low] };
        let near = sense * ends[0][self.axis] + shift[0] - plan_error;
        let far = sense * ends[1][self.axis] + shift[0] + plan_error;
        let left = bounds.low[1 - self.axis] + shift[1] - plan_error;
        let right = bounds.high[1 - self.axis] + shift[1] + plan_error;
        let is_aside = far < 0.0 || far < left || far < -right || bounds.top == f32::NEG_INFINITY;
        if is_aside || self.eye.is_beyond_range(&bounds.extent) {
            return None;
        } else if near < offset.near {
            return Some(Outline { u: [-1.0, 1.0], s: f32::INFINITY, depth: far });
        }
        let (per_near, per_far) = (1.0 / near, 1.0 / far);
        let most = |value: f32| value * if value > 0.0 { per_near } else { per_far };
        let height = bounds.top.max(bounds.ground + lift) + shift[2] + offset.height_error;
        Some(Outline { u: [-most(-left), most(right)], s: most(height), depth: far })
    }

    /// The part in the quadrant of an edge that has an end too near, or behind the eye.
    pub(super) fn clip(&self, edge: Edge) -> Option<Ridge> {
        let [p, q] = edge.map(|centre| self.eye.step(centre));
        let ([pa, pb], [qa, qb], sense) = (self.exact(p), self.exact(q), cross(p, q).signum());
        if sense == 0 || pa < pb && qa < qb || pa < -pb && qa < -qb {
            return None;
        }
        let float = |area: i128| Approx::cached(area as f64, || unreachable!("floats need no formula"));
        // An end of the part is an end of the edge or lies on a side of the quadrant, past which no ground matters.
        let (left, right) = (self.step(1, -1), self.step(1, 1));
        let directions = [(left, [0.0, CLIFF]), (right, [CLIFF, 0.0]), (p, [CLIFF; 2]), (q, [CLIFF; 2])];
        let area = cross(self.frame.axes[1], self.frame.axes[0]);
        let ends = directions.into_iter().filter_map(|(t, fall)| {
            let ([alpha, beta], [east, south]) = ([cross(t, q), cross(p, t)], self.frame.axes);
            let parts = [cross(south, t), cross(t, east)];
            let (a, b) = (i128::from(self.sense) * parts[self.axis], parts[1 - self.axis]);
            (a >= b.abs() && alpha * sense >= 0 && beta * sense >= 0).then(|| {
                let height = float(alpha) * self.eye.rise(edge[0]) + float(beta) * self.eye.rise(edge[1]);
                (b as f64 / a as f64, height * float(area) / (float(cross(p, q)) * float(a)), fall, t)
            })
        });
        type End = (f64, Approx, [f32; 2], [i64; 2]);
        let by_azimuth = |a: &End, b: &End| (cross(b.3, a.3) * cross(left, right).signum()).cmp(&0);
        let ends = [ends.clone().min_by(by_azimuth)?, ends.max_by(by_azimuth)?];
        let s_error = ends.iter().map(|(_, s, ..)| s.error() + ERROR * (s.value().abs() + 1.0)).sum::<f64>();
        Some(Ridge {
            edge,
            u: ends.map(|(u, ..)| u as f32),
            s: ends.map(|(_, s, ..)| narrowed(s.value())),
            fall: [ends[0].2[0], ends[1].2[1]],
            u_error: ERROR as f32,
            s_error: if s_error < HOPELESS { s_error as f32 } else { f32::INFINITY },
        })
    }
}
