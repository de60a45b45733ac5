//! Turns the bytes of a file into text.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use vorvis_common::internal::Result;
use vorvis_common::{Diagnostic, Unit};

/// UTF-16 without a byte-order mark shows in the zero bytes of its digits.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(256);
    let zeros = |at: usize| pairs().filter(|pair| pair[at] == 0 && pair[1 - at] != 0).count();
    [(0, UTF_16BE), (1, UTF_16LE)]
        .into_iter()
        .find(|&(at, _)| 2 * zeros(at) > pairs().count())
        .map(|found| found.1)
}

/// Decodes by byte-order mark, else as UTF-8, else by the code page that fits best, with a note.
pub(crate) fn decode<'a>(bytes: &'a [u8], notes: &mut Vec<Diagnostic>) -> Result<Cow<'a, str>> {
    let marked = Encoding::for_bom(bytes).or_else(|| unmarked_utf16(bytes).map(|encoding| (encoding, 0)));
    let text = match (marked, std::str::from_utf8(bytes)) {
        (Some((encoding, mark)), _) => {
            encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]).ok_or_else(|| {
                Diagnostic::new(format!("the file starts as {} but does not go on so", encoding.name()))
            })?
        }
        (None, Ok(text)) => text.into(),
        (None, Err(error)) if is_mostly_utf8(bytes) => {
            notes.push(
                Diagnostic::new("a byte that is not UTF-8 is replaced by \u{fffd}")
                    .at(line_at(bytes, error.valid_up_to())),
            );
            String::from_utf8_lossy(bytes)
        }
        (None, Err(error)) => {
            let mut doubts = Vec::new();
            let encoding = declared_encoding(bytes).unwrap_or_else(|| guess_encoding(bytes, &mut doubts));
            notes.extend(doubts.into_iter().map(|note| note.at(line_at(bytes, error.valid_up_to()))));
            encoding.decode_without_bom_handling(bytes).0
        }
    };
    match memchr::memchr(0, text.as_bytes()) {
        Some(at) => Err(Diagnostic::new("a zero byte: this is not text, nor a raster of a known kind")
            .at(line_at(text.as_bytes(), at))),
        None if text.trim_start().is_empty() => Err(Diagnostic::new("the file is empty")),
        None => Ok(text),
    }
}

/// UTF-8, or else the code page that fits best, with a note.
pub(crate) fn guess_encoding(bytes: &[u8], notes: &mut Vec<Diagnostic>) -> &'static Encoding {
    let Err(error) = std::str::from_utf8(bytes) else { return UTF_8 };
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(error.valid_up_to() + (1 << 16))], false);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let name = guess.name();
    notes.push(Diagnostic::new(format!(
        "the file is not UTF-8, so it is read as {name}; save it as UTF-8 if names look wrong"
    )));
    guess
}

/// Text in a code page seldom forms UTF-8 characters by chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let balance = |chunk: std::str::Utf8Chunk<'_>| {
        chunk.valid().matches(|c: char| !c.is_ascii()).count() as isize - 2 * chunk.invalid().len() as isize
    };
    bytes.utf8_chunks().map(balance).sum::<isize>() >= 0
}

/// The encoding in an XML declaration.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let value = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    Encoding::for_label(value.split(|byte| b"\"'".contains(byte)).nth(1)?)
        .filter(|found| found.is_single_byte())
}

/// Whether the text is a number, perhaps with a unit of length.
pub(crate) fn is_quantity(text: &str) -> bool {
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit() || ".,-".contains(c));
    text[..text.len() - unit.len()].contains(|c: char| c.is_ascii_digit())
        && (unit.is_empty() || Unit::metres_in(unit).is_some() && !unit.contains(char::is_numeric))
}

/// How many lines end in `bytes`, whether by LF, CRLF or CR.
pub(crate) fn line_ends(bytes: &[u8]) -> usize {
    let is_half = |at: usize| bytes[at] == b'\r' && bytes.get(at + 1) == Some(&b'\n');
    memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !is_half(at)).count()
}

/// The line, from 1, that holds the byte at `offset`.
pub(crate) fn line_at(bytes: &[u8], offset: usize) -> usize {
    1 + line_ends(&bytes[..offset.min(bytes.len())])
}

/// Tells the lines of places in a text, in time that follows how far each is from the one before.
pub(crate) struct LineCounter<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
}

impl<'a> LineCounter<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1 }
    }

    /// The line, from 1, of the byte at `offset`, which must not be the second of a CRLF.
    pub(crate) fn at(&mut self, offset: usize) -> usize {
        let offset = offset.min(self.text.len());
        let passed = line_ends(&self.text.as_bytes()[offset.min(self.offset)..offset.max(self.offset)]);
        self.line = if offset < self.offset { self.line - passed } else { self.line + passed };
        self.offset = offset;
        self.line
    }

    /// The line on which a slice of the text starts.
    pub(crate) fn of(&mut self, part: &str) -> usize {
        self.at(part.as_ptr().addr() - self.text.as_ptr().addr())
    }
}
