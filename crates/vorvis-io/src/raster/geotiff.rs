//! The first band of a GeoTIFF, read one strip or tile at a time.

use quick_xml::events::Event;
use tiff::decoder::{ChunkType, Decoder, DecodingResult};
use tiff::tags::Tag;
use tiff::{TiffError, TiffResult};

use super::Input;
use super::geokeys::{FOOT, GeoKeys, US_SURVEY_FOOT};
use super::grid::{Cell, Raster};
use crate::Unit;
use crate::diagnostic::{Diagnostic, Result};

const GDAL_METADATA: Tag = Tag::Unknown(42112);

/// Of the tag `NewSubfileType`.
const MASK_FLAG: u32 = 4;
/// Overviews and their masks are far fewer. It ends the search in a file whose images form a loop.
const MAX_IMAGES: usize = 64;

/// How a file marks the cells that have no height.
#[derive(Clone, Copy)]
struct Voids {
    nodata: Option<f64>,
    /// Whether a zero in the second band does.
    are_transparent: bool,
}

type Tiff<'a> = Decoder<&'a mut dyn Input>;

fn unreadable(error: TiffError) -> Diagnostic {
    match error {
        TiffError::LimitsExceeded => {
            Diagnostic::new("the TIFF claims a strip, a tile or a tag of over 256 MiB")
        }
        _ => Diagnostic::new(format!("the TIFF cannot be read: {error}")),
    }
}

fn tag<T: Default>(
    tiff: &mut Tiff<'_>,
    tag: Tag,
    convert: fn(tiff::decoder::ifd::Value) -> TiffResult<T>,
) -> Result<T> {
    tiff.find_tag(tag)
        .and_then(|value| value.map(convert).transpose())
        .map(Option::unwrap_or_default)
        .map_err(unreadable)
}

pub(super) fn open(input: &mut dyn Input) -> Result<Raster<'_>> {
    let mut tiff = Decoder::new(input).map_err(unreadable)?;
    let (width, height) = tiff.dimensions().map_err(unreadable)?;
    let bands = tag(&mut tiff, Tag::SamplesPerPixel, |value| value.into_u16())?;
    if bands > 2 {
        return Err(Diagnostic::new(format!(
            "the TIFF has {bands} bands, as a picture does; elevations come in one"
        )));
    }
    if tiff.find_tag_unsigned(Tag::PhotometricInterpretation).map_err(unreadable)? == Some(0u16) {
        // The decoder would invert the heights.
        return Err(Diagnostic::new("the TIFF is marked MinIsWhite, as a picture is; save it as MinIsBlack"));
    }
    let extra_samples = tag(&mut tiff, Tag::ExtraSamples, |value| value.into_u16_vec())?;
    let has_alpha = bands == 2 && matches!(extra_samples[..], [1 | 2]);
    let is_planar = tag(&mut tiff, Tag::PlanarConfiguration, |value| value.into_u16())? == 2;
    let keys = GeoKeys {
        directory: tag(&mut tiff, Tag::GeoKeyDirectoryTag, |value| value.into_u16_vec())?,
        doubles: tag(&mut tiff, Tag::GeoDoubleParamsTag, |value| value.into_f64_vec())?,
    };
    let [matrix, tie_points, scale] =
        [Tag::ModelTransformationTag, Tag::ModelTiepointTag, Tag::ModelPixelScaleTag]
            .map(|which| tag(&mut tiff, which, |value| value.into_f64_vec()));
    let placement = keys.placement(&matrix?, &tie_points?, &scale?)?;
    let nodata: Option<f64> =
        tag(&mut tiff, Tag::GdalNodata, |value| value.into_string())?.trim().parse().ok();
    let metadata = tag(&mut tiff, GDAL_METADATA, |value| value.into_string())?;
    let sizes =
        if tiff.get_chunk_type() == ChunkType::Tile { Tag::TileByteCounts } else { Tag::StripByteCounts };
    let chunk_bytes = tag(&mut tiff, sizes, |value| value.into_u64_vec())?;

    let (crs, crs_doubt) = keys.crs();
    let has_unread_mask = nodata.is_none() && (has_alpha && is_planar || has_mask(&mut tiff));
    let voids = Voids { nodata, are_transparent: has_alpha && !is_planar };
    let fetch = move |cells: &[Cell]| fetch(&mut tiff, width, &chunk_bytes, voids, cells);
    let mut raster = Raster::new([width.into(), height.into()], placement, crs, Box::new(fetch))?;
    let number = |role: &str| band_item(&metadata, role).and_then(|text| text.parse().ok());
    let named_unit = band_item(&metadata, "unittype").and_then(|name| match name.to_lowercase().as_str() {
        "us survey foot" => Some(US_SURVEY_FOOT),
        name => (Unit::named(name) == Some(Unit::Foot)).then_some(FOOT),
    });
    raster.scale_and_offset = [number("scale").unwrap_or(1.0), number("offset").unwrap_or(0.0)];
    raster.metres_per_height = keys.metres_per_height().or(named_unit).unwrap_or(1.0);
    (raster.crs_doubt, raster.declares_nodata) = (crs_doubt, nodata.is_some());
    raster.has_unread_mask = has_unread_mask;
    Ok(raster)
}

/// Whether one of the file's images is a transparency mask, which the decoder cannot read.
fn has_mask(tiff: &mut Tiff<'_>) -> bool {
    let mut next = tiff.ifd_pointer();
    for _ in 0..MAX_IMAGES {
        let Some(directory) = next.and_then(|pointer| tiff.read_directory(pointer).ok()) else { break };
        let kind = tiff.read_directory_tags(&directory).find_tag_unsigned::<u32>(Tag::NewSubfileType);
        if kind.ok().flatten().is_some_and(|flags| flags & MASK_FLAG != 0) {
            return true;
        }
        next = directory.next();
    }
    false
}

/// The text of the first `<Item role="…">` in GDAL's metadata.
fn band_item(metadata: &str, role: &str) -> Option<String> {
    let mut reader = quick_xml::Reader::from_str(metadata);
    let mut is_wanted = false;
    loop {
        match reader.read_event().ok()? {
            Event::Start(item) => {
                is_wanted = item.try_get_attribute("role").ok()?.is_some_and(|found| found.value == role)
            }
            Event::Text(text) if is_wanted => return Some(text.trim().to_owned()),
            Event::Eof => return None,
            _ => {}
        }
    }
}

fn fetch(
    tiff: &mut Tiff<'_>,
    width: u32,
    chunk_bytes: &[u64],
    voids: Voids,
    cells: &[Cell],
) -> Result<Vec<f64>> {
    let malformed = || Diagnostic::new("the TIFF's strips or tiles do not cover the size that it claims");
    let (chunk_width, chunk_height) = tiff.chunk_dimensions();
    if chunk_width == 0 || chunk_height == 0 {
        return Err(malformed());
    }
    let chunk_of = |at: usize| {
        u64::from(cells[at].row / chunk_height) * u64::from(width.div_ceil(chunk_width))
            + u64::from(cells[at].column / chunk_width)
    };
    let mut by_chunk: Vec<usize> = (0..cells.len()).collect();
    by_chunk.sort_by_key(|&at| chunk_of(at));
    let mut values = vec![f64::NAN; cells.len()];
    for group in by_chunk.chunk_by(|&a, &b| chunk_of(a) == chunk_of(b)) {
        let chunk = u32::try_from(chunk_of(group[0])).map_err(|_| malformed())?;
        // A sparse file leaves out chunks that hold no data.
        if *chunk_bytes.get(chunk as usize).ok_or_else(malformed)? == 0 {
            continue;
        }
        let data = tiff.read_chunk(chunk).map_err(unreadable)?;
        let (data_width, data_height) = tiff.chunk_data_dimensions(chunk);
        for &at in group {
            let pixel = (cells[at].row % chunk_height) as usize * data_width as usize
                + (cells[at].column % chunk_width) as usize;
            let band = |band: usize| sample(&data, band, pixel, data_width as usize * data_height as usize);
            let value = band(0).ok_or_else(malformed)?;
            let is_transparent = voids.are_transparent && band(1) == Some(0.0);
            // The marker is written in decimals, which need not match a 32-bit float to the last digit.
            let is_void = |nodata: f64| {
                if matches!(data, DecodingResult::F32(_)) {
                    nodata as f32 == value as f32
                } else {
                    nodata == value
                }
            };
            values[at] = if is_transparent || voids.nodata.is_some_and(is_void) { f64::NAN } else { value };
        }
    }
    Ok(values)
}

fn sample(data: &DecodingResult, band: usize, pixel: usize, pixels: usize) -> Option<f64> {
    macro_rules! read {
        ($($kind:ident: $convert:expr),*) => {
            match data {
                $(DecodingResult::$kind(samples) => samples.get(pixel * samples.len().checked_div(pixels)? + band).copied().map($convert),)*
            }
        };
    }
    read!(
        U8: f64::from, U16: f64::from, U32: f64::from, U64: |value| value as f64,
        I8: f64::from, I16: f64::from, I32: f64::from, I64: |value| value as f64,
        F16: f64::from, F32: f64::from, F64: f64::from
    )
}
