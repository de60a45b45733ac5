//! Finds the cell under each pixel of the plan view, on a grid that may be warped or turned.

use base64::Engine;
use svg::node::element::Image;
use vorvis::Surface;

use super::viewport::Viewport;

/// The view is cut into so many steps each way, within which the grid is as good as straight.
pub(crate) const STEPS: usize = 24;

/// How fine the images of a plan view are.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Detail {
    ForPrint,
    ForZooming,
}

impl Detail {
    /// The most pixels of an image to one of the picture's.
    pub(super) fn density(self) -> f64 {
        match self {
            Self::ForPrint => 1.25,
            Self::ForZooming => 2.0,
        }
    }
}

pub(crate) struct Locator {
    pub(crate) viewport: Viewport,
    /// The column and row, with fractions, at the corners of those steps, from the top left.
    pub(crate) knots: Vec<[f64; 2]>,
}

/// Blends the values round a point of a grid of `size`. Beyond the grid it carries on straight.
pub(super) fn bilinear<const N: usize>(
    at: [f64; 2],
    size: [usize; 2],
    value: impl Fn(usize, usize) -> [f64; N],
) -> [f64; N] {
    let (column, row) = ((at[0] as usize).min(size[0] - 2), (at[1] as usize).min(size[1] - 2));
    let (across, down) = (at[0] - column as f64, at[1] - row as f64);
    let (a, b, c, d) =
        (value(column, row), value(column + 1, row), value(column, row + 1), value(column + 1, row + 1));
    std::array::from_fn(|at| {
        (a[at] + across * (b[at] - a[at])) * (1.0 - down) + (c[at] + across * (d[at] - c[at])) * down
    })
}

/// By Newton's method, from the middle of the grid.
fn cell_at(surface: &Surface, [east, north]: [f64; 2]) -> [f64; 2] {
    let size = [surface.columns(), surface.rows()];
    let point = |at| bilinear(at, size, |column, row| surface.centre(column, row).unwrap_or_default());
    let mut at = size.map(|count| (count - 1) as f64 / 2.0);
    for _ in 0..8 {
        let [here, right, below] = [at, [at[0] + 1.0, at[1]], [at[0], at[1] + 1.0]].map(point);
        let [a, b, miss] = [right, below, [east, north, 0.0]].map(|to| [to[0] - here[0], to[1] - here[1]]);
        let cross = |a: [f64; 2], b: [f64; 2]| a[0] * b[1] - a[1] * b[0];
        at = [at[0] + cross(miss, b) / cross(a, b), at[1] + cross(a, miss) / cross(a, b)];
    }
    at
}

impl Locator {
    pub(crate) fn new(surface: &Surface, viewport: Viewport) -> Self {
        Self { viewport, knots: viewport.lattice(STEPS).map(|point| cell_at(surface, point)).collect() }
    }

    /// The size of an image with `density` pixels to each of the picture's, and the column and row under each.
    pub(super) fn pixels(&self, density: f64) -> ([usize; 2], impl Iterator<Item = [f64; 2]>) {
        let size = self.viewport.size().map(|side| (side * density).ceil() as usize);
        let steps = move |axis: usize| {
            (0..size[axis]).map(move |pixel| (pixel as f64 + 0.5) * STEPS as f64 / size[axis] as f64)
        };
        let cell = |at| bilinear(at, [STEPS + 1; 2], |column, row| self.knots[row * (STEPS + 1) + column]);
        (size, steps(1).flat_map(move |down| steps(0).map(move |across| cell([across, down]))))
    }

    /// An image file that fills the view.
    pub(super) fn image(&self, format: &str, bytes: &[u8]) -> Image {
        let (Viewport { x, y }, [width, height]) = (self.viewport, self.viewport.size());
        let address =
            format!("data:image/{format};base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes));
        let image = Image::new().set("x", x.start).set("y", y.end).set("width", width).set("height", height);
        image.set("preserveAspectRatio", "none").set("href", address)
    }
}
