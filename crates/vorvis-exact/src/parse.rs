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

/// Reads `-?digits(.digits)?`, of at most 18 digits, off the front of `text`, and gives what follows it.
#[inline(always)]
pub fn parse_short_decimal(text: &[u8]) -> Option<(Number, &[u8])> {
    let unsigned = text.strip_prefix(b"-").unwrap_or(text);
    let mut magnitude = 0;
    let mut rest = unsigned;
    let whole = take_digits(&mut rest, &mut magnitude);
    let mut places = 0;
    if let [b'.', fraction @ ..] = rest {
        rest = fraction;
        places = take_digits(&mut rest, &mut magnitude);
    }
    if !(1..=SHORT_DIGITS).contains(&(whole + places)) {
        return None;
    }
    let numerator = if unsigned.len() < text.len() { -magnitude } else { magnitude };
    Some((from_machine_parts(numerator, POWERS_OF_TEN[places]), rest))
}

/// Appends leading digits to `value` and counts them. The caller discards a value that wrapped.
#[inline(always)]
fn take_digits(text: &mut &[u8], value: &mut i64) -> usize {
    let length = text.len();
    while let [digit @ b'0'..=b'9', rest @ ..] = text {
        *value = value.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
        *text = rest;
    }
    length - text.len()
}

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if let Some((number, [])) = parse_short_decimal(text.as_bytes()) {
            return Ok(number);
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
