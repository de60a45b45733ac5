//! Which viewpoints see each other, eye to eye: over a profile, or over a surface.
//!
//! ```
//! use vorvis_sightlines::{Model, Survey, Terrain, Viewpoint};
//!
//! let ridge = Terrain::new([(0, 0), (250, 30), (1000, 0)])?;
//! let masts = [Viewpoint::at(0)?.with_height(24)?, Viewpoint::at(1000)?.with_height(24)?];
//! let sightlines = Survey::new().on_profile(&ridge, masts, &Model::new())?;
//!
//! let line = &sightlines.lines()[0];
//! assert!(!line.is_clear());
//! assert_eq!((line.clearance(), line.at()), (-6.0, 250.0));
//! assert_eq!((line.raise_from(), line.raise_to()), (8.0, 24.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
#![doc = include_str!("path.svg")]
//!
//! Whether a line is clear, and whether a pair is within range, is decided exactly. The lengths that describe a
//! line are floats, good to about twelve digits of the scene's size.
//!
//! This is geometry, not a model of signal loss. It knows nothing of diffraction or reflection, and trees and
//! buildings count only as the solid [clutter](Surface::with_clutter) of a surface.

mod error;
mod ground;
mod minima;
mod pairs;
mod sightlines;
mod survey;

pub use error::Error;
pub use sightlines::{Sightline, Sightlines};
pub use survey::Survey;
pub use vorvis_surface::{Footing, Model, Route, Surface, Terrain, Tower, Viewpoint, Viewsheds};
