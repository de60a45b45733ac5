//! The minimum range r*: the least range, common to all viewpoints, that keeps in sight all that they see.
//!
//! ```
//! use vorvis_range::{MinRange, Model, Terrain, Viewpoint, Viewsheds};
//!
//! let terrain = Terrain::new([(0, 0), (3, -4), (4, 0)])?;
//! let viewsheds = Viewsheds::new(&terrain, [Viewpoint::at(0)?], &Model::new())?;
//! let min_range = MinRange::new(&viewsheds);
//!
//! let reach = min_range.overall().expect("something is visible");
//! assert_eq!(reach.distance(), 5.0);
//! assert_eq!(reach.position().to_string(), "3");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! r* is the supremum, over visible x, of the Euclidean distance to the nearest viewpoint that sees x.
//! Distance is convex along an edge, so the supremum lies at a vertex inside a Voronoi region, at an end of
//! a region (which may itself belong to a nearer viewpoint), or at a lone sighting.

use std::cmp::Ordering;
use std::fmt;

use vorvis_colvis::internal::is_lone_sighting;
use vorvis_exact::internal::{Approx, Arithmetic, RootSum, Wide};
use vorvis_exact::sign;
use vorvis_terrain::internal::{Cut, Recipes, position};
use vorvis_voronoi::internal::{Piece, Straight, nearest_pieces};

pub use vorvis_colvis::{Model, Position, Terrain, Viewpoint, Viewsheds};
pub use vorvis_exact::Real;
pub use vorvis_voronoi::Error;

/// The range that each viewpoint needs for its own Voronoi regions, and the largest of those, r*.
#[derive(Clone)]
pub struct MinRange {
    metric: Straight,
    farthest: Vec<Option<Sighting>>,
    overall: Option<Sighting>,
}

#[derive(Clone, Copy)]
struct Sighting {
    viewpoint: u32,
    place: Cut,
    squared: Approx,
}

impl Sighting {
    fn new(metric: &Straight, viewpoint: u32, place: Cut) -> Self {
        Self { viewpoint, place, squared: metric.squared(viewpoint, place) }
    }

    fn squared<A: Arithmetic>(&self, metric: &Straight) -> A {
        metric.squared(self.viewpoint, self.place)
    }

    /// The longer of two, then the one further left, then the one of the lower number.
    fn longer(self, other: Self, metric: &Straight) -> Self {
        let by_length = (self.squared - other.squared).sign();
        let order = by_length
            .unwrap_or_else(|| sign!(tie A => self.squared::<A>(metric) - other.squared::<A>(metric)))
            .then_with(|| metric.compare_places(other.place, self.place))
            .then(other.viewpoint.cmp(&self.viewpoint));
        if order == Ordering::Less { other } else { self }
    }
}

impl MinRange {
    /// Computes the Euclidean Voronoi map, then passes once over it and the vertices.
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    pub fn new(viewsheds: &Viewsheds) -> Self {
        Self::try_new(viewsheds).unwrap_or_else(|error| panic!("{error}"))
    }

    /// As [`new`](Self::new), for a scene that may be too large.
    ///
    /// # Errors
    /// If the Voronoi map does not fit in memory.
    pub fn try_new(viewsheds: &Viewsheds) -> Result<Self, Error> {
        let metric = Straight::new(viewsheds);
        let mut farthest: Vec<Option<Sighting>> = vec![None; viewsheds.viewpoints().len()];
        for Piece { span, owner } in nearest_pieces(viewsheds, &metric)? {
            // Any other single point is also the end of a region whose owner is no nearer.
            let is_point = metric.compare_places(span.start, span.end).is_eq();
            if is_point && !is_lone_sighting(viewsheds, &metric, owner, span.start) {
                continue;
            }
            let inner_vertices = (span.start.edge() + 1..span.end.next_vertex()).map(Cut::before_vertex);
            let sightings = inner_vertices
                .chain([span.start, span.end])
                .map(|place| Sighting::new(&metric, owner, place));
            let best = &mut farthest[owner as usize];
            *best = sightings.chain(*best).reduce(|a, b| a.longer(b, &metric));
        }
        let overall = farthest.iter().flatten().copied().reduce(|a, b| a.longer(b, &metric));
        Ok(Self { metric, farthest, overall })
    }

    /// r* and its leftmost witness, or `None` if nothing is visible.
    pub fn overall(&self) -> Option<Reach<'_>> {
        self.overall.map(|sighting| Reach { metric: &self.metric, sighting })
    }

    /// The range that one viewpoint needs, or `None` if it owns no region and no lone sighting.
    pub fn of_viewpoint(&self, viewpoint: usize) -> Option<Reach<'_>> {
        self.farthest.get(viewpoint)?.map(|sighting| Reach { metric: &self.metric, sighting })
    }
}

impl fmt::Debug for MinRange {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("MinRange").field(&self.overall()).finish()
    }
}

/// The longest sight line that a viewpoint needs.
#[derive(Clone, Copy)]
pub struct Reach<'a> {
    metric: &'a Straight,
    sighting: Sighting,
}

impl<'a> Reach<'a> {
    /// The nearest `f64` to its length, which may be just under it.
    pub fn distance(self) -> f64 {
        let wide = self.sighting.squared::<Wide>(self.metric).sqrt();
        wide.nearest_f64().unwrap_or_else(|| self.distance_squared().sqrt_to_f64())
    }

    /// The exact square of its length. It is rational unless some viewpoint has a limited range.
    pub fn distance_squared(self) -> Real {
        self.sighting.squared::<RootSum>(self.metric).into()
    }

    /// The x at which it ends.
    pub fn position(self) -> Position<'a> {
        position(self.metric, self.sighting.place)
    }

    /// The number of the viewpoint at which it starts.
    pub fn viewpoint(self) -> usize {
        self.sighting.viewpoint as usize
    }
}

impl fmt::Debug for Reach<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "Reach({} from viewpoint {} to {})",
            self.distance(),
            self.viewpoint(),
            self.position()
        )
    }
}
