//! Length along the ground.

use rayon::prelude::*;
use vorvis_exact::internal::{Approx, Arithmetic, RootSum, Wide};
use vorvis_exact::{Number, Real, ToNumber, nearest_f64};

use crate::chain::{Chain, Spot};
use crate::terrain::chain;
use crate::{Error, Terrain};

/// A running length is stored at every so many vertices; the edges since then are added on demand.
const STRIDE: usize = 4;
/// Sums start afresh in each block, so that blocks are summed in parallel and errors stay small.
const BLOCK: usize = 2048;

/// The length from the first vertex to every `STRIDE`-th one, to about 28 digits.
#[derive(Debug)]
pub(crate) struct RunningLengths {
    block_starts: Vec<Wide>,
    within_block: Vec<Wide>,
}

impl RunningLengths {
    fn new(chain: &Chain) -> Self {
        let mut within_block = Vec::new();
        let strides = (0..chain.last() / STRIDE + 1).into_par_iter();
        strides
            .map(|s| edge_sum(chain, s * STRIDE..chain.last().min((s + 1) * STRIDE)))
            .collect_into_vec(&mut within_block);
        let mut block_starts: Vec<Wide> = within_block.par_chunks_mut(BLOCK).map(accumulate).collect();
        accumulate(&mut block_starts);
        Self { block_starts, within_block }
    }
}

/// Replaces each term by the sum of those before it, and gives the total.
fn accumulate(terms: &mut [Wide]) -> Wide {
    terms.iter_mut().fold(Wide::default(), |sum, term| sum + std::mem::replace(term, sum))
}

fn edge_sum(chain: &Chain, edges: std::ops::Range<usize>) -> Wide {
    edges.fold(Wide::default(), |sum, edge| sum + edge_length(chain, edge))
}

#[inline]
fn edge_length<A: Arithmetic>(chain: &Chain, edge: usize) -> A {
    chain.edge::<A>(edge).direction.norm_squared().sqrt()
}

/// Measures along a chain: in constant time on the float rungs, and edge by edge on the exact ones.
#[derive(Clone, Copy, Debug)]
pub struct Lengths<'a> {
    chain: &'a Chain,
    running: &'a RunningLengths,
}

impl Chain {
    /// The first call takes linear time.
    pub fn lengths(&self) -> Lengths<'_> {
        // Summed outside the lock: a worker that waits for parallel work may pick up a task that needs it.
        let running = self.running_lengths.get().unwrap_or_else(|| {
            let running = RunningLengths::new(self);
            self.running_lengths.get_or_init(|| running)
        });
        Lengths { chain: self, running }
    }
}

impl Lengths<'_> {
    /// The length from the first vertex to another.
    pub fn to_vertex(&self, vertex: usize) -> Wide {
        let stride = vertex / STRIDE;
        self.up_to_stride(stride) + edge_sum(self.chain, stride * STRIDE..vertex)
    }

    fn up_to_stride(&self, stride: usize) -> Wide {
        self.running.block_starts[stride / BLOCK] + self.running.within_block[stride]
    }

    /// Lengths from the first vertex that are at most, and at least, that to `vertex`: cheap but loose.
    #[inline]
    pub fn bracket(&self, vertex: usize) -> [Option<Approx>; 2] {
        [vertex / STRIDE, vertex.div_ceil(STRIDE)].map(|stride| {
            let within = self.running.within_block.get(stride)?;
            Some(self.running.block_starts[stride / BLOCK].narrow() + within.narrow())
        })
    }

    /// The length of one edge.
    pub fn of_edge<A: Arithmetic>(&self, edge: usize) -> A {
        edge_length(self.chain, edge)
    }

    /// The length from vertex `from` to `x`, which lies at `spot`; negative if `x` is on its left.
    pub fn from_vertex<A: Arithmetic>(&self, from: usize, spot: Spot, x: &Number) -> A {
        let whole_edges = A::cached_wide(
            || self.to_vertex(spot.left) - self.to_vertex(from),
            || {
                if from <= spot.left {
                    self.exactly(from, spot.left)
                } else {
                    -self.exactly::<A>(spot.left, from)
                }
            },
        );
        if spot.left == spot.right {
            return whole_edges;
        }
        whole_edges + self.of_edge::<A>(spot.left) * self.chain.share_of(spot.left, A::of(x))
    }

    /// Takes one root for each straight run, since level ground and ramps are where lengths tie.
    fn exactly<A: Arithmetic>(&self, from: usize, to: usize) -> A {
        let mut sum = A::integer(0);
        let mut start = from;
        for end in from + 1..=to {
            if end == to || self.chain.turn([end - 1, end, end + 1]).is_ne() {
                sum = sum + (self.chain.vertex::<A>(end) - self.chain.vertex(start)).norm_squared().sqrt();
                start = end;
                if sum.is_lost() {
                    break;
                }
            }
        }
        sum
    }
}

impl Terrain {
    /// The exact length of the ground between two positions, in time that grows with the edges between.
    ///
    /// # Errors
    /// If either is not a number, or is outside the terrain.
    ///
    /// ```
    /// # use vorvis_terrain::Terrain;
    /// let terrain = Terrain::new([(0, 2), (2, 0), (3, 1), (4, 2)])?;
    /// assert_eq!(terrain.length_between(0, 2)?, terrain.length_between(4, 2)?); // √8 = √2 + √2
    /// # Ok::<(), vorvis_terrain::Error>(())
    /// ```
    pub fn length_between(&self, a: impl ToNumber, b: impl ToNumber) -> Result<Real, Error> {
        Ok(self.length::<RootSum>(&self.sorted(a, b)?).into())
    }

    /// The nearest `f64` to [`length_between`](Self::length_between), usually in O(log n).
    /// The first call of either takes O(n).
    ///
    /// # Errors
    /// If either is not a number, or is outside the terrain.
    pub fn length_between_f64(&self, a: impl ToNumber, b: impl ToNumber) -> Result<f64, Error> {
        let ends = self.sorted(a, b)?;
        Ok(nearest_f64!(A => self.length::<A>(&ends)))
    }

    fn sorted(&self, a: impl ToNumber, b: impl ToNumber) -> Result<[(Number, Spot); 2], Error> {
        let (a, b) = (self.find(a)?, self.find(b)?);
        Ok(if a.0 <= b.0 { [a, b] } else { [b, a] })
    }

    fn length<A: Arithmetic>(&self, [(a, a_spot), (b, b_spot)]: &[(Number, Spot); 2]) -> A {
        let lengths = chain(self).lengths();
        lengths.from_vertex::<A>(a_spot.left, *b_spot, b) - lengths.from_vertex(a_spot.left, *a_spot, a)
    }
}
