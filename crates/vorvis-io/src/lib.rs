//! Elevation profiles in, from tables, tracks and rasters; maps out, as text, JSON, CSV and GeoJSON.
//!
//! ```
//! use vorvis::{Scene, Voronoi};
//! use vorvis_io::{Format, ProfileReader, Question, Report, ViewpointReader};
//!
//! let profile = ProfileReader::new().read("ridge.csv", "Distance (km);Height\n0;0\n0,5;31\n1;0".as_bytes())?;
//! let towers = ViewpointReader::new(&profile).read("towers.csv", "name,x,height\nWest,0,10".as_bytes())?;
//! let scene = Scene::new(profile.terrain(), towers.viewpoints().to_vec())?;
//!
//! let mut csv = Vec::new();
//! Report::new(&profile, &scene, Question::Voronoi(Voronoi::new())).write(Format::Csv, &mut csv)?;
//! assert!(String::from_utf8(csv)?.contains("0,0.5,region,0,West"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A reader never guesses in silence. What is ambiguous is refused with a [`Diagnostic`] that names the
//! file, the line, the cause and the [`Setting`] that settles it. What it had to assume is in the notes.
//!
//! A profile's terrain has both axes in the profile's x unit, so that distances mean something.
//! [`Units`] converts heights.

mod document;
mod doubts;
mod features;
mod line;
mod raster;
mod reader;
mod samples;
mod scene;
mod sites;
mod table;
mod text;
mod track;
mod viewpoints;
mod words;

pub use reader::{Column, DecimalMark, ProfileReader};
pub use scene::{SceneReader, Setup, Source, Summits};
pub use viewpoints::{ViewpointReader, ViewpointTable};
pub use vorvis_common::{Diagnostic, Gaps, Setting, Unit, Units};
pub use vorvis_raster::{Dem, Transect};
pub use vorvis_report::{Area, Format, Profile, Question, Report};

/// Shared with the other vorvis crates. Not public API: any release may change it.
#[cfg_attr(not(internals), doc(hidden))]
pub mod internal {
    pub use vorvis_common::internal::{Location, Place};

    pub use crate::scene::GivenSite;
    pub use crate::words::{GAPS, MARKS, UNITS};
}
