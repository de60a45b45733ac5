use crate::errors::{
    AreaError, NumberError, SightlineError, SitingError, SurfaceError, TerrainError, ViewpointError,
    VoronoiError,
};

/// Any error of any layer, so that `?` works on them all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value is not a number.
    #[error(transparent)]
    Number(#[from] NumberError),
    /// A terrain is not valid, or a position is not on it.
    #[error(transparent)]
    Terrain(#[from] TerrainError),
    /// A viewpoint or the model is not valid.
    #[error(transparent)]
    Viewpoint(#[from] ViewpointError),
    /// No such Voronoi map exists.
    #[error(transparent)]
    Voronoi(#[from] VoronoiError),
    /// A surface, a route or a tower is not valid.
    #[error(transparent)]
    Surface(#[from] SurfaceError),
    /// An area is not valid, or its map cannot be made.
    #[error(transparent)]
    Area(#[from] AreaError),
    /// A profile or a route is asked for a map that only an area has.
    #[error("only the map of an area has the height needed")]
    NeedsArea,
    /// Sight lines cannot be found.
    #[error(transparent)]
    Sightline(#[from] SightlineError),
    /// No plan can be made.
    #[error(transparent)]
    Siting(#[from] SitingError),
}
