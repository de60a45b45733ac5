//! The first band of a GeoTIFF.

mod codec;
mod image;
mod keys;
mod system;
mod tags;

use std::sync::Arc;

use vorvis_common::Diagnostic;
use vorvis_common::internal::Result;

use super::header::{Header, has_palette};
use super::xml::Element;
use crate::bytes::Bytes;
use crate::grid::{Placement, Window};
use crate::heights::{Meaning, StatedUnit};
use crate::raster::{Raster, Sink, Values};
use crate::source::Source;
use image::Image;
use keys::GeoKeys;
use tags::{Tag, Tags};

const GDAL_METADATA: Tag = Tag::Unknown(42112);
const PALETTE: u64 = 3;

/// One band of an image, in an open file.
struct Band {
    image: Arc<Image>,
    number: usize,
    bytes: Bytes,
}

/// Heights, and the masks whose zeros are voids.
struct Masked {
    heights: Band,
    nodata: Option<f64>,
    masks: Vec<Band>,
}

/// A VRT places its sources itself.
pub(super) fn open(source: Source, is_in_vrt: bool) -> Result<Raster> {
    let mut tags = Tags::open(&source.bytes()?)?;
    let image = Arc::new(Image::describe(&mut tags, &source.path())?);
    if image.is_picture() {
        let cause =
            format!("the TIFF has {} bands of bytes, as a picture does; elevations come in one", image.bands);
        return Err(Diagnostic::new(cause));
    }
    let has_alpha = image.bands == 2 && matches!(tags.integers(Tag::ExtraSamples)?[..], [1 | 2]);
    let mut header = header(&mut tags, image.size)?.with_sidecars(&source)?;
    if is_in_vrt {
        header.placement.get_or_insert(Placement::upright([0.0; 2], [1.0; 2]));
    }
    if tags.integer(Tag::PhotometricInterpretation)? == Some(PALETTE) {
        header.notes.push(has_palette());
    }
    if image.bands > 2 {
        header
            .notes
            .push(Diagnostic::new(format!("the first of {} bands is taken as the heights", image.bands)));
    }
    let nodata: Option<f64> = tags.text(Tag::GdalNodata)?.trim().replace(',', ".").parse().ok();
    let nodata = header.meaning.nodata.or(nodata);
    let alpha = has_alpha.then(|| (image.clone(), 1));
    let inner = inner_mask(&mut tags, &source, image.size)?.map(|mask| (Arc::new(mask), 0));
    let outer = outer_mask(&source, image.size)?;
    let name = source.name();
    let open = move || {
        let bytes = source.bytes()?;
        let band = |(image, number): &(Arc<Image>, usize)| Band {
            image: image.clone(),
            number: *number,
            bytes: bytes.clone(),
        };
        let mut masks: Vec<Band> = alpha.iter().chain(&inner).map(band).collect();
        if let Some((file, image)) = &outer {
            masks.push(Band { image: image.clone(), number: 0, bytes: file.bytes()? });
        }
        Ok(Box::new(Masked { heights: band(&(image.clone(), 0)), nodata, masks }) as Box<dyn Values>)
    };
    header.into_raster(name, "with no coordinate system stated", Arc::new(open))
}

fn header(tags: &mut Tags, size: [i64; 2]) -> Result<Header> {
    let keys = GeoKeys::read(tags)?;
    let (tie_point, scale) = (tags.floats(Tag::ModelTiepointTag)?, tags.floats(Tag::ModelPixelScaleTag)?);
    let placement = keys.placement(&tags.floats(Tag::ModelTransformationTag)?, &tie_point, &scale);
    let (mut crs, mut meaning) = (system::horizontal(&keys), Meaning::default());
    let vertical = system::vertical(&keys);
    // Beside a system of heights, GDAL keeps the scale and offset as a third axis.
    if let (true, &[_, _, stored, _, _, height, ..], &[_, _, scale, ..]) =
        (system::has_heights(&keys), &tie_point[..], &scale[..])
        && scale != 0.0
    {
        (meaning.scale, meaning.offset) = (scale, height - stored * scale);
    }
    match (&mut crs, vertical) {
        (Some(crs), Some(vertical)) => crs.vertical = Some(vertical),
        (_, vertical) => meaning.vertical = vertical.unwrap_or_default(),
    }
    let metadata = tags.text(GDAL_METADATA)?;
    if !metadata.trim().is_empty() {
        (Element::parse(&metadata).and_then(|root| take_band_items(&root, &mut meaning)))
            .map_err(|error| crate::raster::blaming("its GDAL metadata", "", error))?;
    }
    Ok(Header { size, placement, crs, meaning, notes: Vec::new() })
}

/// Takes what GDAL's metadata says of the first band. Its own facts have roles; those from netCDF, only names.
fn take_band_items(metadata: &Element, meaning: &mut Meaning) -> Result<()> {
    let item = |attribute: &str, wanted: &str| {
        let mut items =
            metadata.all("Item").filter(|item| item.attribute("sample").is_none_or(|band| band == "0"));
        items.find(|item| item.attribute(attribute).is_some_and(|found| found.eq_ignore_ascii_case(wanted)))
    };
    let number = |role: &str| item("role", role).map(|item| item.parse_number(item.text())).transpose();
    let [scale, offset] = [number("scale")?, number("offset")?];
    if scale.or(offset).is_some() {
        (meaning.scale, meaning.offset) = (scale.unwrap_or(1.0), offset.unwrap_or(0.0));
    }
    let unit =
        item("role", "unittype").or(item("name", "units").filter(|item| item.attribute("sample").is_some()));
    meaning.vertical.unit =
        unit.and_then(|unit| StatedUnit::named(unit.text())).or(meaning.vertical.unit.take());
    meaning.vertical.is_depth |= item("name", "positive").is_some_and(|way| way.text() == "down");
    Ok(())
}

/// The transparency mask among the file's other images.
fn inner_mask(tags: &mut Tags, source: &Source, size: [i64; 2]) -> Result<Option<Image>> {
    /// Of the tag `NewSubfileType`: a mask, and not that of an overview.
    const MASK: u64 = 4;
    /// Overviews and their masks are far fewer. It ends the search in a file whose images form a loop.
    const MAX_IMAGES: usize = 64;
    for _ in 0..MAX_IMAGES {
        if !tags.advance() {
            break;
        } else if tags.integer(Tag::NewSubfileType)?.is_some_and(|flags| flags & 5 == MASK) {
            return fitting(Image::describe(tags, &source.path())?, size).map(Some);
        }
    }
    Ok(None)
}

/// The mask in a `.msk` file beside the raster.
fn outer_mask(source: &Source, size: [i64; 2]) -> Result<Option<(Source, Arc<Image>)>> {
    let Some(file) =
        ["msk", "MSK"].iter().find_map(|end| source.neighbour(&source.path().with_added_extension(end)))
    else {
        return Ok(None);
    };
    let image = (file.bytes())
        .and_then(|bytes| fitting(Image::describe(&mut Tags::open(&bytes)?, &file.path())?, size))
        .map_err(|error| crate::raster::blaming(&file.name(), "", error))?;
    Ok(Some((file, Arc::new(image))))
}

fn fitting(mask: Image, size: [i64; 2]) -> Result<Image> {
    if mask.size != size {
        return Err(Diagnostic::new("the mask is not of the raster's size"));
    }
    Ok(mask)
}

impl Band {
    fn scan(&self, window: Window, left_out: f64, sink: &mut Sink<'_>) -> Result<()> {
        self.image.scan(&self.bytes, self.number, window, left_out, sink)
    }
}

impl Values for Masked {
    fn block(&self) -> [i64; 2] {
        self.heights.image.read_together()
    }

    fn scan(&self, window: Window, sink: &mut Sink<'_>) -> Result<()> {
        let cells = if self.masks.is_empty() { 0 } else { window.size().iter().product::<i64>() as usize };
        let mut is_masked = Vec::new();
        is_masked.try_reserve_exact(cells).map_err(tags::unreadable)?;
        is_masked.resize(cells, false);
        for mask in &self.masks {
            mask.scan(window, 0.0, &mut |cell, run| {
                is_masked[window.index(cell)..]
                    .iter_mut()
                    .zip(run)
                    .for_each(|(flag, opacity)| *flag |= *opacity == 0.0);
            })?;
        }
        let nodata = self.nodata.map_or(f64::NAN, |nodata| self.heights.image.as_stored(nodata));
        // As in GDAL, a block that is left out holds the value for voids, or else zeros.
        self.heights.scan(window, if self.nodata.is_some() { f64::NAN } else { 0.0 }, &mut |cell, run| {
            if !nodata.is_nan() {
                run.iter_mut().for_each(|value| *value = if *value == nodata { f64::NAN } else { *value });
            }
            let flags = is_masked.get(window.index(cell)..).unwrap_or_default();
            run.iter_mut().zip(flags).filter(|(_, flag)| **flag).for_each(|(value, _)| *value = f64::NAN);
            sink(cell, run);
        })
    }
}
