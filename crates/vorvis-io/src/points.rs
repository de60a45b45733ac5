//! The points of a line, and what is asked of their file.

use vorvis::Number;
use vorvis_common::internal::Location;
use vorvis_common::{Diagnostic, Setting};

use crate::placing::Placing;
use crate::settings::{Column, DecimalMark, RouteHeights, Settings, TrackChoice};

#[derive(Clone, Debug)]
pub(crate) struct LinePoint {
    pub(crate) location: Location,
    pub(crate) elevation: Option<Number>,
    /// Whether that is measured from the ground, and not from the sea.
    pub(crate) is_above_ground: bool,
    pub(crate) line: usize,
}

impl LinePoint {
    pub(crate) fn new(location: Location, elevation: Option<Number>, line: usize) -> Self {
        Self { location, elevation, is_above_ground: false, line }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Point,
    Line,
    /// A GPX route, which often repeats a track in the same file.
    Plan,
    /// A line with an identity of its own, such as a bus line's. It is never joined to another.
    Trip,
    /// The outline of a polygon.
    Ring,
    /// A further ring of the polygon before it.
    Hole,
    /// A solid or a model.
    Other,
}

/// A segment of a track, a route, or a line.
#[derive(Clone, Debug)]
pub(crate) struct Segment {
    pub(crate) name: String,
    pub(crate) kind: Kind,
    pub(crate) points: Vec<LinePoint>,
}

/// Points in their order. Neighbours may be at one place.
#[derive(Clone, Debug, Default)]
pub(crate) struct Line {
    pub(crate) points: Vec<LinePoint>,
    pub(crate) notes: Vec<Diagnostic>,
    /// Where its places and heights came from, in words.
    pub(crate) origin: String,
}

#[derive(Clone, Debug)]
pub(crate) struct LineReader {
    pub(crate) track: TrackChoice,
    pub(crate) placing: Placing,
    /// Heights that are not wanted are still read where they can be, to be doubted.
    pub(crate) heights: RouteHeights,
    pub(crate) y_column: Option<Column>,
    pub(crate) decimal_mark: Option<DecimalMark>,
}

impl LineReader {
    /// For a line that is a profile.
    pub(crate) fn new(settings: &Settings) -> Self {
        let (columns, layers, crs) =
            (settings.place_columns.clone(), settings.layers.clone(), settings.line_crs.clone());
        Self {
            track: settings.track,
            placing: Placing { columns, layers, crs, ..Placing::new(Setting::RouteCrs) },
            heights: RouteHeights::Own,
            y_column: settings.y_column.clone(),
            decimal_mark: settings.decimal_mark,
        }
    }

    pub(crate) fn wants_heights(&self) -> bool {
        self.heights != RouteHeights::Ground
    }
}

pub(crate) fn too_short(points: &[LinePoint]) -> Diagnostic {
    Diagnostic::new("the track needs at least two different places")
        .at(points.first().map(|point| point.line))
}

/// A location in metres, on axes that serve to measure between locations of its own kind.
pub(crate) fn in_space(location: Location, grid_metres: f64) -> [f64; 3] {
    match location {
        Location::Place(place) => place.in_space(),
        Location::Grid([x, y]) => [x * grid_metres, y * grid_metres, 0.0],
    }
}

pub(crate) fn apart(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>().sqrt()
}

/// The two numbers of a location, with the easting or the longitude first.
pub(crate) fn coordinates(location: Location) -> [f64; 2] {
    match location {
        Location::Place(place) => [place.longitude, place.latitude],
        Location::Grid(point) => point,
    }
}
