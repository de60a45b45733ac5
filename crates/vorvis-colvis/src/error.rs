use crate::Viewpoint;
use crate::memory::OutOfMemory;

/// Why a viewpoint, a model, the viewsheds or a map could not be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is not a number.
    #[error(transparent)]
    Number(#[from] vorvis_exact::Error),
    /// The terrain cannot be curved.
    #[error(transparent)]
    Terrain(#[from] vorvis_terrain::Error),
    /// A height or a range is below zero.
    #[error("a height or a range must not be negative")]
    Negative,
    /// A viewpoint lies before the first vertex or after the last.
    #[error("viewpoint {index} is outside the terrain")]
    #[non_exhaustive]
    ViewpointOutside {
        /// The number of the viewpoint, from 0.
        index: usize,
    },
    /// A number names no viewpoint of the scene.
    #[error("there is no viewpoint {index}")]
    #[non_exhaustive]
    NoSuchViewpoint {
        /// The number.
        index: usize,
    },
    /// There are more than [`Viewpoint::MAX_COUNT`].
    #[error("a scene may have at most {} viewpoints", Viewpoint::MAX_COUNT)]
    TooManyViewpoints,
    /// The viewsheds have more intervals than memory holds.
    #[error("the viewsheds do not fit in memory; use fewer viewpoints, a range, or a shorter terrain")]
    OutOfMemory,
    /// The viewsheds fit in memory, but their map does not.
    #[error("the map does not fit in memory; use fewer viewpoints, a range, or a shorter terrain")]
    MapOutOfMemory,
}

#[doc(hidden)]
impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}
