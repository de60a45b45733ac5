//! A pyramid from the eye that holds all the sight lines of a run, as far as the run's nearest point.

use vorvis_colvis::internal::Bounds;

pub(super) struct Frustum {
    /// Towards the run, of length about 1.
    pub(super) forward: [f64; 2],
    depth: f64,
    /// For each step forward, no line goes further to either side, nor higher.
    spread: f64,
    rise: f64,
    /// How far a point must be inside the depth, outside the spread and above the rise.
    margins: [f64; 3],
}

/// A point in the frustum's own axes.
#[derive(Clone, Copy)]
pub(super) struct Sighted {
    pub(super) ahead: f64,
    pub(super) left: f64,
    /// Positive only if it is surely between the eye and the run, and above the frustum.
    pub(super) excess: f64,
}

impl Frustum {
    /// `None` if the run is too near. Each coordinate of a step from the eye may be off by `tolerance`.
    #[inline]
    pub(super) fn new(eye: [f64; 3], bounds: &Bounds, tolerance: f64) -> Option<Self> {
        // Turning a step makes its error √2 times a coordinate's. That of a target and that of a wall add up to under
        // three of those, and the fourth is for rounding.
        let slack = 4.0 * tolerance;
        let middle = [0, 1].map(|axis| 0.5 * (bounds.low[axis] + bounds.high[axis]) - eye[axis]);
        let half = [0, 1].map(|axis| 0.5 * (bounds.high[axis] - bounds.low[axis]));
        let distance = (middle[0] * middle[0] + middle[1] * middle[1]).sqrt();
        let forward = middle.map(|step| step / distance);
        let [east, north] = forward.map(f64::abs);
        let (long, wide) = (half[0] * east + half[1] * north, half[0] * north + half[1] * east);
        let (depth, top) = (distance - long, bounds.high[2] - eye[2]);
        let (spread, rise) = (wide / depth, top / if top > 0.0 { depth } else { distance + long });
        let margins = [slack, slack * (1.0 + spread), slack * (1.0 + rise.abs())];
        (depth > wide).then_some(Self { forward, depth, spread, rise, margins })
    }

    /// The end of a step from the eye.
    #[inline]
    pub(super) fn sight(&self, [x, y, z]: [f64; 3]) -> Sighted {
        let (ahead, left) =
            (x * self.forward[0] + y * self.forward[1], y * self.forward[0] - x * self.forward[1]);
        let is_between = (ahead > self.margins[0]) & (ahead < self.depth - self.margins[0]);
        Sighted {
            ahead,
            left,
            excess: if is_between { z - self.rise * ahead - self.margins[2] } else { 0.0 },
        }
    }

    /// Whether a point is surely outside, on the left for `side` 1 and on the right for −1.
    #[inline]
    pub(super) fn is_outside(&self, point: Sighted, side: f64) -> bool {
        side * point.left - self.spread * point.ahead > self.margins[1]
    }
}
