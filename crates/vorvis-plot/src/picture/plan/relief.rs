//! Shaded relief, as a small JPEG. It is pale, so that the colours drawn over it carry the meaning.

use base64::Engine;
use jpeg_encoder::{ColorType, Encoder, QuantizationTableType};
use svg::node::element::Image;

use super::Frame;
use super::survey::{Lattice, Survey};
use crate::scale::extent;

type Colour = [f64; 3];

/// Where the surface has no heights.
pub(super) const BLANK: &str = "#f7f7f7";
const BLANK_LEVEL: u8 = 0xf7;
/// From the lowest ground in view to the highest.
const TINTS: [Colour; 4] =
    [[214.0, 224.0, 208.0], [229.0, 231.0, 215.0], [238.0, 232.0, 219.0], [246.0, 242.0, 237.0]];
const SHADOW: Colour = [112.0, 122.0, 138.0];
const SUNLIGHT: Colour = [255.0, 254.0, 248.0];
const SEA: Colour = [208.0, 224.0, 235.0];
/// Slopes are scaled to this root mean square, so that plains and alps are equally easy to read.
const TYPICAL_SLOPE: f64 = 0.42;
const MOST_EXAGGERATION: f64 = 12.0;
const QUALITY: u8 = 72;

fn blend(from: Colour, to: Colour, share: f64) -> Colour {
    [0, 1, 2].map(|channel| from[channel] + share.clamp(0.0, 1.0) * (to[channel] - from[channel]))
}

/// The rise to the east and to the north at a centre, from those of its neighbours that are known.
fn slope(lattice: &Lattice, at: usize) -> Option<[f64; 2]> {
    let (centre, width) = (lattice.centres[at]?, lattice.columns.len());
    let neighbour = |at: Option<usize>| at.and_then(|at| *lattice.centres.get(at)?).unwrap_or(centre);
    let beside = [(at % width).checked_sub(1).map(|_| at - 1), (at % width + 1 < width).then_some(at + 1)];
    let pairs = [beside, [Some(at + width), at.checked_sub(width)]].map(|pair| pair.map(neighbour));
    Some([0, 1].map(|axis| {
        let [from, to] = pairs[axis];
        if to[axis] == from[axis] { 0.0 } else { (to[2] - from[2]) / (to[axis] - from[axis]) }
    }))
}

/// The colour of each centre, lit from the north-west.
fn colours(lattice: &Lattice, has_sea: bool) -> Vec<Colour> {
    let slopes: Vec<Option<[f64; 2]>> = (0..lattice.centres.len()).map(|at| slope(lattice, at)).collect();
    let squares = slopes
        .iter()
        .flatten()
        .map(|[east, north]| east * east + north * north)
        .filter(|&square| square > 0.0);
    let typical = (squares.clone().sum::<f64>() / squares.count().max(1) as f64).sqrt();
    let exaggeration = (TYPICAL_SLOPE / typical).min(MOST_EXAGGERATION);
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
        if light < 0.0 { blend(tint, SHADOW, -1.15 * light) } else { blend(tint, SUNLIGHT, 3.2 * light) }
    };
    let shaded = lattice.centres.iter().zip(slopes);
    shaded
        .map(|(centre, slope)| centre.zip(slope).map_or([0.0; 3], |(centre, slope)| colour(centre, slope)))
        .collect()
}

struct Raster {
    size: [usize; 2],
    levels: Vec<u8>,
}

impl Raster {
    /// Paints the pixels whose middles lie in a triangle, blending the colours of its corners.
    fn triangle(&mut self, corners: [([f64; 2], Colour); 3]) {
        let [a, b, c] = corners.map(|corner| corner.0);
        let area = |a: [f64; 2], b: [f64; 2], c: [f64; 2]| {
            (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
        };
        let [columns, rows] = [0, 1].map(|axis| {
            let [low, high] = extent([a[axis], b[axis], c[axis]]);
            (low - 0.5).ceil() as usize..((high + 0.5).floor() as usize).min(self.size[axis])
        });
        let whole = area(a, b, c);
        for (row, column) in rows.flat_map(|row| columns.clone().map(move |column| (row, column))) {
            let middle = [column as f64 + 0.5, row as f64 + 0.5];
            let weights =
                [area(middle, b, c), area(a, middle, c), area(a, b, middle)].map(|part| part / whole);
            // A little overlap leaves no pinholes along shared edges.
            if weights.iter().all(|&weight| weight >= -1e-6) {
                for channel in 0..3 {
                    let level: f64 = (0..3).map(|corner| weights[corner] * corners[corner].1[channel]).sum();
                    self.levels[3 * (row * self.size[0] + column) + channel] = level.round() as u8;
                }
            }
        }
    }
}

/// `None` if the frame holds no heights.
pub(super) fn draw(survey: &Survey<'_>, frame: Frame, has_sea: bool) -> Option<Image> {
    let shown = [frame.x.end - frame.x.start, frame.y.start - frame.y.end];
    // Two pixels for each cell keep all its detail.
    let density = (2.0 * frame.metres_per_pixel() / survey.cell).clamp(0.5, 1.25);
    let size = shown.map(|side| (side * density).ceil() as usize);
    let lattice = survey.within(frame, frame.metres_per_pixel() / density)?;
    let (colours, width) = (colours(&lattice, has_sea), lattice.columns.len());
    let corner = |at: usize| {
        let [x, y] = lattice.centres[at].map(|[east, north, _]| frame.at([east, north]))?;
        let shares = [(x - frame.x.start) / shown[0], (y - frame.y.end) / shown[1]];
        Some(([0, 1].map(|axis| shares[axis] * size[axis] as f64), colours[at]))
    };
    let mut raster = Raster { size, levels: vec![BLANK_LEVEL; 3 * size[0] * size[1]] };
    for at in (0..lattice.centres.len() - width).filter(|at| at % width + 1 < width) {
        if let [Some(north_east), Some(south_west)] = [at + 1, at + width].map(corner) {
            let others = [at, at + width + 1].into_iter().filter_map(corner);
            others.for_each(|other| raster.triangle([south_west, north_east, other]));
        }
    }
    let mut jpeg = Vec::new();
    let mut encoder = Encoder::new(&mut jpeg, QUALITY);
    // The usual table is too coarse for tints so pale, and leaves them in blotches.
    encoder.set_quantization_tables(
        QuantizationTableType::Default,
        QuantizationTableType::Custom([3; 64].into()),
    );
    encoder.encode(&raster.levels, size[0] as u16, size[1] as u16, ColorType::Rgb).ok()?;
    let address =
        format!("data:image/jpeg;base64,{}", base64::engine::general_purpose::STANDARD.encode(jpeg));
    let image = Image::new()
        .set("x", frame.x.start)
        .set("y", frame.y.end)
        .set("width", shown[0])
        .set("height", shown[1]);
    Some(image.set("preserveAspectRatio", "none").set("href", address))
}
