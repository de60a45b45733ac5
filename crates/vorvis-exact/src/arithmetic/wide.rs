//! The third rung: an unevaluated sum of two floats, with a running error bound.
//!
//! It also rounds boundaries for output, and holds the running length of a terrain.

use std::cmp::Ordering;
use std::num::NonZeroU64;
use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::Rational;

use super::{Approx, Arithmetic, BOUND_SLACK, FLOAT_ERROR, TINY, UNIT_ROUNDOFF};
use crate::Number;
use crate::number::{Repr, machine_parts};

/// With u the unit roundoff, a `low` part is at most u of its `high` one. Each operation finds exactly what
/// rounding the `high` parts lost. What it then rounds or drops is at most, in u² of the magnitude that it
/// passes to [`Wide::rounded`]:
///
/// | | terms | total |
/// |---|---|--:|
/// | + | the sum of the lows 1; adding what was lost 2 | 3 |
/// | × | low × low, dropped, 1; two cross products 2; their sum 2; adding what was lost 3 | 8 |
/// | ÷ | quotient × low 1; the two sums of the remainder 2 + 3; dividing it 3, by `high` alone 3 | 12 |
/// | √ | the sum of the residual 1.5; dividing it 1.5; the second-order term of Newton's step 1.2 | 5 |
///
/// Inherited errors are worked out from `high` alone, which is off by a share u: `BOUND_SLACK` covers that.
const OPERATION_ERROR: f64 = 64.0 * UNIT_ROUNDOFF * UNIT_ROUNDOFF;

/// The true value lies within `error` of `high + low`, and `high` is that sum rounded.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wide {
    high: f64,
    low: f64,
    error: f64,
}

/// The rounded sum and exactly what the rounding lost (Knuth).
#[inline]
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let b_part = sum - a;
    (sum, (a - (sum - b_part)) + (b - b_part))
}

impl Wide {
    #[inline]
    fn rounded(high: f64, low: f64, magnitude: f64, inherited: f64) -> Self {
        let (high, low) = two_sum(high, low);
        Self { high, low, error: inherited + (OPERATION_ERROR * magnitude.abs() + TINY) }
    }

    /// Splits an integer of up to 64 bits into two floats, exactly.
    #[inline]
    fn of_integer(value: i128) -> Self {
        let (high, low) = two_sum((value >> 32) as i64 as f64 * (1u64 << 32) as f64, f64::from(value as u32));
        Self { high, low, error: TINY }
    }

    fn of_any(number: &Number) -> Self {
        match &number.0 {
            Repr::Small { numerator, denominator } => {
                Self::of_integer((*numerator).into()) / Self::of_integer(denominator.get().into())
            }
            Repr::Big(big) => {
                let high = big.to_f64();
                let low = Rational::from_f64(high).map_or(f64::NAN, |taken| (&**big - taken).to_f64());
                Self::rounded(high, low, high, 0.0)
            }
        }
    }

    /// The leading float with this value's error, as the formulas for inherited errors want it.
    #[inline]
    fn leading(self) -> Approx {
        Approx { value: self.high, error: self.error }
    }

    /// The value as one float and its bound.
    #[inline]
    pub fn narrow(self) -> Approx {
        Approx { value: self.high, error: self.error + self.low.abs() }
    }

    /// The nearest `f64`, if every value within the bound rounds to the same one.
    #[inline]
    pub fn nearest_f64(self) -> Option<f64> {
        // The second term outweighs the rounding of `low ± reach`.
        let reach = self.error * BOUND_SLACK + self.low.abs() * FLOAT_ERROR;
        let ends = [self.low - reach, self.low + reach];
        ends.iter().all(|end| self.high + end == self.high).then_some(self.high)
    }
}

impl Arithmetic for Wide {
    #[inline(always)]
    fn of(number: &Number) -> Self {
        match machine_parts(number) {
            Some((numerator, NonZeroU64::MIN)) if numerator.unsigned_abs() <= 1 << 53 => {
                Self::whole(numerator as f64)
            }
            _ => Self::of_any(number),
        }
    }

    #[inline(always)]
    fn whole(high: f64) -> Self {
        Self { high, low: 0.0, error: TINY }
    }

    #[inline]
    fn cached_wide(wide: impl FnOnce() -> Self, _formula: impl FnOnce() -> Self) -> Self {
        wide()
    }

    #[inline]
    fn sqrt(self) -> Self {
        let root = self.high.sqrt();
        let newton_step = (root.mul_add(-root, self.high) + self.low) / (2.0 * root);
        Self::rounded(root, newton_step, root, self.leading().root_error(root))
    }

    #[inline]
    fn sign(&self) -> Option<Ordering> {
        self.narrow().sign()
    }
}

impl Add for Wide {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let (high, lost) = two_sum(self.high, other.high);
        let magnitude = self.high.abs() + other.high.abs();
        Self::rounded(high, lost + (self.low + other.low), magnitude, self.error + other.error)
    }
}

impl Sub for Wide {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Neg for Wide {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low, ..self }
    }
}

impl Mul for Wide {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let high = self.high * other.high;
        let low = self.high.mul_add(other.high, -high) + (self.high * other.low + self.low * other.high);
        Self::rounded(high, low, high, self.leading().product_error(other.leading()))
    }
}

impl Div for Wide {
    type Output = Self;
    #[inline]
    fn div(self, divisor: Self) -> Self {
        let high = self.high / divisor.high;
        let remainder = high.mul_add(-divisor.high, self.high) + (self.low - high * divisor.low);
        Self::rounded(
            high,
            remainder / divisor.high,
            high,
            self.leading().quotient_error(divisor.leading(), high),
        )
    }
}

#[cfg(test)]
mod tests;
