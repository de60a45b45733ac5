//! Stretches of the terrain whose maps are made apart, in parallel, and then joined.

use std::sync::Arc;

use rayon::prelude::*;
use vorvis_terrain::internal::{Cut, Locator, Recipes};

use crate::maps::label_map::Steps;
use crate::memory::{OutOfMemory, push};
use crate::span::Span;
use crate::stage::Stage;
use crate::viewsheds::spans;
use crate::{LabelMap, Viewsheds};

/// About how many intervals make a slab: its work then fits the cache.
const SLAB_INTERVALS: usize = 8192;
/// A thread takes up to so many slabs in a row, and searches the viewsheds only for the first.
const LONGEST_RUN: usize = 6;

/// The usual number of intervals in a slab. Each slab looks at every viewshed, so it has as many at least.
pub(crate) fn slab_size(viewpoints: usize) -> usize {
    SLAB_INTERVALS.max(viewpoints)
}

/// The part of one viewshed that overlaps a slab. Its outer spans may reach beyond the slab.
#[derive(Clone, Copy, Debug)]
pub struct Excerpt<'a> {
    /// Whose.
    pub viewpoint: u32,
    /// How many spans of the viewshed come before these.
    pub skipped: u32,
    /// One or more.
    pub spans: &'a [Span],
}

/// A stretch of the terrain, and the viewsheds that overlap it, in the order of their numbers.
#[derive(Debug)]
pub struct Slab<'a> {
    /// From before a vertex.
    pub span: Span,
    /// None is empty.
    pub excerpts: Vec<Excerpt<'a>>,
}

impl<'a> Slab<'a> {
    /// The slab of one stretch.
    ///
    /// # Errors
    /// If it does not fit in memory.
    pub fn new(viewsheds: &'a Viewsheds, span: Span) -> Result<Self, OutOfMemory> {
        Self::take(&viewsheds.stage, &mut remainders(viewsheds, span)?, span)
    }

    /// Takes a slab off the front of what remains of the viewsheds.
    fn take(stage: &Stage, remainders: &mut [Excerpt<'a>], span: Span) -> Result<Self, OutOfMemory> {
        let mut excerpts = Vec::new();
        for rest in remainders {
            let count = rest.spans.iter().take_while(|seen| stage.precedes(seen.start, span.end)).count();
            if count > 0 {
                push(&mut excerpts, Excerpt { spans: &rest.spans[..count], ..*rest })?;
                let ended = count - usize::from(stage.precedes(span.end, rest.spans[count - 1].end));
                (rest.skipped, rest.spans) = (rest.skipped + ended as u32, &rest.spans[ended..]);
            }
        }
        Ok(Self { span, excerpts })
    }
}

/// The viewsheds that may overlap a stretch, each from there to its end.
fn remainders(viewsheds: &Viewsheds, stretch: Span) -> Result<Vec<Excerpt<'_>>, OutOfMemory> {
    let ends_before = |span: &Span| !viewsheds.stage.precedes(stretch.start, span.end);
    let starts_in_time = |span: &Span| viewsheds.stage.precedes(span.start, stretch.end);
    let mut remainders = Vec::new();
    for (spans, viewpoint) in spans(viewsheds).iter().zip(0..) {
        if spans.first().is_some_and(starts_in_time) && !spans.last().is_some_and(ends_before) {
            let skipped = spans.partition_point(ends_before);
            push(&mut remainders, Excerpt { viewpoint, skipped: skipped as u32, spans: &spans[skipped..] })?;
        }
    }
    Ok(remainders)
}

/// Splits the terrain at vertices.
fn stretches(viewsheds: &Viewsheds) -> Vec<Span> {
    let intervals: usize = spans(viewsheds).iter().map(|viewshed| viewshed.len()).sum();
    let edges = viewsheds.stage.chain().edge_count();
    let count = (intervals / viewsheds.slab_size).clamp(1, edges);
    let seam = |slab: usize| match slab {
        _ if slab == count => viewsheds.stage.whole().end,
        _ => Cut::before_vertex((slab as u64 * edges as u64 / count as u64) as usize),
    };
    (0..count).map(|slab| Span { start: seam(slab), end: seam(slab + 1) }).collect()
}

/// Makes a map slab by slab. The steps of each must start from an empty label, and end with one.
///
/// # Errors
/// If it does not fit in memory.
pub fn map_by_slabs<R: Recipes + Locator + 'static>(
    viewsheds: &Viewsheds,
    recipes: Arc<R>,
    steps_in: impl Fn(&R, &Slab<'_>) -> Result<Steps, OutOfMemory> + Sync,
) -> Result<LabelMap, OutOfMemory> {
    let stretches = stretches(viewsheds);
    let task = |run: &[Span]| -> Result<Vec<Steps>, OutOfMemory> {
        let mut remainders =
            remainders(viewsheds, Span { start: run[0].start, end: run[run.len() - 1].end })?;
        run.iter()
            .map(|&span| steps_in(&recipes, &Slab::take(&viewsheds.stage, &mut remainders, span)?))
            .collect()
    };
    let tasks = 4 * rayon::current_num_threads();
    let run_length = (stretches.len() / tasks).clamp(1, LONGEST_RUN);
    let (mut steps, mut parts, mut joined) = (Steps::default(), Vec::new(), 0);
    // One batch is joined on while the next is made, and its memory is used again.
    for batch in stretches.chunks(tasks * run_length).chain([&[][..]]) {
        joined += parts.len();
        let done = joined as f64 / stretches.len() as f64;
        let make = || batch.par_chunks(run_length).with_max_len(1).map(task).collect::<Result<Vec<_>, _>>();
        let (appended, next) = rayon::join(|| steps.append(parts, done, &*recipes), make);
        parts = appended.and(next)?.into_iter().flatten().collect();
    }
    LabelMap::new(viewsheds, recipes, steps)
}
