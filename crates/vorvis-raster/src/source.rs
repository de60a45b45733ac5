//! Where a raster's bytes are: in a file, in memory, or packed in either.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use flate2::read::MultiGzDecoder;
use vorvis_common::Diagnostic;
use vorvis_common::internal::{Limit, Result, head_of};

use crate::archive::Directory;
use crate::bytes::Bytes;
use crate::disk::DiskFile;

const UNPACKED: Limit = Limit { mebibytes: 512, what: "a packed raster, once unpacked," };

#[derive(Clone)]
pub(crate) enum Source {
    File(DiskFile),
    Memory(String, Arc<Vec<u8>>),
    Gzip(Box<Source>),
    /// By its number in a ZIP archive.
    Member(Arc<Archive>, usize),
}

pub(crate) struct Archive {
    pub(crate) source: Source,
    pub(crate) directory: Directory,
}

impl Archive {
    pub(crate) fn open(source: Source) -> Result<Self> {
        Ok(Self { directory: Directory::read(&source.bytes()?)?, source })
    }
}

impl Source {
    pub(crate) fn file(path: impl Into<PathBuf>) -> Self {
        Self::File(DiskFile::new(path.into()))
    }

    /// For messages.
    pub(crate) fn name(&self) -> String {
        match self {
            Self::File(file) => file.path.to_string_lossy().into_owned(),
            Self::Memory(name, _) => name.clone(),
            Self::Gzip(packed) => packed.name(),
            Self::Member(archive, at) => {
                format!("{}/{}", archive.source.name(), archive.directory.members[*at].name)
            }
        }
    }

    /// The path that it has, or would have once unpacked.
    pub(crate) fn path(&self) -> PathBuf {
        match self {
            Self::File(file) => file.path.clone(),
            Self::Memory(name, _) => name.into(),
            Self::Gzip(packed) => match packed.path() {
                path if has_extension(&path, &["gz"]) => path.with_extension(""),
                path => path,
            },
            Self::Member(archive, at) => archive.directory.members[*at].name.clone().into(),
        }
    }

    /// The file at a [`path`](Self::path) on the same disk or in the same archive, if there is one.
    pub(crate) fn neighbour(&self, path: &Path) -> Option<Self> {
        match self {
            Self::File(file) => file.neighbour(path).map(Self::File),
            Self::Memory(..) => None,
            Self::Gzip(packed) => packed.neighbour(path),
            Self::Member(archive, _) => {
                archive.directory.find(path).map(|at| Self::Member(archive.clone(), at))
            }
        }
    }

    fn stream(&self) -> Result<Box<dyn Read>> {
        Ok(match self {
            Self::File(_) | Self::Memory(..) => Box::new(self.bytes()?.reader()),
            Self::Gzip(packed) => Box::new(MultiGzDecoder::new(packed.stream()?)),
            Self::Member(archive, at) => archive.directory.unpack(&archive.source.bytes()?, *at)?,
        })
    }

    pub(crate) fn head(&self) -> Result<Vec<u8>> {
        head_of(&mut self.stream()?)
    }

    /// As the file or its packing states it.
    pub(crate) fn length(&self) -> Result<u64> {
        match self {
            Self::File(_) | Self::Memory(..) => Ok(self.bytes()?.length),
            Self::Gzip(packed) => {
                let bytes = packed.bytes()?;
                let mut trailer = [0; 4];
                bytes.read_at(bytes.length.saturating_sub(4), &mut trailer).map_err(Diagnostic::of_io)?;
                Ok(u32::from_le_bytes(trailer).into())
            }
            Self::Member(archive, at) => Ok(archive.directory.members[*at].length),
        }
    }

    /// Opens it, which unpacks what is packed.
    pub(crate) fn bytes(&self) -> Result<Bytes> {
        let memory = match self {
            Self::File(file) => return file.open(),
            Self::Memory(_, memory) => memory.clone(),
            Self::Gzip(_) => Arc::new(self.unpacked(UNPACKED)?),
            Self::Member(archive, at) => Arc::new(archive.directory.checked(*at, self.unpacked(UNPACKED)?)?),
        };
        Ok(Bytes::in_memory(memory))
    }

    fn unpacked(&self, limit: Limit) -> Result<Vec<u8>> {
        // The end of a gzip file that was cut short states no length, but reading it on finds the fault.
        let stated = self.length()?;
        if !matches!(self, Self::Gzip(_)) {
            limit.admit(stated)?;
        }
        let mut bytes = Vec::new();
        _ = bytes.try_reserve_exact(stated.min(limit.mebibytes << 20) as usize + 1);
        limit.read_stream(bytes, self.stream()?)
    }

    /// The whole of a small text file.
    pub(crate) fn text(&self, limit: Limit) -> Result<String> {
        Ok(decoded(&self.unpacked(limit)?))
    }

    /// Opens a text of any length, as UTF-8.
    pub(crate) fn narrow_bytes(&self) -> Result<Bytes> {
        if !matches!(self.head()?[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
            return self.bytes();
        }
        let text = self.text(Limit { what: "a grid in UTF-16", ..UNPACKED })?;
        Ok(Bytes::in_memory(Arc::new(text.into_bytes())))
    }
}

/// From UTF-16 if it is marked so, and else from UTF-8.
pub(crate) fn decoded(bytes: &[u8]) -> String {
    let wide = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes[2..].as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    match bytes {
        [0xff, 0xfe, ..] => wide(u16::from_le_bytes),
        [0xfe, 0xff, ..] => wide(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).trim_start_matches('\u{feff}').to_owned(),
    }
}

pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}
