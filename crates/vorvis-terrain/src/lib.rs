//! A validated 1.5D terrain, with exact ray shooting, lengths and the Earth's curvature.
//!
//! ```
//! use vorvis_terrain::{Feature, Terrain};
//!
//! let terrain = Terrain::new([(0, 4), (2, 0), (4, 2), (6, 0), (8, 4)])?;
//! assert!(!terrain.sees((2, 0), (6, 0))?);
//! assert!(terrain.sees((0, 4), (6, 1))?); // grazing the middle peak counts
//!
//! let hit = terrain.shoot((4, 2), (2, -1))?.expect("the far slope is in the way");
//! assert_eq!(hit.point().x.to_string(), "32/5");
//! assert_eq!(hit.feature(), Feature::Edge(3));
//! # Ok::<(), vorvis_terrain::Error>(())
//! ```
//!
//! # Costs
//!
//! Building a terrain of n vertices takes O(n) time. A query takes O(log² n) at worst, and less when the
//! answer is near its start. A query that floats cannot settle quickly builds the exact hulls it needs,
//! once; all of them together take O(n log n) space at worst. Costs count arithmetic operations.
//!
//! The feature `serde` stores a [`Terrain`] as its list of vertices, and a [`Curvature`] as its lengths.

mod builder;
mod chain;
mod coordinates;
mod curvature;
mod cut;
mod error;
mod index;
mod length;
mod measure;
mod position;
mod query;
mod recipe;
mod sea;
mod search;
mod shoot;
mod terrain;
mod vertices;

pub use builder::TerrainBuilder;
pub use curvature::Curvature;
pub use error::Error;
pub use index::Direction;
pub use position::Position;
pub use query::ToPosition;
pub use shoot::{Feature, Hit};
pub use terrain::Terrain;
pub use vorvis_exact::{Line, Number, Point2, Real, ToNumber, ToPoint, Vector2};

/// Shared with the other vorvis crates. Not public API: any release may change it.
#[cfg_attr(not(internals), doc(hidden))]
pub mod internal {
    pub use crate::builder::push_decimals;
    pub use crate::chain::Chain;
    pub use crate::curvature::{Curved, curve};
    pub use crate::cut::{Cut, Recipes};
    pub use crate::index::{Band, Covers};
    pub use crate::length::{Lengths, Tally};
    pub use crate::position::{Locator, position};
    pub use crate::recipe::{Recipe, SIGHT_KINDS, TIE_KINDS};
    pub use crate::recipe_kinds;
    pub use crate::search::{Gaze, Goal, Probe};
    pub use crate::terrain::chain;
    pub use crate::vertices::{Spot, Vertices, partition_point};
}
