//! Reading, printing and limits of numbers.

use std::collections::HashSet;

use num_traits::{One, Zero};
use vorvis_exact::internal::{Arithmetic, Decimal, Fraction};
use vorvis_exact::{Error, Number, Rational, ToNumber};

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

#[test]
fn text_is_read_exactly() {
    let cases = [
        ("0.1", "1/10", "0.1"),
        ("-.50", "-1/2", "-0.5"),
        ("+7.", "7", "7"),
        ("-0.0", "0", "0"),
        ("2/-6", "-1/3", "-1/3"),
        ("1.5/4", "3/8", "0.375"),
        ("12.5E-4", "1/800", "0.00125"),
        ("-9223372036854775808", "-9223372036854775808", "-9223372036854775808"),
        ("9999999999999999999", "9999999999999999999", "9999999999999999999"),
        ("25e18", "25000000000000000000", "25000000000000000000"),
    ];
    for (text, fraction, decimal) in cases {
        assert_eq!(number(text).to_string(), fraction);
        assert_eq!(number(text).to_decimal_or_fraction(), decimal);
    }
    assert_eq!(
        format!("{:?} {:>5} {:+}", number("0.5"), number("-0.5"), number("0.5")),
        "Number(1/2)  -1/2 +1/2"
    );
}

#[test]
fn bad_text_names_its_fault() {
    for text in
        ["", "-", ".", "1e", "e5", "1 ", "1_0", "--1", "1.2.3", "1/2/3", "NaN", "inf", "0x10", "1e1.5", "٣"]
    {
        assert_eq!(text.to_number(), Err(Error::Malformed), "{text:?}");
    }
    assert_eq!("1/0.0".to_number(), Err(Error::ZeroDenominator));
    assert_eq!(f32::INFINITY.to_number(), Err(Error::NotFinite));
}

#[test]
fn limits_are_sharp() {
    assert_eq!(number("1e1000") * number("1e-1000"), Number::one());
    for text in ["1e1001", "1e-1001", "1e9999999999"] {
        assert_eq!(text.to_number(), Err(Error::ExponentTooLarge));
    }
    assert_eq!(number(&"7".repeat(Number::MAX_DIGITS)).to_string().len(), Number::MAX_DIGITS);
    assert_eq!("7".repeat(Number::MAX_DIGITS + 1).to_number(), Err(Error::TooManyDigits));
}

#[test]
fn equal_numbers_hash_alike() {
    use std::hash::BuildHasher;
    let hasher = std::hash::RandomState::new();
    let mut through_big = number("1e30");
    through_big *= number("5e-31");
    let spellings =
        [number("0.50"), number("1/2"), through_big, number("1"), number("1e30"), number("10e29")];
    assert_eq!(spellings.iter().map(|n| hasher.hash_one(n)).collect::<HashSet<_>>().len(), 3);
    assert!(Number::default().is_zero() && Number::zero().is_zero() && !Number::ONE.is_zero());
    assert_eq!(size_of::<Number>(), 16);
}

#[test]
fn long_sums_of_decimals_stay_in_machine_integers() {
    let terms = ["0.1", "0.25", "3", "0.000001"].map(number);
    let sum = terms.iter().cycle().take(400).fold(Fraction::integer(0), |sum, term| sum + Fraction::of(term));
    assert_eq!(sum.to_number(), Some(number("335.0001")));
    assert_eq!(Fraction::of(&number("2.25")).sqrt().to_number(), Some(number("1.5")));
    assert_eq!(Fraction::integer(2).sqrt().to_number(), None);
}

#[cfg(feature = "serde")]
#[test]
fn stored_numbers_open_at_any_length() {
    assert_eq!(serde_json::to_string(&number("0.25")).unwrap(), "\"1/4\"");
    let long = number("1e1000") * number("1e1000") * number("1e1000/3");
    assert_eq!(serde_json::from_str::<Number>(&serde_json::to_string(&long).unwrap()).unwrap(), long);
}

#[test]
fn the_quick_parser_takes_every_short_decimal_and_stops_at_any_other_byte() {
    let digits = "9081726354453627180";
    let others = (0..=u8::MAX).filter(|byte| !byte.is_ascii_digit() && *byte != b'.');
    for (length, other) in others.flat_map(|other| (0..=digits.len()).map(move |length| (length, other))) {
        for (whole, padding) in [(length, 0), (length, 9), (length / 2, 9), (length.min(1), 3)] {
            let rest = [vec![other], vec![b'7'; padding]].concat();
            let point = if whole < length { "." } else { "" };
            let text = [format!("-{}{point}{}", &digits[..whole], &digits[whole..length]).as_bytes(), &rest]
                .concat();
            let expected = (1..=18).contains(&length).then(|| {
                let value = Rational::from((
                    -digits[..length].parse::<i64>().unwrap(),
                    10i64.pow((length - whole) as u32),
                ));
                (value, &rest[..])
            });
            let found = Decimal::parse(&text).map(|(decimal, rest)| (decimal.number().to_rational(), rest));
            assert_eq!(found, expected, "{text:?}");
        }
    }
}

#[test]
fn floats_convert_exactly_at_the_ends_of_machine_integers() {
    for float in [2f64.powi(63), 2f64.powi(63).next_down(), -2f64.powi(63), 2f64.powi(-63), 2f64.powi(-64)] {
        assert_eq!(float.to_number().unwrap().to_rational(), float);
    }
}
