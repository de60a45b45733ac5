//! The union of all viewsheds.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use vorvis_terrain::internal::{Cut, Recipes, position};

use crate::memory::{OutOfMemory, admit, with_capacity};
use crate::span::Span;
use crate::stage::Stage;
use crate::viewsheds::spans;
use crate::{Error, Interval, Position, Real, ToPosition, Viewshed, Viewsheds};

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
    ///
    /// # Panics
    /// Where [`try_visible_map`](Self::try_visible_map) fails.
    pub fn visible_map(&self) -> VisibleMap {
        self.try_visible_map().unwrap_or_else(|error| panic!("{error}"))
    }

    /// As [`visible_map`](Self::visible_map), for a scene that may be too large.
    ///
    /// # Errors
    /// If the map does not fit in memory.
    pub fn try_visible_map(&self) -> Result<VisibleMap, Error> {
        VisibleMap::new(self).map_err(|_| Error::MapOutOfMemory)
    }
}

impl VisibleMap {
    fn new(viewsheds: &Viewsheds) -> Result<Self, OutOfMemory> {
        let stage = &viewsheds.stage;
        let spans = match union(stage, spans(viewsheds))? {
            Cow::Borrowed(only) => admit(size_of_val(only)).map(|()| only.to_vec())?,
            Cow::Owned(spans) => spans,
        };
        let is_same_place = |a: Cut, b: Cut| stage.compare_places(a, b).is_eq();
        let stretches = || spans.iter().filter(|span| !is_same_place(span.start, span.end));
        let Span { start, end } = stage.whole();
        let mut boundaries = with_capacity(2 * spans.len() + 2)?;
        boundaries.push(start);
        boundaries.extend(stretches().flat_map(|span| [span.start, span.end]).chain([end]));
        boundaries.dedup_by(|a, b| is_same_place(*a, *b));
        let starts_visible = stretches().next().is_some_and(|span| is_same_place(span.start, start));
        Ok(Self { stage: Arc::clone(stage), spans, boundaries, starts_visible })
    }
}

fn union<'a>(stage: &Stage, viewsheds: &'a [Box<[Span]>]) -> Result<Cow<'a, [Span]>, OutOfMemory> {
    if viewsheds.len() < 2 {
        return Ok(Cow::Borrowed(viewsheds.first().map_or(&[], |only| only)));
    }
    let (left, right) = viewsheds.split_at(viewsheds.len() / 2);
    let (left, right) = if viewsheds.len() < PARALLEL_VIEWSHEDS {
        (union(stage, left), union(stage, right))
    } else {
        rayon::join(|| union(stage, left), || union(stage, right))
    };
    Ok(Span::union(&left?, &right?, stage)?.into())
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
    pub fn label_at(&self, x: impl ToPosition) -> Result<bool, vorvis_terrain::Error> {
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

    /// Its exact length.
    pub fn length(&self) -> Real {
        self.end().to_real() - self.start().to_real()
    }

    /// Whether some viewpoint sees each of its points.
    pub fn is_visible(&self) -> bool {
        self.is_visible
    }
}
