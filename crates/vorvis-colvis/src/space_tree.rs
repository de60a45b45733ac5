//! A binary tree of boxes round runs of a route's edges.

use std::ops::Range;

/// The least and the greatest of each coordinate.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    /// East, north and up.
    pub low: [f64; 3],
    /// The same.
    pub high: [f64; 3],
}

impl Bounds {
    fn round(point: [f64; 3]) -> Self {
        Self { low: point, high: point }
    }

    fn union(self, other: Self) -> Self {
        Self {
            low: [0, 1, 2].map(|axis| self.low[axis].min(other.low[axis])),
            high: [0, 1, 2].map(|axis| self.high[axis].max(other.high[axis])),
        }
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
    levels: Vec<Vec<Bounds>>,
}

impl BoxTree {
    /// For two or more vertices.
    pub fn new(vertices: usize, point: impl Fn(usize) -> [f64; 3]) -> Self {
        let edge = |vertex: usize| Bounds::round(point(vertex - 1)).union(Bounds::round(point(vertex)));
        let levels = std::iter::successors(Some((1..vertices).map(edge).collect()), |below: &Vec<Bounds>| {
            (below.len() > 1)
                .then(|| below.chunks(2).map(|pair| pair[0].union(pair[pair.len() - 1])).collect())
        });
        Self { levels: levels.collect() }
    }

    /// The whole route.
    #[inline]
    pub fn root(&self) -> Run {
        Run { level: self.levels.len() as u32 - 1, index: 0 }
    }

    /// The box round a run.
    #[inline]
    pub fn bounds(&self, run: Run) -> &Bounds {
        &self.levels[run.level as usize][run.index]
    }

    /// The edges of a run. The range's two ends are its first and last vertex.
    #[inline]
    pub fn edges(&self, run: Run) -> Range<usize> {
        run.index << run.level..self.levels[0].len().min((run.index + 1) << run.level)
    }

    /// The one or two halves of a run of a level above 0, in order.
    #[inline]
    pub fn halves(&self, run: Run) -> impl Iterator<Item = Run> + use<> {
        let level = run.level - 1;
        (2 * run.index..self.levels[level as usize].len().min(2 * run.index + 2))
            .map(move |index| Run { level, index })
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
            if !is_clear(self.bounds(Run { level, index: at >> level })) {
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
