//! Length along the ground: a sum of square roots.

use std::cmp::Ordering;

use rayon::prelude::*;
use vorvis_colvis::internal::{Eye, ProfileSight, Span};
use vorvis_exact::internal::{Approx, Arithmetic, Wide};
use vorvis_exact::sign;
use vorvis_terrain::internal::{Recipes, Tally, partition_point};

use super::along::Odometer;

pub(crate) struct GroundOdometer {
    /// The length from the first vertex to each foot.
    to_feet: Vec<Wide>,
}

impl GroundOdometer {
    pub(crate) fn new(sight: &ProfileSight) -> Self {
        let lengths = sight.chain().lengths();
        let to_foot = |eye: &Eye| lengths.to_point(eye.foot, &eye.point.x.number);
        Self { to_feet: sight.eyes.par_iter().with_min_len(256).map(to_foot).collect() }
    }
}

impl Odometer for GroundOdometer {
    fn midpoint_edge(&self, sight: &ProfileSight, pair: [u32; 2], span: Span) -> Result<usize, Ordering> {
        let lengths = sight.chain().lengths();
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
                    && sign!(A => self.midpoint_share::<A>(sight, pair, vertex)).is_ge()
        };
        Ok(partition_point(sight.eyes[left].foot.left + 1, sight.eyes[right].foot.right, is_not_beyond) - 1)
    }

    fn midpoint_share<A: Arithmetic>(&self, sight: &ProfileSight, pair: [u32; 2], edge: usize) -> A {
        let lengths = sight.chain().lengths();
        let [a, b] = pair.map(|viewpoint| viewpoint as usize);
        let in_floats = || {
            let midpoint = (self.to_feet[a] + self.to_feet[b]) / Wide::integer(2);
            (midpoint - lengths.to_vertex(edge)) / lengths.of_edge(edge)
        };
        A::cached_wide(in_floats, || {
            let mut both_ways = Tally::default();
            for eye in [&sight.eyes[a], &sight.eyes[b]] {
                lengths.add_to(&mut both_ways, edge, eye.foot, &eye.point.x.number);
            }
            both_ways.in_edges::<A>(sight.chain(), edge) / A::integer(2)
        })
    }
}
