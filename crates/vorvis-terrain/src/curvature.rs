//! The Earth's curvature, as a second chain that sight lines use.

use std::sync::Arc;

use rayon::prelude::*;
use vorvis_exact::internal::{Approx, Arithmetic, Scalar};
use vorvis_exact::{Number, Rational, ToNumber, rational};

use crate::chain::Chain;
use crate::coordinates::{Coordinates, Lowering};
use crate::terrain::chain;
use crate::vertices::Vertices;
use crate::{Error, Terrain, TerrainBuilder};

const EARTH_RADIUS_METRES: i64 = 6_371_000;
const LONGEST_RUN_METRES: i64 = 500;

/// A curved Earth, given by its effective radius R. Refraction makes R larger than the true radius.
///
/// Each edge that spans more than 500 m of x is cut into the fewest equal parts of at most 500 m, and then
/// each vertex is lowered by x²/(2R). Coordinates are taken as metres, unless [`in_unit`](Self::in_unit)
/// says otherwise.
///
/// ```
/// # use vorvis_terrain::{Curvature, Terrain};
/// let sea = Terrain::new([(0, 0), (30_000, 0)])?.curved(&Curvature::geometric())?;
/// let eye = |x: i32| Ok::<_, vorvis_terrain::Error>((x, sea.height_at(x)? + 10.into()));
/// assert!(sea.sees(eye(0)?, eye(22_000)?)?);
/// assert!(!sea.sees(eye(0)?, eye(23_000)?)?);
/// # Ok::<(), vorvis_terrain::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Curvature {
    radius_metres: Positive,
    unit_metres: Positive,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(try_from = "Number"))]
struct Positive(Number);

impl TryFrom<Number> for Positive {
    type Error = Error;
    fn try_from(number: Number) -> Result<Self, Error> {
        if number > Number::ZERO { Ok(Self(number)) } else { Err(Error::NotPositive) }
    }
}

impl Curvature {
    /// The most vertices that cutting long edges may add: enough for 2.5 million km.
    pub const MAX_CUTS: usize = 5_000_000;

    #[doc(hidden)]
    pub fn words() -> [(&'static str, Option<Self>); 4] {
        let [geometric, light, radio] = [Self::geometric(), Self::light(), Self::radio()].map(Some);
        [("none", None), ("geometric", geometric), ("light", light), ("radio", radio)]
    }

    /// Straight sight lines over a sphere of 6,371 km.
    pub fn geometric() -> Self {
        Self::earth_times(1, 1)
    }

    /// Visible light in a standard atmosphere: 7/6 of 6,371 km.
    pub fn light() -> Self {
        Self::earth_times(7, 6)
    }

    /// Radio waves in a standard atmosphere: 4/3 of 6,371 km.
    pub fn radio() -> Self {
        Self::earth_times(4, 3)
    }

    fn earth_times(numerator: i64, denominator: i64) -> Self {
        let radius = Rational::from((EARTH_RADIUS_METRES * numerator, denominator));
        Self { radius_metres: Positive(radius.into()), unit_metres: Positive(Number::ONE) }
    }

    /// Any effective radius.
    ///
    /// # Errors
    /// If it is not a number greater than zero.
    pub fn from_radius(metres: impl ToNumber) -> Result<Self, Error> {
        Ok(Self { radius_metres: metres.to_number()?.try_into()?, ..Self::geometric() })
    }

    /// The same Earth, for a terrain whose x and y both count units of so many `metres`.
    ///
    /// # Errors
    /// If it is not a number greater than zero.
    pub fn in_unit(self, metres: impl ToNumber) -> Result<Self, Error> {
        Ok(Self { unit_metres: metres.to_number()?.try_into()?, ..self })
    }

    /// The effective radius in metres.
    pub fn radius(&self) -> &Number {
        &self.radius_metres.0
    }

    fn in_terrain_units(&self, metres: &Number) -> Number {
        rational!(A => A::of(metres) / A::of(&self.unit_metres.0))
    }
}

/// A terrain under curvature. Both chains have the same x coordinates.
#[derive(Clone, Debug)]
pub struct Curved {
    /// The ground as given, with its long edges cut. Distances use it.
    pub ground: Terrain,
    /// The same, lowered. Sight lines use it.
    pub lowered: Terrain,
}

/// Cuts and lowers a terrain.
///
/// # Errors
/// If that would add too many vertices.
pub fn curve(terrain: &Terrain, curvature: &Curvature) -> Result<Curved, Error> {
    let ground = cut_long_edges(terrain, &curvature.in_terrain_units(&LONGEST_RUN_METRES.into()))?;
    let radius = curvature.in_terrain_units(curvature.radius());
    let factor = Number::from((radius.to_rational() * 2u32).recip());
    let Vertices { xs, ys } = Vertices::clone(chain(&ground));
    let factor = Scalar { float: factor.to_f64(), number: factor };
    let ys = Arc::new(Coordinates::lowered(Lowering { xs: Arc::clone(&xs), ys, factor }));
    let lowered = Chain::new(Vertices { xs, ys });
    Ok(Curved { ground, lowered: Terrain::from_chain(lowered) })
}

impl Terrain {
    /// The chain that sight lines meet on a curved Earth, in time linear in its size.
    ///
    /// # Errors
    /// If cutting long edges would add more than [`Curvature::MAX_CUTS`] vertices.
    pub fn curved(&self, curvature: &Curvature) -> Result<Self, Error> {
        Ok(curve(self, curvature)?.lowered)
    }
}

fn cut_long_edges(terrain: &Terrain, longest: &Number) -> Result<Terrain, Error> {
    let given = chain(terrain);
    let longest_approx = Approx::of(longest);
    let is_surely_short = |edge: usize| {
        let excess = given.edge::<Approx>(edge).direction.x - longest_approx;
        excess.sign().is_some_and(|sign| sign.is_lt())
    };
    let doubtful: Vec<usize> =
        (0..given.edge_count()).into_par_iter().filter(|&edge| !is_surely_short(edge)).collect();

    let mut long_edges = Vec::new();
    let mut added: usize = 0;
    for edge in doubtful {
        let ratio = rational!(A => given.edge::<A>(edge).direction.x / A::of(longest));
        if ratio > Number::ONE {
            let parts = ratio.to_rational().ceil().numer().to_usize().unwrap_or(usize::MAX);
            added = added.saturating_add(parts - 1);
            if added > Curvature::MAX_CUTS {
                return Err(Error::TooLongToCurve);
            }
            long_edges.push((edge, parts));
        }
    }
    if long_edges.is_empty() {
        return Ok(terrain.clone());
    }

    let mut builder = TerrainBuilder::with_capacity(terrain.vertex_count() + added);
    let mut long_edges = long_edges.into_iter().peekable();
    for vertex in 0..=given.last() {
        builder.push(given.xs.number(vertex), given.ys.number(vertex))?;
        let parts = long_edges.next_if(|&(edge, _)| edge == vertex).map_or(1, |(_, parts)| parts as i64);
        for part in 1..parts {
            let [x, y] = [&given.xs, &given.ys].map(|axis| {
                let (start, end) = (axis.number(vertex), axis.number(vertex + 1));
                rational!(A => A::of(&start) + (A::of(&end) - A::of(&start)) * A::integer(part) / A::integer(parts))
            });
            builder.push(x, y)?;
        }
    }
    builder.build()
}

#[cfg(test)]
mod tests {
    use vorvis_exact::internal::FLOAT_ERROR;

    use super::*;

    #[test]
    fn lowered_floats_keep_the_error_bound_where_the_drop_cancels_the_height() {
        for (x_scale, y_scale) in [(1, 1), (1, 1000), (7, 1)] {
            let vertex = |i: i64| (Rational::from((i * 37, x_scale)), Rational::from((i * 3 + 1, y_scale)));
            let curvature =
                Curvature::from_radius(Rational::from((100_000 * y_scale, x_scale * x_scale))).unwrap();
            let lowered = Terrain::new((0..3000).map(vertex)).unwrap().curved(&curvature).unwrap();
            for (exact, float) in lowered.vertices().zip(lowered.vertices_f64()) {
                let miss = (exact.y.clone() - float.y.try_into().unwrap()).to_f64().abs();
                assert!(miss <= FLOAT_ERROR * float.y.abs());
            }
        }
    }
}
