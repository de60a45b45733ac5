//! A quarter of the directions from an eye, and where things lie in it.
//!
//! ```text
//!      u = −1      u = 1       In the frame and from the eye, a is depth, b offset and z height.
//!         \   line  /          A point has the azimuth u = b / a and the slope s = z / a. That map
//!          \-------/    a      is projective, so it keeps edges straight.
//!           \     /     ^
//!             eye       +-> b
//! ```

use fearless_simd::{f32x8, prelude::*};
use vorvis_exact::internal::{Arithmetic, Xy};
use vorvis_exact::sign;
use vorvis_surface::internal::Centre;

use super::horizon::FEWEST_BUCKETS;
use crate::mesh::{Bounds, Mesh, Site, Spread, narrowed};
use crate::sight::Eye;

/// With U = 2⁻²⁴, this is 16U. See [`Offset`].
pub(super) const ERROR: f64 = 1.0 / (1 << 20) as f64;
/// An error in height beyond this is taken as infinite. Then floats decide nothing, and so may overflow.
pub(super) const HOPELESS: f64 = 1e10;

#[derive(Clone, Copy)]
pub(super) struct Quadrant<'a> {
    pub(super) eye: &'a Eye<'a>,
    pub(super) mesh: &'a Mesh,
    /// The axis of depth. If it is 0, lines are columns.
    pub(super) axis: usize,
    /// 1 if depth grows with the number of the column or row, and otherwise −1.
    pub(super) sense: i64,
    /// The eye's exact place in the frame.
    place: [i64; 2],
    /// Nothing in range has a greater a or b.
    reach: f64,
    /// The least and greatest a and b of the targets.
    targets: [[f64; 2]; 2],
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

impl Offset {
    /// For a point in the quadrant that is at least so deep.
    #[inline(always)]
    pub(super) fn azimuth_error(&self, depth: f32) -> f32 {
        if depth > 0.0 { 3.0 * self.plan_error / depth } else { f32::INFINITY }
    }

    /// For floats that may also `stray` so far. The true depth is then over 0.9a, which a quarter more makes up for.
    #[inline(always)]
    pub(super) fn allowing(self, stray: f32) -> Self {
        let plan_error = self.plan_error + 1.25 * stray;
        Self { plan_error, near: if plan_error > 1.0 / 32.0 { 16.0 * plan_error } else { 0.5 }, ..self }
    }
}

/// Where eight boxes lie.
pub(super) struct Outlines<S: Simd> {
    /// Those that may have something in the quadrant and in range.
    pub(super) within: u64,
    /// Those that are too near for a slope. They span the whole quadrant.
    near: u64,
    /// The least and the greatest azimuth and depth.
    pub(super) u: [f32x8<S>; 2],
    pub(super) depth: [f32x8<S>; 2],
    /// The greatest slope.
    s: f32x8<S>,
}

impl<S: Simd> Outlines<S> {
    /// A near box does so even where all buckets are closed, as the eye's own place is in every sector.
    #[inline(always)]
    pub(super) fn rises_over(&self, lane: usize, floor: f32) -> bool {
        (self.s[lane] > floor) | (self.near >> lane & 1 != 0)
    }
}

impl<'a> Quadrant<'a> {
    pub(super) fn new(mesh: &'a Mesh, eye: &'a Eye<'a>, number: usize) -> Self {
        let (axis, sense) = (number % 2, if number < 2 { 1 } else { -1 });
        let (place, reach) = (mesh.frame.exact(eye.plan), mesh.frame.stretch() * eye.range());
        let quadrant = Self { eye, mesh, axis, sense, place, reach, targets: Default::default() };
        Self { targets: quadrant.relative(&mesh.targets), ..quadrant }
    }

    /// Its least and greatest a and b. They are rounded only at the end, so they keep their order and need no margin.
    #[inline(always)]
    fn relative(&self, spread: &Spread) -> [[f64; 2]; 2] {
        let [[low, high], aside] = [self.axis, 1 - self.axis]
            .map(|axis| spread[axis].map(|end| self.mesh.frame.float(end.saturating_sub(self.place[axis]))));
        [if self.sense > 0 { [low, high] } else { [-high, -low] }, aside]
    }

    /// Whether some tiles may have ground in the quadrant that is in range, and not behind all targets.
    #[inline(always)]
    pub(super) fn may_matter(&self, spread: &Spread) -> bool {
        let [[near, far], [left, right]] = self.relative(spread);
        let aside = left.max(-right).max(0.0);
        aside <= far && near.max(aside) <= self.reach.min(self.targets[0][1])
    }

    /// The exact a and b of a step, times the area of a cell.
    #[inline(always)]
    pub(super) fn exact(&self, step: [i64; 2]) -> [i64; 2] {
        let parts = self.mesh.frame.exact(step);
        [self.sense * parts[self.axis], parts[1 - self.axis]]
    }

    /// The step with these a and b.
    pub(super) fn step(&self, a: i64, b: i64) -> [i64; 2] {
        let [ahead, aside] = [self.mesh.frame.axes[self.axis], self.mesh.frame.axes[1 - self.axis]];
        [0, 1].map(|part| self.sense * a * ahead[part] + b * aside[part])
    }

    /// Each target has one quadrant. Those whose lines are rows have the diagonals, and one of them the eye's own place.
    #[inline]
    pub(super) fn owns(&self, target: Centre) -> bool {
        let [a, b] = self.exact(self.eye.step(target));
        a > b.abs() || a == b.abs() && self.axis == 1 && (a > 0 || self.sense > 0)
    }

    /// Whether one of the first buckets, or a neighbour, may have a target and a direction of the eye's sector.
    /// Neighbours count, as a target's float may fall in the bucket beside its own.
    pub(super) fn is_open(&self, bucket: usize) -> bool {
        let half = FEWEST_BUCKETS as i64 / 2;
        let sides = [-1, 2].map(|side| bucket as i64 + side - half);
        let ([left, right], [[near, far], aside]) =
            (sides.map(|side| side as f64 / half as f64), self.targets);
        if aside[1] < (left * near.max(0.0)).min(left * far)
            || aside[0] > (right * near.max(0.0)).max(right * far)
        {
            return false;
        }
        self.eye.placed.wedge.is_none_or(|wedge| {
            let is_in = |half_plane, [x, y]: [i64; 2]| {
                sign!(A => wedge.depth(half_plane, Xy { x: A::integer(x), y: A::integer(y) })).is_ge()
            };
            wedge.holds(|half_plane| sides.into_iter().any(|side| is_in(half_plane, self.step(half, side))))
        })
    }

    #[inline(always)]
    pub(super) fn offset(&self, site: &Site) -> Offset {
        let plan = self.mesh.frame.floats([0, 1].map(|part| site.origin[part] - self.eye.plan[part]));
        let (eye, sense) = (self.eye.height.float, self.sense as f64);
        let plan_error = (ERROR * (site.radius + plan[0].abs().max(plan[1].abs()))) as f32;
        // The eye's float is off by 2⁻⁵⁰ of itself. The 1 keeps errors from underflowing.
        let height_error = ERROR * (site.relief + (site.base - eye).abs() + ERROR * eye.abs() + 1.0);
        Offset {
            sense: sense as f32,
            shift: [(sense * plan[self.axis]) as f32, plan[1 - self.axis] as f32, narrowed(site.base - eye)],
            plan_error,
            height_error: if height_error < HOPELESS { height_error as f32 } else { f32::INFINITY },
            near: 0.0,
        }
        .allowing(0.0)
    }

    /// Of boxes with targets up to `lift` above their ground.
    #[inline(always)]
    pub(super) fn outlines<S: Simd>(
        &self,
        offset: &Offset,
        bounds: Bounds<f32x8<S>>,
        lift: f32x8<S>,
    ) -> Outlines<S> {
        let (Offset { shift, plan_error, .. }, Bounds { low, high, top, ground }) = (*offset, bounds);
        let [low, high] = if self.axis == 0 { [low, high] } else { [[low[1], low[0]], [high[1], high[0]]] };
        let [near, far] = if self.sense > 0 { [low[0], high[0]] } else { [-high[0], -low[0]] };
        let [near, far] = [near + shift[0] - plan_error, far + shift[0] + plan_error];
        let [left, right] = [low[1] + shift[1] - plan_error, high[1] + shift[1] + plan_error];
        let aside = left.max(-right).max(0.0);
        let within =
            aside.simd_le(far) & near.max(aside).simd_le(self.reach as f32) & top.simd_gt(f32::NEG_INFINITY);
        let (is_near, one) = (near.simd_lt(offset.near), f32x8::splat(lift.simd, 1.0));
        let (per_near, per_far) = (one / near, one / far);
        let height = top.max_precise(ground + lift) + shift[2] + offset.height_error;
        Outlines {
            within: within.to_bitmask(),
            near: is_near.to_bitmask(),
            u: [
                is_near.select(-one, (left * per_near).min(left * per_far)),
                is_near.select(one, (right * per_near).max(right * per_far)),
            ],
            depth: [near, far],
            s: (height * per_near).max(height * per_far),
        }
    }
}
