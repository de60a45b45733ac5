//! Ground and viewpoints that have been read, before any sight is traced.

use vorvis::errors::{SightlineError, SurfaceError, ViewpointError};
use vorvis::{Model, Number, Scene, Sightlines, Siting, Survey, Tower, Viewpoint, Viewsheds};
use vorvis_common::internal::Result;
use vorvis_raster::internal::Area as Window;
use vorvis_report::Area;

use super::extras::needs_route;
use crate::{Diagnostic, Profile, Setting, Units};

/// What a [`SceneReader`](super::SceneReader) has read. Its errors point into the files that it came from.
#[derive(Debug)]
pub struct Setup {
    pub(super) members: Members,
    pub(super) model: Model,
    /// Each viewpoint's cost, and whether it stands already.
    pub(super) terms: Result<(Vec<Number>, Vec<bool>)>,
    pub(super) notes: Vec<Diagnostic>,
}

#[derive(Debug)]
pub(super) enum Members {
    Profile { profile: Box<Profile>, viewpoints: Vec<Viewpoint>, offsets: Vec<Option<f64>> },
    Surface(Box<Towers>),
}

#[derive(Debug)]
pub(super) struct Towers {
    /// The route, if there is one.
    pub(super) profile: Option<Profile>,
    pub(super) area: Area,
    pub(super) window: Window,
    pub(super) towers: Vec<Tower>,
    /// Words for each tower, and its line in the file of sites.
    pub(super) origins: Vec<(String, Option<usize>)>,
    pub(super) file: String,
}

impl Setup {
    /// The profile or the route. There is none only if the reader [needs no line](super::SceneReader::needs_no_line).
    pub fn profile(&self) -> Option<&Profile> {
        match &self.members {
            Members::Profile { profile, .. } => Some(profile),
            Members::Surface(towers) => towers.profile.as_ref(),
        }
    }

    /// The part of the DEM that was read, unless the scene is a profile.
    pub fn area(&self) -> Option<&Area> {
        let Members::Surface(towers) = &self.members else { return None };
        Some(&towers.area)
    }

    /// The model, in the units of the terrain.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// How many viewpoints there are.
    pub fn viewpoint_count(&self) -> usize {
        match &self.members {
            Members::Profile { viewpoints, .. } => viewpoints.len(),
            Members::Surface(towers) => towers.towers.len(),
        }
    }

    /// How far viewpoints were moved to reach a profile, for [`Report::with_offsets`](crate::Report::with_offsets).
    pub fn offsets(&self) -> &[Option<f64>] {
        let Members::Profile { offsets, .. } = &self.members else { return &[] };
        offsets
    }

    /// What the readers assumed, changed or doubted. Show these to the user.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    /// Finds the viewsheds. Worker threads call `advance` with how many more they have found.
    ///
    /// # Errors
    /// If there is no line, a sight line could cross a void, or the viewsheds do not fit in memory.
    pub fn scene(&self, advance: impl Fn(usize) + Sync) -> Result<Scene> {
        let viewsheds = match &self.members {
            Members::Profile { profile, viewpoints, .. } => {
                Viewsheds::with_progress(profile.terrain(), viewpoints.iter().cloned(), &self.model, advance)
                    .map_err(SurfaceError::from)
            }
            Members::Surface(towers) => {
                let route = towers.profile.as_ref().and_then(Profile::route);
                let route = route.ok_or_else(|| needs_route().in_file(self.name()))?;
                route.viewsheds_with_progress(towers.towers.iter().cloned(), &self.model, advance)
            }
        };
        Ok(viewsheds.map_err(|error| self.explain(&error))?.into())
    }

    /// Finds which viewpoints see each other, with no need of viewsheds.
    ///
    /// # Errors
    /// If a line could cross a void, or too many pairs are in range.
    pub fn sightlines(&self, survey: Survey) -> Result<Sightlines> {
        let found = survey.in_unit(self.units().x().metres()).and_then(|survey| match &self.members {
            Members::Profile { profile, viewpoints, .. } => {
                survey.on_profile(profile.terrain(), viewpoints.iter().cloned(), &self.model)
            }
            Members::Surface(towers) => match towers.profile.as_ref().and_then(Profile::route) {
                Some(route) => survey.on_route(route, towers.towers.iter().cloned(), &self.model),
                None => survey.on_surface(towers.area.surface(), towers.towers.iter().cloned(), &self.model),
            },
        });
        found.map_err(|error| match error {
            SightlineError::Surface(error) => self.explain(&error),
            SightlineError::TooManyPairs => {
                Diagnostic::new(error).settled_by(Setting::Range).in_file(self.name())
            }
            _ => Diagnostic::new(error).in_file(self.name()),
        })
    }

    /// Gives a choice of towers the costs and existing towers that were read.
    ///
    /// # Errors
    /// If a cost is negative or no number, or a mark of existence is neither yes nor no.
    pub fn with_terms(&self, siting: Siting) -> Result<Siting> {
        let (costs, existing) = self.terms.as_ref().map_err(Clone::clone)?;
        let siting = siting.with_costs(costs).map_err(|error| Diagnostic::new(error).in_file(self.name()))?;
        Ok(siting.with_existing((0..existing.len()).filter(|&at| existing[at])))
    }

    /// The units of the ground.
    pub fn units(&self) -> Units {
        match &self.members {
            Members::Profile { profile, .. } => profile.units(),
            Members::Surface(towers) => towers.area.units(),
        }
    }

    /// The name that the ground was read under.
    pub fn name(&self) -> &str {
        match &self.members {
            Members::Profile { profile, .. } => profile.name(),
            Members::Surface(towers) => towers.area.name(),
        }
    }

    fn explain(&self, error: &SurfaceError) -> Diagnostic {
        match (&self.members, error) {
            (Members::Surface(towers), SurfaceError::VoidInSight { viewpoint, cell, .. }) => {
                let ((who, line), void) =
                    (&towers.origins[*viewpoint], towers.window.describe(cell[0], cell[1]));
                Diagnostic::new(format!("a sight line of {who} could cross {void}"))
                    .settled_by(Setting::Gaps)
                    .settled_by(Setting::Range)
                    .at(*line)
                    .in_file(if line.is_some() { &towers.file } else { self.name() })
            }
            (Members::Surface(towers), SurfaceError::TowerOnVoid { viewpoint, cell, .. }) => {
                let ((who, line), void) =
                    (&towers.origins[*viewpoint], towers.window.describe(cell[0], cell[1]));
                Diagnostic::new(format!("{who} stands on or beside {void}"))
                    .settled_by(Setting::Gaps)
                    .at(*line)
                    .in_file(if line.is_some() { &towers.file } else { self.name() })
            }
            (_, SurfaceError::Viewpoint(ViewpointError::OutOfMemory)) => {
                Diagnostic::new(error).settled_by(Setting::Range).in_file(self.name())
            }
            _ => Diagnostic::new(error).in_file(self.name()),
        }
    }
}
