//! The track segments and routes of a GPX file.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};
use vorvis::Number;

use super::{Track, TrackPoint};
use crate::diagnostic::{Diagnostic, Result, quoted};
use crate::route::Place;
use crate::text::line_ends;

const MAX_DEPTH: usize = 128;

#[derive(Default)]
struct Parser {
    /// The names of the open elements.
    path: Vec<String>,
    text: String,
    track_name: String,
    tracks: Vec<Track>,
}

pub(super) fn tracks(text: &str) -> Result<Vec<Track>> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut parser = Parser::default();
    let (mut offset, mut line) = (0, 1);
    loop {
        let start = (reader.buffer_position() as usize).clamp(offset, text.len());
        line += line_ends(&text.as_bytes()[offset..start]);
        offset = start;
        let step = match reader
            .read_event()
            .map_err(|error| Diagnostic::new(format!("not valid XML: {error}")).at(line))?
        {
            Event::Start(element) => parser.open(&element, line),
            Event::End(_) => parser.close(),
            Event::Text(text) => parser.append(&text),
            Event::CData(text) => parser.append(&text),
            Event::GeneralRef(entity) => {
                parser.append(&escape::unescape(&format!("&{};", &*entity)).unwrap_or("?".into()))
            }
            Event::Eof if parser.path.is_empty() => return Ok(parser.tracks),
            Event::Eof => Err(Diagnostic::new("the file ends in the middle of an element")),
            _ => Ok(()),
        };
        step.map_err(|error| error.at(line))?;
    }
}

impl Parser {
    fn is_at(&self, paths: &[&str]) -> bool {
        paths.iter().any(|path| path.split('/').eq(self.path.iter().skip(1).map(String::as_str)))
    }

    fn append(&mut self, text: &str) -> Result<()> {
        self.text.push_str(text);
        Ok(())
    }

    fn open(&mut self, element: &BytesStart<'_>, line: usize) -> Result<()> {
        self.path.push(element.local_name().into_inner().to_owned());
        self.text.clear();
        if self.path[0] != "gpx" {
            return Err(Diagnostic::new(format!(
                "the file is XML, but {} rather than GPX",
                quoted(&self.path[0])
            )));
        } else if self.path.len() > MAX_DEPTH {
            return Err(Diagnostic::new(format!("elements may be nested at most {MAX_DEPTH} deep")));
        }
        if self.is_at(&["trk", "rte"]) {
            self.track_name.clear();
        }
        if self.is_at(&["trk/trkseg", "rte"]) {
            self.tracks.push(Track { name: self.track_name.clone(), points: Vec::new() });
        }
        if self.is_at(&["trk/trkseg/trkpt", "rte/rtept"]) {
            let place = Place::checked(degrees(element, "lat")?, degrees(element, "lon")?)?;
            self.current().points.push(TrackPoint { place, height: None, line: Some(line) });
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        let text = std::mem::take(&mut self.text);
        let text = text.trim();
        if self.is_at(&["trk/name"]) {
            text.clone_into(&mut self.track_name);
        } else if self.is_at(&["rte/name"]) {
            text.clone_into(&mut self.current().name);
        } else if self.is_at(&["trk/trkseg/trkpt/ele", "rte/rtept/ele"])
            && !text.is_empty()
            && !text.eq_ignore_ascii_case("nan")
        {
            let height = text
                .parse::<Number>()
                .map_err(|error| Diagnostic::new(format!("the elevation is {}: {error}", quoted(text))))?;
            self.current().points.last_mut().expect("a point is open").height = Some(height);
        }
        self.path.pop();
        Ok(())
    }

    fn current(&mut self) -> &mut Track {
        self.tracks.last_mut().expect("a segment or a route is open")
    }
}

fn degrees(element: &BytesStart<'_>, name: &str) -> Result<f64> {
    let attribute = element
        .try_get_attribute(name)
        .map_err(|error| Diagnostic::new(format!("not valid XML: {error}")))?;
    let value = attribute.ok_or_else(|| Diagnostic::new(format!("a point has no {name}")))?.value;
    value.trim().parse().map_err(|_| Diagnostic::new(format!("{name} is {}: not a number", quoted(&value))))
}
