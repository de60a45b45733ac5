//! An answer, and the ways to write it.

use std::io::{self, BufWriter, Write};

use vorvis::{CurvePoint, Plan, Scene, Sightlines, Voronoi};

use crate::context::Context;
use crate::features::{self, Dialect};
use crate::network::Network;
use crate::question::{Answer, Question};
use crate::siting::Siting;
use crate::view::View;
use crate::{Area, Profile, csv, json, table};

/// How a report is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// For people: the model, a summary and aligned columns. Its layout may change.
    #[default]
    Table,
    /// For programs, with exact positions.
    Json,
    /// For spreadsheets. A choice of towers is a site list, which reads back as viewpoints.
    Csv,
    /// For maps. The profile must be georeferenced.
    GeoJson,
    /// For Google Earth. The profile must be georeferenced.
    Kml,
}

impl Format {
    /// Whether it can only be written for ground with latitudes and longitudes.
    pub fn needs_places(self) -> bool {
        matches!(self, Self::GeoJson | Self::Kml)
    }
}

/// A map, a choice of towers or a set of sight lines, ready to be written or drawn.
#[derive(Clone, Debug)]
pub struct Report<'a> {
    subject: Subject<'a>,
    offsets: &'a [Option<f64>],
    curvature_hint: Option<&'a str>,
    curve: &'a [CurvePoint],
}

#[derive(Clone, Debug)]
enum Subject<'a> {
    Map { profile: &'a Profile, scene: &'a Scene, question: Question, answer: Answer },
    Siting { profile: &'a Profile, candidates: &'a Scene, plan: &'a Plan, chosen: Scene, answer: Answer },
    LinesOnProfile(&'a Profile, &'a Sightlines),
    LinesInArea(&'a Area, &'a Sightlines),
}

/// The inside of a report.
#[derive(Clone, Debug)]
pub enum Content<'a> {
    /// A map, which may be that of a choice of towers.
    Map(Box<View<'a>>),
    /// Sight lines.
    Network(Box<Network<'a>>),
}

impl<'a> Report<'a> {
    fn of(subject: Subject<'a>) -> Self {
        Self { subject, offsets: &[], curvature_hint: None, curve: &[] }
    }

    /// Computes the answer. `profile` gives the units and places of the scene's terrain.
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    pub fn new(profile: &'a Profile, scene: &'a Scene, question: Question) -> Self {
        Self::try_new(profile, scene, question).unwrap_or_else(|error| panic!("{error}"))
    }

    /// Computes the answer. `profile` gives the units and places of the scene's terrain.
    ///
    /// # Errors
    /// If the map does not fit in memory, or the terrain or link metric is asked of a route.
    pub fn try_new(
        profile: &'a Profile,
        scene: &'a Scene,
        question: Question,
    ) -> Result<Self, vorvis::Error> {
        Ok(Self::of(Subject::Map { profile, scene, question, answer: question.answer(scene)? }))
    }

    /// Reports a choice among a scene's viewpoints, and computes the chosen towers' Voronoi map.
    ///
    /// # Errors
    /// If that map does not fit in memory, or the plan chooses a viewpoint that the scene lacks.
    pub fn of_plan(
        profile: &'a Profile,
        candidates: &'a Scene,
        plan: &'a Plan,
    ) -> Result<Self, vorvis::Error> {
        let chosen = candidates.subset(plan.chosen())?;
        let answer = Question::Voronoi(Voronoi::new()).answer(&chosen)?;
        Ok(Self::of(Subject::Siting { profile, candidates, plan, chosen, answer }))
    }

    /// Reports sight lines that were found on this profile's terrain, or on its route.
    pub fn of_sightlines(profile: &'a Profile, sightlines: &'a Sightlines) -> Self {
        Self::of(Subject::LinesOnProfile(profile, sightlines))
    }

    /// Reports sight lines that were found on this area's surface.
    pub fn of_sightlines_in(area: &'a Area, sightlines: &'a Sightlines) -> Self {
        Self::of(Subject::LinesInArea(area, sightlines))
    }

    /// Adds, to a report on a plan, how much each number of towers can cover.
    #[must_use]
    pub fn with_curve(self, curve: &'a [CurvePoint]) -> Self {
        Self { curve, ..self }
    }

    /// Also reports how far the first viewpoints were moved; see `ViewpointTable::offsets` in `vorvis-io`.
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
    /// If writing fails, or GeoJSON or KML is asked of a profile that is not georeferenced.
    pub fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        let dialect = if format == Format::Kml { Dialect::Kml } else { Dialect::GeoJson };
        match content(self) {
            Content::Map(view) => match (format, &view.siting) {
                (Format::Table, None) => table::maps::write(&view, &mut out),
                (Format::Table, Some(siting)) => table::siting::write(&view, siting, &mut out),
                (Format::Csv, None) => csv::maps::write(&view, &mut out),
                (Format::Csv, Some(siting)) => csv::sites::write(&view.context, siting, &mut out),
                (Format::Json, _) => json::write(&view, &mut out),
                (Format::GeoJson | Format::Kml, _) => features::maps::write(&view, dialect, &mut out),
            },
            Content::Network(network) => match format {
                Format::Table => table::network::write(&network, &mut out),
                Format::Csv => csv::network::write(&network, &mut out),
                Format::Json => network.write_json(&mut out),
                Format::GeoJson | Format::Kml => features::network::write(&network, dialect, &mut out),
            },
        }?;
        out.flush()
    }
}

/// Opens a report.
pub fn content<'a>(report: &'a Report<'a>) -> Content<'a> {
    let Report { ref subject, offsets, curvature_hint, curve } = *report;
    let network = |context, lines| Content::Network(Network::new(context, lines, curvature_hint).into());
    match *subject {
        Subject::LinesOnProfile(profile, lines) => {
            network(Context::on_profile(profile, lines, offsets), lines)
        }
        Subject::LinesInArea(area, lines) => network(Context::in_area(area, lines), lines),
        Subject::Map { profile, scene, question, ref answer } => {
            let context = Context::new(profile, scene, offsets);
            Content::Map(
                View { context, profile, scene, question, answer, siting: None, curvature_hint }.into(),
            )
        }
        Subject::Siting { profile, candidates: scene, plan, ref chosen, ref answer } => {
            let siting =
                Some(Siting { candidates: Context::new(profile, scene, offsets), scene, plan, curve });
            let context = Context { numbers: Some(plan.chosen()), ..Context::new(profile, chosen, offsets) };
            let question = Question::Voronoi(Voronoi::new());
            Content::Map(
                View { context, profile, scene: chosen, question, answer, siting, curvature_hint }.into(),
            )
        }
    }
}
