//! The exact rational number.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::iter::Sum;
use std::num::NonZeroU64;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use std::sync::Arc;

use rug::Rational;

use crate::arithmetic::{Arithmetic, Wide, gcd};
use crate::{rational, rounding};

/// An exact rational number.
///
/// It takes 16 bytes and allocates only when its numerator or denominator outgrows 64 bits. Parse one
/// from a decimal (`0.1`, `-2.5e3`) or a fraction (`1/3`). It prints as a reduced fraction.
///
/// ```
/// # use vorvis_exact::Number;
/// let tenth: Number = "0.1".parse()?;
/// assert_eq!(tenth.to_string(), "1/10");
/// assert_ne!(tenth, Number::try_from(0.1)?); // a float means its exact binary value
/// # Ok::<(), vorvis_exact::Error>(())
/// ```
#[derive(Clone)]
pub struct Number(pub(crate) Repr);

#[derive(Clone)]
pub(crate) enum Repr {
    /// Not reduced: decimals keep their power of ten, so neighbours usually share a denominator.
    Small { numerator: i64, denominator: NonZeroU64 },
    /// Only values that do not fit `Small`.
    Big(Arc<Rational>),
}

/// The numerator and denominator, not reduced, if they are machine integers.
#[inline]
pub fn machine_parts(number: &Number) -> Option<(i64, NonZeroU64)> {
    match number.0 {
        Repr::Small { numerator, denominator } => Some((numerator, denominator)),
        Repr::Big(_) => None,
    }
}

/// The inverse of [`machine_parts`].
#[inline]
pub const fn from_machine_parts(numerator: i64, denominator: NonZeroU64) -> Number {
    Number(Repr::Small { numerator, denominator })
}

impl Number {
    /// The number 0.
    pub const ZERO: Self = from_machine_parts(0, NonZeroU64::MIN);
    /// The number 1.
    pub const ONE: Self = from_machine_parts(1, NonZeroU64::MIN);
    /// The most digits that the text of a number may have.
    pub const MAX_DIGITS: usize = 2_000;
    /// The largest decimal exponent that the text of a number may have.
    pub const MAX_EXPONENT: u32 = 1_000;

    /// The nearest `f64`; infinite beyond the range of floats.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match machine_parts(self) {
            // Both convert exactly, so the division is the only rounding.
            Some((numerator, denominator)) if numerator.unsigned_abs().max(denominator.get()) <= 1 << 53 => {
                numerator as f64 / denominator.get() as f64
            }
            _ => Wide::of(self).nearest_f64().unwrap_or_else(|| rounding::nearest_f64(&self.to_rational())),
        }
    }

    /// The same value as a `rug` rational. Allocates.
    pub fn to_rational(&self) -> Rational {
        match &self.0 {
            Repr::Small { numerator, denominator } => Rational::from((*numerator, denominator.get())),
            Repr::Big(big) => Rational::clone(big),
        }
    }

    /// Text that parses back to this value: a decimal where the digits end, otherwise a fraction.
    pub fn to_decimal_or_fraction(&self) -> String {
        if let Some((numerator, denominator)) = machine_parts(self)
            && let places = denominator.ilog10()
            && denominator.get() == 10u64.pow(places)
        {
            return rounding::place_point(
                numerator < 0,
                &numerator.unsigned_abs().to_string(),
                places as usize,
            );
        }
        rounding::finite_decimal(&self.to_rational()).unwrap_or_else(|| self.to_string())
    }

    /// Whether the number is less than zero.
    pub fn is_negative(&self) -> bool {
        *self < Self::ZERO
    }

    /// The absolute value.
    ///
    /// ```
    /// # use vorvis_exact::Number;
    /// let thirds = [-1, -2, 4].map(|top| (Number::from(top) / Number::from(3)).abs());
    /// assert_eq!(thirds.iter().sum::<Number>().to_string(), "7/3");
    /// ```
    #[must_use]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self.clone() } else { self.clone() }
    }

    /// The quotient, or `None` if `divisor` is zero.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        (*divisor != Self::ZERO).then(|| rational!(A => A::of(self) / A::of(divisor)))
    }

    fn reduced_machine_parts(&self) -> Option<(i64, u64)> {
        let (numerator, denominator) = machine_parts(self)?;
        let common = gcd(numerator.unsigned_abs().into(), denominator.get().into());
        Some(((i128::from(numerator) / common as i128) as i64, denominator.get() / common as u64))
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (machine_parts(self), machine_parts(other)) {
            (Some((a, b)), Some((c, d))) => {
                (i128::from(a) * i128::from(d.get())).cmp(&(i128::from(c) * i128::from(b.get())))
            }
            _ => self.to_rational().cmp(&other.to_rational()),
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Repr::Small { .. } => self.reduced_machine_parts().hash(state),
            Repr::Big(big) => big.hash(state),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.reduced_machine_parts() {
            Some((numerator, 1)) => numerator.fmt(formatter),
            Some((numerator, denominator)) => formatter.pad_integral(
                numerator >= 0,
                "",
                &format!("{}/{denominator}", numerator.unsigned_abs()),
            ),
            None => self.to_rational().fmt(formatter),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Number({self})")
    }
}

macro_rules! operator {
    ($trait:ident $method:ident, $assign_trait:ident $assign_method:ident) => {
        impl $trait for &Number {
            type Output = Number;
            fn $method(self, other: Self) -> Number {
                rational!(A => A::of(self).$method(A::of(other)))
            }
        }
        impl $trait for Number {
            type Output = Number;
            fn $method(self, other: Self) -> Number {
                (&self).$method(&other)
            }
        }
        impl $assign_trait for Number {
            fn $assign_method(&mut self, other: Self) {
                *self = (&*self).$method(&other);
            }
        }
    };
}
operator!(Add add, AddAssign add_assign);
operator!(Sub sub, SubAssign sub_assign);
operator!(Mul mul, MulAssign mul_assign);

/// Panics if the divisor is zero, as integers do; see [`Number::checked_div`].
impl Div for &Number {
    type Output = Number;
    fn div(self, divisor: Self) -> Number {
        self.checked_div(divisor).expect("attempt to divide by zero")
    }
}

impl Div for Number {
    type Output = Self;
    fn div(self, divisor: Self) -> Self {
        &self / &divisor
    }
}

impl DivAssign for Number {
    fn div_assign(&mut self, divisor: Self) {
        *self = &*self / &divisor;
    }
}

impl Sum for Number {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Self::add)
    }
}

impl<'a> Sum<&'a Self> for Number {
    fn sum<I: Iterator<Item = &'a Self>>(terms: I) -> Self {
        terms.cloned().sum()
    }
}

impl Neg for Number {
    type Output = Self;
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl num_traits::Zero for Number {
    fn zero() -> Self {
        Self::ZERO
    }
    fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }
}

impl num_traits::One for Number {
    fn one() -> Self {
        Self::ONE
    }
}
