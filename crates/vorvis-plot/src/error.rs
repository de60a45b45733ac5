//! What can go wrong.

/// Why a report cannot be drawn.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Floats cannot hold the scene's coordinates, or cannot tell its two ends apart well enough.
    #[error("the coordinates are too large, too small or too close together to draw")]
    OutOfScale,
    /// The picture needs a map that is not the report's answer, and that does not fit in memory.
    #[error("the map to draw does not fit in memory")]
    OutOfMemory,
}
