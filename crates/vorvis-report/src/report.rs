//! The ways to write an answer.

use std::io::{self, BufWriter, Write};

use vorvis::{CurvePoint, Plan, Scene, Sightlines};
use vorvis_common::internal::Spelling;

use crate::answer::{Answer, Found};
use crate::context::{Context, Hints};
use crate::features::{self, Dialect};
use crate::ground::Ground;
use crate::network::Network;
use crate::profile::{Area, Profile};
use crate::question::Question;
use crate::sheet::Sheet;
use crate::siting::Choice;
use crate::view::View;
use crate::{csv, json, table};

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
    #[doc(hidden)]
    pub const WORDS: [(&str, Self); 5] = [
        ("table", Self::Table),
        ("json", Self::Json),
        ("csv", Self::Csv),
        ("geojson", Self::GeoJson),
        ("kml", Self::Kml),
    ];

    /// Whether it can only be written for ground with latitudes and longitudes.
    pub fn needs_places(self) -> bool {
        matches!(self, Self::GeoJson | Self::Kml)
    }
}

/// An [`Answer`], ready to be written or drawn.
#[derive(Clone, Debug)]
pub struct Report<'a> {
    answer: Answer,
    hints: Hints<'a>,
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
    /// Reports an answer, and computes none of it again.
    pub fn of(answer: &Answer) -> Self {
        Self { answer: answer.clone(), hints: Hints::default() }
    }

    fn about(ground: &Ground, found: Found) -> Self {
        Self::of(&Answer::new(ground, found, Default::default()))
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
        Ok(Self::about(&profile.0, Found::map(scene, question)?))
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
        Ok(Self::about(&profile.0, Found::plan(candidates, plan.clone())?))
    }

    /// Reports sight lines that were found on this profile's terrain, or on its route.
    pub fn of_sightlines(profile: &'a Profile, sightlines: &'a Sightlines) -> Self {
        Self::about(&profile.0, Found::Sightlines(sightlines.clone()))
    }

    /// Reports sight lines that were found on this area's surface.
    pub fn of_sightlines_in(area: &'a Area, sightlines: &'a Sightlines) -> Self {
        Self::about(&area.0, Found::Sightlines(sightlines.clone()))
    }

    /// Adds, to a report on a plan, how much each number of towers can cover.
    #[must_use]
    pub fn with_curve(self, curve: &'a [CurvePoint]) -> Self {
        Self { answer: self.answer.with_curve(curve), ..self }
    }

    /// Also reports how far the first viewpoints were moved; see `ViewpointTable::offsets` in `vorvis-io`.
    #[must_use]
    pub fn with_offsets(self, offsets: &'a [Option<f64>]) -> Self {
        Self { answer: Answer { offsets: offsets.into(), ..self.answer }, ..self }
    }

    /// A line that the table shows if the Earth is flat and the profile is known to be over 5 km long.
    #[must_use]
    pub fn with_curvature_hint(self, hint: &'a str) -> Self {
        Self { hints: Hints { curvature: Some(hint), ..self.hints }, ..self }
    }

    /// Has the table hint at settings, by these names.
    #[doc(hidden)]
    pub fn with_hints(self, spelling: Spelling) -> Self {
        Self { hints: Hints { spelling: Some(spelling), ..self.hints }, ..self }
    }

    /// Writes the report, formatting in parallel and holding only a small part of the text at once.
    ///
    /// # Errors
    /// If writing fails, or GeoJSON or KML is asked of a profile that is not georeferenced.
    pub fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        let dialect = if format == Format::Kml { Dialect::Kml } else { Dialect::GeoJson };
        match content(self) {
            Content::Map(view) => match (format, &view.choice) {
                (Format::Table, None) => table::maps::write(&view, &mut out),
                (Format::Table, Some(choice)) => table::siting::sheet(&view, choice)?.write(&mut out),
                (Format::Csv, None) => csv::maps::write(&view, &mut out),
                (Format::Csv, Some(choice)) => csv::sites::write(&view.context, choice, &mut out),
                (Format::Json, _) => json::maps::write(&view, &mut out),
                (Format::GeoJson | Format::Kml, _) => features::maps::write(&view, dialect, &mut out),
            },
            Content::Network(network) => match format {
                Format::Table => table::network::sheet(&network).write(&mut out),
                Format::Csv => csv::network::write(&network, &mut out),
                Format::Json => json::network::write(&network, &mut out),
                Format::GeoJson | Format::Kml => features::network::write(&network, dialect, &mut out),
            },
        }?;
        out.flush()
    }
}

/// The table for people as a page has it: of the regions of a map, only the longest gaps.
///
/// # Errors
/// If a further map that it needs does not fit in memory.
pub fn sheet(content: &Content<'_>) -> io::Result<Sheet> {
    match content {
        Content::Map(view) => match &view.choice {
            Some(choice) => table::siting::sheet(view, choice),
            None => table::maps::sheet_with_gaps(view),
        },
        Content::Network(network) => Ok(table::network::sheet(network)),
    }
}

/// Opens a report.
pub fn content<'a>(report: &'a Report<'a>) -> Content<'a> {
    let Report { answer, hints } = report;
    let bare = |model, viewpoints| Context::new(&answer.ground, model, viewpoints, &answer.offsets, *hints);
    let of_scene = |scene: &'a Scene| {
        let line = Context {
            terrain: Some(scene.terrain()),
            route: scene.route(),
            ..bare(scene.model(), scene.viewpoints())
        };
        line.on(scene.route().map(vorvis::Route::surface), |viewpoint| scene.footing(viewpoint))
    };
    match &*answer.found {
        Found::Sightlines(lines) => {
            let context = bare(lines.model(), lines.viewpoints())
                .on(lines.surface(), |viewpoint| lines.footing(viewpoint));
            Content::Network(Network::new(context, lines).into())
        }
        Found::Line(map) => Content::Map(View { context: of_scene(&map.scene), map, choice: None }.into()),
        Found::Plan(scene, plan, map) => {
            let choice = Some(Choice { candidates: of_scene(scene), scene, plan, curve: &answer.curve });
            let context = Context { numbers: Some(plan.chosen()), ..of_scene(&map.scene) };
            Content::Map(View { context, map, choice }.into())
        }
    }
}
