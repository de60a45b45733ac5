//! Lays out a GeoTIFF. Its strips are compressed here, as the `tiff` crate would use one thread.

use std::io::{self, Cursor, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use rayon::prelude::*;
use tiff::encoder::{TiffEncoder, TiffKind, TiffKindBig, TiffKindStandard};
use tiff::tags::{
    CompressionMethod, PhotometricInterpretation, PlanarConfiguration, SampleFormat, Tag, Type,
};
use tiff::{Directory, TiffResult};
use vorvis_common::internal::{GeoKey, Georeference};

/// A strip has about so many bytes before it is compressed.
const STRIP_BYTES: usize = 1 << 18;
/// With more in its strips, a file's offsets may not fit 32 bits. No file has 256 MiB of tags.
const MAX_CLASSIC_BYTES: usize = 15 << 28;
const GDAL_METADATA: Tag = Tag::Unknown(42112);
/// The key that tells what the coordinates of a pixel are of, and its value for the outer corner.
const PIXEL_IS_AREA: (u16, GeoKey) = (1025, GeoKey::Code(1));

/// A type of the values in a band.
pub(super) trait Number: Copy + ToString {
    const FORMAT: SampleFormat;

    /// In this machine's order, as the whole file is.
    fn store(self, bytes: &mut [u8]);
}

macro_rules! numbers {
    ($($number:ty: $format:ident),*) => {$(
        impl Number for $number {
            const FORMAT: SampleFormat = SampleFormat::$format;

            #[inline]
            fn store(self, bytes: &mut [u8]) {
                bytes.copy_from_slice(&self.to_ne_bytes());
            }
        }
    )*};
}
numbers!(u8: Uint, u16: Uint, u32: Uint, i16: Int, i32: Int, f32: IEEEFP);

pub(super) struct Image<'a> {
    pub(super) georeference: &'a Georeference,
    pub(super) bands: usize,
    pub(super) description: String,
    pub(super) metadata: String,
    /// The colours of the first values. A TIFF can keep them only for one band of 8 or 16 unsigned bits.
    pub(super) palette: Vec<[u8; 3]>,
}

/// The values of all bands, one band after the other.
struct Strips {
    packed: Vec<Vec<u8>>,
    rows: usize,
    bits: u16,
    format: SampleFormat,
    nodata: String,
}

impl Image<'_> {
    /// `fill` takes a band and a row, and stores that row's values.
    pub(super) fn write<T: Number>(
        &self,
        nodata: T,
        out: &mut dyn Write,
        fill: impl Fn([usize; 2], &mut [u8]) + Sync,
    ) -> io::Result<()> {
        let strips = self.strips(size_of::<T>(), T::FORMAT, nodata.to_string(), &fill)?;
        let is_big = strips.packed.iter().map(Vec::len).sum::<usize>() > MAX_CLASSIC_BYTES;
        let file =
            if is_big { self.file::<TiffKindBig>(strips) } else { self.file::<TiffKindStandard>(strips) };
        out.write_all(&file.map_err(io::Error::other)?)
    }

    fn strips(
        &self,
        bytes: usize,
        format: SampleFormat,
        nodata: String,
        fill: &(dyn Fn([usize; 2], &mut [u8]) + Sync),
    ) -> io::Result<Strips> {
        let [columns, all_rows] = self.georeference.size;
        let rows = (STRIP_BYTES / (columns * bytes)).clamp(1, all_rows);
        let in_band = all_rows.div_ceil(rows);
        let pack = |strip: usize| {
            let (band, first) = (strip / in_band, strip % in_band * rows);
            let mut plain = vec![0; rows.min(all_rows - first) * columns * bytes];
            plain.chunks_mut(columns * bytes).zip(first..).for_each(|(bytes, row)| fill([band, row], bytes));
            let mut encoder = ZlibEncoder::new(
                Vec::new(),
                Compression::new(if format == SampleFormat::IEEEFP { 2 } else { 1 }),
            );
            encoder.write_all(&plain)?;
            encoder.finish()
        };
        let packed = (0..self.bands * in_band).into_par_iter().map(pack).collect::<io::Result<_>>()?;
        Ok(Strips { packed, rows, bits: 8 * bytes as u16, format, nodata })
    }

    fn file<K: TiffKind>(&self, strips: Strips) -> TiffResult<Vec<u8>> {
        let mut file = Cursor::new(Vec::new());
        let mut encoder = TiffEncoder::<_, K>::new_generic(&mut file)?;
        let mut tags = encoder.image_directory()?;
        let (mut offsets, mut lengths) = (Vec::new(), Vec::new());
        for strip in strips.packed {
            offsets.push(K::convert_offset(tags.write_data(&strip[..])?)?);
            lengths.push(K::convert_offset(strip.len() as u64)?);
        }
        tags.write_tag(Tag::StripOffsets, K::convert_slice(&offsets))?;
        tags.write_tag(Tag::StripByteCounts, K::convert_slice(&lengths))?;
        tags.write_tag(Tag::RowsPerStrip, strips.rows as u32)?;
        tags.write_tag(Tag::ImageWidth, self.georeference.size[0] as u32)?;
        tags.write_tag(Tag::ImageLength, self.georeference.size[1] as u32)?;
        tags.write_tag(Tag::Compression, CompressionMethod::Deflate)?;
        tags.write_tag(Tag::SamplesPerPixel, self.bands as u16)?;
        tags.write_tag(Tag::BitsPerSample, &vec![strips.bits; self.bands][..])?;
        tags.write_tag(Tag::SampleFormat, &vec![strips.format; self.bands][..])?;
        if self.bands > 1 {
            tags.write_tag(Tag::PlanarConfiguration, PlanarConfiguration::Planar)?;
            tags.write_tag(Tag::ExtraSamples, &vec![0u16; self.bands - 1][..])?;
        }
        if self.bands == 1 && !self.palette.is_empty() {
            let level = |channel: usize, value: usize| {
                self.palette.get(value).map_or(0, |colour| 257 * u16::from(colour[channel]))
            };
            let levels =
                (0..3).flat_map(|channel| (0..1 << strips.bits).map(move |value| level(channel, value)));
            tags.write_tag(Tag::ColorMap, &levels.collect::<Vec<u16>>()[..])?;
            tags.write_tag(Tag::PhotometricInterpretation, PhotometricInterpretation::RGBPalette)?;
        } else {
            tags.write_tag(Tag::PhotometricInterpretation, PhotometricInterpretation::BlackIsZero)?;
        }

        let [a, b, c, d, e, f] = self.georeference.transform;
        if a > 0.0 && e < 0.0 && [b, d] == [0.0; 2] {
            tags.write_tag(Tag::ModelPixelScaleTag, [a, -e, 0.0])?;
            tags.write_tag(Tag::ModelTiepointTag, [0.0, 0.0, 0.0, c, f, 0.0])?;
        } else {
            let matrix = [[a, b, 0.0, c], [d, e, 0.0, f], [0.0; 4], [0.0, 0.0, 0.0, 1.0]];
            tags.write_tag(Tag::ModelTransformationTag, matrix.as_flattened())?;
        }
        let (directory, numbers, citations) = keys(self.georeference);
        if !self.georeference.keys.is_empty() {
            tags.write_tag(Tag::GeoKeyDirectoryTag, directory.as_flattened())?;
        }
        if !numbers.is_empty() {
            tags.write_tag(Tag::GeoDoubleParamsTag, &numbers[..])?;
        }
        let texts = [
            (Tag::GeoAsciiParamsTag, &citations),
            (Tag::ImageDescription, &self.description),
            (Tag::GdalNodata, &strips.nodata),
            (GDAL_METADATA, &self.metadata),
        ];
        // As bytes, since GDAL takes UTF-8 where the standard asks for ASCII.
        for (tag, text) in texts.into_iter().filter(|(_, text)| !text.is_empty()) {
            let entry = tags.write_entry_bytes(Type::ASCII, &[text.as_bytes(), &[0]].concat())?;
            tags.extend_from(&Directory::from_iter([(tag, entry)]));
        }
        tags.finish()?;
        Ok(file.into_inner())
    }
}

/// The directory of keys, and the numbers and the text that it points into.
fn keys(georeference: &Georeference) -> (Vec<[u16; 4]>, Vec<f64>, String) {
    let mut keys = georeference.keys.clone();
    keys.extend([PIXEL_IS_AREA]);
    let (mut directory, mut numbers, mut citations) =
        (vec![[1, 1, 0, keys.len() as u16]], Vec::new(), String::new());
    for (key, value) in keys {
        let (tag, start, end) = match value {
            GeoKey::Code(code) => {
                directory.push([key, 0, 1, code]);
                continue;
            }
            GeoKey::Numbers(more) => {
                numbers.extend_from_slice(&more);
                (Tag::GeoDoubleParamsTag, numbers.len() - more.len(), numbers.len())
            }
            GeoKey::Text(text) => {
                citations.extend([&text, "|"]);
                (Tag::GeoAsciiParamsTag, citations.len() - text.len() - 1, citations.len())
            }
        };
        directory.push([key, tag.to_u16(), (end - start) as u16, start as u16]);
    }
    (directory, numbers, citations)
}

#[cfg(test)]
mod tests {
    use tiff::decoder::{Decoder, DecodingResult};

    use super::*;

    #[test]
    fn a_big_file_has_the_same_values() {
        let (size, transform) = ([700, 400], [1.0, 0.0, 0.0, 0.0, -1.0, 0.0]);
        let georeference = &Georeference {
            size,
            transform,
            flips: [false; 2],
            crs: None,
            keys: [].into(),
            projection: None,
        };
        let image = Image {
            georeference,
            bands: 1,
            description: String::new(),
            metadata: String::new(),
            palette: Vec::new(),
        };
        let strips =
            image.strips(1, SampleFormat::Uint, "255".into(), &|[_, row], bytes| bytes.fill(row as u8));
        let file = image.file::<TiffKindBig>(strips.unwrap()).unwrap();
        assert_eq!(file[2] + file[3], 43);
        let Ok(DecodingResult::U8(values)) = Decoder::new(Cursor::new(file)).unwrap().read_image() else {
            panic!()
        };
        assert!(values.into_iter().eq((0..700 * 400).map(|at| (at / 700) as u8)));
    }
}
