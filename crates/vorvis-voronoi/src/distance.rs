//! The one question that the algorithms ask of a metric.

mod along;
mod euclidean;
mod ground;
mod link;
mod remoteness;
mod spatial;
mod straight;

use std::cmp::Ordering;
use std::panic::RefUnwindSafe;

use vorvis_colvis::internal::Span;
use vorvis_terrain::internal::{Cut, Goal, Recipes, TIE_KINDS, recipe_kinds};

pub(crate) use along::Along;
pub(crate) use euclidean::Euclidean;
pub(crate) use ground::GroundOdometer;
pub(crate) use link::LinkOdometer;
pub(crate) use remoteness::Remoteness;
pub(crate) use spatial::Spatial;
pub use straight::Straight;

recipe_kinds! {
    /// Where two viewpoints, the operands, are equally far.
    enum Tie from TIE_KINDS {
        /// The targets cross the bisector of the eyes. The lower number comes first.
        Bisector,
        /// Halfway between the feet, as a metric along the ground measures. The left viewpoint comes first.
        Midpoint,
    }
}

/// The outcome of a duel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Verdict {
    /// The viewpoint that is nearer just beyond the start of the span.
    pub(crate) nearer: u32,
    /// The first cut inside the span at which the other becomes nearer, or else `Cut::NEVER`.
    pub(crate) until: Cut,
}

impl Verdict {
    fn lasting(nearer: u32) -> Self {
        Self { nearer, until: Cut::NEVER }
    }

    pub(crate) fn is_lasting(self) -> bool {
        self.until.rank() == Cut::NEVER.rank()
    }

    /// The verdict where `nearer` wins from the span's start up to `change`.
    fn up_to(recipes: &impl Recipes, nearer: u32, change: Cut, span: Span) -> Self {
        Self { nearer, until: if recipes.precedes(change, span.end) { change } else { Cut::NEVER } }
    }
}

pub(crate) trait Distance: Recipes + Send + RefUnwindSafe + 'static {
    /// Compares two different viewpoints over a span. At equal distances the lower number is nearer.
    fn duel(&self, a: u32, b: u32, span: Span) -> Verdict;

    /// Tells how far each viewpoint is from all of a span, if the metric can. It may look at each of its vertices.
    fn remoteness(&self, _span: Span) -> impl Fn(u32) -> Remoteness + Sync {
        |_| Remoteness::UNKNOWN
    }
}

/// A Euclidean duel between two viewpoints in increasing order, in a plane or in space.
///
/// The difference of squared distances is linear on an edge, and positive where the second is nearer. So the
/// winner changes on an edge exactly when its ends have different winners, and then once. The tied point goes to
/// the lower number. `side` is the sign at the first vertex of the span's first edge. `next_tie` finds the first
/// vertex in `from + 1..=to` whose sign meets a goal, and the tie on the edge before it.
fn follow_bisector(
    recipes: &impl Recipes,
    viewpoints: [u32; 2],
    span: Span,
    side: Ordering,
    next_tie: impl Fn(Goal, usize, usize) -> Option<(usize, Cut)>,
) -> Verdict {
    let (mut at, mut higher_wins) = (span.start.edge(), side.is_gt());
    loop {
        let nearer = viewpoints[usize::from(higher_wins)];
        let goal =
            if higher_wins { Goal::reaching(Ordering::Less) } else { Goal::passing(Ordering::Greater) };
        let Some((vertex, tie)) = next_tie(goal, at, span.end.next_vertex()) else {
            return Verdict::lasting(nearer);
        };
        let change = if higher_wins { tie } else { tie.after() };
        if recipes.precedes(span.start, change) {
            return Verdict::up_to(recipes, nearer, change, span);
        }
        (at, higher_wins) = (vertex, !higher_wins);
    }
}
