//! Finds the ground that comes nearest to a line, in floats, and passes over the rest.

use wide::f32x4;

use super::line::Line;
use crate::block::higher;
use crate::fan::{Passage, splat};
use crate::grid::{Centre, Patch, is_void};
use crate::pyramid::{BlockId, LEAF_SQUARES, STRIDE, members};
use crate::world::{World, step_to};

/// The corners of the two triangles of a square, from its first centre in a leaf.
const TRIANGLES: [[usize; 3]; 2] = [[0, STRIDE, 1], [STRIDE, STRIDE + 1, 1]];

/// A share of the way along a line, and the line's height above something there.
pub type Clearance = [f64; 2];

/// Looks for the places where a line comes nearest to the ground, by measures of its own.
pub trait Surveyor {
    /// `[level, first, second]`: ground can change nothing where the line's height above it, at share s, is at least
    /// `level`, `first * (1 - s)` and `second * s`.
    fn limits(&self) -> [f64; 3];

    /// Whether ground that stays below a straight stretch could change any result.
    fn needs(&self, stretch: [Clearance; 2]) -> bool;

    /// Takes in a straight stretch of ground, which may reach beyond the line. Tells whether it is the nearest yet.
    fn measure(&mut self, stretch: [Clearance; 2]) -> bool;
}

struct Search<'a, S> {
    world: &'a World,
    line: &'a Line,
    surveyor: &'a mut S,
    /// One over the line's squared length in plan.
    per_square: f64,
    /// The surveyor's, for four points at once.
    limits: [f32x4; 3],
    nearest: Option<[Centre; 3]>,
}

/// Shows a surveyor all of the top that it needs, what seems nearest first. Gives the triangle that was nearest.
pub(super) fn survey(world: &World, line: &Line, surveyor: &mut impl Surveyor) -> Option<[Centre; 3]> {
    let (square, limits) = (line.step[0].powi(2) + line.step[1].powi(2), surveyor.limits().map(splat));
    let mut search = Search { world, line, surveyor, per_square: 1.0 / square, limits, nearest: None };
    if square > 0.0 {
        search.children(world.surface().pyramid().root().parent);
    }
    search.nearest
}

impl<S: Surveyor> Search<'_, S> {
    /// Those of four points of the line that may be below the limits.
    fn near(&self, share: f32x4, height: f32x4) -> u32 {
        let [level, first, second] = self.limits;
        !height.simd_gt(level.fast_max(first * (f32x4::ONE - share)).fast_max(second * share)).to_bitmask()
    }

    fn children(&mut self, parent: BlockId) {
        let pyramid = self.world.surface().pyramid();
        let Passage { shares, heights, crossed: mut children } = self.line.over(pyramid.quad(parent));
        let lowest = heights[0].fast_min(heights[1]).to_array();
        loop {
            children &= self.near(shares[0], heights[0]) | self.near(shares[1], heights[1]);
            let Some(at) = members(children).reduce(|a, b| if lowest[b] < lowest[a] { b } else { a }) else {
                return;
            };
            children &= !(1 << at);
            let end = |end: usize| [shares[end].as_array()[at].into(), heights[end].as_array()[at].into()];
            if parent.level > 1 {
                self.children(parent.child(at));
            } else if self.surveyor.needs([end(0), end(1)]) {
                self.leaf(&pyramid.patch(parent.child(at)));
            }
        }
    }

    /// Sets are bits of a `u32`. A square, its two triangles and its first three edges have the bit of one centre.
    ///
    /// ```text
    ///        at ---- east ---- at + 1
    ///         | [0]         /  |
    ///       south   diagonal   | south >> 1
    ///         |  /         [1] |
    ///   at + STRIDE -----------+
    ///           east >> STRIDE
    /// ```
    fn leaf(&mut self, patch: &Patch) {
        let (grid, eye, [east, north, climb]) = (self.world.top(), self.line.eye, self.line.step);
        let on_line = self.line.tolerance * (east.abs() + north.abs());
        // For each centre: how far to the left it is, the share of the way abreast of it, and the clearance there.
        let mut corners = [[0.0; 3]; STRIDE * (LEAF_SQUARES + 1)];
        let (mut present, mut left, mut right) = (0u32, 0u32, 0u32);
        for (down, row) in patch.rows.clone().enumerate() {
            for (&point, at) in grid.row(patch, row).iter().zip(down * STRIDE..) {
                let [x, y, z] = step_to(point, self.world.sag(), eye);
                let (side, share) = (east * y - north * x, (east * x + north * y) * self.per_square);
                corners[at] = [side, share, if is_void(point) { f64::NAN } else { climb * share - z }];
                present |= 1 << at;
                left |= u32::from(side > on_line) << at;
                right |= u32::from(side < -on_line) << at;
            }
        }
        // The limits are convex, so a crossing clears them by no less than the mean of what its edge's ends do.
        let [level, first, second] = self.surveyor.limits();
        let spare = |[_, share, height]: [f64; 3]| {
            height - higher(level, higher(first * (1.0 - share), second * share))
        };
        let near = |shift: usize| {
            let crossed = present & present >> shift & !(left & left >> shift | right & right >> shift);
            members(crossed).fold(crossed, |near, at| {
                let (a, b) = (corners[at], corners[at + shift]);
                let is_clear = (a[0] * b[0] < 0.0) & (spare(a) * b[0].abs() + spare(b) * a[0].abs() > 0.0);
                near & !(u32::from(is_clear) << at)
            })
        };
        let (east, south, diagonal) = (near(1), near(STRIDE), near(STRIDE - 1) >> 1);
        let suspects = [east | south | diagonal, east >> STRIDE | south >> 1 | diagonal];
        let centre =
            |at: usize| grid.centre(patch.columns.start() + at % STRIDE, patch.rows.start() + at / STRIDE);
        for (shifts, suspects) in TRIANGLES.into_iter().zip(suspects) {
            for first in members(suspects & present & present >> (STRIDE + 1)) {
                let triangle = [first + shifts[0], first + shifts[1], first + shifts[2]];
                let stretch =
                    across([corners[triangle[0]], corners[triangle[1]], corners[triangle[2]]], on_line);
                if stretch.is_some_and(|stretch| self.surveyor.measure(stretch)) {
                    self.nearest = Some(triangle.map(centre));
                }
            }
        }
        self.limits = self.surveyor.limits().map(splat);
    }
}

/// The ends of the stretch of a triangle under a line, from each corner's side, share and clearance. A void is NaN.
fn across(corners: [[f64; 3]; 3], on_line: f64) -> Option<[Clearance; 2]> {
    // Nearly always, one corner is alone on its side.
    let alone = match (corners[0][0] > 0.0, corners[1][0] > 0.0, corners[2][0] > 0.0) {
        (a, b, c) if a == b && b == c => None,
        (_, b, c) if b == c => Some(0),
        (a, _, c) if a == c => Some(1),
        _ => Some(2),
    };
    let crossing = |a: [f64; 3], b: [f64; 3]| {
        let weight = a[0] / (a[0] - b[0]);
        [a[1] + weight * (b[1] - a[1]), a[2] + weight * (b[2] - a[2])]
    };
    if corners.iter().all(|corner| corner[0].abs() > on_line) {
        let alone = alone?;
        let ends = [
            crossing(corners[alone], corners[(alone + 1) % 3]),
            crossing(corners[alone], corners[(alone + 2) % 3]),
        ];
        return (!(ends[0][1] + ends[1][1]).is_nan()).then_some(ends);
    }
    let sides = [0, 1, 2].into_iter().filter_map(|at| match (corners[at], corners[(at + 1) % 3]) {
        (a, _) if a[0].abs() <= on_line => Some([a[1], a[2]]),
        (a, b) => (b[0].abs() > on_line && a[0] * b[0] < 0.0).then(|| crossing(a, b)),
    });
    let mut ends = sides.filter(|end| !end[1].is_nan());
    ends.next().map(|first| [first, ends.next_back().unwrap_or(first)])
}
