//! Length along the ground: a sum of square roots.

use std::cmp::Ordering;

use rayon::prelude::*;
use vorvis_colvis::internal::{Eye, Span, Stage, stage};
use vorvis_exact::internal::{Approx, Arithmetic, Wide};
use vorvis_exact::sign;
use vorvis_terrain::internal::{Lengths, Recipes, partition_point};

use super::along::Ruler;
use crate::Viewsheds;

pub(crate) struct GroundRuler {
    /// The length from the first vertex to each foot.
    to_feet: Vec<Wide>,
}

fn to_foot<A: Arithmetic>(lengths: Lengths<'_>, vertex: usize, eye: &Eye) -> A {
    lengths.from_vertex(vertex, eye.foot, &eye.point.x.number)
}

impl GroundRuler {
    pub(crate) fn new(viewsheds: &Viewsheds) -> Self {
        let stage = stage(viewsheds);
        let lengths = stage.chain().lengths();
        Self {
            to_feet: stage.eyes.par_iter().with_min_len(256).map(|eye| to_foot(lengths, 0, eye)).collect(),
        }
    }

    /// Twice the length from a vertex to the pair's midpoint; negative if the midpoint is on its left.
    fn twice_to_midpoint<A: Arithmetic>(&self, stage: &Stage, pair: [u32; 2], vertex: usize) -> A {
        let lengths = stage.chain().lengths();
        let [a, b] = pair.map(|viewpoint| viewpoint as usize);
        A::cached_wide(
            || self.to_feet[a] + self.to_feet[b] - lengths.to_vertex(vertex) * Wide::integer(2),
            || to_foot::<A>(lengths, vertex, &stage.eyes[a]) + to_foot(lengths, vertex, &stage.eyes[b]),
        )
    }
}

impl Ruler for GroundRuler {
    fn midpoint_edge(&self, stage: &Stage, pair: [u32; 2], span: Span) -> Result<usize, Ordering> {
        let lengths = stage.chain().lengths();
        let [left, right] = pair.map(|viewpoint| viewpoint as usize);
        let midpoint = (self.to_feet[left].narrow() + self.to_feet[right].narrow()) * Approx::new(0.5, 0.0);
        let is_surely = |side: Ordering, vertex: usize| {
            let bound = lengths.bracket(vertex)[usize::from(side.is_gt())];
            bound.is_some_and(|bound| (midpoint - bound).sign() == Some(side))
        };
        for (side, vertex) in
            [(Ordering::Less, span.start.edge()), (Ordering::Greater, span.end.next_vertex())]
        {
            if is_surely(side, vertex) {
                return Err(side);
            }
        }
        let is_not_beyond = |vertex: usize| {
            is_surely(Ordering::Greater, vertex)
                || !is_surely(Ordering::Less, vertex)
                    && sign!(A => self.twice_to_midpoint::<A>(stage, pair, vertex)).is_ge()
        };
        Ok(partition_point(stage.eyes[left].foot.left + 1, stage.eyes[right].foot.right, is_not_beyond) - 1)
    }

    fn midpoint_share<A: Arithmetic>(&self, stage: &Stage, pair: [u32; 2], edge: usize) -> A {
        self.twice_to_midpoint::<A>(stage, pair, edge)
            / (A::integer(2) * stage.chain().lengths().of_edge(edge))
    }
}
