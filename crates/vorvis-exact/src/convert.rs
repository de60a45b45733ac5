//! Conversions into exact numbers and points.

use std::num::NonZeroU64;
use std::sync::Arc;

use nalgebra::{Point2, Scalar};
use rug::Rational;

use crate::number::{Repr, from_machine_parts};
use crate::{Error, Number};

/// A value that denotes an exact [`Number`]: an integer, a float, a rational or text.
pub trait ToNumber {
    /// The exact value. A float gives its binary value, and text its decimal one.
    ///
    /// # Errors
    /// If a float is not finite, or text is not a number within the limits of [`Number`].
    fn to_number(&self) -> Result<Number, Error>;
}

/// A pair of [`ToNumber`] values: a tuple, an array or a [`Point2`].
pub trait ToPoint {
    /// The exact point.
    ///
    /// # Errors
    /// As [`ToNumber::to_number`], for either coordinate.
    fn to_point(&self) -> Result<Point2<Number>, Error>;
}

impl From<Rational> for Number {
    fn from(value: Rational) -> Self {
        match (value.numer().to_i64(), value.denom().to_u64().and_then(NonZeroU64::new)) {
            (Some(numerator), Some(denominator)) => from_machine_parts(numerator, denominator),
            _ => Self(Repr::Big(Arc::new(value))),
        }
    }
}

impl TryFrom<f64> for Number {
    type Error = Error;

    fn try_from(value: f64) -> Result<Self, Error> {
        if !value.is_finite() {
            return Err(Error::NotFinite);
        }
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
        if mantissa == 0 {
            return Ok(Self::ZERO);
        }
        let zeros = mantissa.trailing_zeros();
        let odd = i64::from(sign) * (mantissa >> zeros) as i64;
        Ok(match i32::from(exponent) + zeros as i32 {
            0.. if value.abs() < i64::MAX as f64 => Self::from(value as i64),
            shift @ -63..0 => from_machine_parts(odd, NonZeroU64::new(1 << -shift).expect("a power of two")),
            shift => Self::from(Rational::from(odd) << shift),
        })
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Number {
            #[inline]
            fn from(value: $integer) -> Self {
                i64::try_from(value)
                    .map_or_else(|_| Rational::from(value).into(), |small| from_machine_parts(small, NonZeroU64::MIN))
            }
        }
        impl ToNumber for $integer {
            fn to_number(&self) -> Result<Number, Error> {
                Ok(Number::from(*self))
            }
        }
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! to_number {
    ($($source:ty: |$value:ident| $conversion:expr;)*) => {$(
        impl ToNumber for $source {
            fn to_number(&self) -> Result<Number, Error> {
                let $value = self;
                $conversion
            }
        }
    )*};
}
to_number! {
    Number: |number| Ok(number.clone());
    Rational: |rational| Ok(rational.clone().into());
    f32: |float| f64::from(*float).try_into();
    f64: |float| (*float).try_into();
    str: |text| text.parse();
    String: |text| text.parse();
}

impl<T: ToNumber + ?Sized> ToNumber for &T {
    fn to_number(&self) -> Result<Number, Error> {
        T::to_number(self)
    }
}

impl<X: ToNumber, Y: ToNumber> ToPoint for (X, Y) {
    fn to_point(&self) -> Result<Point2<Number>, Error> {
        Ok(Point2::new(self.0.to_number()?, self.1.to_number()?))
    }
}

impl<T: ToNumber> ToPoint for [T; 2] {
    fn to_point(&self) -> Result<Point2<Number>, Error> {
        (&self[0], &self[1]).to_point()
    }
}

impl<T: ToNumber + Scalar> ToPoint for Point2<T> {
    fn to_point(&self) -> Result<Point2<Number>, Error> {
        (&self.x, &self.y).to_point()
    }
}

impl<T: ToPoint> ToPoint for &T {
    fn to_point(&self) -> Result<Point2<Number>, Error> {
        T::to_point(self)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Number {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Number {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // Arithmetic can outgrow the limit on digits, and what was stored must open again.
        crate::parse::parse_any_length(&String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
