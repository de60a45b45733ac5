//! Walks the elements of an XML file, with their lines.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};
use vorvis_common::Diagnostic;
use vorvis_common::internal::Result;

use crate::text::LineCounter;

const MAX_DEPTH: usize = 128;

/// `path` has the names of the open elements, from the root to the one at hand, without their prefixes.
pub(super) trait Visitor {
    fn open(&mut self, path: &[&str], element: &BytesStart<'_>, line: usize) -> Result<()>;
    /// `text` is what follows the last tag before this end, and starts on `line`.
    fn close(&mut self, path: &[&str], text: &str, line: usize) -> Result<()>;
}

fn invalid(error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("not valid XML: {error}"))
}

fn ended() -> Diagnostic {
    Diagnostic::new("the file ends in the middle of an element")
}

/// The name of the first element.
pub(super) fn root(text: &str) -> Result<String> {
    let mut reader = Reader::from_str(text);
    loop {
        let line = |reader: &Reader<&[u8]>| LineCounter::new(text).at(reader.error_position() as usize);
        match reader.read_event().map_err(|error| invalid(error).at(line(&reader)))? {
            Event::Start(element) | Event::Empty(element) => {
                return Ok(element.local_name().into_inner().to_owned());
            }
            Event::Eof => return Err(ended()),
            _ => {}
        }
    }
}

pub(super) fn walk(text: &str, visitor: &mut impl Visitor) -> Result<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut lines = LineCounter::new(text);
    let mut path: Vec<&str> = Vec::new();
    let (mut content, mut content_line) = (String::new(), 1);
    loop {
        let start = reader.buffer_position() as usize;
        let line = lines.at(start);
        match reader.read_event().map_err(|error| invalid(error).at(line))? {
            Event::Start(_) if path.len() == MAX_DEPTH => {
                return Err(
                    Diagnostic::new(format!("elements may be nested at most {MAX_DEPTH} deep")).at(line)
                );
            }
            Event::Start(element) => {
                // The same name, but borrowed from the text, so that it outlives the event.
                let end = start + 1 + element.name().into_inner().len();
                path.push(text.get(end - element.local_name().into_inner().len()..end).unwrap_or_default());
                content.clear();
                content_line = line;
                visitor.open(&path, &element, line).map_err(|error| located(error, line))?;
            }
            Event::End(_) => {
                visitor.close(&path, &content, content_line).map_err(|error| located(error, content_line))?;
                content.clear();
                path.pop();
            }
            Event::Text(text) => content.push_str(&text),
            Event::CData(text) => content.push_str(&text),
            Event::GeneralRef(entity) => {
                content.push_str(&escape::unescape(&format!("&{};", &*entity)).unwrap_or("?".into()));
            }
            Event::Eof if path.is_empty() => return Ok(()),
            Event::Eof => return Err(ended().at(line)),
            _ => {}
        }
    }
}

fn located(error: Diagnostic, line: usize) -> Diagnostic {
    let line = error.line().unwrap_or(line);
    error.at(line)
}

/// The text of a bit of HTML.
pub(super) fn without_tags(html: &str) -> String {
    html.split('<')
        .map(|part| part.split_once('>').map_or(part, |split| split.1))
        .collect::<String>()
        .trim()
        .into()
}

pub(super) fn attribute(element: &BytesStart<'_>, name: &str) -> Result<Option<String>> {
    let found = element.try_get_attribute(name).map_err(invalid)?;
    Ok(found.map(|found| escape::unescape(&found.value).unwrap_or((*found.value).into()).into_owned()))
}
