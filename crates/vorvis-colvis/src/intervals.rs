//! One viewshed, and its intervals.

use std::fmt;

use vorvis_terrain::internal::{Recipes, position};

use crate::span::Span;
use crate::stage::Stage;
use crate::{Position, Real, ToPosition};

/// The set that one viewpoint sees.
#[derive(Clone, Copy)]
pub struct Viewshed<'a> {
    pub(crate) stage: &'a Stage,
    pub(crate) spans: &'a [Span],
}

impl<'a> Viewshed<'a> {
    /// Its closed intervals, maximal and sorted.
    pub fn intervals(self) -> impl ExactSizeIterator<Item = Interval<'a>> {
        self.spans.iter().map(move |&span| Interval { stage: self.stage, span })
    }

    /// Whether `x` is seen, in logarithmic time.
    ///
    /// # Errors
    /// If `x` is not a number, or is outside the terrain.
    pub fn contains(self, x: impl ToPosition) -> Result<bool, vorvis_terrain::Error> {
        let query = x.query(self.stage)?;
        let at = self.spans.partition_point(|span| query.is_beyond(span.end));
        Ok(self.spans.get(at).is_some_and(|span| query.is_beyond(span.start)))
    }
}

impl fmt::Debug for Viewshed<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.intervals()).finish()
    }
}

/// A closed interval of x, which may be a single point.
#[derive(Clone, Copy)]
pub struct Interval<'a> {
    stage: &'a Stage,
    span: Span,
}

impl<'a> Interval<'a> {
    /// Its left end.
    pub fn start(self) -> Position<'a> {
        position(self.stage, self.span.start)
    }

    /// Its right end.
    pub fn end(self) -> Position<'a> {
        position(self.stage, self.span.end)
    }

    /// Its exact length.
    pub fn length(self) -> Real {
        self.end().to_real() - self.start().to_real()
    }

    /// Whether it is a lone sighting.
    pub fn is_point(self) -> bool {
        self.stage.compare_places(self.span.start, self.span.end).is_eq()
    }
}

impl fmt::Debug for Interval<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "[{}, {}]", self.start(), self.end())
    }
}
