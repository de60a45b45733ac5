//! The words by which the command line and the Python package both name settings.

use crate::{DecimalMark, Gaps, Unit};

/// What to do where heights are missing.
pub const GAPS: [(&str, Gaps); 3] =
    [("error", Gaps::Error), ("interpolate", Gaps::Interpolate), ("zero", Gaps::Zero)];
/// Decimal marks.
pub const MARKS: [(&str, DecimalMark); 2] = [("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];
/// The units that a profile can have.
pub const UNITS: [(&str, Unit); 4] =
    [("m", Unit::Metre), ("km", Unit::Kilometre), ("ft", Unit::Foot), ("mi", Unit::Mile)];
