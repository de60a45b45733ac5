//! Voronoi visibility maps of a 1.5D terrain: which visible viewpoints are nearest to each x.
//!
//! ```
//! use vorvis_voronoi::{Metric, Model, Terrain, Viewpoint, Viewsheds, Voronoi};
//!
//! let terrain = Terrain::new([(0, 0), (1, 2), (2, 0), (10, 0)])?;
//! let viewsheds = Viewsheds::new(&terrain, [Viewpoint::at(0)?, Viewpoint::at(10)?], &Model::new())?;
//!
//! // Viewpoint 0 is nearer to x = 3, but a ridge hides it.
//! assert_eq!(Voronoi::new().map(&viewsheds).label_at(3)?, [1]);
//!
//! let two_nearest = Voronoi::new().with_order(2)?.with_metric(Metric::Terrain).map(&viewsheds);
//! assert_eq!(two_nearest.label_at(1)?, [0, 1]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
#![doc = include_str!("voronoi.svg")]
//!
//! Of two viewpoints at the same distance, the lower number is the nearer. That settles every tie: an edge
//! in a bisector, many equidistant viewpoints, and viewpoints on one spot.
//!
//! Everything rests on one question, a *duel*: which of two viewpoints is nearer here, and where does that
//! next change? It takes O(log² n). The merge and the sweep differ in which duels they hold.
//!
//! The feature `serde` stores [`Voronoi`], [`Metric`] and [`Algorithm`].

mod complexity;
mod distance;
mod merge;
mod options;
mod sweep;

pub use complexity::{Complexity, Departure};
pub use options::{Algorithm, Error, Metric, Voronoi};
pub use vorvis_colvis::{LabelMap, Model, Terrain, Viewpoint, Viewsheds};

/// Shared with the other vorvis crates. Not public API: any release may change it.
#[cfg_attr(not(internals), doc(hidden))]
pub mod internal {
    pub use crate::distance::Straight;
    pub use crate::merge::{Piece, nearest_pieces};
}
