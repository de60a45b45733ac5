//! The one question that the algorithms ask of a metric.

mod along;
mod euclidean;
mod ground;
mod link;

use std::panic::RefUnwindSafe;

use vorvis_colvis::internal::{FIRST_FREE_KIND, Span};
use vorvis_terrain::internal::{Cut, Recipes};

pub(crate) use along::Along;
pub use euclidean::Euclidean;
pub(crate) use ground::GroundRuler;
pub(crate) use link::LinkRuler;

/// Where two viewpoints are equally far. Each metric gives the operands their meaning.
const BISECTOR: u8 = FIRST_FREE_KIND;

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

    /// The verdict where `nearer` wins from the span's start up to `change`.
    #[inline]
    fn up_to(recipes: &impl Recipes, nearer: u32, change: Cut, span: Span) -> Self {
        Self { nearer, until: if recipes.precedes(change, span.end) { change } else { Cut::NEVER } }
    }
}

pub(crate) trait Distance: Recipes + Send + RefUnwindSafe + 'static {
    /// Compares two different viewpoints over a span. At equal distances the lower number is nearer.
    fn duel(&self, a: u32, b: u32, span: Span) -> Verdict;
}
