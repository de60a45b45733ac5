//! The time limit.

use std::time::{Duration, Instant};

/// When the search must stop. Nothing else depends on the time, so a search that ends by itself is repeatable.
#[derive(Clone, Copy)]
pub(crate) struct Clock(Option<Instant>);

impl Clock {
    pub(crate) fn start(limit: Duration) -> Self {
        Self(Instant::now().checked_add(limit))
    }

    /// The same clock, stopping earlier by `reserve`.
    pub(crate) fn less(self, reserve: Duration) -> Self {
        Self(self.0.map(|end| end.checked_sub(reserve).unwrap_or_else(Instant::now)))
    }

    pub(crate) fn left(self) -> Duration {
        self.0.map_or(Duration::MAX, |end| end.saturating_duration_since(Instant::now()))
    }

    pub(crate) fn is_up(self) -> bool {
        self.left().is_zero()
    }
}
