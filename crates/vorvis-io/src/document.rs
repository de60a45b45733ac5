//! Unpacks and decodes a file that is not a raster, and tells whether it is a table or holds map features.

mod archive;
mod workbook;

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Limit, Result, head_of};

use crate::{foreign, text};

/// The text of a file, by its syntax.
pub(crate) enum Document<'a> {
    Table(Cow<'a, str>),
    Features(Cow<'a, str>),
}

impl<'a> Document<'a> {
    pub(crate) fn of(name: &Path, bytes: &'a [u8], notes: &mut Vec<Diagnostic>) -> Result<Self> {
        let text = match archive::unpack(name, bytes, notes)? {
            Some(inner) => text::decode(&inner, notes)?.into_owned().into(),
            None => text::decode(bytes, notes)?,
        };
        // A table may start with a line such as {Begin of profile}.
        let is_json = |rest: &str| !rest.trim_start().starts_with(char::is_alphabetic);
        let start = text.trim_start();
        let has_features = start.starts_with('<') || start.strip_prefix('{').is_some_and(is_json);
        Ok(if has_features { Self::Features(text) } else { Self::Table(text) })
    }
}

/// Reads a stream whole, unless its start shows a format that is not read.
pub(crate) fn load(name: &Path, input: &mut dyn Read, limit: Limit) -> Result<Vec<u8>> {
    let head = head_of(input)?;
    foreign::refuse(name, &head)?;
    if vorvis_raster::internal::starts_with(name, &head) && !archive::is_packed(&head) {
        return Err(Diagnostic::new("the file is a raster, which holds no line and no sites"));
    }
    limit.read_stream(head, input)
}

/// Hands the file and its name to `read`.
pub(crate) fn with_file<T>(path: &Path, read: impl FnOnce(&str, &mut dyn Read) -> Result<T>) -> Result<T> {
    let name = path.to_string_lossy();
    read(&name, &mut File::open(path).map_err(|error| Diagnostic::of_io(error).in_file(&name))?)
}

pub(crate) fn in_file(notes: Vec<Diagnostic>, name: &str) -> Vec<Diagnostic> {
    notes.into_iter().map(|note| note.in_file(name)).collect()
}
