//! The map of any order, by a sweep from left to right.
//!
//! The sweep stops at each end of a viewshed's interval, and wherever a duel that matters changes its
//! winner. It applies everything that happens at one cut before it reports how the label changed.

mod status;
mod tournament;

use vorvis_colvis::internal::{OutOfMemory, Slab, Steps, Toggle, events_in, spans};

use crate::Viewsheds;
use crate::distance::Distance;
use status::Status;

pub(crate) fn steps(
    viewsheds: &Viewsheds,
    distance: &impl Distance,
    order: usize,
    slab: &Slab<'_>,
) -> Result<Steps, OutOfMemory> {
    let mut events = events_in(viewsheds, slab)?.into_iter().peekable();
    let slab = slab.span;
    let mut status = Status::new(distance, order, spans(viewsheds).len());
    let mut steps = Steps::default();
    loop {
        let next_event = events.peek().map_or(slab.end, |event| event.cut);
        let now = distance.earlier(next_event, status.next_upset());
        if !distance.precedes(now, slab.end) {
            steps.push(slab.end, status.label().map(Toggle::leave))?;
            return Ok(steps);
        }
        while let Some(event) = events.next_if(|event| !distance.precedes(now, event.cut)) {
            let viewpoint = event.toggle.viewpoint();
            if event.toggle.enters() {
                let end = spans(viewsheds)[viewpoint as usize][event.span as usize].end;
                status.insert(viewpoint, distance.earlier(end, slab.end));
            } else {
                status.remove(viewpoint);
            }
        }
        steps.push(now, status.settle(now))?;
    }
}
