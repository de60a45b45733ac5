use crate::{Curvature, Terrain};

/// Why a terrain could not be built or asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are fewer than two vertices.
    #[error("a terrain needs at least two vertices")]
    TooFewVertices,
    /// There are more than [`Terrain::MAX_VERTICES`].
    #[error("a terrain may have at most {} vertices", Terrain::MAX_VERTICES)]
    TooManyVertices,
    /// The x coordinates do not strictly increase.
    #[error("vertex {index} is not right of the vertex before it")]
    #[non_exhaustive]
    NotIncreasing {
        /// The number of the vertex, from 0.
        index: usize,
    },
    /// A coordinate of a vertex is not a number.
    #[error("vertex {index}: {cause}")]
    #[non_exhaustive]
    Vertex {
        /// The number of the vertex, from 0.
        index: usize,
        /// What is wrong with the coordinate.
        cause: vorvis_exact::Error,
    },
    /// An argument is not a number.
    #[error(transparent)]
    Number(#[from] vorvis_exact::Error),
    /// An x lies before the first vertex or after the last.
    #[error("the position is outside the terrain")]
    OutsideTerrain,
    /// A ray has no direction.
    #[error("the direction of a ray must not be zero")]
    ZeroDirection,
    /// A radius or a unit of length is zero or negative.
    #[error("an effective radius, and its unit, must be greater than zero")]
    NotPositive,
    /// Curvature would add more than [`Curvature::MAX_CUTS`] vertices.
    #[error(
        "the terrain is too long for curvature: cutting it every 500 m would add over {} vertices",
        Curvature::MAX_CUTS
    )]
    TooLongToCurve,
}
