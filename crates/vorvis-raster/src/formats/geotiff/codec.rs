//! From the bytes of a TIFF's block to numbers: compression, then prediction, then the type of samples.

use std::io::{self, Read};

use weezl::decode::Configuration;
use weezl::{BitOrder, LzwStatus};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Compression {
    None,
    Lzw,
    Deflate,
    PackBits,
    Zstandard,
}

impl Compression {
    /// The error says what the TIFF is or has.
    pub(super) fn of(code: i64) -> Result<Self, String> {
        let name = match code {
            1 => return Ok(Self::None),
            5 => return Ok(Self::Lzw),
            8 | 32946 => return Ok(Self::Deflate),
            32773 => return Ok(Self::PackBits),
            50000 => return Ok(Self::Zstandard),
            2..=4 => "CCITT".into(),
            6 | 7 => "JPEG".into(),
            33003 | 33005 | 34712 => "JPEG 2000".into(),
            34887 => "LERC".into(),
            34925 => "LZMA".into(),
            50001 => "WebP".into(),
            50002 | 52546 => "JPEG XL".into(),
            _ => format!("method {code}"),
        };
        Err(format!("is compressed with {name}"))
    }

    /// Fills `data` from the start of a block.
    pub(super) fn unpack(self, mut packed: &[u8], mut data: &mut [u8]) -> io::Result<()> {
        let cut_short = || io::Error::other("a strip or tile is cut short");
        match self {
            Self::None => packed.read_exact(data),
            Self::Deflate => flate2::bufread::ZlibDecoder::new(packed).read_exact(data),
            Self::Zstandard => zstd::Decoder::with_buffer(packed)?.read_exact(data),
            Self::Lzw => {
                let mut decoder = Configuration::with_tiff_size_switch(BitOrder::Msb, 8)
                    .with_yield_on_full_buffer(true)
                    .build();
                while !data.is_empty() {
                    let step = decoder.decode_bytes(packed, data);
                    (packed, data) = (&packed[step.consumed_in..], &mut data[step.consumed_out..]);
                    let is_stuck = step.consumed_in + step.consumed_out == 0;
                    // A block may be full before its closing code, or have none.
                    if !data.is_empty()
                        && (matches!(step.status.map_err(io::Error::other)?, LzwStatus::Done) || is_stuck)
                    {
                        return Err(cut_short());
                    }
                }
                Ok(())
            }
            Self::PackBits => {
                while !data.is_empty() {
                    let header = *packed.split_off_first().ok_or_else(cut_short)? as i8;
                    let count = usize::from(header.unsigned_abs()) + 1;
                    if header != i8::MIN {
                        let given =
                            packed.split_off(..if header < 0 { 1 } else { count }).ok_or_else(cut_short)?;
                        let run = data.split_off_mut(..count.min(data.len())).ok_or_else(cut_short)?;
                        run.iter_mut().zip(given.iter().cycle()).for_each(|(byte, given)| *byte = *given);
                    }
                }
                Ok(())
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sample {
    /// Unsigned, in a number of bits that is no whole type's.
    Bits(usize),
    Unsigned(usize),
    Signed(usize),
    F16,
    F32,
    F64,
}

impl Sample {
    pub(super) fn of(format: i64, bits: i64) -> Result<Self, String> {
        Ok(match (format, bits) {
            (1 | 4, 8 | 16 | 32 | 64) => Self::Unsigned(bits as usize),
            (1 | 4, 1..16) => Self::Bits(bits as usize),
            (2, 8 | 16 | 32 | 64) => Self::Signed(bits as usize),
            (3, 16) => Self::F16,
            (3, 32) => Self::F32,
            (3, 64) => Self::F64,
            _ => return Err(format!("has {bits}-bit samples of format {format}")),
        })
    }

    fn bits(self) -> usize {
        match self {
            Self::Bits(bits) | Self::Unsigned(bits) | Self::Signed(bits) => bits,
            Self::F16 => 16,
            Self::F32 => 32,
            Self::F64 => 64,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Predictor {
    None,
    /// Each sample is stored as its difference from the one before, taken as integers.
    Horizontal,
    /// A row holds the highest bytes of all its samples, then the next, and so on, each as a difference.
    Floating,
}

impl Predictor {
    pub(super) fn of(code: i64, compression: Compression, sample: Sample) -> Result<Self, String> {
        match (code, sample) {
            // As in libtiff, these two ignore the tag.
            _ if code == 1 || matches!(compression, Compression::None | Compression::PackBits) => {
                Ok(Self::None)
            }
            (2, _) if !matches!(sample, Sample::Bits(_)) => Ok(Self::Horizontal),
            (3, Sample::F16 | Sample::F32 | Sample::F64) => Ok(Self::Floating),
            _ => Err(format!("has predictor {code} on {}-bit samples", sample.bits())),
        }
    }
}

pub(super) struct Encoding {
    pub(super) sample: Sample,
    pub(super) predictor: Predictor,
    pub(super) samples_per_cell: usize,
    pub(super) is_big_endian: bool,
}

impl Encoding {
    /// Of a row of so many cells.
    pub(super) fn bytes_in(&self, cells: usize) -> usize {
        (cells * self.samples_per_cell * self.sample.bits()).div_ceil(8)
    }

    /// Fills `values` with a band of the cells from `first` on. It spoils the row.
    pub(super) fn decode(&self, row: &mut [u8], band: usize, first: usize, values: &mut [f64]) {
        let at = (band, first);
        match self.sample {
            Sample::Bits(bits) => {
                for (cell, value) in (first..).zip(values) {
                    let start = (cell * self.samples_per_cell + band) * bits;
                    let bit = |at: usize| u32::from(row[at / 8] >> (7 - at % 8) & 1);
                    *value = (start..start + bits).fold(0, |sum, at| sum << 1 | bit(at)).into();
                }
            }
            Sample::Unsigned(8) => self.words::<1>(row, at, values, |word| (word as u8).into()),
            Sample::Unsigned(16) => self.words::<2>(row, at, values, |word| (word as u16).into()),
            Sample::Unsigned(32) => self.words::<4>(row, at, values, |word| (word as u32).into()),
            Sample::Unsigned(_) => self.words::<8>(row, at, values, |word| word as f64),
            Sample::Signed(8) => self.words::<1>(row, at, values, |word| (word as i8).into()),
            Sample::Signed(16) => self.words::<2>(row, at, values, |word| (word as i16).into()),
            Sample::Signed(32) => self.words::<4>(row, at, values, |word| (word as i32).into()),
            Sample::Signed(_) => self.words::<8>(row, at, values, |word| word as i64 as f64),
            Sample::F16 => self.words::<2>(row, at, values, |word| half::f16::from_bits(word as u16).into()),
            Sample::F32 => self.words::<4>(row, at, values, |word| f32::from_bits(word as u32).into()),
            Sample::F64 => self.words::<8>(row, at, values, f64::from_bits),
        }
    }

    /// For samples of `N` bytes, which are the low ones of the word that `convert` takes.
    fn words<const N: usize>(
        &self,
        row: &mut [u8],
        (band, first): (usize, usize),
        values: &mut [f64],
        convert: impl Fn(u64) -> f64,
    ) {
        let stride = self.samples_per_cell;
        let joined = |bytes: [u8; N]| bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
        if self.predictor == Predictor::Floating {
            (stride..row.len()).for_each(|at| row[at] = row[at].wrapping_add(row[at - stride]));
            let plane = row.len() / N;
            for (cell, value) in (first..).zip(values) {
                *value =
                    convert(joined(std::array::from_fn(|byte| row[byte * plane + cell * stride + band])));
            }
            return;
        }
        let samples = row.as_chunks::<N>().0;
        let read = |mut bytes: [u8; N]| {
            if self.is_big_endian {
                bytes.reverse();
            }
            u64::from_le_bytes(std::array::from_fn(|at| if at < N { bytes[at] } else { 0 }))
        };
        let word = |cell: usize| read(samples[cell * stride + band]);
        if self.predictor == Predictor::None && stride == 1 {
            return values
                .iter_mut()
                .zip(&samples[first..])
                .for_each(|(value, &bytes)| *value = convert(read(bytes)));
        } else if self.predictor == Predictor::None {
            return (first..).zip(values).for_each(|(cell, value)| *value = convert(word(cell)));
        }
        let mut sum = (0..first).map(word).fold(0, u64::wrapping_add);
        for (cell, value) in (first..).zip(values) {
            sum = sum.wrapping_add(word(cell));
            *value = convert(sum);
        }
    }
}
