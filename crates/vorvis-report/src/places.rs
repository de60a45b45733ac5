//! Where positions and viewpoints are: on the Earth, or else in a raster's own coordinates.

use vorvis::Footing;
use vorvis_common::internal::Place;

use crate::Profile;
use crate::context::Context;

/// How places are written.
#[derive(Clone, Copy, Debug)]
pub struct Axes {
    /// Their names, as columns and fields.
    pub names: [&'static str; 2],
    /// Enough for about a millimetre.
    pub(crate) decimals: u32,
}

impl Axes {
    const EARTH: Self = Self { names: ["lat", "lon"], decimals: 8 };
    const GRID: Self = Self { names: ["easting", "northing"], decimals: 3 };
}

fn degrees(place: Place) -> [f64; 2] {
    [place.latitude, place.longitude]
}

impl Profile {
    /// How its places are written, if they are known.
    #[doc(hidden)]
    pub fn axes(&self) -> Option<Axes> {
        self.course.as_ref().map(|_| Axes::EARTH).or(self.route.as_ref().map(|_| Axes::GRID))
    }

    /// The function from a position to its coordinates on the profile's [`Axes`].
    #[doc(hidden)]
    pub fn locator(&self) -> impl Fn(f64) -> Option<[f64; 2]> + Sync + '_ {
        let metres_per_x = self.metres_per_x();
        move |x| match &self.course {
            Some(course) => Some(degrees(course.place_at(x * metres_per_x))),
            None => self.route.as_ref().map(|route| route.point_at(x)),
        }
    }

    pub(crate) fn metres_per_x(&self) -> f64 {
        self.units.x().metres().to_f64()
    }
}

impl Context<'_> {
    /// Whether viewpoints and positions have latitudes and longitudes.
    pub fn is_on_earth(&self) -> bool {
        if self.surface.is_some() { self.plane.is_some() } else { self.course.is_some() }
    }

    /// How places are written, if they are known.
    pub fn axes(&self) -> Option<Axes> {
        if self.is_on_earth() { Some(Axes::EARTH) } else { self.surface.map(|_| Axes::GRID) }
    }

    pub(crate) fn place_of(&self, viewpoint: usize) -> Option<Place> {
        match self.footing(viewpoint) {
            Some(footing) => Some(self.plane?.place(footing.point())),
            None => {
                let metres = self.viewpoints[viewpoint].x().to_f64() * self.units.x().metres().to_f64();
                Some(self.course?.place_at(metres))
            }
        }
    }

    /// The coordinates of a viewpoint, on these [`axes`](Self::axes).
    pub(crate) fn coordinates_of(&self, viewpoint: usize) -> Option<[f64; 2]> {
        self.place_of(viewpoint).map(degrees).or(self.footing(viewpoint).map(Footing::point))
    }

    /// The same for a point in the surface's plane.
    pub fn coordinates_at(&self, point: [f64; 2]) -> [f64; 2] {
        self.plane.map_or(point, |plane| degrees(plane.place(point)))
    }
}
