//! Rounds big rationals to floats and to decimal text.

use rug::{Complete, Integer, Rational};

pub(crate) fn power_of_ten(exponent: i32) -> Rational {
    let power = Rational::from(Integer::u_pow_u(10, exponent.unsigned_abs()).complete());
    if exponent < 0 { power.recip() } else { power }
}

/// The nearest `f64`, ties to even. `rug` itself truncates.
pub(crate) fn nearest_f64(value: &Rational) -> f64 {
    let magnitude = value.as_abs();
    let below = magnitude.to_f64();
    let above = below.next_up();
    let exact = |float: f64| Rational::from_f64(float).unwrap_or_else(|| Rational::from(1) << 1024u32);
    let halfway = (exact(below) + exact(above)) >> 1u32;
    let rounds_up = magnitude.cmp(&halfway).then((below.to_bits() & 1).cmp(&0)).is_gt();
    let nearest = if rounds_up { above } else { below };
    if value.is_negative() { -nearest } else { nearest }
}

/// Seventeen significant digits in exponent form, for any magnitude.
pub(crate) fn scientific(value: &Rational) -> String {
    if value.is_zero() {
        return "0".to_owned();
    }
    let length = |integer: &Integer| integer.as_abs().to_string().len() as i32;
    // The difference of lengths is the decimal exponent, or one too high.
    let mut exponent = length(value.numer()) - length(value.denom());
    if *value.as_abs() < power_of_ten(exponent) {
        exponent -= 1;
    }
    let digits = (&*value.as_abs() * power_of_ten(16 - exponent)).round().numer().to_string();
    exponent += digits.len() as i32 - 17;
    let sign = if value.is_negative() { "-" } else { "" };
    let (first, rest) = digits.split_at(1);
    let mantissa = format!("{first}.{}", rest.trim_end_matches('0'));
    format!("{sign}{}e{exponent}", mantissa.trim_end_matches('.'))
}

/// Every digit of `value`, or `None` where they never end.
pub(crate) fn finite_decimal(value: &Rational) -> Option<String> {
    let (odd, twos) = value.denom().clone().remove_factor(&Integer::from(2));
    let (rest, fives) = odd.remove_factor(&Integer::from(5));
    let places = twos.max(fives) as usize;
    (rest == 1).then(|| {
        let scaled = &*value.as_abs() * power_of_ten(places as i32);
        place_point(value.is_negative(), &scaled.numer().to_string(), places)
    })
}

/// Writes `digits` × 10^−`places` with no needless zeros.
pub(crate) fn place_point(negative: bool, digits: &str, places: usize) -> String {
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(places));
    let mut text = String::from(if negative { "-" } else { "" });
    text.push_str(if whole.is_empty() { "0" } else { whole });
    if fraction.bytes().any(|digit| digit != b'0') {
        text.push('.');
        text.extend(std::iter::repeat_n('0', places - fraction.len()));
        text.push_str(fraction.trim_end_matches('0'));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Number;

    fn exact(text: &str) -> Rational {
        text.parse::<Number>().unwrap().to_rational()
    }

    #[test]
    fn rounds_as_the_standard_parser_does() {
        let hard = "0 0.1 -0.3 9007199254740993 9007199254740995 -9007199254740993.0000001 1e-320 2.4e-324 \
                    2.5e-324 1e-400 1.7976931348623157e308 1.7976931348623158e308 1.7976931348623159e308 -1e400";
        for text in hard.split_whitespace() {
            assert_eq!(nearest_f64(&exact(text)), text.parse::<f64>().unwrap(), "{text}");
        }
    }

    #[test]
    fn scientific_text_keeps_seventeen_digits() {
        let cases = [
            ("0", "0"),
            ("1e400", "1e400"),
            ("-2.5e-400", "-2.5e-400"),
            ("2/3", "6.6666666666666667e-1"),
            ("1/30", "3.3333333333333333e-2"),
            ("9.999999999999999999", "1e1"),
            ("1.00000000000000011", "1.0000000000000001e0"),
        ];
        for (value, text) in cases {
            assert_eq!(scientific(&exact(value)), text);
        }
    }
}
