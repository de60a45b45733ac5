//! A block as the eye sees it, a whole line at a time: its ridges, and the slopes of its targets.
//!
//! ```text
//!   lane   0   1   2  ..  8   9   10      The block's cells are lanes 1 to 8 of lines 1 to 8.
//!   line j     a - b                      The cell a owns the edges ab, ac and cb,
//!              | / |                      the *first* triangle acb, and the *second*, cdb.
//!   line j + 1 c - d
//! ```
//!
//! A triangle faces the eye or faces away according to its orientation in u and s. A crease can be a ridge only if its
//! two triangles do not surely face alike. A void or a point too near is NaN, so nothing is sure of its triangles.

use std::hint::select_unpredictable;

use fearless_simd::{f32x8, f32x16, prelude::*};

use super::quadrant::Offset;
use super::question::Cells;
use super::ridge::{CLIFF, Ridge};
use crate::block::SIDE;
use crate::mesh::{LINES, Patch};
use crate::sight::Edge;

/// A fall must hold across a bucket that is widened both ways by its blur, a sixteenth, and by the ridge's error. So it
/// is used only if that error is at most so many buckets, and its edge is at least so many wide.
const MOST_ERROR: f32 = 1.0 / 8.0;
const REACH: f32 = 1.0 + 2.0 * (1.0 / 16.0 + MOST_ERROR) + 1.0 / 16.0;

type Plane = [[f32; 16]; LINES];

#[derive(Default)]
#[repr(align(64))]
pub(super) struct Window {
    pub(super) u: Plane,
    pub(super) s: Plane,
    /// Each is the greatest of the errors of a point and its two neighbours on the line.
    pub(super) u_error: Plane,
    pub(super) s_error: Plane,
    /// One over the depth.
    nearness: Plane,
    /// How steeply the line falls from each point, to the left and to the right.
    falls: [Plane; 2],
}

/// The targets of a block.
#[derive(Default)]
pub(super) struct Probes {
    /// NaN where floats cannot tell the bucket.
    pub(super) u: Cells,
    /// Bounds on the slope.
    pub(super) low: Cells,
    pub(super) high: Cells,
}

#[inline(always)]
fn next<S: Simd>(lanes: f32x16<S>) -> f32x16<S> {
    lanes.shift_elements_left::<1>(0.0)
}

#[inline(always)]
fn with_neighbours<S: Simd>(errors: f32x16<S>) -> f32x16<S> {
    errors.max(next(errors)).max(errors.shift_elements_right::<1>(0.0))
}

/// The block's own cells of a line's lanes, at their place in a set.
#[inline(always)]
fn cells(lanes: u64, line: usize) -> u64 {
    (lanes >> 1 & 0xFF) << (SIDE * (line - 1))
}

/// The lanes where the step `to` surely lies on one side of the step `from`, and those where it surely lies on the other.
///
/// Each part of a step is off by at most twice its points' error, and `errors` are those doubled ones.
///
/// The area is a sum of two products, and no term of second order is needed. Where the sum passes the bound, one product
/// passes its own share, so both its factors exceed their errors. At its worst it then keeps `u_error`·`s_error` more
/// than its share allows for, and that is the most that the other product can lose beyond its own.
#[inline(always)]
pub(super) fn sides<S: Simd>(
    from: [f32x16<S>; 2],
    to: [f32x16<S>; 2],
    [u_error, s_error]: [f32x16<S>; 2],
) -> [u64; 2] {
    let area = from[0] * to[1] - from[1] * to[0];
    let error = u_error * (from[1].abs() + to[1].abs()) + s_error * (from[0].abs() + to[0].abs());
    [area.simd_gt(error).to_bitmask(), (-area).simd_gt(error).to_bitmask()]
}

#[inline(always)]
fn alike(first: [u64; 2], second: [u64; 2]) -> u64 {
    first[0] & second[0] | first[1] & second[1]
}

impl Window {
    #[inline(always)]
    pub(super) fn project<S: Simd>(&mut self, simd: S, patch: &Patch, offset: &Offset) {
        let (unknown, zero) = (f32x16::splat(simd, f32::NAN), f32x16::splat(simd, 0.0));
        for at in 0..LINES {
            let ([depth, aside], top) = (patch.place(simd, at), patch.top(simd, at));
            let depth = depth * offset.sense + offset.shift[0];
            let is_known = depth.simd_ge(offset.near) & !top.is_nan();
            let nearness = is_known.select(1.0 / depth, unknown);
            let (u, s) = ((aside + offset.shift[1]) * nearness, (top + offset.shift[2]) * nearness);
            let u_error = (u.abs() + 1.0) * offset.plan_error * nearness;
            let s_error = (s.abs() * offset.plan_error + offset.height_error) * nearness;
            with_neighbours(is_known.select(u_error, zero)).store_array(&mut self.u_error[at]);
            with_neighbours(is_known.select(s_error, zero)).store_array(&mut self.s_error[at]);
            u.store_array(&mut self.u[at]);
            s.store_array(&mut self.s[at]);
            nearness.store_array(&mut self.nearness[at]);
        }
    }

    /// The cells whose edges ab, ac and cb may be ridges, if they are creases, and may rise above `floor`.
    ///
    /// It also finds the falls of the edges along lines, where they reach across a bucket of this `width`.
    #[inline(always)]
    pub(super) fn silhouette<S: Simd>(&mut self, simd: S, floor: f32, width: f32) -> [u64; 3] {
        let (mut edges, mut second_before) = ([0; 3], [0; 2]);
        let cliff = f32x16::splat(simd, CLIFF);
        for line in 0..LINES - 1 {
            let load = |plane: &Plane| [plane[line], plane[line + 1]];
            let ([u0, u1], [s0, s1]) = (load(&self.u), load(&self.s));
            let (a, c): ([f32x16<S>; 2], [f32x16<S>; 2]) =
                ([u0.simd_into(simd), s0.simd_into(simd)], [u1.simd_into(simd), s1.simd_into(simd)]);
            let (b, d) = ([next(a[0]), next(a[1])], [next(c[0]), next(c[1])]);
            let u_error = f32x16::load_array(simd, self.u_error[line]).max(self.u_error[line + 1]);
            let s_error = f32x16::load_array(simd, self.s_error[line]).max(self.s_error[line + 1]);
            let errors = [u_error + u_error, s_error + s_error];
            let (cb, cd) = ([b[0] - c[0], b[1] - c[1]], [d[0] - c[0], d[1] - c[1]]);
            let second = sides(cd, cb, errors);
            if line > 0 {
                let first = sides(cb, [a[0] - c[0], a[1] - c[1]], errors);
                let a_low = (a[1] + s_error).simd_le(floor).to_bitmask();
                let c_low = (c[1] + s_error).simd_le(floor).to_bitmask();
                let b_low = a_low >> 1;
                edges[0] |= cells(!(alike(first, second_before) | a_low & b_low), line);
                edges[1] |= cells(!(alike(first, [second[0] << 1, second[1] << 1]) | a_low & c_low), line);
                edges[2] |= cells(!(alike(first, second) | c_low & b_low), line);
            }
            second_before = second;

            let (is_wide, climb) = (cd[0].simd_ge(REACH * width), cd[1] / cd[0]);
            is_wide.select((-climb).max(0.0), cliff).store_array(&mut self.falls[1][line + 1]);
            let leftwards = is_wide.select(climb.max(0.0), cliff).shift_elements_right::<1>(CLIFF);
            leftwards.store_array(&mut self.falls[0][line + 1]);
        }
        edges
    }

    /// The ridge between two points, each a line and a lane from the block's first cell. `None` if one is too near.
    #[inline(always)]
    pub(super) fn ridge(
        &self,
        edge: Edge,
        [p, q]: [[usize; 2]; 2],
        patch: &Patch,
        width: f32,
    ) -> Option<Ridge> {
        let at = |plane: &Plane, point: usize| plane.as_flattened()[point];
        let [p, q] = [p, q].map(|[line, lane]| (line + 1) * 16 + lane + 1);
        if at(&self.u, p).is_nan() | at(&self.u, q).is_nan() {
            return None;
        }
        let is_rightwards = at(&self.u, p) <= at(&self.u, q);
        let [p, q] = [select_unpredictable(is_rightwards, p, q), select_unpredictable(is_rightwards, q, p)];
        let larger = |a: f32, b: f32| if a > b { a } else { b };
        let u_error = larger(at(&self.u_error, p), at(&self.u_error, q));
        // Beside a void, an edge may have two ends and yet no triangle.
        let has_falls = u_error <= MOST_ERROR * width && !patch.is_near_void;
        Some(Ridge {
            edge,
            u: [at(&self.u, p), at(&self.u, q)],
            s: [at(&self.s, p), at(&self.s, q)],
            fall: if has_falls { [at(&self.falls[0], p), at(&self.falls[1], q)] } else { [CLIFF; 2] },
            u_error,
            s_error: larger(at(&self.s_error, p), at(&self.s_error, q)),
        })
    }

    /// Bounds the slopes of targets that stand from `least` to `most` above the ground.
    ///
    /// It gives the cells that are surely in the quadrant, and those that are surely outside it or under `floor`.
    #[inline(always)]
    pub(super) fn probe<S: Simd>(
        &self,
        simd: S,
        patch: &Patch,
        offset: &Offset,
        (least, most): (f32, &Cells),
        [floor, blur]: [f32; 2],
        probes: &mut Probes,
    ) -> [u64; 2] {
        let mut sets = [0; 2];
        for (at, most) in most.iter().enumerate() {
            let own = |lanes: &[f32]| <[f32; SIDE]>::try_from(&lanes[1..=SIDE]).expect("eight");
            let u = f32x8::load_array(simd, own(&self.u[at + 1]));
            let u_error = f32x8::load_array(simd, own(&self.u_error[at + 1]));
            let nearness = f32x8::load_array(simd, own(&self.nearness[at + 1]));
            let ground = f32x8::from_slice(simd, patch.ground(at + 1));
            let s = (ground + offset.shift[2]) * nearness;
            let blurring = nearness * offset.plan_error;
            let s_error = s.abs() * blurring + nearness * offset.height_error;
            let low = s - s_error + (1.0 - blurring) * nearness * least;
            let high = s + s_error + (blurring + 1.0) * nearness * f32x8::load_array_ref(simd, most);
            let is_sharp = u_error.simd_le(blur);
            let unknown = f32x8::splat(simd, f32::NAN);
            is_sharp.select(u, unknown).store_array(&mut probes.u[at]);
            is_sharp.select(low, unknown).store_array(&mut probes.low[at]);
            is_sharp.select(high, unknown).store_array(&mut probes.high[at]);
            sets[0] |= (u.abs() + u_error).simd_lt(1.0).to_bitmask() << (SIDE * at);
            sets[1] |= ((u.abs() - u_error).simd_gt(1.0) | high.simd_le(floor)).to_bitmask() << (SIDE * at);
        }
        sets
    }
}
