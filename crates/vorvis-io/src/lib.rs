//! Reads profiles, routes, DEMs and lists of sites, and takes them to an answer.
//!
//! A [`SceneReader`] reads what the command does, from files or from memory. Its [`Setup`] answers any [`Request`],
//! and a [`Report`] writes the [`Answer`]:
//!
//! ```
//! use vorvis::{Goal, Siting};
//! use vorvis_io::{Dem, Format, Polyline, Report, SceneReader, Source, Summits};
//!
//! // Cells of 10 m, with a hill in the middle. `Source::file("dem.tif")` would read a file.
//! let dem = Dem::from_heights(3, vec![0., 0., 0., 0., 8., 0., 0., 0., 0.], [10., 0., 0., 0., -10., 30.])?;
//! let mut reader = SceneReader::default();
//! reader.route_points = Some(Polyline::in_grid([([5., 5.], None), ([25., 5.], None)]));
//! reader.summits = Summits::Within(50.into());
//! let answer = reader.read(&Source::Dem(dem))?.answer(Siting::new().with_goal(Goal::Share(90.into()))?)?;
//!
//! assert_eq!(answer.plan().map(|plan| plan.covered()), Some(20.0));
//! Report::of(&answer).write(Format::Table, std::io::stdout())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A profile and its viewpoints can also be read apart:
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

mod account;
mod document;
mod doubts;
mod explain;
mod features;
mod foreign;
mod line;
mod outline;
mod placing;
mod points;
mod raster;
mod reader;
mod request;
mod samples;
mod scene;
mod segments;
mod settings;
mod setup;
mod site;
mod site_list;
mod site_reader;
mod sites;
mod table;
mod text;
mod track;
mod viewpoints;

pub use reader::ProfileReader;
pub use request::{Event, Request};
pub use scene::{Clutter, Polyline, SceneReader, Source, Summits};
pub use settings::{Column, DecimalMark, RouteHeights};
pub use setup::Setup;
pub use site::Site;
pub use viewpoints::{ViewpointReader, ViewpointTable};
pub use vorvis_common::{Diagnostic, Gaps, Setting, Unit, Units};
pub use vorvis_raster::{Dem, Transect};
pub use vorvis_report::{Answer, Area, Format, Profile, Question, Report};

/// Shared with the other vorvis crates. Not public API: any release may change it.
#[cfg_attr(not(internals), doc(hidden))]
pub mod internal {
    pub use crate::request::{only_goal, plan_request, survey};
    pub use crate::scene::{Blocks, is_dash};
}
