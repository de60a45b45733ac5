//! Takes a table or a map out of a ZIP archive, a KMZ file, a workbook or a gzip file.

use std::io::{Cursor, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;
use vorvis_common::Diagnostic;
use vorvis_common::internal::{HEAD_BYTES, Limit, Result, quoted};
use zip::ZipArchive;

use super::workbook;
use crate::foreign;

pub(super) const LIMIT: Limit =
    Limit { mebibytes: 64, what: "an archive or a workbook, packed or unpacked," };
const ZIP: &[u8] = b"PK\x03\x04";
const GZIP: &[u8] = b"\x1f\x8b";
/// What an archive may hold, from the most telling to the least: a KMZ file can have a read-me beside its map.
const EXTENSIONS: [&[&str]; 3] = [&["kml"], &["gpx", "geojson", "csv", "tsv"], &["json", "txt", "dat"]];

pub(super) type Zip<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(super) fn is_packed(head: &[u8]) -> bool {
    head.starts_with(ZIP) || head.starts_with(GZIP)
}

pub(super) fn damaged(error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("the archive or workbook cannot be unpacked: {error}"))
}

/// `None` if the bytes are not packed. A workbook gives one sheet, as CSV.
pub(super) fn unpack(name: &Path, bytes: &[u8], notes: &mut Vec<Diagnostic>) -> Result<Option<Vec<u8>>> {
    if !is_packed(bytes) {
        return Ok(None);
    }
    LIMIT.admit(bytes.len() as u64)?;
    if bytes.starts_with(GZIP) {
        return inflate(&name.with_extension(""), MultiGzDecoder::new(bytes)).map(Some);
    }
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if zip.index_for_name("xl/workbook.xml").is_some() {
        return workbook::as_csv(zip, notes).map(|text| Some(text.into_bytes()));
    }
    let names = (0..zip.len()).map(|at| zip.by_index_raw(at)?.mangled_name());
    let names: Vec<_> = names.collect::<zip::result::ZipResult<_>>().map_err(damaged)?;
    let member = choose(&names.iter().map(|name| &**name).collect::<Vec<_>>(), notes)?;
    let file = zip.by_index(member).map_err(damaged)?;
    LIMIT.admit(file.size())?;
    inflate(&names[member], file).map(Some)
}

fn inflate(name: &Path, input: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take((LIMIT.mebibytes << 20) + 1).read_to_end(&mut bytes).map_err(damaged)?;
    LIMIT.admit(bytes.len() as u64)?;
    if is_packed(&bytes) {
        return Err(Diagnostic::new("the archive holds another archive: unpack it"));
    }
    foreign::refuse(name, &bytes[..bytes.len().min(HEAD_BYTES)]).map(|()| bytes)
}

fn choose(names: &[&Path], notes: &mut Vec<Diagnostic>) -> Result<usize> {
    let with = |extensions: &[&str]| -> Vec<usize> {
        let is_wanted = |name: &Path| extensions.contains(&&*foreign::extension(name));
        (0..names.len()).filter(|&at| is_wanted(names[at]) && !names[at].starts_with("__MACOSX")).collect()
    };
    let shown = |at: usize| quoted(&names[at].to_string_lossy());
    if !with(&["shp"]).is_empty() {
        return Err(foreign::named(
            "a zipped shapefile",
            "unpack it and run: ogr2ogr -t_srs EPSG:4326 out.geojson FILE.shp",
        ));
    }
    if names.iter().any(|name| name.ends_with("content.xml") || name.ends_with("xl/workbook.bin")) {
        return Err(foreign::named("an OpenDocument or binary workbook", foreign::SHEET));
    }
    match EXTENSIONS.iter().map(|extensions| with(extensions)).find(|found| !found.is_empty()).as_deref() {
        Some(&[only]) => Ok(only),
        Some(&[first, second, ..]) => {
            let is_main = |&at: &usize| names[at] == Path::new("doc.kml");
            let main = (0..names.len()).find(is_main).ok_or_else(|| {
                let [first, second] = [first, second].map(shown);
                Diagnostic::new(format!(
                    "the archive holds both {first} and {second}: unpack the one to read"
                ))
            })?;
            notes.push(Diagnostic::new("only doc.kml is read, of the KML files in the archive"));
            Ok(main)
        }
        _ => Err(Diagnostic::new("the archive holds no table, and no GPX, GeoJSON or KML file")),
    }
}
