use crate::Sightlines;

/// Why sight lines could not be found.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is not a number.
    #[error(transparent)]
    Number(#[from] vorvis_exact::Error),
    /// A viewpoint is outside the profile, there are too many, or the profile is too long to curve.
    #[error(transparent)]
    Viewpoint(#[from] vorvis_colvis::Error),
    /// A tower cannot stand on the surface, or a line could cross a void.
    #[error(transparent)]
    Surface(#[from] vorvis_surface::Error),
    /// A frequency or a unit of length is not above zero, or is beyond floats.
    #[error("a frequency, and a unit of length, must be greater than zero")]
    NotPositive,
    /// The scene's lengths are beyond what floats can describe.
    #[error("the coordinates or heights are too large or too small to measure sight lines")]
    OutOfScale,
    /// More than [`Sightlines::MAX_PAIRS`] pairs are within range, or more than memory holds.
    #[error(
        "over {} pairs are in range, or more than fit in memory; use a range, or fewer viewpoints",
        Sightlines::MAX_PAIRS
    )]
    TooManyPairs,
}
