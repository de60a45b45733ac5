//! The flags that say what the ground is.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use vorvis::Number;
use vorvis_io::RouteHeights;

use crate::values::{self, choice};

#[derive(Debug, Args)]
#[command(next_help_heading = "What to map of a DEM (by default, all its cells)")]
pub(crate) struct SourceArgs {
    /// A profile (table or track) or a DEM (rasters, folder or VRT); - for standard input
    #[arg(value_name = "SOURCE", required = true, value_hint = ValueHint::AnyPath, help_heading = None)]
    pub(crate) files: Vec<PathBuf>,
    /// Only the cells in this outline: GeoJSON, KML, shapefile or GeoPackage
    #[arg(long, value_name = "FILE", conflicts_with_all = ["route", "from"], value_hint = ValueHint::FilePath)]
    pub(crate) area: Option<PathBuf>,
    /// Or follow this route: the same, GPX, or a table of lat and lon
    #[arg(long, value_name = "FILE", conflicts_with_all = ["from", "to", "step"], value_hint = ValueHint::FilePath)]
    pub(crate) route: Option<PathBuf>,
    /// The route's heights: ground (default), own or above-ground
    #[arg(long, hide_possible_values = true, value_name = "WHOSE", requires = "route", value_parser = choice(RouteHeights::WORDS))]
    pub(crate) route_heights: Option<RouteHeights>,
    /// Or cut a straight profile, from here
    #[arg(long, value_name = "LAT,LON", requires = "to", allow_hyphen_values = true, value_parser = values::pair)]
    pub(crate) from: Option<[f64; 2]>,
    /// To here
    #[arg(long, value_name = "LAT,LON", requires = "from", allow_hyphen_values = true, value_parser = values::pair)]
    pub(crate) to: Option<[f64; 2]>,
    /// The distance between its samples [default: at each row and column]
    #[arg(long, value_name = "D", requires = "from", allow_hyphen_values = true, value_parser = values::positive)]
    pub(crate) step: Option<Number>,
    /// The outline's system, whatever its file says
    #[arg(long, value_name = "CRS", requires = "area")]
    pub(crate) area_crs: Option<String>,
    /// The route's or the track's system, whatever its file says
    #[arg(long, value_name = "CRS")]
    pub(crate) route_crs: Option<String>,
    /// Places are X,Y, or easting and northing, in the raster's own system
    #[arg(long)]
    pub(crate) grid_coordinates: bool,
    /// The raster's system: EPSG:CODE, a PROJ string, or local for metres
    #[arg(long)]
    pub(crate) crs: Option<String>,
}

impl SourceArgs {
    pub(crate) fn inputs(&self) -> Vec<&Path> {
        self.files.iter().chain(&self.route).chain(&self.area).map(Path::new).collect()
    }
}
