//! The syntax of well-known text: `KEYWORD["name", 1, INNER[…]]`.

use std::ops::Range;

use crate::crs::text::Parsed;

/// Real definitions are nested less than half as deep.
const MAX_DEPTH: usize = 24;

#[derive(Debug, Default)]
pub(super) struct Node {
    /// In upper case.
    pub(super) keyword: String,
    /// Its names, numbers and bare words, in order.
    pub(super) values: Vec<String>,
    pub(super) children: Vec<Node>,
    /// Its bytes in the text.
    pub(super) span: Range<usize>,
}

impl Node {
    /// The root has no keyword, and holds each definition in the text: ESRI writes that of heights apart.
    pub(super) fn parse(text: &str) -> Parsed<Self> {
        let (mut parents, mut node) = (Vec::new(), Self::default());
        let mut rest = text;
        loop {
            rest = rest.trim_start_matches(|next: char| next.is_whitespace() || ",\0\x1a".contains(next));
            if rest.is_empty() {
                return if parents.is_empty() { Ok(node) } else { Err("a bracket is not closed".into()) };
            } else if let Some(inside) = rest.strip_prefix('"') {
                let (mut name, mut after) = inside.split_once('"').ok_or("a quote is not closed")?;
                // A doubled quote stands for one.
                while let Some((more, later)) = after.strip_prefix('"').and_then(|more| more.split_once('"'))
                {
                    (name, after) = (&inside[..name.len() + 2 + more.len()], later);
                }
                node.values.push(name.into());
                rest = after;
            } else if let Some(after) = rest.strip_prefix([']', ')']) {
                node.span.end = text.len() - after.len();
                let child = std::mem::replace(&mut node, parents.pop().ok_or("a bracket is not opened")?);
                node.children.push(child);
                rest = after;
            } else {
                let start = text.len() - rest.len();
                let (word, after) =
                    rest.split_at(rest.find([',', '[', '(', ']', ')', '"']).unwrap_or(rest.len()));
                rest = after.strip_prefix(['[', '(']).unwrap_or(after);
                if rest.len() == after.len() {
                    node.values.push(word.trim().into());
                } else if parents.len() == MAX_DEPTH {
                    return Err("its brackets are nested too deep".into());
                } else {
                    let keyword = word.trim().to_ascii_uppercase();
                    parents.push(std::mem::replace(
                        &mut node,
                        Self { keyword, span: start..start, ..Self::default() },
                    ));
                }
            }
        }
    }

    /// `keywords` are separated by spaces.
    pub(super) fn is(&self, keywords: &str) -> bool {
        keywords.split(' ').any(|keyword| keyword == self.keyword)
    }

    pub(super) fn all(&self, keywords: &'static str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(|child| child.is(keywords))
    }

    pub(super) fn child(&self, keywords: &'static str) -> Option<&Self> {
        self.all(keywords).next()
    }

    /// The first at any depth, outside the target of a shift.
    pub(super) fn find(&self, keywords: &'static str) -> Option<&Self> {
        let mut children = self.children.iter().filter(|child| !child.is("TARGETCRS"));
        children.find_map(|child| if child.is(keywords) { Some(child) } else { child.find(keywords) })
    }

    pub(super) fn name(&self) -> &str {
        self.values.first().map_or("", String::as_str)
    }

    pub(super) fn number(&self, at: usize) -> Parsed<f64> {
        let number = self.values.get(at).and_then(|value| value.parse().ok());
        number
            .filter(|number: &f64| number.is_finite())
            .ok_or_else(|| format!("a number is missing in its {}", self.keyword))
    }

    /// Its EPSG code.
    pub(super) fn code(&self) -> Option<u32> {
        self.all("AUTHORITY ID")
            .find(|id| id.name().eq_ignore_ascii_case("EPSG"))?
            .values
            .get(1)?
            .parse()
            .ok()
    }
}
