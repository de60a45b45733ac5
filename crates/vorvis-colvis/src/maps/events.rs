//! The ends of all viewsheds in order, slab by slab, and the colored map that they make.

use std::sync::Arc;

use vorvis_terrain::internal::{Cut, Recipes};

use crate::maps::label_map::{Steps, Toggle};
use crate::maps::slab::{Excerpt, Slab, map_by_slabs};
use crate::memory::{OutOfMemory, scratch};
use crate::span::Span;
use crate::viewsheds::spans;
use crate::{Error, LabelMap, Viewsheds};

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
///
/// # Errors
/// If they do not fit in memory.
pub fn events_in(
    viewsheds: &Viewsheds,
    Slab { span: slab, excerpts }: &Slab<'_>,
) -> Result<Vec<Event>, OutOfMemory> {
    let stage = &viewsheds.stage;
    let mut events = scratch(excerpts.iter().map(|excerpt| 2 * excerpt.spans.len()).sum())?;
    for &Excerpt { viewpoint, skipped, spans } in excerpts {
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
    Ok(events)
}

impl Viewsheds {
    /// The colored map: each x is labelled with all the viewpoints that see it.
    ///
    /// It takes O(s log s) time and O(s) space for s intervals in all viewsheds, however large the labels.
    ///
    /// # Panics
    /// Where [`try_colored_map`](Self::try_colored_map) fails.
    pub fn colored_map(&self) -> LabelMap {
        self.try_colored_map().unwrap_or_else(|error| panic!("{error}"))
    }

    /// As [`colored_map`](Self::colored_map), for a scene that may be too large.
    ///
    /// # Errors
    /// If the map does not fit in memory.
    pub fn try_colored_map(&self) -> Result<LabelMap, Error> {
        map_by_slabs(self, Arc::clone(&self.stage), |stage, slab| {
            let events = events_in(self, slab)?;
            let mut steps = Steps::default();
            for group in events.chunk_by(|a, b| stage.compare(a.cut, b.cut).is_eq()) {
                steps.push(group[0].cut, group.iter().map(|event| event.toggle))?;
            }
            let outlasts = |event: &&Event| {
                let span = spans(self)[event.toggle.viewpoint() as usize][event.span as usize];
                !stage.precedes(span.end, slab.span.end)
            };
            steps.push(
                slab.span.end,
                events.iter().filter(outlasts).map(|event| Toggle::leave(event.toggle.viewpoint())),
            )?;
            Ok(steps)
        })
        .map_err(|_| Error::MapOutOfMemory)
    }
}
