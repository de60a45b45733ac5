//! What the name of a column says about its role and its unit.

use crate::Unit;
use crate::diagnostic::{Diagnostic, Result, quoted};

/// What a column may hold. Each list has lower-case words with spaces between.
#[derive(Debug)]
pub(super) struct Role {
    /// For messages.
    what: &'static str,
    /// Its names, from the surest to the least sure.
    tiers: &'static [&'static str],
    /// Words that may stand beside a name and leave its meaning alone.
    qualifiers: &'static str,
    /// Whether a heading means something else, although it has such a name.
    is_ruled_out: fn(&Heading) -> bool,
}

impl Role {
    const fn new(what: &'static str, tiers: &'static [&'static str], qualifiers: &'static str) -> Self {
        Self { what, tiers, qualifiers, is_ruled_out: |_| false }
    }

    fn tier_of(&self, word: &str) -> Option<usize> {
        self.tiers.iter().position(|tier| is_among(word, tier))
    }
}

/// The last tier of [`DISTANCE`], whose names might as well be any other length.
pub(super) const VAGUE_DISTANCES: &str = "d s length offset";

pub(super) const DISTANCE: Role = Role::new(
    "distances",
    &[
        "distance dist chainage mileage distanz entfernung distancia distanza afstand",
        "x",
        "km mi miles",
        "position pos station stationing along",
        VAGUE_DISTANCES,
    ],
    "from start origin profile transect path route track line section total cumulative cum horizontal over \
     ground 2d axis tower site viewpoint",
);
pub(super) const ELEVATION: Role = Role {
    is_ruled_out: Heading::is_above_ground,
    ..Role::new(
        "heights",
        &[
            "elevation elev ele altitude alt height z höhe hoehe altura altitud élévation rastervalu",
            "y",
            "h terrain ground dem dtm",
        ],
        "level surface land above mean sea asl amsl msl ellipsoid ellipsoidal orthometric datum profile srtm \
         gps axis über nn nhn",
    )
};
pub(super) const MAST: Role = Role {
    is_ruled_out: |heading| heading.has(SEA_LEVEL) || heading.has(GROUND) && !heading.is_above_ground(),
    ..Role::new(
        "heights",
        &["height mast agl", "h"],
        "antenna tower pole observer eye camera sensor viewpoint tx above over from ground terrain level",
    )
};
const LATITUDE: Role = Role::new("latitudes", &["latitude lat"], "");
const LONGITUDE: Role = Role::new("longitudes", &["longitude lon long lng"], "");
pub(super) const RANGE: Role =
    Role::new("ranges", &["range radius reach"], "max maximum radio view sight coverage sensor slant");
pub(super) const NAME: Role =
    Role::new("names", &["name", "label site tower viewpoint", "id station mast"], "");

const ROLES: [Role; 7] = [DISTANCE, ELEVATION, LATITUDE, LONGITUDE, MAST, RANGE, NAME];

const FILLERS: &str = "of in the on value";
const GROUND: &str = "ground terrain";
const SEA_LEVEL: &str = "sea asl amsl msl masl mamsl msnm";
const FOREIGN_UNITS: &str = "cm mm dm centimetres centimeters millimetres millimeters yd yard yards inch inches nm \
                             nmi nautical fathoms deg degree degrees";

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// How surely a heading names a role. Lower is surer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// Other words may change the name's meaning, as in "elevation gain".
    is_loose: bool,
    tier: usize,
    /// "Total distance" is surer than "distance", and "mast height" than "height".
    is_bare: bool,
}

/// The header of one column.
#[derive(Clone, Debug, Default)]
pub(super) struct Heading {
    pub(super) text: String,
    words: Vec<String>,
}

impl Heading {
    /// Splits `Elevation (ft)`, `distance_km`, `distanceKm` and `distkm` alike.
    pub(super) fn new(text: &str) -> Self {
        let mut spaced = String::new();
        for character in text.replace("a.s.l", "asl").replace("a.g.l", "agl").chars() {
            if character.is_uppercase() && spaced.ends_with(char::is_lowercase) {
                spaced.push(' ');
            }
            spaced.push(character);
        }
        let mut words = Vec::new();
        for word in spaced.to_lowercase().split(|character: char| !character.is_alphanumeric()) {
            let is_length =
                |name: &&str| [DISTANCE, ELEVATION, RANGE].iter().any(|role| role.tier_of(name).is_some());
            let name = ["km", "ft"].iter().find_map(|unit| word.strip_suffix(unit).filter(is_length));
            let (name, unit) = word.split_at(name.unwrap_or(word).len());
            words.extend([name, unit].into_iter().filter(|part| !part.is_empty()).map(str::to_owned));
        }
        Self { text: text.to_owned(), words }
    }

    fn name(&self) -> impl Iterator<Item = &str> {
        self.words
            .iter()
            .enumerate()
            .filter(|(at, word)| *at == 0 || Unit::named(word).is_none())
            .map(|(_, word)| &**word)
    }

    /// Whether any of its words is in the list.
    pub(super) fn has(&self, list: &str) -> bool {
        self.words.iter().any(|word| is_among(word, list))
    }

    fn is_above_ground(&self) -> bool {
        self.has("agl") || self.has("above over from") && self.has(GROUND)
    }

    fn rank(&self, role: &Role) -> Option<Rank> {
        let is_bare = self.name().count() == 1;
        // A stray letter names nothing.
        let telling = self
            .name()
            .enumerate()
            .filter(|(at, word)| is_bare || word.len() > 2 || *at == 0 && "xyz".contains(word));
        let tier = telling
            .filter_map(|(_, word)| role.tier_of(word))
            .min()
            .filter(|_| !(role.is_ruled_out)(self))?;
        let is_harmless = |word: &str| {
            role.tier_of(word).is_some()
                || is_among(word, role.qualifiers)
                || is_among(word, FILLERS)
                || word.chars().count() == 1
                || word.parse::<u32>().is_ok()
        };
        Some(Rank { is_loose: !self.name().all(is_harmless), tier, is_bare })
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
        self.name().eq(Self::new(name).words.iter().map(|word| &**word))
    }

    pub(super) fn unit(&self) -> Result<Option<Unit>> {
        let unit = self.words.iter().rev().find_map(|word| Unit::named(word));
        if self.has(FOREIGN_UNITS)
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

/// The column that best fits a role, among those that are `eligible`.
pub(super) fn find(
    headings: &[Heading],
    role: &Role,
    eligible: impl Fn(usize) -> bool,
) -> Result<Option<usize>> {
    let rank = |column: usize| {
        let is_spoken_for = || ROLES.iter().any(|other| headings[column].is_surely(other));
        Some((headings[column].rank(role).filter(|rank| !(rank.is_loose && is_spoken_for()))?, column))
    };
    let mut ranked: Vec<_> =
        (0..headings.len()).filter(|&column| eligible(column)).filter_map(rank).collect();
    ranked.sort_unstable();
    match ranked[..] {
        [(best, a), (second, b), ..] if best == second => {
            let [a, b] = [a, b].map(|column| quoted(&headings[column].text));
            Err(Diagnostic::new(format!(
                "both {a} and {b} could be the column of {}; rename the other",
                role.what
            )))
        }
        _ => Ok(ranked.first().map(|best| best.1)),
    }
}

/// The columns of latitudes and longitudes, if there are both.
pub(super) fn find_place(
    headings: &[Heading],
    eligible: impl Fn(usize) -> bool,
) -> Result<Option<[usize; 2]>> {
    Ok(find(headings, &LATITUDE, &eligible)?.zip(find(headings, &LONGITUDE, &eligible)?).map(Into::into))
}

/// Whether this column is called x and another y, as the axes of a map are.
pub(super) fn is_easting(headings: &[Heading], column: usize) -> bool {
    headings[column].has("x")
        && (0..headings.len()).any(|other| other != column && headings[other].has("y northing"))
}

/// A note for a column that was chosen by a name that may mean something else.
pub(super) fn doubt(heading: &Heading, role: &Role) -> Option<Diagnostic> {
    let cause = || {
        format!(
            "column {} is taken for {}, though its name may mean otherwise",
            quoted(&heading.text),
            role.what
        )
    };
    heading.rank(role).filter(|rank| rank.is_loose).map(|_| Diagnostic::new(cause()))
}
