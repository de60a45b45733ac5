//! Viewpoints that stand anywhere on a surface.

use vorvis_colvis::Viewpoint;
use vorvis_colvis::internal::moved;
use vorvis_exact::{Number, Point2, ToNumber, ToPoint};

use crate::error::Error;
use crate::sector::Sector;
use crate::surface::Surface;

/// An observer on a surface: a place, a height above the ground, and perhaps a range, a sector and a name.
///
/// A [`Viewpoint`] converts into a tower that stands on the ground at that position of the route.
///
/// ```
/// # use vorvis_surface::Tower;
/// let tower = Tower::at((1250.5, 800))?.with_height(30)?.with_range(5_000)?.with_name("North");
/// assert!(tower.with_height(-1).is_err());
/// # Ok::<(), vorvis_surface::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Tower {
    /// Without one, it stands at the viewpoint's x.
    point: Option<[Number; 2]>,
    altitude: Option<Number>,
    sector: Option<Sector>,
    pub(crate) viewpoint: Viewpoint,
}

impl From<Viewpoint> for Tower {
    fn from(viewpoint: Viewpoint) -> Self {
        Self { point: None, altitude: None, sector: None, viewpoint }
    }
}

impl Tower {
    /// A tower on the ground, so many metres east and north, with unlimited range.
    ///
    /// # Errors
    /// If a coordinate is not a number.
    pub fn at(point: impl ToPoint) -> Result<Self, Error> {
        Self::from(Viewpoint::at(0)?).with_point(point)
    }

    /// Moves it to so many metres east and north, in place of its point or position.
    ///
    /// # Errors
    /// If a coordinate is not a number.
    pub fn with_point(self, point: impl ToPoint) -> Result<Self, Error> {
        Ok(Self {
            point: Some(point.to_point()?.into()),
            viewpoint: moved(self.viewpoint, Number::ZERO),
            ..self
        })
    }

    /// Lifts the eye above the ground.
    ///
    /// # Errors
    /// If `height` is not a number, or is negative.
    pub fn with_height(self, height: impl ToNumber) -> Result<Self, Error> {
        Ok(Self { viewpoint: self.viewpoint.with_height(height)?, altitude: None, ..self })
    }

    /// Puts the eye so high above sea level, in place of a height above the ground.
    ///
    /// # Errors
    /// If `altitude` is not a number. An eye below the ground is an error once the tower is placed.
    pub fn with_altitude(self, altitude: impl ToNumber) -> Result<Self, Error> {
        Ok(Self { altitude: Some(altitude.to_number()?), ..self })
    }

    /// Limits the slant distance from the eye to what it sees.
    ///
    /// # Errors
    /// If `range` is not a number, or is negative.
    pub fn with_range(self, range: impl ToNumber) -> Result<Self, Error> {
        Ok(Self { viewpoint: self.viewpoint.with_range(range)?, ..self })
    }

    /// Names the tower, for reports.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { viewpoint: self.viewpoint.with_name(name), ..self }
    }

    /// Limits the directions in which it sees targets. Sight lines between towers ignore this.
    #[must_use]
    pub fn with_sector(self, sector: Sector) -> Self {
        Self { sector: Some(sector), ..self }
    }

    /// Metres east and north, unless it is given by its [`position`](Self::position).
    pub fn point(&self) -> Option<Point2<Number>> {
        self.point.clone().map(Into::into)
    }

    /// Its position on a route, unless it is given by a [`point`](Self::point).
    pub fn position(&self) -> Option<&Number> {
        self.point.is_none().then(|| self.viewpoint.x())
    }

    /// The height of its eye above the ground, unless it is given by an [`altitude`](Self::altitude).
    pub fn height(&self) -> Option<&Number> {
        self.altitude.is_none().then(|| self.viewpoint.height())
    }

    /// The height of its eye above sea level, if that was given.
    pub fn altitude(&self) -> Option<&Number> {
        self.altitude.as_ref()
    }

    /// Its range, if limited.
    pub fn range(&self) -> Option<&Number> {
        self.viewpoint.range()
    }

    /// Its sector, if it has one.
    pub fn sector(&self) -> Option<Sector> {
        self.sector
    }

    /// Its name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.viewpoint.name()
    }
}

/// A tower on the ground at the centre of a cell, `[column, row]`, which must be on the surface.
pub fn tower_at(surface: &Surface, [column, row]: [usize; 2]) -> Tower {
    let (grid, viewpoint) = (surface.ground(), Viewpoint::at(0).expect("0 is a number"));
    let metres = |axis: usize| {
        Number::from(i64::from(grid.point(grid.centre(column, row))[axis]) + grid.origin[axis]) / 1000.into()
    };
    Tower { point: Some([0, 1].map(metres)), ..viewpoint.into() }
}
