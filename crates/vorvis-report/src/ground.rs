//! The ground that an answer is about: a line, a surface or both, with what its files said.

use std::sync::Arc;

use vorvis::{Area, Route, Surface, Terrain};
use vorvis_common::internal::{Course, Georeference, Place, Plane};
use vorvis_common::{Diagnostic, Units};

/// What viewpoints stand on, and what they look at. Cloning is cheap.
#[derive(Clone, Debug)]
pub enum Shape {
    /// A line in one vertical plane.
    Profile(Terrain),
    /// A line over a surface.
    Route(Route),
    /// A surface alone, as sight lines need.
    Surface(Surface),
    /// Cells of a surface.
    Area(Area),
}

/// A shape with its name, its units and its place on the Earth.
#[derive(Clone, Debug)]
pub struct Ground {
    /// The name that it was read under.
    pub name: String,
    /// Its geometry, in the x unit.
    pub shape: Shape,
    /// The units of positions and of heights.
    pub units: Units,
    /// Where the positions of its line lie on the Earth.
    pub course: Option<Arc<Course>>,
    /// Where the metres east and north of its surface do.
    pub plane: Option<Plane>,
    /// The rings of an area's outline, in that plane. With none, it is a rectangle of cells.
    pub outline: Arc<[Vec<[f64; 2]>]>,
    /// Where an area's cells lie on their DEM.
    pub georeference: Option<Georeference>,
    /// What stands on the surface, in words.
    pub clutter: Option<String>,
    /// What the reader assumed, changed or doubted.
    pub notes: Vec<Diagnostic>,
    /// The viewpoints that their list marks as gateways, in rising order.
    pub gateways: Vec<usize>,
    /// For each file, where its places and heights came from, in words.
    pub origins: Vec<String>,
    /// The size of the unit of a local plane's own coordinates.
    pub metres_per_grid_unit: f64,
}

/// How places are written.
#[derive(Clone, Copy, Debug)]
pub struct Axes {
    /// Their names, as columns and fields.
    pub names: [&'static str; 2],
    /// Enough for about a millimetre.
    pub(crate) decimals: u32,
}

impl Axes {
    pub(crate) const EARTH: Self = Self { names: ["lat", "lon"], decimals: 8 };
    pub(crate) const GRID: Self = Self { names: ["easting", "northing"], decimals: 3 };
}

pub(crate) fn degrees(place: Place) -> [f64; 2] {
    [place.latitude, place.longitude]
}

impl Ground {
    /// With no place on the Earth.
    pub fn new(name: impl Into<String>, shape: Shape, units: Units) -> Self {
        Self {
            name: name.into(),
            shape,
            units,
            course: None,
            plane: None,
            outline: Arc::default(),
            georeference: None,
            clutter: None,
            notes: Vec::new(),
            gateways: Vec::new(),
            origins: Vec::new(),
            metres_per_grid_unit: 1.0,
        }
    }

    /// The height of its line by position.
    pub fn terrain(&self) -> Option<&Terrain> {
        if let Shape::Profile(terrain) = &self.shape {
            Some(terrain)
        } else {
            self.route().map(Route::terrain)
        }
    }

    /// How that line runs over the surface.
    pub fn route(&self) -> Option<&Route> {
        if let Shape::Route(route) = &self.shape { Some(route) } else { None }
    }

    /// The surface, unless there is only a profile.
    pub fn surface(&self) -> Option<&Surface> {
        match &self.shape {
            Shape::Profile(_) => None,
            Shape::Route(route) => Some(route.surface()),
            Shape::Surface(surface) => Some(surface),
            Shape::Area(area) => Some(area.surface()),
        }
    }

    /// The cells that maps label, if it has no line.
    pub fn area(&self) -> Option<&Area> {
        if let Shape::Area(area) = &self.shape { Some(area) } else { None }
    }

    /// Whether it has latitudes and longitudes.
    pub fn is_on_earth(&self) -> bool {
        self.course.is_some() || self.plane.is_some()
    }

    /// How its places are written, if they are known.
    pub fn axes(&self) -> Option<Axes> {
        if self.is_on_earth() { Some(Axes::EARTH) } else { self.surface().map(|_| Axes::GRID) }
    }

    /// The function from a position on its line to coordinates on its [`axes`](Self::axes).
    pub fn locator(&self) -> impl Fn(f64) -> Option<[f64; 2]> + Sync + '_ {
        let metres_per_x = self.metres_per_x();
        move |x| match &self.course {
            Some(course) => Some(degrees(course.place_at(x * metres_per_x))),
            None => self.route().map(|route| route.point_at(x)),
        }
    }

    /// The same for a point in the surface's plane.
    pub fn coordinates_at(&self, point: [f64; 2]) -> [f64; 2] {
        self.plane.map_or(point, |plane| degrees(plane.place(point)))
    }

    /// Where places and heights came from, in one line.
    pub(crate) fn origin(&self) -> Option<String> {
        (!self.origins.is_empty())
            .then(|| vorvis_common::internal::printable(&self.origins.join("; ")).into())
    }

    /// The size of the x unit.
    pub fn metres_per_x(&self) -> f64 {
        self.units.x().metres().to_f64()
    }
}
