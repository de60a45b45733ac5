//! The tags of each image in a TIFF.

use std::io::BufReader;

use tiff::decoder::Decoder;
use tiff::decoder::ifd::Value;
use tiff::tags::ByteOrder;
pub(super) use tiff::tags::Tag;
use tiff::{Directory, TiffError, TiffResult};
use vorvis_common::Diagnostic;
use vorvis_common::internal::Result;

use crate::bytes::{Bytes, Cursor};

pub(super) struct Tags {
    decoder: Decoder<BufReader<Cursor>>,
    directory: Directory,
}

pub(super) fn unreadable(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("the TIFF cannot be read: {cause}"))
}

pub(super) fn too_large() -> Diagnostic {
    Diagnostic::new("the TIFF claims a strip, a tile or a tag of over 256 MiB")
}

fn refusal(error: TiffError) -> Diagnostic {
    if matches!(error, TiffError::LimitsExceeded) { too_large() } else { unreadable(error) }
}

impl Tags {
    /// Starts at the first image.
    pub(super) fn open(bytes: &Bytes) -> Result<Self> {
        let mut decoder = Decoder::new(bytes.reader()).map_err(refusal)?;
        let first = decoder.ifd_pointer().ok_or_else(|| unreadable("it holds no image"))?;
        Ok(Self { directory: decoder.read_directory(first).map_err(refusal)?, decoder })
    }

    /// Moves to the next image, and tells whether there is one.
    pub(super) fn advance(&mut self) -> bool {
        let next = self.directory.next().and_then(|pointer| self.decoder.read_directory(pointer).ok());
        next.map(|directory| self.directory = directory).is_some()
    }

    pub(super) fn is_big_endian(&self) -> bool {
        self.decoder.byte_order() == ByteOrder::BigEndian
    }

    /// The default stands for a tag that is absent.
    fn get<T: Default>(&mut self, tag: Tag, convert: fn(Value) -> TiffResult<T>) -> Result<T> {
        let value = self.decoder.read_directory_tags(&self.directory).find_tag(tag).map_err(refusal)?;
        value.map(convert).transpose().map(Option::unwrap_or_default).map_err(refusal)
    }

    pub(super) fn integers(&mut self, tag: Tag) -> Result<Vec<u64>> {
        self.get(tag, Value::into_u64_vec)
    }

    pub(super) fn integer(&mut self, tag: Tag) -> Result<Option<u64>> {
        Ok(self.integers(tag)?.first().copied())
    }

    pub(super) fn floats(&mut self, tag: Tag) -> Result<Vec<f64>> {
        self.get(tag, Value::into_f64_vec)
    }

    /// Programs write text in any encoding, though the standard asks for ASCII. Each byte that is not
    /// UTF-8 becomes one `?`, so that offsets into the text still hold.
    pub(super) fn text(&mut self, tag: Tag) -> Result<String> {
        let mut tags = self.decoder.read_directory_tags(&self.directory);
        let mut bytes = vec![0; tags.find_entry(tag).map_or(0, |entry| entry.count().min(16 << 20) as usize)];
        if !bytes.is_empty() {
            tags.find_tag_bytes(tag, &mut bytes, 0).map_err(refusal)?;
        }
        let parts =
            bytes.utf8_chunks().map(|chunk| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len()));
        Ok(parts.collect::<String>().trim_end_matches('\0').to_owned())
    }
}
