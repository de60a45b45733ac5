//! Stretches of the terrain whose maps are made apart, in parallel, and then joined.

use std::sync::Arc;

use rayon::prelude::*;
use vorvis_terrain::internal::{Cut, Locator, Recipes};

use crate::label_map::Steps;
use crate::stage::Span;
use crate::viewsheds::spans;
use crate::{LabelMap, Viewsheds};

/// About how many intervals make a slab: its work then fits the cache.
const SLAB_INTERVALS: usize = if cfg!(debug_assertions) { 6 } else { 8192 };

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

/// Splits the terrain at vertices.
///
/// Each slab looks at every viewshed, so there are no more slabs than intervals in the average viewshed.
/// Debug builds use tiny slabs, so that small tests cross their seams.
fn slabs(viewsheds: &Viewsheds) -> Vec<Span> {
    let spans = spans(viewsheds);
    let intervals: usize = spans.iter().map(|viewshed| viewshed.len()).sum();
    let edges = viewsheds.stage.chain().last();
    let count = (intervals / SLAB_INTERVALS.max(spans.len())).clamp(1, edges);
    let seam = |slab: usize| match slab {
        _ if slab == count => viewsheds.stage.whole().end,
        _ => Cut::before_vertex((slab as u64 * edges as u64 / count as u64) as usize),
    };
    (0..count).map(|slab| Span { start: seam(slab), end: seam(slab + 1) }).collect()
}

/// Makes a map slab by slab. The steps of each must start from an empty label, and end with one.
pub fn map_by_slabs<R: Recipes + Locator + 'static>(
    viewsheds: &Viewsheds,
    recipes: Arc<R>,
    steps_in: impl Fn(&R, Span) -> Steps + Sync,
) -> LabelMap {
    let slabs = slabs(viewsheds);
    // Tasks small enough to even out the threads, and few enough that joining them copies little.
    let task = slabs.len().div_ceil(8 * rayon::current_num_threads());
    let runs = slabs.into_par_iter().with_max_len(task).map(|slab| steps_in(&recipes, slab));
    let steps = runs.reduce(Steps::default, |earlier, later| earlier.followed_by(later, &*recipes));
    LabelMap::new(viewsheds, recipes, steps)
}

/// The viewsheds that overlap a slab.
pub fn excerpts(viewsheds: &Viewsheds, slab: Span) -> impl Iterator<Item = Excerpt<'_>> {
    let stage = &viewsheds.stage;
    spans(viewsheds).iter().zip(0..).filter_map(move |(viewshed, viewpoint)| {
        let ends_before = |span: &Span| !stage.precedes(slab.start, span.end);
        let starts_in_time = |span: &Span| stage.precedes(span.start, slab.end);
        if !starts_in_time(viewshed.first()?) || ends_before(viewshed.last()?) {
            return None;
        }
        let skipped = viewshed.partition_point(ends_before);
        let later = &viewshed[skipped..];
        let spans = &later[..later.iter().take_while(|span| starts_in_time(span)).count()];
        (!spans.is_empty()).then_some(Excerpt { viewpoint, skipped: skipped as u32, spans })
    })
}
