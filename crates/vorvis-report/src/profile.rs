//! The two kinds of ground that callers make or read for themselves.

use std::io::{self, Write};

use vorvis::{Route, Surface, Terrain};
use vorvis_common::{Diagnostic, Units};

use crate::csv;
use crate::ground::{Ground, Shape};

/// A terrain or a route, its units, and its course over the Earth if that is known.
#[derive(Clone, Debug)]
pub struct Profile(#[doc(hidden)] pub Ground);

/// A surface with no route on it, its units, and its place on the Earth if that is known.
#[derive(Clone, Debug)]
pub struct Area(#[doc(hidden)] pub Ground);

macro_rules! ground_getters {
    () => {
        /// The name that it was read under.
        pub fn name(&self) -> &str {
            &self.0.name
        }

        /// The units of distances and of heights.
        pub fn units(&self) -> Units {
            self.0.units
        }

        /// Whether it has latitudes and longitudes.
        pub fn is_georeferenced(&self) -> bool {
            self.0.is_on_earth()
        }

        /// What the reader assumed, changed or doubted. Show these to the user.
        pub fn notes(&self) -> &[Diagnostic] {
            &self.0.notes
        }
    };
}

impl Profile {
    /// A profile for a terrain made in code. Both of the terrain's axes are in the x unit.
    pub fn new(name: impl Into<String>, terrain: Terrain, units: Units) -> Self {
        Self(Ground::new(name, Shape::Profile(terrain), units))
    }

    /// A profile for a route made in code. Its places are reported as easting and northing.
    pub fn of_route(name: impl Into<String>, route: Route, units: Units) -> Self {
        Self(Ground::new(name, Shape::Route(route), units))
    }

    /// The terrain, with both axes in the x unit.
    pub fn terrain(&self) -> &Terrain {
        self.0.terrain().expect("a profile has a line")
    }

    /// The route over a surface that the terrain runs along, if it is one.
    pub fn route(&self) -> Option<&Route> {
        self.0.route()
    }

    ground_getters!();

    /// Writes a header and then `x,y` for each vertex, exactly, so that reading it back gives the same maps.
    ///
    /// A route's vertices are long fractions, so it has the nearest floats, and the `ground` under any heights of
    /// its own. Then come `lat` and `lon`, or `easting` and `northing`, if they are known.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_csv(&self, mut out: impl Write) -> io::Result<()> {
        csv::vertices::write(&self.0, self.terrain(), &mut out)
    }
}

impl Area {
    /// An area for a surface made in code. Its places are reported as easting and northing.
    pub fn new(name: impl Into<String>, surface: Surface, units: Units) -> Self {
        Self(Ground::new(name, Shape::Surface(surface), units))
    }

    /// The surface.
    pub fn surface(&self) -> &Surface {
        self.0.surface().expect("an area has a surface")
    }

    ground_getters!();
}
