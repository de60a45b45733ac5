//! Validates vertices as they arrive.

use std::sync::Arc;

use vorvis_exact::Number;
use vorvis_exact::internal::Decimal;

use crate::chain::Chain;
use crate::coordinates::Coordinates;
use crate::vertices::Vertices;
use crate::{Error, Terrain};

/// Builds a [`Terrain`] one vertex at a time, or from parts that were built in parallel.
///
/// ```
/// # use vorvis_terrain::Terrain;
/// let mut builder = Terrain::builder();
/// for x in 0..5 {
///     builder.push(x.into(), (x * x).into())?;
/// }
/// assert_eq!(builder.build()?.vertex_count(), 5);
/// # Ok::<(), vorvis_terrain::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct TerrainBuilder {
    xs: Coordinates,
    ys: Coordinates,
    last_x: Option<Number>,
}

/// Adds many vertices, several times quicker than one by one. If any is refused, none is added.
pub fn push_decimals(builder: &mut TerrainBuilder, xs: &[Decimal], ys: &[Decimal]) -> Option<()> {
    let rises = |a: &Decimal, b: &Decimal| {
        if a.places == b.places { a.digits < b.digits } else { a.number() < b.number() }
    };
    let (Some(first), Some(last)) = (xs.first(), xs.last()) else { return Some(()) };
    builder
        .admit(&first.number(), xs.len())
        .ok()
        .filter(|()| xs.len() == ys.len() && xs.is_sorted_by(rises))?;
    builder.xs.extend(xs);
    builder.ys.extend(ys);
    builder.last_x = Some(last.number());
    Some(())
}

impl TerrainBuilder {
    /// An empty builder with room for `vertices`, up to [`Terrain::MAX_VERTICES`].
    pub fn with_capacity(vertices: usize) -> Self {
        let axis = || Coordinates::with_capacity(vertices.min(Terrain::MAX_VERTICES));
        Self { xs: axis(), ys: axis(), last_x: None }
    }

    /// How many vertices have been added.
    pub fn vertex_count(&self) -> usize {
        self.xs.floats.len()
    }

    /// Adds a vertex, in amortised constant time.
    ///
    /// # Errors
    /// If `x` is not right of the last vertex, or the terrain is full. The builder is then unchanged.
    #[inline(always)]
    pub fn push(&mut self, x: Number, y: Number) -> Result<(), Error> {
        self.admit(&x, 1)?;
        self.xs.push(&x);
        self.ys.push(&y);
        self.last_x = Some(x);
        Ok(())
    }

    /// Adds the vertices of `other`, in time linear in their number.
    ///
    /// # Errors
    /// As [`push`](Self::push).
    pub fn append(&mut self, other: &Self) -> Result<(), Error> {
        if other.last_x.is_some() {
            self.admit(&other.xs.number(0), other.vertex_count())?;
            self.xs.append(&other.xs);
            self.ys.append(&other.ys);
            self.last_x.clone_from(&other.last_x);
        }
        Ok(())
    }

    #[inline(always)]
    fn admit(&self, first_x: &Number, count: usize) -> Result<(), Error> {
        let index = self.vertex_count();
        if self.last_x.as_ref().is_some_and(|last| last >= first_x) {
            Err(Error::NotIncreasing { index })
        } else if index + count > Terrain::MAX_VERTICES {
            Err(Error::TooManyVertices)
        } else {
            Ok(())
        }
    }

    /// Indexes the vertices, in linear time.
    ///
    /// # Errors
    /// If there are fewer than two.
    pub fn build(self) -> Result<Terrain, Error> {
        if self.vertex_count() < 2 {
            return Err(Error::TooFewVertices);
        }
        Ok(Terrain::from_chain(Chain::new(Vertices { xs: Arc::new(self.xs), ys: Arc::new(self.ys) })))
    }
}
