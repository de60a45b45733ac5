//! Tells what kind of file holds a profile, and hands it to its reader.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use vorvis::Number;
use vorvis_common::internal::{Limit, Result, head_of};
use vorvis_common::{Diagnostic, Setting};
use vorvis_raster::Dem;
use vorvis_raster::internal::{is_at, starts_with};
use vorvis_report::internal::{Ground, Shape};

use crate::account::Account;
use crate::features::Wanted;
use crate::points::LineReader;
use crate::samples::{Draft, Measure};
use crate::settings::{Column, DecimalMark, Settings, TrackChoice};
use crate::table::Content;
use crate::{Gaps, Profile, Transect, Unit, document, doubts, line, raster, table, track};

/// The most that is held in memory at once. Rasters in files are not held, and have no such limit.
const LIMIT: Limit = Limit { mebibytes: 768, what: "a table or a stream" };

/// Reads a profile from a table or a workbook, from a line in a map file, or from a raster.
///
/// The kind of file is told from its content, and for SRTM from its name. A setting that does not apply to
/// that kind is an error.
#[derive(Clone, Debug, Default)]
pub struct ProfileReader(pub(crate) Settings);

impl ProfileReader {
    /// A reader that works everything out from the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes a table's x from this column.
    #[must_use]
    pub fn with_x_column(self, column: Column) -> Self {
        Self(Settings { x_column: Some(column), ..self.0 })
    }

    /// Takes a table's y from this column.
    #[must_use]
    pub fn with_y_column(self, column: Column) -> Self {
        Self(Settings { y_column: Some(column), ..self.0 })
    }

    /// States the unit of a table's x, whatever its header says. Tracks and rasters are measured in it.
    #[must_use]
    pub fn with_x_unit(self, unit: Unit) -> Self {
        Self(Settings { x_unit: Some(unit), ..self.0 })
    }

    /// States the unit of the file's heights, whatever the file says.
    #[must_use]
    pub fn with_y_unit(self, unit: Unit) -> Self {
        Self(Settings { y_unit: Some(unit), ..self.0 })
    }

    /// States how a table writes decimals.
    #[must_use]
    pub fn with_decimal_mark(self, mark: DecimalMark) -> Self {
        Self(Settings { decimal_mark: Some(mark), ..self.0 })
    }

    /// Takes these heights as gaps, in place of the usual void markers such as −9999. There may be none.
    #[must_use]
    pub fn with_nodata(self, values: impl IntoIterator<Item = Number>) -> Self {
        Self(Settings { nodata: Some(values.into_iter().collect()), ..self.0 })
    }

    /// Chooses what to do with gaps.
    #[must_use]
    pub fn with_gaps(self, gaps: Gaps) -> Self {
        Self(Settings { gaps, are_gaps_stated: true, ..self.0 })
    }

    /// Chooses among a file's track segments, routes or lines, counting from 1.
    /// The default is the longest way through segments that touch.
    #[must_use]
    pub fn with_track(self, number: usize) -> Self {
        Self(Settings { track: TrackChoice::Numbered(number), ..self.0 })
    }

    /// Joins all of a file's track segments, routes and lines in their order, by straight legs where they do not touch.
    #[must_use]
    pub fn with_all_tracks(self) -> Self {
        Self(Settings { track: TrackChoice::All, ..self.0 })
    }

    /// Takes places from these columns, in any table that has them: the latitude and the longitude, the easting
    /// and the northing, or one that holds both. Each call adds a choice.
    #[must_use]
    pub fn with_place_columns(mut self, columns: impl IntoIterator<Item = Column>) -> Self {
        self.0.place_columns.push(columns.into_iter().collect());
        self
    }

    /// Reads the layer, the sheet or the archive's member of this name, in any file that has one. Each call adds a name.
    #[must_use]
    pub fn with_layer(mut self, name: impl Into<String>) -> Self {
        self.0.layers.push(name.into());
        self
    }

    /// States the coordinate system of a track or a route, whatever its file says: `EPSG:` and a code, a PROJ
    /// string, or well-known text.
    #[must_use]
    pub fn with_line_crs(self, definition: impl Into<String>) -> Self {
        Self(Settings { line_crs: Some(definition.into()), ..self.0 })
    }

    /// Raises all ground below this height, in the profile's y unit, so that no sight line passes through water.
    #[must_use]
    pub fn with_sea_level(self, level: Number) -> Self {
        Self(Settings { sea_level: Some(level), ..self.0 })
    }

    /// Says where to cut a raster.
    #[must_use]
    pub fn with_transect(self, transect: Transect) -> Self {
        Self(Settings { transect: Some(transect), ..self.0 })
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
    /// As [`open`](Self::open), and if there is no path.
    pub fn open_all(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Profile> {
        let paths: Vec<_> = paths.into_iter().collect();
        match paths.iter().map(AsRef::as_ref).collect::<Vec<_>>()[..] {
            [] => Err(Diagnostic::misuse("there is no file to read")),
            [only] => self.open(only),
            ref tiles => self.cut(&Dem::open(tiles)?),
        }
    }

    /// Reads a stream whole. `name` stands for it in messages.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn read(&self, name: &str, mut input: impl Read) -> Result<Profile> {
        self.finish(name, self.read_stream(Path::new(name), &mut input))
    }

    /// Cuts this reader's transect out of a DEM.
    ///
    /// # Errors
    /// If there is no transect, it leaves the DEM or meets a gap, or a file cannot be read.
    pub fn cut(&self, dem: &Dem) -> Result<Profile> {
        self.finish(dem.name(), raster::cut(&self.0, dem))
    }

    fn open_unnamed(&self, path: &Path) -> Result<Draft> {
        if is_at(path) {
            return raster::cut(&self.0, &Dem::open([path])?);
        }
        let mut file = File::open(path).map_err(Diagnostic::of_io)?;
        let Some(metadata) = file.metadata().ok().filter(std::fs::Metadata::is_file) else {
            return self.read_stream(path, &mut file);
        };
        let head = head_of(&mut file)?;
        self.read_text(path, &document::limit_for(path, &head, LIMIT)?.read_file(&file, metadata.len())?)
    }

    fn read_stream(&self, name: &Path, input: &mut dyn Read) -> Result<Draft> {
        let head = head_of(input)?;
        if starts_with(name, &head) {
            return raster::cut(
                &self.0,
                &Dem::read(&name.to_string_lossy(), LIMIT.read_stream(head, input)?)?,
            );
        }
        self.read_text(name, &document::limit_for(name, &head, LIMIT)?.read_stream(head, input)?)
    }

    fn read_text(&self, name: &Path, bytes: &[u8]) -> Result<Draft> {
        let (mut account, lines) = (Account::default(), LineReader::new(&self.0));
        let mut profile = match document::open(name, bytes, Wanted::Profile, &lines.placing, &mut account)? {
            Content::Text(text) if starts_with(Path::new(""), text.as_bytes()) => {
                return raster::cut(&self.0, &Dem::read("", text.as_bytes().to_vec())?);
            }
            Content::Features(features) if !features.is_table() => {
                self.read_track(&lines, Content::Features(features), &mut account)
            }
            table => table::read_profile(&self.0, &table, &mut account),
        }?;
        let (origin, notes) = account.close();
        profile.notes.splice(..0, notes);
        Ok(Draft { origin: Some(origin), ..profile })
    }

    fn read_track(&self, lines: &LineReader, content: Content<'_>, account: &mut Account) -> Result<Draft> {
        let settings = &self.0;
        settings.allow_only(&[Setting::Track], "a track")?;
        let (points, metres) = line::of_content(lines, content, account)?;
        let y = metres
            .filter(|_| settings.y_unit.is_none())
            .map_or(Measure::of(settings.y_unit), Measure::of_length);
        let mut profile = track::unroll(settings, &points, settings.x_unit, &y)?;
        profile.notes.extend(doubts::zeros(settings, &profile));
        Ok(profile)
    }

    /// What is done to a profile from any kind of file.
    fn finish(&self, name: &str, outcome: Result<Draft>) -> Result<Profile> {
        // An error about one tile names that tile already.
        let named = |error: Diagnostic| error.or_in_file(name);
        let draft = outcome.map_err(named)?;
        let doubt = draft.units.are_stated().then(|| doubts::extremes(&self.0, &draft)).flatten().map(named);
        let Draft { mut terrain, units, course, mut notes, origin } = draft;
        notes.extend(doubt.filter(|doubt| !notes.contains(doubt)));
        if let Some(level) = &self.0.sea_level {
            let raised = terrain.with_sea_level(units.height_to_terrain(level));
            terrain = raised.map_err(|error| named(Diagnostic::new(error)))?;
        }
        let (course, notes) = (course.map(Into::into), notes.into_iter().map(named).collect());
        Ok(Profile(Ground {
            course,
            notes,
            origins: origin.into_iter().collect(),
            ..Ground::new(name, Shape::Profile(terrain), units)
        }))
    }
}
