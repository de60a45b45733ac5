//! Errors and notes that point into a file.

use std::{fmt, io};

use crate::escape::printable;
use crate::setting::Setting;

/// Why a file was refused, or a note on how it was read. It prints as `file:line: cause`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Diagnostic {
    file: String,
    line: Option<usize>,
    cause: String,
    settings: Vec<Setting>,
    blames_settings: bool,
    os_error: Option<i32>,
}

impl Diagnostic {
    #[doc(hidden)]
    pub fn new(cause: impl fmt::Display) -> Self {
        let cause = printable(&cause.to_string()).into_owned();
        Self {
            file: String::new(),
            line: None,
            cause,
            settings: Vec::new(),
            blames_settings: false,
            os_error: None,
        }
    }

    #[doc(hidden)]
    pub fn of_io(error: io::Error) -> Self {
        Self { os_error: error.raw_os_error(), ..Self::new(error) }
    }

    /// The same with another cause, made from its own.
    #[doc(hidden)]
    pub fn reworded(self, reword: impl FnOnce(&str) -> String) -> Self {
        Self { cause: printable(&reword(&self.cause)).into_owned(), ..self }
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
    pub fn settled_by_all(mut self, settings: impl IntoIterator<Item = Setting>) -> Self {
        self.settings.extend(settings);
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

    /// The same, in this file unless it names one already.
    #[doc(hidden)]
    pub fn or_in_file(self, file: &str) -> Self {
        if self.file.is_empty() { self.in_file(file) } else { self }
    }

    /// What is wrong or doubtful, without the file and the line.
    pub fn cause(&self) -> &str {
        &self.cause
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

    /// The operating system's number for the error, if a file could not be read.
    pub fn raw_os_error(&self) -> Option<i32> {
        self.os_error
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
