//! Samples a surface of any size at no more centres than a picture can show.

use vorvis::Surface;

use super::Frame;
use crate::scale::extent;

/// A first look takes about so many centres along each side.
const COARSE: usize = 400;

/// Some of a surface's rows and columns: east, north and height of each centre, row by row.
pub(super) struct Lattice {
    pub(super) columns: Vec<usize>,
    pub(super) rows: Vec<usize>,
    pub(super) centres: Vec<Option<[f64; 3]>>,
}

impl Lattice {
    /// Every so many of the columns and rows in `window`, and the last of them.
    fn new(surface: &Surface, window: [[usize; 2]; 2], step: usize) -> Self {
        let [columns, rows]: [Vec<usize>; 2] =
            window.map(|[first, last]| (first..last).step_by(step).chain([last]).collect());
        let cells = rows.iter().flat_map(|&row| columns.iter().map(move |&column| (column, row)));
        Self {
            centres: cells
                .map(|(column, row)| surface.centre(column, row).filter(|centre| !centre[2].is_nan()))
                .collect(),
            columns,
            rows,
        }
    }

    /// The column, row and centre of each sample that is no void.
    fn known(&self) -> impl DoubleEndedIterator<Item = ([usize; 2], [f64; 3])> + Clone {
        let index = |at: usize| [self.columns[at % self.columns.len()], self.rows[at / self.columns.len()]];
        self.centres.iter().enumerate().filter_map(move |(at, centre)| Some((index(at), (*centre)?)))
    }
}

/// A first look at a surface.
pub(super) struct Survey<'a> {
    surface: &'a Surface,
    coarse: Lattice,
    step: usize,
    /// The least and greatest east, and the same of north.
    pub(super) extent: [[f64; 2]; 2],
    /// About how many metres apart its centres are.
    pub(super) cell: f64,
}

impl<'a> Survey<'a> {
    pub(super) fn new(surface: &'a Surface) -> Self {
        let sides = [surface.columns(), surface.rows()];
        let step = sides[0].max(sides[1]).div_ceil(COARSE);
        let coarse = Lattice::new(surface, sides.map(|side| [0, side - 1]), step);
        let extent = [0, 1].map(|axis| extent(coarse.known().map(|(_, centre)| centre[axis])));
        let cell = coarse.known().next().zip(coarse.known().next_back()).map(|((a, from), (b, to))| {
            (to[0] - from[0]).hypot(to[1] - from[1])
                / (a[0].abs_diff(b[0]) as f64).hypot(a[1].abs_diff(b[1]) as f64)
        });
        let extent = if cell.is_some() { extent } else { [[0.0; 2]; 2] };
        Self { surface, coarse, step, extent, cell: cell.filter(|cell| cell.is_normal()).unwrap_or(1.0) }
    }

    /// The centres in a frame, about so many metres apart or as close as there are.
    pub(super) fn within(&self, frame: Frame, spacing: f64) -> Option<Lattice> {
        let slack = 2.0 * self.cell * self.step as f64;
        let is_near = |centre: &[f64; 3]| {
            [frame.x, frame.y]
                .iter()
                .zip(centre)
                .all(|(scale, at)| (scale.low - slack..=scale.high + slack).contains(at))
        };
        let near = self.coarse.known().filter(|(_, centre)| is_near(centre)).map(|(index, _)| index);
        let side = |axis: usize, count: usize| {
            let indices = near.clone().map(|index| index[axis]);
            Some([
                indices.clone().min()?.saturating_sub(self.step),
                (indices.max()? + self.step).min(count - 1),
            ])
        };
        let window = [side(0, self.surface.columns())?, side(1, self.surface.rows())?];
        Some(Lattice::new(self.surface, window, ((spacing / self.cell).round() as usize).max(1)))
    }
}
