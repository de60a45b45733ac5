//! Writes a map, a choice of towers or a set of sight lines as a table for people, JSON, CSV, GeoJSON or KML.
//!
//! ```
//! use vorvis::{Scene, Terrain, Viewpoint, Voronoi};
//! use vorvis_report::{Format, Profile, Question, Report, Units};
//!
//! let profile = Profile::new("ridge", Terrain::new([(0, 0), (50, 31), (100, 0)])?, Units::default());
//! let scene = Scene::new(profile.terrain(), [Viewpoint::at(0)?.with_name("West")])?;
//! let report = Report::try_new(&profile, &scene, Question::Voronoi(Voronoi::new()))?;
//!
//! let mut csv = Vec::new();
//! report.write(Format::Csv, &mut csv)?;
//! assert!(String::from_utf8(csv)?.contains("0,50,region,0,West"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Report::of`] takes an [`Answer`], which `vorvis-io` makes from files. For a scene made in code, a [`Profile`]
//! gives a terrain or a route its name and units:
//!
//! | to report | call |
//! |---|---|
//! | a map, the viewsheds, r* or the maps' sizes | [`Report::try_new`] with a [`Question`] |
//! | a choice of towers | [`Report::of_plan`] |
//! | sight lines over a profile or beside a route | [`Report::of_sightlines`] |
//! | sight lines over an [`Area`], which is a surface with no route | [`Report::of_sightlines_in`] |
//!
//! Every report can be written in every [`Format`], but GeoJSON and KML need latitudes and longitudes.
//! `vorvis-plot` draws the same reports. Long lists are formatted on all of rayon's threads, and the text is the
//! same on any number of them.

mod answer;
mod area_view;
mod assumptions;
mod context;
mod csv;
mod features;
mod fields;
mod geotiff;
mod ground;
mod json;
mod kmz;
mod legend;
mod line_map;
mod network;
mod palette;
mod png;
mod profile;
mod question;
mod report;
mod shares;
mod sheet;
mod siting;
mod summary;
mod table;
mod view;
mod writer;

pub use answer::Answer;
pub use profile::{Area, Profile};
pub use question::Question;
pub use report::{Format, Report};
pub use vorvis_common::{Diagnostic, Unit, Units};

/// Shared with the other vorvis crates. Not public API: any release may change it.
#[cfg_attr(not(internals), doc(hidden))]
pub mod internal {
    pub use vorvis_common::internal::{counted, printable};

    pub use crate::answer::{Candidates, CellMap, Found, Selection};
    pub use crate::area_view::AreaView;
    pub use crate::assumptions::Assumption;
    pub use crate::context::Context;
    pub use crate::ground::{Axes, Ground, Shape};
    pub use crate::json::write_viewpoints;
    pub use crate::legend::Legend;
    pub use crate::line_map::{LineMap, Outcome, kept};
    pub use crate::network::{FRESNEL_WISH, GEOMETRY_ONLY, Network, is_tight, links_of};
    pub use crate::palette::{
        BLOCKED_COLOUR, CLEAR_COLOUR, COUNT_COLOURS, HIDDEN_COLOUR, LONE_COLOUR, OWNER_COLOURS, TIGHT_COLOUR,
        group_colour,
    };
    pub use crate::png::{indexed_png, palette_index};
    pub use crate::report::{Content, content, sheet};
    pub use crate::shares::{Shares, grouped, percent};
    pub use crate::sheet::{Block, Column, Sheet, Topic};
    pub use crate::siting::Choice;
    pub use crate::view::View;
}
