//! The public face of a terrain.

use std::fmt;
use std::sync::Arc;

use vorvis_exact::{Number, Point2, ToNumber, ToPoint};

use crate::chain::Chain;
use crate::vertices::Spot;
use crate::{Error, TerrainBuilder};

/// Two or more vertices with strictly increasing x, joined by straight edges. Cloning is cheap.
#[derive(Clone)]
pub struct Terrain(Arc<Chain>);

/// The vertices and index behind a terrain.
#[inline]
pub fn chain(terrain: &Terrain) -> &Chain {
    &terrain.0
}

impl Terrain {
    /// The most vertices that a terrain may have.
    pub const MAX_VERTICES: usize = 30_000_000;

    /// Validates and indexes the vertices, in linear time.
    ///
    /// # Errors
    /// If a coordinate is not a number, x does not strictly increase, or there are too few or too many.
    ///
    /// ```
    /// # use vorvis_terrain::Terrain;
    /// let error = Terrain::new([(0, 0), (1, 5), (1, 6)]).unwrap_err();
    /// assert_eq!(error.to_string(), "vertex 2 is not right of the vertex before it");
    /// ```
    pub fn new(vertices: impl IntoIterator<Item = impl ToPoint>) -> Result<Self, Error> {
        let mut builder = Self::builder();
        for (index, vertex) in vertices.into_iter().enumerate() {
            let [x, y] = vertex.to_point().map_err(|cause| Error::Vertex { index, cause })?.into();
            builder.push(x, y)?;
        }
        builder.build()
    }

    /// An empty builder.
    pub fn builder() -> TerrainBuilder {
        TerrainBuilder::default()
    }

    pub(crate) fn from_chain(chain: Chain) -> Self {
        Self(Arc::new(chain))
    }

    /// How many vertices there are.
    pub fn vertex_count(&self) -> usize {
        self.0.last() + 1
    }

    /// A vertex by its number, from 0.
    pub fn vertex(&self, index: usize) -> Option<Point2<Number>> {
        (index < self.vertex_count()).then(|| self.0.point(index))
    }

    /// The vertices from left to right.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = Point2<Number>> + DoubleEndedIterator + '_ {
        (0..self.vertex_count()).map(|index| self.0.point(index))
    }

    /// The vertices as floats, for drawing: each coordinate is within a few units in the last place.
    pub fn vertices_f64(&self) -> impl ExactSizeIterator<Item = Point2<f64>> + DoubleEndedIterator + '_ {
        let (xs, ys) = self.0.floats();
        xs.iter().zip(ys).map(|(&x, &y)| Point2::new(x, y))
    }

    /// The x of the first vertex.
    pub fn start(&self) -> Number {
        self.0.x(0)
    }

    /// The x of the last vertex.
    pub fn end(&self) -> Number {
        self.0.x(self.0.last())
    }

    /// The height of the ground at `x`, in O(log n).
    ///
    /// # Errors
    /// If `x` is not a number, or is outside the terrain.
    pub fn height_at(&self, x: impl ToNumber) -> Result<Number, Error> {
        let (x, spot) = self.find(x)?;
        Ok(self.0.height(spot, &x))
    }

    /// The x of each vertex that is higher than both its neighbours, and of the middle vertex of each level top.
    ///
    /// ```
    /// # use vorvis_terrain::Terrain;
    /// let hills = Terrain::new([9, 1, 4, 2, 5, 5, 5, 0, 3, 3].into_iter().enumerate())?;
    /// assert_eq!(hills.summits(), [2.into(), 5.into()]);
    /// # Ok::<(), vorvis_terrain::Error>(())
    /// ```
    pub fn summits(&self) -> Vec<Number> {
        let (mut summits, mut climbed_to) = (Vec::new(), None);
        for (edge, (from, to)) in self.vertices().zip(self.vertices().skip(1)).enumerate() {
            if to.y > from.y {
                climbed_to = Some(edge + 1);
            } else if to.y < from.y {
                summits.extend(climbed_to.take().map(|first: usize| self.0.x(first.midpoint(edge))));
            }
        }
        summits
    }

    pub(crate) fn find(&self, x: impl ToNumber) -> Result<(Number, Spot), Error> {
        let x = x.to_number()?;
        let spot = self.0.locate(&x).ok_or(Error::OutsideTerrain)?;
        Ok((x, spot))
    }
}

/// Terrains are equal when their vertices are.
impl PartialEq for Terrain {
    fn eq(&self, other: &Self) -> bool {
        self.vertices().eq(other.vertices())
    }
}

impl Eq for Terrain {}

impl fmt::Debug for Terrain {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Terrain({} vertices from {} to {})", self.vertex_count(), self.start(), self.end())
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Terrain {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.vertices().map(<[Number; 2]>::from))
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Terrain {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(Vec::<[Number; 2]>::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
