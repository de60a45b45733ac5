//! What goes to standard error, and the exit status.

use std::io::{self, Write};
use std::process::ExitCode;

use vorvis_io::internal::printable;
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

    pub(crate) fn writing(destination: impl std::fmt::Display, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::input(format!("cannot write {destination}: {error}")),
        }
    }

    pub(crate) fn report(self) -> ExitCode {
        let (message, status) = match self {
            Self::Input(message) => (message, 1),
            Self::Usage(message) => (message, 2),
            Self::ClosedPipe => return ExitCode::SUCCESS,
        };
        say(&format!("error: {message}"));
        ExitCode::from(status)
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        let message = with_hints(&diagnostic, "--decimal-mark");
        if diagnostic.blames_settings() { Self::Usage(message) } else { Self::Input(message) }
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub(crate) fn say(line: &str) {
    _ = writeln!(io::stderr(), "{line}");
}

/// The diagnostic, and the flags that settle it. Each table has its own flag for the decimal mark.
pub(crate) fn with_hints(diagnostic: &Diagnostic, mark_flag: &str) -> String {
    let hint = |setting: &Setting| match setting {
        Setting::Columns => "choose them with --x-column and --y-column, by name or by number from 1".into(),
        Setting::XUnit => "state the unit with --x-unit m, km, ft or mi".into(),
        Setting::YUnit => "state the unit with --y-unit m, km, ft or mi".into(),
        Setting::DecimalMark => format!("state the mark with {mark_flag} point or {mark_flag} comma"),
        Setting::Gaps => "--gaps interpolate bridges gaps".into(),
        Setting::Nodata => {
            "--nodata VALUE says which height marks a gap, and --nodata none that none does".into()
        }
        Setting::Track => "choose one with --track N".into(),
        Setting::Transect => "give them with --from LAT,LON --to LAT,LON".into(),
        Setting::GridCoordinates => {
            "with --grid-coordinates, --from and --to are X,Y in the raster's own system".into()
        }
        Setting::Step => "choose another --step".into(),
        Setting::Crs => "state the raster's system with --crs EPSG:CODE, a PROJ string, or local".into(),
        other => format!("see --help for {other:?}"),
    };
    diagnostic
        .settings()
        .iter()
        .fold(diagnostic.to_string(), |message, setting| format!("{message}\n  hint: {}", hint(setting)))
}
