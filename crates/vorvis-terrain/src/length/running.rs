//! Running sums of the edges' lengths.

use rayon::prelude::*;
use vorvis_exact::internal::{Approx, Arithmetic, Wide};

use crate::vertices::Vertices;

/// A running length is stored at every so many vertices; the edges since then are added on demand.
const STRIDE: usize = 4;
/// Sums start afresh in each block, so that blocks are summed in parallel and errors stay small.
const BLOCK: usize = 2048;

/// The length from the first vertex to every `STRIDE`-th one, to about 28 digits.
#[derive(Debug)]
pub(super) struct RunningLengths {
    block_starts: Vec<Wide>,
    within_block: Vec<Wide>,
}

impl RunningLengths {
    pub(super) fn new(vertices: &Vertices) -> Self {
        let mut within_block = Vec::new();
        let strides = (0..vertices.edge_count() / STRIDE + 1).into_par_iter();
        strides
            .map(|s| edge_sum(vertices, s * STRIDE..vertices.edge_count().min((s + 1) * STRIDE)))
            .collect_into_vec(&mut within_block);
        let mut block_starts: Vec<Wide> = within_block.par_chunks_mut(BLOCK).map(accumulate).collect();
        accumulate(&mut block_starts);
        Self { block_starts, within_block }
    }

    pub(super) fn to_vertex(&self, vertices: &Vertices, vertex: usize) -> Wide {
        let stride = vertex / STRIDE;
        let up_to_stride = self.block_starts[stride / BLOCK] + self.within_block[stride];
        up_to_stride + edge_sum(vertices, stride * STRIDE..vertex)
    }

    #[inline]
    pub(super) fn bracket(&self, vertex: usize) -> [Option<Approx>; 2] {
        [vertex / STRIDE, vertex.div_ceil(STRIDE)].map(|stride| {
            let within = self.within_block.get(stride)?;
            Some(self.block_starts[stride / BLOCK].narrow() + within.narrow())
        })
    }
}

/// Replaces each term by the sum of those before it, and gives the total.
fn accumulate(terms: &mut [Wide]) -> Wide {
    terms.iter_mut().fold(Wide::default(), |sum, term| sum + std::mem::replace(term, sum))
}

fn edge_sum(vertices: &Vertices, edges: std::ops::Range<usize>) -> Wide {
    edges.fold(Wide::default(), |sum, edge| sum + edge_length(vertices, edge))
}

#[inline]
pub(super) fn edge_length(vertices: &Vertices, edge: usize) -> Wide {
    vertices.edge::<Wide>(edge).direction.norm_squared().sqrt()
}
