//! An open file, or its bytes in memory.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex, PoisonError};

#[derive(Clone)]
enum Store {
    File(Arc<Mutex<File>>),
    Memory(Arc<Vec<u8>>),
}

/// An open source, which threads can share.
#[derive(Clone)]
pub(crate) struct Bytes {
    pub(crate) length: u64,
    store: Store,
}

impl Bytes {
    pub(crate) fn of_file(file: File, length: u64) -> Self {
        Self { length, store: Store::File(Arc::new(Mutex::new(file))) }
    }

    pub(crate) fn in_memory(memory: Arc<Vec<u8>>) -> Self {
        Self { length: memory.len() as u64, store: Store::Memory(memory) }
    }

    pub(crate) fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        if offset.saturating_add(buffer.len() as u64) > self.length {
            return Err(io::Error::new(io::ErrorKind::UnexpectedEof, "the file is cut short"));
        }
        match &self.store {
            Store::File(file) => {
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                file.seek(SeekFrom::Start(offset))?;
                file.read_exact(buffer)
            }
            Store::Memory(memory) => (&memory[offset as usize..]).read_exact(buffer),
        }
    }

    pub(crate) fn reader(&self) -> BufReader<Cursor> {
        BufReader::new(Cursor { bytes: self.clone(), position: 0 })
    }
}

pub(crate) struct Cursor {
    bytes: Bytes,
    position: u64,
}

impl Read for Cursor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.length.saturating_sub(self.position).min(buffer.len() as u64);
        self.bytes.read_at(self.position.min(self.bytes.length), &mut buffer[..count as usize])?;
        self.position += count;
        Ok(count as usize)
    }
}

impl Seek for Cursor {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(by) => self.bytes.length.checked_add_signed(by),
            SeekFrom::Current(by) => self.position.checked_add_signed(by),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
