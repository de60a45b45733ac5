//! What goes to standard error, and the exit status.

use std::io::{self, Write};

use vorvis_common::internal::{Spelling, printable};
use vorvis_io::Diagnostic;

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
    format!("{diagnostic}{}", Spelling::Flags.hints(diagnostic.settings()))
}
