//! ZIP archives. Their directory is kept, and the file is closed until a member is read.

use std::collections::HashMap;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use flate2::bufread::DeflateDecoder;
use vorvis_common::Diagnostic;
use vorvis_common::internal::{Limit, Result};
use zip::{CompressionMethod, ZipArchive};

use crate::bytes::Bytes;

const MAX_MEMBERS: usize = 50_000;
/// Of all the members that must be unpacked to find where they lie.
pub(crate) const SURVEYED: Limit =
    Limit { mebibytes: 4096, what: "the rasters in an archive, once unpacked," };

pub(crate) struct Member {
    pub(crate) name: String,
    pub(crate) length: u64,
    start: u64,
    packed_length: u64,
    checksum: u32,
    method: CompressionMethod,
    is_encrypted: bool,
}

pub(crate) struct Directory {
    pub(crate) members: Vec<Member>,
    numbers: HashMap<PathBuf, usize>,
}

impl Directory {
    pub(crate) fn read(bytes: &Bytes) -> Result<Self> {
        let unreadable = |error| Diagnostic::new(format!("the ZIP archive cannot be read: {error}"));
        let mut zip = ZipArchive::new(bytes.reader()).map_err(unreadable)?;
        let count = zip.len();
        if count > MAX_MEMBERS {
            return Err(Diagnostic::new(format!("an archive may hold at most {MAX_MEMBERS} files")));
        }
        let member = |at: usize| {
            let file = zip.by_index_raw(at).map_err(unreadable)?;
            Ok(Member {
                name: String::from_utf8_lossy(file.name_raw()).replace('\\', "/"),
                length: file.size(),
                start: file.data_start().unwrap_or(u64::MAX),
                packed_length: file.compressed_size(),
                checksum: file.crc32(),
                method: file.compression(),
                is_encrypted: file.encrypted(),
            })
        };
        let members: Vec<Member> = (0..count).map(member).collect::<Result<_>>()?;
        let numbers =
            members.iter().enumerate().rev().map(|(at, member)| (PathBuf::from(&member.name), at)).collect();
        Ok(Self { members, numbers })
    }

    pub(crate) fn find(&self, path: &Path) -> Option<usize> {
        self.numbers.get(path).copied()
    }

    pub(crate) fn unpack(&self, bytes: &Bytes, at: usize) -> Result<Box<dyn Read>> {
        let member = &self.members[at];
        let mut reader = bytes.reader();
        reader.seek(SeekFrom::Start(member.start)).map_err(Diagnostic::of_io)?;
        let packed = reader.take(member.packed_length);
        match member.method {
            _ if member.is_encrypted => Err(Diagnostic::new("it is encrypted: unpack it with unzip")),
            CompressionMethod::STORE => Ok(Box::new(packed)),
            // One byte more than was stated is enough to fail the check.
            CompressionMethod::DEFLATE => {
                Ok(Box::new(DeflateDecoder::new(packed).take(member.length.saturating_add(1))))
            }
            _ => Err(Diagnostic::new("it is packed by a method other than Deflate: unpack it with unzip")),
        }
    }

    /// The bytes of a member, if they are those that were packed.
    pub(crate) fn checked(&self, at: usize, bytes: Vec<u8>) -> Result<Vec<u8>> {
        let mut checksum = flate2::Crc::new();
        checksum.update(&bytes);
        if checksum.sum() != self.members[at].checksum || bytes.len() as u64 != self.members[at].length {
            return Err(Diagnostic::new("the archive is damaged: its checksum does not match"));
        }
        Ok(bytes)
    }
}
