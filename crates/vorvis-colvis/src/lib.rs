//! Who sees what on a 1.5D terrain: viewsheds, the visible map and the colored map.
//!
//! ```
//! use vorvis_colvis::{Model, Terrain, Viewpoint, Viewsheds};
//!
//! let terrain = Terrain::new([(0, 4), (2, 0), (4, 2), (6, 0), (8, 4)])?;
//! let viewsheds = Viewsheds::new(&terrain, [Viewpoint::at(0)?, Viewpoint::at(8)?], &Model::new())?;
//!
//! let west = viewsheds.get(0).expect("there are two");
//! let seen: Vec<String> = west.intervals().map(|i| format!("[{}, {}]", i.start(), i.end())).collect();
//! assert_eq!(seen, ["[0, 4]", "[32/5, 8]"]);
//! assert_eq!(viewsheds.colored_map().label_at(7)?, [0, 1]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A viewpoint sees x when the segment from its eye to the target at x has no point strictly below the
//! ground, and is no longer than its range. So a sight line that grazes the ground sees, and a peak that is
//! exactly grazed is seen as a single point: a *lone sighting*.
//!
#![doc = include_str!("colored.svg")]
//!
//! | with n vertices, m viewpoints and s intervals in all viewsheds | time |
//! |---|---|
//! | [`Viewsheds::new`] | O((m + s) log² n), in parallel |
//! | [`Viewsheds::visible_map`] | O(s log m) |
//! | [`Viewsheds::colored_map`] | O(s log s), and O(s) space |
//!
//! Work is shared among the threads of the current `rayon` pool. Results do not depend on their number.
//!
//! The feature `serde` stores [`Viewpoint`] and [`Model`].

// What every tracer shares.
mod ball;
mod disjoint_sets;
mod error;
mod intervals;
mod maps;
mod memory;
mod model;
mod span;
mod stage;
mod viewpoint;
mod viewsheds;

// The two kinds of sight. Routes are traced in `vorvis-surface`.
mod profile;
mod route;

pub use error::Error;
pub use intervals::{Interval, Viewshed};
pub use maps::label_map::{Change, LabelMap, LonePoint, Region};
pub use maps::visible_map::{VisibleMap, VisibleRegion};
pub use model::Model;
pub use viewpoint::Viewpoint;
pub use viewsheds::Viewsheds;
pub use vorvis_terrain::{Curvature, Number, Position, Real, Terrain, ToNumber, ToPosition};

/// Shared with the other vorvis crates. Not public API: any release may change it.
#[cfg_attr(not(internals), doc(hidden))]
pub mod internal {
    pub use crate::ball::Ball;
    pub use crate::disjoint_sets::DisjointSets;
    pub use crate::maps::events::{Event, events_in};
    pub use crate::maps::label_map::{Steps, Toggle, boundaries};
    pub use crate::maps::slab::{Excerpt, Slab, map_by_slabs};
    pub use crate::memory::{OutOfMemory, admit, push, reserve, scratch, with_capacity};
    pub use crate::profile::{Eye, ProfileSight};
    pub use crate::route::{Bounds, BoxTree, Path, RouteSight, Run, Space};
    pub use crate::span::Span;
    pub use crate::stage::{Sight, Stage};
    pub use crate::viewpoint::moved;
    pub use crate::viewsheds::{is_lone_sighting, spans, stage, trace_each, with_slab_size};
}
