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
//! | with n vertices, m viewpoints and s intervals in all viewsheds | time |
//! |---|---|
//! | [`Viewsheds::new`] | O((m + s) log² n), in parallel |
//! | [`Viewsheds::visible_map`] | O(s log m) |
//! | [`Viewsheds::colored_map`] | O(s log s), and O(s) space |
//!
//! Work is shared among the threads of the current `rayon` pool. Results do not depend on their number.
//!
//! The feature `serde` stores [`Viewpoint`] and [`Model`].

mod disc;
mod error;
mod events;
mod label_map;
mod model;
mod slab;
mod stage;
mod trace;
mod viewpoint;
mod viewsheds;
mod visible_map;

pub use error::Error;
pub use label_map::{Change, LabelMap, LonePoint, Region};
pub use model::Model;
pub use viewpoint::Viewpoint;
pub use viewsheds::{Interval, Viewshed, Viewsheds};
pub use visible_map::{VisibleMap, VisibleRegion};
pub use vorvis_terrain::{Curvature, Number, Position, Terrain, ToNumber};

/// Shared with the other vorvis crates. Not public API: any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::events::{Event, events_in};
    pub use crate::label_map::{Steps, Toggle};
    pub use crate::slab::{Excerpt, excerpts, map_by_slabs};
    pub use crate::stage::{Eye, FIRST_FREE_KIND, Span, Stage};
    pub use crate::viewsheds::{is_lone_sighting, spans, stage};
}
