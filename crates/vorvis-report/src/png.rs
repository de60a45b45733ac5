//! PNG pictures with a palette.

use std::io::Write;

use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};

use crate::palette::channels;

/// The number of a colour with this opacity, which is added if it is new. Thousands of owners share a few.
pub fn palette_index(palette: &mut Vec<[u8; 4]>, colour: &str, opacity: u8) -> u8 {
    let [red, green, blue] = channels(colour);
    let paint = [red, green, blue, opacity];
    palette.iter().position(|&known| known == paint).unwrap_or_else(|| {
        palette.push(paint);
        palette.len() - 1
    }) as u8
}

/// A picture of so many columns and rows, from the number of each pixel's red, green, blue and opacity.
///
/// # Panics
/// If it has no columns.
pub fn indexed_png(size: [usize; 2], palette: &[[u8; 4]], indices: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(4));
    // Each row starts with the number of its filter, and has none.
    let mut parts = indices.chunks(size[0]).flat_map(|row| [&[0][..], row]);
    let pixels = parts.try_for_each(|part| encoder.write_all(part)).and_then(|()| encoder.finish());
    let [width, height] = size.map(|side| (side as u32).to_be_bytes());
    let chunks: [(&[u8], Vec<u8>); 5] = [
        // Eight bits, of the kind that has a palette.
        (b"IHDR", [&width[..], &height, &[8, 3, 0, 0, 0]].concat()),
        (b"PLTE", palette.iter().flat_map(|&[red, green, blue, _]| [red, green, blue]).collect()),
        (b"tRNS", palette.iter().map(|colour| colour[3]).collect()),
        (b"IDAT", pixels.expect("memory takes any bytes")),
        (b"IEND", Vec::new()),
    ];
    let mut png = b"\x89PNG\r\n\x1a\n".to_vec();
    for (name, data) in chunks {
        let mut checksum = Crc::new();
        checksum.update(name);
        checksum.update(&data);
        png.extend([&(data.len() as u32).to_be_bytes(), name, &data, &checksum.sum().to_be_bytes()].concat());
    }
    png
}
