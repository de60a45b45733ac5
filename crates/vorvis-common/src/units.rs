//! Units of length.

use std::collections::HashMap;
use std::fmt;
use std::sync::LazyLock;

use vorvis_exact::{Number, Rational};
use vorvis_terrain::Curvature;

use crate::setting::word_for;

/// A unit of length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// The metre.
    #[default]
    Metre,
    /// 1,000 m.
    Kilometre,
    /// The international foot, 0.3048 m.
    Foot,
    /// The international mile, 1,609.344 m.
    Mile,
}

impl Unit {
    #[doc(hidden)]
    pub const WORDS: [(&str, Self); 4] =
        [("m", Self::Metre), ("km", Self::Kilometre), ("ft", Self::Foot), ("mi", Self::Mile)];

    /// Its length in metres.
    pub fn metres(self) -> Number {
        self.in_units_of(Self::Metre)
    }

    #[doc(hidden)]
    pub fn in_units_of(self, other: Self) -> Number {
        let tenths_of_millimetres = |unit: Self| match unit {
            Self::Metre => 10_000,
            Self::Kilometre => 10_000_000,
            Self::Foot => 3_048,
            Self::Mile => 16_093_440,
        };
        Rational::from((tenths_of_millimetres(self), tenths_of_millimetres(other))).into()
    }

    /// The unit that is so many metres long.
    #[doc(hidden)]
    pub fn of_length(metres: &Number) -> Option<Self> {
        Self::WORDS.into_iter().map(|(_, unit)| unit).find(|unit| unit.metres() == *metres)
    }

    /// The metres in any unit of length, by its name in a header, a band or a coordinate system.
    /// Case, spaces and punctuation do not matter. `None` if the name is unknown.
    #[doc(hidden)]
    pub fn metres_in(name: &str) -> Option<Number> {
        let key: String = match name.trim() {
            "'" | "′" | "’" => "ft".into(),
            "\"" | "''" | "″" => "in".into(),
            name => name.to_lowercase().chars().filter(|character| character.is_alphanumeric()).collect(),
        };
        LENGTHS.get(&*key).cloned()
    }
}

/// The metres in each unit, and its names: in lower case, with only their letters and digits.
///
/// Lengths such as the US survey foot, 1200/3937 m, are rounded to picometres, so that what is read in them can be written
/// as decimals.
const SPELLINGS: [(&str, &str); 27] = [
    (
        "1",
        "m metre metres meter meters metern mètre mètres metro metros metri metr metry metrów metriä mtr mtrs \
         masl mamsl mmsl magl msnm mslm müm münn münhn moh möh mnpm mnm м метр метры метров 米 メートル 미터",
    ),
    (
        "1000",
        "km kms kilometre kilometres kilometer kilometers kilometern kilomètre kilomètres kilómetro kilómetros \
         kilometros quilômetros quilómetros chilometri kilometry км километры 千米 公里",
    ),
    ("0.1", "dm decimetre decimetres decimeter decimeters dezimeter дм"),
    (
        "0.01",
        "cm centimetre centimetres centimeter centimeters zentimeter centimètres centímetros centimetri см 厘米",
    ),
    ("0.001", "mm millimetre millimetres millimeter millimeters millimètres milímetros millimetri мм 毫米"),
    (
        "0.3048",
        "ft foot feet intlft ftintl intft ift intlfoot intlfeet footintl feetintl internationalfoot \
         internationalfeet footinternational feetinternational fasl ftasl ftmsl ftamsl ftagl fuß fuss pied \
         pieds pie pies piede piedi pés voet fot fod stopy фут футы футов 英尺 フィート",
    ),
    (
        "0.304800609601",
        "usft ftus usfoot usfeet footus feetus sft surveyft surveyfoot surveyfeet ussurveyft ussurveyfoot \
         ussurveyfeet footussurvey feetussurvey footsurvey usfootsurvey ftussurvey americanfoot",
    ),
    ("0.0254", "in inch inches zoll pouces pulgadas"),
    ("0.9144", "yd yds yard yards yardas"),
    ("0.914401828804", "usyd yardus ussurveyyard"),
    ("1.8288", "fath ftm fathom fathoms faden brasses brazas"),
    (
        "1609.344",
        "mi mile miles statutemile statutemiles milestatute meile meilen milla millas milhas miglia",
    ),
    ("1609.347218694437", "usmi mius mileus ussurveymile ussurveymiles"),
    ("1852", "nmi kmi nauticalmile nauticalmiles milenautical seemeile seemeilen"),
    ("20.1168", "chain chains"),
    ("20.116840233680", "usch chainus ussurveychain"),
    ("0.201168", "link links"),
    ("0.201168402337", "linkus ussurveylink"),
    ("1.0000135965", "germanlegalmetre germanlegalmeter metergerman"),
    ("0.3047972654", "clarkesfoot clarkefoot footclarke"),
    ("0.9143917962", "clarkesyard yardclarke"),
    ("0.201166195164", "clarkeslink linkclarke"),
    ("0.304799710182", "goldcoastfoot footgoldcoast"),
    ("0.304799510248", "indianfoot footindian"),
    ("0.914398530744", "indianyard yardindian"),
    ("0.304799471539", "britishfootsears1922 footsears"),
    ("0.3048007491", "britishfoot1936 footbritish1936"),
];

static LENGTHS: LazyLock<HashMap<&str, Number>> = LazyLock::new(|| {
    let each_name = |(metres, names): (&str, &'static str)| {
        let metres: Number = metres.parse().expect("the table holds numbers");
        names.split(' ').map(move |name| (name, metres.clone()))
    };
    SPELLINGS.into_iter().flat_map(each_name).collect()
});

/// Prints the symbol: `m`, `km`, `ft` or `mi`.
impl fmt::Display for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(word_for(Self::WORDS, self))
    }
}

/// The units of a profile: positions and ranges are in the x unit, and heights in the y unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Units {
    x: Unit,
    y: Unit,
    are_stated: bool,
}

impl Units {
    /// Units that are known to be real ones. The default is metres, for want of any being stated.
    pub fn new(x: Unit, y: Unit) -> Self {
        Self { x, y, are_stated: true }
    }

    #[doc(hidden)]
    pub fn stated(x: Option<Unit>, y: Option<Unit>) -> Self {
        Self { x: x.unwrap_or_default(), y: y.unwrap_or_default(), are_stated: x.or(y).is_some() }
    }

    /// The unit of positions and ranges.
    pub fn x(self) -> Unit {
        self.x
    }

    /// The unit of heights.
    pub fn y(self) -> Unit {
        self.y
    }

    /// Whether the file or the caller said what the units are.
    pub fn are_stated(self) -> bool {
        self.are_stated
    }

    /// A height in the y unit, as the terrain counts it.
    pub fn height_to_terrain(self, height: &Number) -> Number {
        if self.x == self.y { height.clone() } else { height * &self.y.in_units_of(self.x) }
    }

    /// A height of the terrain, in the y unit.
    pub fn height_from_terrain(self, height: &Number) -> Number {
        Self { x: self.y, y: self.x, ..self }.height_to_terrain(height)
    }

    /// What takes the terrain's heights, as floats, to the y unit.
    #[doc(hidden)]
    pub fn y_factor(self) -> f64 {
        self.height_from_terrain(&Number::ONE).to_f64()
    }

    /// The curvature, for a terrain in these units.
    pub fn curvature(self, curvature: Curvature) -> Curvature {
        curvature.in_unit(self.x.metres()).expect("every unit is positive")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_is_known_in_each_spelling_and_an_unknown_one_is_not_guessed() {
        let spellings = [
            ("1", "Meter|METRES|m a.s.l.|m ü. M.|м"),
            ("381/1250", "'|Fuß|pies|Foot_International|international foot"),
            ("0.304800609601", "Foot_US|US survey foot|ftUS|us-ft|US_survey_feet"),
            ("1852", "nautical miles"),
            ("1/100", "cm"),
        ];
        for (metres, names) in spellings {
            for name in names.split('|') {
                assert_eq!(Unit::metres_in(name), metres.parse().ok(), "{name}");
            }
        }
        for name in ["", "cubits", "degree", "m/s", "m2", "nm"] {
            assert_eq!(Unit::metres_in(name), None, "{name}");
        }
        let listed: usize = SPELLINGS.iter().map(|(_, names)| names.split(' ').count()).sum();
        assert_eq!(LENGTHS.len(), listed, "no name stands for two units");
    }
}
