//! Tells what kind of file holds a profile, and hands it to its reader.

use std::fs::File;
use std::io::{BufReader, Cursor, Read, Seek};
use std::path::Path;

use vorvis::Number;

use crate::diagnostic::{Diagnostic, Result, Setting};
use crate::load::Limit;
use crate::raster::{self, RasterKind};
use crate::{Profile, Transect, Unit, table, text, track};

/// Enough of a file to tell its kind.
const HEAD_BYTES: u64 = 1024;
/// The most that is held in memory at once. Rasters in files are not held, and have no such limit.
const LIMIT: Limit = Limit { mebibytes: 768, what: "a table or a stream" };

/// A column of a table.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Column {
    /// The one under this header, in any case, with or without its unit.
    Named(String),
    /// The one at this place, counting from 1.
    Numbered(usize),
}

/// What to do where heights are missing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Gaps {
    /// Refuse the profile.
    #[default]
    Error,
    /// Bridge each gap with one straight edge, and drop gaps at the ends, with a note.
    Interpolate,
}

/// What separates the whole part of a number from its decimals. The other may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// Reads a profile from a table, a GPX or GeoJSON track, or a GeoTIFF, SRTM or ESRI ASCII raster.
///
/// The kind of file is told from its content, and for SRTM from its name. A setting that does not apply to
/// that kind is an error.
#[derive(Clone, Debug, Default)]
pub struct ProfileReader {
    pub(crate) x_column: Option<Column>,
    pub(crate) y_column: Option<Column>,
    pub(crate) x_unit: Option<Unit>,
    pub(crate) y_unit: Option<Unit>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    /// `None` suspects the usual void markers.
    pub(crate) nodata: Option<Vec<Number>>,
    pub(crate) gaps: Gaps,
    pub(crate) track: Option<usize>,
    pub(crate) transect: Option<Transect>,
}

impl ProfileReader {
    /// A reader that works everything out from the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes a table's x from this column.
    #[must_use]
    pub fn with_x_column(self, column: Column) -> Self {
        Self { x_column: Some(column), ..self }
    }

    /// Takes a table's y from this column.
    #[must_use]
    pub fn with_y_column(self, column: Column) -> Self {
        Self { y_column: Some(column), ..self }
    }

    /// States the unit of a table's x, whatever its header says. Tracks and rasters are measured in it.
    #[must_use]
    pub fn with_x_unit(self, unit: Unit) -> Self {
        Self { x_unit: Some(unit), ..self }
    }

    /// States the unit of the file's heights, whatever the file says.
    #[must_use]
    pub fn with_y_unit(self, unit: Unit) -> Self {
        Self { y_unit: Some(unit), ..self }
    }

    /// States how a table writes decimals.
    #[must_use]
    pub fn with_decimal_mark(self, mark: DecimalMark) -> Self {
        Self { decimal_mark: Some(mark), ..self }
    }

    /// Takes these heights as gaps, in place of the usual void markers such as −9999. There may be none.
    #[must_use]
    pub fn with_nodata(self, values: impl IntoIterator<Item = Number>) -> Self {
        Self { nodata: Some(values.into_iter().collect()), ..self }
    }

    /// Chooses what to do with gaps.
    #[must_use]
    pub fn with_gaps(self, gaps: Gaps) -> Self {
        Self { gaps, ..self }
    }

    /// Chooses among a file's track segments, routes or lines, counting from 1. The default is the longest.
    #[must_use]
    pub fn with_track(self, number: usize) -> Self {
        Self { track: Some(number), ..self }
    }

    /// Says where to cut a raster.
    #[must_use]
    pub fn with_transect(self, transect: Transect) -> Self {
        Self { transect: Some(transect), ..self }
    }

    /// Reads a file. Of a GeoTIFF or SRTM raster, only the parts that the transect crosses are read.
    ///
    /// # Errors
    /// If the file cannot be read, is malformed or ambiguous, or is past a limit.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Profile> {
        let path = path.as_ref();
        named(&path.to_string_lossy(), self.open_unnamed(path))
    }

    /// Reads a stream whole. `name` stands for it in messages.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn read(&self, name: &str, mut input: impl Read) -> Result<Profile> {
        named(name, self.read_stream(Path::new(name), &mut input))
    }

    fn open_unnamed(&self, path: &Path) -> Result<Profile> {
        let mut file = File::open(path).map_err(Diagnostic::new)?;
        let Some(metadata) = file.metadata().ok().filter(std::fs::Metadata::is_file) else {
            return self.read_stream(path, &mut file);
        };
        let head = head_of(&mut file)?;
        if let Some(kind) = RasterKind::of(path, &head) {
            file.rewind().map_err(Diagnostic::new)?;
            return raster::read(self, kind, path, Some(path), &mut BufReader::new(file));
        }
        text::refuse_foreign(&head)?;
        self.read_text(path, &LIMIT.read_file(&file, metadata.len())?)
    }

    fn read_stream(&self, name: &Path, input: &mut dyn Read) -> Result<Profile> {
        let head = head_of(input)?;
        if let Some(kind) = RasterKind::of(name, &head) {
            return raster::read(self, kind, name, None, &mut Cursor::new(LIMIT.read_stream(head, input)?));
        }
        text::refuse_foreign(&head)?;
        self.read_text(name, &LIMIT.read_stream(head, input)?)
    }

    fn read_text(&self, name: &Path, bytes: &[u8]) -> Result<Profile> {
        let mut notes = Vec::new();
        let text = text::decode(bytes, &mut notes)?;
        let mut profile = match text.trim_start().as_bytes() {
            [b'<', ..] => track::read_gpx(self, &text),
            [b'{', ..] => track::read_geojson(self, &text),
            _ if raster::is_ascii_grid(text.as_bytes()) => {
                raster::read(self, RasterKind::Ascii, name, None, &mut Cursor::new(text.as_bytes()))
            }
            _ => table::read_profile(self, &text),
        }?;
        profile.notes.splice(..0, notes);
        Ok(profile)
    }

    /// Refuses settings other than `allowed`, among those that only some kinds of file have.
    pub(crate) fn allow_only(&self, allowed: &[Setting], kind: &str) -> Result<()> {
        let given = [
            (Setting::Columns, self.x_column.is_some() || self.y_column.is_some(), "columns to choose"),
            (Setting::DecimalMark, self.decimal_mark.is_some(), "decimal mark to choose"),
            (Setting::Track, self.track.is_some(), "tracks to choose from"),
            (Setting::Transect, self.transect.is_some(), "transect to cut"),
        ];
        match given.iter().find(|(setting, is_given, _)| *is_given && !allowed.contains(setting)) {
            Some((_, _, what)) => Err(Diagnostic::misuse(format!("the file is {kind}, so it has no {what}"))),
            None => Ok(()),
        }
    }
}

fn head_of(input: &mut dyn Read) -> Result<Vec<u8>> {
    let mut head = Vec::new();
    input.take(HEAD_BYTES).read_to_end(&mut head).map_err(Diagnostic::new)?;
    Ok(head)
}

fn named(name: &str, outcome: Result<Profile>) -> Result<Profile> {
    let profile = outcome.map_err(|error| error.in_file(name))?;
    let notes = profile.notes.into_iter().map(|note| note.in_file(name)).collect();
    Ok(Profile { name: name.to_owned(), notes, ..profile })
}
