//! What the name of a column says about its role and its unit.

mod choice;
mod roles;
mod units;

use std::ops::Range;

pub(super) use choice::{best, chosen, describe, doubt, is_easting, resolve};
use roles::ROLES;
pub(super) use roles::{
    ALTITUDE, AZIMUTH, BEAM, COST, DISTANCE, EASTING, ELEVATION, EXISTING, GATEWAY, GROUND, LATITUDE,
    LONGITUDE, MAST, NAME, NORTHING, RANGE, Role, VAGUE_DISTANCES,
};
use vorvis::Number;

/// The names of a column that gives the unit of another.
pub(super) const UNITS: &str = "unit units uom";
/// Longer text, such as a shape, names nothing.
const LONGEST_HEADING: usize = 4096;
const FILLERS: &str = "of in the on value first";

/// Words that are written as one with no capital between them, as in `Sitelat` and `LONDEG`.
const RUN_TOGETHER: [[&str; 2]; 2] = [
    [
        "site station tower mast ant antenna tx rx gps point dec decimal",
        "lat lon lng long latitude longitude ht hgt height name ngr",
    ],
    ["lat lon lng long latitude longitude", "dd dec deg min sec dms dir lon lng long"],
];

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// Whether a word leaves the meaning of a name alone.
fn is_harmless(word: &str, role: &Role) -> bool {
    role.tier_of(word).is_some()
        || is_among(word, role.qualifiers)
        || is_among(word, FILLERS)
        || word.chars().count() == 1
        || word.parse::<u32>().is_ok()
}

/// How surely a heading names a role. Lower is surer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    /// Other words may change the name's meaning, as in "elevation gain".
    is_loose: bool,
    /// As a height over the ellipsoid is, beside one over the sea.
    is_last_resort: bool,
    tier: usize,
    /// "Total distance" is surer than "distance", and "mast height" than "height".
    is_bare: bool,
}

/// The header of one column.
#[derive(Clone, Debug, Default)]
pub(super) struct Heading {
    pub(super) text: String,
    pub(super) words: Vec<String>,
    /// Which words are in its last brackets.
    bracketed: Range<usize>,
    /// Which words name a unit of length, and the metres in it.
    unit: Option<(Range<usize>, Number)>,
}

/// Splits `Elevation ft`, `distance_km`, `distanceKm` and `distkm` alike.
fn words_of(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    for character in text.chars() {
        if character.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(character);
    }
    let mut plain = spaced.to_lowercase();
    for dotted in ["a.m.s.l", "a.s.l", "a.g.l"].into_iter().filter(|_| text.contains('.')) {
        plain = plain.replace(dotted, &dotted.replace('.', ""));
    }
    let is_length = |name: &str| [DISTANCE, ELEVATION, RANGE].iter().any(|role| role.tier_of(name).is_some());
    let mut words = Vec::new();
    for word in plain.split(|character: char| !character.is_alphanumeric()) {
        let name = ["km", "ft", "usft", "feet", "cm", "mm", "mi", "yd"].iter().find_map(|unit| {
            word.strip_suffix(unit)
                .filter(|name| is_length(name) && (name.len() > 1 || ["km", "ft"].contains(unit)))
        });
        let run_together = || {
            let is_pair = |&at: &usize| {
                word.split_at_checked(at).is_some_and(|(first, second)| {
                    RUN_TOGETHER
                        .iter()
                        .any(|[firsts, seconds]| is_among(first, firsts) && is_among(second, seconds))
                })
            };
            (2..word.len().min(10)).find(is_pair)
        };
        let (first, second) = word.split_at(name.map(str::len).or_else(run_together).unwrap_or(word.len()));
        words.extend([first, second].into_iter().filter(|part| !part.is_empty()).map(str::to_owned));
    }
    words
}

impl Heading {
    pub(super) fn new(text: &str) -> Self {
        if text.len() > LONGEST_HEADING {
            return Self { text: text.to_owned(), ..Self::default() };
        }
        let [before, inside, after] = units::round_brackets(text);
        let mut words = words_of(before);
        let start = words.len();
        words.extend(words_of(inside));
        let bracketed = start..words.len();
        words.extend(words_of(after));
        Self { text: text.to_owned(), unit: units::find(text, &words, &bracketed), words, bracketed }
    }

    /// Its words, but for those of its unit.
    fn name(&self) -> impl Iterator<Item = &str> {
        let is_unit = |at: usize| at > 0 && self.unit.as_ref().is_some_and(|unit| unit.0.contains(&at));
        self.words.iter().enumerate().filter(move |(at, _)| !is_unit(*at)).map(|(_, word)| &**word)
    }

    /// Whether it has words, and all are in the list.
    pub(super) fn has_only(&self, list: &str) -> bool {
        !self.words.is_empty() && self.words.iter().all(|word| is_among(word, list))
    }

    /// Whether any of its words is in the list.
    pub(super) fn has(&self, list: &str) -> bool {
        self.words.iter().any(|word| is_among(word, list))
    }

    pub(super) fn is_above_ground(&self) -> bool {
        self.has("agl hagl magl") || self.has("above over from") && self.has(GROUND)
    }

    fn rank(&self, role: &Role) -> Option<Rank> {
        let is_bare = self.name().count() == 1;
        // A stray letter names nothing.
        let telling = self.name().enumerate().filter(|(at, word)| {
            is_bare || word.len() > 2 || is_among(word, "z ht") || *at == 0 && "xy".contains(word)
        });
        let tier = telling
            .filter_map(|(_, word)| role.tier_of(word))
            .min()
            .filter(|_| !(role.is_ruled_out)(self))?;
        let is_loose = !self.name().all(|word| is_harmless(word, role));
        Some(Rank { is_loose, is_last_resort: self.has(role.last_resorts), tier, is_bare })
    }

    /// Whether it has a name of the role, among whatever other words.
    pub(super) fn mentions(&self, role: &Role) -> bool {
        self.rank(role).is_some()
    }

    /// How surely it names a role. A loose name counts for nothing if it is a sure name of another.
    pub(super) fn fit(&self, role: &Role) -> Option<Rank> {
        self.rank(role).filter(|rank| !(rank.is_loose && ROLES.iter().any(|other| self.is_surely(other))))
    }

    /// The heading of a property that viewers show under a label, which may add a unit or a meaning to its key.
    pub(super) fn labelled(key: &str, label: Option<&str>) -> Self {
        let (own, shown) = (Self::new(key), Self::new(label.unwrap_or_default()));
        match &shown.unit {
            _ if own.is_bare_name().is_none() && shown.is_bare_name().is_some() => shown,
            Some((span, _)) if own.unit.is_none() => {
                let unit = if span.is_empty() { "ft".into() } else { shown.words[span.clone()].join(" ") };
                Self::new(&format!("{key} ({unit})"))
            }
            _ => own,
        }
    }

    /// Whether it names the role, with no word that could change the meaning.
    pub(super) fn is_surely(&self, role: &Role) -> bool {
        self.rank(role).is_some_and(|rank| !rank.is_loose)
    }

    /// Whether it names any role, and if so whether it is that name alone.
    pub(super) fn is_bare_name(&self) -> Option<bool> {
        ROLES.iter().find_map(|role| self.rank(role)).map(|rank| rank.is_bare)
    }

    /// Whether it is what a user would call `name`, leaving out its unit.
    pub(super) fn is_called(&self, name: &str) -> bool {
        let name = words_of(name);
        self.name().eq(name.iter().map(|word| &**word)) || self.words[..self.bracketed.start] == name
    }
}

/// The name of a column whose header has two rows. The upper one is dropped where it would only obscure the lower.
pub(crate) fn joined_heading(above: &str, below: &str) -> String {
    let (upper, lower) = (Heading::new(above), Heading::new(below));
    let quantities = [ELEVATION, MAST, RANGE, LATITUDE, LONGITUDE, COST, AZIMUTH, BEAM];
    let is_telling = quantities.iter().any(|role| upper.mentions(role))
        || upper.unit.is_some()
        || upper.has("antenna sea tx rx")
        || lower.unit.as_ref().is_some_and(|unit| unit.0.start == 0);
    if is_telling && above != below { format!("{above} {below}") } else { below.into() }
}

/// The metres in the unit that a column's name states.
pub(crate) fn unit_of_heading(text: &str) -> Option<Number> {
    Heading::new(text).unit.map(|unit| unit.1)
}
