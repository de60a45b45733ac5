//! Reads decimals and fractions exactly.

use std::num::NonZeroU64;
use std::str::FromStr;

use rug::{Integer, Rational};

use crate::number::from_machine_parts;
use crate::rounding::power_of_ten;
use crate::{Error, Number};

/// Eighteen decimal digits always fit an `i64`.
const SHORT_DIGITS: usize = 18;

const POWERS_OF_TEN: [NonZeroU64; SHORT_DIGITS + 1] = {
    let mut powers = [NonZeroU64::MIN; SHORT_DIGITS + 1];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = NonZeroU64::new(10u64.pow(exponent as u32)).unwrap();
        exponent += 1;
    }
    powers
};

/// The number `digits` · 10^−`places`, of at most 18 digits.
#[derive(Clone, Copy, Debug, Default)]
pub struct Decimal {
    /// Signed.
    pub digits: i64,
    /// At most 18.
    pub places: usize,
}

impl Decimal {
    /// Reads `-?digits(.digits)?` off the front of `text`, and gives what follows it too.
    #[inline(always)]
    pub fn parse(text: &[u8]) -> Option<(Self, &[u8])> {
        // Two copies make it a branch, so that reading the digits need not wait for the sign.
        match text {
            [b'-', unsigned @ ..] => Self::parse_unsigned(unsigned)
                .map(|(size, rest)| (Self { digits: -size.digits, ..size }, rest)),
            _ => Self::parse_unsigned(text),
        }
    }

    #[inline(always)]
    fn parse_unsigned(unsigned: &[u8]) -> Option<(Self, &[u8])> {
        let (mut magnitude, mut rest) = (0, unsigned);
        if let Some(bytes @ [word @ .., _]) = unsigned.first_chunk::<9>() {
            let count;
            (magnitude, count) = leading_digits(*word);
            rest = &unsigned[count..];
            if !matches!(bytes[count], b'.'..=b'9') {
                return (count > 0).then_some((Self { digits: magnitude, places: 0 }, rest));
            }
        }
        if rest.first().is_some_and(u8::is_ascii_digit) {
            take_digits(&mut rest, &mut magnitude);
        }
        let (whole, mut places) = (unsigned.len() - rest.len(), 0);
        if let [b'.', fraction @ ..] = rest {
            rest = fraction;
            places = take_digits(&mut rest, &mut magnitude);
        }
        (1..=SHORT_DIGITS).contains(&(whole + places)).then_some((Self { digits: magnitude, places }, rest))
    }

    /// 10^`places`.
    #[inline(always)]
    pub fn denominator(self) -> NonZeroU64 {
        POWERS_OF_TEN[self.places]
    }

    /// The exact value.
    #[inline(always)]
    pub fn number(self) -> Number {
        from_machine_parts(self.digits, self.denominator())
    }
}

/// Appends leading digits to `value` and counts them. The caller discards a value that wrapped.
#[inline(always)]
fn take_digits(text: &mut &[u8], value: &mut i64) -> usize {
    let length = text.len();
    while let Some(&bytes) = text.first_chunk() {
        let (digits, count) = leading_digits(bytes);
        *value = value.wrapping_mul(POWERS_OF_TEN[count].get() as i64).wrapping_add(digits);
        *text = &text[count..];
        if count < bytes.len() || !text.first().is_some_and(u8::is_ascii_digit) {
            return length - text.len();
        }
    }
    while let [digit @ b'0'..=b'9', rest @ ..] = text {
        *value = value.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
        *text = rest;
    }
    length - text.len()
}

/// The value and the count of the digits that eight bytes start with, all in one register.
#[inline(always)]
fn leading_digits(bytes: [u8; 8]) -> (i64, usize) {
    const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    let values = u64::from_le_bytes(bytes) ^ (EACH_BYTE * u64::from(b'0'));
    // Adding 118 sets the top bit of a byte above 9. Any carry spoils only the bytes after it.
    let others = (values | values.wrapping_add(EACH_BYTE * 118)) & (EACH_BYTE * 0x80);
    let count = others.trailing_zeros() / 8;
    // Zeros move in ahead of the digits. Then neighbours join: into pairs, fours, and the whole.
    let digits = values.unbounded_shl(64 - 8 * count);
    let pairs = (digits.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_ffff_0000_ffff;
    ((fours.wrapping_mul(1 + (10_000 << 32)) >> 32) as i64, count as usize)
}

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if let Some((short, [])) = Decimal::parse(text.as_bytes()) {
            return Ok(short.number());
        }
        if text.bytes().filter(u8::is_ascii_digit).nth(Self::MAX_DIGITS).is_some() {
            return Err(Error::TooManyDigits);
        }
        parse_any_length(text)
    }
}

pub(crate) fn parse_any_length(text: &str) -> Result<Number, Error> {
    match text.split_once('/') {
        Some((top, bottom)) => decimal(top)?.checked_div(&decimal(bottom)?).ok_or(Error::ZeroDenominator),
        None => decimal(text),
    }
}

fn decimal(text: &str) -> Result<Number, Error> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (negative, mantissa) = split_sign(mantissa);
    let (exponent_negative, exponent) = split_sign(exponent);
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    if [&*digits, exponent].iter().any(|part| part.is_empty() || !part.bytes().all(|b| b.is_ascii_digit())) {
        return Err(Error::Malformed);
    }
    let exponent =
        exponent.parse::<u32>().ok().filter(|&e| e <= Number::MAX_EXPONENT).ok_or(Error::ExponentTooLarge)?;
    let places = i32::try_from(fraction.len()).map_err(|_| Error::TooManyDigits)?;
    let shift = if exponent_negative { -(exponent as i32) } else { exponent as i32 }.saturating_sub(places);

    let magnitude = match (digits.parse::<i64>(), POWERS_OF_TEN.get(shift.unsigned_abs() as usize)) {
        (Ok(small), Some(&power)) if shift <= 0 => from_machine_parts(small, power),
        (Ok(small), Some(&power)) => Number::from(small) * Number::from(power.get()),
        _ => {
            let integer = Integer::from_str(&digits).map_err(|_| Error::Malformed)?;
            Number::from(Rational::from(integer) * power_of_ten(shift))
        }
    };
    Ok(if negative { -magnitude } else { magnitude })
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}
