//! The *creases*: edges that can be a ridge for some eye. They are the strictly convex ones, and the outline.
//!
//! ```text
//!             n          The cell a owns three edges: ab along its line, ac, and the diagonal cb.
//!           / |          Each lies between the triangle acb and one other,
//!         a - b          whose third corner is n, w or d.
//!       / | / |
//!     w - c - d
//! ```

use fearless_simd::{f64x8, prelude::*};
use vorvis_surface::internal::{World, is_void};

use crate::block::{SIDE, filtered};
use crate::sight::cross;

/// The cells of a patch whose three edges may be creases. Its east, north and top have `stride` points to a line.
#[inline(always)]
pub(super) fn creases<S: Simd, const N: usize>(
    simd: S,
    points: [&[i32; N]; 3],
    stride: usize,
    axis: usize,
    world: &World,
) -> [u64; 3] {
    // Lowering about one of the points differs from lowering about the middle by a plane, which bends nothing.
    let (mut floats, mut wide, mut tall) = ([[0.0; N]; 3], 0, 0);
    let middle = points[2].iter().position(|&top| top != i32::MIN).unwrap_or(0);
    for at in 0..N {
        let (x, y, z) = (points[0][at] - points[0][middle], points[1][at] - points[1][middle], points[2][at]);
        let drop = world.sag() * (f64::from(x).powi(2) + f64::from(y).powi(2));
        (floats[0][at], floats[1][at]) = (x.into(), y.into());
        floats[2][at] = if z == i32::MIN { f64::NAN } else { f64::from(z) - drop };
        wide = wide.max(if z == i32::MIN { 0 } else { x.abs().max(y.abs()) });
        tall = tall.max(if z == i32::MIN { 0 } else { z.abs() });
    }
    // A volume is six products of steps, each at most 8·wide²·height. A height is off by 12 roundoffs and the volume
    // takes 6 more: 864 roundoffs of wide²·height in all. This is 2,048.
    // It is scaled down last, so that it overflows before any volume does.
    let square = f64::from(wide).powi(2);
    let error = (1024.0 * square * (f64::from(tall) + 2.0 * world.sag() * square)) * f64::EPSILON;

    let (a, c) = (stride + 1, 2 * stride + 1);
    let mut sets = [0; 3];
    for (set, mut corners) in
        sets.iter_mut().zip([[a + 1, a, c, 2], [a, c, a + 1, c - 1], [c, a + 1, a, c + 1]])
    {
        // Exchanging rows and columns exchanges left and right.
        corners.swap(2, 2 + usize::from(axis == 0));
        let (mut convex, mut hollow) = (0, 0);
        for line in 0..SIDE {
            let mut steps = [[f64x8::splat(simd, 0.0); 3]; 3];
            for (step, corner) in steps.iter_mut().zip(&corners[1..]) {
                for (part, plane) in step.iter_mut().zip(&floats) {
                    let from = f64x8::from_slice(simd, &plane[line * stride + corners[0]..][..SIDE]);
                    *part = f64x8::from_slice(simd, &plane[line * stride + corner..][..SIDE]) - from;
                }
            }
            let [p, q, r] = steps;
            let volume = (p[0] * q[1] - p[1] * q[0]) * r[2]
                + (q[0] * r[1] - q[1] * r[0]) * p[2]
                + (r[0] * p[1] - r[1] * p[0]) * q[2];
            convex |= volume.simd_lt(-error).to_bitmask() << (SIDE * line);
            hollow |= volume.simd_gt(error).to_bitmask() << (SIDE * line);
        }
        let point = |bit: usize, corner: usize| {
            let at = bit / SIDE * stride + bit % SIDE + corners[corner];
            [points[0][at], points[1][at], points[2][at]]
        };
        let may_be = |bit| {
            may_be_crease(
                [point(bit, 0), point(bit, 1), point(bit, 2), point(bit, 3)],
                world.exact_sag().is_none(),
            )
        };
        *set = convex | filtered(!(convex | hollow), may_be);
    }
    sets
}

/// Of the edge `from`–`to`, with the third corners of the triangles on its `left` and `right`, where floats cannot tell.
#[inline(always)]
fn may_be_crease([from, to, left, right]: [[i32; 3]; 4], is_flat: bool) -> bool {
    if is_void(from) | is_void(to) | is_void(left) | is_void(right) {
        return !(is_void(from) | is_void(to)) & (is_void(left) != is_void(right));
    }
    let plan = |point: [i32; 3]| [i64::from(point[0] - from[0]), i64::from(point[1] - from[1])];
    let term = |p, q, r: [i32; 3]| i128::from(cross(plan(p), plan(q)) as i64) * i128::from(r[2] - from[2]);
    !is_flat || term(to, left, right) + term(left, right, to) + term(right, to, left) < 0
}
