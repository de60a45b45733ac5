//! The union of all viewsheds.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use vorvis_terrain::internal::{Cut, Recipes, position};

use crate::stage::{Span, Stage};
use crate::viewsheds::spans;
use crate::{Interval, Position, ToNumber, Viewshed, Viewsheds};

/// Fewer viewsheds than this are joined on one thread.
const PARALLEL_VIEWSHEDS: usize = 32;

/// Which parts of the terrain any viewpoint sees.
#[derive(Clone)]
pub struct VisibleMap {
    stage: Arc<Stage>,
    spans: Vec<Span>,
    /// The ends of the regions, which are visible and hidden in turn.
    boundaries: Vec<Cut>,
    starts_visible: bool,
}

/// An open interval that is wholly visible, or hidden but for lone sightings.
#[derive(Clone, Copy, Debug)]
pub struct VisibleRegion<'a> {
    start: Position<'a>,
    end: Position<'a>,
    is_visible: bool,
}

impl Viewsheds {
    /// The visible map, in O(s log m) for s intervals in m viewsheds.
    pub fn visible_map(&self) -> VisibleMap {
        let stage = &self.stage;
        let spans = union(stage, spans(self)).into_owned();
        let is_same_place = |a: Cut, b: Cut| stage.compare_places(a, b).is_eq();
        let stretches = || spans.iter().filter(|span| !is_same_place(span.start, span.end));
        let Span { start, end } = stage.whole();
        let mut boundaries = vec![start];
        boundaries.extend(stretches().flat_map(|span| [span.start, span.end]).chain([end]));
        boundaries.dedup_by(|a, b| is_same_place(*a, *b));
        let starts_visible = stretches().next().is_some_and(|span| is_same_place(span.start, start));
        VisibleMap { stage: Arc::clone(stage), spans, boundaries, starts_visible }
    }
}

fn union<'a>(stage: &Stage, viewsheds: &'a [Box<[Span]>]) -> Cow<'a, [Span]> {
    if viewsheds.len() < 2 {
        return Cow::Borrowed(viewsheds.first().map_or(&[], |only| only));
    }
    let (left, right) = viewsheds.split_at(viewsheds.len() / 2);
    let (left, right) = if viewsheds.len() < PARALLEL_VIEWSHEDS {
        (union(stage, left), union(stage, right))
    } else {
        rayon::join(|| union(stage, left), || union(stage, right))
    };
    let mut joined: Vec<Span> = Vec::with_capacity(left.len().max(right.len()));
    let (mut left, mut right) = (left.iter().peekable(), right.iter().peekable());
    loop {
        let is_first =
            |span: &&Span| right.peek().is_none_or(|other| stage.precedes(span.start, other.start));
        let Some(&span) = left.next_if(is_first).or_else(|| right.next()) else { return joined.into() };
        match joined.last_mut() {
            Some(last) if stage.precedes(span.start, last.end) => last.end = stage.later(last.end, span.end),
            _ => joined.push(span),
        }
    }
}

impl VisibleMap {
    /// The regions, from left to right. They tile the terrain, and a single point never splits one.
    pub fn regions(&self) -> impl ExactSizeIterator<Item = VisibleRegion<'_>> {
        self.boundaries.windows(2).enumerate().map(|(index, ends)| VisibleRegion {
            start: position(&*self.stage, ends[0]),
            end: position(&*self.stage, ends[1]),
            is_visible: (index % 2 == 0) == self.starts_visible,
        })
    }

    /// Each visible x with hidden ground on both sides.
    pub fn points(&self) -> impl Iterator<Item = Position<'_>> {
        self.intervals().filter(|interval| interval.is_point()).map(Interval::start)
    }

    /// The visible set as closed intervals, maximal and sorted, single points included.
    pub fn intervals(&self) -> impl ExactSizeIterator<Item = Interval<'_>> {
        self.as_viewshed().intervals()
    }

    /// Whether any viewpoint sees `x`, in logarithmic time.
    ///
    /// # Errors
    /// If `x` is not a number, or is outside the terrain.
    pub fn label_at(&self, x: impl ToNumber) -> Result<bool, vorvis_terrain::Error> {
        self.as_viewshed().contains(x)
    }

    fn as_viewshed(&self) -> Viewshed<'_> {
        Viewshed { stage: &self.stage, spans: &self.spans }
    }
}

impl fmt::Debug for VisibleMap {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("VisibleMap").field(&self.as_viewshed()).finish()
    }
}

impl<'a> VisibleRegion<'a> {
    /// Its left end.
    pub fn start(&self) -> Position<'a> {
        self.start
    }

    /// Its right end.
    pub fn end(&self) -> Position<'a> {
        self.end
    }

    /// Whether some viewpoint sees each of its points.
    pub fn is_visible(&self) -> bool {
        self.is_visible
    }
}
