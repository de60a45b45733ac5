//! The lines from one point to every point of a box, against four blocks at once, in single precision.
//!
//! Below, u is 2⁻²⁴, the relative error of one such rounding, and no coordinate is larger than S.

use vorvis_colvis::internal::Bounds;
use wide::f32x4;

use crate::block::Quad;
use crate::pyramid::Pyramid;

/// The ends come as doubles that are off by 2⁻⁵⁰ of 2³⁰ mm at most. Widening their box by this much covers that.
const END_SLACK: f64 = 1.0 / 4096.0;
/// The step to a block's middle is off by 3uS, its sides by 4uS more, and a product with a reciprocal by as much as
/// 6uS more would make it. Widening the block by 16uS covers all three.
const SIDE_SLACK: f64 = 1.0 / (1 << 20) as f64;
/// A height over a roof of slope g adds up the errors of a step (3uS·|g|) and of fourteen roundings of terms up to
/// 2S·|g|, and a few roundings of the heights themselves. 64u of both is twice enough.
const HEIGHT_SLACK: f32 = 1.0 / (1 << 18) as f32;

#[inline]
pub(crate) fn splat(value: f64) -> f32x4 {
    f32x4::splat(value as f32)
}

/// The lines as seen from above.
///
/// At share λ of the way they fill λ times the box, which must neither have passed a block nor fall short of it.
/// Along each axis that makes two conditions, and each bounds λ from below or from above.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fan {
    start: [f32x4; 2],
    slack: f32x4,
    /// For each axis: the block's far side against the least step, and its near side against the greatest.
    limits: [[Limit; 2]; 2],
}

/// A side at distance d bounds λ to `d * first ..= d * last + spare`. One of the two bounds says nothing.
#[derive(Clone, Copy, Debug)]
struct Limit {
    first: f32x4,
    last: f32x4,
    spare: f32x4,
}

impl Fan {
    #[inline]
    fn new(pyramid: &Pyramid, start: [f64; 2], low: [f64; 2], high: [f64; 2]) -> Self {
        let limit = |step: f64, outwards: f64| {
            // Widened further where a step would be nearly zero.
            let step = step + outwards;
            let reciprocal = 1.0 / if step.abs() < END_SLACK { outwards } else { step };
            match reciprocal * outwards < 0.0 {
                true => Limit { first: f32x4::ZERO, last: splat(reciprocal), spare: f32x4::ZERO },
                false => Limit { first: splat(reciprocal), last: f32x4::ZERO, spare: f32x4::ONE },
            }
        };
        let along = |axis: usize| {
            [limit(low[axis] - start[axis], -END_SLACK), limit(high[axis] - start[axis], END_SLACK)]
        };
        let slack = splat(SIDE_SLACK * pyramid.size);
        Self { start: [splat(start[0]), splat(start[1])], slack, limits: [along(0), along(1)] }
    }

    #[inline]
    pub(crate) fn to_box(pyramid: &Pyramid, eye: [f64; 3], Bounds { low, high }: &Bounds) -> Self {
        Self::new(pyramid, [eye[0], eye[1]], [low[0], low[1]], [high[0], high[1]])
    }

    /// A single line.
    pub(crate) fn between(pyramid: &Pyramid, start: [f64; 2], end: [f64; 2]) -> Self {
        Self::new(pyramid, start, end, end)
    }

    /// The first and the last share of the way, from 0 to 1, at which a line may be over each block. If none is, the
    /// first is the greater.
    #[inline]
    fn shares(&self, quad: &Quad) -> [f32x4; 2] {
        let (mut first, mut last) = (f32x4::ZERO, f32x4::ONE);
        for axis in 0..2 {
            let (middle, half) = (quad.middle[axis] - self.start[axis], quad.half[axis] + self.slack);
            for (side, limit) in [middle + half, middle - half].into_iter().zip(&self.limits[axis]) {
                (first, last) =
                    (first.fast_max(side * limit.first), last.fast_min(side * limit.last + limit.spare));
            }
        }
        [first, last]
    }

    /// The blocks that a line may be over.
    #[inline]
    pub(crate) fn crosses(&self, quad: &Quad) -> u32 {
        let [first, last] = self.shares(quad);
        first.simd_le(last).to_bitmask()
    }
}

/// What it takes to compare the lines from one eye with roofs, which curvature lowers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RoofTest {
    /// The eye's height, with the drop at its place put back.
    height: f32x4,
    sag: f32x4,
    /// The error of a height over a level roof, and what each unit of slope adds.
    errors: [f32x4; 2],
}

/// Where a fan is over each of four blocks, and at least how high above their roofs it is there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Passage {
    pub(crate) shares: [f32x4; 2],
    pub(crate) heights: [f32x4; 2],
    pub(crate) crossed: u32,
}

impl RoofTest {
    /// For a lowered `eye`. It and its targets are at most `height` from height 0 before they are lowered.
    pub(crate) fn new([size, relief]: [f64; 2], sag: f64, eye: [f64; 3], height: f64) -> Self {
        // If any height is beyond single floats, this is infinite, and nothing is ruled out.
        let heights = splat(4.0 * (height + relief + 8.0 * sag * size * size));
        let errors = [heights * (HEIGHT_SLACK / 4.0), splat(size) * HEIGHT_SLACK];
        Self { height: splat(eye[2] + sag * (eye[0] * eye[0] + eye[1] * eye[1])), sag: splat(sag), errors }
    }

    /// `least_climb` is the least that any line of the fan gains, from eye to target, on planes of given slopes.
    ///
    /// The drop is convex, so its tangent at a block's middle lowers no centre by too much.
    #[inline]
    pub(crate) fn over(&self, fan: &Fan, quad: &Quad, least_climb: impl Fn([f32x4; 2]) -> f32x4) -> Passage {
        let (shares, [east, north]) = (fan.shares(quad), quad.slope);
        let (x, y) = (quad.middle[0] - fan.start[0], quad.middle[1] - fan.start[1]);
        let error = self.errors[0] + self.errors[1] * (east.abs() + north.abs());
        let height = self.height - quad.top + (east - self.sag * x) * x + (north - self.sag * y) * y - error;
        let tilt = self.sag + self.sag;
        let climb = least_climb([east - tilt * quad.middle[0], north - tilt * quad.middle[1]]);
        let heights = [height + climb * shares[0], height + climb * shares[1]];
        Passage { shares, heights, crossed: shares[0].simd_le(shares[1]).to_bitmask() }
    }
}

impl Passage {
    /// The blocks whose ground may reach a line.
    #[inline]
    pub(crate) fn reached(&self) -> u32 {
        self.crossed
            & !(self.heights[0].simd_gt(f32x4::ZERO) & self.heights[1].simd_gt(f32x4::ZERO)).to_bitmask()
    }
}

/// What a line with this step gains on planes of these slopes.
#[inline]
pub(crate) fn climb(step: &[f32x4; 3], slope: [f32x4; 2]) -> f32x4 {
    step[2] - slope[0] * step[0] - slope[1] * step[1]
}
