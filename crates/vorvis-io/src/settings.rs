//! What a caller says about the file of the ground.

use vorvis::Number;
use vorvis_common::internal::Result;
use vorvis_common::{Diagnostic, Gaps, Setting, Unit};
use vorvis_raster::Transect;

/// A column of a table.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Column {
    /// The one under this header, in any case, with or without its unit.
    Named(String),
    /// The one at this place, counting from 1.
    Numbered(usize),
}

/// What separates the whole part of a number from its decimals. The other may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl DecimalMark {
    #[doc(hidden)]
    pub const WORDS: [(&str, Self); 2] = [("point", Self::Point), ("comma", Self::Comma)];
}

/// Whose heights a route over a DEM has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RouteHeights {
    /// It lies on the ground.
    Ground,
    /// Its own, which are above the sea unless its file says that they are above the ground.
    Own,
    /// Its own, above the ground at each of its points.
    AboveGround,
}

impl RouteHeights {
    #[doc(hidden)]
    pub const WORDS: [(&str, Self); 3] =
        [("ground", Self::Ground), ("own", Self::Own), ("above-ground", Self::AboveGround)];
}

/// Which of a file's track segments, routes and lines to read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum TrackChoice {
    /// The longest way through segments that touch.
    #[default]
    Longest,
    /// One segment, counting from 1.
    Numbered(usize),
    /// Every segment, in the file's order.
    All,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) x_column: Option<Column>,
    pub(crate) y_column: Option<Column>,
    pub(crate) x_unit: Option<Unit>,
    pub(crate) y_unit: Option<Unit>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    /// `None` suspects the usual void markers.
    pub(crate) nodata: Option<Vec<Number>>,
    pub(crate) gaps: Gaps,
    /// An area takes voids as they are, unless it is told otherwise.
    pub(crate) are_gaps_stated: bool,
    pub(crate) track: TrackChoice,
    pub(crate) place_columns: Vec<Vec<Column>>,
    pub(crate) layers: Vec<String>,
    pub(crate) line_crs: Option<String>,
    pub(crate) sea_level: Option<Number>,
    pub(crate) transect: Option<Transect>,
}

impl Settings {
    /// Refuses settings other than `allowed`, among those that only some kinds of file have.
    pub(crate) fn allow_only(&self, allowed: &[Setting], kind: &str) -> Result<()> {
        let given = [
            (Setting::Columns, self.x_column.is_some(), "columns to choose"),
            // What has tracks may have a column of heights, and a system of its own.
            (
                Setting::Track,
                self.y_column.is_some() && !allowed.contains(&Setting::Columns),
                "columns to choose",
            ),
            (Setting::Track, self.line_crs.is_some(), "line whose system to state"),
            (Setting::DecimalMark, self.decimal_mark.is_some(), "decimal mark to choose"),
            (Setting::Track, self.track != TrackChoice::Longest, "tracks to choose from"),
            (Setting::Transect, self.transect.is_some(), "transect to cut"),
        ];
        match given.iter().find(|(setting, is_given, _)| *is_given && !allowed.contains(setting)) {
            Some((_, _, what)) => Err(Diagnostic::misuse(format!("the file is {kind}, so it has no {what}"))),
            None => Ok(()),
        }
    }
}
