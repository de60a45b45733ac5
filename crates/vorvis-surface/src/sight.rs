//! Towers and a route, ready for predicates, and the meaning of the recipes that their viewsheds use.

use std::any::Any;
use std::sync::Arc;

use rayon::prelude::*;
use vorvis_colvis::internal::{RouteSight, Sight, Space, Stage, stage, trace_each};
use vorvis_exact::Number;
use vorvis_exact::internal::{Arithmetic, Scalar, Xyz};
use vorvis_terrain::internal::{Chain, Recipe, Recipes, SIGHT_KINDS, chain, recipe_kinds};

use crate::grid::Edge;
use crate::trace::{Scratch, Targets};
use crate::world::World;
use crate::{Error, Model, Route, Tower, Viewsheds};

recipe_kinds! {
    /// The places that matter to a viewshed on a route. The first operand is the viewpoint.
    pub(crate) enum Landmark from SIGHT_KINDS {
        /// Seen from above, the sight line passes over a centre, the second operand.
        OverCentre,
        /// Seen from above, the target crosses the line of an edge, the second operand.
        OverEdge,
        /// The target crosses the plane through the eye and an edge, the second operand.
        Shadow,
        /// The target goes into the ground, or comes out. No viewpoint plays a part.
        Portal,
        /// The targets come into range.
        RangeEntry,
        /// They go out of range.
        RangeExit,
    }
}

#[derive(Debug)]
pub(crate) struct SurfaceSight {
    pub(crate) route: Route,
    pub(crate) world: World,
    pub(crate) space: Space,
    /// The target height.
    pub(crate) lift: Scalar,
}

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
        self.trace_all(World::new(self.surface(), Some(self), towers, model)?, model, &advance)
    }

    fn trace_all(
        &self,
        world: World,
        model: &Model,
        advance: &(dyn Fn(usize) + Sync),
    ) -> Result<Viewsheds, Error> {
        let lift = Scalar::new(self.surface().in_millimetres(model.target_height()));
        let sight = Arc::new(SurfaceSight::new(self.clone(), world, lift));
        let targets = Targets::new(&sight);
        let void_in_sight = |viewpoint: usize| {
            let cell = sight.void_in_sight(viewpoint as u32)?;
            Some(Error::VoidInSight { viewpoint, cell })
        };
        if let Some(error) = (0..sight.world.towers.len()).into_par_iter().find_map_first(void_in_sight) {
            return Err(error);
        }
        let viewpoints = sight.world.viewpoints().collect();
        let stage = Stage::new(self.terrain(), viewpoints, model, Sight::Route(Arc::clone(&sight) as _));
        Ok(trace_each(stage, advance, |viewpoint, scratch: &mut Scratch| {
            sight.viewshed(&targets, viewpoint, scratch)
        })?)
    }
}

/// The route that viewsheds lie along, and their towers. `None` for a profile.
pub fn world_of(viewsheds: &Viewsheds) -> Option<(&Route, &World)> {
    let Sight::Route(sight) = &stage(viewsheds).sight else { return None };
    let sight: &SurfaceSight = (&**sight as &dyn Any).downcast_ref()?;
    Some((&sight.route, &sight.world))
}

impl SurfaceSight {
    fn new(route: Route, world: World, lift: Scalar) -> Self {
        let sunk = |eye: &Xyz<Scalar>| Xyz { z: Scalar::new(&eye.z.number - &lift.number), ..eye.clone() };
        let space = Space {
            path: Arc::clone(&route.0.path),
            eyes: world.towers.iter().map(|tower| sunk(&tower.eye)).collect(),
            scale: Scalar::new(route.surface().in_units(&Number::ONE)),
        };
        Self { route, world, space, lift }
    }

    /// The target at a vertex, lowered.
    #[inline]
    pub(crate) fn target<A: Arithmetic>(&self, vertex: usize) -> Xyz<A> {
        let point = self.space.path.points()[vertex].get::<A>();
        self.world.lowered(Xyz { z: point.z + self.lift.get(), ..point }, &self.route.0.footprints[vertex])
    }

    /// The height of the target at a vertex above the surface.
    pub(crate) fn above_ground<A: Arithmetic>(&self, vertex: usize) -> A {
        let ground =
            self.route.0.footprints[vertex].mean(|centre| self.world.surface.top().get::<A>(centre).z);
        self.space.path.points()[vertex].z.get::<A>() + self.lift.get() - ground
    }

    /// The value at a vertex of what a recipe is the zero of. It is linear along each piece of the route.
    pub(crate) fn gauge<A: Arithmetic>(&self, recipe: Recipe, vertex: usize) -> A {
        let [viewpoint, feature] = recipe.operands;
        let grid = self.world.surface.ground();
        let target = || self.space.path.points()[vertex].get::<A>().plan();
        match Landmark::of(recipe) {
            Some(Landmark::OverCentre) => {
                let eye = self.world.towers[viewpoint as usize].eye.get::<A>().plan();
                (grid.get(feature).plan() - eye.clone()).cross(target() - eye)
            }
            Some(Landmark::OverEdge) => {
                let [from, to] = grid.ends(Edge(feature)).map(|centre| grid.get::<A>(centre).plan());
                (target() - from.clone()).cross(to - from)
            }
            Some(Landmark::Shadow) => {
                let [from, to] =
                    grid.ends(Edge(feature)).map(|centre| self.world.centre::<A>(self.world.top(), centre));
                let normal = (from.clone() - self.world.eye(viewpoint)).cross(to - from.clone());
                normal.dot(self.target(vertex) - from)
            }
            _ => self.above_ground(vertex),
        }
    }
}

impl Recipes for SurfaceSight {
    #[inline]
    fn chain(&self) -> &Chain {
        chain(self.route.terrain())
    }

    fn share<A: Arithmetic>(&self, piece: usize, recipe: Recipe) -> A {
        if matches!(Landmark::of(recipe), Some(Landmark::RangeEntry | Landmark::RangeExit)) {
            return self.range_crossing(piece, recipe);
        }
        let [start, end] = [piece, piece + 1].map(|vertex| self.gauge::<A>(recipe, vertex));
        start.clone() / (start - end)
    }
}

impl RouteSight for SurfaceSight {
    fn space(&self) -> &Space {
        &self.space
    }

    fn subset(&self, chosen: &[usize]) -> Arc<dyn RouteSight> {
        Arc::new(Self::new(self.route.clone(), self.world.subset(chosen), self.lift.clone()))
    }
}
