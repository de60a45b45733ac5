//! A setup's viewpoints, with no answer: as a list, or some of them as a setup of their own.

use vorvis_common::internal::Result;
use vorvis_report::internal::write_viewpoints;
use vorvis_surface::internal::World;

use super::{Setup, Stood};
use crate::Diagnostic;
use crate::request::Scope;
use crate::site_list::SiteList;

fn picked<T: Clone>(all: &[T], numbers: &[usize]) -> Vec<T> {
    numbers.iter().filter_map(|&number| all.get(number).cloned()).collect()
}

impl Setup {
    /// The list `viewpoints` of any answer's JSON.
    #[doc(hidden)]
    pub fn viewpoints_json(&self) -> Result<Vec<u8>> {
        let (ground, mut text) = (self.ground(), Vec::new());
        let (viewpoints, world) = match &self.stood {
            Stood::OnProfile(viewpoints, _) => (viewpoints.clone(), None),
            Stood::OnSurface(towers, land) => {
                let world = World::new(land.0.surface(), ground.route(), towers.iter().cloned(), &self.model);
                let world = world.map_err(|error| self.explain(error))?;
                (world.viewpoints().collect(), Some(world))
            }
        };
        let footing = |number| world.as_ref()?.footing(number);
        write_viewpoints((ground, &self.model), (&viewpoints, self.offsets()), footing, &mut text)
            .map_err(Diagnostic::new)?;
        Ok(text)
    }

    /// The ground of its plans, with only these viewpoints. Their numbers must rise, and begin again from 0.
    #[doc(hidden)]
    pub fn subset(&self, numbers: &[usize]) -> Result<Self> {
        let whole = self.for_scope(Scope::Whole)?;
        let stood = match &whole.stood {
            Stood::OnProfile(viewpoints, offsets) => {
                Stood::OnProfile(picked(viewpoints, numbers), picked(offsets, numbers).into())
            }
            Stood::OnSurface(towers, land) => Stood::OnSurface(picked(towers, numbers), land.clone()),
        };
        let list = SiteList { sites: picked(whole.sites(), numbers), ..whole.list.clone() };
        Ok(Self::new(whole.line.clone(), stood, list, whole.model.clone(), Vec::new()))
    }
}
