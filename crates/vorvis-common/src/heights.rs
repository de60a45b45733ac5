//! Heights as files give them: rounded, and sometimes missing.

use std::ops::RangeInclusive;

use vorvis_exact::Number;

use crate::{Diagnostic, Setting};

/// From below the deepest trench to above the highest summit.
pub const EARTHLY_METRES: RangeInclusive<f64> = -11_100.0..=9_000.0;
/// What may settle a height outside that range. With both given, it is taken as meant.
pub const UNEARTHLY_SETTINGS: [Setting; 2] = [Setting::Nodata, Setting::YUnit];

/// What to do where heights are missing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Gaps {
    /// Refuse the profile.
    #[default]
    Error,
    /// Bridge each gap with one straight edge, and drop gaps at the ends, with a note.
    Interpolate,
    /// Take what is missing as sea, at height 0.
    Zero,
}

impl Gaps {
    #[doc(hidden)]
    pub const WORDS: [(&str, Self); 3] =
        [("error", Self::Error), ("interpolate", Self::Interpolate), ("zero", Self::Zero)];
}

/// Whether files often write this value where they have no height.
#[inline]
pub fn is_usual_void(height: f64) -> bool {
    // The extremes of both sizes of float are written with any number of digits.
    let is_extreme =
        || [3.39e38..=3.41e38, 1.79e308..=f64::MAX].iter().any(|near| near.contains(&height.abs()));
    height.abs() >= 9_999.0
        && ([-9_999.0, -32_767.0, -32_768.0, -99_999.0, -999_999.0].contains(&height) || is_extreme())
}

/// The warning for a height outside [`EARTHLY_METRES`], which `described` gives with its unit and any place.
pub fn unearthly(described: &str) -> Diagnostic {
    let cause = format!(
        "the height {described} is that of no ground on Earth; it may mark a void, or be in another unit"
    );
    Diagnostic::new(cause).settled_by_all(UNEARTHLY_SETTINGS)
}

/// Rounds a measured length in metres, or any other unit, to thousandths.
pub fn to_thousandths(value: f64) -> Option<Number> {
    let thousandths = (value * 1000.0).round();
    (thousandths.abs() < 1e18).then(|| Number::from(thousandths as i64).checked_div(&1000.into())).flatten()
}
