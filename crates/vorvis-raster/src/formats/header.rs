//! What a file says about its raster, and what the files beside it add.

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Limit, Result};

use super::xml::{self, Element};
use crate::crs::Crs;
use crate::grid::{Grid, Placement};
use crate::heights::{Meaning, StatedUnit};
use crate::raster::{Opener, Raster, blaming};
use crate::source::Source;

const SHORT_TEXT: Limit = Limit { mebibytes: 1, what: "a .prj or world file" };
/// Cells this small, on a grid that fits the globe, are taken as degrees: as metres they would be 10 cm.
const LARGEST_CELL_IN_DEGREES: f64 = 0.1;

#[derive(Default)]
pub(super) struct Header {
    pub(super) size: [i64; 2],
    pub(super) placement: Option<Placement>,
    pub(super) crs: Option<Crs>,
    pub(super) meaning: Meaning,
    pub(super) notes: Vec<Diagnostic>,
}

impl Header {
    /// As in GDAL, an `.aux.xml` file overrides the raster. A world file or a `.prj` fills in what it lacks.
    pub(super) fn with_sidecars(mut self, source: &Source) -> Result<Self> {
        let path = source.path();
        let beside = |ends: &[&str]| ends.iter().find_map(|end| source.neighbour(&path.with_extension(end)));
        let blame = |file: &Source, error| blaming(&file.name(), "", error);
        if let Some(file) = source.neighbour(&path.with_added_extension("aux.xml")) {
            (file.text(xml::LIMIT))
                .and_then(|text| {
                    self.take_from(&Element::parse(&text)?, "PAMRasterBand", "its .aux.xml file")
                })
                .map_err(|error| blame(&file, error))?;
        }
        if self.placement.is_none()
            && let Some(file) = beside(&["tfw", "TFW", "tifw", "tiffw", "wld"])
        {
            let placement = file.text(SHORT_TEXT).and_then(|text| world_file(&text));
            self.placement = Some(placement.map_err(|error| blame(&file, error))?);
        }
        if self.crs.is_none()
            && let Some(file) = beside(&["prj", "PRJ"])
        {
            let text = file.text(SHORT_TEXT).map_err(|error| blame(&file, error))?;
            self.crs = (!text.trim().is_empty()).then(|| Crs::found_in("its .prj file", &text));
        }
        Ok(self)
    }

    /// Takes what a VRT or an `.aux.xml` file says of the raster and its first band.
    pub(super) fn take_from(&mut self, root: &Element, band: &str, origin: &str) -> Result<()> {
        if let Some(definition) = root.child("SRS").map(Element::text).filter(|text| !text.is_empty()) {
            self.crs = Some(Crs::found_in(&format!("the coordinate system in {origin}"), definition));
        }
        if let Some(element) = root.child("GeoTransform") {
            let numbers = element.text().split(',').map(|text| element.parse_number(text));
            let [x, a, b, y, d, e] = numbers.collect::<Result<Vec<_>>>()?[..] else {
                return Err(element.error("a GeoTransform has six numbers"));
            };
            self.placement = Some(Placement { corner: [x, y], per_column: [a, d], per_row: [b, e] });
        }
        let Some(band) = first_band(root, band) else { return Ok(()) };
        self.notes.extend(band.child("ColorTable").map(|_| has_palette()));
        let meaning = &mut self.meaning;
        let [scale, offset] = [band.number("Scale")?, band.number("Offset")?];
        if scale.or(offset).is_some() {
            (meaning.scale, meaning.offset) = (scale.unwrap_or(1.0), offset.unwrap_or(0.0));
        }
        meaning.nodata = band.number("NoDataValue")?.or(meaning.nodata);
        meaning.vertical.unit = band
            .child("UnitType")
            .and_then(|unit| StatedUnit::named(unit.text()))
            .or(meaning.vertical.unit.take());
        Ok(())
    }

    /// Settles the system and the unit of heights. `lack` says why there may be no system.
    pub(super) fn finish(mut self, lack: &str) -> Result<(Grid, Meaning, Vec<Diagnostic>)> {
        let placement = self.placement.ok_or_else(|| {
            Diagnostic::new("the raster is not georeferenced by an origin and a cell size; if it has control points, convert it with: gdalwarp -ot Float32 -dstnodata nan FILE dem.tif")
        })?;
        let crs = self.crs.unwrap_or_else(|| {
            let corners = [placement.corner, placement.apply(self.size.map(|side| side as f64))];
            let fits_globe = corners.iter().all(|[x, y]| (-181.0..=361.0).contains(x) && y.abs() <= 91.0);
            let is_in_degrees = fits_globe && placement.per_column[0].abs() < LARGEST_CELL_IN_DEGREES;
            let (crs, unit) =
                if is_in_degrees { (Crs::degrees(), "degrees") } else { (Crs::local(1.0), "metres") };
            crs.doubted(format!("{lack}, the grid is taken to be in {unit}"))
        });
        let (own, system) = (&mut self.meaning.vertical, crs.vertical.clone().unwrap_or_default());
        if let (Some(StatedUnit::Metres(band)), Some(StatedUnit::Metres(other))) = (&own.unit, &system.unit)
            && (band / other - 1.0).abs() > 1e-3
        {
            self.meaning.unit_conflict = Some([*band, *other]);
        }
        own.is_depth |= system.is_depth;
        own.unit = own.unit.take().or(system.unit);
        if !self.meaning.scale.is_normal() || !self.meaning.offset.is_finite() {
            return Err(Diagnostic::new("the scale or offset of the raster's heights makes no sense"));
        }
        Ok((Grid::new(self.size, placement, crs)?, self.meaning, self.notes))
    }

    pub(super) fn into_raster(self, name: String, lack: &str, open: Opener) -> Result<Raster> {
        let (grid, meaning, notes) = self.finish(lack)?;
        Ok(Raster { notes, ..Raster::of_one_file(name, grid, meaning, open) })
    }
}

pub(super) fn has_palette() -> Diagnostic {
    Diagnostic::new(
        "the raster has a palette, as a scanned map does, so its values may be numbers of colours and not heights",
    )
}

pub(super) fn first_band<'a>(root: &'a Element, name: &'a str) -> Option<&'a Element> {
    root.all(name).find(|band| band.attribute("band").is_none_or(|number| number == "1"))
}

/// Six numbers, of which the last two are the centre of the first cell.
fn world_file(text: &str) -> Result<Placement> {
    let numbers: Option<Vec<f64>> =
        text.split_whitespace().map(|word| word.replace(',', ".").parse().ok()).collect();
    let Some(&[a, d, b, e, x, y]) = numbers.as_deref() else {
        return Err(Diagnostic::new("a world file has six numbers"));
    };
    let centred = Placement { corner: [x, y], per_column: [a, d], per_row: [b, e] };
    Ok(Placement { corner: centred.apply([-0.5; 2]), ..centred })
}
