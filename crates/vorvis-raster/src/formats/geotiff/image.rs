//! One image of a TIFF, read by blocks: its strips or its tiles.
//!
//! The `tiff` crate reads the tags. Blocks are decoded here, as its decoder fails on some LZW tiles,
//! reads no 1-bit mask, and cannot be shared between threads.

use std::path::Path;

use vorvis_common::Diagnostic;
use vorvis_common::internal::Result;

use super::codec::{Compression, Encoding, Predictor, Sample};
use super::tags::{Tag, Tags, too_large, unreadable};
use crate::bytes::Bytes;
use crate::formats::foreign::conversion;
use crate::grid::Window;
use crate::raster::Sink;

const MAX_BLOCK_BYTES: u64 = 256 << 20;

pub(super) struct Image {
    pub(super) size: [i64; 2],
    block: [i64; 2],
    pub(super) bands: usize,
    /// Whether each band has blocks of its own.
    is_planar: bool,
    compression: Compression,
    encoding: Encoding,
    offsets: Vec<u64>,
    lengths: Vec<u64>,
}

impl Image {
    pub(super) fn describe(tags: &mut Tags, path: &Path) -> Result<Self> {
        let mut number = |tag: Tag, default: i64| {
            Ok::<_, Diagnostic>(tags.integer(tag)?.map_or(default, |value| value.min(u32::MAX.into()) as i64))
        };
        let size = [number(Tag::ImageWidth, 0)?, number(Tag::ImageLength, 0)?];
        let is_tiled = number(Tag::TileWidth, 0)? > 0;
        let block = match is_tiled {
            true => [number(Tag::TileWidth, 0)?, number(Tag::TileLength, 0)?],
            false => [size[0], number(Tag::RowsPerStrip, size[1])?.min(size[1])],
        };
        let bands = number(Tag::SamplesPerPixel, 1)? as usize;
        let is_planar = number(Tag::PlanarConfiguration, 1)? == 2;
        let not_read = |what: String| {
            Diagnostic::new(format!(
                "the TIFF {what}, which is not read; convert it with: {}",
                conversion(path)
            ))
        };
        let compression = Compression::of(number(Tag::Compression, 1)?).map_err(not_read)?;
        let sample =
            Sample::of(number(Tag::SampleFormat, 1)?, number(Tag::BitsPerSample, 1)?).map_err(not_read)?;
        let predictor = Predictor::of(number(Tag::Predictor, 1)?, compression, sample).map_err(not_read)?;
        let samples_per_cell = if is_planar { 1 } else { bands };
        let encoding = Encoding { sample, predictor, samples_per_cell, is_big_endian: tags.is_big_endian() };
        let [offsets, lengths] = match is_tiled {
            true => [Tag::TileOffsets, Tag::TileByteCounts],
            false => [Tag::StripOffsets, Tag::StripByteCounts],
        }
        .map(|tag| tags.integers(tag));
        let image = Self {
            size,
            block,
            bands,
            is_planar,
            compression,
            encoding,
            offsets: offsets?,
            lengths: lengths?,
        };
        let listed = image.offsets.len().min(image.lengths.len()) as u128;
        let planes = if is_planar { bands } else { 1 };
        if block.contains(&0)
            || !(1..=1024).contains(&bands)
            || image.blocks().iter().fold(planes as u128, |count, &side| count * side as u128) > listed
        {
            return Err(Diagnostic::new("the TIFF's strips or tiles do not cover the size that it claims"));
        }
        let [columns, rows] = image.read_together().map(|side| side as usize);
        let rows = if compression == Compression::None { 1 } else { rows };
        if image.encoding.bytes_in(columns).saturating_mul(rows) as u64 > MAX_BLOCK_BYTES {
            return Err(too_large());
        }
        Ok(image)
    }

    /// The columns and rows that are best read at once. A strip that is not compressed can be read in parts.
    pub(super) fn read_together(&self) -> [i64; 2] {
        let [columns, rows] = self.block;
        [columns, if self.compression == Compression::None { rows.min(16) } else { rows }]
    }

    /// Across and down.
    fn blocks(&self) -> [i64; 2] {
        [0, 1].map(|axis| (self.size[axis] + self.block[axis] - 1) / self.block[axis])
    }

    pub(super) fn is_picture(&self) -> bool {
        self.bands > 2 && self.encoding.sample == Sample::Unsigned(8)
    }

    /// A value that is written in decimals need not match a 32-bit float to the last digit.
    pub(super) fn as_stored(&self, value: f64) -> f64 {
        if self.encoding.sample == Sample::F32 { f64::from(value as f32) } else { value }
    }

    /// `left_out` fills the blocks that a sparse file does not have.
    pub(super) fn scan(
        &self,
        bytes: &Bytes,
        band: usize,
        window: Window,
        left_out: f64,
        sink: &mut Sink<'_>,
    ) -> Result<()> {
        let [across, down] = self.blocks();
        let (plane, band) = if self.is_planar { (band as i64, 0) } else { (0, band) };
        let span =
            |axis: usize| window.start[axis] / self.block[axis]..=(window.end[axis] - 1) / self.block[axis];
        let row_bytes = self.encoding.bytes_in(self.block[0] as usize);
        let (mut data, mut run) = (Vec::new(), Vec::new());
        for [column, row] in span(1).flat_map(|row| span(0).map(move |column| [column, row])) {
            let block = Window::at([column * self.block[0], row * self.block[1]], self.block);
            let Some(part) = window.within(block) else { continue };
            let at = ((plane * down + row) * across + column) as usize;
            let wanted = part.moved(block.start.map(|start| -start));
            let is_left_out = self.lengths[at] == 0;
            // Rows that are not compressed are fetched one by one, as a strip may be the whole image.
            let is_plain = self.compression == Compression::None;
            if !is_left_out {
                let rows = if is_plain { 1 } else { wanted.end[1] as u64 };
                sized(&mut data, rows.saturating_mul(row_bytes as u64))?;
            }
            if !is_left_out && !is_plain {
                let mut packed = Vec::new();
                sized(&mut packed, self.lengths[at].min(bytes.length))?;
                bytes.read_at(self.offsets[at], &mut packed).map_err(unreadable)?;
                self.compression.unpack(&packed, &mut data).map_err(unreadable)?;
            }
            run.resize(part.size()[0] as usize, 0.0);
            for (inner_row, row) in wanted.rows().zip(part.rows()) {
                let start = inner_row as u64 * row_bytes as u64;
                if is_left_out {
                    run.fill(left_out);
                } else {
                    if is_plain && start + row_bytes as u64 > self.lengths[at] {
                        return Err(unreadable("a strip or tile is cut short"));
                    } else if is_plain {
                        bytes
                            .read_at(self.offsets[at].saturating_add(start), &mut data)
                            .map_err(unreadable)?;
                    }
                    let stored = &mut data[if is_plain { 0 } else { start as usize }..][..row_bytes];
                    self.encoding.decode(stored, band, wanted.start[0] as usize, &mut run);
                }
                sink([part.start[0], row], &mut run);
            }
        }
        Ok(())
    }
}

fn sized(buffer: &mut Vec<u8>, length: u64) -> Result<()> {
    if length > MAX_BLOCK_BYTES {
        return Err(too_large());
    }
    buffer.try_reserve_exact((length as usize).saturating_sub(buffer.len())).map_err(unreadable)?;
    buffer.resize(length as usize, 0);
    Ok(())
}
