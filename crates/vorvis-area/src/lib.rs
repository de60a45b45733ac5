//! What towers see of a whole area: an exact verdict at the centre of every cell of a surface.
//!
//! ```
//! use vorvis_area::{Area, AreaKind, AreaScene, Model, Surface, Tower};
//!
//! // Centres 10 m apart, north row first, with a hill in the middle.
//! let heights = [0, 0, 0, 0, 8, 0, 0, 0, 0];
//! let surface = Surface::new([3, 3], [0.0, 20.0], [10.0, 10.0], &heights)?;
//! let tower = Tower::at((0, 20))?.with_height(4)?;
//! let scene = AreaScene::new(&Area::new(&surface)?, [tower], &Model::new())?;
//!
//! // The hill hides the corner across from the tower, unless a target there is 12 m tall.
//! assert_eq!(scene.map(AreaKind::Visible)?.value(0, 2, 2), Some(0.0));
//! assert_eq!(scene.map(AreaKind::HeightNeeded)?.value(0, 2, 2), Some(12.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A tower sees a cell when the segment from its eye to the target over the centre has no point strictly below
//! the surface or its clutter, is no longer than its range, and lies in its sector. That is the verdict of a route
//! through the centre. A void has no verdict, and the six triangles round it hide nothing.
//!
//! Work is shared among the threads of the current `rayon` pool. Results do not depend on their number.

mod answers;
mod area;
mod block;
mod coverage;
mod error;
mod map;
mod mesh;
mod scene;
mod sight;
mod sweep;

pub use answers::AreaReach;
pub use area::Area;
pub use coverage::Coverage;
pub use error::Error;
pub use map::{AreaKind, AreaMap, Sample};
pub use scene::AreaScene;
pub use vorvis_surface::{Curvature, Footing, Model, Number, Sector, Surface, Tower, Viewpoint};

/// Shared with the other vorvis crates. Not public API: any release may change it.
#[cfg_attr(not(internals), doc(hidden))]
pub mod internal {
    pub use crate::scene::world_of;
}
