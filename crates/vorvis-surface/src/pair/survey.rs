//! Finds the ground that comes nearest to a line, in floats, and passes over the rest.

use wide::{f32x4, i32x4};

use super::Pair;
use crate::beam::{Passage, splat};
use crate::grid::{Centre, Patch, is_void};
use crate::pyramid::{LEAF_SQUARES, Node, STRIDE, members};
use crate::world::step_to;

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

/// [`Surveyor::limits`], for four points at once.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Limits {
    lanes: [f32x4; 3],
    /// None of them changes by more along the line.
    rise: f64,
}

impl Limits {
    #[inline(always)]
    fn of(surveyor: &impl Surveyor) -> Self {
        let [level, first, second] = surveyor.limits();
        Self { lanes: [splat(level), splat(first), splat(second)], rise: first.abs() + second.abs() }
    }

    #[inline(always)]
    fn at(&self, share: f32x4) -> f32x4 {
        let [level, first, second] = self.lanes;
        level.fast_max(first * (f32x4::ONE - share)).fast_max(second * share)
    }

    #[inline(always)]
    fn near(&self, share: f32x4, height: f32x4) -> u32 {
        !height.simd_gt(self.at(share)).to_bitmask() & 0b1111
    }
}

impl Pair<'_> {
    /// Shows a surveyor all the ground that it needs, in millimetres, what seems nearest first.
    pub fn survey(&mut self, surveyor: &mut impl Surveyor) {
        if self.step[..2] != [0.0; 2] {
            self.limits = Limits::of(surveyor);
            self.survey_children(self.world.surface.pyramid().root().parent, surveyor);
        }
    }

    fn survey_children(&mut self, parent: Node, surveyor: &mut impl Surveyor) {
        let pyramid = self.world.surface.pyramid();
        let Passage { shares, heights, crossed: mut children } = self.over(pyramid.quad(parent));
        let lowest = heights[0].fast_min(heights[1]).to_array();
        loop {
            children &= self.limits.near(shares[0], heights[0]) | self.limits.near(shares[1], heights[1]);
            let Some(at) = members(children).reduce(|a, b| if lowest[b] < lowest[a] { b } else { a }) else {
                return;
            };
            children &= !(1 << at);
            let end = |end: usize| [shares[end].as_array()[at].into(), heights[end].as_array()[at].into()];
            if parent.level > 1 {
                self.survey_children(parent.child(at), surveyor);
            } else if surveyor.needs([end(0), end(1)]) {
                self.survey_leaf(&pyramid.patch(parent.child(at)), surveyor);
            }
        }
    }

    fn survey_leaf(&mut self, patch: &Patch, surveyor: &mut impl Surveyor) {
        let (grid, [east, north, climb]) = (self.world.surface.top(), self.step);
        let centre =
            |at: usize| grid.centre(patch.columns.start() + at % STRIDE, patch.rows.start() + at / STRIDE);
        // How far to the left a centre is, the share of the way abreast of it, and the clearance there.
        let corner = |centre: Centre| {
            let point = grid.point(centre);
            let [x, y, z] = step_to(point, self.world.sag(), self.eye);
            let share = (east * x + north * y) * self.per_square;
            [east * y - north * x, share, if is_void(point) { f64::NAN } else { climb * share - z }]
        };
        let on_line = self.noise() * (east.abs() + north.abs());
        for (shifts, suspects) in TRIANGLES.into_iter().zip(self.suspects(patch)) {
            for first in members(suspects) {
                let triangle =
                    [centre(first + shifts[0]), centre(first + shifts[1]), centre(first + shifts[2])];
                let stretch =
                    across([corner(triangle[0]), corner(triangle[1]), corner(triangle[2])], on_line);
                if stretch.is_some_and(|stretch| surveyor.measure(stretch)) {
                    self.nearest = Some(triangle);
                }
            }
        }
        self.limits = Limits::of(surveyor);
    }

    /// For each kind of triangle, the squares in which the line may cross one below the limits.
    #[inline(always)]
    fn suspects(&self, patch: &Patch) -> [u32; 2] {
        let (grid, mut points, mut present) = (self.world.surface.top(), [[0; 32]; 3], 0u32);
        for (down, row) in patch.rows.clone().enumerate().take(LEAF_SQUARES + 1) {
            let row = grid.row(patch, row);
            present |= ((1 << row.len()) - 1) << (down * STRIDE);
            for (across, point) in row.iter().enumerate().take(LEAF_SQUARES + 1) {
                let at = down * STRIDE + across;
                (points[0][at], points[1][at], points[2][at]) = (point[0], point[1], point[2]);
            }
        }
        let [east, north, climb] = self.lanes;
        let (length, sag) = (self.per_square.sqrt().recip(), splat(self.world.sag()));
        // Single floats are off by under 2⁻²⁰ of the scene's size, which is 2²⁵ times the tolerance for doubles. That moves
        // a share by its part of the length, and so moves the line and the limits by that part of their rise.
        let blur = self.tolerance * f64::from(1 << 25);
        let (aside, margin) = (
            splat(2.0 * blur * length),
            splat(blur * (1.0 + 2.0 * (self.step[2].abs() + self.limits.rise) / length)),
        );
        let lanes = |values: &[f32; 40], at: usize| {
            f32x4::from_array([values[at], values[at + 1], values[at + 2], values[at + 3]])
        };
        // For each centre: how far to the left it is, and how far above the limits the line is abreast of it.
        let (mut sides, mut spares, mut left, mut right) = ([0.0; 40], [0.0; 40], 0, 0);
        for at in (0..32).step_by(4) {
            let whole = |axis: usize| {
                [points[axis][at], points[axis][at + 1], points[axis][at + 2], points[axis][at + 3]]
            };
            let float = |axis: usize| f32x4::from_i32x4(i32x4::from_array(whole(axis)));
            let (x, y) = (float(0), float(1));
            let z = float(2) - sag * (x * x + y * y) - splat(self.eye[2]);
            let (x, y) = (x - splat(self.eye[0]), y - splat(self.eye[1]));
            let (side, share) = (east * y - north * x, (east * x + north * y) * splat(self.per_square));
            left |= side.simd_gt(aside).to_bitmask() << at;
            right |= side.simd_lt(-aside).to_bitmask() << at;
            sides[at..at + 4].copy_from_slice(side.abs().as_array());
            spares[at..at + 4]
                .copy_from_slice((climb * share - z - margin - self.limits.at(share)).as_array());
        }
        // The edges that the line may cross below the limits. The weights may be off by as much as the sides.
        let near = |shift: usize| {
            let mut clear = 0;
            for at in (0..28).step_by(4) {
                let (here, there) = (lanes(&spares, at), lanes(&spares, at + shift));
                let weighted = here * lanes(&sides, at + shift) + there * lanes(&sides, at);
                clear |= weighted.simd_gt((here.abs() + there.abs()) * (aside + aside)).to_bitmask() << at;
            }
            !(clear | left & left >> shift | right & right >> shift)
        };
        let (east, south, diagonal) = (near(1), near(STRIDE), near(STRIDE - 1) >> 1);
        let squares = present & present >> (STRIDE + 1);
        [squares & (east | south | diagonal), squares & (east >> STRIDE | south >> 1 | diagonal)]
    }
}

/// The ends of the stretch of a triangle under a line, from each corner's side, share and clearance. A void is NaN.
#[inline(always)]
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
