//! The arithmetics of the ladder. A formula is written once, for any [`Arithmetic`].

mod approx;
mod fraction;
mod root_sum;
mod select;
mod short;
mod wide;

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use nalgebra::Point2;

pub use approx::Approx;
pub use fraction::Fraction;
pub(crate) use fraction::gcd;
pub use root_sum::RootSum;
use select::Select;
pub use short::Short;
pub use wide::Wide;

use crate::Number;
use crate::number::Repr;

/// 2⁻⁵³: the relative error of one rounding to nearest.
pub const UNIT_ROUNDOFF: f64 = f64::EPSILON / 2.0;

/// A float that stands for an exact value lies within `FLOAT_ERROR · |float| + TINY` of it.
///
/// Converting a [`Number`] takes three roundings or one truncation; the rest is room for short formulas.
pub const FLOAT_ERROR: f64 = 8.0 * UNIT_ROUNDOFF;

/// An absolute error that covers underflow. Its square is a normal float, so bounds never turn subnormal,
/// which is slow. Values smaller than it go to the exact rungs.
pub const TINY: f64 = 1e-150;

/// Error bounds are themselves rounded. This covers 2³⁰ roundings in a row, more than any formula has.
const BOUND_SLACK: f64 = 1.0 + 1.0 / (1 << 20) as f64;

/// Numbers that may fail to know their own sign, but never get it wrong.
///
/// A formula may divide only by a nonzero rational or single root, and take roots only of rationals ≥ 0.
pub trait Arithmetic:
    Select
    + Clone
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// The number, as closely as this arithmetic can hold it.
    fn of(number: &Number) -> Self;

    /// The square root.
    fn sqrt(self) -> Self;

    /// How the value compares with zero, if that is certain.
    fn sign(&self) -> Option<Ordering>;

    /// Whether no further operation can bring the value back, so that a long formula may stop early.
    #[inline(always)]
    fn is_lost(&self) -> bool {
        false
    }

    /// A value known beforehand to within [`FLOAT_ERROR`], which spares the float rung its formula.
    #[inline(always)]
    fn cached(_float: f64, formula: impl FnOnce() -> Self) -> Self {
        formula()
    }

    /// A value known as a [`Wide`], which spares both inexact rungs its formula.
    #[inline(always)]
    fn cached_wide(_wide: impl FnOnce() -> Wide, formula: impl FnOnce() -> Self) -> Self {
        formula()
    }

    /// A value that is seldom an integer, which spares [`Short`] its formula.
    #[inline(always)]
    fn unless_whole(formula: impl FnOnce() -> Self) -> Self {
        formula()
    }

    /// An integer.
    #[inline(always)]
    fn integer(value: i64) -> Self {
        Self::cached(value as f64, || Self::of(&value.into()))
    }

    /// A float that holds an integer of at most 53 bits exactly.
    #[inline(always)]
    fn whole(value: f64) -> Self {
        Self::integer(value as i64)
    }

    /// The value times itself.
    #[inline(always)]
    fn squared(self) -> Self {
        self.clone() * self
    }
}

/// A number beside its float, for values that many predicates read.
#[derive(Clone, Debug)]
pub struct Scalar {
    /// The exact value.
    pub number: Number,
    /// Within [`FLOAT_ERROR`] of it.
    pub float: f64,
}

impl Scalar {
    /// Converts the number once.
    pub fn new(number: Number) -> Self {
        Self { float: Self::float_of(&number), number }
    }

    /// A float within [`FLOAT_ERROR`] of the number: quicker than the nearest one.
    #[inline(always)]
    pub fn float_of(number: &Number) -> f64 {
        match &number.0 {
            Repr::Small { numerator, denominator } if denominator.get() == 1 => *numerator as f64,
            Repr::Small { numerator, denominator } => *numerator as f64 / denominator.get() as f64,
            Repr::Big(big) => big.to_f64(),
        }
    }

    /// The value in any arithmetic.
    #[inline(always)]
    pub fn get<A: Arithmetic>(&self) -> A {
        A::cached(self.float, || A::of(&self.number))
    }
}

/// A point or a vector in any arithmetic.
#[derive(Clone, Copy, Debug)]
pub struct Xy<A> {
    /// Rightwards.
    pub x: A,
    /// Upwards.
    pub y: A,
}

impl Xy<Scalar> {
    /// The point in any arithmetic.
    #[inline(always)]
    pub fn get<A: Arithmetic>(&self) -> Xy<A> {
        Xy { x: self.x.get(), y: self.y.get() }
    }
}

impl<A: Arithmetic> Xy<A> {
    /// The point, as closely as the arithmetic can hold it.
    pub fn of(point: &Point2<Number>) -> Self {
        Self { x: A::of(&point.x), y: A::of(&point.y) }
    }

    /// Positive where `other` points anticlockwise of `self`.
    #[inline(always)]
    pub fn cross(self, other: Self) -> A {
        self.x * other.y - self.y * other.x
    }

    /// The scalar product.
    #[inline(always)]
    pub fn dot(self, other: Self) -> A {
        self.x * other.x + self.y * other.y
    }

    /// The squared length.
    #[inline(always)]
    pub fn norm_squared(self) -> A {
        self.x.squared() + self.y.squared()
    }

    /// The point that lies `share` of the way to `end`.
    #[inline(always)]
    pub fn towards(self, end: Self, share: A) -> Self {
        let step = end - self.clone();
        Self { x: self.x + step.x * share.clone(), y: self.y + step.y * share }
    }
}

impl<A: Arithmetic> Sub for Xy<A> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}
