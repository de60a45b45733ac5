//! The part of the plane that is shown, and where.

use vorvis::Surface;

use crate::figure::Mast;
use crate::scale::{Scale, extent};

/// The most height that it takes of its own accord, and beside a long key.
const TALLEST: [f64; 2] = [600.0, 750.0];
/// The smallest viewport has room for the scale bar and for north.
const SMALLEST: f64 = 280.0;
/// The ground that is shown round the route and the towers, as a share of their extent.
const MARGIN: f64 = 0.08;

/// How far a surface reaches.
pub(super) struct Bounds {
    /// The least and greatest east, and the same of north.
    pub(super) extent: [[f64; 2]; 2],
    /// About how many metres apart its centres are.
    pub(super) cell: f64,
}

impl Bounds {
    /// Of the cells in some columns and rows, from the first to the last of each.
    pub(super) fn new(surface: &Surface, [columns, rows]: [[usize; 2]; 2]) -> Self {
        let centre = |column, row| surface.centre(column, row).unwrap_or_default();
        let [first, next] = [0, 1].map(|step| centre(step, step));
        let steps = [0, 1].map(|axis| (next[axis] - first[axis]).abs());
        let sides = (columns[0]..=columns[1]).flat_map(|column| rows.map(|row| centre(column, row)));
        let rim = sides.chain((rows[0]..=rows[1]).flat_map(|row| columns.map(|column| centre(column, row))));
        let extent = [0, 1].map(|axis| {
            extent(rim.clone().flat_map(|at| [-0.5, 0.5].map(|side| at[axis] + side * steps[axis])))
        });
        Self { extent, cell: steps[0].hypot(steps[1]) / std::f64::consts::SQRT_2 }
    }
}

/// Takes the plane's metres to pixels, equally on both axes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Viewport {
    pub(crate) x: Scale,
    /// It starts at the bottom.
    pub(crate) y: Scale,
}

impl Viewport {
    /// Shows all of `content`, and as much round it as fills `room` and lies on the surface.
    pub(super) fn new(
        content: [[f64; 2]; 2],
        ground: &Bounds,
        [left, top]: [f64; 2],
        [widest, wished]: [f64; 2],
    ) -> Self {
        let span = content.iter().map(|[low, high]| high - low).fold(0.0, f64::max);
        // Towers that all stand on one spot are shown with the ground round them.
        let margin = if span > 0.0 { MARGIN * span } else { 20.0 * ground.cell };
        let limits = [0, 1].map(|axis| extent(content[axis].into_iter().chain(ground.extent[axis])));
        let shown = [0, 1].map(|axis| {
            [
                (content[axis][0] - margin).max(limits[axis][0]),
                (content[axis][1] + margin).min(limits[axis][1]),
            ]
        });
        let spans = shown.map(|[low, high]| high - low);
        let tallest = wished.clamp(TALLEST[0], TALLEST[1]);
        let metres = (spans[0] / widest).max(spans[1] / tallest).max(1e-6);
        let height = (spans[1] / metres).max(wished).clamp(SMALLEST, tallest);
        let [across, up] = [0, 1].map(|axis| {
            let ([low, high], limits) = (shown[axis], limits[axis]);
            let pixels = ((limits[1] - limits[0]) / metres).min([widest, height][axis]).max(SMALLEST).round();
            let size = pixels * metres;
            let start = if size > limits[1] - limits[0] {
                limits[0].midpoint(limits[1]) - size / 2.0
            } else {
                (low.midpoint(high) - size / 2.0).min(limits[1] - size).max(limits[0])
            };
            ([start, start + size], pixels)
        });
        Self { x: Scale::new(across.0, [left, left + across.1]), y: Scale::new(up.0, [top + up.1, top]) }
    }

    pub(crate) fn at(self, [east, north]: [f64; 2]) -> [f64; 2] {
        [self.x.at(east), self.y.at(north)]
    }

    pub(crate) fn mast(self, mast: &Mast) -> [f64; 2] {
        self.at(mast.point.unwrap_or_default())
    }

    pub(crate) fn size(self) -> [f64; 2] {
        [self.x.end - self.x.start, self.y.start - self.y.end]
    }

    /// The points of the plane at the corners of so many steps each way, from the top left.
    pub(crate) fn lattice(self, steps: usize) -> impl Iterator<Item = [f64; 2]> {
        let along = move |from: f64, to: f64| {
            (0..=steps).map(move |step| from + (to - from) * step as f64 / steps as f64)
        };
        along(self.y.high, self.y.low)
            .flat_map(move |north| along(self.x.low, self.x.high).map(move |east| [east, north]))
    }

    pub(crate) fn metres_per_pixel(self) -> f64 {
        (self.x.high - self.x.low) / (self.x.end - self.x.start)
    }
}
