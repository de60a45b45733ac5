//! Times the whole command, from CSV to CSV, against its peers and its growth targets.

mod areas;
mod chart;
mod growth;
mod measure;
mod peers;
mod routes;
mod siting;
mod workload;

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::ValueEnum;

use crate::workspace;
use measure::Tools;

const PAGE: &str = "docs/performance.md";
const MARKERS: [&str; 2] = ["<!-- cargo xtask bench --record writes from here -->\n", "<!-- to here -->"];

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// An SRTM .hgt tile for the workload `real`, which is left out without one
    #[arg(long)]
    tile: Option<PathBuf>,
    /// A route over that tile, as a table of lat and lon
    #[arg(long, requires = "tile")]
    tile_route: Option<PathBuf>,
    /// A DEM in metres, and a route over it as a table of easting and northing
    #[arg(long, num_args = 2, value_names = ["DEM", "ROUTE"])]
    tujunga: Vec<PathBuf>,
    /// The Python that has GDAL and HiGHS
    #[arg(long, default_value = "python3")]
    python: PathBuf,
    /// Measure only these groups, such as `growth,cliffs`
    #[arg(long, value_delimiter = ',')]
    only: Vec<Group>,
    /// How often each command runs, unless it is quick or slow; the median counts
    #[arg(long, default_value_t = 11, value_parser = clap::value_parser!(u8).range(1..))]
    runs: u8,
    /// Leave out the peers, which take minutes
    #[arg(long)]
    no_peers: bool,
    /// Write the figures into the docs. Groups that are not measured keep theirs
    #[arg(long, requires = "tile", conflicts_with = "no_peers")]
    record: bool,
}

/// A section of the page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Group {
    /// Profiles, against CGAL and a plain scan
    Peers,
    /// How time grows with size and with options
    Growth,
    /// Scenes with small answers that a careless method takes m·n for
    Cliffs,
    /// Routes, against GDAL; and sight lines
    Routes,
    /// Areas, against GDAL
    Areas,
    /// Choosing towers, against HiGHS
    Siting,
    /// Plans for an area, and connected plans for roads
    Plans,
    /// Which arithmetic decides
    Rungs,
    /// Time against n and against m, as a picture
    Chart,
}

impl Group {
    /// The section, as Markdown.
    fn measure(self, tools: &Tools, options: &Options) -> Result<String> {
        match self {
            Self::Peers => peers::compare(tools, options),
            Self::Growth => growth::with_size_and_options(tools),
            Self::Cliffs => growth::on_cliffs(tools),
            Self::Routes => routes::compare(tools, options),
            Self::Areas => areas::compare(tools, options),
            Self::Siting => siting::compare(tools, options),
            Self::Plans => siting::plans(tools, options),
            Self::Rungs => growth::rungs(tools),
            Self::Chart if options.record => {
                fs::write(workspace("docs/pictures/scaling.svg"), chart::draw(tools)?)?;
                Ok(String::new())
            }
            Self::Chart => Ok(String::new()),
        }
    }

    fn marker(self) -> String {
        format!("\n<!-- {self:?} -->\n").to_lowercase()
    }

    /// The section as the page has it.
    fn recorded(self, figures: &str) -> &str {
        figures
            .split_once(&self.marker())
            .and_then(|(_, rest)| rest.split("\n<!-- ").next())
            .unwrap_or_default()
    }
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let page = fs::read_to_string(workspace(PAGE))?;
    let (before, (recorded, after)) = page
        .split_once(MARKERS[0])
        .and_then(|(before, rest)| Some((before, rest.split_once(MARKERS[1])?)))
        .context("the page has lost its markers")?;
    let tools = Tools::build(options)?;
    let mut figures = format!(
        "Measured on {}. Each time is the median of {} runs: more for a quick command, to fill a second, and at least three for a slow one.\n",
        measure::hardware(),
        options.runs
    );
    println!("{figures}");
    for &group in Group::value_variants() {
        figures += &group.marker();
        if options.only.is_empty() || options.only.contains(&group) {
            let section = group.measure(&tools, options)?;
            println!("{section}");
            figures += &without_targets(&section);
        } else {
            figures += group.recorded(recorded);
        }
    }
    if options.record {
        fs::write(workspace(PAGE), [before, MARKERS[0], &figures, MARKERS[1], after].concat())?;
    }
    Ok(())
}

/// The page gives users figures. It has no column headed `target` or `limit`, and no such remark in brackets.
fn without_targets(section: &str) -> String {
    let mut dropped = Vec::new();
    let mut line_for_users = |line: &str| {
        if !line.starts_with('|') {
            dropped.clear();
            let mut parts = line.split(" (");
            let first = parts.next().unwrap_or_default().to_owned();
            return parts.fold(first, |kept, part| match part.split_once(')') {
                Some((remark, rest)) if remark.starts_with("target") || remark.starts_with("limit") => {
                    kept + rest
                }
                _ => kept + " (" + part,
            });
        }
        if dropped.is_empty() {
            dropped.extend(line.split('|').map(|heading| ["target", "limit"].contains(&heading.trim())));
        }
        let cells = line.split('|').zip(&dropped).filter(|(_, is_dropped)| !**is_dropped);
        cells.map(|(cell, _)| cell).collect::<Vec<_>>().join("|")
    };
    section.lines().map(|line| line_for_users(line) + "\n").collect()
}

fn verdict(is_met: bool) -> &'static str {
    if is_met { "" } else { " **missed**" }
}

fn milliseconds(seconds: f64) -> String {
    format!("{:.1} ms", 1e3 * seconds)
}
