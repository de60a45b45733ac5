//! A schedule of targets. A search for nearly what the bound allows can rule out far more than one that merely
//! tries to beat the best so far. If it finds nothing, the bound has moved, and the next target is more modest.

use crate::prices::Unit;

/// How far each target lies from the bound that the last one left.
pub(crate) struct Targets {
    stride: f64,
    /// The work done in all, and on the last target.
    work: [u64; 2],
}

impl Targets {
    /// `gap` lies between the bound and the best so far.
    pub(crate) fn new(gap: f64) -> Self {
        Self { stride: gap.max(0.0) / 6.0, work: [0; 2] }
    }

    /// The next stride, given the work done so far. It grows until the work does, so that little is repeated.
    pub(crate) fn stride(&mut self, work: u64) -> f64 {
        let latest = work - self.work[0];
        if latest < 2 * self.work[1] + 8 {
            self.stride *= 1.5;
        }
        self.work = [work, latest];
        self.stride
    }

    /// The next target for a sum of prices that is known to be `least` or more.
    pub(crate) fn price(&mut self, least: f64, unit: &Unit, work: u64) -> f64 {
        let target = least + self.stride(work);
        if unit.is_whole { target.floor().max(least.ceil()) } else { target }
    }
}
