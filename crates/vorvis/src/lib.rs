//! Who sees what over terrain, which viewer is nearest, and where viewers should stand: exactly.
//!
//! ```
//! use vorvis::{Scene, Terrain, Viewpoint};
//!
//! let terrain = Terrain::new([(0, 0), (50, 31), (100, 0)])?;
//! let towers = [Viewpoint::at(0)?.with_height(60)?, Viewpoint::at(100)?.with_height(2)?];
//! let map = Scene::new(&terrain, towers)?.voronoi_map();
//! for region in map.regions() {
//!     println!("{:.1} to {:.1}: {:?}", region.start().to_f64(), region.end().to_f64(), region.viewpoints());
//! }
//! assert_eq!(map.label_at(75)?, [1]);
//! # Ok::<(), vorvis::Error>(())
//! ```
//!
//! Build a [`Scene`] once and ask it for any map:
//!
//! | method | label at x |
//! |---|---|
//! | [`Scene::visible_map`] | whether any viewpoint sees x |
//! | [`Scene::colored_map`] | the viewpoints that see x |
//! | [`Scene::voronoi_map`] | the nearest of those |
//! | [`Scene::voronoi_map_with`] | the k nearest, in any [`Metric`] |
//!
//! [`Scene::min_range`] gives the least range that loses nothing, [`Scene::site`] chooses among the viewpoints,
//! and [`Scene::sightlines`] tells which of them see each other.
//!
//! The line is a [`Terrain`] in one vertical plane, as above, or a [`Route`] over a [`Surface`] with [`Tower`]s
//! anywhere on it; see [`Scene::on_route`]. Every answer is the same type for both. An [`AreaScene`] has the same
//! maps for every cell of an [`Area`] of a surface, and [`cells_seen`] takes it to a plan.
//!
//! Numbers may be integers, floats, rationals or text. The text `"0.1"` is exactly a tenth; the float `0.1`
//! is its binary value. A sight line that touches the ground sees, and of two viewpoints at one distance
//! the lower number is the nearer. No tolerance decides anything.
//!
//! A peak that is exactly grazed is seen as a single point. It splits no region, and maps list it apart:
//!
#![doc = include_str!("lone-sightings.svg")]
//!
//! Work is shared among the threads of the current `rayon` pool, and results do not depend on their number.
//! The feature `serde` stores what a scene is made from: terrains, viewpoints, models and kinds of map.

mod cells;
mod error;
mod scene;

pub use cells::cells_seen;
pub use error::Error;
pub use scene::Scene;
pub use vorvis_area::{Area, AreaKind, AreaMap, AreaReach, AreaScene, Coverage, Sample};
pub use vorvis_colvis::{
    Change, Interval, LabelMap, LonePoint, Model, Region, Viewpoint, Viewshed, Viewsheds, VisibleMap,
    VisibleRegion,
};
pub use vorvis_exact::{Line, Number, Point2, Rational, Real, Side, ToNumber, ToPoint, Vector2};
pub use vorvis_range::{MinRange, Reach};
pub use vorvis_sightlines::{Sightline, Sightlines, Survey};
pub use vorvis_siting::{
    Bound, Cells, ChosenTower, CurvePoint, Goal, Links, Plan, Progress, Sightings, Siting,
};
pub use vorvis_surface::{Footing, Route, RouteBuilder, Sector, Surface, Tower};
pub use vorvis_terrain::{Curvature, Direction, Feature, Hit, Position, Terrain, TerrainBuilder, ToPosition};
pub use vorvis_voronoi::{Algorithm, Complexity, Departure, Metric, Voronoi};

/// The error types of the layers, which [`Error`] wraps.
pub mod errors {
    pub use vorvis_area::Error as AreaError;
    pub use vorvis_colvis::Error as ViewpointError;
    pub use vorvis_exact::Error as NumberError;
    pub use vorvis_sightlines::Error as SightlineError;
    pub use vorvis_siting::Error as SitingError;
    pub use vorvis_surface::Error as SurfaceError;
    pub use vorvis_terrain::Error as TerrainError;
    pub use vorvis_voronoi::Error as VoronoiError;
}
