//! Link distance: a count of knots, which are the given vertices and the feet that stand inside edges.

use std::cmp::Ordering;

use vorvis_colvis::internal::{ProfileSight, Span};
use vorvis_exact::internal::Arithmetic;
use vorvis_exact::{Number, rational};
use vorvis_terrain::internal::{Recipes, Spot, chain};

use super::along::Odometer;
use crate::{Terrain, Viewsheds};

pub(crate) struct LinkOdometer {
    /// As given: the vertices that curvature adds are no knots.
    terrain: Terrain,
    /// The number and x of each knot that is no vertex, from left to right.
    inner_knots: Vec<(usize, Number)>,
    /// The knot that each viewpoint stands on.
    feet: Vec<usize>,
}

impl LinkOdometer {
    pub(crate) fn new(viewsheds: &Viewsheds) -> Self {
        let terrain = viewsheds.terrain().clone();
        let viewpoints = viewsheds.viewpoints();
        let mut by_x: Vec<usize> = (0..viewpoints.len()).collect();
        by_x.sort_by_key(|&viewpoint| viewpoints[viewpoint].x());
        let mut inner_knots: Vec<(usize, Number)> = Vec::new();
        let mut feet = vec![0; viewpoints.len()];
        for viewpoint in by_x {
            let x = viewpoints[viewpoint].x();
            let Spot { left, right } = chain(&terrain).locate_clamped(x);
            if left != right && inner_knots.last().is_none_or(|(_, last)| last != x) {
                inner_knots.push((right + inner_knots.len(), x.clone()));
            }
            feet[viewpoint] = left + inner_knots.len();
        }
        Self { terrain, inner_knots, feet }
    }

    /// A knot's x, and the last given vertex at or left of it.
    fn knot(&self, knot: usize) -> (Number, usize) {
        match self.inner_knots.binary_search_by_key(&knot, |inner| inner.0) {
            Ok(inner) => (self.inner_knots[inner].1.clone(), knot - inner - 1),
            Err(inner_before) => (chain(&self.terrain).x(knot - inner_before), knot - inner_before),
        }
    }

    fn twice_midpoint(&self, [left, right]: [u32; 2]) -> usize {
        self.feet[left as usize] + self.feet[right as usize]
    }

    fn midpoint<A: Arithmetic>(&self, pair: [u32; 2]) -> A {
        let twice = self.twice_midpoint(pair);
        (A::of(&self.knot(twice / 2).0) + A::of(&self.knot(twice.div_ceil(2)).0)) / A::integer(2)
    }
}

impl Odometer for LinkOdometer {
    fn midpoint_edge(&self, sight: &ProfileSight, pair: [u32; 2], span: Span) -> Result<usize, Ordering> {
        let edge = if sight.chain().last() == chain(&self.terrain).last() {
            self.knot(self.twice_midpoint(pair) / 2).1
        } else {
            sight.chain().locate_clamped(&rational!(A => self.midpoint::<A>(pair))).left
        };
        match edge {
            _ if edge < span.start.edge() => Err(Ordering::Less),
            _ if edge > span.end.edge() => Err(Ordering::Greater),
            _ => Ok(edge),
        }
    }

    fn midpoint_share<A: Arithmetic>(&self, sight: &ProfileSight, pair: [u32; 2], edge: usize) -> A {
        sight.chain().share_of(edge, self.midpoint(pair))
    }
}
