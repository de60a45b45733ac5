//! Units of length.

use std::fmt;

use vorvis::{Curvature, Number, Rational};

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
    /// Its length in metres.
    pub fn metres(self) -> Number {
        self.in_units_of(Self::Metre)
    }

    pub(crate) fn in_units_of(self, other: Self) -> Number {
        let tenths_of_millimetres = |unit: Self| match unit {
            Self::Metre => 10_000,
            Self::Kilometre => 10_000_000,
            Self::Foot => 3_048,
            Self::Mile => 16_093_440,
        };
        Rational::from((tenths_of_millimetres(self), tenths_of_millimetres(other))).into()
    }

    /// The unit that a lower-case word names.
    pub(crate) fn named(word: &str) -> Option<Self> {
        let is = |names: &str| names.split(' ').any(|name| name == word);
        let names = [
            (Self::Metre, "m metre metres meter meters mètres metros metri masl mamsl magl msnm м"),
            (Self::Kilometre, "km kms kilometre kilometres kilometer kilometers kilomètres kilómetros км"),
            (Self::Foot, "ft foot feet"),
            (Self::Mile, "mi mile miles"),
        ];
        names.into_iter().find(|(_, names)| is(names)).map(|(unit, _)| unit)
    }
}

/// Prints the symbol: `m`, `km`, `ft` or `mi`.
impl fmt::Display for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Metre => "m",
            Self::Kilometre => "km",
            Self::Foot => "ft",
            Self::Mile => "mi",
        })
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

    pub(crate) fn stated(x: Option<Unit>, y: Option<Unit>) -> Self {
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

    /// The curvature, for a terrain in these units.
    pub fn curvature(self, curvature: Curvature) -> Curvature {
        curvature.in_unit(self.x.metres()).expect("every unit is positive")
    }
}
