//! A terrain with what its file said about it.

use std::io::{self, Write};

use vorvis::{Number, Point2, Route, Terrain};
use vorvis_common::internal::{Course, Plane};

use crate::writer::{Text, decimal, write_items};
use vorvis_common::{Diagnostic, Units};

/// A terrain, its units, and its course over the Earth if that is known.
#[derive(Clone, Debug)]
pub struct Profile {
    #[doc(hidden)]
    pub name: String,
    #[doc(hidden)]
    pub terrain: Terrain,
    #[doc(hidden)]
    pub units: Units,
    #[doc(hidden)]
    pub course: Option<Course>,
    /// Where a surface's metres east and north lie on the Earth.
    #[doc(hidden)]
    pub plane: Option<Plane>,
    #[doc(hidden)]
    pub route: Option<Route>,
    #[doc(hidden)]
    pub notes: Vec<Diagnostic>,
}

impl Profile {
    /// A profile for a terrain made in code. Both of the terrain's axes are in the x unit.
    pub fn new(name: impl Into<String>, terrain: Terrain, units: Units) -> Self {
        Self { name: name.into(), terrain, units, course: None, plane: None, route: None, notes: Vec::new() }
    }

    /// A profile for a route made in code. Its places are reported as easting and northing.
    pub fn of_route(name: impl Into<String>, route: Route, units: Units) -> Self {
        let profile = Self::new(name, route.terrain().clone(), units);
        Self { route: Some(route), ..profile }
    }

    /// The name that it was read under.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The terrain, with both axes in the x unit.
    pub fn terrain(&self) -> &Terrain {
        &self.terrain
    }

    /// The route over a surface that the terrain runs along, if it is one.
    pub fn route(&self) -> Option<&Route> {
        self.route.as_ref()
    }

    /// The units.
    pub fn units(&self) -> Units {
        self.units
    }

    /// Whether its positions have latitudes and longitudes.
    pub fn is_georeferenced(&self) -> bool {
        self.course.is_some()
    }

    /// What the reader assumed, changed or doubted. Show these to the user.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    /// Writes a header and then `x,y` for each vertex, exactly, so that reading it back gives the same maps.
    ///
    /// A route's vertices are long fractions, so it has the nearest floats, and the `ground` under any heights of
    /// its own. Then come `lat` and `lon`, or `easting` and `northing`, if they are known.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_csv(&self, mut out: impl Write) -> io::Result<()> {
        let ground = self.route.as_ref().filter(|route| route.has_own_heights()).map(Route::ground);
        let (axes, coordinates_at) = (self.axes(), self.locator());
        let mut header = match self.units.are_stated() {
            true => format!("distance_{},elevation_{}", self.units.x(), self.units.y()),
            false => "x,y".into(),
        };
        let further =
            ground.map(|_| "ground").into_iter().chain(axes.into_iter().flat_map(|axes| axes.names));
        header.extend(further.flat_map(|name| [",", name]));
        writeln!(out, "{header}")?;
        let is_exact = self.route.is_none();
        let cell = |number: &Number| if is_exact { number.to_decimal_or_fraction() } else { decimal(number) };
        let height = |height: &Number| cell(&self.units.height_from_terrain(height));
        let row = |vertex: &Point2<Number>, text: &mut Text| {
            text.push(&cell(&vertex.x)).push(",").push(&height(&vertex.y));
            if let Some(ground) = ground {
                text.push(",")
                    .push(&ground.height_at(&vertex.x).map_or(String::new(), |ground| height(&ground)));
            }
            if let Some(axes) = axes {
                text.place_cells(axes, coordinates_at(vertex.x.to_f64()));
            }
            text.push("\n");
        };
        // Two vertices may round to one x, which would not read back.
        let mut last = f64::NAN;
        let is_new =
            |vertex: &Point2<Number>| is_exact || std::mem::replace(&mut last, vertex.x.to_f64()) != last;
        write_items(&mut out, self.terrain.vertices().filter(is_new), "", |_| 1, row)
    }
}
