//! The time limit, and the flag that ends a search early.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// When the search must stop. Nothing else depends on the time, so a search that ends by itself is repeatable.
#[derive(Clone, Copy)]
pub(crate) struct Clock<'a> {
    end: Option<Instant>,
    stop: Option<&'a AtomicBool>,
}

impl<'a> Clock<'a> {
    pub(crate) fn start(limit: Duration, stop: Option<&'a AtomicBool>) -> Self {
        Self { end: Instant::now().checked_add(limit), stop }
    }

    /// The same clock, stopping earlier by `reserve`.
    pub(crate) fn less(self, reserve: Duration) -> Self {
        Self { end: self.end.map(|end| end.checked_sub(reserve).unwrap_or_else(Instant::now)), ..self }
    }

    pub(crate) fn left(self) -> Duration {
        if self.stop.is_some_and(|stop| stop.load(Ordering::Relaxed)) {
            return Duration::ZERO;
        }
        self.end.map_or(Duration::MAX, |end| end.saturating_duration_since(Instant::now()))
    }

    pub(crate) fn is_up(self) -> bool {
        self.left().is_zero()
    }
}
