//! The commands and their flags.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{ArgGroup, Args, Parser, Subcommand, ValueHint};
use vorvis::{Algorithm, Curvature, Metric, Number};
use vorvis_io::{Column, DecimalMark, Format, Gaps, Unit};

use crate::values::{self, Nodata, PlotFile, choice};

const EXAMPLES: &str = "\
Examples:
  Which tower serves each stretch, with a picture:
    vorvis voronoi profile.csv --viewpoints towers.csv --plot map.svg
  From a DEM and two places, with a viewpoint every 5 km:
    vorvis voronoi dem.tif --from 36.2,-84.35 --to 36.2,-84.1 --every 5000 --plot map.html
  Where a second tower is in sight, for a receiver 2 m high:
    vorvis voronoi profile.csv --viewpoints towers.csv --order 2 --target-height 2 --curvature radio
  The range that the towers need:
    vorvis min-range profile.csv --viewpoints towers.csv

Positions and ranges are in the profile's x unit, and heights in its y unit; metres by default.
Exit status: 0 done, 1 bad input, 2 bad usage.";

const METRICS: [(&str, Metric); 3] =
    [("euclidean", Metric::Euclidean), ("terrain", Metric::Terrain), ("link", Metric::Link)];
const ALGORITHMS: [(&str, Algorithm); 2] = [("auto", Algorithm::Auto), ("sweep", Algorithm::Sweep)];
const FORMATS: [(&str, Format); 4] =
    [("table", Format::Table), ("json", Format::Json), ("csv", Format::Csv), ("geojson", Format::GeoJson)];
const GAPS: [(&str, Gaps); 2] = [("error", Gaps::Error), ("interpolate", Gaps::Interpolate)];
const MARKS: [(&str, DecimalMark); 2] = [("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];
const UNITS: [(&str, Unit); 4] =
    [("m", Unit::Metre), ("km", Unit::Kilometre), ("ft", Unit::Foot), ("mi", Unit::Mile)];

fn curvatures() -> [(&'static str, Option<Curvature>); 4] {
    [
        ("none", None),
        ("geometric", Some(Curvature::geometric())),
        ("light", Some(Curvature::light())),
        ("radio", Some(Curvature::radio())),
    ]
}

/// Who sees what along an elevation profile, and which viewer is nearest: exactly
#[derive(Debug, Parser)]
#[command(name = "vorvis", version, after_help = EXAMPLES, max_term_width = 110)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// The nearest viewpoint that sees each position
    Voronoi {
        #[command(flatten)]
        kind: KindArgs,
        #[command(flatten)]
        job: Job,
    },
    /// All the viewpoints that see each position
    Colored {
        /// List who enters and leaves at each boundary, not whole sets
        #[arg(long)]
        changes: bool,
        #[command(flatten)]
        job: Job,
    },
    /// What any viewpoint sees, and the gaps
    Visible(Job),
    /// What each viewpoint sees
    Viewshed(Job),
    /// The least range, common to all viewpoints, that loses nothing: r*
    MinRange(Job),
    /// The sizes of the maps, and the bound of Theorem 1
    Stats {
        #[command(flatten)]
        kind: KindArgs,
        #[command(flatten)]
        job: Job,
    },
    /// The terrain as read, as CSV
    #[command(
        after_help = "Example:\n  vorvis profile dem.tif --from 36.2,-84.35 --to 36.2,-84.1 -o profile.csv"
    )]
    Profile {
        #[command(flatten)]
        source: SourceArgs,
        /// Either gives CSV
        #[arg(long, value_parser = ["csv", "table"], hide = true)]
        format: Option<String>,
        #[command(flatten)]
        output: OutputArgs,
    },
    /// A completion script for a shell
    #[command(after_help = "Example:\n  source <(vorvis completions bash)")]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
}

#[derive(Debug, Args)]
pub(crate) struct KindArgs {
    /// Label each position with its K nearest viewpoints in sight
    #[arg(long, value_name = "K", default_value = "1", value_parser = values::counting)]
    pub(crate) order: usize,
    /// From eye to target, along the ground, or in edges
    #[arg(long, default_value = "euclidean", value_parser = choice(METRICS))]
    pub(crate) metric: Metric,
    /// Both give the same map
    #[arg(long, default_value = "auto", value_parser = choice(ALGORITHMS))]
    pub(crate) algorithm: Algorithm,
}

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Job {
    #[command(flatten)]
    pub(crate) viewpoints: ViewpointArgs,
    #[command(flatten)]
    pub(crate) model: ModelArgs,
    #[command(flatten)]
    pub(crate) source: SourceArgs,
    /// GeoJSON needs a profile from a raster or a track
    #[arg(long, default_value = "table", help_heading = "Output", value_parser = choice(FORMATS))]
    pub(crate) format: Format,
    #[command(flatten)]
    pub(crate) output: OutputArgs,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Viewpoints (numbered from 0, in this order)")]
#[command(group = ArgGroup::new("where").args(["viewpoints", "at", "every"]).required(true).multiple(true))]
pub(crate) struct ViewpointArgs {
    /// A table with a column x (or lat and lon), and optionally name, height and range
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) viewpoints: Option<PathBuf>,
    /// Viewpoints at these positions
    #[arg(long, value_name = "X[,X…]", value_delimiter = ',', allow_hyphen_values = true, value_parser = values::listed_number)]
    pub(crate) at: Vec<Number>,
    /// A viewpoint every D, from the first vertex on
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = values::positive)]
    pub(crate) every: Option<Number>,
    /// What marks decimals in the table of viewpoints, where its numbers leave that open
    #[arg(long, value_name = "MARK", requires = "viewpoints", value_parser = choice(MARKS))]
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
    /// The Earth's curvature, with an effective radius of 1, 7/6 or 4/3 × 6,371 km
    #[arg(long, default_value = "none", value_parser = choice(curvatures()))]
    // Spelled out, so that clap does not take it for an optional flag.
    pub(crate) curvature: std::option::Option<Curvature>,
    /// The Earth's curvature, with any effective radius
    #[arg(long, value_name = "METRES", conflicts_with = "curvature", allow_hyphen_values = true, value_parser = values::positive)]
    pub(crate) effective_radius: Option<Number>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Table and track input")]
pub(crate) struct SourceArgs {
    /// A table, a GPX or GeoJSON track, or a GeoTIFF, .hgt or ASCII grid; - for standard input
    #[arg(value_name = "PROFILE", value_hint = ValueHint::FilePath, help_heading = None)]
    pub(crate) profile: PathBuf,
    /// The column of distances: a name, or a number from 1
    #[arg(long, value_name = "COLUMN", value_parser = values::column)]
    pub(crate) x_column: Option<Column>,
    /// The column of heights: a name, or a number from 1
    #[arg(long, value_name = "COLUMN", value_parser = values::column)]
    pub(crate) y_column: Option<Column>,
    /// The unit of distances
    #[arg(long, value_name = "UNIT", value_parser = choice(UNITS))]
    pub(crate) x_unit: Option<Unit>,
    /// The unit of the file's heights
    #[arg(long, value_name = "UNIT", value_parser = choice(UNITS))]
    pub(crate) y_unit: Option<Unit>,
    /// What marks decimals in a profile's table, where its numbers leave that open
    #[arg(long, value_name = "MARK", value_parser = choice(MARKS))]
    pub(crate) decimal_mark: Option<DecimalMark>,
    /// The height that marks a gap, in place of the usual -9999 and -32768; or none
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, value_parser = values::nodata)]
    pub(crate) nodata: Option<Nodata>,
    /// What to do where heights are missing
    #[arg(long, default_value = "error", value_parser = choice(GAPS))]
    pub(crate) gaps: Gaps,
    /// Which track segment, route or line to read, from 1 [default: the longest]
    #[arg(long, value_name = "N", value_parser = values::counting)]
    pub(crate) track: Option<usize>,
    #[command(flatten)]
    pub(crate) raster: RasterArgs,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Raster input")]
pub(crate) struct RasterArgs {
    /// Where the transect starts, in degrees
    #[arg(long, value_name = "LAT,LON", requires = "to", allow_hyphen_values = true, value_parser = values::pair)]
    pub(crate) from: Option<[f64; 2]>,
    /// Where it ends
    #[arg(long, value_name = "LAT,LON", requires = "from", allow_hyphen_values = true, value_parser = values::pair)]
    pub(crate) to: Option<[f64; 2]>,
    /// Take --from and --to as X,Y in the raster's own system
    #[arg(long, requires = "from")]
    pub(crate) grid_coordinates: bool,
    /// The distance between samples [default: about one cell]
    #[arg(long, value_name = "D", requires = "from", allow_hyphen_values = true, value_parser = values::positive)]
    pub(crate) step: Option<Number>,
    /// The raster's system, where it does not say: EPSG:CODE, a PROJ string, or local for plain metres
    #[arg(long, requires = "from")]
    pub(crate) crs: Option<String>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct OutputArgs {
    /// Write the result here, not to standard output
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) output: Option<PathBuf>,
    /// Also draw it, as FILE.svg or as an interactive FILE.html
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, value_parser = PathBufValueParser::new().try_map(values::plot_file))]
    pub(crate) plot: Option<PlotFile>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
}
