//! The viewshed of every viewpoint.

use std::fmt;
use std::sync::Arc;

use rayon::prelude::*;
use vorvis_terrain::internal::{Cut, Query, Recipes, position};

use crate::stage::{Span, Stage};
use crate::{Error, Model, Position, Terrain, ToNumber, Viewpoint};

/// How many viewsheds are found between two reports of progress.
const BATCH: usize = 16;

/// A terrain, its viewpoints, and what each of them sees. Every map is made from this. Cloning is cheap.
#[derive(Clone)]
pub struct Viewsheds {
    pub(crate) stage: Arc<Stage>,
    spans: Arc<[Box<[Span]>]>,
}

/// The scene behind the viewsheds.
#[inline]
pub fn stage(viewsheds: &Viewsheds) -> &Arc<Stage> {
    &viewsheds.stage
}

/// The sorted spans of each viewshed.
#[inline]
pub fn spans(viewsheds: &Viewsheds) -> &[Box<[Span]>] {
    &viewsheds.spans
}

/// Whether a viewpoint sees the place of `cut` but nothing next to it.
pub fn is_lone_sighting(viewsheds: &Viewsheds, recipes: &impl Recipes, viewpoint: u32, cut: Cut) -> bool {
    let spans = &viewsheds.spans[viewpoint as usize];
    let at = spans.partition_point(|span| recipes.compare_places(span.end, cut).is_lt());
    spans.get(at).is_some_and(|span| {
        [span.start, span.end].iter().all(|&end| recipes.compare_places(end, cut).is_eq())
    })
}

impl Viewsheds {
    /// Finds every viewshed, in parallel. Viewpoints are numbered from 0 in the order given.
    ///
    /// A viewshed costs O(log² n) for each of its intervals. With a target height, each interval that it
    /// would have without one costs the same. A range confines the work to the ground within reach.
    ///
    /// # Errors
    /// If a viewpoint is outside the terrain, there are too many, the terrain is too long to curve, or the
    /// viewsheds do not fit in memory.
    pub fn new(
        terrain: &Terrain,
        viewpoints: impl IntoIterator<Item = Viewpoint>,
        model: &Model,
    ) -> Result<Self, Error> {
        Self::with_progress(terrain, viewpoints, model, |_| ())
    }

    /// As [`new`](Self::new). Worker threads call `advance` with how many more viewsheds they have found.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn with_progress(
        terrain: &Terrain,
        viewpoints: impl IntoIterator<Item = Viewpoint>,
        model: &Model,
        advance: impl Fn(usize) + Sync,
    ) -> Result<Self, Error> {
        let viewpoints = viewpoints.into_iter().take(Viewpoint::MAX_COUNT + 1).collect();
        Self::find(Stage::new(terrain, viewpoints, model)?, &advance)
    }

    fn find(stage: Stage, advance: &(dyn Fn(usize) + Sync)) -> Result<Self, Error> {
        let mut spans: Vec<Box<[Span]>> = vec![Box::default(); stage.eyes.len()];
        spans.par_chunks_mut(BATCH).with_max_len(1).enumerate().try_for_each_init(
            Vec::new,
            |scratch, (batch, viewsheds)| {
                for (viewshed, viewpoint) in viewsheds.iter_mut().zip(batch * BATCH..) {
                    *viewshed = stage.viewshed(viewpoint as u32, scratch).map_err(|_| Error::OutOfMemory)?;
                }
                advance(viewsheds.len());
                Ok::<_, Error>(())
            },
        )?;
        Ok(Self { stage: Arc::new(stage), spans: spans.into() })
    }

    /// The terrain, as given.
    pub fn terrain(&self) -> &Terrain {
        &self.stage.terrain
    }

    /// The viewpoints, in the order that numbers them.
    pub fn viewpoints(&self) -> &[Viewpoint] {
        &self.stage.viewpoints
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.stage.model
    }

    /// The viewshed of the viewpoint with this number.
    pub fn get(&self, viewpoint: usize) -> Option<Viewshed<'_>> {
        self.spans.get(viewpoint).map(|spans| Viewshed { stage: &self.stage, spans })
    }

    /// Each viewshed in turn.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Viewshed<'_>> {
        self.spans.iter().map(|spans| Viewshed { stage: &self.stage, spans })
    }
}

impl fmt::Debug for Viewsheds {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Viewsheds({} on {:?})", self.spans.len(), self.terrain())
    }
}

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
    pub fn contains(self, x: impl ToNumber) -> Result<bool, vorvis_terrain::Error> {
        let query = Query::new(self.stage, x)?;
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
