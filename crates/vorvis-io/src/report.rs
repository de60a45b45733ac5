//! An answer about a scene, and the ways to write it.

mod csv;
mod geojson;
mod json;
mod summary;
mod table;
mod view;
mod writer;

use std::io::{self, BufWriter, Write};

use vorvis::{Complexity, LabelMap, MinRange, Scene, VisibleMap, Voronoi};

pub use view::{View, view};
pub(crate) use writer::write_items;

use crate::Profile;

/// What is asked about a scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Question {
    /// The nearest viewpoints that see each x.
    Voronoi(Voronoi),
    /// All the viewpoints that see each x.
    Colored,
    /// The same, told by who enters and leaves at each boundary.
    ColoredChanges,
    /// Whether any viewpoint sees each x.
    Visible,
    /// What each viewpoint sees.
    Viewsheds,
    /// The least common range that loses nothing.
    MinRange,
    /// The sizes of the colored map and of this Voronoi map.
    Stats(Voronoi),
}

/// How a report is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// For people: the model, a summary and aligned columns. Its layout may change.
    #[default]
    Table,
    /// For programs, with exact positions.
    Json,
    /// For spreadsheets.
    Csv,
    /// For maps. The profile must be georeferenced.
    GeoJson,
}

/// What a question computes.
#[derive(Clone, Debug)]
pub enum Answer {
    /// A colored or Voronoi map.
    Labels(LabelMap),
    /// The visible map.
    Visible(VisibleMap),
    /// The scene holds them already.
    Viewsheds,
    /// r*.
    MinRange(MinRange),
    /// The sizes.
    Stats(Complexity),
}

/// The answer to a [`Question`], ready to be written or drawn.
#[derive(Clone, Debug)]
pub struct Report<'a> {
    profile: &'a Profile,
    scene: &'a Scene,
    question: Question,
    answer: Answer,
    offsets: &'a [Option<f64>],
    curvature_hint: Option<&'a str>,
}

impl<'a> Report<'a> {
    /// Computes the answer. `profile` gives the units and places of the scene's terrain.
    pub fn new(profile: &'a Profile, scene: &'a Scene, question: Question) -> Self {
        let answer = match question {
            Question::Voronoi(kind) => Answer::Labels(scene.voronoi_map_with(kind)),
            Question::Colored | Question::ColoredChanges => Answer::Labels(scene.colored_map()),
            Question::Visible => Answer::Visible(scene.visible_map()),
            Question::Viewsheds => Answer::Viewsheds,
            Question::MinRange => Answer::MinRange(scene.min_range()),
            Question::Stats(kind) => Answer::Stats(kind.complexity(scene.viewsheds())),
        };
        Self { profile, scene, question, answer, offsets: &[], curvature_hint: None }
    }

    /// Also reports how far the first viewpoints were moved; see [`ViewpointTable::offsets`](crate::ViewpointTable::offsets).
    #[must_use]
    pub fn with_offsets(self, offsets: &'a [Option<f64>]) -> Self {
        Self { offsets, ..self }
    }

    /// A line that the table shows if the Earth is flat and the profile is known to be over 5 km long.
    #[must_use]
    pub fn with_curvature_hint(self, hint: &'a str) -> Self {
        Self { curvature_hint: Some(hint), ..self }
    }

    /// Writes the report, formatting in parallel and holding only a small part of the text at once.
    ///
    /// # Errors
    /// If writing fails, or GeoJSON is asked of a profile that is not georeferenced.
    pub fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
        let (view, mut out) = (view(self), BufWriter::new(out));
        match format {
            Format::Table => table::write(&view, &mut out),
            Format::Json => json::write(&view, &mut out),
            Format::Csv => csv::write(&view, &mut out),
            Format::GeoJson => geojson::write(&view, &mut out),
        }?;
        out.flush()
    }
}
