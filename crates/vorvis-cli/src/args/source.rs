//! The flags that say what the ground is, and how to read it.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use vorvis::Number;
use vorvis_io::{Column, DecimalMark, Gaps, RouteHeights, Unit};

use crate::values::{self, Nodata, PlaceColumns, TrackChoice, choice};

#[derive(Debug, Args)]
#[command(next_help_heading = "What to map of a DEM (by default, all its cells)")]
pub(crate) struct SourceArgs {
    /// A profile (a table or a track), or a DEM (rasters, a folder or a VRT); - for standard input
    #[arg(value_name = "SOURCE", required = true, value_hint = ValueHint::AnyPath, help_heading = None)]
    pub(crate) files: Vec<PathBuf>,
    /// Only the cells in this outline: GeoJSON, KML, a shapefile or a GeoPackage
    #[arg(long, value_name = "FILE", conflicts_with_all = ["route", "from"], value_hint = ValueHint::FilePath)]
    pub(crate) area: Option<PathBuf>,
    /// The outline's system, whatever its file says
    #[arg(long, value_name = "CRS", requires = "area")]
    pub(crate) area_crs: Option<String>,
    /// Or follow this route: the same, GPX, or a table of lat and lon
    #[arg(long, value_name = "FILE", conflicts_with_all = ["from", "to", "step"], value_hint = ValueHint::FilePath)]
    pub(crate) route: Option<PathBuf>,
    /// Whose heights the route has [default: ground]
    #[arg(long, value_name = "WHOSE", requires = "route", value_parser = choice(RouteHeights::WORDS))]
    pub(crate) route_heights: Option<RouteHeights>,
    /// The route's or the track's system, whatever its file says
    #[arg(long, value_name = "CRS")]
    pub(crate) route_crs: Option<String>,
    /// Or cut a straight profile, from here
    #[arg(long, value_name = "LAT,LON", requires = "to", allow_hyphen_values = true, value_parser = values::pair)]
    pub(crate) from: Option<[f64; 2]>,
    /// To here
    #[arg(long, value_name = "LAT,LON", requires = "from", allow_hyphen_values = true, value_parser = values::pair)]
    pub(crate) to: Option<[f64; 2]>,
    /// The distance between its samples [default: at each row and column]
    #[arg(long, value_name = "D", requires = "from", allow_hyphen_values = true, value_parser = values::positive)]
    pub(crate) step: Option<Number>,
    /// Places are X,Y, or easting and northing, in the raster's own system
    #[arg(long)]
    pub(crate) grid_coordinates: bool,
    /// The raster's system: EPSG:CODE, a PROJ string, or local for plain metres
    #[arg(long)]
    pub(crate) crs: Option<String>,
    #[command(flatten)]
    pub(crate) reading: ReadingArgs,
}

impl SourceArgs {
    pub(crate) fn inputs(&self) -> Vec<&Path> {
        self.files.iter().chain(&self.route).chain(&self.area).map(Path::new).collect()
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Reading files")]
pub(crate) struct ReadingArgs {
    /// The column of distances: a name, or a number from 1
    #[arg(long, value_name = "COLUMN", value_parser = values::column)]
    pub(crate) x_column: Option<Column>,
    /// The column of heights: a name, or a number from 1
    #[arg(long, value_name = "COLUMN", value_parser = values::column)]
    pub(crate) y_column: Option<Column>,
    /// The columns of places, in any table that has them
    #[arg(long, value_name = "LAT,LON", value_parser = values::place_columns)]
    pub(crate) place_columns: Vec<PlaceColumns>,
    /// The layer, sheet or zipped file to read, in any input that has it
    #[arg(long, value_name = "NAME")]
    pub(crate) layer: Vec<String>,
    /// The unit of distances
    #[arg(long, value_name = "UNIT", value_parser = choice(Unit::WORDS))]
    pub(crate) x_unit: Option<Unit>,
    /// The unit of the file's heights
    #[arg(long, value_name = "UNIT", value_parser = choice(Unit::WORDS))]
    pub(crate) y_unit: Option<Unit>,
    /// What marks decimals in the table
    #[arg(long, value_name = "MARK", value_parser = choice(DecimalMark::WORDS))]
    pub(crate) decimal_mark: Option<DecimalMark>,
    /// The height that marks a gap, in place of the usual -9999 and -32768; or none
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, value_parser = values::nodata)]
    pub(crate) nodata: Option<Nodata>,
    /// What to do where heights are missing; zero takes them as sea [default: error; an area leaves them out]
    #[arg(long, value_parser = choice(Gaps::WORDS))]
    pub(crate) gaps: Option<Gaps>,
    /// Raise all ground below H to H, so that no sight line passes through water
    #[arg(long, value_name = "H", allow_hyphen_values = true, value_parser = values::number)]
    pub(crate) sea_level: Option<Number>,
    /// Which of a file's tracks to read, from 1 [default: the longest]
    #[arg(long, value_name = "N|all", value_parser = values::track)]
    pub(crate) track: Option<TrackChoice>,
}
