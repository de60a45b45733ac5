//! An area's colours, as a clear PNG over the relief, and its outline.

use svg::node::element::Group;
use vorvis_report::internal::{indexed_png, palette_index};

use super::locator::{Detail, Locator};
use super::viewport::Viewport;
use crate::figure::{Cells, NO_TARGET, Pen};
use crate::picture::marks::{INK, distance, polyline, stroke};

/// How much of the relief each kind of cell covers, out of 255.
const SEEN: u8 = 156;
const HIDDEN: u8 = 186;
/// Over the warm tints of the relief, this gives a cool dark grey.
const NIGHT: &str = "#141a30";
/// What lies outside the area is veiled.
const VEIL: [u8; 4] = [255, 255, 255, 120];
/// An outline is drawn through at most about so many points.
const MOST_POINTS: f64 = 8_000.0;

/// The cells are about `cell` metres wide.
pub(super) fn draw(cells: &Cells, locator: &Locator, cell: f64, detail: Detail) -> svg::node::element::Image {
    let mut palette = vec![VEIL];
    let indices = cells.colours.iter().enumerate().map(|(class, colour)| {
        let is_hidden = class == 0 || class + 1 == cells.colours.len();
        palette_index(
            &mut palette,
            if class == 0 { NIGHT } else { colour },
            if is_hidden { HIDDEN } else { SEEN },
        )
    });
    let indices: Vec<u8> = indices.collect();
    // Pixels that repeat cost little, so large cells get more of them, and even edges.
    let pixels_per_cell = cell / locator.viewport.metres_per_pixel();
    let (size, under) =
        locator.pixels(detail.density() * if (1.0..6.0).contains(&pixels_per_cell) { 1.4 } else { 1.0 });
    let pixel = |at| match cells.class_at(at) {
        NO_TARGET => 0,
        class => indices[class as usize],
    };
    locator.image("png", &indexed_png(size, &palette, &Vec::from_iter(under.map(pixel)))).set("id", "cells")
}

pub(super) fn outline(rings: &[Vec<[f64; 2]>], viewport: Viewport) -> Group {
    let length: f64 = rings.iter().flat_map(|ring| ring.array_windows()).map(|&[a, b]| distance(a, b)).sum();
    let least = (length / viewport.metres_per_pixel() / MOST_POINTS).max(0.5);
    let thinned = rings.iter().filter_map(|ring| {
        let mut pixels: Vec<[f64; 2]> = ring.iter().map(|&point| viewport.at(point)).collect();
        pixels.dedup_by(|next, kept| distance(*next, *kept) < least);
        (pixels.len() > 2).then(|| polyline(pixels) + "z")
    });
    let data: String = thinned.collect();
    Group::new()
        .add(stroke(data.clone(), Pen::new("#fff", 4.0)))
        .add(stroke(data, Pen::new(INK, 1.4)).set("stroke-dasharray", "9 3 2 3"))
}
