//! The map of an area as a KMZ: a picture of each band on a grid of degrees, and the towers.

use std::io::{self, Cursor, Write};

use quick_xml::escape::escape;
use rayon::prelude::*;
use vorvis::AreaKind;
use vorvis_common::internal::{Georeference, Place};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::area_view::AreaView;
use crate::features::area::{add_towers, heading};
use crate::features::{Dialect, FeatureFile};
use crate::legend::Legend;
use crate::png::{indexed_png, palette_index};

/// A picture has at most so many pixels each way, and all together as many as four such.
const MAX_SIDE: f64 = 4096.0;
/// Viewers blur pixels, so a cell gets up to so many each way, while the picture stays within the next size.
const MAGNIFICATION: [f64; 2] = [8.0, 2048.0];
/// The ground shows through.
const OPACITY: u8 = 160;
/// Along a row of the picture, one in so many pixels is projected.
const SPAN: usize = 16;
/// The sides of the area are curves in degrees, which are followed in so many steps.
const STEPS_PER_SIDE: u8 = 64;

/// A box of longitudes and latitudes, and its pixels. Across the antimeridian, its east is over 180°.
struct Frame {
    west: f64,
    north: f64,
    degrees: [f64; 2],
    size: [usize; 2],
}

impl Frame {
    fn round(area: &Georeference, bands: usize) -> Option<Self> {
        let cells = area.size.map(|side| side as f64);
        let place = |shares: [f64; 2]| area.place_at([shares[0] * cells[0], shares[1] * cells[1]]);
        let middle = place([0.5; 2])?;
        let from_middle = |place: Place| {
            [
                (place.longitude - middle.longitude + 540.0).rem_euclid(360.0) - 180.0,
                place.latitude - middle.latitude,
            ]
        };
        let shares = (0..=STEPS_PER_SIDE).map(|step| f64::from(step) / f64::from(STEPS_PER_SIDE));
        let rim = shares
            .flat_map(|share| [[share, 0.0], [share, 1.0], [0.0, share], [1.0, share]])
            .filter_map(place);
        let pole = Place { latitude: 90f64.copysign(middle.latitude), ..middle };
        let round_pole = area
            .cell_of(pole)
            .into_iter()
            .flat_map(|_| [-180.0, 180.0].map(|east| [east, from_middle(pole)[1]]));
        let points: Vec<[f64; 2]> = rim.map(from_middle).chain(round_pole).collect();
        let [least, most] = [f64::min, f64::max]
            .map(|pick| [0, 1].map(|axis| points.iter().map(|point| point[axis]).fold(0.0, pick)));
        let degrees = [most[0] - least[0], most[1] - least[1]];

        // On a grid of degrees, this gives the area's own columns and rows. A pole may be in the middle.
        let count_near = |[x, y]: [f64; 2], axis: usize| {
            let along = |shares: [f64; 2]| Some(from_middle(place(shares)?)[axis]);
            let [across, down] = [along([x + 0.5 / cells[0], y])?, along([x, y + 0.5 / cells[1]])?];
            let here = along([x, y])?;
            Some((degrees[axis] / (2.0 * (across - here).hypot(down - here))).round())
        };
        let counts =
            |axis: usize| [[0.5; 2], [0.0; 2]].into_iter().filter_map(move |at| count_near(at, axis));
        let sides = [0, 1].map(|axis| counts(axis).fold(1.0, f64::max));
        let limit = MAX_SIDE * (4.0 / bands as f64).sqrt().min(1.0);
        let times =
            (MAGNIFICATION[1].min(limit) / sides[0].max(sides[1])).floor().clamp(2.0, MAGNIFICATION[0]);
        let size = sides.map(|side| (side * times.min((limit / side).floor()).max(1.0)).min(limit) as usize);
        let west = (middle.longitude + least[0] + 540.0).rem_euclid(360.0) - 180.0;
        Some(Self { west, north: middle.latitude + most[1], degrees, size })
    }

    /// Gives each pixel of a row the `paint` of the cell that holds its centre, or else 0.
    fn paint(&self, area: &Georeference, row: usize, pixels: &mut [u8], paint: impl Fn([usize; 2]) -> u8) {
        let latitude = self.north - self.degrees[1] * (row as f64 + 0.5) / self.size[1] as f64;
        let on_area = |column: usize| {
            let longitude = self.west + self.degrees[0] * (column as f64 + 0.5) / self.size[0] as f64;
            area.pixel_of(Place { latitude, longitude }).unwrap_or([f64::NAN; 2])
        };
        let (mut to, mut last) = (on_area(0), (None, 0));
        for (span, pixels) in pixels.chunks_mut(SPAN).enumerate() {
            let from = std::mem::replace(&mut to, on_area((span + 1) * SPAN));
            for (step, pixel) in pixels.iter_mut().enumerate() {
                let cell = area.cell_at(
                    [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * step as f64 / SPAN as f64),
                );
                if cell != last.0 {
                    last = (cell, cell.map_or(0, &paint));
                }
                *pixel = last.1;
            }
        }
    }
}

pub(crate) fn write(view: &AreaView<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (area, cells, legend) = (view.georeference()?, &view.map.cells, Legend::of(view));
    let frame = Frame::round(area, cells.bands()).ok_or_else(|| Dialect::Kml.unplaced())?;
    let mut palette = vec![[0; 4]];
    let indices: Vec<u8> =
        legend.classes.iter().map(|(colour, _)| palette_index(&mut palette, colour, OPACITY)).collect();
    let picture = |band: usize| {
        let mut pixels = vec![0; frame.size[0] * frame.size[1]];
        let paint = |[column, row]: [usize; 2]| {
            cells.value(band, column, row).map_or(0, |value| indices[legend.class(value)])
        };
        pixels
            .par_chunks_mut(frame.size[0])
            .enumerate()
            .for_each(|(row, pixels)| frame.paint(area, row, pixels, paint));
        indexed_png(frame.size, &palette, &pixels)
    };
    let pictures: Vec<Vec<u8>> = (0..cells.bands()).into_par_iter().map(picture).collect();

    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::DEFAULT;
    archive.start_file("doc.kml", options.compression_method(CompressionMethod::DEFLATE))?;
    let mut file = FeatureFile::open(Dialect::Kml, &heading(view), &mut archive)?;
    // GDAL reads the overlay as a raster only if the document has no second folder.
    file.verbatim("<Folder><name>Map</name><open>1</open>\n")?;
    (0..pictures.len()).try_for_each(|band| file.verbatim(&overlay(view, &legend, &frame, band)))?;
    add_towers(view, &mut file)?;
    file.verbatim("</Folder>\n")?;
    file.close()?;
    for (band, picture) in pictures.iter().enumerate() {
        archive.start_file(file_name(band), options.compression_method(CompressionMethod::STORE))?;
        archive.write_all(picture)?;
    }
    out.write_all(&archive.finish()?.into_inner())
}

fn file_name(band: usize) -> String {
    format!("band-{}.png", band + 1)
}

/// Only the first is switched on, as each would hide the others.
fn overlay(view: &AreaView<'_>, legend: &Legend, frame: &Frame, band: usize) -> String {
    // An owner's colour is that of its tower.
    let is_voronoi = matches!(view.map.cells.kind(), AreaKind::Voronoi(_));
    let entries = legend.classes.iter().take(if is_voronoi { 1 } else { usize::MAX });
    let key: String =
        entries.map(|(colour, label)| format!(r#"<font color="{colour}">■</font> {label}<br>"#)).collect();
    let Frame { west, north, degrees: [width, height], .. } = frame;
    format!(
        "<GroundOverlay><name>{}</name><visibility>{}</visibility><description>{}</description><Icon><href>{}</href></Icon>\
         <LatLonBox><north>{north:.9}</north><south>{:.9}</south><east>{:.9}</east><west>{west:.9}</west></LatLonBox></GroundOverlay>\n",
        escape(view.band_name(band)),
        u8::from(band == 0),
        escape(key),
        file_name(band),
        north - height,
        west + width,
    )
}
