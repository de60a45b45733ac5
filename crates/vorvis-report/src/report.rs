//! The ways to write an answer.

use std::io::{self, BufWriter, Write};

use vorvis::{AreaScene, CurvePoint, Plan, Scene, Sightlines, Siting};
use vorvis_common::internal::Spelling;

use crate::answer::{Answer, Candidates, Found, Selection};
use crate::area_view::AreaView;
use crate::context::{Context, Hints};
use crate::features::{self, Dialect};
use crate::ground::Ground;
use crate::network::Network;
use crate::profile::{Area, Profile};
use crate::question::Question;
use crate::sheet::Sheet;
use crate::siting::Choice;
use crate::view::View;
use crate::{csv, geotiff, json, kmz, table};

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
    /// For a GIS: the map of an area, on the DEM's own grid.
    GeoTiff,
    /// For Google Earth: the map of an area as an overlay, with its towers. The DEM must be georeferenced.
    Kmz,
}

impl Format {
    #[doc(hidden)]
    pub const WORDS: [(&str, Self); 7] = [
        ("table", Self::Table),
        ("json", Self::Json),
        ("csv", Self::Csv),
        ("geojson", Self::GeoJson),
        ("kml", Self::Kml),
        ("geotiff", Self::GeoTiff),
        ("kmz", Self::Kmz),
    ];

    /// Whether it can only be written for ground with latitudes and longitudes.
    pub fn needs_places(self) -> bool {
        matches!(self, Self::GeoJson | Self::Kml | Self::Kmz)
    }

    /// Whether it holds the cells of an area, and so is no text.
    pub fn is_raster(self) -> bool {
        matches!(self, Self::GeoTiff | Self::Kmz)
    }

    /// Why an answer about this ground cannot be written so, for `Spelling::spell`.
    #[doc(hidden)]
    pub fn refusal(self, ground: &Ground, has_cells: bool, is_plan: bool) -> Option<&'static str> {
        match self {
            _ if self.is_raster() && !has_cells => {
                Some("only the map of an area is a raster; for this, try {format geojson} or {format kml}")
            }
            Self::Kmz if !ground.is_on_earth() => {
                Some("kmz needs a DEM that is placed on the Earth; try {format geotiff}")
            }
            Self::GeoJson | Self::Kml if has_cells && !is_plan => Some(
                "the map of an area is a raster, with no lines for geojson or kml; try {format geotiff} or {format kmz}",
            ),
            _ if self.needs_places() && !ground.is_on_earth() => Some(
                "geojson or kml needs a georeferenced profile: a raster, a track, or a table of latitudes and longitudes",
            ),
            _ => None,
        }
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
    /// The same of an area.
    Area(Box<AreaView<'a>>),
    /// Sight lines.
    Network(Box<Network<'a>>),
}

impl<'a> Report<'a> {
    /// Reports an answer, and computes none of it again.
    pub fn of(answer: &Answer) -> Self {
        Self { answer: answer.clone(), hints: Hints::default() }
    }

    fn about(ground: &Ground, found: Found) -> Self {
        Self::of(&Answer::new(ground, found, None))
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
        let (candidates, siting, plan) = (Candidates::Line(candidates.clone()), Siting::new(), plan.clone());
        let selection = Selection { candidates, siting, lines: None, plan, unpriced: 0 };
        Ok(Self::of(&Answer::new(&profile.0, Found::chosen(&selection)?, Some(selection))))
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
        Self { answer: self.answer.with_offsets(offsets), ..self }
    }

    /// A line that the table shows if the Earth is flat and the profile is known to be over 5 km long.
    #[must_use]
    pub fn with_curvature_hint(self, hint: &'a str) -> Self {
        Self { hints: Hints { curvature: Some(hint), ..self.hints }, ..self }
    }

    /// Has GeoJSON and KML of [`Question::ColoredChanges`] leave out the whole sets, and give only their sizes.
    #[must_use]
    pub fn with_only_changes(self) -> Self {
        Self { hints: Hints { omits_sets: true, ..self.hints }, ..self }
    }

    /// Has the table hint at settings, by these names.
    #[doc(hidden)]
    pub fn with_hints(self, spelling: Spelling) -> Self {
        Self { hints: Hints { spelling: Some(spelling), ..self.hints }, ..self }
    }

    /// Writes the report, formatting in parallel and holding only a small part of the text at once.
    ///
    /// # Errors
    /// If writing fails, or the format does not suit the answer, as GeoJSON does not where there are no places.
    pub fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
        let (answer, mut out) = (&self.answer, BufWriter::new(out));
        if let Some(refusal) =
            format.refusal(&answer.ground, answer.area_map().is_some(), answer.plan().is_some())
        {
            let cause = self.hints.spelling.unwrap_or(Spelling::Keywords).spell(refusal);
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
        let dialect = if format == Format::Kml { Dialect::Kml } else { Dialect::GeoJson };
        match content(self) {
            Content::Map(view) => match (format, &view.choice) {
                (Format::Table, None) => table::maps::write(&view, &mut out),
                (Format::Table, Some(choice)) => table::siting::sheet(&view, choice)?.write(&mut out),
                (Format::Csv, None) => csv::maps::write(&view, &mut out),
                (Format::Csv, Some(choice)) => csv::sites::write(&view.context, choice, &mut out),
                (Format::Json, _) => json::maps::write(&view, &mut out),
                _ => features::maps::write(&view, dialect, &mut out),
            },
            Content::Area(view) => match (format, &view.choice) {
                (Format::Table, _) => table::area::sheet(&view, table::area::ON_A_SCREEN)?.write(&mut out),
                (Format::Csv, None) => csv::area::write(&view, &mut out),
                (Format::Csv, Some(choice)) => csv::sites::write(&view.context, choice, &mut out),
                (Format::Json, _) => json::area::write(&view, &mut out),
                (Format::GeoTiff, _) => geotiff::write(&view, &mut out),
                (Format::Kmz, _) => kmz::write(&view, &mut out),
                _ => features::area::write(&view, dialect, &mut out),
            },
            Content::Network(network) => match format {
                Format::Table => table::network::sheet(&network).write(&mut out),
                Format::Csv => csv::network::write(&network, &mut out),
                Format::Json => json::network::write(&network, &mut out),
                _ => features::network::write(&network, dialect, &mut out),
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
        Content::Area(view) => table::area::sheet(view, table::area::ON_A_PAGE),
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
    let of_area = |scene: &'a AreaScene| {
        bare(scene.model(), scene.viewpoints())
            .on(Some(scene.area().surface()), |viewpoint| scene.footing(viewpoint))
    };
    let choice = answer.selection().map(|selection| {
        let candidates = match &selection.candidates {
            Candidates::Line(scene) => of_scene(scene),
            Candidates::Area(scene) => of_area(scene),
        };
        Choice {
            candidates: Context { links: selection.lines.as_ref(), ..candidates },
            selection,
            plan: &selection.plan,
            curve: &answer.curve,
        }
    });
    let as_chosen = |context: Context<'a>| {
        let Some(Choice { candidates, plan, .. }) = &choice else { return context };
        let typical = if plan.chosen().is_empty() { candidates.viewpoints } else { context.viewpoints };
        Context { numbers: Some(plan.chosen()), typical, links: candidates.links, ..context }
    };
    match &*answer.found {
        Found::Line(map) => {
            Content::Map(View { context: as_chosen(of_scene(&map.scene)), map, choice }.into())
        }
        Found::Area(map) => {
            Content::Area(AreaView { context: as_chosen(of_area(&map.scene)), map, choice }.into())
        }
        Found::Sightlines(lines) => {
            let context = bare(lines.model(), lines.viewpoints())
                .on(lines.surface(), |viewpoint| lines.footing(viewpoint));
            Content::Network(Network::new(Context { links: Some(lines), ..context }, lines).into())
        }
    }
}
