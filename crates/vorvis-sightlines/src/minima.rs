//! The least clearance of a line, by each of four measures, from the stretches of ground that it is shown.
//!
//! On a straight stretch, the first three are least at an end. The Fresnel ratio may be least in between.

use vorvis_surface::internal::{Clearance, Surveyor};

/// Lengths are in whatever unit the ground reports.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Minima {
    /// The least height of the line above the ground, and where.
    pub(crate) least: Clearance,
    /// How much higher the first eye must be, and the second.
    pub(crate) raises: [f64; 2],
    /// The least of height / √(share · (1 − share)), if that is wanted.
    pub(crate) fresnel: Option<f64>,
    /// A height nearer to 0 than this is 0 for all that floats can tell.
    noise: f64,
}

/// Infinite at an eye above the ground. The absolute value keeps a share of −0 from turning that round.
fn fresnel_at([share, height]: Clearance) -> f64 {
    if height == 0.0 { 0.0 } else { height / (share * (1.0 - share)).abs().sqrt() }
}

/// With p and q the heights that a stretch would have at the two eyes, its ratio is p·√((1 − s)/s) + q·√(s/(1 − s)).
/// If both are positive, that is least at s = p/(p + q), where it is 2√(pq).
fn least_fresnel([a, b]: [Clearance; 2]) -> f64 {
    let slope = (b[1] - a[1]) / (b[0] - a[0]);
    let (p, q) = (a[1] - slope * a[0], b[1] + slope * (1.0 - b[0]));
    let is_between = p > 0.0 && q > 0.0 && (a[0]..=b[0]).contains(&(p / (p + q)));
    if is_between { 2.0 * (p * q).sqrt() } else { fresnel_at(a).min(fresnel_at(b)) }
}

fn denoised(height: f64, noise: f64) -> f64 {
    if height.abs() <= noise { 0.0 } else { height }
}

impl Minima {
    /// Takes in a straight stretch of ground, and its ends.
    pub(crate) fn measure_all(&mut self, stretch: [Clearance; 2]) {
        stretch.into_iter().for_each(|end| _ = self.measure(end));
        self.measure_stretch(stretch);
    }

    /// For a line whose eyes are so high above the ground and its clutter, or below.
    pub(crate) fn new(masts: [f64; 2], noise: f64, wants_fresnel: bool) -> Self {
        let least = if masts[1] < masts[0] { [1.0, masts[1]] } else { [0.0, masts[0]] };
        Self {
            least,
            raises: masts.map(|mast| (-mast).max(0.0)),
            fresnel: wants_fresnel.then(|| fresnel_at(least)),
            noise,
        }
    }

    /// Whether a point would lower the clearance, or need an eye to be higher still.
    #[inline]
    fn is_too_low(&self, [share, height]: Clearance) -> bool {
        (height < self.least[1])
            | (height < -self.raises[0] * (1.0 - share))
            | (height < -self.raises[1] * share)
    }
}

impl Surveyor for Minima {
    #[inline]
    fn limits(&self) -> [f64; 3] {
        // √(s(1 − s)) is at least min(s, 1 − s) and at most ½.
        let (level, [first, second]) = (self.least[1], self.raises);
        match self.fresnel {
            None => [level, -first, -second],
            Some(least) if least > 0.0 => [level.max(0.5 * least), -first, -second],
            Some(least) => [level, (-first).max(least), (-second).max(least)],
        }
    }

    #[inline]
    fn needs(&self, [a, b]: [Clearance; 2]) -> bool {
        let raised = [[a[0], a[1] + self.noise], [b[0], b[1] + self.noise]];
        self.is_too_low(raised[0]) | self.is_too_low(raised[1])
            || self.fresnel.is_some_and(|least| least_fresnel(raised) < least)
    }

    #[inline]
    fn measure(&mut self, [share, height]: Clearance) -> bool {
        // The heights at the eyes are known already, and better.
        if !(0.0 < share && share < 1.0) {
            return false;
        }
        let height = denoised(height, self.noise);
        let is_nearest = height < self.least[1] - self.noise;
        self.least = if is_nearest { [share, height] } else { self.least };
        for (raise, lever) in self.raises.iter_mut().zip([1.0 - share, share]) {
            let needed = -height / lever;
            *raise = if needed > *raise { needed } else { *raise };
        }
        is_nearest
    }

    fn wants_stretches(&self) -> bool {
        self.fresnel.is_some()
    }

    #[inline]
    fn measure_stretch(&mut self, stretch: [Clearance; 2]) {
        let (Some(least), noise) = (&mut self.fresnel, self.noise) else { return };
        let [a, b] = if stretch[1][0] < stretch[0][0] { [stretch[1], stretch[0]] } else { stretch };
        let clipped = |[share, height]: Clearance| {
            let inside = share.clamp(0.0, 1.0);
            let there =
                if inside == share { height } else { a[1] + (b[1] - a[1]) * (inside - a[0]) / (b[0] - a[0]) };
            let height = denoised(there, noise);
            [inside, if inside == 0.0 || inside == 1.0 { height.max(0.0) } else { height }]
        };
        if b[0] >= 0.0 && a[0] <= 1.0 {
            *least = least.min(least_fresnel([clipped(a), clipped(b)]));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ground_that_clears_the_limits_changes_no_measure() {
        let points = || {
            (1..20).flat_map(|step| (-30..30).map(move |height| [f64::from(step) / 20.0, f64::from(height)]))
        };
        // Obstacles near both eyes make the raises large, so that only the Fresnel ratio is left to set the limits.
        for (first, second) in
            points().step_by(7).flat_map(|first| points().step_by(53).map(move |second| (first, second)))
        {
            let mut minima = Minima::new([5.0; 2], 0.0, true);
            [first, second].into_iter().for_each(|point| minima.measure_all([point; 2]));
            let [level, from, to] = minima.limits();
            for share in (1..40).map(|step| f64::from(step) / 40.0) {
                let just_clear = [share, level.max(from * (1.0 - share)).max(to * share) + 1e-9];
                assert!(!minima.needs([just_clear; 2]), "{just_clear:?} after {first:?} and {second:?}");
            }
        }
    }
}
