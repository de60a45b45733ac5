//! Metrics that measure along the terrain: two viewpoints tie at one point, halfway between their feet.

use std::cmp::Ordering;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use vorvis_colvis::internal::{ProfileSight, Span};
use vorvis_exact::internal::Arithmetic;
use vorvis_terrain::internal::{Chain, Cut, Recipe, Recipes};

use super::{Distance, Tie, Verdict};

/// A coordinate that increases along the ground. A pair is two viewpoints, the first strictly on the left.
pub(crate) trait Gauge: Send + Sync + RefUnwindSafe + 'static {
    /// An edge that holds the pair's midpoint. If a cheap test shows that the midpoint is strictly left or
    /// right of the span, it may say which.
    fn midpoint_edge(&self, stage: &ProfileSight, pair: [u32; 2], span: Span) -> Result<usize, Ordering>;

    /// The share of the way along that edge at which the midpoint lies.
    fn midpoint_share<A: Arithmetic>(&self, stage: &ProfileSight, pair: [u32; 2], edge: usize) -> A;
}

pub(crate) struct Along<R> {
    stage: Arc<ProfileSight>,
    feet: Vec<Cut>,
    gauge: R,
}

impl<R: Gauge> Along<R> {
    pub(crate) fn new(stage: &Arc<ProfileSight>, gauge: R) -> Self {
        let stage = Arc::clone(stage);
        Self {
            feet: (0..stage.eyes.len() as u32).map(|viewpoint| stage.foot(viewpoint)).collect(),
            stage,
            gauge,
        }
    }
}

impl<R: Gauge> Recipes for Along<R> {
    #[inline]
    fn chain(&self) -> &Chain {
        self.stage.chain()
    }

    fn share<A: Arithmetic>(&self, edge: usize, recipe: Recipe) -> A {
        match Tie::of(recipe) {
            Some(_) => self.gauge.midpoint_share(&self.stage, recipe.operands, edge),
            None => self.stage.share(edge, recipe),
        }
    }
}

impl<R: Gauge> Distance for Along<R> {
    #[inline]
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
            () => self.gauge.midpoint_edge(&self.stage, [left, right], span),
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
