//! A box in plan with a tilted roof that no ground pokes through.
//!
//! Sight lines skim slopes, so a roof that follows the slope rules out far more than the highest point would.

use wide::{f32x4, i32x4};

use crate::grid::{Grid, Patch, is_void};

/// No roof is steeper along either axis, which bounds the errors of fitting.
const STEEPEST: f64 = 4.0;
/// Fitting adds and multiplies a few values below 2³⁶ mm, so it errs by under 2⁻¹² mm.
const FITTING_ERROR: f64 = 1.0 / 256.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub(crate) middle: [f32; 2],
    /// Half the box's width, each way.
    pub(crate) half: [f32; 2],
    /// The roof's rise for each step east and north.
    pub(crate) slope: [f32; 2],
    /// Its height over the middle; −∞ where all is void.
    pub(crate) top: f32,
    /// The highest centre, exactly.
    pub(crate) peak: i32,
    pub(crate) has_void: bool,
}

/// Four blocks, field by field, so that one instruction tests them all. A set of them is the low bits of a `u32`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quad {
    pub(crate) middle: [f32x4; 2],
    pub(crate) half: [f32x4; 2],
    pub(crate) slope: [f32x4; 2],
    pub(crate) top: f32x4,
    pub(crate) peak: i32x4,
    pub(crate) with_void: u32,
}

impl Quad {
    pub(crate) fn new([a, b, c, d]: [Block; 4]) -> Self {
        let lanes =
            |field: fn(&Block) -> f32| f32x4::from_array([field(&a), field(&b), field(&c), field(&d)]);
        Self {
            middle: [lanes(|block| block.middle[0]), lanes(|block| block.middle[1])],
            half: [lanes(|block| block.half[0]), lanes(|block| block.half[1])],
            slope: [lanes(|block| block.slope[0]), lanes(|block| block.slope[1])],
            top: lanes(|block| block.top),
            peak: i32x4::from_array([a.peak, b.peak, c.peak, d.peak]),
            with_void: [d, c, b, a].iter().fold(0, |set, block| set << 1 | u32::from(block.has_void)),
        }
    }

    pub(crate) fn block(&self, at: usize) -> Block {
        let both = |field: &[f32x4; 2]| [field[0].as_array()[at], field[1].as_array()[at]];
        Block {
            middle: both(&self.middle),
            half: both(&self.half),
            slope: both(&self.slope),
            top: self.top.as_array()[at],
            peak: self.peak.as_array()[at],
            has_void: self.with_void >> at & 1 == 1,
        }
    }

    /// Those that have a centre above `floor`.
    pub(crate) fn above(&self, floor: i32) -> u32 {
        self.peak.simd_gt(i32x4::splat(floor)).to_bitmask()
    }
}

fn rounded_up(value: f64) -> f32 {
    let narrow = (value + FITTING_ERROR) as f32;
    if f64::from(narrow) < value + FITTING_ERROR { narrow.next_up() } else { narrow }
}

pub(crate) fn higher(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

pub(crate) fn lower(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

impl Block {
    /// What stands in for a block beyond the grid: so far off that no line comes over it.
    pub(crate) const NONE: Self = Self {
        middle: [1e30; 2],
        half: [0.0; 2],
        slope: [0.0; 2],
        top: f32::NEG_INFINITY,
        peak: i32::MIN,
        has_void: false,
    };

    /// A box round `low` and `high`, with no roof yet.
    fn round(low: [f64; 2], high: [f64; 2], slope: [f64; 2], peak: i32, has_void: bool) -> Self {
        let middle = [0, 1].map(|axis| (0.5 * (low[axis] + high[axis])) as f32);
        let half = [0, 1].map(|axis| {
            rounded_up(higher(high[axis] - f64::from(middle[axis]), f64::from(middle[axis]) - low[axis]))
        });
        let slope =
            slope.map(|slope| if slope.is_nan() { 0.0 } else { slope.clamp(-STEEPEST, STEEPEST) as f32 });
        Self { middle, half, slope, top: f32::NEG_INFINITY, peak, has_void }
    }

    /// Takes the tilted roof of height `top`, unless a level one is lower.
    fn roofed(self, top: f64) -> Self {
        match top {
            f64::NEG_INFINITY => self,
            _ if top < f64::from(self.peak) => Self { top: rounded_up(top), ..self },
            _ => Self { top: rounded_up(self.peak.into()), slope: [0.0; 2], ..self },
        }
    }

    /// A leaf, and its lowest centre.
    pub(crate) fn over_centres(grid: &Grid, patch: &Patch) -> (Self, i32) {
        let points = || patch.rows.clone().flat_map(|row| grid.row(patch, row));
        let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
        for row in patch.rows.clone() {
            for point in grid.row(patch, row) {
                for axis in 0..3 {
                    (low[axis], high[axis]) =
                        (lower(low[axis], point[axis].into()), higher(high[axis], point[axis].into()));
                }
            }
        }
        let has_void = is_void([0, 0, low[2] as i32]);
        let [north, south] = [patch.rows.start(), patch.rows.end()].map(|&row| grid.row(patch, row));
        let diagonal =
            |from: [i32; 3], to: [i32; 3]| [0, 1, 2].map(|at| f64::from(to[at]) - f64::from(from[at]));
        let (a, b) = (diagonal(south[0], north[north.len() - 1]), diagonal(north[0], south[south.len() - 1]));
        let scale = if has_void { 0.0 } else { 1.0 / (a[0] * b[1] - a[1] * b[0]) };
        let slope = [(a[2] * b[1] - b[2] * a[1]) * scale, (b[2] * a[0] - a[2] * b[0]) * scale];
        let block = Self::round([low[0], low[1]], [high[0], high[1]], slope, high[2] as i32, has_void);
        if has_void {
            let lowest = points().filter(|&&point| !is_void(point)).map(|point| point[2]).min();
            return lowest.map_or((block, 0), |lowest| (block.roofed(high[2]), lowest));
        }
        let (slope, middle) = (block.slope.map(f64::from), block.middle.map(f64::from));
        let levelled = |point: &[i32; 3]| {
            f64::from(point[2]) - slope[0] * f64::from(point[0]) - slope[1] * f64::from(point[1])
        };
        let top = points().map(levelled).fold(f64::NEG_INFINITY, higher);
        (block.roofed(top + slope[0] * middle[0] + slope[1] * middle[1]), low[2] as i32)
    }

    pub(crate) fn over_blocks(blocks: &[Self]) -> Self {
        let (mut low, mut high, mut slope) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2], [0.0; 2]);
        let (mut count, mut peak, mut has_void) = (0.0, i32::MIN, false);
        blocks.iter().for_each(|inner| {
            for axis in 0..2 {
                let (middle, half) = (f64::from(inner.middle[axis]), f64::from(inner.half[axis]));
                (low[axis], high[axis]) =
                    (lower(low[axis], middle - half), higher(high[axis], middle + half));
                slope[axis] += f64::from(inner.slope[axis]);
            }
            (count, peak, has_void) = (count + 1.0, peak.max(inner.peak), has_void | inner.has_void);
        });
        let block = Self::round(low, high, slope.map(|sum| sum / count), peak, has_void);
        let needed = |inner: &Self| {
            let along = |axis: usize| {
                let slope = f64::from(block.slope[axis]);
                (f64::from(inner.slope[axis]) - slope).abs() * f64::from(inner.half[axis])
                    - slope * (f64::from(inner.middle[axis]) - f64::from(block.middle[axis]))
            };
            f64::from(inner.top) + along(0) + along(1)
        };
        block.roofed(blocks.iter().map(needed).fold(f64::NEG_INFINITY, higher))
    }
}
