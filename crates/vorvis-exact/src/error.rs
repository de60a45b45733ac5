use crate::Number;

/// Why a number or a line could not be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is neither a decimal nor a fraction.
    #[error("not a number")]
    Malformed,
    /// The float is NaN or infinite.
    #[error("not a finite number")]
    NotFinite,
    /// The fraction divides by zero.
    #[error("the denominator is zero")]
    ZeroDenominator,
    /// The text has more than [`Number::MAX_DIGITS`] digits.
    #[error("a number may have at most {} digits", Number::MAX_DIGITS)]
    TooManyDigits,
    /// The exponent is beyond ±[`Number::MAX_EXPONENT`].
    #[error("an exponent must lie within ±{}", Number::MAX_EXPONENT)]
    ExponentTooLarge,
    /// One point, given twice, does not define a line.
    #[error("the two points coincide")]
    CoincidentPoints,
}
