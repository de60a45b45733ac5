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

mod diagnostic;
mod escape;
mod load;
mod palette;
mod profile;
mod raster;
mod reader;
mod report;
mod route;
mod samples;
mod table;
mod text;
mod track;
mod units;

pub use diagnostic::{Diagnostic, Setting};
pub use profile::Profile;
pub use raster::Transect;
pub use reader::{Column, DecimalMark, Gaps, ProfileReader};
pub use report::{Format, Question, Report};
pub use table::{ViewpointReader, ViewpointTable};
pub use units::{Unit, Units};

/// Shared with the other vorvis crates. Not public API: any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::escape::{json_string, printable};
    pub use crate::palette::{COUNT_COLOURS, HIDDEN_COLOUR, OWNER_COLOURS, count_colour, owner_colours};
    pub use crate::report::{Answer, View, view};
}
