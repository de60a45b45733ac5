//! What goes to standard error, and the exit status.

use std::io::{self, Write};

use vorvis::errors::{SitingError, ViewpointError, VoronoiError};
use vorvis_common::internal::printable;
use vorvis_io::{Diagnostic, Setting};

#[derive(Debug)]
pub(crate) enum Failure {
    Input(String),
    Usage(String),
    /// Whoever read the output has had enough.
    ClosedPipe,
}

impl Failure {
    pub(crate) fn input(cause: impl ToString) -> Self {
        Self::Input(printable(&cause.to_string()).into())
    }

    pub(crate) fn usage(cause: impl ToString) -> Self {
        Self::Usage(printable(&cause.to_string()).into())
    }

    /// A scene that was read, and cannot be answered.
    pub(crate) fn answering(source: &str, error: &vorvis::Error) -> Self {
        let is_too_large = matches!(
            error,
            vorvis::Error::Viewpoint(ViewpointError::OutOfMemory | ViewpointError::MapOutOfMemory)
                | vorvis::Error::Voronoi(VoronoiError::OutOfMemory)
                | vorvis::Error::Siting(SitingError::TooLarge)
        );
        let cause = Diagnostic::new(error).in_file(source);
        if is_too_large { cause.settled_by(Setting::Range) } else { cause }.into()
    }

    pub(crate) fn writing(destination: impl std::fmt::Display, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::input(format!("cannot write {destination}: {error}")),
        }
    }

    pub(crate) fn report(self) -> u8 {
        let (message, status) = match self {
            Self::Input(message) => (message, 1),
            Self::Usage(message) => (message, 2),
            Self::ClosedPipe => return 0,
        };
        say(&format!("error: {message}"));
        status
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        let message = with_hints(&diagnostic);
        if diagnostic.blames_settings() { Self::Usage(message) } else { Self::Input(message) }
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub(crate) fn say(line: &str) {
    _ = writeln!(io::stderr(), "{line}");
}

/// The diagnostic, and the flags that settle it.
pub(crate) fn with_hints(diagnostic: &Diagnostic) -> String {
    let hint = |setting: &Setting| match setting {
        Setting::Columns => "choose them with --x-column and --y-column, by name or by number from 1",
        Setting::XUnit => "state the unit with --x-unit m, km, ft or mi",
        Setting::YUnit => "state the unit with --y-unit m, km, ft or mi",
        Setting::DecimalMark => "state the mark with --decimal-mark point or --decimal-mark comma",
        Setting::SitesDecimalMark => {
            "state the mark with --viewpoints-decimal-mark point or --viewpoints-decimal-mark comma"
        }
        Setting::Gaps => "--gaps interpolate bridges gaps and fills voids, and --gaps zero takes them as sea",
        Setting::Nodata => "--nodata VALUE says which height marks a gap, and --nodata none that none does",
        Setting::Track => "choose one with --track N, or join them with --track all",
        Setting::Transect => "give them with --from LAT,LON --to LAT,LON",
        Setting::GridCoordinates => {
            "with --grid-coordinates, places are X,Y or easting and northing in the raster's own system"
        }
        Setting::Step => "choose another --step",
        Setting::Crs => "state the raster's system with --crs EPSG:CODE, a PROJ string, or local",
        Setting::Route => {
            "give a DEM and --route FILE to follow a line over real ground, with towers where they stand"
        }
        Setting::RouteHeights => {
            "--route-heights ground lays the route on the surface, and own keeps its heights"
        }
        Setting::HeightColumn => "choose the column of heights with --height-column NAME",
        Setting::RangeColumn => "choose the column of ranges with --range-column NAME",
        Setting::NameColumn => "choose the column of names with --name-column NAME",
        Setting::SkipRows => "--skip-rows skips such rows of a list of sites, and lists them",
        Setting::EyeAltitude => {
            "--eye-altitude reads the column altitude as the eye's height above sea level"
        }
        Setting::SeaLevel => "--sea-level 0 raises such ground to the surface of the sea",
        Setting::Range => "--range R limits how far viewpoints look",
        Setting::Spacing => "--every is too small",
        Setting::Summits => "give the distance, as in --summits 3000",
        _ => "see --help",
    };
    diagnostic
        .settings()
        .iter()
        .fold(diagnostic.to_string(), |message, setting| format!("{message}\n  hint: {}", hint(setting)))
}
