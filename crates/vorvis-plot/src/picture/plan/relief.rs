//! Shaded relief, as a small JPEG. It is pale, so that the colours drawn over it carry the meaning.

use jpeg_encoder::{ColorType, Encoder, QuantizationTableType};
use svg::node::element::Image;
use vorvis::Surface;

use super::locator::{Detail, Locator, bilinear};
use crate::figure::Figure;
use crate::scale::extent;

type Colour = [f64; 3];

/// Where the surface has no heights.
const BLANK: Colour = [247.0; 3];
/// From the lowest ground in view to the highest.
const TINTS: [Colour; 4] =
    [[214.0, 224.0, 208.0], [229.0, 231.0, 215.0], [238.0, 232.0, 219.0], [246.0, 242.0, 237.0]];
const SHADOW: Colour = [112.0, 122.0, 138.0];
/// It must show through the colours of an area.
const DEEP_SHADOW: Colour = [10.0, 14.0, 30.0];
const SUNLIGHT: Colour = [255.0, 254.0, 248.0];
/// What the tallest clutter leaves of each channel.
const CANOPY: Colour = [0.7, 0.86, 0.66];
const SEA: Colour = [208.0, 224.0, 235.0];
/// Slopes are scaled to this root mean square, so that plains and alps are equally easy to read.
const TYPICAL_SLOPE: f64 = 0.42;
const MOST_EXAGGERATION: f64 = 12.0;
const QUALITY: u8 = 72;

/// Every so many centres of a surface, row by row: east, north and height, unless it is a void.
struct Lattice {
    width: usize,
    centres: Vec<Option<[f64; 3]>>,
    clutter: Vec<f64>,
}

fn blend(from: Colour, to: Colour, share: f64) -> Colour {
    [0, 1, 2].map(|channel| from[channel] + share.clamp(0.0, 1.0) * (to[channel] - from[channel]))
}

/// The rise to the east and to the north at a centre, from those of its neighbours that are known.
fn slope(lattice: &Lattice, at: usize) -> Option<[f64; 2]> {
    let (centre, width) = (lattice.centres[at]?, lattice.width);
    let neighbour = |at: Option<usize>| at.and_then(|at| *lattice.centres.get(at)?).unwrap_or(centre);
    let beside = [(at % width).checked_sub(1).map(|_| at - 1), (at % width + 1 < width).then_some(at + 1)];
    let pairs = [beside, [Some(at + width), at.checked_sub(width)]].map(|pair| pair.map(neighbour));
    Some([0, 1].map(|axis| {
        let [from, to] = pairs[axis];
        if to[axis] == from[axis] { 0.0 } else { (to[2] - from[2]) / (to[axis] - from[axis]) }
    }))
}

/// The colour of each centre, lit from the north-west.
fn colours(lattice: &Lattice, has_sea: bool, is_washed: bool) -> Vec<Colour> {
    let slopes: Vec<Option<[f64; 2]>> = (0..lattice.centres.len()).map(|at| slope(lattice, at)).collect();
    let squares = slopes
        .iter()
        .flatten()
        .map(|[east, north]| east * east + north * north)
        .filter(|&square| square > 0.0);
    let typical = (squares.clone().sum::<f64>() / squares.count().max(1) as f64).sqrt();
    let (shadow, wished) =
        if is_washed { (DEEP_SHADOW, 1.35 * TYPICAL_SLOPE) } else { (SHADOW, TYPICAL_SLOPE) };
    let exaggeration = (wished / typical).min(MOST_EXAGGERATION);
    let [lowest, highest] = extent(lattice.centres.iter().flatten().map(|centre| centre[2]));
    let colour = |centre: [f64; 3], slope: [f64; 2]| {
        if has_sea && centre[2] == 0.0 && slope == [0.0; 2] {
            return SEA;
        }
        let level = (centre[2] - lowest) / (highest - lowest).max(1e-9) * (TINTS.len() - 1) as f64;
        let band = (level as usize).min(TINTS.len() - 2);
        let tint = blend(TINTS[band], TINTS[band + 1], level - band as f64);
        let [east, north] = slope.map(|rise| rise * exaggeration);
        // The cosine to a sun 45° up, less what level ground gets.
        let level_light = std::f64::consts::FRAC_1_SQRT_2;
        let light =
            ((east - north) / 2.0 + level_light) / (1.0 + east * east + north * north).sqrt() - level_light;
        if light < 0.0 { blend(tint, shadow, -1.15 * light) } else { blend(tint, SUNLIGHT, 3.2 * light) }
    };
    let tallest = lattice.clutter.iter().copied().fold(0.0, f64::max);
    let shaded = |at: usize| {
        let bare = lattice.centres[at].zip(slopes[at]).map_or(BLANK, |(centre, slope)| colour(centre, slope));
        let cover = if lattice.clutter[at] > 0.0 { 0.4 + 0.6 * lattice.clutter[at] / tallest } else { 0.0 };
        blend(bare, [0, 1, 2].map(|channel| bare[channel] * CANOPY[channel]), cover)
    };
    (0..slopes.len()).map(shaded).collect()
}

/// The centres of `surface` are about `cell` metres apart.
pub(super) fn draw(
    figure: &Figure<'_>,
    surface: &Surface,
    locator: &Locator,
    cell: f64,
    detail: Detail,
) -> Image {
    let (cells_per_pixel, sides) =
        (locator.viewport.metres_per_pixel() / cell, [surface.columns(), surface.rows()]);
    // Two pixels for each cell keep all its detail.
    let density = (2.0 * cells_per_pixel).clamp(0.5, detail.density());
    let step = ((cells_per_pixel / density).round() as usize).max(1);
    let [columns, rows]: [Vec<usize>; 2] = [0, 1].map(|axis| {
        let [low, high] = extent(locator.knots.iter().map(|knot| knot[axis]));
        let first = (low as usize).min(sides[axis] - 2);
        let last = (high.ceil() as usize).clamp(first + 1, sides[axis] - 1);
        (first..last).step_by(step).chain([last]).collect()
    });
    let cells = || rows.iter().flat_map(|&row| columns.iter().map(move |&column| (column, row)));
    let lattice = Lattice {
        width: columns.len(),
        centres: cells()
            .map(|(column, row)| surface.centre(column, row).filter(|at| !at[2].is_nan()))
            .collect(),
        clutter: cells().map(|(column, row)| surface.clutter(column, row).unwrap_or(0.0)).collect(),
    };
    let (colours, count) = (
        colours(&lattice, figure.context.is_on_earth(), figure.cells.is_some()),
        [columns.len(), rows.len()],
    );
    let colour = |cell: [f64; 2]| {
        if cell[0].min(cell[1]) < -0.5 || cell[0] > sides[0] as f64 - 0.5 || cell[1] > sides[1] as f64 - 0.5 {
            return BLANK;
        }
        let at = |axis: usize, first: usize| {
            ((cell[axis] - first as f64) / step as f64).clamp(0.0, count[axis] as f64 - 1.0)
        };
        bilinear([at(0, columns[0]), at(1, rows[0])], count, |column, row| colours[row * count[0] + column])
    };
    let (size, cells) = locator.pixels(density);
    let levels: Vec<u8> = cells.flat_map(colour).map(|level| level.round() as u8).collect();
    let mut jpeg = Vec::new();
    let mut encoder = Encoder::new(&mut jpeg, QUALITY);
    // The usual table is too coarse for tints so pale, and leaves them in blotches.
    encoder.set_quantization_tables(
        QuantizationTableType::Default,
        QuantizationTableType::Custom([3; 64].into()),
    );
    encoder
        .encode(&levels, size[0] as u16, size[1] as u16, ColorType::Rgb)
        .expect("the size is that of the levels");
    locator.image("jpeg", &jpeg)
}
