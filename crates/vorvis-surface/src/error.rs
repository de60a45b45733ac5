use vorvis_colvis::internal::OutOfMemory;

pub(crate) const MAX_CENTRES: usize = 120_000_000;
pub(crate) const MAX_VERTICES: usize = 2_000_000;

/// Why a surface, a route or their viewsheds could not be made. Cells are `[column, row]`, from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is not a number.
    #[error(transparent)]
    Number(#[from] vorvis_exact::Error),
    /// A unit is not positive.
    #[error(transparent)]
    Terrain(#[from] vorvis_terrain::Error),
    /// A tower is not valid, or the viewsheds do not fit in memory.
    #[error(transparent)]
    Viewpoint(#[from] vorvis_colvis::Error),
    /// The grid has a single row or column, or none.
    #[error("a surface needs at least two rows and two columns")]
    TooFewCentres,
    /// There are more than [`Surface::MAX_CENTRES`](crate::Surface::MAX_CENTRES), or more than memory holds.
    #[error("a surface may have at most {MAX_CENTRES} centres, and must fit in memory")]
    TooManyCentres,
    /// A list of heights is too long or too short.
    #[error("there are {found} heights, where {expected} are needed")]
    #[non_exhaustive]
    HeightCount {
        /// How many are needed.
        expected: usize,
        /// How many were given.
        found: usize,
    },
    /// A centre is not finite, or lies too far from the middle of the surface or from height 0.
    #[error("the centre at column {}, row {} is over 1,000 km from the middle, or as high", cell[0], cell[1])]
    #[non_exhaustive]
    CentreTooFar {
        /// Which.
        cell: [usize; 2],
    },
    /// A triangle is flat or upside down.
    #[error("the grid folds at column {}, row {}: columns must run east and rows south", cell[0], cell[1])]
    #[non_exhaustive]
    Folded {
        /// The north-western centre of its square.
        cell: [usize; 2],
    },
    /// The route has no length.
    #[error("a route needs at least two different points")]
    RouteTooShort,
    /// The route would have more than [`Route::MAX_VERTICES`](crate::Route::MAX_VERTICES).
    #[error("a route may have at most {MAX_VERTICES} points and crossings of the surface's triangles")]
    TooManyPieces,
    /// The route has more vertices than memory holds.
    #[error("the route does not fit in memory; split it, or leave out some of its points")]
    RouteOutOfMemory,
    /// A distance from the route is below zero.
    #[error("a distance from the route must not be negative")]
    NegativeDistance,
    /// A leg's length or a point's own height is not finite, is too large, or is a negative length.
    #[error(
        "point {point} of the route has an impossible height, or an impossible distance from the one before"
    )]
    #[non_exhaustive]
    RouteMeasure {
        /// The number of the point, from 0.
        point: usize,
    },
    /// The route leaves the surface.
    #[error("the route leaves the surface at point {point}, or on the way there")]
    #[non_exhaustive]
    RouteOutside {
        /// The number of the point, from 0.
        point: usize,
    },
    /// The route passes over a triangle with a void corner.
    #[error("the route meets the void at column {}, row {}, on the way to point {point}", cell[0], cell[1])]
    #[non_exhaustive]
    RouteOverVoid {
        /// The number of the point, from 0.
        point: usize,
        /// The void.
        cell: [usize; 2],
    },
    /// A tower is not on the surface.
    #[error("viewpoint {viewpoint} is outside the surface")]
    #[non_exhaustive]
    TowerOutside {
        /// Its number, from 0.
        viewpoint: usize,
    },
    /// A tower is given by a position, and there is no route.
    #[error("viewpoint {viewpoint} is given by its position on a route, and there is none")]
    #[non_exhaustive]
    TowerNeedsRoute {
        /// Its number, from 0.
        viewpoint: usize,
    },
    /// A tower's altitude puts its eye below the ground.
    #[error("the eye of viewpoint {viewpoint} is below the ground")]
    #[non_exhaustive]
    EyeUnderground {
        /// Its number, from 0.
        viewpoint: usize,
    },
    /// A height of clutter is negative, or puts the top over 1,000 km high.
    #[error("the clutter at column {}, row {} is negative, or over 1,000 km high", cell[0], cell[1])]
    #[non_exhaustive]
    ClutterHeight {
        /// Where.
        cell: [usize; 2],
    },
    /// A sector has no width, or more than a whole turn.
    #[error("a beam must be wider than 0 degrees, and at most 360")]
    BeamWidth,
    /// A tower, or one of its sight lines, is over a triangle with a void corner.
    #[error("{} the void at column {}, row {}", who_meets(*viewpoint, *is_underfoot), cell[0], cell[1])]
    #[non_exhaustive]
    VoidInSight {
        /// Its number, from 0.
        viewpoint: usize,
        /// The void.
        cell: [usize; 2],
        /// Whether it is the tower itself.
        is_underfoot: bool,
    },
}

#[doc(hidden)]
impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        Self::RouteOutOfMemory
    }
}

fn who_meets(viewpoint: usize, is_underfoot: bool) -> String {
    match is_underfoot {
        true => format!("viewpoint {viewpoint} stands on or beside"),
        false => format!("a sight line of viewpoint {viewpoint} could cross"),
    }
}
