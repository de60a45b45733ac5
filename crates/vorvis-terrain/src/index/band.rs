//! A float parallelogram round each node.

use std::ops::Range;

use rayon::prelude::*;
use vorvis_exact::internal::{FLOAT_ERROR, TINY};

use super::tree::{Direction, LEAF_LEVEL, Node, Search, level_sizes, walk};
use crate::vertices::Vertices;

/// A band is fitted round the bands this many levels down: nearly as tight as round the vertices.
const FITTING_DEPTH: usize = 3;
/// Below this many bands, a level is not worth sharing among threads.
const PARALLEL_BANDS: usize = 512;

/// The points within `thickness`, vertically, of a segment. It holds the exact chain of its node.
///
/// A coordinate beyond the range of floats leaves NaN here, which rules nothing out.
#[derive(Clone, Copy, Debug)]
pub struct Band {
    /// The segment's ends, left then right, as `[x, y]`.
    pub ends: [[f64; 2]; 2],
    /// Half the band's height.
    pub thickness: f64,
}

/// The least and greatest of some floats, and NaN if any is not finite.
#[derive(Clone, Copy)]
struct Spread {
    low: f64,
    high: f64,
    poison: f64,
}

impl Spread {
    const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY, poison: 0.0 };

    #[inline]
    fn with(self, middle: f64, thickness: f64) -> Self {
        let (low, high) = (middle - thickness, middle + thickness);
        Self {
            low: if low < self.low { low } else { self.low },
            high: if high > self.high { high } else { self.high },
            poison: self.poison + (high - low) * 0.0,
        }
    }

    fn width(self) -> f64 {
        self.high - self.low + self.poison
    }
}

impl Band {
    /// Encloses upright segments, given as `(middle, thickness)` from `first` to `last`. It lies level or
    /// along their chord, whichever is thinner: level suits long stretches, and the chord suits slopes.
    ///
    /// The padding is 32u of `magnitude` = R + C, where u is the unit roundoff, R bounds the heights measured
    /// from the slope, and C is |slope| · (|left| + |right|). So |y| ≤ R + C, and a vertex strays by at most:
    ///
    /// | from | R | C |
    /// |---|--:|--:|
    /// | converting y, and x | 8u | 16u |
    /// | x − left, times the slope, from y, ± thickness | 2u | 2u |
    /// | the middle, the width, and the two sums of the thickness | 4u | |
    /// | the right end: a difference, a product and a sum | u | 3u |
    ///
    /// Conversion may add `TINY` in y and in x, and the padding holds four times that.
    #[inline]
    fn fit(first: [f64; 2], last: [f64; 2], segments: impl Iterator<Item = ([f64; 2], f64)>) -> Self {
        let pad = |magnitude: f64| 4.0 * (FLOAT_ERROR * magnitude + TINY);
        let (left, right) = (first[0] - pad(first[0].abs()), last[0] + pad(last[0].abs()));
        let chord = (last[1] - first[1]) / (right - left);
        let (level, slanted) =
            segments.fold((Spread::EMPTY, Spread::EMPTY), |(level, slanted), ([x, y], thickness)| {
                (level.with(y, thickness), slanted.with(y - chord * (x - left), thickness))
            });
        let (slope, spread) = if slanted.width() < level.width() { (chord, slanted) } else { (0.0, level) };
        let middle = 0.5 * (spread.low + spread.high);
        let magnitude = spread.low.abs() + spread.high.abs() + slope.abs() * (left.abs() + right.abs());
        Self {
            ends: [[left, middle], [right, middle + slope * (right - left)]],
            thickness: 0.5 * spread.width() + pad(magnitude) + slope.abs() * pad(0.0),
        }
    }

    /// The band round some edges, in time linear in their number.
    pub fn round_edges(vertices: &Vertices, edges: Range<usize>) -> Self {
        let (xs, ys) = vertices.floats();
        let (xs, ys) = (&xs[edges.start..=edges.end], &ys[edges.start..=edges.end]);
        let last = xs.len() - 1;
        Self::fit([xs[0], ys[0]], [xs[last], ys[last]], xs.iter().zip(ys).map(|(&x, &y)| ([x, y], 0.0)))
    }

    fn round_bands(bands: &[Self]) -> Self {
        let segments = bands.iter().flat_map(|band| band.ends.map(|end| (end, band.thickness)));
        Self::fit(bands[0].ends[0], bands[bands.len() - 1].ends[1], segments)
    }
}

#[derive(Debug)]
pub(crate) struct Bands {
    levels: Vec<Vec<Band>>,
}

impl Bands {
    pub(crate) fn new(vertices: &Vertices) -> Self {
        let edge_count = vertices.edge_count();
        let mut levels: Vec<Vec<Band>> = Vec::new();
        for size in level_sizes(edge_count, LEAF_LEVEL) {
            let depth = levels.len().min(FITTING_DEPTH);
            let fit = |index: usize| match levels.get(levels.len() - depth) {
                Some(below) => {
                    Band::round_bands(&below[Node { level: depth as u32, index }.edges(below.len())])
                }
                None => Band::round_edges(vertices, Node { level: LEAF_LEVEL, index }.edges(edge_count)),
            };
            let level = if size < PARALLEL_BANDS {
                (0..size).map(fit).collect()
            } else {
                (0..size).into_par_iter().map(fit).collect()
            };
            levels.push(level);
        }
        Self { levels }
    }

    #[inline]
    pub(crate) fn get(&self, node: Node) -> &Band {
        &self.levels[(node.level - LEAF_LEVEL) as usize][node.index]
    }

    pub(crate) fn root(&self) -> &Band {
        &self.levels[self.levels.len() - 1][0]
    }

    #[inline]
    pub(crate) fn first(
        &self,
        direction: Direction,
        from: usize,
        to: usize,
        is_clear: impl Fn(&Band) -> bool,
        is_answer: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        walk(&mut BandSearch { bands: self, is_clear, is_answer }, direction, from, to)
    }
}

struct BandSearch<'a, C, F> {
    bands: &'a Bands,
    is_clear: C,
    is_answer: F,
}

impl<C: Fn(&Band) -> bool, F: Fn(usize) -> bool> Search for BandSearch<'_, C, F> {
    const LOWEST_LEVEL: u32 = LEAF_LEVEL;

    fn is_clear(&mut self, node: Node) -> bool {
        (self.is_clear)(self.bands.get(node))
    }

    fn is_answer(&mut self, vertex: usize) -> bool {
        (self.is_answer)(vertex)
    }
}
