//! Which map to make, and how.

use std::num::NonZeroUsize;
use std::sync::Arc;

use vorvis_colvis::internal::{OutOfMemory, map_by_slabs};

use crate::distance::{Along, Distance, Euclidean, GroundOdometer, LinkOdometer, Straight};
use crate::{LabelMap, Viewsheds, merge, sweep};

/// Why a map cannot be asked for, or made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The order is zero.
    #[error("the order of a Voronoi map must be at least 1")]
    ZeroOrder,
    /// The metric runs along the ground, and the viewpoints stand off the line.
    #[error("the terrain and link metrics have no meaning on a route, where viewpoints stand off the line")]
    MetricNeedsProfile,
    /// The map is larger than memory.
    #[error("{}", vorvis_colvis::Error::MapOutOfMemory)]
    OutOfMemory,
}

#[doc(hidden)]
impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

/// How the distance from a viewpoint to a position is measured. Curvature plays no part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Metric {
    /// Straight from the eye to the target.
    #[default]
    Euclidean,
    /// Along the ground from the viewpoint's foot.
    Terrain,
    /// In edges, each counting evenly from 0 to 1. A viewpoint inside an edge splits it in two.
    Link,
}

impl Metric {
    #[doc(hidden)]
    pub const WORDS: [(&str, Self); 3] =
        [("euclidean", Self::Euclidean), ("terrain", Self::Terrain), ("link", Self::Link)];
}

/// How a map is computed. Every choice gives the same map.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest for the order: at order 1, viewsheds are merged in pairs.
    #[default]
    Auto,
    /// The left-to-right sweep of Keikha and Saumell.
    Sweep,
}

impl Algorithm {
    #[doc(hidden)]
    pub const WORDS: [(&str, Self); 2] = [("auto", Self::Auto), ("sweep", Self::Sweep)];
}

/// A kind of Voronoi visibility map. By default it is Euclidean and of order 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Voronoi {
    order: NonZeroUsize,
    metric: Metric,
    algorithm: Algorithm,
}

impl Default for Voronoi {
    fn default() -> Self {
        Self { order: NonZeroUsize::MIN, metric: Metric::default(), algorithm: Algorithm::default() }
    }
}

impl Voronoi {
    /// The default kind.
    pub fn new() -> Self {
        Self::default()
    }

    /// Labels each x with the `order` nearest viewpoints that see it, or with all if there are fewer.
    ///
    /// # Errors
    /// If `order` is zero.
    pub fn with_order(self, order: usize) -> Result<Self, Error> {
        Ok(Self { order: NonZeroUsize::new(order).ok_or(Error::ZeroOrder)?, ..self })
    }

    /// Chooses the metric.
    #[must_use]
    pub fn with_metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// Chooses the algorithm.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// The order.
    pub fn order(&self) -> usize {
        self.order.get()
    }

    /// The metric.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// The algorithm.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// Computes the map, in parallel.
    ///
    /// The merge holds one duel for each piece of the partial maps at its log m levels. The sweep holds
    /// O(log m) for each end of an interval and each change of winner in its tournaments. Neither looks
    /// at all pairs of viewpoints.
    ///
    /// # Panics
    /// Where [`try_map`](Self::try_map) fails.
    pub fn map(&self, viewsheds: &Viewsheds) -> LabelMap {
        self.try_map(viewsheds).unwrap_or_else(|error| panic!("{error}"))
    }

    /// As [`map`](Self::map), for a scene that may be too large, or may not suit the metric.
    ///
    /// # Errors
    /// If the viewsheds lie along a route, and the metric is not Euclidean; or if the map does not fit
    /// in memory.
    pub fn try_map(&self, viewsheds: &Viewsheds) -> Result<LabelMap, Error> {
        let holds_all = self.algorithm == Algorithm::Auto && self.order() >= viewsheds.len();
        Ok(match (Straight::new(viewsheds), self.metric) {
            (Straight::Route(_), Metric::Terrain | Metric::Link) => return Err(Error::MetricNeedsProfile),
            _ if holds_all => viewsheds.try_colored_map().map_err(|_| OutOfMemory),
            (Straight::Route(distance), Metric::Euclidean) => self.map_with(viewsheds, distance),
            (Straight::Profile(distance), Metric::Euclidean) => self.map_with(viewsheds, distance),
            (Straight::Profile(Euclidean { sight, .. }), Metric::Terrain) => {
                self.map_with(viewsheds, Along::new(&sight, GroundOdometer::new(&sight)))
            }
            (Straight::Profile(Euclidean { sight, .. }), Metric::Link) => {
                self.map_with(viewsheds, Along::new(&sight, LinkOdometer::new(viewsheds)))
            }
        }?)
    }

    fn map_with(&self, viewsheds: &Viewsheds, distance: impl Distance) -> Result<LabelMap, OutOfMemory> {
        map_by_slabs(viewsheds, Arc::new(distance), |distance, slab| match (self.algorithm, self.order()) {
            (Algorithm::Auto, 1) => merge::steps(distance, slab),
            (_, order) => sweep::steps(viewsheds, distance, order, slab),
        })
    }
}
