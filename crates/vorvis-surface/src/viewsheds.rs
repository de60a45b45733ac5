//! What each tower sees of a route.

use std::sync::Arc;

use rayon::prelude::*;
use vorvis_colvis::internal::{Sight, Stage, trace_each};
use vorvis_colvis::{Model, Viewsheds};

use crate::error::Error;
use crate::route::Route;
use crate::sight::SurfaceSight;
use crate::tower::Tower;
use crate::trace::{Targets, refuse_voids, viewshed};
use crate::world::World;

impl Route {
    /// Finds what each tower sees of the route, in parallel. Towers are numbered from 0 in the order given.
    ///
    /// The time goes on the pieces of the route that a tower sees or nearly sees. Hidden runs of it are dismissed
    /// whole, and a range confines the work to what is within reach.
    ///
    /// # Errors
    /// If a tower is off the surface or its eye is underground, a sight line within range could cross a void,
    /// there are too many towers, or the viewsheds do not fit in memory.
    pub fn viewsheds(
        &self,
        towers: impl IntoIterator<Item = impl Into<Tower>>,
        model: &Model,
    ) -> Result<Viewsheds, Error> {
        self.viewsheds_with_progress(towers, model, |_| ())
    }

    /// As [`viewsheds`](Self::viewsheds). Worker threads call `advance` with how many more they have found.
    ///
    /// # Errors
    /// As [`viewsheds`](Self::viewsheds).
    pub fn viewsheds_with_progress(
        &self,
        towers: impl IntoIterator<Item = impl Into<Tower>>,
        model: &Model,
        advance: impl Fn(usize) + Sync,
    ) -> Result<Viewsheds, Error> {
        trace_all(self, World::new(self.surface(), Some(self), towers, model)?, model, &advance)
    }
}

fn trace_all(
    route: &Route,
    world: World,
    model: &Model,
    advance: &(dyn Fn(usize) + Sync),
) -> Result<Viewsheds, Error> {
    let lift = route.surface().in_millimetres(model.target_height());
    let sight = Arc::new(SurfaceSight::new(route.clone(), world, lift));
    let towers = (0..sight.world.towers().len()).into_par_iter();
    towers.find_map_first(|viewpoint| refuse_voids(&sight, viewpoint).err()).map_or(Ok(()), Err)?;
    let (targets, viewpoints) = (Targets::new(&sight)?, sight.world.viewpoints().collect());
    let stage = Stage::new(route.terrain(), viewpoints, model, Sight::Route(Arc::clone(&sight) as _));
    Ok(trace_each(stage, advance, |viewpoint, scratch| Ok(viewshed(&sight, &targets, viewpoint, scratch)?))?)
}
