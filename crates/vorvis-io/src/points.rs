//! The points of a line, and what is asked of their file.

use vorvis::Number;
use vorvis_common::internal::Location;
use vorvis_common::{Diagnostic, Unit};

use crate::settings::{DecimalMark, TrackChoice};

#[derive(Clone, Debug)]
pub(crate) struct LinePoint {
    pub(crate) location: Location,
    pub(crate) elevation: Option<Number>,
    pub(crate) line: usize,
}

/// Points in their order. Neighbours may be at one place.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) points: Vec<LinePoint>,
    pub(crate) notes: Vec<Diagnostic>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct LineReader {
    pub(crate) track: TrackChoice,
    /// Whether eastings and northings are a raster's own coordinates.
    pub(crate) in_grid: bool,
    pub(crate) wants_heights: bool,
    /// The unit of the file's heights, whatever the file says.
    pub(crate) y_unit: Option<Unit>,
    pub(crate) decimal_mark: Option<DecimalMark>,
}

pub(crate) fn too_short(points: &[LinePoint]) -> Diagnostic {
    Diagnostic::new("the track needs at least two different places")
        .at(points.first().map(|point| point.line))
}
