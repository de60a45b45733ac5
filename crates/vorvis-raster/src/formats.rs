//! Tells what kind of raster a file is, and finds the rasters in folders and archives.

mod ascii;
mod foreign;
mod geotiff;
mod header;
pub(crate) mod memory;
pub(crate) mod srtm;
mod vrt;
mod xml;

use std::path::Path;
use std::sync::Arc;

use vorvis_common::Diagnostic;
use vorvis_common::internal::{HEAD_BYTES, Result, counted};

use crate::archive::SURVEYED;
use crate::raster::{MAX_TILES, Raster, blaming};
use crate::source::{Archive, Source, decoded, has_extension};

/// In a folder or an archive, only files with these endings are looked at.
const TILE_EXTENSIONS: [&str; 4] = ["tif", "tiff", "hgt", "asc"];
/// Products ship these beside their heights: masks, counts of scenes, errors and the like.
const COMPANIONS: [&str; 9] = ["_num", "_msk", "_stk", "_edm", "_flm", "_hem", "_wbm", "_ql", "_matchtag"];
const MAX_FOLDER_DEPTH: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    GeoTiff,
    Srtm,
    Ascii,
    Vrt,
    Gzip,
    Zip,
    /// A format that is not read, by its name.
    Foreign(&'static str),
}

impl Kind {
    fn of(path: &Path, head: &[u8]) -> Option<Self> {
        // Callers may pass a whole file, and searching all of a long table would cost a tenth of its map.
        let head = &head[..head.len().min(HEAD_BYTES)];
        match head {
            [0x1f, 0x8b, 8, ..] => Some(Self::Gzip),
            [b'P', b'K', 3, 4, ..] => Some(Self::Zip),
            _ if has_extension(path, &["hgt"]) => Some(Self::Srtm),
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Some(Self::GeoTiff),
            [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => Self::of(path, decoded(head).as_bytes()),
            _ if ascii::is_ascii_grid(head) => Some(Self::Ascii),
            _ if vrt::is_vrt(head) => Some(Self::Vrt),
            _ => foreign::name(path, head).map(Self::Foreign),
        }
    }
}

/// Whether the path leads to a DEM: a folder, or a raster, packed or not.
pub fn is_at(path: &Path) -> bool {
    path.is_dir() || path.is_file() && holds_raster(Source::file(path))
}

/// Whether a stream that starts with `head` is a raster.
pub fn starts_with(name: &Path, head: &[u8]) -> bool {
    match Kind::of(name, head) {
        // The directory is at the far end, but the first member's name follows 30 bytes of header.
        Some(Kind::Zip) => head.get(26..28).is_some_and(|length| {
            let first = head.get(30..30 + usize::from(u16::from_le_bytes([length[0], length[1]])));
            first.is_some_and(|first| is_tile(Path::new(&*String::from_utf8_lossy(first))))
        }),
        Some(Kind::Gzip) => {
            let mut inner = [0; 256];
            let count = std::io::Read::read(&mut flate2::read::GzDecoder::new(head), &mut inner).unwrap_or(0);
            let name = if has_extension(name, &["gz"]) { name.with_extension("") } else { name.to_owned() };
            Kind::of(&name, &inner[..count]).is_some_and(|kind| !matches!(kind, Kind::Gzip | Kind::Zip))
        }
        kind => kind.is_some(),
    }
}

fn holds_raster(source: Source) -> bool {
    let (path, head) = (source.path(), source.head().unwrap_or_default());
    let is_named_so = || has_extension(&path.with_extension(""), &TILE_EXTENSIONS);
    match Kind::of(&path, &head) {
        Some(Kind::Zip) if has_extension(&path, &["kmz", "xlsx", "ods"]) => false,
        Some(Kind::Zip) => {
            is_named_so()
                || Archive::open(source).is_ok_and(|archive| {
                    archive.directory.members.iter().any(|member| is_tile(Path::new(&member.name)))
                })
        }
        _ => starts_with(&path, &head),
    }
}

fn is_tile(path: &Path) -> bool {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    has_extension(path, &TILE_EXTENSIONS)
        && !stem.starts_with('.')
        && !COMPANIONS.iter().any(|ending| stem.ends_with(ending))
}

/// Gathers the rasters of a DEM.
pub(crate) struct Inventory<'a> {
    /// The DEM's name.
    whole: &'a str,
    rasters: Vec<Raster>,
    /// Files in folders and archives that cannot be read. A job may well not need them.
    unread: Vec<Diagnostic>,
}

impl<'a> Inventory<'a> {
    pub(crate) fn new(whole: &'a str) -> Self {
        Self { whole, rasters: Vec::new(), unread: Vec::new() }
    }

    /// The rasters, and a warning of the files that were left out.
    pub(crate) fn finish(self) -> (Vec<Raster>, Vec<Diagnostic>) {
        let count = counted(self.unread.len(), "file");
        let note =
            self.unread.into_iter().take(1).map(|first| {
                first.reworded(|cause| format!("leaving out {count} that cannot be read: {cause}"))
            });
        (self.rasters, note.collect())
    }

    /// Adds the files of one folder or archive, unless none can be read.
    fn add_all(&mut self, sources: Vec<Source>) -> Result<()> {
        let (before, first_unread) = (self.rasters.len(), self.unread.len());
        for source in sources {
            match self.add(source) {
                Err(error) if self.rasters.len() < MAX_TILES => self.unread.push(error),
                outcome => outcome?,
            }
        }
        if self.rasters.len() == before
            && let Some(first) = self.unread.drain(first_unread..).next()
        {
            return Err(first);
        }
        Ok(())
    }

    pub(crate) fn add_path(&mut self, path: &Path) -> Result<()> {
        if !path.is_dir() {
            return self.add(Source::file(path));
        }
        let mut sources = Vec::new();
        self.list_folder(path, MAX_FOLDER_DEPTH, &mut sources)?;
        if sources.is_empty() {
            let refusal = match path.join("hdr.adf").is_file() {
                true => foreign::refusal("an ArcInfo binary grid", path),
                false => Diagnostic::new("the folder holds no .tif, .hgt or .asc raster, packed or not"),
            };
            return Err(blaming(&path.to_string_lossy(), self.whole, refusal));
        }
        self.add_all(sources)
    }

    fn list_folder(&self, folder: &Path, depth: usize, sources: &mut Vec<Source>) -> Result<()> {
        let listing = folder.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut paths: Vec<std::path::PathBuf> = listing
            .map_err(|error| blaming(&folder.to_string_lossy(), self.whole, Diagnostic::of_io(error)))?;
        paths.sort();
        for path in paths {
            if path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b".")) {
                continue;
            } else if path.is_dir() && depth > 0 {
                self.list_folder(&path, depth - 1, sources)?;
            } else if path.is_file()
                && (is_tile(&path) || has_extension(&path, &["zip", "gz"]) && is_at(&path))
            {
                sources.push(Source::file(path));
            }
        }
        Ok(())
    }

    pub(crate) fn add(&mut self, source: Source) -> Result<()> {
        let (name, whole) = (source.name(), self.whole);
        let blame = |error| blaming(&name, whole, error);
        let raster = match Kind::of(&source.path(), &source.head().map_err(blame)?) {
            Some(Kind::Zip) if matches!(source, Source::File(_) | Source::Memory(..)) => {
                return self.add_all(members(source).map_err(blame)?);
            }
            _ => open(source, 0).map_err(blame)?,
        };
        if self.rasters.len() == MAX_TILES {
            return Err(Diagnostic::new(format!("a DEM may have at most {MAX_TILES} tiles")));
        }
        self.rasters.push(raster);
        Ok(())
    }
}

/// The rasters in a ZIP archive.
fn members(source: Source) -> Result<Vec<Source>> {
    let archive = Arc::new(Archive::open(source)?);
    let path = |at: usize| Path::new(&archive.directory.members[at].name);
    let tiles: Vec<usize> = (0..archive.directory.members.len()).filter(|&at| is_tile(path(at))).collect();
    if tiles.is_empty() {
        return Err(Diagnostic::new("the archive holds no .tif, .hgt or .asc raster"));
    }
    // An SRTM tile is placed by its name and length alone.
    let listed = tiles.iter().filter(|&&at| !has_extension(path(at), &["hgt"]));
    SURVEYED
        .admit(listed.fold(0, |sum: u64, &at| sum.saturating_add(archive.directory.members[at].length)))?;
    Ok(tiles.into_iter().map(|at| Source::Member(archive.clone(), at)).collect())
}

/// Reads the header of one raster, which is a source of `depth` VRTs.
fn open(source: Source, depth: usize) -> Result<Raster> {
    match Kind::of(&source.path(), &source.head()?) {
        Some(Kind::GeoTiff) => geotiff::open(source, depth > 0),
        Some(Kind::Srtm) => srtm::open(source),
        Some(Kind::Ascii) => ascii::open(source),
        Some(Kind::Vrt) => vrt::open(source, depth, open),
        Some(Kind::Gzip) if !matches!(source, Source::Gzip(_)) => open(Source::Gzip(Box::new(source)), depth),
        // GDAL reads a zipped SRTM tile under the archive's name.
        Some(Kind::Zip) if matches!(source, Source::File(_)) => {
            match <[Source; 1]>::try_from(members(source)?) {
                Ok([only]) => open(only, depth),
                Err(_) => {
                    Err(Diagnostic::new("the archive holds several rasters, and the VRT names none of them"))
                }
            }
        }
        Some(Kind::Gzip | Kind::Zip) => Err(Diagnostic::new("the raster is packed twice: unpack it first")),
        Some(Kind::Foreign(name)) => Err(foreign::refusal(name, &source.path())),
        None => Err(Diagnostic::new("the file is not a GeoTIFF, an SRTM tile, an ESRI ASCII grid or a VRT")),
    }
}
