//! Exact positions, as maps hand them out.

use std::cmp::Ordering;
use std::fmt;
use std::panic::RefUnwindSafe;

use vorvis_exact::internal::{Arithmetic, Fraction, RootSum, Short};
use vorvis_exact::{Number, Real, nearest_f64, sign};

use crate::chain::Chain;
use crate::cut::{Cut, Recipes};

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
            self.x::<Short>(cut).nearest_f64().unwrap_or_else(|| nearest_f64!(A => self.x::<A>(cut)))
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
    #[inline]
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
