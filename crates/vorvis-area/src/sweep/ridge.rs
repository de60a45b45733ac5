//! An edge as the eye sees it: a straight segment in azimuth u and slope s.
//!
//! Each end is within the ridge's errors of its true place, and so then is every point between them.

use fearless_simd::prelude::*;

use crate::sight::Edge;

/// A fall so steep that nothing is known of the ground past an end. Times 0 it is still 0, as ∞ would not be.
pub(super) const CLIFF: f32 = 1e30;

/// ```text
///   s          o------o          Past each end the ground goes on along a line of the grid, and
///   |        /  ridge   \        falls no more steeply than `fall`, for at least a bucket. That
///   |   fall[0]        fall[1]   closes the hole that each vertex would leave in the floor.
///   +------------ u
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ridge {
    pub(super) edge: Edge,
    /// Increasing.
    pub(super) u: [f32; 2],
    pub(super) s: [f32; 2],
    pub(super) fall: [f32; 2],
    pub(super) u_error: f32,
    pub(super) s_error: f32,
}

impl Ridge {
    /// For the rays from azimuth `left` to `right`, which are widened by the error in u and touch the ridge: a slope
    /// that some ground reaches on each of them, and one that the ridge exceeds on none.
    #[inline(always)]
    pub(super) fn over<S: Simd, V: SimdFloat<S, Element = f32>>(&self, left: V, right: V) -> [V; 2] {
        let per_width = 1.0 / ((self.u[1] - self.u[0]).abs() + 1.0 / CLIFF);
        let climb = self.s[1] - self.s[0];
        let at_left = ((left - self.u[0]) * per_width).max(0.0).min(1.0) * climb + self.s[0];
        let at_right = ((right - self.u[0]) * per_width).max(0.0).min(1.0) * climb + self.s[0];
        let under_left = at_left + (left - self.u[0]).min(0.0) * self.fall[0];
        let under_right = at_right - (right - self.u[1]).max(0.0) * self.fall[1];
        [under_left.min(under_right) - self.s_error, at_left.max(at_right) + self.s_error]
    }
}
