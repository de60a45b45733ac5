//! Exact positions, as maps hand them out.

use std::cmp::Ordering;
use std::fmt;
use std::panic::RefUnwindSafe;

use vorvis_exact::internal::{Arithmetic, Fraction, RootSum};
use vorvis_exact::{Number, Real, ToNumber, nearest_f64, sign};

use crate::Error;
use crate::chain::Chain;
use crate::cut::{Cut, Recipe, Recipes};

/// [`Recipes`] as a trait object, so that one map type serves every layer.
pub trait Locator: Send + Sync + RefUnwindSafe {
    /// The chain that the cuts lie on.
    fn ground_chain(&self) -> &Chain;
    /// The nearest float to the cut's x.
    fn x_f64(&self, cut: Cut) -> f64;
    /// The cut's x, if machine integers can find it.
    fn x_fraction(&self, cut: Cut) -> Option<Number>;
    /// The cut's x.
    fn x_real(&self, cut: Cut) -> Real;
    /// Orders the cut's x and a number.
    fn compare_x(&self, cut: Cut, x: &Number) -> Ordering;
}

impl<R: Recipes + Send + RefUnwindSafe> Locator for R {
    fn ground_chain(&self) -> &Chain {
        self.chain()
    }

    fn x_f64(&self, cut: Cut) -> f64 {
        if cut.is_on_vertex() {
            self.chain().x(cut.edge()).to_f64()
        } else {
            nearest_f64!(A => self.x::<A>(cut))
        }
    }

    fn x_fraction(&self, cut: Cut) -> Option<Number> {
        self.x::<Fraction>(cut).to_number()
    }

    fn x_real(&self, cut: Cut) -> Real {
        self.x::<RootSum>(cut).into()
    }

    fn compare_x(&self, cut: Cut, x: &Number) -> Ordering {
        sign!(A => self.x::<A>(cut) - A::of(x))
    }
}

/// An exact x on a terrain, such as the boundary of a region. It borrows the map that it came from.
///
/// It is a small recipe, and its value is worked out on demand. Most positions are rational; a limited
/// range and the distance along the terrain give irrational ones. Order and equality are exact for all.
/// It prints as a reduced fraction, or as `~` and a decimal if irrational.
#[derive(Clone, Copy)]
pub struct Position<'a> {
    locator: &'a dyn Locator,
    cut: Cut,
}

/// The position of a cut.
#[inline]
pub fn position(locator: &dyn Locator, cut: Cut) -> Position<'_> {
    Position { locator, cut }
}

impl Position<'_> {
    /// The nearest `f64`, usually in constant time and without allocating.
    pub fn to_f64(self) -> f64 {
        self.locator.x_f64(self.cut)
    }

    /// The exact value if it is rational. It may cost as much as [`to_real`](Self::to_real).
    pub fn to_number(self) -> Option<Number> {
        self.locator.x_fraction(self.cut).or_else(|| self.to_real().to_number())
    }

    /// The exact value. Halfway along the terrain between two points, it has a root for each edge between.
    pub fn to_real(self) -> Real {
        self.locator.x_real(self.cut)
    }
}

impl Ord for Position<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        // Correct rounding is monotone, so different floats settle it.
        match self.to_f64().partial_cmp(&other.to_f64()) {
            Some(order) if order.is_ne() => order,
            _ => self.to_real().cmp(&other.to_real()),
        }
    }
}

impl PartialOrd for Position<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Position<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Position<'_> {}

impl fmt::Display for Position<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_number() {
            Some(number) => number.fmt(formatter),
            None => formatter.write_str("~").and_then(|()| self.to_f64().fmt(formatter)),
        }
    }
}

impl fmt::Debug for Position<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Position({self})")
    }
}

/// An x that a caller asks about, ready to be compared with cuts.
pub struct Query<'a> {
    locator: &'a dyn Locator,
    x: Number,
    rank: u64,
}

impl<'a> Query<'a> {
    /// Locates `x`.
    ///
    /// # Errors
    /// If it is not a number, or is outside the chain.
    pub fn new(locator: &'a dyn Locator, x: impl ToNumber) -> Result<Self, Error> {
        let mut query = Self { locator, x: x.to_number()?, rank: 0 };
        let spot = query.chain().locate(&query.x).ok_or(Error::OutsideTerrain)?;
        let cut = match spot.left {
            vertex if vertex == spot.right => Cut::before_vertex(vertex),
            edge => query.cut(edge, Recipe { kind: 0, operands: [0; 2] }),
        };
        query.rank = cut.rank();
        Ok(query)
    }

    /// Whether x lies beyond the cut.
    pub fn is_beyond(&self, cut: Cut) -> bool {
        let order = cut.rank().cmp(&self.rank).then_with(|| self.locator.compare_x(cut, &self.x));
        order.is_lt() || order.is_eq() && !cut.is_after()
    }
}

impl Recipes for Query<'_> {
    fn chain(&self) -> &Chain {
        self.locator.ground_chain()
    }

    fn share<A: Arithmetic>(&self, edge: usize, _recipe: Recipe) -> A {
        self.chain().share_of(edge, A::of(&self.x))
    }
}

impl fmt::Debug for Query<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Query({})", self.x)
    }
}
