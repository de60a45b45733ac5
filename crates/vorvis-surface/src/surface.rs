//! The public face of a surface.

use std::fmt;
use std::sync::Arc;

use vorvis_exact::internal::{Scalar, Xy, machine_parts};
use vorvis_exact::{Number, Point2, ToNumber, ToPoint};

use crate::error::{Error, MAX_CENTRES};
use crate::footprint::Footprint;
use crate::grid::{Grid, REACH, is_void};
use crate::pyramid::Pyramid;

/// Heights at the centres of a raster's cells. Each square of four centres is two flat triangles, split by the
/// diagonal from south-west to north-east. Cloning is cheap.
///
/// Points of the plane are metres east and north. Rows run from north to south, as rasters store them. A height
/// of NaN is a *void*: an error if a route or a sight line needs it, and harmless otherwise.
#[derive(Clone)]
pub struct Surface {
    ground: Arc<Mesh>,
    /// The ground with its clutter, which blocks sight. With none, it is the ground itself.
    top: Arc<Mesh>,
    /// Millimetres in the unit of positions, heights and ranges.
    unit: Number,
}

struct Mesh {
    grid: Grid,
    pyramid: Pyramid,
}

impl Mesh {
    fn new(grid: Grid) -> Result<Arc<Self>, Error> {
        Ok(Arc::new(Self { pyramid: Pyramid::new(&grid)?, grid }))
    }
}

/// Metres as whole millimetres, halves away from zero. Too many for 64 bits give the most that those hold.
pub(crate) fn rounded(metres: &Number) -> i64 {
    let whole = match machine_parts(metres) {
        Some((top, bottom)) => {
            let (top, bottom) = (i128::from(top) * 1000, i128::from(bottom.get()));
            ((2 * top + top.signum() * bottom) / (2 * bottom)).try_into().ok()
        }
        None => (metres.to_rational() * 1000u32).round().numer().to_i64(),
    };
    whole.unwrap_or(i64::MAX)
}

pub(crate) fn plan_of(point: &Point2<Number>) -> [i64; 2] {
    [rounded(&point.x), rounded(&point.y)]
}

/// So many millimetres, unless no grid could hold them.
pub(crate) fn in_reach(millimetres: i64) -> Option<i32> {
    (1 - REACH..REACH).contains(&millimetres).then_some(millimetres as i32)
}

impl Surface {
    /// The most centres that a surface may have: 120 million. Each takes 15 bytes, or 30 with clutter.
    pub const MAX_CENTRES: usize = MAX_CENTRES;

    /// A grid of `[columns, rows]`, whose north-western centre lies at `first`, with centres `spacing` apart
    /// eastwards and southwards. `heights` lists row after row.
    ///
    /// # Errors
    /// If the count of heights is wrong, or as [`from_fn`](Self::from_fn).
    pub fn new<H: Copy + Into<f64> + Sync>(
        size: [usize; 2],
        first: [f64; 2],
        spacing: [f64; 2],
        heights: &[H],
    ) -> Result<Self, Error> {
        let expected = size[0].saturating_mul(size[1]);
        if heights.len() != expected {
            return Err(Error::HeightCount { expected, found: heights.len() });
        }
        Self::from_fn(size, |column, row| {
            let height = heights[row * size[0] + column].into();
            [first[0] + column as f64 * spacing[0], first[1] - row as f64 * spacing[1], height]
        })
    }

    /// A grid of `[columns, rows]` whose centres may lie anywhere that keeps its triangles the right way up, as
    /// when a raster in degrees is projected. `centre(column, row)` gives `[east, north, height]`.
    ///
    /// It takes linear time, in parallel. The grid must not wrap round onto itself.
    ///
    /// # Errors
    /// If there are too few or too many centres, one lies over 1,000 km from the middle, or the grid folds.
    pub fn from_fn(
        size: [usize; 2],
        centre: impl Fn(usize, usize) -> [f64; 3] + Sync,
    ) -> Result<Self, Error> {
        let ground = Mesh::new(Grid::new(size, centre)?)?;
        Ok(Self { top: Arc::clone(&ground), ground, unit: 1000.into() })
    }

    /// The same ground with trees or buildings on it, `metres_at(column, row)` high, in place of any that it had.
    /// NaN is none.
    ///
    /// The ground plus this *clutter* is the *top*, which has the same triangles and blocks sight. Eyes and targets
    /// still stand on the ground: a target under the top is hidden, and an eye under it sees nothing.
    ///
    /// # Errors
    /// If a height is negative or over 1,000 km, or a second surface does not fit in memory.
    pub fn with_clutter(&self, metres_at: impl Fn(usize, usize) -> f64 + Sync) -> Result<Self, Error> {
        Ok(Self { top: Mesh::new(self.ground().raised(metres_at)?)?, ..self.clone() })
    }

    /// Whether it was made [`with_clutter`](Self::with_clutter).
    pub fn has_clutter(&self) -> bool {
        !Arc::ptr_eq(&self.ground, &self.top)
    }

    /// The metres of clutter at a centre: 0 where there is none, and at a void. `None` beyond the grid.
    pub fn clutter(&self, column: usize, row: usize) -> Option<f64> {
        let height = |grid: &Grid| f64::from(grid.point(grid.centre(column, row))[2]);
        (column < self.columns() && row < self.rows())
            .then(|| (height(self.top()) - height(self.ground())) / 1000.0)
    }

    /// The same surface, on which positions, ranges, and the heights of ground, masts and targets count units of
    /// so many `metres`. Points of the plane stay in metres.
    ///
    /// # Errors
    /// If it is not a number greater than zero.
    pub fn in_unit(self, metres: impl ToNumber) -> Result<Self, Error> {
        let unit = metres.to_number()? * 1000.into();
        if unit > Number::ZERO {
            Ok(Self { unit, ..self })
        } else {
            Err(vorvis_terrain::Error::NotPositive.into())
        }
    }

    /// The same surface with each centre below `level` raised to it. Any clutter rises with its ground.
    ///
    /// # Errors
    /// If `level` is not a number or is over 1,000 km, or a second surface does not fit in memory.
    pub fn with_sea_level(&self, level: impl ToNumber) -> Result<Self, Error> {
        let metres = (&level.to_number()? * &self.unit).to_f64() / 1000.0;
        let raised = Self::from_fn([self.columns(), self.rows()], |column, row| {
            let [east, north, height] =
                self.in_metres(self.ground().point(self.ground().centre(column, row)));
            [east, north, if height < metres { metres } else { height }]
        });
        let raised = Self { unit: self.unit.clone(), ..raised? };
        if !self.has_clutter() {
            return Ok(raised);
        }
        raised.with_clutter(|column, row| self.clutter(column, row).unwrap_or_default())
    }

    /// How many centres a row has.
    pub fn columns(&self) -> usize {
        self.ground().columns
    }

    /// How many rows there are.
    pub fn rows(&self) -> usize {
        self.ground().rows
    }

    /// `[east, north, height]` of a centre in metres, with a height of NaN for a void. `None` beyond the grid.
    pub fn centre(&self, column: usize, row: usize) -> Option<[f64; 3]> {
        let grid = self.ground();
        (column < grid.columns && row < grid.rows)
            .then(|| self.in_metres(grid.point(grid.centre(column, row))))
    }

    /// The height of the surface at a point. `None` outside it, at a void, or if the point is not one.
    pub fn height_at(&self, point: impl ToPoint) -> Option<Number> {
        let point = self.on_grid(plan_of(&point.to_point().ok()?))?;
        let footprint = self.footprint(&scalars(point.map(Number::from)))?;
        footprint.void(self.ground()).is_none().then(|| self.in_units(&footprint.height(self.ground())))
    }

    pub(crate) fn ground(&self) -> &Grid {
        &self.ground.grid
    }

    pub(crate) fn top(&self) -> &Grid {
        &self.top.grid
    }

    /// Over the top.
    pub(crate) fn pyramid(&self) -> &Pyramid {
        &self.top.pyramid
    }

    pub(crate) fn ground_pyramid(&self) -> &Pyramid {
        &self.ground.pyramid
    }

    /// The footprint of a point in the grid's millimetres, or `None` outside the surface.
    pub(crate) fn footprint(&self, point: &Xy<Scalar>) -> Option<Footprint> {
        Footprint::locate(self.ground(), self.ground_pyramid(), point)
    }

    pub(crate) fn in_units(&self, millimetres: &Number) -> Number {
        millimetres / &self.unit
    }

    pub(crate) fn in_millimetres(&self, units: &Number) -> Number {
        units * &self.unit
    }

    /// A point of the plane, from its millimetres to the grid's, unless it is too far off to be on any surface.
    pub(crate) fn on_grid(&self, point: [i64; 2]) -> Option<[i32; 2]> {
        let [x, y] = [0, 1].map(|axis| in_reach(point[axis].saturating_sub(self.ground().origin[axis])));
        Some([x?, y?])
    }

    /// The metres east and north of a point in the grid's millimetres.
    pub(crate) fn in_plane(&self, point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| (point[axis] + self.ground().origin[axis] as f64) / 1000.0)
    }

    fn in_metres(&self, point: [i32; 3]) -> [f64; 3] {
        let [east, north] = self.in_plane([point[0].into(), point[1].into()]);
        [east, north, if is_void(point) { f64::NAN } else { f64::from(point[2]) / 1000.0 }]
    }
}

pub(crate) fn scalars([x, y]: [Number; 2]) -> Xy<Scalar> {
    Xy { x: Scalar::new(x), y: Scalar::new(y) }
}

impl fmt::Debug for Surface {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Surface({} columns by {} rows)", self.columns(), self.rows())
    }
}
