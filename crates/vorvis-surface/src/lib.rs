//! Sight in three dimensions: a surface, a route over it, and towers that stand anywhere on it.
//!
//! ```
//! use vorvis_surface::{Model, Route, Surface, Tower};
//!
//! // Centres 10 m apart, north row first, with a hill in the middle.
//! let heights = [0, 0, 0, 0, 8, 0, 0, 0, 0];
//! let surface = Surface::new([3, 3], [0.0, 20.0], [10.0, 10.0], &heights)?;
//! let road = Route::new(&surface, [(0, 0), (20, 0), (20, 20)])?;
//! let viewsheds = road.viewsheds([Tower::at((0, 20))?.with_height(4)?], &Model::new())?;
//!
//! // The hill hides the corner across from the tower, 20 m along the road.
//! assert_eq!(viewsheds.visible_map().label_at(20)?, false);
//! assert_eq!(viewsheds.visible_map().label_at(40)?, true);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The result is the same [`Viewsheds`] that a profile gives, so every map, r* and siting apply to it. Its
//! terrain is the route's height by position, and each viewpoint's x is the position nearest to its tower.
//!
//! Heights and coordinates are rounded to thousandths of a metre on the way in. Every decision after that is
//! exact. A tower sees a position when the segment from its eye to the target there has no point strictly below
//! the surface or its [clutter](Surface::with_clutter), is no longer than its range, and lies in its [`Sector`].

mod block;
mod clutter;
mod error;
mod fan;
mod footing;
mod footprint;
mod grid;
mod isolation;
mod leg;
mod nearest;
mod pair;
mod pieces;
mod pyramid;
mod reach;
mod route;
mod sector;
mod sight;
mod summits;
mod surface;
mod tower;
mod trace;
mod viewsheds;
mod voids;
mod world;

pub use error::Error;
pub use footing::Footing;
pub use route::{Route, RouteBuilder};
pub use sector::Sector;
pub use surface::Surface;
pub use tower::Tower;
pub use vorvis_colvis::{Curvature, Model, Number, Terrain, Viewpoint, Viewsheds};

/// Shared with the other vorvis crates. Not public API: any release may change it.
#[cfg_attr(not(internals), doc(hidden))]
pub mod internal {
    pub use crate::footing::Placed;
    pub use crate::footprint::Footprint;
    pub use crate::grid::{Centre, Grid, is_void};
    pub use crate::isolation::isolation;
    pub use crate::pair::{Clearance, Pair, Surveyor};
    pub use crate::route::towers_near;
    pub use crate::sector::Wedge;
    pub use crate::sight::world_of;
    pub use crate::summits::{Hilltops, hilltops};
    pub use crate::tower::tower_at;
    pub use crate::world::World;
}

#[cfg(test)]
mod tests;
