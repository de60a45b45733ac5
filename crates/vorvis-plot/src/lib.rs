//! Draws a report as an SVG picture, or as one self-contained HTML page with zoom, pan and hover.
//!
//! ```
//! use vorvis::{Scene, Terrain, Viewpoint, Voronoi};
//! use vorvis_report::{Profile, Question, Report, Units};
//! use vorvis_plot::Plot;
//!
//! let profile = Profile::new("ridge", Terrain::new([(0, 0), (50, 31), (100, 0)])?, Units::default());
//! let scene = Scene::new(profile.terrain(), [Viewpoint::at(0)?.with_height(20)?.with_name("West")])?;
//! let report = Report::new(&profile, &scene, Question::Voronoi(Voronoi::new()));
//! assert!(Plot::new(&report)?.to_svg().contains("West"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | report | picture |
//! |---|---|
//! | a map of a profile | the ground from the side, coloured by who sees it |
//! | a map of a route | the same, under a plan view in shaded relief; the page links the two |
//! | a map of an area | its owners, counts or heights over shaded relief |
//! | a choice of towers | their map, the other candidates, and any links, and any curve of cover against cost |
//! | sight lines | for two viewpoints the path profile; for more, the lines over the plan view or the profile |
//!
//! Pictures stay small at any size of scene. Where regions are finer than a pixel, the depth of colour
//! shows how much of that pixel they cover.

mod bins;
mod compose {
    pub(crate) mod area;
    mod legend;
    pub(crate) mod map;
    pub(crate) mod network;
    mod path;
}
mod error;
mod figure;
mod ground;
mod page;
mod picture;
mod scale;
mod shading;
mod words;

use vorvis_report::Report;
use vorvis_report::internal::{Content, content, printable};

pub use error::Error;
use figure::Figure;

/// A report, laid out for drawing.
#[derive(Clone, Debug)]
pub struct Plot<'a>(Figure<'a>);

impl<'a> Plot<'a> {
    /// Lays out a report, in time linear in its terrain and its map.
    ///
    /// # Errors
    /// If the scene is beyond what floats can draw, or a further map that it needs does not fit in memory.
    pub fn new(report: &'a Report<'a>) -> Result<Self, Error> {
        Ok(Self(match content(report) {
            Content::Map(view) => compose::map::figure(*view)?,
            Content::Area(view) => compose::area::figure(*view),
            Content::Network(network) => compose::network::figure(&network)?,
        }))
    }

    /// Heads the picture and the page with a title of the caller's. Their own then opens the subtitle.
    #[must_use]
    pub fn with_title(mut self, title: &str) -> Self {
        self.0.given_title = Some(printable(title.trim()).into_owned()).filter(|title| !title.is_empty());
        self
    }

    /// A standalone SVG document.
    pub fn to_svg(&self) -> String {
        picture::draw(&self.0, picture::Detail::ForPrint).0
    }

    /// An HTML page that needs no network, with the picture, the tables and the assumptions.
    /// It computes the further maps that its hover shows.
    pub fn to_html(&self) -> String {
        page::write(&self.0)
    }
}
