//! Settles all duels between two groups of viewpoints at once.

/// Bounds on the squared distances from a group of eyes to the corners of a quadrilateral round some targets.
///
/// The difference of two squared distances is linear, so an eye that is nearer at each corner is nearer all over.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Remoteness {
    least: [f64; 4],
    most: [f64; 4],
}

impl Remoteness {
    pub(crate) const UNKNOWN: Self = Self { least: [0.0; 4], most: [f64::INFINITY; 4] };

    /// Of one eye, from each squared distance and its error.
    pub(super) fn new(corners: [(f64, f64); 4]) -> Self {
        let most = corners.map(|(squared, error)| squared + error);
        let least = corners.map(|(squared, error)| squared - error);
        if most.iter().all(|bound| bound.is_finite()) { Self { least, most } } else { Self::UNKNOWN }
    }

    /// Of both groups together.
    pub(crate) fn union(&self, other: &Self) -> Self {
        Self {
            least: std::array::from_fn(|corner| self.least[corner].min(other.least[corner])),
            most: std::array::from_fn(|corner| self.most[corner].max(other.most[corner])),
        }
    }

    /// Whether each eye of this group is strictly nearer to every target than any of the other.
    pub(crate) fn is_less_than(&self, other: &Self) -> bool {
        self.most.iter().zip(&other.least).all(|(mine, theirs)| mine < theirs)
    }
}
