//! Towers, stood on a surface.

use vorvis_colvis::Viewpoint;
use vorvis_colvis::internal::moved;
use vorvis_exact::internal::{Arithmetic, Scalar, Xy, Xyz};
use vorvis_exact::{Number, sign};

use crate::error::Error;
use crate::footprint::Footprint;
use crate::nearest::Approach;
use crate::route::Route;
use crate::sector::{Sector, Wedge};
use crate::surface::{Surface, plan_of, scalars};
use crate::tower::Tower;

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
    /// Stands a tower on the surface. With no route, its x is 0.
    pub(crate) fn new(
        number: usize,
        tower: &Tower,
        surface: &Surface,
        route: Option<&Route>,
    ) -> Result<Self, Error> {
        let (outside, given_x) = (|| Error::TowerOutside { viewpoint: number }, tower.viewpoint.x());
        let (plan, x, offset) = match (tower.point(), route) {
            (Some(point), _) => {
                let point = surface.on_grid(plan_of(&point)).ok_or_else(outside)?;
                let (x, offset) = route.map_or((Number::ZERO, 0.0), |route| {
                    let approach = Approach::nearest(&route.pieces, point, f64::INFINITY);
                    (surface.in_units(&approach.position(&route.pieces)), approach.distance / 1000.0)
                });
                (scalars(point.map(Number::from)), x, offset)
            }
            (None, Some(route)) if (Number::ZERO..=route.terrain().end()).contains(given_x) => {
                (route.exact_point_at(given_x), given_x.clone(), 0.0)
            }
            (None, Some(_)) => return Err(outside()),
            (None, None) => return Err(Error::TowerNeedsRoute { viewpoint: number }),
        };
        let footprint = surface.footprint(&plan).ok_or_else(outside)?;
        if let Some(cell) = footprint.void(surface.ground()) {
            return Err(Error::VoidInSight { viewpoint: number, cell, is_underfoot: true });
        }
        let [ground, top] =
            [surface.ground(), surface.top()].map(|grid| surface.in_units(&footprint.height(grid)));
        let altitude = tower.altitude().cloned().unwrap_or_else(|| &ground + tower.viewpoint.height());
        let viewpoint = moved(tower.viewpoint.clone(), x).with_height(&altitude - &ground);
        let viewpoint = viewpoint.map_err(|_| Error::EyeUnderground { viewpoint: number })?;
        let footing = Footing {
            point: surface.in_plane([plan.x.float, plan.y.float]),
            clutter: &top - &ground,
            ground,
            offset,
            is_by_position: tower.position().is_some(),
            is_under_top: altitude < top,
            sector: tower.sector(),
        };
        let eye = Xyz { x: plan.x, y: plan.y, z: Scalar::new(surface.in_millimetres(&altitude)) };
        Ok(Self { viewpoint, footing, eye, footprint, wedge: tower.sector().and_then(Wedge::of) })
    }

    /// Whether its sector holds a point of the plane, in the grid's millimetres. This is exact.
    pub fn faces(&self, [x, y]: [i32; 2]) -> bool {
        self.wedge.is_none_or(|wedge| {
            wedge.holds(|half_plane| {
                sign!(A => wedge.depth(half_plane, Xy { x: A::whole(x.into()), y: A::whole(y.into()) } - self.eye.get().plan())).is_ge()
            })
        })
    }
}
