//! Length along the ground: in pairs of floats at once, and exactly where those tie.

mod running;
mod tally;

use std::sync::OnceLock;

use vorvis_exact::Number;
use vorvis_exact::internal::{Approx, Arithmetic, Wide};

pub use tally::Tally;

use crate::vertices::{Spot, Vertices};
use running::RunningLengths;
use tally::Slopes;

/// What a chain keeps for measuring.
#[derive(Debug, Default)]
pub(crate) struct LengthTables {
    running: OnceLock<RunningLengths>,
    runs: Slopes,
}

impl LengthTables {
    #[inline]
    pub(crate) fn over<'a>(&'a self, vertices: &'a Vertices) -> Lengths<'a> {
        // Summed outside the lock: a worker that waits for parallel work may pick up a task that needs it.
        let running = self.running.get().unwrap_or_else(|| {
            let running = RunningLengths::new(vertices);
            self.running.get_or_init(|| running)
        });
        Lengths { vertices, running, runs: &self.runs }
    }
}

/// Measures along a chain.
#[derive(Clone, Copy, Debug)]
pub struct Lengths<'a> {
    vertices: &'a Vertices,
    running: &'a RunningLengths,
    runs: &'a Slopes,
}

impl Lengths<'_> {
    /// The length from the first vertex to another, in constant time.
    pub fn to_vertex(&self, vertex: usize) -> Wide {
        self.running.to_vertex(self.vertices, vertex)
    }

    /// The length from the first vertex to `x`, which lies at `spot`, in constant time.
    pub fn to_point(&self, spot: Spot, x: &Number) -> Wide {
        let whole_edges = self.to_vertex(spot.left);
        if spot.left == spot.right {
            return whole_edges;
        }
        whole_edges + self.of_edge(spot.left) * self.vertices.share_of(spot.left, Wide::of(x))
    }

    /// Lengths from the first vertex that are at most, and at least, that to `vertex`: cheap but loose.
    #[inline]
    pub fn bracket(&self, vertex: usize) -> [Option<Approx>; 2] {
        self.running.bracket(vertex)
    }

    /// The length of one edge.
    pub fn of_edge(&self, edge: usize) -> Wide {
        running::edge_length(self.vertices, edge)
    }

    /// Adds the exact length from vertex `from` to `x`, which lies at `spot`. It is negative if `x` is on the left.
    ///
    /// Amortised, it takes O(log n) for each steepness that the chain has, and at most that for each edge between.
    pub fn add_to(&self, tally: &mut Tally, from: usize, spot: Spot, x: &Number) {
        self.runs.add_to(tally, self.vertices, from, spot.left);
        if spot.left != spot.right {
            tally.add(&tally::steepness(self.vertices, spot.left), x - &self.vertices.x(spot.left));
        }
    }
}
