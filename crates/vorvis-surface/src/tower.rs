//! Viewpoints that stand anywhere on a surface.

use vorvis_exact::internal::{Scalar, Xyz};
use vorvis_exact::{Number, Point2, ToNumber, ToPoint};

use crate::footprint::Footprint;
use crate::surface::scalars;
use crate::{Error, Route, Surface, Viewpoint};

/// An observer on a surface: a place, a height above the ground, and perhaps a range and a name.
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
pub struct Tower {
    /// Without one, it stands at the viewpoint's x.
    point: Option<Point2<Number>>,
    altitude: Option<Number>,
    viewpoint: Viewpoint,
}

impl From<Viewpoint> for Tower {
    fn from(viewpoint: Viewpoint) -> Self {
        Self { point: None, altitude: None, viewpoint }
    }
}

impl Tower {
    /// A tower on the ground, so many metres east and north, with unlimited range.
    ///
    /// # Errors
    /// If a coordinate is not a number.
    pub fn at(point: impl ToPoint) -> Result<Self, Error> {
        Ok(Self { point: Some(point.to_point()?), ..Viewpoint::at(0)?.into() })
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

    /// Stands tower `number` on the surface. With no route, its x is 0.
    pub(crate) fn place(
        &self,
        number: usize,
        surface: &Surface,
        route: Option<&Route>,
    ) -> Result<Placed, Error> {
        let outside = || Error::TowerOutside { viewpoint: number };
        let (plan, x, offset) = match (&self.point, route) {
            (Some(point), _) => {
                let point = surface.on_grid(point).ok_or_else(outside)?;
                let (x, offset) = route.map_or((Number::ZERO, 0.0), |route| {
                    let approach = route.approach(point);
                    (route.position_of(&approach), approach.distance / 1000.0)
                });
                (scalars(point), x, offset)
            }
            (None, Some(route)) if (Number::ZERO..=route.terrain().end()).contains(self.viewpoint.x()) => {
                (route.exact_point_at(self.viewpoint.x()), self.viewpoint.x().clone(), 0.0)
            }
            (None, Some(_)) => return Err(outside()),
            (None, None) => return Err(Error::TowerNeedsRoute { viewpoint: number }),
        };
        let footprint = surface.footprint(&plan).ok_or_else(outside)?;
        if let Some(cell) = footprint.void(surface.grid()) {
            return Err(Error::VoidInSight { viewpoint: number, cell });
        }
        let ground = surface.in_units(&footprint.ground(surface.grid()));
        let height =
            self.altitude.as_ref().map_or_else(|| self.viewpoint.height().clone(), |top| top - &ground);
        let standing = Viewpoint::at(x)?
            .with_height(&height)
            .map_err(|_| Error::EyeUnderground { viewpoint: number })?;
        let limited = self.viewpoint.range().into_iter().try_fold(standing, Viewpoint::with_range)?;
        let viewpoint = self.viewpoint.name().into_iter().fold(limited, Viewpoint::with_name);
        let point = surface.in_plane([plan.x.float, plan.y.float]);
        let eye = Xyz { x: plan.x, y: plan.y, z: Scalar::new(surface.in_millimetres(&(&ground + &height))) };
        let footing = Footing { point, ground, offset, is_by_position: self.point.is_none() };
        Ok(Placed { viewpoint, footing, eye, footprint })
    }
}

/// Where a tower stands.
#[derive(Clone, Debug, PartialEq)]
pub struct Footing {
    point: [f64; 2],
    ground: Number,
    offset: f64,
    is_by_position: bool,
}

impl Footing {
    /// Metres east and north.
    pub fn point(&self) -> [f64; 2] {
        self.point
    }

    /// The height of the surface there.
    pub fn ground(&self) -> &Number {
        &self.ground
    }

    /// The horizontal metres from there to the nearest position on the route; 0 if there is no route.
    pub fn offset(&self) -> f64 {
        self.offset
    }

    /// Whether the tower was given by its position on the route, not by a point.
    pub fn is_by_position(&self) -> bool {
        self.is_by_position
    }
}

/// A tower, stood on a surface.
#[derive(Clone, Debug)]
pub(crate) struct Placed {
    pub(crate) viewpoint: Viewpoint,
    pub(crate) footing: Footing,
    /// In the grid's millimetres, with no curvature.
    pub(crate) eye: Xyz<Scalar>,
    pub(crate) footprint: Footprint,
}
