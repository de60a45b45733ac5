//! Errors and notes that point into a file.

use std::fmt;

use crate::escape::printable;

/// A reader's setting that would settle a doubt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Setting {
    /// Which columns hold x and y.
    Columns,
    /// The unit of x.
    XUnit,
    /// The unit of y.
    YUnit,
    /// Whether a comma or a point marks decimals.
    DecimalMark,
    /// Whether gaps are bridged.
    Gaps,
    /// Which value marks a gap.
    Nodata,
    /// Which of several tracks is read.
    Track,
    /// The ends of a transect through a raster.
    Transect,
    /// Whether those ends are in the raster's own coordinates.
    GridCoordinates,
    /// The distance between a transect's samples.
    Step,
    /// A raster's coordinate reference system.
    Crs,
    /// Following a route over a raster, in place of a profile in one plane.
    Route,
    /// Whether a route keeps its own heights.
    RouteHeights,
    /// Which column holds the heights of viewpoints.
    HeightColumn,
    /// Which column holds their ranges.
    RangeColumn,
    /// Which column holds their names.
    NameColumn,
    /// Whether rows of a site list that are blank or far away are skipped.
    SkipRows,
    /// Whether a column of altitudes gives the eyes' heights above the sea.
    EyeAltitude,
    /// The height to which low ground is raised.
    SeaLevel,
    /// The range of viewpoints.
    Range,
    /// The distance between evenly spaced viewpoints.
    Spacing,
    /// How far from a route summits are sought.
    Summits,
    /// Whether a comma or a point marks decimals in a list of sites.
    SitesDecimalMark,
}

/// Why a file was refused, or a note on how it was read. It prints as `file:line: cause`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Diagnostic {
    file: String,
    line: Option<usize>,
    cause: String,
    settings: Vec<Setting>,
    blames_settings: bool,
}

impl Diagnostic {
    #[doc(hidden)]
    pub fn new(cause: impl fmt::Display) -> Self {
        let cause = printable(&cause.to_string()).into_owned();
        Self { file: String::new(), line: None, cause, settings: Vec::new(), blames_settings: false }
    }

    /// For settings that do not suit this kind of file.
    #[doc(hidden)]
    pub fn misuse(cause: impl fmt::Display) -> Self {
        Self { blames_settings: true, ..Self::new(cause) }
    }

    #[doc(hidden)]
    pub fn at(self, line: impl Into<Option<usize>>) -> Self {
        Self { line: line.into(), ..self }
    }

    #[doc(hidden)]
    pub fn settled_by(mut self, setting: Setting) -> Self {
        self.settings.push(setting);
        self
    }

    #[doc(hidden)]
    pub fn in_file(self, file: &str) -> Self {
        Self { file: printable(file).into_owned(), ..self }
    }

    /// The same, settled by another setting in place of one.
    #[doc(hidden)]
    pub fn replacing(mut self, old: Setting, new: Setting) -> Self {
        self.settings.iter_mut().filter(|setting| **setting == old).for_each(|setting| *setting = new);
        self
    }

    /// The name of the file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, from 1, where there is one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The settings that could change the outcome.
    pub fn settings(&self) -> &[Setting] {
        &self.settings
    }

    /// Whether the file may be fine, and the settings do not suit its kind.
    pub fn blames_settings(&self) -> bool {
        self.blames_settings
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(formatter, "{}:{line}: {}", self.file, self.cause),
            None => write!(formatter, "{}: {}", self.file, self.cause),
        }
    }
}

/// What a reader gives.
pub type Result<T> = std::result::Result<T, Diagnostic>;

/// Text from a file, quoted and cut to a length that suits a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// `1 gap`, `2 gaps`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
