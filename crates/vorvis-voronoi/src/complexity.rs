//! The sizes of a scene's maps, beside the bound of Theorem 1.

use std::fmt;

use vorvis_colvis::internal::{Sight, stage};
use vorvis_exact::Number;
use vorvis_terrain::internal::chain;

use crate::{Error, Metric, Viewpoint, Viewsheds, Voronoi};

/// How a scene departs from what Theorem 1 of Keikha and Saumell assumes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Departure {
    /// There is no viewpoint.
    NoViewpoints,
    /// A viewpoint stands inside an edge.
    OffVertex,
    /// An eye or the target is above the ground.
    Heights,
    /// A range is limited.
    Range,
    /// The Earth is curved.
    Curvature,
    /// The map is not Euclidean, or not of order 1.
    OtherMap,
    /// The line is a route over a surface.
    Route,
}

impl fmt::Display for Departure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::NoViewpoints => "no viewpoints",
            Self::OffVertex => "viewpoints inside edges",
            Self::Heights => "heights above the ground",
            Self::Range => "limited range",
            Self::Curvature => "curvature",
            Self::OtherMap => "another order or metric",
            Self::Route => "a route over a surface",
        })
    }
}

/// The numbers of Theorem 1: k_v ≤ min(k_c + m², 2k_c + 8m − 4).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Complexity {
    vertices: usize,
    viewpoints: usize,
    colored: usize,
    voronoi: usize,
    departures: Vec<Departure>,
}

impl Voronoi {
    /// Computes the colored map and this one, and measures both.
    ///
    /// # Panics
    /// Where [`try_complexity`](Self::try_complexity) fails.
    pub fn complexity(&self, viewsheds: &Viewsheds) -> Complexity {
        self.try_complexity(viewsheds).unwrap_or_else(|error| panic!("{error}"))
    }

    /// As [`complexity`](Self::complexity), for a scene that may be too large, or may not suit the metric.
    ///
    /// # Errors
    /// As [`try_map`](Self::try_map), for either map.
    pub fn try_complexity(&self, viewsheds: &Viewsheds) -> Result<Complexity, Error> {
        let (terrain, viewpoints, model) = (viewsheds.terrain(), viewsheds.viewpoints(), viewsheds.model());
        let is_off_vertex = |viewpoint: &Viewpoint| {
            chain(terrain).locate(viewpoint.x()).is_some_and(|at| at.left != at.right)
        };
        let mut heights = viewpoints.iter().map(Viewpoint::height).chain([model.target_height()]);
        let departures = [
            (Departure::NoViewpoints, viewpoints.is_empty()),
            (Departure::OffVertex, viewpoints.iter().any(is_off_vertex)),
            (Departure::Heights, heights.any(|height| *height != Number::ZERO)),
            (Departure::Range, viewpoints.iter().any(|viewpoint| viewpoint.range().is_some())),
            (Departure::Curvature, model.curvature().is_some()),
            (Departure::OtherMap, self.order() != 1 || self.metric() != Metric::Euclidean),
            (Departure::Route, matches!(stage(viewsheds).sight, Sight::Route(_))),
        ];
        let voronoi = self.try_map(viewsheds)?.complexity();
        Ok(Complexity {
            vertices: terrain.vertex_count(),
            viewpoints: viewpoints.len(),
            colored: viewsheds.try_colored_map().map_err(|_| Error::OutOfMemory)?.complexity(),
            voronoi,
            departures: departures
                .into_iter()
                .filter(|(_, applies)| *applies)
                .map(|(departure, _)| departure)
                .collect(),
        })
    }
}

impl Complexity {
    /// n, the number of vertices.
    pub fn vertices(&self) -> usize {
        self.vertices
    }

    /// m, the number of viewpoints.
    pub fn viewpoints(&self) -> usize {
        self.viewpoints
    }

    /// k_c, the [complexity](crate::LabelMap::complexity) of the colored map.
    pub fn colored(&self) -> usize {
        self.colored
    }

    /// k_v, the complexity of the Voronoi map.
    pub fn voronoi(&self) -> usize {
        self.voronoi
    }

    /// The theorem's bound on k_v. It is promised only where there are no [`departures`](Self::departures).
    pub fn bound(&self) -> u64 {
        let (colored, m) = (self.colored as u64, self.viewpoints as u64);
        (colored + m * m).min(2 * colored + 8 * m - 4)
    }

    /// What puts the scene outside the theorem.
    pub fn departures(&self) -> &[Departure] {
        &self.departures
    }
}
