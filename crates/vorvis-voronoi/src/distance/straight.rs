//! The Euclidean metric of any scene.

use std::sync::Arc;

use vorvis_colvis::internal::{Sight, stage};
use vorvis_exact::internal::Arithmetic;
use vorvis_terrain::internal::{Chain, Cut, Recipe, Recipes};

use super::{Euclidean, Spatial};
use crate::Viewsheds;

/// Straight from the eye to the target. Hot loops match on it once, and run on the metric inside.
#[derive(Clone, Debug)]
pub enum Straight {
    /// In one vertical plane.
    Profile(Euclidean),
    /// In three dimensions.
    Route(Spatial),
}

impl Straight {
    /// The metric for the scene of these viewsheds.
    pub fn new(viewsheds: &Viewsheds) -> Self {
        match &stage(viewsheds).sight {
            Sight::Profile(sight) => Self::Profile(Euclidean::new(sight)),
            Sight::Route(route) => Self::Route(Spatial(Arc::clone(route))),
        }
    }

    /// The squared distance from an eye to the target at a cut.
    pub fn squared<A: Arithmetic>(&self, viewpoint: u32, cut: Cut) -> A {
        match self {
            Self::Profile(metric) => {
                metric.sight.to_target(viewpoint, metric.ground::<A>(cut)).norm_squared()
            }
            Self::Route(metric) => metric.squared(viewpoint, cut),
        }
    }
}

impl Recipes for Straight {
    #[inline]
    fn chain(&self) -> &Chain {
        match self {
            Self::Profile(metric) => metric.chain(),
            Self::Route(metric) => metric.chain(),
        }
    }

    fn share<A: Arithmetic>(&self, edge: usize, recipe: Recipe) -> A {
        match self {
            Self::Profile(metric) => metric.share(edge, recipe),
            Self::Route(metric) => metric.share(edge, recipe),
        }
    }
}
