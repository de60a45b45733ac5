//! The public queries about length along the ground.

use vorvis_exact::internal::{Arithmetic, RootSum};
use vorvis_exact::{Number, Real, ToNumber, nearest_f64};

use crate::length::Tally;
use crate::terrain::chain;
use crate::vertices::Spot;
use crate::{Error, Terrain};

impl Terrain {
    /// The exact length of the ground between two positions, in time that grows at most with the edges between.
    ///
    /// # Errors
    /// If either is not a number, or is outside the terrain.
    ///
    /// ```
    /// # use vorvis_terrain::Terrain;
    /// let terrain = Terrain::new([(0, 2), (2, 0), (3, 1), (4, 2)])?;
    /// assert_eq!(terrain.length_between(0, 2)?, terrain.length_between(4, 2)?); // √8 = √2 + √2
    /// # Ok::<(), vorvis_terrain::Error>(())
    /// ```
    pub fn length_between(&self, a: impl ToNumber, b: impl ToNumber) -> Result<Real, Error> {
        Ok(self.length::<RootSum>(&self.sorted(a, b)?).into())
    }

    /// The nearest `f64` to [`length_between`](Self::length_between), usually in O(log n).
    /// The first call of either takes O(n).
    ///
    /// # Errors
    /// If either is not a number, or is outside the terrain.
    pub fn length_between_f64(&self, a: impl ToNumber, b: impl ToNumber) -> Result<f64, Error> {
        let ends = self.sorted(a, b)?;
        Ok(nearest_f64!(A => self.length::<A>(&ends)))
    }

    fn sorted(&self, a: impl ToNumber, b: impl ToNumber) -> Result<[(Number, Spot); 2], Error> {
        let (a, b) = (self.find(a)?, self.find(b)?);
        Ok(if a.0 <= b.0 { [a, b] } else { [b, a] })
    }

    fn length<A: Arithmetic>(&self, [(a, a_spot), (b, b_spot)]: &[(Number, Spot); 2]) -> A {
        let lengths = chain(self).lengths();
        let from_edge_of_a = |spot: Spot, x: &Number| {
            let mut tally = Tally::default();
            lengths.add_to(&mut tally, a_spot.left, spot, x);
            tally.length::<A>()
        };
        A::cached_wide(
            || lengths.to_point(*b_spot, b) - lengths.to_point(*a_spot, a),
            || from_edge_of_a(*b_spot, b) - from_edge_of_a(*a_spot, a),
        )
    }
}
