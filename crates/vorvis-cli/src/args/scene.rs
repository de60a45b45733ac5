//! The flags that place viewpoints and choose the model.

use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueHint};
use vorvis::{Curvature, Number};
use vorvis_io::{Column, DecimalMark};

use crate::values::{self, choice};

const LIST: &str = "Reading the list of sites";

#[derive(Debug, Args)]
#[command(next_help_heading = "Viewpoints (numbered from 0, in this order)")]
#[command(group = ArgGroup::new("where").args(["viewpoints", "at", "every", "summits"]).required(true).multiple(true))]
pub(crate) struct ViewpointArgs {
    /// A list of sites: a table (x, or lat and lon; perhaps name, height, range) or a map file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) viewpoints: Option<PathBuf>,
    /// Viewpoints at these positions
    #[arg(long, value_name = "X[,X…]", value_delimiter = ',', allow_hyphen_values = true, value_parser = values::listed_number)]
    pub(crate) at: Vec<Number>,
    /// A viewpoint every D, from the start of the line on
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = values::positive)]
    pub(crate) every: Option<Number>,
    /// A viewpoint on each hilltop of the profile or the area, or within D of the area or the route
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = values::not_negative)]
    pub(crate) summits: Option<Option<Number>>,
    /// Keep an area's N most isolated hilltops [default: 2000]
    #[arg(long, value_name = "N", requires = "summits", value_parser = values::counting)]
    pub(crate) max_summits: Option<usize>,
    /// Its column altitude is the eye's height above sea level
    #[arg(long, help_heading = LIST)]
    pub(crate) eye_altitude: bool,
    /// Its column of heights above the ground: a name, a number from 1, or none
    #[arg(long, value_name = "COLUMN", requires = "viewpoints", help_heading = LIST, value_parser = values::column)]
    pub(crate) height_column: Option<Column>,
    /// Its column of ranges
    #[arg(long, value_name = "COLUMN", requires = "viewpoints", help_heading = LIST, value_parser = values::column)]
    pub(crate) range_column: Option<Column>,
    /// Its column of names
    #[arg(long, value_name = "COLUMN", requires = "viewpoints", help_heading = LIST, value_parser = values::column)]
    pub(crate) name_column: Option<Column>,
    /// Its system, whatever it says itself
    #[arg(long, value_name = "CRS", requires = "viewpoints", help_heading = LIST)]
    pub(crate) viewpoints_crs: Option<String>,
    /// Skip and list rows that are blank, far off or beyond the DEM
    #[arg(long, requires = "viewpoints", help_heading = LIST)]
    pub(crate) skip_rows: bool,
    /// What marks its decimals
    #[arg(long, value_name = "MARK", requires = "viewpoints", help_heading = LIST, value_parser = choice(DecimalMark::WORDS))]
    pub(crate) viewpoints_decimal_mark: Option<DecimalMark>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Model")]
pub(crate) struct ModelArgs {
    /// The height of each eye above the ground, unless its row gives one
    #[arg(long, value_name = "H", default_value = "0", allow_hyphen_values = true, value_parser = values::not_negative)]
    pub(crate) height: Number,
    /// The height above the ground of what is looked at
    #[arg(long, value_name = "H", default_value = "0", allow_hyphen_values = true, value_parser = values::not_negative)]
    pub(crate) target_height: Number,
    /// The slant distance that each viewpoint sees, unless its row gives one
    #[arg(long, value_name = "R", allow_hyphen_values = true, value_parser = values::not_negative)]
    pub(crate) range: Option<Number>,
    /// The width of each sector whose row gives only an azimuth
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true, value_parser = values::beam)]
    pub(crate) beam: Option<Number>,
    /// Trees and buildings on a DEM: a raster of heights above the ground, or one height for all
    #[arg(long, value_name = "FILE|H", allow_negative_numbers = true, value_hint = ValueHint::AnyPath)]
    pub(crate) clutter: Option<PathBuf>,
    /// The same from a surface model (DSM), of heights above the sea
    #[arg(long, value_name = "FILE", conflicts_with = "clutter", value_hint = ValueHint::AnyPath)]
    pub(crate) surface: Option<PathBuf>,
    /// No clutter stands within D of the route
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = values::not_negative)]
    pub(crate) clearing: Option<Number>,
    /// The Earth's curvature, with an effective radius of 1, 7/6 or 4/3 × 6,371 km
    #[arg(long, default_value = "none", value_parser = choice(Curvature::words()))]
    // Spelled out, so that clap does not take it for an optional flag.
    pub(crate) curvature: std::option::Option<Curvature>,
    /// The Earth's curvature, with any effective radius
    #[arg(long, value_name = "METRES", conflicts_with = "curvature", allow_hyphen_values = true, value_parser = values::positive)]
    pub(crate) effective_radius: Option<Number>,
}
