//! The flags that place viewpoints and choose the model.

use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueHint};
use vorvis::{Curvature, Number};

use crate::values::{self, choice};

#[derive(Debug, Args)]
#[command(next_help_heading = "Viewpoints (numbered from 0, in this order)")]
#[command(group = ArgGroup::new("where").args(["viewpoints", "at", "every", "summits"]).required(true).multiple(true))]
pub(crate) struct ViewpointArgs {
    /// A map file, or a table: x, or lat and lon; perhaps name, height, range
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) viewpoints: Option<PathBuf>,
    /// Viewpoints at these positions
    #[arg(long, value_name = "X[,X…]", value_delimiter = ',', allow_hyphen_values = true, value_parser = values::listed_number)]
    pub(crate) at: Vec<Number>,
    /// One every D, from the start of the line on
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = values::positive)]
    pub(crate) every: Option<Number>,
    /// One on each hilltop, or on each within D of the route or the area
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = values::not_negative)]
    pub(crate) summits: Option<Option<Number>>,
    /// Keep an area's N most isolated hilltops [default: 2000]
    #[arg(long, value_name = "N", requires = "summits", value_parser = values::counting)]
    pub(crate) max_summits: Option<usize>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Model")]
pub(crate) struct ModelArgs {
    /// Of each eye above the ground, unless its row says
    #[arg(long, value_name = "H", default_value = "0", allow_hyphen_values = true, value_parser = values::not_negative)]
    pub(crate) height: Number,
    /// Of what is looked at, above the ground
    #[arg(long, value_name = "H", default_value = "0", allow_hyphen_values = true, value_parser = values::not_negative)]
    pub(crate) target_height: Number,
    /// The slant distance that each viewpoint sees, unless its row says
    #[arg(long, value_name = "R", allow_hyphen_values = true, value_parser = values::not_negative)]
    pub(crate) range: Option<Number>,
    /// The width of each sector whose row gives only an azimuth
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true, value_parser = values::beam)]
    pub(crate) beam: Option<Number>,
    /// Trees and buildings: a raster of their heights, or one for all
    #[arg(long, value_name = "FILE|H", allow_negative_numbers = true, value_hint = ValueHint::AnyPath)]
    pub(crate) clutter: Option<PathBuf>,
    /// The same from a surface model (DSM), of heights above the sea
    #[arg(long, value_name = "FILE", conflicts_with = "clutter", value_hint = ValueHint::AnyPath)]
    pub(crate) surface: Option<PathBuf>,
    /// No clutter stands within D of the route
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = values::not_negative)]
    pub(crate) clearing: Option<Number>,
    /// The Earth's: none (default), geometric, light or radio
    #[arg(long, value_name = "KIND", default_value = "none", hide_default_value = true, hide_possible_values = true, value_parser = choice(Curvature::words()))]
    // Spelled out, so that clap does not take it for an optional flag.
    pub(crate) curvature: std::option::Option<Curvature>,
    /// Or that of any radius; geometric is 6371000
    #[arg(long, value_name = "METRES", conflicts_with = "curvature", allow_hyphen_values = true, value_parser = values::positive)]
    pub(crate) effective_radius: Option<Number>,
}
