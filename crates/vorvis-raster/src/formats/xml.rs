//! The small XML documents in which GDAL describes rasters.

use quick_xml::events::Event;
use quick_xml::{Reader, escape};
use vorvis_common::Diagnostic;
use vorvis_common::internal::{Limit, Result, quoted};

pub(super) const LIMIT: Limit = Limit { mebibytes: 32, what: "a VRT or .aux.xml file" };
const MAX_DEPTH: usize = 128;
const MAX_ELEMENTS: usize = 1_000_000;

#[derive(Debug, Default)]
pub(super) struct Element {
    pub(super) name: String,
    attributes: Vec<(String, String)>,
    text: String,
    pub(super) children: Vec<Element>,
    line: usize,
}

impl Element {
    /// The root element.
    pub(super) fn parse(text: &str) -> Result<Self> {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        let unescaped = |text: &str| escape::unescape(text).map_or_else(|_| text.to_owned(), Into::into);
        let (mut open, mut line, mut counted) = (Vec::<Self>::new(), 1, 0);
        for _ in 0..4 * MAX_ELEMENTS {
            let position = (reader.buffer_position() as usize).min(text.len());
            line += text.as_bytes()[counted..position].iter().filter(|&&byte| byte == b'\n').count();
            counted = position;
            let invalid = |cause: &dyn std::fmt::Display| {
                Diagnostic::new(format!("the XML is not valid: {cause}")).at(line)
            };
            let more = match reader.read_event().map_err(|error| invalid(&error))? {
                Event::Start(_) if open.len() == MAX_DEPTH => {
                    return Err(invalid(&"its elements are nested too deep"));
                }
                Event::Start(start) => {
                    let pairs = start.attributes().map(|pair| {
                        pair.map(|pair| (pair.key.into_inner().to_owned(), unescaped(&pair.value)))
                    });
                    let attributes =
                        pairs.collect::<std::result::Result<_, _>>().map_err(|error| invalid(&error))?;
                    open.push(Self {
                        name: start.name().into_inner().to_owned(),
                        attributes,
                        line,
                        ..Self::default()
                    });
                    continue;
                }
                Event::End(_) => {
                    let closed = open.pop().unwrap_or_default();
                    let Some(parent) = open.last_mut() else { return Ok(closed) };
                    parent.children.push(closed);
                    continue;
                }
                Event::Text(text) => (*text).to_owned(),
                Event::CData(text) => (*text).to_owned(),
                Event::GeneralRef(entity) => unescaped(&format!("&{};", &*entity)),
                Event::Eof => return Err(invalid(&"it ends too soon")),
                _ => continue,
            };
            if let Some(element) = open.last_mut() {
                element.text.push_str(if element.text.is_empty() { more.trim_start() } else { &more });
            }
        }
        Err(Diagnostic::new(format!("the XML has over {MAX_ELEMENTS} elements")))
    }

    /// GDAL takes names in any case.
    pub(super) fn all(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name.eq_ignore_ascii_case(name))
    }

    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name.eq_ignore_ascii_case(name))
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|pair| pair.0.eq_ignore_ascii_case(name)).map(|pair| pair.1.trim())
    }

    pub(super) fn text(&self) -> &str {
        self.text.trim()
    }

    pub(super) fn error(&self, cause: impl std::fmt::Display) -> Diagnostic {
        Diagnostic::new(cause).at(self.line)
    }

    pub(super) fn parse_number(&self, text: &str) -> Result<f64> {
        text.trim()
            .parse()
            .map_err(|_| self.error(format!("{} in {} is not a number", quoted(text), self.name)))
    }

    /// The number that a child holds, if there is such a child.
    pub(super) fn number(&self, child: &str) -> Result<Option<f64>> {
        self.child(child).map(|child| child.parse_number(child.text())).transpose()
    }
}
