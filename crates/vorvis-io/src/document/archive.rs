//! Takes a table or a map out of a ZIP archive, a KMZ file, a workbook or a gzip file.

use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;
use vorvis_common::internal::{HEAD_BYTES, Limit, Result, quoted};
use vorvis_common::{Diagnostic, Setting};
use zip::ZipArchive;

use super::{Search, workbook};
use crate::account::Looks;
use crate::features::Wanted;
use crate::foreign;
use crate::table::Content;

pub(super) const LIMIT: Limit =
    Limit { mebibytes: 64, what: "an archive or a workbook, packed or unpacked," };
const ZIP: &[u8] = b"PK\x03\x04";
const GZIP: &[u8] = b"\x1f\x8b";
/// What an archive may hold, from the most telling to the least: a KMZ file can have a read-me beside its map.
const EXTENSIONS: [&[&str]; 3] =
    [&["kml", "shp", "gpkg"], &["gpx", "geojson", "csv", "tsv"], &["json", "txt", "dat", "wpml"]];

pub(super) type Zip<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(super) fn is_packed(head: &[u8]) -> bool {
    head.starts_with(ZIP) || head.starts_with(GZIP)
}

pub(super) fn damaged(error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("the archive or workbook cannot be unpacked: {error}"))
}

pub(super) fn unpack(name: &Path, bytes: &[u8], search: &mut Search<'_>) -> Result<Content<'static>> {
    LIMIT.admit(bytes.len() as u64)?;
    if bytes.starts_with(GZIP) {
        let name = name.with_extension("");
        return Ok(search
            .content(&name, &inflate(&name, MultiGzDecoder::new(bytes))?, &mut |_| Ok(None))?
            .into_owned());
    }
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if zip.index_for_name("xl/workbook.xml").is_some() {
        return workbook::read(zip, search.placing, search.account).map(Content::Sheet);
    }
    let names = (0..zip.len()).map(|at| zip.by_index_raw(at)?.mangled_name());
    let names: Vec<PathBuf> = names.collect::<zip::result::ZipResult<_>>().map_err(damaged)?;
    let chosen = choose(&mut zip, &names, search)?;
    let mut member = |at: usize| {
        let file = zip.by_index(at).map_err(damaged)?;
        LIMIT.admit(file.size())?;
        inflate(&names[at], file)
    };
    let bytes = member(chosen)?;
    let mut beside = |extension: &str| {
        let sought = names[chosen].with_extension(extension);
        names
            .iter()
            .position(|name| name.as_os_str().eq_ignore_ascii_case(&sought))
            .map(&mut member)
            .transpose()
    };
    Ok(search.content(&names[chosen], &bytes, &mut beside)?.into_owned())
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

/// Whether a member is a shapefile of another kind of shapes than is wanted.
fn has_other_shapes(zip: &mut Zip<'_>, at: usize, wanted: Wanted) -> bool {
    let mut header = [0; 33];
    let is_read = zip.by_index(at).is_ok_and(|mut file| file.read_exact(&mut header).is_ok());
    let kinds: &[u8] = match wanted {
        Wanted::Sites => &[1, 8],
        Wanted::Outline => &[5],
        _ => &[3],
    };
    // The last digit of a shapefile's type tells its kind of shapes.
    is_read && header.starts_with(crate::features::shapefile::START) && !kinds.contains(&(header[32] % 10))
}

fn choose(zip: &mut Zip<'_>, names: &[PathBuf], search: &mut Search<'_>) -> Result<usize> {
    if names.iter().any(|name| name.ends_with("content.xml") || name.ends_with("xl/workbook.bin")) {
        return Err(foreign::named("an OpenDocument or binary workbook", foreign::SHEET));
    } else if names.iter().any(|name| foreign::extension(name) == "gdbtable") {
        return Err(foreign::named("a file geodatabase", foreign::VECTOR));
    }
    let tier =
        |at: usize| EXTENSIONS.iter().position(|tier| tier.contains(&&*foreign::extension(&names[at])));
    let is_listed = |at: usize| tier(at).is_some() && !names[at].starts_with("__MACOSX");
    // A lower rank is likelier to be meant.
    let ranked: Vec<_> = (0..names.len())
        .filter(|&at| is_listed(at))
        .map(|at| {
            let rank =
                (has_other_shapes(zip, at, search.wanted), tier(at), names[at] != Path::new("doc.kml"));
            (rank, at, names[at].to_string_lossy())
        })
        .collect();
    let best = ranked.iter().map(|member| member.0).min();
    let suited: Vec<_> = ranked.iter().filter(|member| Some(member.0) == best).collect();
    let eligible: Vec<_> =
        ranked.iter().filter(|member| best.is_some_and(|best| member.0.0 == best.0)).collect();
    let asked = search.placing.chosen_layer(eligible.iter().map(|member| &*member.2));
    let chosen = match (asked, &suited[..]) {
        (Some(asked), _) => eligible[asked],
        (None, []) => {
            return Err(Diagnostic::new("the archive holds no table, and no map of a format that is read"));
        }
        (None, &[only]) => only,
        (None, [first, second, ..]) => {
            let cause = format!("the archive holds both {} and {}", quoted(&first.2), quoted(&second.2));
            return Err(Diagnostic::new(cause).settled_by(Setting::Layer));
        }
    };
    if ranked.len() > 1 {
        search.account.uses(format!("the file {}", quoted(&chosen.2)));
    }
    for (rank, _, name) in eligible.iter().filter(|member| member.1 != chosen.1 && asked.is_none()) {
        let is_read_me = rank.1 == Some(EXTENSIONS.len() - 1);
        search.account.passes(
            "file",
            name,
            None,
            if is_read_me { Looks::Unrelated } else { Looks::Like(Setting::Layer) },
        );
    }
    Ok(chosen.1)
}
