//! The first rung: a float with a running error bound.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Arithmetic, BOUND_SLACK, FLOAT_ERROR, Scalar, TINY, UNIT_ROUNDOFF, Wide};
use crate::Number;

/// The true value lies within `error` of `value`.
///
/// Overflow makes the bound infinite or NaN. Every comparison with it then fails, so nothing is decided.
#[derive(Clone, Copy, Debug)]
pub struct Approx {
    pub(super) value: f64,
    pub(super) error: f64,
}

impl Approx {
    /// An estimate with a bound that the caller has proven.
    #[inline(always)]
    pub fn new(value: f64, error: f64) -> Self {
        Self { value, error }
    }

    /// The estimate.
    #[inline(always)]
    pub fn value(self) -> f64 {
        self.value
    }

    /// A bound on the distance to the true value.
    #[inline(always)]
    pub fn error(self) -> f64 {
        self.error * BOUND_SLACK
    }

    /// The result of one float operation, whose operands' errors move it by at most `inherited`.
    #[inline(always)]
    fn rounded(value: f64, inherited: f64) -> Self {
        Self { value, error: inherited + (UNIT_ROUNDOFF * value.abs() + TINY) }
    }

    /// Bounds |a/b − a′/b′| by (Δa + |a/b|·Δb) / (|b| − Δb). Infinite where the divisor may be near zero.
    #[inline(always)]
    pub(super) fn quotient_error(self, divisor: Self, quotient: f64) -> f64 {
        if divisor.value.abs() > 2.0 * divisor.error {
            (self.error + quotient.abs() * divisor.error) / (divisor.value.abs() - divisor.error)
        } else {
            f64::INFINITY
        }
    }

    /// Bounds |ab − a′b′|.
    #[inline(always)]
    pub(super) fn product_error(self, other: Self) -> f64 {
        self.value.abs() * other.error + self.error * (other.value.abs() + other.error)
    }

    /// Bounds |√a − √a′| = |a − a′| / (√a + √a′). Not finite unless a > 0.
    #[inline(always)]
    pub(super) fn root_error(self, root: f64) -> f64 {
        self.error / root
    }
}

impl Arithmetic for Approx {
    #[inline(always)]
    fn of(number: &Number) -> Self {
        Self::cached(Scalar::float_of(number), || unreachable!("floats need no formula"))
    }

    #[inline(always)]
    fn cached(value: f64, _formula: impl FnOnce() -> Self) -> Self {
        Self { value, error: FLOAT_ERROR * value.abs() + TINY }
    }

    #[inline(always)]
    fn cached_wide(wide: impl FnOnce() -> Wide, _formula: impl FnOnce() -> Self) -> Self {
        wide().narrow()
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        let root = self.value.sqrt();
        Self::rounded(root, self.root_error(root))
    }

    #[inline(always)]
    fn sign(&self) -> Option<Ordering> {
        (self.value.abs() > self.error()).then(|| self.value.total_cmp(&0.0))
    }
}

impl Add for Approx {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::rounded(self.value + other.value, self.error + other.error)
    }
}

impl Sub for Approx {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Neg for Approx {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { value: -self.value, ..self }
    }
}

impl Mul for Approx {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self::rounded(self.value * other.value, self.product_error(other))
    }
}

impl Div for Approx {
    type Output = Self;
    #[inline(always)]
    fn div(self, divisor: Self) -> Self {
        let quotient = self.value / divisor.value;
        Self::rounded(quotient, self.quotient_error(divisor, quotient))
    }
}
