//! The ends of all viewsheds in order, slab by slab, and the colored map that they make.

use std::sync::Arc;

use rayon::prelude::*;
use vorvis_terrain::internal::{Cut, Recipes};

use crate::label_map::{Steps, Toggle, label_map};
use crate::stage::Span;
use crate::viewsheds::spans;
use crate::{LabelMap, Viewsheds};

/// About how many intervals make a slab: its events then fit the cache.
const SLAB_INTERVALS: usize = if cfg!(debug_assertions) { 6 } else { 8192 };

/// A viewpoint gains or loses sight.
#[derive(Clone, Copy, Debug)]
pub struct Event {
    /// Where.
    pub cut: Cut,
    /// Who, and which of the two.
    pub toggle: Toggle,
    /// The number of the interval in its viewshed.
    pub span: u32,
}

/// Splits the terrain at vertices, into slabs that can be swept apart.
///
/// Each slab looks at every viewshed, so there are no more slabs than intervals in the average viewshed.
/// Debug builds use tiny slabs, so that small tests cross their seams.
pub fn slabs(viewsheds: &Viewsheds) -> Vec<Span> {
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

/// The events of a slab, in order. An interval that began earlier begins anew at the slab's start, and
/// one that reaches the slab's end has no event there.
pub fn events_in(viewsheds: &Viewsheds, slab: Span) -> Vec<Event> {
    let stage = &viewsheds.stage;
    let mut events = Vec::new();
    for (viewshed, viewpoint) in spans(viewsheds).iter().zip(0..) {
        if viewshed.first().is_none_or(|first| !stage.precedes(first.start, slab.end)) {
            continue;
        }
        let skipped = match viewshed.last() {
            Some(last) if !stage.precedes(slab.start, last.end) => continue,
            _ => viewshed.partition_point(|span| !stage.precedes(slab.start, span.end)),
        };
        let overlapping = viewshed[skipped..].iter().take_while(|span| stage.precedes(span.start, slab.end));
        for (&Span { start, end }, span) in overlapping.zip(skipped as u32..) {
            events.push(Event {
                cut: stage.later(start, slab.start),
                toggle: Toggle::enter(viewpoint),
                span,
            });
            if stage.precedes(end, slab.end) {
                events.push(Event { cut: end, toggle: Toggle::leave(viewpoint), span });
            }
        }
    }
    events.sort_unstable_by_key(|event| event.cut.rank());
    for tick in events.chunk_by_mut(|a, b| a.cut.rank() == b.cut.rank()) {
        tick.sort_unstable_by(|a, b| stage.compare(a.cut, b.cut));
    }
    events
}

impl Viewsheds {
    /// The colored map: each x is labelled with all the viewpoints that see it.
    ///
    /// It takes O(s log s) time and O(s) space for s intervals in all viewsheds, however large the labels.
    pub fn colored_map(&self) -> LabelMap {
        let steps_in = |slab: Span| {
            let events = events_in(self, slab);
            let mut steps = Steps::default();
            for group in events.chunk_by(|a, b| self.stage.compare(a.cut, b.cut).is_eq()) {
                steps.push(group[0].cut, group.iter().map(|event| event.toggle));
            }
            let outlasts = |event: &&Event| {
                let span = spans(self)[event.toggle.viewpoint() as usize][event.span as usize];
                !self.stage.precedes(span.end, slab.end)
            };
            steps.push(
                slab.end,
                events.iter().filter(outlasts).map(|event| Toggle::leave(event.toggle.viewpoint())),
            );
            steps
        };
        let slabs: Vec<Steps> = slabs(self).into_par_iter().map(steps_in).collect();
        label_map(self, Arc::clone(&self.stage), Steps::join(&*self.stage, slabs))
    }
}
