//! The commands, and the flags that only some of them have.

mod reading;
mod scene;
mod source;

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Arg, Args, Parser, Subcommand, ValueHint};
use vorvis::{Algorithm, Metric, Number};
use vorvis_io::Format;

pub(crate) use reading::{ListArgs, ReadingArgs};
pub(crate) use scene::{ModelArgs, ViewpointArgs};
pub(crate) use source::SourceArgs;

use crate::values::{self, PlotFile, choice};

const EXAMPLES: &str = "\
Examples:
  Which camera serves each cell of a DEM, as a GeoTIFF and a picture:
    vorvis voronoi dem.tif --viewpoints cameras.csv --height 20 -o map.tif --plot map.html
  Which tower serves each stretch of a profile, with a picture:
    vorvis voronoi profile.csv --viewpoints towers.csv --plot map.svg
  The same along a winding road over a DEM:
    vorvis voronoi dem.tif --route road.gpx --viewpoints towers.csv --height 30 --plot map.html
  The fewest hilltop towers that cover 95% of that road:
    vorvis site dem.tif --route road.gpx --summits 3000 --height 30 --share 95 --plot plan.html
  Which towers see each other:
    vorvis sightlines dem.tif --viewpoints towers.csv --curvature radio --frequency 915

Positions and ranges are in the profile's x unit, and heights in its y unit; metres by default.
Exit status: 0 done, 1 bad input, 2 bad usage.";

const UNITS: &str =
    "Positions and ranges are in the profile's x unit, and heights in its y unit; metres by default.";

/// Leaves flags that mean nothing to a command out of its help.
fn hiding(flags: &[&str]) -> impl Fn(Arg) -> Arg {
    move |flag| if flags.contains(&flag.get_id().as_str()) { flag.hide(true) } else { flag }
}

/// Who sees what over terrain, which viewer is nearest, and where viewers should stand: exactly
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
        /// The same, with no whole sets even in GeoJSON and KML
        #[arg(long)]
        only_changes: bool,
        #[command(flatten)]
        job: Job,
    },
    /// What any viewpoint sees, and the gaps
    Visible(Job),
    /// What each viewpoint sees
    Viewshed(Job),
    /// The least range, common to all viewpoints, that loses nothing: r*
    MinRange(Job),
    /// How tall a target on each cell of an area must be to be in sight
    #[command(mut_args(hiding(&["target_height", "route", "route_heights", "route_crs", "from", "to", "step", "at", "every", "clearing", "x_column", "y_column", "decimal_mark", "track"])))]
    HeightNeeded(Job),
    /// The sizes of the maps, and the bound of Theorem 1
    Stats {
        #[command(flatten)]
        kind: KindArgs,
        #[command(flatten)]
        job: Job,
    },
    /// The fewest or cheapest of the viewpoints that cover the line or the area
    #[command(
        after_help = "Example:\n  vorvis site dem.tif --route road.gpx --summits 3000 --height 30 --share 95 --plot plan.html"
    )]
    Site {
        #[command(flatten)]
        goal: GoalArgs,
        /// All chosen towers must reach each other through links
        #[arg(long, help_heading = "Links")]
        connected: bool,
        #[command(flatten)]
        links: LinkArgs,
        #[command(flatten)]
        job: Job,
    },
    /// Which viewpoints see each other, where lines are blocked, and how much higher they must be
    #[command(
        mut_args(hiding(&["target_height", "beam"])),
        after_help = "This is geometry, not a model of signal loss. On a DEM it needs no route.\n\nExample:\n  \
            vorvis sightlines dem.tif --viewpoints towers.csv --curvature radio --frequency 915"
    )]
    Sightlines {
        #[command(flatten)]
        links: LinkArgs,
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
        #[command(flatten)]
        reading: ReadingArgs,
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
    /// Give each position its K nearest viewpoints in sight
    #[arg(long, value_name = "K", default_value = "1", value_parser = values::counting)]
    pub(crate) order: usize,
    /// euclidean; or, on a profile, terrain or link
    #[arg(long, default_value = "euclidean", hide_possible_values = true, value_parser = choice(Metric::WORDS))]
    pub(crate) metric: Metric,
    /// auto or sweep, which give the same map
    #[arg(long, default_value = "auto", hide_possible_values = true, value_parser = choice(Algorithm::WORDS))]
    pub(crate) algorithm: Algorithm,
}

#[derive(Debug, Args)]
#[command(
    next_help_heading = "Goal (one at most; by default, the least cost that covers all that can be covered)"
)]
pub(crate) struct GoalArgs {
    /// Cover P percent of the line or the area
    #[arg(long, value_name = "P", allow_hyphen_values = true, value_parser = values::percentage)]
    pub(crate) share: Option<Number>,
    /// Cover as much as N new towers can
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    pub(crate) towers: Option<usize>,
    /// Cover as much as a cost of C can
    #[arg(long, value_name = "C", allow_hyphen_values = true, value_parser = values::not_negative)]
    pub(crate) budget: Option<Number>,
    /// Cover each stretch K times, or by all that see it
    #[arg(long, value_name = "K", allow_hyphen_values = true, value_parser = values::counting)]
    pub(crate) times: Option<usize>,
    /// Leave no gap longer than G that a candidate could shorten
    #[arg(long, value_name = "G", allow_hyphen_values = true, value_parser = values::not_negative)]
    pub(crate) max_gap: Option<Number>,
    /// Then give the best plan found, with its bound
    #[arg(long, value_name = "SECONDS", default_value = "60", help_heading = "Plan", allow_hyphen_values = true, value_parser = values::seconds)]
    pub(crate) time_limit: Duration,
    /// Save the chosen towers as .csv, .geojson or .kml, for --viewpoints
    #[arg(long, value_name = "FILE", help_heading = "Plan", value_hint = ValueHint::FilePath)]
    pub(crate) save: Option<PathBuf>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Links")]
pub(crate) struct LinkArgs {
    /// Join towers within R of each other, whatever their own ranges
    #[arg(long, value_name = "R", allow_hyphen_values = true, value_parser = values::not_negative)]
    pub(crate) link_range: Option<Number>,
    /// Measure clearance in Fresnel radii at this frequency; a link needs 0.6
    #[arg(long, value_name = "MHZ", allow_hyphen_values = true, value_parser = values::positive)]
    pub(crate) frequency: Option<Number>,
}

#[derive(Debug, Args)]
#[command(after_help = UNITS)]
pub(crate) struct Job {
    #[command(flatten)]
    pub(crate) source: SourceArgs,
    #[command(flatten)]
    pub(crate) viewpoints: ViewpointArgs,
    #[command(flatten)]
    pub(crate) model: ModelArgs,
    /// table (default), json, csv, geojson, kml; for an area, also geotiff or kmz
    #[arg(long, hide_possible_values = true, help_heading = "Output", value_parser = choice(Format::WORDS))]
    pub(crate) format: Option<Format>,
    #[command(flatten)]
    pub(crate) output: OutputArgs,
    #[command(flatten)]
    pub(crate) reading: ReadingArgs,
    #[command(flatten)]
    pub(crate) list: ListArgs,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct OutputArgs {
    /// Write the result here; for an area, FILE.tif or FILE.kmz sets the format
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) output: Option<PathBuf>,
    /// Also draw it, as FILE.svg or as an interactive FILE.html
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, value_parser = PathBufValueParser::new().try_map(values::plot_file))]
    pub(crate) plot: Option<PlotFile>,
    /// Head the plot with this
    #[arg(long, value_name = "TEXT", requires = "plot")]
    pub(crate) title: Option<String>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
    #[arg(skip)]
    pub(crate) omits_sets: bool,
}
