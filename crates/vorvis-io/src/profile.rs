//! A terrain with what its file said about it.

use std::io::{self, Write};

use vorvis::{Number, Point2, Terrain};

use crate::report::write_items;
use crate::route::Route;
use crate::{Diagnostic, Units};

/// A terrain, its units, and its course over the Earth if that is known.
#[derive(Clone, Debug)]
pub struct Profile {
    pub(crate) name: String,
    pub(crate) terrain: Terrain,
    pub(crate) units: Units,
    pub(crate) route: Option<Route>,
    pub(crate) notes: Vec<Diagnostic>,
}

impl Profile {
    /// A profile for a terrain made in code. Both of the terrain's axes are in the x unit.
    pub fn new(name: impl Into<String>, terrain: Terrain, units: Units) -> Self {
        Self { name: name.into(), terrain, units, route: None, notes: Vec::new() }
    }

    /// The name that it was read under.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The terrain, with both axes in the x unit.
    pub fn terrain(&self) -> &Terrain {
        &self.terrain
    }

    /// The units.
    pub fn units(&self) -> Units {
        self.units
    }

    /// Whether its positions have latitudes and longitudes.
    pub fn is_georeferenced(&self) -> bool {
        self.route.is_some()
    }

    /// What the reader assumed, changed or doubted. Show these to the user.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    /// Writes a header and then `x,y` for each vertex, exactly, so that reading it back gives the same maps.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_csv(&self, mut out: impl Write) -> io::Result<()> {
        if self.units.are_stated() {
            writeln!(out, "distance_{},elevation_{}", self.units.x(), self.units.y())?;
        } else {
            writeln!(out, "x,y")?;
        }
        write_items(
            &mut out,
            self.terrain.vertices(),
            "",
            |_| 1,
            |vertex: &Point2<Number>, text| {
                let height = self.units.height_from_terrain(&vertex.y);
                text.push(&vertex.x.to_decimal_or_fraction())
                    .push(",")
                    .push(&height.to_decimal_or_fraction())
                    .push("\n");
            },
        )
    }
}
