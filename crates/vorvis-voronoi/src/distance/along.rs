//! Metrics that measure along the terrain: two viewpoints tie at one point, halfway between their feet.

use std::cmp::Ordering;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use vorvis_colvis::internal::{ProfileSight, Span};
use vorvis_exact::internal::Arithmetic;
use vorvis_terrain::internal::{Chain, Cut, Recipe, Recipes};

use super::{Distance, Tie, Verdict};

/// A coordinate that increases along the ground. A pair is two viewpoints, the first strictly on the left.
pub(crate) trait Odometer: Send + Sync + RefUnwindSafe + 'static {
    /// An edge that holds the pair's midpoint. If a cheap test shows that the midpoint is strictly left or
    /// right of the span, it may say which.
    fn midpoint_edge(&self, sight: &ProfileSight, pair: [u32; 2], span: Span) -> Result<usize, Ordering>;

    /// The share of the way along that edge at which the midpoint lies.
    fn midpoint_share<A: Arithmetic>(&self, sight: &ProfileSight, pair: [u32; 2], edge: usize) -> A;
}

pub(crate) struct Along<R> {
    sight: Arc<ProfileSight>,
    feet: Vec<Cut>,
    odometer: R,
}

impl<R: Odometer> Along<R> {
    pub(crate) fn new(sight: &Arc<ProfileSight>, odometer: R) -> Self {
        let sight = Arc::clone(sight);
        Self {
            feet: (0..sight.eyes.len() as u32).map(|viewpoint| sight.foot(viewpoint)).collect(),
            sight,
            odometer,
        }
    }
}

impl<R: Odometer> Recipes for Along<R> {
    fn chain(&self) -> &Chain {
        self.sight.chain()
    }

    fn share<A: Arithmetic>(&self, edge: usize, recipe: Recipe) -> A {
        match Tie::of(recipe) {
            Some(_) => self.odometer.midpoint_share(&self.sight, recipe.operands, edge),
            None => self.sight.share(edge, recipe),
        }
    }
}

impl<R: Odometer> Distance for Along<R> {
    fn duel(&self, a: u32, b: u32, span: Span) -> Verdict {
        let foot = |viewpoint: u32| self.feet[viewpoint as usize];
        let [left, right] = match self.compare_places(foot(a), foot(b)) {
            Ordering::Less => [a, b],
            Ordering::Equal => return Verdict::lasting(a.min(b)),
            Ordering::Greater => [b, a],
        };
        let midpoint_edge = match () {
            () if span.end.rank() < foot(left).rank() => Err(Ordering::Greater),
            () if foot(right).rank() < span.start.rank() => Err(Ordering::Less),
            () => self.odometer.midpoint_edge(&self.sight, [left, right], span),
        };
        let tie = match midpoint_edge {
            Ok(edge) => self.cut(edge, Tie::Midpoint.recipe([left, right])),
            Err(side) => return Verdict::lasting(if side.is_gt() { left } else { right }),
        };
        let change = if left < right { tie.after() } else { tie };
        if self.precedes(span.start, change) {
            Verdict::up_to(self, left, change, span)
        } else {
            Verdict::lasting(right)
        }
    }
}
