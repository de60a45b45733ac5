//! What the name of a column says about its role and its unit.

use crate::Unit;
use crate::diagnostic::{Diagnostic, Result, quoted};

/// Lists of lower-case words, from the surest name for a role to the least sure.
pub(super) type Names = &'static [&'static str];

pub(super) const DISTANCE: Names = &[
    "distance dist chainage mileage distanz entfernung distancia distanza afstand",
    "x position pos station stationing along",
    "d s km mi miles length offset",
];
pub(super) const ELEVATION: Names =
    &["elevation elev ele altitude alt height z höhe hoehe altura altitud élévation", "y", "h"];
pub(super) const LATITUDE: Names = &["latitude lat"];
pub(super) const LONGITUDE: Names = &["longitude lon long lng"];
pub(super) const MAST: Names = &["height mast agl", "h"];
pub(super) const RANGE: Names = &["range radius reach"];
pub(super) const NAME: Names = &["name", "label site tower viewpoint", "id"];

const FOREIGN_UNITS: &str = "cm mm dm yd yard yards inch inches nm nmi fathoms deg degree degrees";

/// The header of one column.
#[derive(Clone, Debug, Default)]
pub(super) struct Heading {
    pub(super) text: String,
    words: Vec<String>,
}

impl Heading {
    /// Splits `Elevation (ft)`, `distance_km` and `distanceKm` alike.
    pub(super) fn new(text: &str) -> Self {
        let mut spaced = String::new();
        for character in text.chars() {
            if character.is_uppercase() && spaced.ends_with(char::is_lowercase) {
                spaced.push(' ');
            }
            spaced.push(character);
        }
        let words =
            spaced.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty());
        Self { text: text.to_owned(), words: words.map(str::to_lowercase).collect() }
    }

    fn name(&self) -> impl Iterator<Item = &str> {
        self.words
            .iter()
            .enumerate()
            .filter(|(at, word)| *at == 0 || Unit::named(word).is_none())
            .map(|(_, word)| &**word)
    }

    /// How surely this names the role: lower is surer. A bare name is surer than one among other words.
    pub(super) fn rank(&self, names: Names) -> Option<(usize, bool)> {
        let is_bare = self.name().count() == 1;
        // A stray letter, as in "a.s.l.", names nothing.
        let telling = || {
            self.name()
                .enumerate()
                .filter(|(at, word)| is_bare || word.len() > 2 || *at == 0 && "xyz".contains(word))
        };
        let tier = names
            .iter()
            .position(|tier| telling().any(|(_, word)| tier.split(' ').any(|name| name == word)))?;
        Some((tier, !is_bare))
    }

    /// Whether it names any role, and if so whether it is that name alone.
    pub(super) fn is_bare_name(&self) -> Option<bool> {
        let roles = [DISTANCE, ELEVATION, LATITUDE, LONGITUDE, MAST, RANGE, NAME];
        roles.iter().find_map(|names| self.rank(names)).map(|(_, has_more)| !has_more)
    }

    /// Whether it is what a user would call `name`, leaving out its unit.
    pub(super) fn is_called(&self, name: &str) -> bool {
        self.name().eq(Self::new(name).words.iter().map(|word| &**word))
    }

    /// Whether a height under it is that of the ground or above the sea, and so no mast's.
    pub(super) fn is_elevation(&self) -> bool {
        let words = Self::new(&self.text.replace('.', "")).words;
        let has = |names: &str| names.split(' ').any(|name| words.iter().any(|word| word == name));
        has("sea asl amsl msl masl mamsl msnm") || has("ground terrain") && !has("above over from agl")
    }

    pub(super) fn unit(&self) -> Result<Option<Unit>> {
        let unit = self.words.iter().rev().find_map(|word| Unit::named(word));
        let is_foreign = |word: &String| FOREIGN_UNITS.split(' ').any(|foreign| foreign == word);
        if self.words.iter().any(is_foreign)
            || self.text.contains('°')
            || self.words.last().is_some_and(|word| word == "in")
        {
            return Err(Diagnostic::new(format!(
                "the unit of column {} is none of m, km, ft and mi",
                quoted(&self.text)
            )));
        }
        Ok(unit)
    }
}

/// The column that surely has a role, among those that are `eligible`.
pub(super) fn find(
    headings: &[Heading],
    names: Names,
    what: &str,
    eligible: impl Fn(usize) -> bool,
) -> Result<Option<usize>> {
    let ranked = headings.iter().enumerate().filter(|(column, _)| eligible(*column));
    let mut ranked: Vec<_> =
        ranked.filter_map(|(column, heading)| Some((heading.rank(names)?, column))).collect();
    ranked.sort_unstable();
    match ranked[..] {
        [(best, a), (second, b), ..] if best == second => {
            let [a, b] = [a, b].map(|column| quoted(&headings[column].text));
            Err(Diagnostic::new(format!("both {a} and {b} could be the column of {what}")))
        }
        _ => Ok(ranked.first().map(|best| best.1)),
    }
}
