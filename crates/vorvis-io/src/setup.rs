//! Ground and viewpoints that have been read, and the way from them to any answer.

mod planning;
mod relaid;
mod viewpoints;

use std::sync::{Arc, OnceLock};

use vorvis::errors::VoronoiError;
use vorvis::{
    AreaScene, Cells, Error, Metric, Model, Scene, Sightlines, Siting, Survey, Tower, Viewpoint, Viewsheds,
};
use vorvis_common::internal::Result;
use vorvis_raster::internal::Cutout;
use vorvis_report::internal::{CellMap, Found, Ground, kept};
use vorvis_report::{Answer, Area, Question};

pub(crate) use relaid::Relaid;

use crate::explain::explain;
use crate::request::{Event, Request, Scope, Task};
use crate::site::{Site, needs_route};
use crate::site_list::SiteList;
use crate::{Diagnostic, Profile, Setting, Units, doubts};

type Tell<'a> = &'a (dyn Fn(Event) + Sync);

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
    /// What each tower of an area sees.
    seen: OnceLock<Cells>,
    others: Option<Box<Relaid<Self>>>,
}

#[derive(Debug)]
pub(crate) enum Stood {
    /// With how far each was moved.
    OnProfile(Vec<Viewpoint>, Arc<[Option<f64>]>),
    OnSurface(Vec<Tower>, Box<(Area, Arc<Cutout>)>),
}

impl Setup {
    pub(crate) fn new(
        mut line: Option<Profile>,
        mut stood: Stood,
        mut list: SiteList,
        model: Model,
        mut notes: Vec<Diagnostic>,
    ) -> Self {
        if let Stood::OnSurface(towers, sheet) = &stood {
            let ground = |at: usize| {
                sheet.0.surface().height_at(towers[at].point().map(|at| [at.x.to_f64(), at.y.to_f64()])?)
            };
            list.notes.extend(doubts::masts(&list, sheet.0.units(), ground));
        }
        notes.append(&mut list.notes);
        let area = if let Stood::OnSurface(_, land) = &mut stood { Some(&mut land.0.0) } else { None };
        for ground in line.iter_mut().map(|line| &mut line.0).chain(area) {
            list.describe(ground);
        }
        let (traced, seen) = Default::default();
        let mut setup = Self { line, stood, list, model, notes: Vec::new(), traced, seen, others: None };
        setup.notes = notes.into_iter().map(|note| note.or_in_file(setup.name())).collect();
        setup
    }

    pub(crate) fn with_others(self, others: Relaid<Self>) -> Self {
        Self { others: Some(others.into()), ..self }
    }

    pub(crate) fn without_notes(mut self, about: Setting) -> Self {
        self.notes.retain(|note| note.settings() != [about]);
        self
    }

    /// Itself, unless another part of the DEM is needed.
    fn for_scope(&self, scope: Scope) -> Result<&Self> {
        let Some(others) = &self.others else { return Ok(self) };
        Ok(others.get(scope)?.unwrap_or(self))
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
        if let Stood::OnSurface(_, land) = &self.stood { Some(&land.0) } else { None }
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
        let request = request.into();
        let setup = self.for_scope(request.scope())?;
        let answer = setup.find(request, &tell)?.with_offsets(self.offsets());
        let notes = setup.notes.iter().filter(|note| !self.notes.contains(note)).cloned();
        let doubts = doubts::buried_eyes(&setup.list, &answer).into_iter().chain(doubts::frequency(&answer));
        Ok(answer.with_notes(notes.chain(doubts.map(|note| note.or_in_file(self.name())))))
    }

    fn find(&self, Request { task, wants_curve, links }: Request, tell: Tell<'_>) -> Result<Answer> {
        let found = match task {
            Task::Plan(siting) => return planning::plan(self, siting, links, wants_curve, tell),
            Task::Map(question) => self.map(question, tell)?,
            Task::Sightlines(survey) => {
                tell(Event::Phase { name: "following sight lines", steps: None });
                Found::Sightlines(self.sightlines(survey)?)
            }
        };
        Ok(Answer::new(self.ground(), found, None))
    }

    fn map(&self, question: Question, tell: Tell<'_>) -> Result<Found> {
        if self.area().is_some() && question.kind().is_some_and(|kind| kind.metric() != Metric::Euclidean) {
            return Err(self.explain(VoronoiError::MetricNeedsProfile));
        }
        let Some(scene) = self.area_scene()? else {
            if question == Question::HeightNeeded {
                return Err(self.explain(Error::NeedsArea));
            }
            let scene = self.trace(tell)?;
            tell(Event::Phase { name: "making the map", steps: None });
            return Found::map(&scene, question).map_err(|error| self.explain(error));
        };
        let only_of_lines = || {
            let cause = "this is about the regions along a line, and a DEM alone is an area, whose cells colored and voronoi map";
            Diagnostic::misuse(cause).settled_by(Setting::Route).in_file(self.name())
        };
        let kind = question.on_area().ok_or_else(only_of_lines)?;
        tell(Event::Phase { name: "finding viewsheds", steps: Some(self.viewpoint_count()) });
        let cells = scene.map_with_progress(kind, |count| tell(Event::Steps(count)));
        Ok(Found::Area(CellMap { cells: cells.map_err(|error| self.explain(error))?, scene, question }))
    }

    /// The towers on the area, if the ground is one.
    fn area_scene(&self) -> Result<Option<AreaScene>> {
        let (Some(area), Stood::OnSurface(towers, _)) = (self.ground().area(), &self.stood) else {
            return Ok(None);
        };
        if towers.is_empty() {
            return Err(
                Diagnostic::new("there is no viewpoint, nor any summit in the area").in_file(self.name())
            );
        }
        AreaScene::new(area, towers.iter().cloned(), &self.model)
            .map(Some)
            .map_err(|error| self.explain(error))
    }

    fn trace(&self, tell: Tell<'_>) -> Result<Scene> {
        tell(Event::Phase { name: "finding viewsheds", steps: Some(self.viewpoint_count()) });
        self.scene(|count| tell(Event::Steps(count)))
    }

    /// One of its plans again, with what other numbers of towers cover. Raising the flag ends that search.
    #[doc(hidden)]
    pub fn with_curve(
        &self,
        answer: &Answer,
        time_limit: std::time::Duration,
        stop: Option<Arc<std::sync::atomic::AtomicBool>>,
    ) -> Result<Answer> {
        planning::with_curve(self.for_scope(Scope::Whole)?, answer, time_limit, stop)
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
                (Stood::OnSurface(towers, land), None) => {
                    survey.on_surface(land.0.surface(), towers.iter().cloned(), model)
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
        Ok(siting.with_costs(costs).map_err(|error| self.explain(error))?.with_existing(existing))
    }

    fn explain(&self, error: impl Into<Error>) -> Diagnostic {
        let cutout = if let Stood::OnSurface(_, land) = &self.stood { Some(&*land.1) } else { None };
        explain(error.into(), &self.list, cutout).or_in_file(self.name())
    }
}
