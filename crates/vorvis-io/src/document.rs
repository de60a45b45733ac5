//! Unpacks and decodes a file that is not a raster, into a table or the shapes that are wanted.

mod archive;
mod sheet;
mod workbook;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Limit, Result, head_of};
use vorvis_raster::internal::starts_with;

use crate::account::Account;
use crate::features::{Features, Sidecars, Wanted, dbase, geopackage, shapefile};
use crate::placing::Placing;
use crate::table::{self, Content};
use crate::{foreign, text};

const MAP_LIMIT: Limit = Limit { mebibytes: 128, what: "a GeoPackage, or each file of a shapefile," };
/// Naming any of these beside a `.shp` file means the whole shapefile.
const SIDECARS: [&str; 4] = ["shx", "dbf", "prj", "cpg"];

/// What is sought in a file, and the account of it.
struct Search<'a> {
    wanted: Wanted,
    placing: &'a Placing,
    account: &'a mut Account,
}

/// The content of a file. Of shapes, only those that are wanted are left.
pub(crate) fn open<'a>(
    name: &Path,
    bytes: &'a [u8],
    wanted: Wanted,
    placing: &Placing,
    account: &mut Account,
) -> Result<Content<'a>> {
    let mut search = Search { wanted, placing, account };
    let mut beside = |extension: &str| {
        let mut paths =
            [extension.to_owned(), extension.to_uppercase()].map(|own| name.with_extension(own)).into_iter();
        let Some(path) = paths.find(|path| path.is_file()) else { return Ok(None) };
        let read = || {
            let file = File::open(&path).map_err(Diagnostic::of_io)?;
            MAP_LIMIT.read_file(&file, file.metadata().map_err(Diagnostic::of_io)?.len())
        };
        read().map(Some).map_err(|error| error.reworded(|cause| format!("{}: {cause}", path.display())))
    };
    let shapes = if SIDECARS.contains(&&*foreign::extension(name)) { beside("shp")? } else { None };
    let content = match shapes {
        Some(shapes) => Content::Features(shapefile::read(&shapes, &mut beside, wanted, search.account)?),
        None if archive::is_packed(bytes) => archive::unpack(name, bytes, &mut search)?,
        None => search.content(name, bytes, &mut beside)?,
    };
    if bytes.starts_with(geopackage::START)
        && Path::new(&format!("{}-wal", name.display())).metadata().is_ok_and(|log| log.len() > 0)
    {
        let cause = "the latest changes may be in the -wal file beside it, which is not read; close the program that has it open";
        account.notes.push(Diagnostic::new(cause));
    }
    let mut features = match content {
        Content::Features(features) => features,
        table => match table::shapes(&table, wanted, placing, account)? {
            Some(features) => features,
            None => return Ok(table),
        },
    };
    features.select(placing, account).map(|()| Content::Features(features))
}

impl Search<'_> {
    /// Of bytes that are not packed.
    fn content<'a>(&mut self, name: &Path, bytes: &'a [u8], beside: Sidecars<'_>) -> Result<Content<'a>> {
        let is_dbase = foreign::extension(name) == "dbf";
        if is_dbase || is_binary_map(bytes) {
            MAP_LIMIT.admit(bytes.len() as u64)?;
            return Ok(Content::Features(if is_dbase {
                dbase::read(bytes, beside, self.wanted, self.account)?
            } else if bytes.starts_with(shapefile::START) {
                shapefile::read(bytes, beside, self.wanted, self.account)?
            } else {
                geopackage::read(bytes, self.wanted, self.placing, self.account)?
            }));
        }
        let text = text::decode(bytes, &mut self.account.notes)?;
        // A table may start with a line such as {Begin of profile} or [Profile].
        let is_structured = match text.trim_start().split_at_checked(1) {
            Some(("<", _)) => !starts_with(Path::new(""), text.as_bytes()),
            Some(("{", rest)) => !rest.trim_start().starts_with(char::is_alphabetic),
            Some(("[", rest)) => rest.trim_start().starts_with(['{', '[']),
            // JSON behind a remark or a code fence is refused as JSON, and not as a table.
            Some(("`" | "/", rest)) => rest.split_once('\n').is_some_and(|(_, next)| {
                next.trim_start_matches(['[', ' ', '\r', '\n'])
                    .strip_prefix('{')
                    .is_some_and(|members| members.trim_start().starts_with('"'))
            }),
            _ => false,
        };
        Ok(if is_structured {
            Content::Features(Features::of_text(&text, self.wanted, self.account)?)
        } else {
            Content::Text(text)
        })
    }
}

fn is_binary_map(head: &[u8]) -> bool {
    head.starts_with(shapefile::START) || head.starts_with(geopackage::START)
}

/// The limit for a file that starts so. Any other has `limit`.
///
/// # Errors
/// If its format is not read.
pub(crate) fn limit_for(name: &Path, head: &[u8], limit: Limit) -> Result<Limit> {
    foreign::refuse(name, head)?;
    Ok(if is_binary_map(head) {
        MAP_LIMIT
    } else if archive::is_packed(head) {
        archive::LIMIT
    } else {
        limit
    })
}

/// Reads a stream whole, unless its start shows a format that is not read.
pub(crate) fn load(name: &Path, input: &mut dyn Read, limit: Limit) -> Result<Vec<u8>> {
    let head = head_of(input)?;
    let limit = limit_for(name, &head, limit)?;
    if starts_with(name, &head) && !archive::is_packed(&head) && !is_binary_map(&head) {
        return Err(Diagnostic::new("the file is a raster, which holds no line, sites or outline"));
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
