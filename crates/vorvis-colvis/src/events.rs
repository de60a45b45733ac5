//! The ends of all viewsheds in order, slab by slab, and the colored map that they make.

use std::sync::Arc;

use vorvis_terrain::internal::{Cut, Recipes};

use crate::label_map::{Steps, Toggle};
use crate::slab::{Excerpt, excerpts, map_by_slabs};
use crate::stage::Span;
use crate::viewsheds::spans;
use crate::{LabelMap, Viewsheds};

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

/// The events of a slab, in order. An interval that began earlier begins anew at the slab's start, and
/// one that reaches the slab's end has no event there.
pub fn events_in(viewsheds: &Viewsheds, slab: Span) -> Vec<Event> {
    let stage = &viewsheds.stage;
    let mut events = Vec::new();
    for Excerpt { viewpoint, skipped, spans } in excerpts(viewsheds, slab) {
        for (&Span { start, end }, span) in spans.iter().zip(skipped..) {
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
        map_by_slabs(self, Arc::clone(&self.stage), |stage, slab| {
            let events = events_in(self, slab);
            let mut steps = Steps::default();
            for group in events.chunk_by(|a, b| stage.compare(a.cut, b.cut).is_eq()) {
                steps.push(group[0].cut, group.iter().map(|event| event.toggle));
            }
            let outlasts = |event: &&Event| {
                let span = spans(self)[event.toggle.viewpoint() as usize][event.span as usize];
                !stage.precedes(span.end, slab.end)
            };
            steps.push(
                slab.end,
                events.iter().filter(outlasts).map(|event| Toggle::leave(event.toggle.viewpoint())),
            );
            steps
        })
    }
}
