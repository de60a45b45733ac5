//! Errors of the geometry, in the terms of the files and the settings.

use vorvis::Error;
use vorvis::errors::{AreaError, SightlineError, SitingError, SurfaceError, ViewpointError, VoronoiError};
use vorvis_raster::internal::Cutout;

use crate::site_list::SiteList;
use crate::{Diagnostic, Setting};

pub(crate) fn explain(error: Error, list: &SiteList, cutout: Option<&Cutout>) -> Diagnostic {
    let at_void = |viewpoint: usize, cell: [usize; 2], words: &dyn Fn(String, String) -> String| {
        let (site, void) =
            (&list.sites[viewpoint], cutout.map_or("a void".into(), |cutout| cutout.describe(cell)));
        list.blame(Diagnostic::new(words(site.who(), void)).settled_by(Setting::Gaps), site.line)
    };
    match error {
        Error::Sightline(SightlineError::Surface(error)) | Error::Area(AreaError::Surface(error)) => {
            explain(error.into(), list, cutout)
        }
        Error::Surface(SurfaceError::Viewpoint(error)) => explain(error.into(), list, cutout),
        Error::Surface(SurfaceError::VoidInSight { viewpoint, cell, is_underfoot: false, .. }) => {
            at_void(viewpoint, cell, &|who, void| format!("a sight line of {who} could cross {void}"))
                .settled_by(Setting::Range)
        }
        Error::Surface(SurfaceError::VoidInSight { viewpoint, cell, .. }) => {
            at_void(viewpoint, cell, &|who, void| format!("{who} stands on or beside {void}"))
        }
        Error::Voronoi(VoronoiError::MetricNeedsProfile) => Diagnostic::misuse(
            "the terrain and link metrics have no meaning on a route or an area, where viewpoints stand off any line; use the euclidean one",
        ),
        Error::NeedsArea => Diagnostic::misuse(error).settled_by(Setting::Area),
        Error::Siting(SitingError::GapInArea) => Diagnostic::misuse(error).settled_by(Setting::Route),
        Error::Area(AreaError::OutOfMemory) => Diagnostic::new(error).settled_by(Setting::Area),
        Error::Area(AreaError::TooManyBands { .. }) => Diagnostic::new(error)
            .reworded(|cause| format!("{cause}; colored counts any number of viewpoints in one band")),
        Error::Viewpoint(ViewpointError::OutOfMemory | ViewpointError::MapOutOfMemory)
        | Error::Voronoi(VoronoiError::OutOfMemory)
        | Error::Siting(SitingError::TooLarge)
        | Error::Sightline(SightlineError::TooManyPairs) => Diagnostic::new(error).settled_by(Setting::Range),
        _ => Diagnostic::new(error),
    }
}
