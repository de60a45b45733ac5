use vorvis_colvis::internal::OutOfMemory;

/// The most bands that a map may have.
pub(crate) const MAX_BANDS: usize = 1000;

/// Why an area, its scene or a map could not be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A tower cannot stand where it is, or there are too many.
    #[error(transparent)]
    Surface(#[from] vorvis_surface::Error),
    /// The rectangle of an area has no cells, or does not lie within the surface.
    #[error("an area needs at least one cell, and must lie within the surface")]
    AreaOutside,
    /// A cell's area is not above 0, or is beyond all reason.
    #[error("the area of the cell at column {}, row {} must be above 0 and at most 10^12 m²", cell[0], cell[1])]
    #[non_exhaustive]
    CellArea {
        /// The column and the row, in the area.
        cell: [usize; 2],
    },
    /// A number names no viewpoint of the scene.
    #[error("there is no viewpoint {viewpoint}")]
    #[non_exhaustive]
    NoSuchViewpoint {
        /// The number.
        viewpoint: usize,
    },
    /// The order of a Voronoi map is 0.
    #[error("the order of a Voronoi map must be at least 1")]
    ZeroOrder,
    /// There would be more than [`AreaMap::MAX_BANDS`](crate::AreaMap::MAX_BANDS).
    #[error("the map would have {bands} bands, and may have at most {MAX_BANDS}")]
    #[non_exhaustive]
    TooManyBands {
        /// How many.
        bands: usize,
    },
    /// The work or its result does not fit in memory.
    #[error("the map of the area does not fit in memory; use a smaller area, a coarser grid or fewer bands")]
    OutOfMemory,
}

#[doc(hidden)]
impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}
