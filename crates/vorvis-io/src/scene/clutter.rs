//! What stands on the ground of a scene: trees and buildings.

use std::path::Path;

use vorvis::{Number, Surface};
use vorvis_common::internal::Result;
use vorvis_raster::internal::ClutterKind;

use super::land::Land;
use super::{SceneReader, Source};
use crate::{Diagnostic, Units};

/// Whatever stands on the ground and blocks sight. A raster of it may have any grid, system and unit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Clutter {
    /// So high everywhere, in the y unit.
    Uniform(Number),
    /// A raster of heights above the ground, such as a canopy model.
    Heights(Source),
    /// A raster of the top's heights above the sea: a surface model.
    Surface(Source),
}

impl SceneReader {
    /// The clutter with any clearing, for reports.
    pub(super) fn clutter_words(&self, units: Units) -> Option<String> {
        // Folders mean nothing to whoever is handed the report.
        let file =
            |source: &Source| Path::new(&source.name()).file_name().unwrap_or_default().display().to_string();
        let what = match self.clutter.as_ref()? {
            Clutter::Uniform(height) => format!("{} {} of clutter", height.to_f64(), units.y()),
            Clutter::Heights(source) => format!("clutter from {}", file(source)),
            Clutter::Surface(source) => format!("clutter up to {}", file(source)),
        };
        let Some(width) = &self.clearing else { return Some(what) };
        Some(format!("{what}, cleared within {} {}", width.to_f64(), units.x()))
    }
}

impl Clutter {
    /// With any raster opened, so that every reading of the ground gets the same one.
    pub(super) fn opened(&self) -> Result<Self> {
        Ok(match self {
            Self::Uniform(_) => self.clone(),
            Self::Heights(source) => Self::Heights(Source::Dem(source.dem("clutter")?)),
            Self::Surface(source) => Self::Surface(Source::Dem(source.dem("clutter")?)),
        })
    }

    /// The surface with this on it. `crs` is that of the DEM, if the caller stated it.
    pub(super) fn on(
        &self,
        land: &Land,
        crs: Option<&str>,
        units: Units,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<Surface> {
        let (source, kind) = match self {
            Self::Uniform(height) if height.is_negative() => {
                return Err(Diagnostic::misuse("the height of clutter must not be negative"));
            }
            Self::Uniform(height) => {
                let metres = (height * &units.y().metres()).to_f64();
                return land.surface.with_clutter(|_, _| metres).map_err(Diagnostic::new);
            }
            Self::Heights(source) => (source, ClutterKind::AboveGround),
            Self::Surface(source) => (source, ClutterKind::Surface),
        };
        let mut raster = source.dem("clutter")?;
        // One that is placed nowhere, or beside a DEM that is taken as a plane, shares the DEM's coordinates.
        if let Some(crs) = crs.filter(|_| !raster.is_on_earth() || land.cutout.plane().is_none()) {
            raster = raster.with_crs(crs)?;
        }
        let mut heights = land
            .cutout
            .clutter(&raster, kind, &land.heights)
            .map_err(|error| error.or_in_file(raster.name()))?;
        notes.append(&mut heights.notes);
        land.surface.with_clutter(|column, row| heights.metres(column, row)).map_err(Diagnostic::new)
    }
}
