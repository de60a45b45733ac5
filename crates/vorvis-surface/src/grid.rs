//! The centres of a raster's cells, in whole millimetres, and the triangles between them.
//!
//! ```text
//!   centre ---East---> centre + 1
//!     |             /     |
//!   South   SouthWest     |        rows run south, and the diagonal
//!     v     /             |        joins south-west to north-east
//!   centre + columns -----+
//! ```

use std::ops::RangeInclusive;

use rayon::prelude::*;
use vorvis_colvis::internal::with_capacity;
use vorvis_exact::internal::{Arithmetic, Xyz};

use crate::error::{Error, MAX_CENTRES};

/// No coordinate or height reaches this many millimetres, so a cross product of two steps fits an `i64`.
pub(crate) const REACH: i64 = 1 << 30;
const VOID: i32 = i32::MIN;

/// The number of a centre: its row times the columns, plus its column.
pub type Centre = u32;

/// A side of a triangle, named by its northern or western end and its heading from there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge(pub(crate) u32);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Heading {
    East,
    South,
    SouthWest,
}

impl Edge {
    #[inline]
    pub(crate) fn new(from: Centre, heading: Heading) -> Self {
        Self(4 * from + heading as u32)
    }
}

/// A rectangle of centres.
#[derive(Clone, Debug)]
pub(crate) struct Patch {
    pub(crate) columns: RangeInclusive<usize>,
    pub(crate) rows: RangeInclusive<usize>,
}

/// Points in millimetres, each coordinate under 2³⁰. The diagonal of each square joins south-west to north-east.
#[derive(Debug)]
pub struct Grid {
    /// How many centres a row has.
    pub columns: usize,
    /// How many rows there are.
    pub rows: usize,
    /// What was taken off east and north to make them small.
    pub origin: [i64; 2],
    points: Vec<[i32; 3]>,
}

/// Metres as whole millimetres, halves away from zero. It saturates, and NaN gives 0.
#[inline]
pub(crate) fn millimetres(metres: f64) -> i64 {
    let scaled = metres * 1000.0;
    (scaled + 0.5f64.next_down().copysign(scaled)) as i64
}

impl Grid {
    pub(crate) fn new(
        [columns, rows]: [usize; 2],
        centre: impl Fn(usize, usize) -> [f64; 3] + Sync,
    ) -> Result<Self, Error> {
        if columns < 2 || rows < 2 {
            return Err(Error::TooFewCentres);
        }
        let count = columns.saturating_mul(rows);
        if count > MAX_CENTRES {
            return Err(Error::TooManyCentres);
        }
        let mut points = with_capacity(count).map_err(|_| Error::TooManyCentres)?;
        // The first touch of fresh memory is slow, so all threads share it.
        points.par_extend(rayon::iter::repeat_n([0; 3], count));
        let [east, north, _] = centre(columns / 2, rows / 2);
        let origin = [east, north].map(|metres| millimetres(metres).clamp(-1 << 60, 1 << 60));
        let fill = |(row, points): (usize, &mut [[i32; 3]])| {
            for (column, point) in points.iter_mut().enumerate() {
                let [east, north, height] = centre(column, row);
                let [x, y] = [0, 1].map(|axis| millimetres([east, north][axis]).saturating_sub(origin[axis]));
                let z = millimetres(height);
                let is_near = |value: i64| value.unsigned_abs() < REACH as u64;
                if !(is_near(x) & is_near(y) & is_near(z)) | (east + north).is_nan() {
                    return Some(Error::CentreTooFar { cell: [column, row] });
                }
                *point = [x as i32, y as i32, if height.is_nan() { VOID } else { z as i32 }];
            }
            None
        };
        match points.par_chunks_mut(columns).enumerate().find_map_first(fill) {
            Some(error) => Err(error),
            None => Ok(Self { columns, rows, origin, points }),
        }
    }

    /// The same centres, each but the voids raised by so many metres. NaN raises nothing.
    pub(crate) fn raised(&self, metres_at: impl Fn(usize, usize) -> f64 + Sync) -> Result<Self, Error> {
        let mut points = with_capacity(self.points.len()).map_err(|_| Error::TooManyCentres)?;
        points.par_extend(self.points.par_iter().copied());
        let raise = |(row, points): (usize, &mut [[i32; 3]])| {
            for (column, point) in points.iter_mut().enumerate().filter(|(_, point)| !is_void(**point)) {
                let metres = metres_at(column, row);
                let top = millimetres(metres).saturating_add(point[2].into());
                if metres < 0.0 || top >= REACH {
                    return Some(Error::ClutterHeight { cell: [column, row] });
                }
                point[2] = top as i32;
            }
            None
        };
        let error = points.par_chunks_mut(self.columns).enumerate().find_map_first(raise);
        error.map_or(Ok(Self { points, ..*self }), Err)
    }

    /// East, north and height of every centre, row after row from the north.
    #[inline]
    pub fn points(&self) -> &[[i32; 3]] {
        &self.points
    }

    /// The number of a centre.
    #[inline]
    pub fn centre(&self, column: usize, row: usize) -> Centre {
        (row * self.columns + column) as Centre
    }

    /// The column and the row.
    #[inline]
    pub fn cell(&self, centre: Centre) -> [usize; 2] {
        let columns = self.columns as Centre;
        [(centre % columns) as usize, (centre / columns) as usize]
    }

    /// East, north and height. A void is far below everything.
    #[inline]
    pub fn point(&self, centre: Centre) -> [i32; 3] {
        self.points[centre as usize]
    }

    /// East and north.
    pub(crate) fn plan(&self, centre: Centre) -> [i32; 2] {
        [0, 1].map(|axis| self.point(centre)[axis])
    }

    /// The points of one row of a patch.
    #[inline]
    pub(crate) fn row(&self, patch: &Patch, row: usize) -> &[[i32; 3]] {
        &self.points[row * self.columns + patch.columns.start()..=row * self.columns + patch.columns.end()]
    }

    /// The point in any arithmetic.
    #[inline]
    pub fn get<A: Arithmetic>(&self, centre: Centre) -> Xyz<A> {
        let [x, y, z] = self.point(centre).map(|value| A::whole(value.into()));
        Xyz { x, y, z }
    }

    /// Whether a centre has no height.
    #[inline]
    pub fn is_void(&self, centre: Centre) -> bool {
        is_void(self.point(centre))
    }

    /// The steps in plan to the next column and to the next row, in a square next to a centre.
    pub(crate) fn axes_at(&self, centre: Centre) -> [[f64; 2]; 2] {
        let [column, row] = self.cell(centre);
        let corner = self.centre(column.min(self.columns - 2), row.min(self.rows - 2));
        let step =
            |next: Centre| [0, 1].map(|axis| f64::from(self.point(next)[axis] - self.point(corner)[axis]));
        [step(corner + 1), step(corner + self.columns as Centre)]
    }

    pub(crate) fn is_on_outline(&self, [column, row]: [usize; 2]) -> bool {
        column == 0 || row == 0 || column + 1 == self.columns || row + 1 == self.rows
    }

    #[inline]
    pub(crate) fn ends(&self, edge: Edge) -> [Centre; 2] {
        let (from, columns) = (edge.0 / 4, self.columns as Centre);
        [from, from + [1, columns, columns - 1, 0][edge.0 as usize % 4]]
    }

    /// The triangles of a patch, each anticlockwise.
    pub(crate) fn triangles(&self, patch: &Patch) -> impl Iterator<Item = [Centre; 3]> {
        let columns = *patch.columns.start()..*patch.columns.end();
        let squares = (*patch.rows.start()..*patch.rows.end())
            .flat_map(move |row| columns.clone().map(move |column| self.centre(column, row)));
        squares.flat_map(|north_west| {
            let south_west = north_west + self.columns as Centre;
            [[north_west, south_west, north_west + 1], [south_west, south_west + 1, north_west + 1]]
        })
    }

    /// The north-western centre of a square of the patch in which a triangle is not anticlockwise.
    pub(crate) fn fold(&self, patch: &Patch) -> Option<[usize; 2]> {
        let step =
            |from: [i32; 3], to: [i32; 3]| [0, 1].map(|axis| i64::from(to[axis]) - i64::from(from[axis]));
        let turns_left = |a: [i64; 2], b: [i64; 2]| a[0] * b[1] > a[1] * b[0];
        (*patch.rows.start()..*patch.rows.end()).find_map(|row| {
            let mut squares = self.row(patch, row).windows(2).zip(self.row(patch, row + 1).windows(2));
            let column = squares.position(|(north, south)| {
                let diagonal = step(south[0], north[1]);
                !(turns_left(diagonal, step(south[0], north[0]))
                    & turns_left(step(south[0], south[1]), diagonal))
            });
            Some([patch.columns.start() + column?, row])
        })
    }
}

/// Whether a point of a [`Grid`] has no height.
#[inline]
pub fn is_void(point: [i32; 3]) -> bool {
    point[2] == VOID
}
