//! The second rung: exact fractions of machine integers.

use std::cmp::Ordering;
use std::num::NonZeroU64;
use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::Rational;

use super::Arithmetic;
use crate::Number;
use crate::number::{from_machine_parts, machine_parts};

/// An unreduced fraction, or the mark that an overflow or an irrational root has lost the value.
#[derive(Clone, Copy, Debug)]
pub struct Fraction {
    numerator: i128,
    /// Positive, or zero once the value is lost.
    denominator: i128,
}

pub(crate) fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// Most factors fit 64 bits, and then one instruction multiplies them with no overflow to check.
#[inline]
fn product(a: i128, b: i128) -> Option<i128> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => Some(i128::from(a) * i128::from(b)),
        _ => a.checked_mul(b),
    }
}

/// `multiple / divisor`, if both fit 64 bits and it leaves no remainder.
#[inline]
fn exact_quotient(multiple: i128, divisor: i128) -> Option<i128> {
    let (multiple, divisor) = (u64::try_from(multiple).ok()?, u64::try_from(divisor).ok()?);
    (multiple.checked_rem(divisor)? == 0).then(|| (multiple / divisor).into())
}

impl Fraction {
    const LOST: Self = Self { numerator: 0, denominator: 0 };

    #[inline]
    fn new(numerator: Option<i128>, denominator: Option<i128>) -> Self {
        match (numerator, denominator) {
            (Some(numerator), Some(denominator)) => Self { numerator, denominator },
            _ => Self::LOST,
        }
    }

    /// The value, unless it is lost.
    #[inline]
    pub fn to_number(self) -> Option<Number> {
        (!self.is_lost()).then(|| self.small().unwrap_or_else(|| self.reduced()))
    }

    #[inline]
    fn small(self) -> Option<Number> {
        let denominator = NonZeroU64::new(self.denominator.try_into().ok()?)?;
        Some(from_machine_parts(self.numerator.try_into().ok()?, denominator))
    }

    fn reduced(self) -> Number {
        let common = gcd(self.numerator.unsigned_abs(), self.denominator.unsigned_abs()) as i128;
        let reduced = Self { numerator: self.numerator / common, denominator: self.denominator / common };
        reduced.small().unwrap_or_else(|| Rational::from((reduced.numerator, reduced.denominator)).into())
    }

    fn add_unlike(self, other: Self) -> Option<Self> {
        let (fine, coarse) = if self.denominator > other.denominator { (self, other) } else { (other, self) };
        // One power of ten divides another, so sums of decimals stay short.
        let (fine_factor, coarse_factor) = exact_quotient(fine.denominator, coarse.denominator)
            .map_or((coarse.denominator, fine.denominator), |factor| (1, factor));
        let numerator =
            product(fine.numerator, fine_factor)?.checked_add(product(coarse.numerator, coarse_factor)?);
        Some(Self::new(numerator, product(fine.denominator, fine_factor)))
    }
}

impl Arithmetic for Fraction {
    #[inline]
    fn of(number: &Number) -> Self {
        machine_parts(number).map_or(Self::LOST, |(numerator, denominator)| Self {
            numerator: numerator.into(),
            denominator: denominator.get().into(),
        })
    }

    fn sqrt(self) -> Self {
        // √(p/q) = √(pq)/q
        let root = product(self.numerator, self.denominator)
            .and_then(|radicand| radicand.checked_isqrt().filter(|root| root * root == radicand));
        Self::new(root, Some(self.denominator))
    }

    #[inline]
    fn sign(&self) -> Option<Ordering> {
        (!self.is_lost()).then(|| self.numerator.cmp(&0))
    }

    #[inline]
    fn is_lost(&self) -> bool {
        self.denominator == 0
    }
}

impl Add for Fraction {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        if self.denominator == other.denominator {
            Self::new(self.numerator.checked_add(other.numerator), Some(self.denominator))
        } else {
            self.add_unlike(other).unwrap_or(Self::LOST)
        }
    }
}

impl Sub for Fraction {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Neg for Fraction {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::new(self.numerator.checked_neg(), Some(self.denominator))
    }
}

impl Mul for Fraction {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(product(self.numerator, other.numerator), product(self.denominator, other.denominator))
    }
}

impl Div for Fraction {
    type Output = Self;
    #[inline]
    fn div(self, divisor: Self) -> Self {
        if divisor.is_lost() {
            return Self::LOST;
        }
        let reciprocal = Self::new(
            Some(divisor.denominator * divisor.numerator.signum()),
            divisor.numerator.checked_abs(),
        );
        if self.denominator == divisor.denominator {
            Self::new(product(self.numerator, divisor.numerator.signum()), Some(reciprocal.denominator))
        } else {
            self * reciprocal
        }
    }
}
