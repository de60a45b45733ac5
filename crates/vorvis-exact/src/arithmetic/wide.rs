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

/// With u the unit roundoff, each operation below takes `high` parts exactly, then rounds or drops at most
/// eight terms, each worth at most 4u² of the magnitude that it passes to [`Wide::rounded`].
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
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::arithmetic::RootSum;

    fn exact(float: f64) -> RootSum {
        RootSum::of(&float.try_into().unwrap())
    }

    fn assert_encloses(truth: RootSum, high: f64, low: f64, error: f64) {
        let miss = truth - exact(high) - exact(low);
        assert!(
            (miss.clone() - exact(error)).exact_sign().is_le() && (miss + exact(error)).exact_sign().is_ge()
        );
    }

    /// Each operation on clean operands, and on operands that cancellation has left with large errors.
    fn formulas<A: Arithmetic>([a, b, c, noise]: &[Number; 4]) -> Vec<A> {
        let clean = A::of;
        let noisy = |number: &Number| (A::of(number) + A::of(noise)) - A::of(noise);
        let mut results = vec![clean(a), clean(a) - clean(b), (clean(a) * clean(b) - clean(c)) / clean(b)];
        for (x, y) in [(clean(a), clean(b)), (noisy(a), clean(b)), (clean(a), noisy(b)), (noisy(a), noisy(b))]
        {
            results.extend([x.clone() + y.clone(), x.clone() * y.clone(), x.clone() / y, x.squared().sqrt()]);
        }
        results.push(noisy(&(a * a + b * b)).sqrt());
        results
    }

    fn number() -> impl Strategy<Value = Number> {
        let scale = prop_oneof![Just(0), -70..70i32];
        (any::<i64>(), 0..63u32, any::<u64>(), 0..64u32, scale).prop_map(|(top, cut, bottom, drop, scale)| {
            Number::from(Rational::from((top >> cut | 1i64, bottom >> drop | 1u64)) << scale)
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::with_cases(2000) })]

        #[test]
        fn both_float_rungs_enclose_the_true_value(inputs in [number(), number(), number(), number()]) {
            let floats = formulas::<Approx>(&inputs).into_iter().zip(formulas::<Wide>(&inputs));
            for (truth, (approx, wide)) in formulas::<RootSum>(&inputs).into_iter().zip(floats) {
                for approx in [approx, wide.narrow()].into_iter().filter(|approx| approx.error().is_finite()) {
                    assert_encloses(truth.clone(), approx.value(), 0.0, approx.error());
                }
                if wide.error.is_finite() {
                    assert_encloses(truth.clone(), wide.high, wide.low, wide.error * BOUND_SLACK);
                }
                if let Some(nearest) = wide.nearest_f64() {
                    assert_eq!(nearest, crate::Real::from(truth).to_f64());
                }
            }
        }

        #[test]
        fn bounds_are_tight_where_nothing_cancels(a in number(), b in number()) {
            fn formula<A: Arithmetic>(a: &Number, b: &Number) -> A {
                (A::of(a).squared() + A::of(b).squared()).sqrt() / A::of(b)
            }
            let (approx, wide) = (formula::<Approx>(&a, &b), formula::<Wide>(&a, &b));
            assert!(approx.error() < 1e-14 * approx.value().abs());
            assert!(wide.error < 1e-28 * wide.high.abs());
        }
    }

    #[test]
    fn a_bound_that_reaches_just_past_halfway_stops_the_rounding() {
        let nearest = |low: f64, error: f64| {
            Wide { high: 1.5, low: low * UNIT_ROUNDOFF, error: error * UNIT_ROUNDOFF }.nearest_f64()
        };
        assert_eq!([nearest(0.5, 0.49), nearest(0.5, 0.5), nearest(1.0, 1e-30)], [Some(1.5), None, None]);
        assert_eq!(nearest(1.0, FLOAT_ERROR), None);
        assert_eq!(Wide::cached_wide(|| Wide::whole(7.0), Wide::default).nearest_f64(), Some(7.0));
    }

    #[test]
    fn a_value_halfway_between_floats_is_not_rounded() {
        for (integer, nearest) in
            [((1i64 << 53) + 1, None), ((1 << 53) + 3, None), ((1 << 54) + 1, Some(2f64.powi(54)))]
        {
            assert_eq!(Wide::integer(integer).nearest_f64(), nearest);
        }
    }
}
