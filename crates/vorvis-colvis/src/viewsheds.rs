//! The viewshed of every viewpoint.

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;

use rayon::prelude::*;
use vorvis_terrain::internal::{Cut, Recipes};

use crate::maps::slab::slab_size;
use crate::memory::{OutOfMemory, with_capacity};
use crate::profile::ProfileSight;
use crate::span::Span;
use crate::stage::{Sight, Stage};
use crate::{Error, Model, Terrain, Viewpoint, Viewshed};

/// How many viewsheds are found between two reports of progress.
const BATCH: usize = 16;

/// A line, its viewpoints, and what each of them sees. Every map is made from this. Cloning is cheap.
///
/// The line is a profile, or a route over a surface (see `vorvis-surface`).
#[derive(Clone)]
pub struct Viewsheds {
    pub(crate) stage: Arc<Stage>,
    spans: Arc<[Box<[Span]>]>,
    /// About how many intervals make a slab.
    pub(crate) slab_size: usize,
}

/// The same viewsheds, whose maps are made in slabs of about so many intervals. The maps are the same.
pub fn with_slab_size(viewsheds: &Viewsheds, intervals: NonZeroUsize) -> Viewsheds {
    Viewsheds { slab_size: intervals.get(), ..viewsheds.clone() }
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

/// Finds a stage's viewsheds in parallel, each by a call of `trace` with scratch space that is used again.
///
/// # Errors
/// If `trace` fails.
pub fn trace_each<S: Default>(
    stage: Stage,
    advance: &(dyn Fn(usize) + Sync),
    trace: impl Fn(u32, &mut S) -> Result<Box<[Span]>, Error> + Sync,
) -> Result<Viewsheds, Error> {
    let mut spans: Vec<Box<[Span]>> = vec![Box::default(); stage.viewpoints.len()];
    // Neighbours look at the same ground, which is then in the cache.
    let mut in_order: Vec<_> = spans.iter_mut().zip(0..).collect();
    in_order.sort_by_key(|&(_, viewpoint): &(_, u32)| stage.viewpoints[viewpoint as usize].x());
    // A caller may stop the work by unwinding out of `advance`.
    let batches = in_order.par_chunks_mut(BATCH).with_max_len(1).panic_fuse();
    batches.try_for_each_init(S::default, |scratch, viewsheds| {
        for (viewshed, viewpoint) in viewsheds.iter_mut() {
            **viewshed = trace(*viewpoint, scratch)?;
        }
        advance(viewsheds.len());
        Ok::<_, Error>(())
    })?;
    Ok(Viewsheds { stage: Arc::new(stage), slab_size: slab_size(spans.len()), spans: spans.into() })
}

impl Viewsheds {
    /// Finds every viewshed, in parallel. Viewpoints are numbered from 0 in the order given.
    ///
    /// A viewshed costs O(log² n) for each of its intervals. With a target height it also pays for shadows on
    /// the ground, but skips stretches where those are too shallow to hide a target. Ground out of range is
    /// skipped too.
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
        let sight = Arc::new(ProfileSight::new(terrain, viewpoints, model)?);
        let stage =
            Stage::new(terrain, Arc::clone(&sight.viewpoints), model, Sight::Profile(Arc::clone(&sight)));
        trace_each(stage, &advance, |viewpoint, ends| Ok(sight.viewshed(viewpoint, ends)?))
    }

    /// The viewsheds of some viewpoints, numbered anew in the order given, without tracing them again.
    ///
    /// # Errors
    /// If a number names no viewpoint, there are too many, or the copies do not fit in memory.
    pub fn subset(&self, viewpoints: &[usize]) -> Result<Self, Error> {
        if let Some(&index) = viewpoints.iter().find(|&&index| index >= self.len()) {
            return Err(Error::NoSuchViewpoint { index });
        } else if viewpoints.len() > Viewpoint::MAX_COUNT {
            return Err(Error::TooManyViewpoints);
        }
        let renumbered = |(&old, new): (&usize, u32)| {
            let span =
                |span: &Span| Span { start: span.start.renumbered(new), end: span.end.renumbered(new) };
            let mut spans = with_capacity(self.spans[old].len())?;
            spans.extend(self.spans[old].iter().map(span));
            Ok(spans.into())
        };
        let spans = viewpoints.iter().zip(0..).map(renumbered).collect::<Result<_, OutOfMemory>>()?;
        Ok(Self {
            stage: Arc::new(self.stage.subset(viewpoints)),
            spans,
            slab_size: slab_size(viewpoints.len()),
        })
    }

    /// How many viewsheds there are: one for each viewpoint.
    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// Whether there is no viewpoint.
    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    /// The terrain, as given. For a route, its heights by position.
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

impl<'a> IntoIterator for &'a Viewsheds {
    type Item = Viewshed<'a>;
    type IntoIter = Box<dyn ExactSizeIterator<Item = Viewshed<'a>> + Send + Sync + 'a>;

    fn into_iter(self) -> Self::IntoIter {
        Box::new(self.iter())
    }
}

impl fmt::Debug for Viewsheds {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Viewsheds({} on {:?})", self.spans.len(), self.terrain())
    }
}
