//! Where the cells of a raster lie.

mod window;

use std::sync::Arc;

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Location, MapProjection, Place, Result};

use crate::crs::Crs;
pub(crate) use window::{Cell, Window};

/// Cells along either side: 1 m cells would span the Earth.
pub(crate) const MAX_SIDE: i64 = 50_000_000;
/// Files state their corners and cell sizes to only so many digits. In cells.
pub(crate) const LARGEST_MISFIT: f64 = 0.02;

/// An affine map from (column, row), counted from the raster's outer corner, to its own coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placement {
    pub(crate) corner: [f64; 2],
    pub(crate) per_column: [f64; 2],
    pub(crate) per_row: [f64; 2],
}

impl Placement {
    /// North is up, and the corner is the north-western one.
    pub(crate) fn upright(corner: [f64; 2], [width, height]: [f64; 2]) -> Self {
        Self { corner, per_column: [width, 0.0], per_row: [0.0, -height] }
    }

    pub(crate) fn apply(&self, [column, row]: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.corner[axis] + column * self.per_column[axis] + row * self.per_row[axis])
    }

    fn determinant(&self) -> f64 {
        self.per_column[0] * self.per_row[1] - self.per_column[1] * self.per_row[0]
    }

    pub(crate) fn invert(&self, point: [f64; 2]) -> [f64; 2] {
        let [x, y] = [point[0] - self.corner[0], point[1] - self.corner[1]];
        [x * self.per_row[1] - y * self.per_row[0], y * self.per_column[0] - x * self.per_column[1]]
            .map(|value| value / self.determinant())
    }
}

/// A *spot* is a (column, row) with fractions, in which the centres of cells are whole.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    /// Columns, then rows.
    pub(crate) size: [i64; 2],
    pub(crate) placement: Placement,
    pub(crate) crs: Arc<Crs>,
}

impl Grid {
    pub(crate) fn new(size: [i64; 2], placement: Placement, crs: impl Into<Arc<Crs>>) -> Result<Self> {
        if size.iter().any(|side| !(1..=MAX_SIDE).contains(side)) {
            return Err(Diagnostic::new(format!(
                "a raster has from 1 to {MAX_SIDE} cells each way, not {} by {}",
                size[0], size[1]
            )));
        }
        if !placement.determinant().is_normal() || !placement.corner.iter().all(|value| value.is_finite()) {
            return Err(Diagnostic::new("the raster's origin or cell size makes no sense"));
        }
        let grid = Self { size, placement, crs: crs.into() };
        // The first place asked for chooses the datum's shift.
        grid.crs.to_place(grid.middle());
        Ok(grid)
    }

    pub(crate) fn window(&self) -> Window {
        Window::at([0, 0], self.size)
    }

    /// In the raster's own coordinates.
    pub(crate) fn middle(&self) -> [f64; 2] {
        self.placement.apply(self.size.map(|side| side as f64 / 2.0))
    }

    /// The raster's own coordinates of a spot.
    pub(crate) fn point_at(&self, spot: [f64; 2]) -> [f64; 2] {
        self.placement.apply(spot.map(|along| along + 0.5))
    }

    pub(crate) fn place_at(&self, spot: [f64; 2]) -> Option<Place> {
        self.crs.to_place(self.point_at(spot))
    }

    pub(crate) fn place_of(&self, location: Location) -> Option<Place> {
        match location {
            Location::Place(place) => Some(place),
            Location::Grid(point) => self.crs.to_place(point),
        }
    }

    /// The spot of a location, on the raster or off it.
    pub(crate) fn spot_of(&self, location: Location) -> Option<[f64; 2]> {
        let point = match location {
            Location::Place(place) => self.crs.to_grid(place)?,
            Location::Grid(point) => point,
        };
        let spot = self.placement.invert(self.nearest_turn(point)).map(|along| along - 0.5);
        spot.iter().all(|along| along.is_finite()).then_some(spot)
    }

    /// Of a longitude's values, the one nearest to the raster.
    pub(crate) fn nearest_turn(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let turns =
            if self.crs.is_in_degrees() { ((x - self.middle()[0]) / 360.0).round_ties_even() } else { 0.0 };
        [x - 360.0 * turns, y]
    }

    /// The columns in a turn round the Earth, if they run along meridians.
    pub(crate) fn columns_in_turn(&self) -> Option<f64> {
        let [width, slant] = self.placement.per_column;
        (self.crs.is_in_degrees() && slant == 0.0).then(|| 360.0 / width.abs())
    }

    /// The same, if the grid meets itself after a turn.
    pub(crate) fn whole_columns_in_turn(&self) -> Option<i64> {
        let turn = self.columns_in_turn()?;
        ((turn - turn.round()).abs() <= LARGEST_MISFIT && turn <= MAX_SIDE as f64)
            .then_some(turn.round() as i64)
    }

    /// A window, and in degrees the same ground a turn to the west and to the east.
    pub(crate) fn turns_of(&self, window: Window) -> impl Iterator<Item = Window> + use<> {
        let turns = self.columns_in_turn().into_iter().flat_map(|turn| [-turn, turn]);
        turns.chain([0.0]).map(move |columns| window.moved([columns.round().clamp(-1e15, 1e15) as i64, 0]))
    }

    /// The parts of the grid that are a window's ground.
    pub(crate) fn parts_of(&self, window: Window) -> impl Iterator<Item = Window> {
        self.turns_of(window).filter_map(|turn| turn.within(self.window()))
    }

    /// Roughly, at the middle.
    pub(crate) fn square_metres_in_cell(&self) -> f64 {
        let [column, row] = self.size.map(|side| side as f64 / 2.0);
        let side = |to: [f64; 2]| Some(self.place_at([column, row])?.metres_to(self.place_at(to)?));
        let on_earth = side([column + 0.5, row])
            .zip(side([column, row - 0.5]))
            .map(|(across, down)| 4.0 * across * down);
        on_earth.unwrap_or(self.square_metres_on_plane())
    }

    /// Of a cell, if the raster's own coordinates are the plane.
    pub(crate) fn square_metres_on_plane(&self) -> f64 {
        self.placement.determinant().abs() * self.crs.metres_per_unit().powi(2)
    }

    pub(crate) fn cell_nearest(&self, spot: [f64; 2]) -> Cell {
        [0, 1].map(|axis| (spot[axis].round() as i64).clamp(0, self.size[axis] - 1))
    }

    /// The four cells whose centres lie round a spot, with their weights. The outer half cell is level.
    pub(crate) fn neighbours(&self, spot: [f64; 2]) -> [(Cell, f64); 4] {
        let [columns, rows] = [0, 1].map(|axis| {
            let along = spot[axis].clamp(0.0, (self.size[axis] - 1) as f64);
            [(along as i64, 1.0 - along.fract()), (along.ceil() as i64, along.fract())]
        });
        [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(down, across): (usize, usize)| {
            ([columns[across].0, rows[down].0], rows[down].1 * columns[across].1)
        })
    }

    /// Whether a spot is at most `slack` cells beyond the outermost centres.
    pub(crate) fn holds(&self, spot: [f64; 2], slack: f64) -> bool {
        (0..2).all(|axis| (-slack..=(self.size[axis] - 1) as f64 + slack).contains(&spot[axis]))
    }

    /// The bounds in words, `slack` cells beyond the outermost centres: in degrees where they are known,
    /// unless the raster's own coordinates are wanted.
    pub(crate) fn extent(&self, in_grid: bool, slack: f64) -> String {
        let [right, bottom] = self.size.map(|side| (side - 1) as f64 + slack);
        let corners = [[-slack, -slack], [right, -slack], [-slack, bottom], [right, bottom]];
        let range = |values: [f64; 4]| {
            let ends = [f64::min, f64::max].map(|pick| rounded(values.into_iter().fold(values[0], pick)));
            format!("{} to {}", ends[0], ends[1])
        };
        match corners.map(|corner| self.place_at(corner)) {
            [Some(a), Some(b), Some(c), Some(d)] if !in_grid => {
                let latitudes = range([a, b, c, d].map(|place| place.latitude));
                let longitudes = range([a, b, c, d].map(|place| place.longitude));
                format!("latitude {latitudes} and longitude {longitudes}")
            }
            _ => {
                let [x, y] = [0, 1].map(|axis| range(corners.map(|corner| self.point_at(corner)[axis])));
                format!("X {x} and Y {y}")
            }
        }
    }
}

impl MapProjection for Grid {
    fn place_at(&self, point: [f64; 2]) -> Option<Place> {
        self.crs.to_place(point)
    }

    fn point_of(&self, place: Place) -> Option<[f64; 2]> {
        Some(self.nearest_turn(self.crs.to_grid(place)?))
    }
}

/// To the five decimals that suit a message.
pub(crate) fn rounded(coordinate: f64) -> f64 {
    (coordinate * 1e5).round() / 1e5 + 0.0
}
