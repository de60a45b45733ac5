//! Straight-line distance in three dimensions, for routes.

use std::cmp::Ordering;
use std::sync::Arc;

use vorvis_colvis::internal::{Bounds, RouteSight, Space, Span};
use vorvis_exact::internal::{Arithmetic, Xyz};
use vorvis_exact::sign;
use vorvis_terrain::internal::{Chain, Cut, Goal, Recipe, Recipes};

use super::{Distance, Tie, Verdict, follow_bisector};

/// The Euclidean metric on a route.
#[derive(Clone, Debug)]
pub struct Spatial(pub(crate) Arc<dyn RouteSight>);

/// How much nearer, in squares, the second viewpoint is to a point of the path. It is linear in the point.
fn lead<A: Arithmetic>(space: &Space, viewpoints: [u32; 2], point: Xyz<A>) -> A {
    let [a, b] = viewpoints.map(|viewpoint| space.eyes[viewpoint as usize].get::<A>());
    (b.clone() - a.clone()).dot((point.clone() - a) - (b - point))
}

fn lead_at<A: Arithmetic>(space: &Space, viewpoints: [u32; 2], vertex: usize) -> A {
    lead(space, viewpoints, space.path.point(vertex))
}

impl Spatial {
    /// The squared distance from an eye to the target at a cut, in the unit of positions.
    pub(crate) fn squared<A: Arithmetic>(&self, viewpoint: u32, cut: Cut) -> A {
        let (space, edge) = (self.0.space(), cut.edge());
        let mut step = space.to_target::<A>(viewpoint, edge);
        if !cut.is_on_vertex() {
            step = step.towards(space.to_target(viewpoint, edge + 1), self.share(edge, cut.recipe()));
        }
        step.norm_squared() * space.scale.get::<A>().squared()
    }
}

impl Recipes for Spatial {
    fn chain(&self) -> &Chain {
        self.0.chain()
    }

    fn share<A: Arithmetic>(&self, edge: usize, recipe: Recipe) -> A {
        if Tie::of(recipe).is_none() {
            return self.0.share(edge, recipe);
        }
        let [start, end] =
            [edge, edge + 1].map(|vertex| lead_at::<A>(self.0.space(), recipe.operands, vertex));
        start.clone() / (start - end)
    }
}

impl Distance for Spatial {
    fn duel(&self, a: u32, b: u32, span: Span) -> Verdict {
        let (space, viewpoints) = (self.0.space(), [a.min(b), a.max(b)]);
        let side = |vertex: usize| sign!(A => lead_at::<A>(space, viewpoints, vertex));
        let [low, high] = viewpoints.map(|viewpoint| &space.eyes[viewpoint as usize]);
        if [(&low.x, &high.x), (&low.y, &high.y), (&low.z, &high.z)].iter().all(|(a, b)| a.number == b.number)
        {
            return Verdict::lasting(viewpoints[0]);
        }
        let next_tie = |goal: Goal, from: usize, to: usize| {
            let kept = if goal.accepts(Ordering::Less) { Ordering::Greater } else { Ordering::Less };
            let is_clear = |bounds: &Bounds| lead(space, viewpoints, bounds.as_point()).sign() == Some(kept);
            let edge =
                space.path.boxes.first_edge(from..to, is_clear, |edge| goal.accepts(side(edge + 1)))?;
            Some((edge + 1, self.cut(edge, Tie::Bisector.recipe(viewpoints))))
        };
        follow_bisector(self, viewpoints, span, side(span.start.edge()), next_tie)
    }
}
