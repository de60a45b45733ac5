//! Viewpoints that stand anywhere on a surface.

use vorvis_colvis::internal::moved;
use vorvis_exact::internal::{Arithmetic, Scalar, Xy, Xyz};
use vorvis_exact::{Number, Point2, ToNumber, ToPoint, sign};

use crate::footprint::Footprint;
use crate::sector::{Sector, Wedge};
use crate::surface::scalars;
use crate::{Error, Route, Surface, Viewpoint};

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
    viewpoint: Viewpoint,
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
        Ok(Self { point: Some(point.to_point()?.into()), ..Viewpoint::at(0)?.into() })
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

    /// Stands tower `number` on the surface. With no route, its x is 0.
    pub(crate) fn place(
        &self,
        number: usize,
        surface: &Surface,
        route: Option<&Route>,
    ) -> Result<Placed, Error> {
        let outside = || Error::TowerOutside { viewpoint: number };
        let (plan, x, offset) = match (&self.point(), route) {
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
        if let Some(cell) = footprint.void(surface.ground()) {
            return Err(Error::TowerOnVoid { viewpoint: number, cell });
        }
        let ground = surface.in_units(&footprint.height(surface.ground()));
        let height =
            self.altitude.as_ref().map_or_else(|| self.viewpoint.height().clone(), |top| top - &ground);
        let viewpoint = moved(self.viewpoint.clone(), x)
            .with_height(&height)
            .map_err(|_| Error::EyeUnderground { viewpoint: number })?;
        let clutter = surface.in_units(&footprint.height(surface.top())) - ground.clone();
        let point = surface.in_plane([plan.x.float, plan.y.float]);
        let eye = Xyz { x: plan.x, y: plan.y, z: Scalar::new(surface.in_millimetres(&(&ground + &height))) };
        let footing = Footing {
            point,
            ground,
            offset,
            is_by_position: self.point.is_none(),
            is_under_top: height < clutter,
            clutter,
            sector: self.sector,
        };
        Ok(Placed { viewpoint, footing, eye, footprint, wedge: self.sector.and_then(Wedge::of) })
    }
}

/// Where a tower stands.
#[derive(Clone, Debug, PartialEq)]
pub struct Footing {
    point: [f64; 2],
    ground: Number,
    offset: f64,
    is_by_position: bool,
    clutter: Number,
    is_under_top: bool,
    sector: Option<Sector>,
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

    /// The height of the clutter there, which is the least mast that sees anything.
    pub fn clutter(&self) -> &Number {
        &self.clutter
    }

    /// Whether the eye is strictly inside the clutter, and so sees nothing.
    pub fn is_under_top(&self) -> bool {
        self.is_under_top
    }

    /// The tower's sector, if it has one.
    pub fn sector(&self) -> Option<Sector> {
        self.sector
    }
}

/// A tower, stood on a surface.
#[derive(Clone, Debug)]
pub struct Placed {
    /// Its height above the ground, range and name, and its position on any route.
    pub viewpoint: Viewpoint,
    /// What users are told of its place.
    pub footing: Footing,
    /// In the grid's millimetres, with no curvature.
    pub eye: Xyz<Scalar>,
    /// The centres that it stands among.
    pub footprint: Footprint,
    /// Its sector, unless it sees all round.
    pub wedge: Option<Wedge>,
}

impl Placed {
    /// Whether its sector holds a point of the plane, in the grid's millimetres. This is exact.
    pub fn faces(&self, [x, y]: [i32; 2]) -> bool {
        self.wedge.is_none_or(|wedge| {
            wedge.holds(|half_plane| {
                sign!(A => wedge.depth(half_plane, Xy { x: A::whole(x.into()), y: A::whole(y.into()) } - self.eye.get().plan())).is_ge()
            })
        })
    }
}
