//! The unit in the name of a column. One that is not known is never taken for metres in silence.

use std::ops::Range;

use vorvis::Number;
use vorvis_common::Diagnostic;
use vorvis_common::internal::{Result, quoted};

use super::{Heading, ROLES, is_among, is_harmless};
use crate::Unit;

/// As in "US survey foot".
const LONGEST_NAME: usize = 3;
/// Units that are everyday words too count only at the end of a heading, and these only in brackets.
const EVERYDAY_WORDS: &str = "link links chain";
/// No length, or one of two: nm is nautical miles or nanometres.
const NO_LENGTHS: &str =
    "deg degree degrees rad px pixel pixels cells nm nautical percent thousand thousands";

/// The text before the last brackets, in them, and after them.
pub(super) fn round_brackets(text: &str) -> [&str; 3] {
    let Some(open) = text.rfind(['(', '[']) else { return [text, "", ""] };
    let (inside, after) = text[open + 1..].split_once([')', ']']).unwrap_or((&text[open + 1..], ""));
    [&text[..open], inside, after]
}

/// The words that name a unit, and its metres. Brackets count first, then the latest and longest name.
pub(super) fn find(text: &str, words: &[String], bracketed: &Range<usize>) -> Option<(Range<usize>, Number)> {
    let named = |span: Range<usize>| {
        let parts = &words[span.clone()];
        let is_unit = match parts {
            [word] if word == "in" => span.end == words.len() && span.start > 0,
            [word] => span == *bracketed || !is_among(word, EVERYDAY_WORDS),
            // The letters of "d (m)" or "max_d_m" spell no decimetre.
            _ => {
                parts.iter().any(|word| word.chars().count() > 1)
                    && (span.start > 0 || span.end == words.len())
            }
        };
        Some((span, Unit::metres_in(&parts.concat()).filter(|_| is_unit)?))
    };
    let within = |whole: Range<usize>| {
        let spans = whole.clone().rev().flat_map(|last| {
            (last.saturating_sub(LONGEST_NAME - 1).max(whole.start)..=last).map(move |first| first..last + 1)
        });
        spans.into_iter().find_map(named)
    };
    let [before, inside, _] = round_brackets(text);
    let symbol = || {
        let mark = if inside.is_empty() {
            before.trim_start_matches(|c: char| !"'′’".contains(c))
        } else {
            inside
        };
        let is_symbol = !mark.contains(char::is_alphanumeric) && before.matches(['\'', '′', '’']).count() < 2;
        Some((0..0, Unit::metres_in(mark).filter(|_| is_symbol)?))
    };
    within(bracketed.clone()).or_else(symbol).or_else(|| within(0..words.len()))
}

impl Heading {
    /// The metres in its unit, if it names one.
    pub(in crate::table) fn unit(&self) -> Result<Option<Number>> {
        let [_, inside, _] = round_brackets(&self.text);
        let in_brackets = &self.words[self.bracketed.clone()];
        let is_unknown = match &self.unit {
            // As in "(1000 ft)", "(m x 10)" and "(m/s)".
            Some((span, _)) if self.bracketed.contains(&span.start) => {
                let others =
                    || (self.bracketed.clone()).filter(|at| !span.contains(at)).map(|at| &self.words[at]);
                let is_factor = |word: &String| word.chars().all(|c| c.is_numeric() || "xe".contains(c));
                others().any(|word| word.contains('1')) && others().all(is_factor) || inside.contains('/')
            }
            Some(_) => false,
            // Names of sources and datums have capitals or digits, and "smoothed" tells what was done.
            None => {
                let is_label = inside.chars().filter(|c| c.is_uppercase()).count() > 2
                    || inside.starts_with(char::is_uppercase) && inside.len() > 8
                    || inside.contains(char::is_numeric)
                    || in_brackets.iter().any(|word| word.ends_with("ed"));
                !is_label && !in_brackets.iter().all(|word| is_explained(word)) || inside.contains('%')
            }
        };
        let has_other_unit = self.words.iter().enumerate().any(|(at, word)| {
            // Within a name, nm is short for name or number.
            is_among(word, NO_LENGTHS)
                && (word != "nm" || at + 1 == self.words.len())
                && !self.unit.as_ref().is_some_and(|unit| unit.0.contains(&at))
        });
        if is_unknown || has_other_unit || self.text.contains('°') {
            return Err(Diagnostic::new(format!(
                "the unit of column {} is no known length",
                quoted(&self.text)
            )));
        }
        Ok(self.unit.as_ref().map(|unit| unit.1.clone()))
    }

    /// A note if it names no unit, but ends in a word that might be one.
    pub(in crate::table) fn doubt_unit(&self, default: Unit) -> Option<Diagnostic> {
        let last = self.words.last().filter(|_| self.unit.is_none() && self.words.len() > 1)?;
        (!is_explained(last) && !last.contains(char::is_numeric)).then(|| {
            let [column, last] = [&self.text, last].map(|text| quoted(text));
            Diagnostic::new(format!("column {column} is read in {default}, since {last} is no known unit"))
        })
    }
}

fn is_explained(word: &str) -> bool {
    ROLES.iter().any(|role| is_harmless(word, role)) && (word.is_ascii() || word.chars().count() > 1)
        || word == "hamsl"
}
