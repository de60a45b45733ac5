//! A search that hopes for nearly what the bound allows can rule out far more than one that merely tries to beat
//! the best so far. If the hope fails, the bound has moved, and the next hope is more modest.

/// How far each hope lies from the bound that the last one left.
pub(crate) struct Hopes {
    stride: f64,
    /// The work done in all, and on the last hope.
    work: [u64; 2],
}

impl Hopes {
    /// `gap` lies between the bound and the best so far.
    pub(crate) fn new(gap: f64) -> Self {
        Self { stride: gap.max(0.0) / 6.0, work: [0; 2] }
    }

    /// The next stride, given the work done so far. It grows until the work does, so that little is repeated.
    pub(crate) fn next(&mut self, work: u64) -> f64 {
        let latest = work - self.work[0];
        if latest < 2 * self.work[1] + 8 {
            self.stride *= 1.5;
        }
        self.work = [work, latest];
        self.stride
    }
}
