//! Exact values that may be irrational.

use std::cmp::Ordering;
use std::fmt;

use rug::Rational;

use crate::arithmetic::{Arithmetic, RootSum};
use crate::{Number, rounding};

/// An exact sum of square roots, such as `8/5` or `1 + 3*sqrt(2)`.
///
/// Order and equality are exact. Their cost grows with the number of roots and with how close the values are.
///
/// ```
/// # use vorvis_exact::{Number, Real};
/// let root = |n: i32| Real::sqrt(&Number::from(n)).unwrap();
/// assert_eq!(root(2) + root(2), root(8));
/// assert!(root(2) + root(3) < root(10));
/// assert_eq!((root(8) - root(2) - root(2)).to_number(), Some(Number::ZERO));
/// ```
#[derive(Clone, Default)]
pub struct Real(RootSum);

impl Real {
    /// The square root of `number`, or `None` if it is negative.
    pub fn sqrt(number: &Number) -> Option<Self> {
        (!number.is_negative()).then(|| Self(RootSum::of(number).sqrt()))
    }

    /// The value, if it is rational.
    pub fn to_number(&self) -> Option<Number> {
        self.0.roots.is_empty().then(|| self.0.rational.clone().into())
    }

    /// The nearest `f64`; infinite beyond the range of floats.
    pub fn to_f64(&self) -> f64 {
        self.0.refine(rounding::nearest_f64)
    }

    /// Seventeen significant digits in exponent form, also beyond the range of floats.
    pub fn to_scientific(&self) -> String {
        self.0.refine(rounding::scientific)
    }

    /// The nearest `f64` to the square root of the absolute value.
    pub fn sqrt_to_f64(&self) -> f64 {
        self.round_sqrt(Self::to_f64)
    }

    /// The square root of the absolute value, as [`to_scientific`](Self::to_scientific) writes it.
    pub fn sqrt_to_scientific(&self) -> String {
        self.round_sqrt(Self::to_scientific)
    }

    fn round_sqrt<T: PartialEq>(&self, rounding: fn(&Self) -> T) -> T {
        // The sign tells apart the ends of an interval that straddles zero.
        let round =
            |bound: &Rational| (bound.cmp0(), rounding(&Self(RootSum::from(bound.clone().abs()).sqrt())));
        self.0.refine(round).1
    }
}

#[doc(hidden)]
impl From<RootSum> for Real {
    fn from(sum: RootSum) -> Self {
        Self(sum.joined())
    }
}

impl From<Number> for Real {
    fn from(number: Number) -> Self {
        Self(RootSum::of(&number))
    }
}

impl std::ops::Add for Real {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        (self.0 + other.0).into()
    }
}

impl std::ops::Sub for Real {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        (self.0 - other.0).into()
    }
}

impl std::iter::Sum for Real {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(RootSum::default(), |sum, term| sum + term.0).into()
    }
}

impl Ord for Real {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0.clone() - other.0.clone()).exact_sign()
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Real {}

/// Equal irrational values may print differently, as `1*sqrt(8)` and `2*sqrt(2)` do.
impl fmt::Display for Real {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.0.rational)?;
        self.0.roots.iter().try_for_each(|(radicand, coefficient)| {
            let sign = if coefficient.is_negative() { '-' } else { '+' };
            write!(formatter, " {sign} {}*sqrt({radicand})", *coefficient.as_abs())
        })
    }
}

impl fmt::Debug for Real {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Real({self})")
    }
}
