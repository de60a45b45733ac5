//! Stretches of a line, and sorted lists of them.

use std::ops::Range;

use vorvis_terrain::internal::{Cut, Recipes};

use crate::memory::{OutOfMemory, push, with_capacity};

/// A stretch from one cut up to another.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// The cut at which it starts.
    pub start: Cut,
    /// A later cut.
    pub end: Cut,
}

impl Span {
    /// From before the first vertex of some edges to after their last.
    #[inline]
    pub fn of_edges(edges: Range<usize>) -> Self {
        Self { start: Cut::before_vertex(edges.start), end: Cut::before_vertex(edges.end).after() }
    }

    /// What two spans share, unless that is nothing.
    pub fn common(self, other: Self, cuts: &impl Recipes) -> Option<Self> {
        let (start, end) = (cuts.later(self.start, other.start), cuts.earlier(self.end, other.end));
        cuts.precedes(start, end).then_some(Self { start, end })
    }

    /// Those of some sorted spans that overlap it, or come within a tick of that.
    #[inline]
    pub fn overlapped(self, spans: &[Self]) -> &[Self] {
        let later = &spans[spans.partition_point(|span| span.end.rank() < self.start.rank())..];
        &later[..later.partition_point(|span| span.start.rank() <= self.end.rank())]
    }

    /// What it shares with some sorted spans.
    pub fn parts_in(self, spans: &[Self], cuts: &impl Recipes) -> impl Iterator<Item = Self> {
        self.overlapped(spans).iter().filter_map(move |span| span.common(self, cuts))
    }

    /// Appends it to spans that start no later, and joins it to the last if they touch.
    ///
    /// # Errors
    /// If there is no room.
    pub fn append_to(self, spans: &mut Vec<Self>, cuts: &impl Recipes) -> Result<(), OutOfMemory> {
        match spans.last_mut() {
            Some(last) if !cuts.precedes(last.end, self.start) => last.end = cuts.later(last.end, self.end),
            _ => push(spans, self)?,
        }
        Ok(())
    }

    /// All that either of two sorted lists holds.
    ///
    /// # Errors
    /// If there is no room.
    pub fn union(left: &[Self], right: &[Self], cuts: &impl Recipes) -> Result<Vec<Self>, OutOfMemory> {
        let mut joined = with_capacity(left.len().max(right.len()))?;
        let (mut left, mut right) = (left.iter().peekable(), right.iter().peekable());
        loop {
            let is_first =
                |span: &&Self| right.peek().is_none_or(|other| cuts.precedes(span.start, other.start));
            let Some(span) = left.next_if(is_first).or_else(|| right.next()) else { return Ok(joined) };
            span.append_to(&mut joined, cuts)?;
        }
    }
}
