//! A scene as the maps need it, whether its line is a profile or a route.

use std::sync::Arc;

use vorvis_exact::internal::Arithmetic;
use vorvis_terrain::internal::{Chain, Recipe, Recipes, chain};

use crate::profile::ProfileSight;
use crate::route::RouteSight;
use crate::span::Span;
use crate::{Model, Terrain, Viewpoint};

/// The geometry in which sight was found. It knows what the ends of viewsheds mean, and where the eyes are.
#[derive(Clone, Debug)]
pub enum Sight {
    /// One vertical plane.
    Profile(Arc<ProfileSight>),
    /// Three dimensions.
    Route(Arc<dyn RouteSight>),
}

/// The line, the viewpoints and the model.
#[derive(Debug)]
pub struct Stage {
    pub(crate) terrain: Terrain,
    pub(crate) viewpoints: Arc<[Viewpoint]>,
    pub(crate) model: Model,
    /// What the cuts lie on: the terrain, with any vertices that curvature adds.
    ground: Terrain,
    /// Asked only where two cuts share a tick, and for a boundary's value.
    pub sight: Sight,
}

impl Stage {
    /// A stage for viewpoints that `sight` has placed already.
    pub fn new(terrain: &Terrain, viewpoints: Arc<[Viewpoint]>, model: &Model, sight: Sight) -> Self {
        let ground = match &sight {
            Sight::Profile(profile) => profile.ground_terrain().clone(),
            Sight::Route(_) => terrain.clone(),
        };
        Self { terrain: terrain.clone(), viewpoints, model: model.clone(), ground, sight }
    }

    /// The same stage with only these viewpoints, numbered anew in this order.
    pub(crate) fn subset(&self, chosen: &[usize]) -> Self {
        let viewpoints: Arc<[Viewpoint]> = chosen.iter().map(|&at| self.viewpoints[at].clone()).collect();
        let sight = match &self.sight {
            Sight::Profile(profile) => {
                Sight::Profile(Arc::new(profile.subset(chosen, Arc::clone(&viewpoints))))
            }
            Sight::Route(route) => Sight::Route(route.subset(chosen)),
        };
        Self::new(&self.terrain, viewpoints, &self.model, sight)
    }

    /// From before the first vertex to after the last.
    pub fn whole(&self) -> Span {
        Span::of_edges(0..self.chain().last())
    }
}

impl Recipes for Stage {
    #[inline]
    fn chain(&self) -> &Chain {
        chain(&self.ground)
    }

    fn share<A: Arithmetic>(&self, edge: usize, recipe: Recipe) -> A {
        match &self.sight {
            Sight::Profile(profile) => profile.share(edge, recipe),
            Sight::Route(route) => route.share(edge, recipe),
        }
    }
}
