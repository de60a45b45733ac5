//! A surface with what its files said about it.

use vorvis::Surface;
use vorvis_common::internal::Plane;
use vorvis_common::{Diagnostic, Units};

/// A surface with no route on it, its units, and its place on the Earth if that is known.
#[derive(Clone, Debug)]
pub struct Area {
    #[doc(hidden)]
    pub name: String,
    #[doc(hidden)]
    pub surface: Surface,
    #[doc(hidden)]
    pub units: Units,
    #[doc(hidden)]
    pub plane: Option<Plane>,
    #[doc(hidden)]
    pub notes: Vec<Diagnostic>,
}

impl Area {
    /// An area for a surface made in code. Its places are reported as easting and northing.
    pub fn new(name: impl Into<String>, surface: Surface, units: Units) -> Self {
        Self { name: name.into(), surface, units, plane: None, notes: Vec::new() }
    }

    /// The name that it was read under.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The surface.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// The units of distances and of heights.
    pub fn units(&self) -> Units {
        self.units
    }

    /// Whether its points have latitudes and longitudes.
    pub fn is_georeferenced(&self) -> bool {
        self.plane.is_some()
    }

    /// What the reader assumed, changed or doubted. Show these to the user.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }
}
