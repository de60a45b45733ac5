use crate::{Error, Number, ToNumber};

/// An observer: a position on the terrain, a height above the ground, and perhaps a range and a name.
///
/// ```
/// # use vorvis_colvis::Viewpoint;
/// let tower = Viewpoint::at("1250.5")?.with_height(30)?.with_range(5_000)?.with_name("North");
/// assert_eq!(tower.name(), Some("North"));
/// assert!(tower.with_height(-1).is_err());
/// # Ok::<(), vorvis_colvis::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Viewpoint {
    x: Number,
    height: Extent,
    range: Option<Extent>,
    name: Option<String>,
}

/// A number that is not negative.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(try_from = "Number"))]
pub(crate) struct Extent(pub(crate) Number);

impl TryFrom<Number> for Extent {
    type Error = Error;
    fn try_from(number: Number) -> Result<Self, Error> {
        if number.is_negative() { Err(Error::Negative) } else { Ok(Self(number)) }
    }
}

/// The same viewpoint at another x.
pub fn moved(viewpoint: Viewpoint, x: Number) -> Viewpoint {
    Viewpoint { x, ..viewpoint }
}

impl Viewpoint {
    /// The most viewpoints that a scene may have.
    pub const MAX_COUNT: usize = 2_000_000;

    /// A viewpoint on the ground at `x`, with unlimited range.
    ///
    /// # Errors
    /// If `x` is not a number.
    pub fn at(x: impl ToNumber) -> Result<Self, Error> {
        Ok(Self { x: x.to_number()?, height: Extent::default(), range: None, name: None })
    }

    /// Lifts the eye above the ground.
    ///
    /// # Errors
    /// If `height` is not a number, or is negative.
    pub fn with_height(self, height: impl ToNumber) -> Result<Self, Error> {
        Ok(Self { height: height.to_number()?.try_into()?, ..self })
    }

    /// Limits the slant distance from the eye to what it sees.
    ///
    /// # Errors
    /// If `range` is not a number, or is negative.
    pub fn with_range(self, range: impl ToNumber) -> Result<Self, Error> {
        Ok(Self { range: Some(range.to_number()?.try_into()?), ..self })
    }

    /// Names the viewpoint, for reports.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Where it stands.
    pub fn x(&self) -> &Number {
        &self.x
    }

    /// The height of its eye above the ground.
    pub fn height(&self) -> &Number {
        &self.height.0
    }

    /// Its range, if limited.
    pub fn range(&self) -> Option<&Number> {
        self.range.as_ref().map(|range| &range.0)
    }

    /// Its name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }
}
