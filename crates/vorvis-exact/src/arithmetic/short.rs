//! A shortcut for rounding a boundary: fractions of integers so short that floats hold them exactly.

use std::cmp::Ordering;
use std::num::NonZeroU64;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Approx, Arithmetic, Fraction, RootSum, Select, Wide};
use crate::Number;
use crate::number::machine_parts;

/// Floats hold every integer below this. A result that reaches it is not rounded to below it.
const LIMIT: f64 = (1u64 << 53) as f64;

/// An unreduced fraction, exact unless it is lost. It takes only integers in, so most denominators are the
/// constant 1 and cost nothing.
#[derive(Clone, Copy, Debug)]
pub struct Short {
    numerator: f64,
    denominator: f64,
    /// At least the magnitude of every integer on the way here. It is a sum, as that keeps a NaN.
    size: f64,
}

impl Short {
    const LOST: Self = Self { numerator: 0.0, denominator: 1.0, size: f64::INFINITY };

    #[inline(always)]
    fn new(numerator: f64, denominator: f64, size: f64) -> Self {
        Self { numerator, denominator, size: size + (numerator.abs() + denominator.abs()) }
    }

    /// The nearest `f64`, unless the value is lost. The division is the only rounding.
    #[inline(always)]
    pub fn nearest_f64(self) -> Option<f64> {
        // Adding zero turns −0 into 0.
        (!self.is_lost()).then(|| self.numerator / self.denominator + 0.0)
    }
}

impl Select for Short {
    #[inline(always)]
    fn select(
        _: impl FnOnce() -> Approx,
        _: impl FnOnce() -> Fraction,
        _: impl FnOnce() -> Wide,
        _: impl FnOnce() -> RootSum,
    ) -> Self {
        Self::LOST
    }
}

impl Arithmetic for Short {
    #[inline(always)]
    fn of(number: &Number) -> Self {
        match machine_parts(number) {
            Some((numerator, NonZeroU64::MIN)) => Self::whole(numerator as f64),
            _ => Self::LOST,
        }
    }

    #[inline(always)]
    fn whole(numerator: f64) -> Self {
        Self { numerator, denominator: 1.0, size: numerator.abs() + 1.0 }
    }

    #[inline(always)]
    fn unless_whole(_formula: impl FnOnce() -> Self) -> Self {
        Self::LOST
    }

    #[inline(always)]
    fn cached_wide(_wide: impl FnOnce() -> Wide, _formula: impl FnOnce() -> Self) -> Self {
        Self::LOST
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self::LOST
    }

    fn sign(&self) -> Option<Ordering> {
        self.nearest_f64()?.partial_cmp(&0.0)
    }

    #[inline(always)]
    fn is_lost(&self) -> bool {
        self.size.partial_cmp(&LIMIT) != Some(Ordering::Less)
    }
}

impl Add for Short {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            numerator: self.numerator * other.denominator + other.numerator * self.denominator,
            denominator: self.denominator * other.denominator,
            size: self.size * other.denominator.abs() + other.size * self.denominator.abs(),
        }
    }
}

impl Sub for Short {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Neg for Short {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }
}

impl Mul for Short {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self::new(
            self.numerator * other.numerator,
            self.denominator * other.denominator,
            self.size + other.size,
        )
    }
}

impl Div for Short {
    type Output = Self;
    #[inline(always)]
    fn div(self, other: Self) -> Self {
        Self::new(
            self.numerator * other.denominator,
            self.denominator * other.numerator,
            self.size + other.size,
        )
    }
}
