//! Reads input into memory, up to a limit.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};

use crate::diagnostic::{Diagnostic, Result};

/// Enough of a file to tell its kind.
pub const HEAD_BYTES: usize = 1024;

/// Takes the first [`HEAD_BYTES`] off a stream, or all of a shorter one.
///
/// # Errors
/// If reading fails.
pub fn head_of(input: &mut dyn Read) -> Result<Vec<u8>> {
    let mut head = Vec::new();
    input.take(HEAD_BYTES as u64).read_to_end(&mut head).map_err(Diagnostic::of_io)?;
    Ok(head)
}

/// How much of one kind of input may be held.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    /// How much.
    pub mebibytes: u64,
    /// The kind of input, as a message names it.
    pub what: &'static str,
}

impl Limit {
    /// Refuses a length in bytes that is past the limit.
    ///
    /// # Errors
    /// If it is.
    pub fn admit(self, length: u64) -> Result<()> {
        if length > self.mebibytes << 20 {
            return Err(Diagnostic::new(format!("{} may have at most {} MiB", self.what, self.mebibytes)));
        }
        Ok(())
    }

    /// Appends the rest of `input` to `bytes`.
    ///
    /// # Errors
    /// If reading fails, or passes the limit.
    pub fn read_stream(self, mut bytes: Vec<u8>, input: impl Read) -> Result<Vec<u8>> {
        let room = ((self.mebibytes << 20) + 1).saturating_sub(bytes.len() as u64);
        input.take(room).read_to_end(&mut bytes).map_err(Diagnostic::of_io)?;
        self.admit(bytes.len() as u64).map(|()| bytes)
    }

    /// Reads a whole file, whose `length` may turn out wrong.
    ///
    /// # Errors
    /// If reading fails, or passes the limit.
    pub fn read_file(self, mut file: &File, length: u64) -> Result<Vec<u8>> {
        self.admit(length)?;
        let bytes = read_in_parallel(file, length as usize).unwrap_or_default();
        file.seek(SeekFrom::Start(bytes.len() as u64)).map_err(Diagnostic::of_io)?;
        self.read_stream(bytes, file)
    }
}

/// Most of the time goes on touching fresh memory, and threads can share that.
#[cfg(unix)]
fn read_in_parallel(file: &File, length: usize) -> Option<Vec<u8>> {
    use std::os::unix::fs::FileExt;

    use rayon::prelude::*;

    const PART_BYTES: usize = 1 << 20;
    // A zeroed vector would abort where memory is short.
    Vec::<u8>::new().try_reserve_exact(length).ok()?;
    let mut bytes = vec![0; length];
    let read = |(at, part): (usize, &mut [u8])| file.read_exact_at(part, (at * PART_BYTES) as u64).ok();
    bytes.par_chunks_mut(PART_BYTES).enumerate().try_for_each(read).map(|()| bytes)
}

#[cfg(not(unix))]
fn read_in_parallel(_file: &File, _length: usize) -> Option<Vec<u8>> {
    None
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_file_is_read_whole_whatever_length_it_claimed() {
        let content: Vec<u8> = (0..3_000_000u32).map(|at| (at % 251) as u8).collect();
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(&content).unwrap();
        for claimed in [0, 1_500_000, 3_000_000, 3_000_001] {
            assert!(Limit { mebibytes: 3, what: "it" }.read_file(&file, claimed).unwrap() == content);
            let refusal = Limit { mebibytes: 2, what: "it" }.read_file(&file, claimed).unwrap_err();
            assert!(refusal.to_string().ends_with("it may have at most 2 MiB"));
        }
    }
}
