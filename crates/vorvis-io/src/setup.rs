//! Ground and viewpoints that have been read, and the way from them to any answer.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use vorvis::errors::{SightlineError, SitingError, SurfaceError, ViewpointError, VoronoiError};
use vorvis::{Error, Metric, Model, Scene, Sightlines, Siting, Survey, Tower, Viewpoint, Viewsheds};
use vorvis_common::internal::Result;
use vorvis_raster::internal::Cutout;
use vorvis_report::internal::{Found, Ground, kept};
use vorvis_report::{Answer, Area};

use crate::request::{Event, Request, Task};
use crate::site::{Site, SiteList};
use crate::{Diagnostic, Profile, Setting, Units};

/// The most time that a plan's curve may take.
const CURVE_TIME: Duration = Duration::from_secs(5);

/// What a [`SceneReader`](crate::SceneReader) has read. Its errors point into the files that it came from.
#[derive(Debug)]
pub struct Setup {
    /// The profile or the route.
    line: Option<Profile>,
    stood: Stood,
    /// A site for each viewpoint.
    list: SiteList,
    model: Model,
    notes: Vec<Diagnostic>,
    traced: OnceLock<Scene>,
}

#[derive(Debug)]
pub(crate) enum Stood {
    /// With how far each was moved.
    OnProfile(Vec<Viewpoint>, Arc<[Option<f64>]>),
    OnSurface(Vec<Tower>, Box<(Area, Cutout)>),
}

pub(crate) fn needs_route() -> Diagnostic {
    Diagnostic::misuse("this needs a line to lie along, and there is no route").settled_by(Setting::Route)
}

impl Setup {
    pub(crate) fn new(
        mut line: Option<Profile>,
        mut stood: Stood,
        mut list: SiteList,
        model: Model,
        mut notes: Vec<Diagnostic>,
    ) -> Self {
        notes.append(&mut list.notes);
        let area = if let Stood::OnSurface(_, sheet) = &mut stood { Some(&mut sheet.0.0) } else { None };
        for ground in line.iter_mut().map(|line| &mut line.0).chain(area) {
            list.describe(ground);
        }
        let mut setup = Self { line, stood, list, model, notes: Vec::new(), traced: OnceLock::new() };
        setup.notes = notes.into_iter().map(|note| note.or_in_file(setup.name())).collect();
        setup
    }

    #[doc(hidden)]
    pub fn ground(&self) -> &Ground {
        self.line
            .as_ref()
            .map(|line| &line.0)
            .or(self.area().map(|area| &area.0))
            .expect("there is a line or a surface")
    }

    /// The profile or the route, if there is one.
    pub fn profile(&self) -> Option<&Profile> {
        self.line.as_ref()
    }

    /// The part of the DEM that was read, unless the scene is a profile.
    pub fn area(&self) -> Option<&Area> {
        if let Stood::OnSurface(_, sheet) = &self.stood { Some(&sheet.0) } else { None }
    }

    /// The name that the ground was read under.
    pub fn name(&self) -> &str {
        self.area().map_or_else(|| &*self.ground().name, Area::name)
    }

    /// The units of the ground.
    pub fn units(&self) -> Units {
        self.ground().units
    }

    /// The model, in the units of the terrain.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The site of each viewpoint, with the reader's height and range where it gave none.
    pub fn sites(&self) -> &[Site] {
        &self.list.sites
    }

    /// How many viewpoints there are.
    pub fn viewpoint_count(&self) -> usize {
        self.list.sites.len()
    }

    /// How far viewpoints were moved to reach a profile, for [`Report::with_offsets`](crate::Report::with_offsets).
    pub fn offsets(&self) -> &[Option<f64>] {
        if let Stood::OnProfile(_, offsets) = &self.stood { offsets } else { &[] }
    }

    /// What the readers assumed, changed or doubted. Show these to the user.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    /// Finds a map, a plan or sight lines. Viewsheds are traced once, for all answers.
    ///
    /// # Errors
    /// If the request does not suit the ground or cannot be met, a sight line could cross a void, or memory is short.
    pub fn answer(&self, request: impl Into<Request>) -> Result<Answer> {
        self.answer_with_progress(request, |_| ())
    }

    /// As [`answer`](Self::answer). Any thread may call `tell`.
    ///
    /// # Errors
    /// As [`answer`](Self::answer).
    pub fn answer_with_progress(
        &self,
        request: impl Into<Request>,
        tell: impl Fn(Event) + Sync,
    ) -> Result<Answer> {
        self.find(request.into(), &tell)
    }

    fn find(&self, Request { task, wants_curve }: Request, tell: &(dyn Fn(Event) + Sync)) -> Result<Answer> {
        let trace = |next_phase: &'static str| {
            tell(Event::Phase("finding viewsheds", Some(self.viewpoint_count())));
            self.scene(|count| tell(Event::Steps(count))).inspect(|_| tell(Event::Phase(next_phase, None)))
        };
        let about = |found: std::result::Result<Found, Error>| {
            Ok(Answer::new(self.ground(), found.map_err(|error| self.explain(error))?, self.offsets().into()))
        };
        match task {
            Task::Map(question) => {
                if self.area().is_some()
                    && question.kind().is_some_and(|kind| kind.metric() != Metric::Euclidean)
                {
                    return Err(self.explain(VoronoiError::MetricNeedsProfile));
                }
                about(Found::map(&trace("making the map")?, question))
            }
            Task::Sightlines(survey) => {
                tell(Event::Phase("following sight lines", None));
                about(Ok(Found::Sightlines(self.sightlines(survey)?)))
            }
            Task::Plan(siting) => {
                let (costs, existing) = self.list.terms()?;
                let siting = siting.or_terms(costs, (0..existing.len()).filter(|&at| existing[at]).collect());
                let (scene, started) = (trace("choosing towers")?, Instant::now());
                let plan =
                    siting.solve_with_progress(scene.viewsheds(), |search| tell(Event::Search(search)));
                let left = siting.time_limit().saturating_sub(started.elapsed());
                let answer = about(plan.map_err(Error::from).and_then(|plan| Found::plan(&scene, plan)))?;
                if !wants_curve {
                    return Ok(answer);
                }
                tell(Event::Phase("finding what other numbers of towers cover", None));
                self.with_curve(&answer, left.min(CURVE_TIME))
            }
        }
    }

    /// One of its plans again, with what other numbers of towers cover.
    #[doc(hidden)]
    pub fn with_curve(&self, answer: &Answer, time_limit: Duration) -> Result<Answer> {
        let Some(plan) = answer.plan() else { return Ok(answer.clone()) };
        let existing =
            plan.towers().iter().filter(|tower| tower.is_existing()).map(|tower| tower.viewpoint());
        let curve = Siting::new().with_existing(existing).curve(
            self.scene(|_| ())?.viewsheds(),
            plan.chosen(),
            time_limit,
        );
        Ok(answer.clone().with_curve(&curve.map_err(|error| self.explain(error))?))
    }

    /// Finds the viewsheds. Worker threads call `advance` with how many more they have found.
    ///
    /// # Errors
    /// If there is no line, a sight line could cross a void, or the viewsheds do not fit in memory.
    pub fn scene(&self, advance: impl Fn(usize) + Sync) -> Result<Scene> {
        let line = self.line.as_ref().ok_or_else(|| needs_route().in_file(self.name()))?;
        let trace = || match (&self.stood, line.route()) {
            (Stood::OnSurface(towers, _), Some(route)) => {
                route.viewsheds_with_progress(towers.iter().cloned(), &self.model, advance)
            }
            _ => Ok(Viewsheds::with_progress(line.terrain(), self.on_profile(), &self.model, advance)?),
        };
        kept(&self.traced, || trace().map(Scene::from)).cloned().map_err(|error| self.explain(error))
    }

    fn on_profile(&self) -> impl Iterator<Item = Viewpoint> {
        if let Stood::OnProfile(viewpoints, _) = &self.stood { &viewpoints[..] } else { &[] }.iter().cloned()
    }

    /// Finds which viewpoints see each other, with no need of viewsheds.
    ///
    /// # Errors
    /// If a line could cross a void, or too many pairs are in range.
    pub fn sightlines(&self, survey: Survey) -> Result<Sightlines> {
        let (ground, model) = (self.ground(), &self.model);
        let found = survey.in_unit(ground.units.x().metres()).and_then(|survey| {
            match (&self.stood, ground.route()) {
                (Stood::OnSurface(towers, _), Some(route)) => {
                    survey.on_route(route, towers.iter().cloned(), model)
                }
                (Stood::OnSurface(towers, sheet), None) => {
                    survey.on_surface(sheet.0.surface(), towers.iter().cloned(), model)
                }
                _ => survey.on_profile(
                    ground.terrain().expect("a profile has a line"),
                    self.on_profile(),
                    model,
                ),
            }
        });
        found.map_err(|error| self.explain(error))
    }

    /// Gives a choice of towers the costs and existing towers that were read.
    ///
    /// # Errors
    /// If a cost is negative or no number, or a mark of existence is neither yes nor no.
    pub fn with_terms(&self, siting: Siting) -> Result<Siting> {
        let (costs, existing) = self.list.terms()?;
        let siting = siting.with_costs(costs).map_err(|error| self.explain(error))?;
        Ok(siting.with_existing((0..existing.len()).filter(|&at| existing[at])))
    }

    /// An error of the geometry, in the terms of the files and the settings.
    fn explain(&self, error: impl Into<Error>) -> Diagnostic {
        let diagnostic = match (error.into(), &self.stood) {
            (Error::Sightline(SightlineError::Surface(error)), _) => self.explain(error),
            (Error::Surface(SurfaceError::Viewpoint(error)), _) => self.explain(error),
            (
                Error::Surface(SurfaceError::VoidInSight { viewpoint, cell, .. }),
                Stood::OnSurface(_, sheet),
            ) => {
                let site = &self.list.sites[viewpoint];
                let cause = format!("a sight line of {} could cross {}", site.who(), sheet.1.describe(cell));
                self.list
                    .blame(Diagnostic::new(cause).settled_by_all([Setting::Gaps, Setting::Range]), site.line)
            }
            (
                Error::Surface(SurfaceError::TowerOnVoid { viewpoint, cell, .. }),
                Stood::OnSurface(_, sheet),
            ) => {
                let site = &self.list.sites[viewpoint];
                let cause = format!("{} stands on or beside {}", site.who(), sheet.1.describe(cell));
                self.list.blame(Diagnostic::new(cause).settled_by(Setting::Gaps), site.line)
            }
            (error @ Error::Voronoi(VoronoiError::MetricNeedsProfile), _) => Diagnostic::misuse(error),
            (
                error @ (Error::Viewpoint(ViewpointError::OutOfMemory | ViewpointError::MapOutOfMemory)
                | Error::Voronoi(VoronoiError::OutOfMemory)
                | Error::Siting(SitingError::TooLarge)
                | Error::Sightline(SightlineError::TooManyPairs)),
                _,
            ) => Diagnostic::new(error).settled_by(Setting::Range),
            (error, _) => Diagnostic::new(error),
        };
        diagnostic.or_in_file(self.name())
    }
}
