//! From diagnostics to exceptions and warnings, with hints that name Python's keywords.

use std::fmt::Display;

use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyOSError, PyValueError};
use vorvis_common::internal::Spelling;
use vorvis_io::{Diagnostic, Polyline};

/// The name of a profile that was given as arrays.
pub(crate) const ARRAYS: &str = "profile";

/// A bad argument.
pub(crate) fn invalid(name: impl Display, cause: impl Display) -> PyErr {
    PyValueError::new_err(format!("{name}: {cause}"))
}

/// What was refused, or could not be answered.
pub(crate) fn refused(diagnostic: Diagnostic) -> PyErr {
    let message = with_hints(&diagnostic);
    match diagnostic.raw_os_error() {
        Some(number) => PyOSError::new_err((number, message.replace(&format!(" (os error {number})"), ""))),
        None => PyValueError::new_err(message),
    }
}

/// An answer that fits in memory, but not when it is spelled out.
pub(crate) fn too_large() -> PyErr {
    PyMemoryError::new_err("in this form, the result does not fit in memory")
}

/// The diagnostic, with an index in place of the line of data in memory, and the keywords that settle it.
///
/// An object comes as a document named `<keyword>`, with a row on each line after the first.
pub(crate) fn with_hints(diagnostic: &Diagnostic) -> String {
    let indexed = |name: &str, index: usize| diagnostic.clone().at(None).in_file(&format!("{name}[{index}]"));
    let located = match (diagnostic.file(), diagnostic.line()) {
        (ARRAYS, Some(line @ 2..)) => indexed(ARRAYS, line - 2),
        (Polyline::NAME, Some(line @ 1..)) => indexed("route", line - 1),
        (file, line) if file.starts_with('<') && file.ends_with('>') => {
            let keyword = &file[1..file.len() - 1];
            match line {
                Some(line @ 2..) => indexed(keyword, line - 2),
                _ => diagnostic.clone().at(None).in_file(keyword),
            }
        }
        _ => diagnostic.clone(),
    };
    format!("{located}{}", Spelling::Keywords.hints(diagnostic.settings()))
}
