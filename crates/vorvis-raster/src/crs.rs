//! Between a raster's own coordinates and places on the Earth.
//!
//! A *projection* takes coordinates to a latitude and longitude on the system's own *datum*, and a *shift*
//! takes those to WGS 84. Each way of writing a system down has a module that makes these two.

mod arcinfo;
pub(crate) mod datum;
pub(crate) mod epsg;
pub(crate) mod method;
mod proj_string;
mod projection;
mod shift;
pub(crate) mod statement;
mod system;
mod text;
mod wkt;

use vorvis_common::internal::quoted;

pub(crate) use projection::Projection;
pub use system::Crs;
pub(crate) use text::Parsed;

impl Crs {
    /// Reads `EPSG:` and a code, an OGC URN or URL, well-known text, a PROJ string, or `local`.
    ///
    /// # Errors
    /// If the definition is not understood.
    pub fn parse(definition: &str) -> Parsed<Self> {
        let definition = definition.trim();
        if definition.eq_ignore_ascii_case("local") {
            Ok(Self::local(1.0))
        } else if let Some(crs) = epsg::named(definition).or_else(|| proj_string::from_code(definition)) {
            crs
        } else {
            if definition.contains('[') { wkt::parse(definition) } else { proj_string::parse(definition) }
                .map_err(|cause| {
                    format!("the coordinate system {} cannot be used: {cause}", quoted(definition))
                })
        }
    }

    /// Reads a definition from the part of a file that `origin` names. What is not understood is doubted.
    pub(crate) fn found_in(origin: &str, definition: &str) -> Self {
        let definition = definition.trim();
        let failure = |cause: &str| format!("{origin} is not understood, as {cause}");
        if arcinfo::is_its_dialect(definition) {
            arcinfo::parse_or_stand_in(definition, failure)
        } else if definition.contains(['[', '(']) {
            wkt::parse_or_stand_in(definition, failure)
        } else {
            Self::parse(definition).unwrap_or_else(|cause| Self::stand_in(&failure(&cause), false, 1.0))
        }
    }
}
