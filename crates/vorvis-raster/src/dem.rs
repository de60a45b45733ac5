//! A DEM, and what its user says about it.

use std::path::Path;
use std::sync::Arc;

use vorvis_common::internal::{Location, Place, Result};
use vorvis_common::{Diagnostic, Setting, Unit};

use crate::crs::Crs;
use crate::formats::{Inventory, memory, srtm};
use crate::grid::{Grid, Window, rounded};
use crate::heights::{Overrides, Seen};
use crate::raster::{Raster, Tile};
use crate::read::Reader;
use crate::source::Source;
use crate::{doubts, mosaic};

/// A location that rounding has put this many cells beyond the outermost centres is still on them.
pub(crate) const ROUNDING: f64 = 1e-6;

/// A digital elevation model: one raster, or tiles. Clones share its files.
#[derive(Clone, Debug)]
pub struct Dem {
    name: String,
    pub(crate) grid: Grid,
    tiles: Arc<[Tile]>,
    /// The tiles as they came, by their grids.
    pub(crate) sheets: Arc<[Arc<Raster>]>,
    /// Of files that cannot be read.
    pub(crate) notes: Vec<Diagnostic>,
    /// Of tiles that cannot be laid on the grid.
    left_out: Vec<Diagnostic>,
    pub(crate) overrides: Overrides,
}

impl Dem {
    /// Opens rasters, folders of them, VRT mosaics, and `.zip` or `.gz` files. No height is read yet, so the files
    /// must stay as they are: a later reading refuses one that has changed.
    ///
    /// # Errors
    /// If a file cannot be read, or is past a limit.
    pub fn open(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self> {
        let paths: Vec<_> = paths.into_iter().collect();
        let first = paths.first().map_or("DEM".into(), |path| path.as_ref().to_string_lossy());
        let name =
            if paths.len() > 1 { format!("{first} and {} more", paths.len() - 1) } else { first.into() };
        let mut inventory = Inventory::new(&name);
        let listed = paths.iter().try_for_each(|path| inventory.add_path(path.as_ref()));
        Self::new(&name, listed.map(|()| inventory.finish()))
    }

    /// Takes the content of a file. Its `name` stands for it in messages, and places an SRTM tile.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn read(name: &str, content: Vec<u8>) -> Result<Self> {
        let mut inventory = Inventory::new(name);
        let listed = inventory.add(Source::Memory(name.into(), Arc::new(content)));
        Self::new(name, listed.map(|()| inventory.finish()))
    }

    /// Takes heights row by row, with NaN for a void. The DEM is a plane in metres, until it is given a
    /// [coordinate system](Self::with_crs).
    ///
    /// The `transform` is `[a, b, c, d, e, f]`, as in rasterio: the outer corner of a cell is at
    /// x = a·column + b·row + c and y = d·column + e·row + f.
    ///
    /// # Errors
    /// If the heights do not fill their rows, or the cells have no area.
    pub fn from_heights(columns: usize, heights: Vec<f64>, transform: [f64; 6]) -> Result<Self> {
        Self::new(
            "heights",
            memory::open("heights", columns, heights, transform).map(|raster| (vec![raster], Vec::new())),
        )
    }

    fn new(name: &str, found: Result<(Vec<Raster>, Vec<Diagnostic>)>) -> Result<Self> {
        let laid = found.and_then(|(rasters, notes)| {
            let sheets: Arc<[_]> = mosaic::sheets(rasters)?.into();
            let Raster { grid, tiles, notes: left_out } = mosaic::lay(&sheets, &[])?;
            let (name, tiles, overrides) = (name.into(), tiles.into(), Overrides::default());
            Ok(Self { name, grid, tiles, sheets, notes, left_out, overrides })
        });
        laid.map_err(|error| error.in_file(name))
    }

    /// States the coordinate system, whatever the files say: `EPSG:` and a code, a PROJ string, well-known
    /// text, or `local` for plain metres.
    ///
    /// # Errors
    /// If the definition is not understood.
    pub fn with_crs(mut self, definition: &str) -> Result<Self> {
        let crs = Crs::parse(definition)
            .map_err(|cause| Diagnostic::misuse(cause).settled_by(Setting::Crs).in_file(&self.name))?;
        self.overrides.vertical = crs.vertical.clone();
        let crs = Arc::new(crs);
        let restated = |sheet: &Arc<Raster>| {
            let mut sheet = Raster {
                grid: Grid::new(sheet.grid.size, sheet.grid.placement, crs.clone())?,
                ..(**sheet).clone()
            };
            sheet
                .tiles
                .iter_mut()
                .for_each(|tile| tile.notes.retain(|note| note.settings() != [Setting::Crs]));
            Ok(sheet)
        };
        let rasters = self.sheets.iter().map(restated).collect::<Result<_>>();
        Ok(Self {
            overrides: self.overrides,
            ..Self::new(&self.name, rasters.map(|rasters| (rasters, self.notes)))?
        })
    }

    /// The same on the grid that suits a job at these locations.
    pub(crate) fn around(&self, locations: &[Location]) -> Result<Self> {
        if self.sheets.len() == 1 && !self.is_wide() {
            return Ok(self.clone());
        }
        let Raster { grid, tiles, notes } =
            mosaic::lay(&self.sheets, locations).map_err(|error| error.in_file(&self.name))?;
        Ok(Self { grid, tiles: tiles.into(), left_out: notes, ..self.clone() })
    }

    /// Whether it spans more than half of the Earth's longitudes.
    fn is_wide(&self) -> bool {
        self.grid.whole_columns_in_turn().is_some_and(|turn| 2 * self.grid.size[0] > turn)
    }

    /// States the unit of heights, whatever the files say.
    #[must_use]
    pub fn with_height_unit(mut self, unit: Unit) -> Self {
        self.overrides.unit = Some(unit);
        self
    }

    /// Takes these stored values as voids, in place of the usual markers such as −9999. There may be none.
    /// The value that a file declares is a void too.
    #[must_use]
    pub fn with_nodata(mut self, values: impl IntoIterator<Item = f64>) -> Self {
        self.overrides.nodata = Some(values.into_iter().collect());
        self
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether its cells have latitudes and longitudes.
    pub fn is_on_earth(&self) -> bool {
        self.grid.crs.is_on_earth()
    }

    /// The system of its own coordinates.
    #[doc(hidden)]
    pub fn crs(&self) -> &Crs {
        &self.grid.crs
    }

    /// The unit in which its sections give heights.
    #[doc(hidden)]
    pub fn height_unit(&self) -> Unit {
        self.overrides.unit.unwrap_or_default()
    }

    /// What it covers, in words.
    #[doc(hidden)]
    pub fn extent(&self) -> String {
        self.grid.extent(false, 0.5)
    }

    /// Refuses a location that is not among the centres of its cells.
    #[doc(hidden)]
    pub fn check(&self, location: Location) -> Result<()> {
        let is_on = |grid: &Grid| {
            let goes_round = grid.whole_columns_in_turn().is_some_and(|turn| grid.size[0] >= turn);
            grid.spot_of(location).is_some_and(|[column, row]| {
                grid.holds([if goes_round { 0.0 } else { column }, row], ROUNDING)
            })
        };
        if is_on(&self.grid) || self.sheets.iter().any(|sheet| is_on(&sheet.grid)) {
            return Ok(());
        }
        self.spot_within(location, ROUNDING, &format!("the DEM {}", self.name)).map(|_| ())
    }

    /// The spot of a location at most `slack` cells beyond the outermost centres. Errors call the DEM `noun`.
    pub(crate) fn spot_within(&self, location: Location, slack: f64, noun: &str) -> Result<[f64; 2]> {
        let grid = &self.grid;
        let fit = |location: Location| grid.spot_of(location).filter(|&spot| grid.holds(spot, slack));
        let ([a, b], in_grid) = match location {
            Location::Place(place) => ([place.latitude, place.longitude], false),
            Location::Grid(point) => (point, true),
        };
        let as_place = |a: f64, b: f64| Place::new(a, b).map(Location::Place).and_then(fit);
        if let Some(spot) = if in_grid { fit(location) } else { as_place(a, b) } {
            return Ok(spot);
        }
        let extent = grid.extent(in_grid, if slack > 0.5 { 0.5 } else { 0.0 });
        if !in_grid && !self.is_on_earth() {
            let why = grid.crs.doubt().unwrap_or("the raster is in local coordinates");
            let cause =
                format!("{why}, so latitudes and longitudes cannot be found on {noun}; it covers {extent}");
            return Err(Diagnostic::new(cause).settled_by(Setting::GridCoordinates).settled_by(Setting::Crs));
        }
        let hint = match Place::new(a, b) {
            _ if in_grid && fit(Location::Grid([b, a])).is_some() => {
                "; it would fit with X and Y swapped".into()
            }
            _ if in_grid && as_place(a, b).is_some() => "; it would fit as a latitude and longitude".into(),
            _ if !in_grid && as_place(b, a).is_some() => {
                "; it would fit with latitude and longitude swapped".into()
            }
            Some(place) if !in_grid && self.is_of_srtm_tiles() => {
                format!("; it lies on the tile {}", srtm::tile_name(place))
            }
            _ => String::new(),
        };
        let unread: String =
            self.notes.iter().chain(&self.left_out).map(|note| format!("; {}", note.cause())).collect();
        let outside =
            Diagnostic::new(format!("{a},{b} is outside {noun}, which covers {extent}{hint}{unread}"));
        Err(match in_grid {
            false if !grid.crs.is_in_degrees() && fit(Location::Grid([a, b])).is_some() => {
                outside.settled_by(Setting::GridCoordinates)
            }
            false if grid.crs.doubt().is_some() => outside.settled_by(Setting::Crs),
            _ => outside,
        })
    }

    fn is_of_srtm_tiles(&self) -> bool {
        self.tiles.iter().all(|tile| tile.name.to_ascii_lowercase().contains(".hgt"))
    }

    /// Says what a cell with no height is, and where.
    pub(crate) fn describe_void(&self, cell: [i64; 2]) -> String {
        let what: String = match self.grid.place_at(cell.map(|along| along as f64)) {
            _ if !self.grid.window().contains(cell) => "ground beyond the DEM".into(),
            _ if self.tiles.iter().any(|tile| tile.window.contains(cell)) => "a void".into(),
            Some(place) if self.is_of_srtm_tiles() => format!("the missing tile {}", srtm::tile_name(place)),
            _ => "a missing tile".into(),
        };
        match self.notes.first() {
            Some(unread) if what.contains("missing") => {
                format!("{what} at {} ({})", self.describe_cell(cell), unread.cause())
            }
            _ => format!("{what} at {}", self.describe_cell(cell)),
        }
    }

    /// Its latitude and longitude, or else its own coordinates.
    pub(crate) fn describe_cell(&self, cell: [i64; 2]) -> String {
        let spot = cell.map(|along| along as f64);
        let place = self.grid.place_at(spot);
        let [a, b] =
            place.map_or(self.grid.point_at(spot), |place| [place.latitude, place.longitude]).map(rounded);
        format!("{a},{b}")
    }

    pub(crate) fn reader(&self) -> Reader<'_> {
        Reader { name: &self.name, grid: &self.grid, tiles: &self.tiles, overrides: &self.overrides }
    }

    /// What had to be assumed about a window, and the values that were `seen` in it.
    pub(crate) fn doubts(&self, window: Window, seen: Seen) -> Vec<Diagnostic> {
        let mut notes = doubts::of_tiles(self.reader(), window);
        notes.extend(
            self.notes
                .iter()
                .chain(&self.left_out)
                .cloned()
                .chain(seen.doubt(&self.overrides, self.is_on_earth())),
        );
        notes
    }
}
