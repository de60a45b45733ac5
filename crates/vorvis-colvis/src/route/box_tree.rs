//! A binary tree of boxes round runs of a route's edges.

use std::ops::Range;

use vorvis_exact::internal::{Approx, FLOAT_ERROR, TINY, Xyz};

use crate::memory::{OutOfMemory, with_capacity};

/// The least and the greatest of each coordinate.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    /// East, north and up.
    pub low: [f64; 3],
    /// The same.
    pub high: [f64; 3],
}

impl Bounds {
    #[inline]
    fn round(a: [f64; 3], b: [f64; 3]) -> Self {
        Self { low: a, high: a }.union(Self { low: b, high: b })
    }

    #[inline]
    fn union(mut self, other: Self) -> Self {
        for axis in 0..3 {
            self.low[axis] = if other.low[axis] < self.low[axis] { other.low[axis] } else { self.low[axis] };
            self.high[axis] =
                if other.high[axis] > self.high[axis] { other.high[axis] } else { self.high[axis] };
        }
        self
    }

    /// Every exact point whose floats lie inside, as one point with a wide error.
    pub fn as_point(&self) -> Xyz<Approx> {
        let [x, y, z] = [0, 1, 2].map(|axis| {
            let (low, high) = (self.low[axis], self.high[axis]);
            // Half the width, the points' own error, and the rounding of the middle.
            let error = 0.5 * (high - low) + 2.0 * FLOAT_ERROR * (low.abs() + high.abs()) + TINY;
            Approx::new(0.5 * (low + high), error)
        });
        Xyz { x, y, z }
    }
}

/// The `index`-th run of 2^`level` edges.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// 0 for a single edge.
    pub level: u32,
    /// From the route's start.
    pub index: usize,
}

/// The bounds of every run. They hold the points that they were given exactly, with no margin.
#[derive(Debug)]
pub struct BoxTree {
    points: Vec<[f64; 3]>,
    /// From level 1 up. Single edges would take as much room as all these.
    levels: Vec<Vec<Bounds>>,
}

impl BoxTree {
    /// For two or more vertices.
    ///
    /// # Errors
    /// If there is no room.
    pub fn new(points: Vec<[f64; 3]>) -> Result<Self, OutOfMemory> {
        let mut tree = Self { points, levels: Vec::new() };
        for level in 1..=(tree.points.len() - 1).next_power_of_two().ilog2() {
            let round =
                |index| tree.halves(Run { level, index }).map(|half| tree.bounds(half)).reduce(Bounds::union);
            let mut boxes = with_capacity(tree.count(level))?;
            boxes.extend((0..tree.count(level)).filter_map(round));
            tree.levels.push(boxes);
        }
        Ok(tree)
    }

    /// How many runs a level has.
    #[inline]
    fn count(&self, level: u32) -> usize {
        ((self.points.len() - 2) >> level) + 1
    }

    /// The vertices.
    #[inline]
    pub fn points(&self) -> &[[f64; 3]] {
        &self.points
    }

    /// The whole route.
    #[inline]
    pub fn root(&self) -> Run {
        Run { level: self.levels.len() as u32, index: 0 }
    }

    /// The box round a run.
    #[inline]
    pub fn bounds(&self, Run { level, index }: Run) -> Bounds {
        match level {
            0 => Bounds::round(self.points[index], self.points[index + 1]),
            _ => self.levels[level as usize - 1][index],
        }
    }

    /// The edges of a run. The range's two ends are its first and last vertex.
    #[inline]
    pub fn edges(&self, run: Run) -> Range<usize> {
        run.index << run.level..self.count(0).min((run.index + 1) << run.level)
    }

    /// The one or two halves of a run of a level above 0, in order.
    #[inline]
    pub fn halves(&self, run: Run) -> impl DoubleEndedIterator<Item = Run> + use<> {
        let level = run.level - 1;
        (2 * run.index..self.count(level).min(2 * run.index + 2)).map(move |index| Run { level, index })
    }

    /// The first of `edges` that `is_answer` accepts, skipping boxes that are clear. A near answer costs little.
    pub fn first_edge(
        &self,
        edges: Range<usize>,
        is_clear: impl Fn(&Bounds) -> bool,
        is_answer: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let (mut at, mut level) = (edges.start, 0);
        while at < edges.end {
            if !is_clear(&self.bounds(Run { level, index: at >> level })) {
                if level > 0 {
                    level -= 1;
                    continue;
                } else if is_answer(at) {
                    return Some(at);
                }
            }
            at += 1 << level;
            if at.trailing_zeros() > level {
                level += 1;
            }
        }
        None
    }
}
