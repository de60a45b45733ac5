//! What every format gives: a grid, and tiles of stored values on it.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Location, Result};

use crate::grid::{Cell, Grid, Window};
use crate::heights::Meaning;

pub(crate) const MAX_TILES: usize = 50_000;

/// Takes a run of values along a row, and the cell at which it starts. It may change them.
pub(crate) type Sink<'a> = dyn FnMut(Cell, &mut [f64]) + 'a;

/// The stored values of an open file.
pub(crate) trait Values: Sync {
    /// The columns and rows that are best read together.
    fn block(&self) -> [i64; 2];

    /// What they mean, if that could not be known before the file was opened.
    fn meaning(&self) -> Option<&Meaning> {
        None
    }

    /// Hands over each cell of the window once. NaN stands where the file says that there is no value.
    fn scan(&self, window: Window, sink: &mut Sink<'_>) -> Result<()>;
}

/// Files are opened only while they are read, as a mosaic may have thousands.
pub(crate) type Opener = Arc<dyn Fn() -> Result<Box<dyn Values>> + Send + Sync + RefUnwindSafe>;

#[derive(Clone)]
pub(crate) struct Tile {
    pub(crate) name: String,
    /// The cells of the raster that it covers.
    pub(crate) window: Window,
    /// The cell of the raster on which the file's first cell lies.
    pub(crate) origin: Cell,
    pub(crate) meaning: Meaning,
    pub(crate) open: Opener,
    /// What must be said if it is read.
    pub(crate) notes: Vec<Diagnostic>,
    /// If it is resampled, the raster on whose grid it lies.
    pub(crate) own_grid: Option<Arc<Raster>>,
}

impl Tile {
    pub(crate) fn new(name: String, window: Window, origin: Cell, meaning: Meaning, open: Opener) -> Self {
        Self { name, window, origin, meaning, open, notes: Vec::new(), own_grid: None }
    }

    pub(crate) fn moved(self, by: [i64; 2]) -> Self {
        // A resampled tile is read by the raster's cells.
        let origin = if self.own_grid.is_some() {
            self.origin
        } else {
            [0, 1].map(|axis| self.origin[axis] + by[axis])
        };
        Self { window: self.window.moved(by), origin, ..self }
    }

    /// Scans an open tile by the raster's cells, not the file's.
    pub(crate) fn scan(&self, values: &dyn Values, window: Window, sink: &mut Sink<'_>) -> Result<()> {
        let [left, top] = self.origin;
        values.scan(window.moved([-left, -top]), &mut |[column, row], run| {
            sink([column + left, row + top], run)
        })
    }

    /// Which of the file's blocks holds a cell of the raster.
    pub(crate) fn block_of(&self, block: [i64; 2], cell: Cell) -> [i64; 2] {
        [0, 1].map(|axis| (cell[axis] - self.origin[axis]) / block[axis])
    }
}

impl fmt::Debug for Tile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} on {:?}", self.name, self.window)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Raster {
    pub(crate) grid: Grid,
    /// Where they overlap, the last that has a value counts.
    pub(crate) tiles: Vec<Tile>,
    pub(crate) notes: Vec<Diagnostic>,
}

impl Raster {
    pub(crate) fn of_one_file(name: String, grid: Grid, meaning: Meaning, open: Opener) -> Self {
        let tile = Tile::new(name, grid.window(), [0, 0], meaning, open);
        Self { grid, tiles: vec![tile], notes: Vec::new() }
    }

    pub(crate) fn tile_at(&self, location: Location) -> Option<&Tile> {
        let spot = self.grid.spot_of(location).filter(|&spot| self.grid.holds(spot, 0.5))?;
        let cell = self.grid.cell_nearest(spot);
        self.tiles.iter().find(|tile| tile.window.contains(cell))
    }
}

/// Names the `part` of a DEM that is at fault, unless that is the `whole`.
pub(crate) fn blaming(part: &str, whole: &str, diagnostic: Diagnostic) -> Diagnostic {
    if part == whole {
        return diagnostic;
    }
    let line = diagnostic.line().map_or(String::new(), |line| format!(":{line}"));
    diagnostic.at(None).reworded(|cause| format!("{part}{line}: {cause}"))
}
