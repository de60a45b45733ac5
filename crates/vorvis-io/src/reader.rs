//! Tells what kind of file holds a profile, and hands it to its reader.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use vorvis::Number;
use vorvis_common::internal::{Limit, Result, head_of};
use vorvis_common::{Diagnostic, Setting};

use crate::document::{Document, foreign};
use crate::line::TrackChoice;
use crate::{Gaps, Profile, Transect, Unit, doubts, raster, table, track};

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

/// What separates the whole part of a number from its decimals. The other may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// Reads a profile from a table or a workbook, from a GPX, KML or GeoJSON track, or from a raster.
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
    pub(crate) track: TrackChoice,
    pub(crate) sea_level: Option<Number>,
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

    /// Chooses among a file's track segments, routes or lines, counting from 1.
    /// The default is the longest run of segments that touch.
    #[must_use]
    pub fn with_track(self, number: usize) -> Self {
        Self { track: TrackChoice::Numbered(number), ..self }
    }

    /// Joins all of a file's track segments, routes and lines in their order, by straight legs where they do not touch.
    #[must_use]
    pub fn with_all_tracks(self) -> Self {
        Self { track: TrackChoice::All, ..self }
    }

    /// Raises all ground below this height, in the profile's y unit, so that no sight line passes through water.
    #[must_use]
    pub fn with_sea_level(self, level: Number) -> Self {
        Self { sea_level: Some(level), ..self }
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
        self.finish(&path.to_string_lossy(), self.open_unnamed(path))
    }

    /// Reads the tiles of one raster. A single path may lead to any kind of file, as for [`open`](Self::open).
    ///
    /// # Errors
    /// As [`open`](Self::open), and if there is no path, or several are not tiles on one grid.
    pub fn open_all(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Profile> {
        let paths: Vec<_> = paths.into_iter().collect();
        match paths.iter().map(AsRef::as_ref).collect::<Vec<_>>()[..] {
            [] => Err(Diagnostic::misuse("there is no file to read")),
            [only] => self.open(only),
            ref tiles @ [first, ref others @ ..] => {
                let name = format!("{} and {} more", first.display(), others.len());
                self.finish(&name, raster::open(self, tiles))
            }
        }
    }

    /// Reads a stream whole. `name` stands for it in messages.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn read(&self, name: &str, mut input: impl Read) -> Result<Profile> {
        self.finish(name, self.read_stream(Path::new(name), &mut input))
    }

    fn open_unnamed(&self, path: &Path) -> Result<Profile> {
        if raster::is_at(path) {
            return raster::open(self, &[path]);
        }
        let mut file = File::open(path).map_err(Diagnostic::new)?;
        let Some(metadata) = file.metadata().ok().filter(std::fs::Metadata::is_file) else {
            return self.read_stream(path, &mut file);
        };
        let head = head_of(&mut file)?;
        foreign::refuse(path, &head)?;
        self.read_text(path, &LIMIT.read_file(&file, metadata.len())?)
    }

    fn read_stream(&self, name: &Path, input: &mut dyn Read) -> Result<Profile> {
        let head = head_of(input)?;
        if raster::starts_with(name, &head) {
            return raster::read(self, name, LIMIT.read_stream(head, input)?);
        }
        foreign::refuse(name, &head)?;
        self.read_text(name, &LIMIT.read_stream(head, input)?)
    }

    fn read_text(&self, name: &Path, bytes: &[u8]) -> Result<Profile> {
        let mut notes = Vec::new();
        let mut profile = match Document::of(name, bytes, &mut notes)? {
            Document::Table(text) | Document::Features(text)
                if raster::starts_with(Path::new(""), text.as_bytes()) =>
            {
                raster::read(self, Path::new(""), text.as_bytes().to_vec())
            }
            Document::Features(text) => track::read(self, &text),
            Document::Table(text) => table::read_profile(self, &text),
        }?;
        profile.notes.splice(..0, notes);
        Ok(profile)
    }

    /// Refuses settings other than `allowed`, among those that only some kinds of file have.
    pub(crate) fn allow_only(&self, allowed: &[Setting], kind: &str) -> Result<()> {
        let given = [
            (Setting::Columns, self.x_column.is_some() || self.y_column.is_some(), "columns to choose"),
            (Setting::DecimalMark, self.decimal_mark.is_some(), "decimal mark to choose"),
            (Setting::Track, self.track != TrackChoice::Longest, "tracks to choose from"),
            (Setting::Transect, self.transect.is_some(), "transect to cut"),
        ];
        match given.iter().find(|(setting, is_given, _)| *is_given && !allowed.contains(setting)) {
            Some((_, _, what)) => Err(Diagnostic::misuse(format!("the file is {kind}, so it has no {what}"))),
            None => Ok(()),
        }
    }

    /// What is done to a profile from any kind of file.
    pub(crate) fn finish(&self, name: &str, outcome: Result<Profile>) -> Result<Profile> {
        // An error about one tile names that tile already.
        let named = |error: Diagnostic| if error.file().is_empty() { error.in_file(name) } else { error };
        let mut profile = outcome.map_err(named)?;
        let doubt = profile.units.are_stated().then(|| doubts::extremes(self, &profile)).flatten().map(named);
        profile.notes.extend(doubt.filter(|doubt| !profile.notes.contains(doubt)));
        if let Some(level) = &self.sea_level {
            let raised = profile.terrain.with_sea_level(profile.units.height_to_terrain(level));
            profile.terrain = raised.map_err(|error| named(Diagnostic::new(error)))?;
        }
        Ok(Profile {
            name: name.to_owned(),
            notes: profile.notes.into_iter().map(named).collect(),
            ..profile
        })
    }
}
