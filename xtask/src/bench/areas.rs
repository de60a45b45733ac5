//! Maps of whole areas, against GDAL's viewsheds.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::Result;

use super::measure::Tools;
use super::routes::{CELL, Land, STEPS, time, time_gdal, write_points};
use super::{Options, milliseconds, verdict};
use crate::run;

const TOWERS: usize = 1000;
const RAISED: &str = "--height 30 --target-height 2";
/// The tile has so many cells each way.
const SIDE: usize = STEPS as usize + 1;
const MOST_BYTES: f64 = 900e6;

fn text(path: &Path) -> String {
    path.to_string_lossy().into_owned()
}

fn megabytes(bytes: Option<f64>) -> String {
    bytes.map_or("–".into(), |bytes| format!("{:.0} MB", bytes / 1e6))
}

/// A land with a table of towers on it.
#[derive(Clone)]
struct Site {
    dem: PathBuf,
    flags: &'static str,
    towers: PathBuf,
    places: Vec<[f64; 2]>,
}

impl Site {
    fn new(land: &Land, name: &str, places: Vec<[f64; 2]>, tools: &Tools) -> Result<Self> {
        let towers = tools.folder.join(format!("{}-area-{name}.csv", land.name));
        write_points(&towers, land.header, places.iter().copied())?;
        Ok(Self { dem: land.dem.clone(), flags: land.flags, towers, places })
    }

    fn at_random(land: &Land, count: usize, tools: &Tools) -> Result<Self> {
        let (mut rng, [low, high]) = (fastrand::Rng::with_seed(1), land.bounds);
        let place = |_| [0, 1].map(|axis| low[axis] + rng.f64() * (high[axis] - low[axis]));
        Self::new(land, &count.to_string(), (0..count).map(place).collect(), tools)
    }

    /// On the highest cell of each of `parts` by `parts` parts of the tile, as a plane.
    fn on_peaks(land: &Land, parts: usize, tools: &Tools) -> Result<Self> {
        let heights = tools.tile.as_chunks().0;
        let peak = |part: usize| {
            let [columns, rows] =
                [part % parts, part / parts].map(|at| at * SIDE / parts..(at + 1) * SIDE / parts);
            let cells = rows.flat_map(|row| columns.clone().map(move |column| (column, row)));
            let (column, row) =
                cells.max_by_key(|&(column, row)| i16::from_be_bytes(heights[row * SIDE + column]))?;
            Some([column as f64 * CELL, (STEPS - row as f64) * CELL])
        };
        Self::new(land, &format!("peaks-{parts}"), (0..parts * parts).filter_map(peak).collect(), tools)
    }

    fn arguments(&self, command: &str, flags: &str, tools: &Tools) -> Vec<String> {
        let words = format!("{command} {flags} {} --threads 2", self.flags);
        let files = [text(&self.dem), "--viewpoints".into(), text(&self.towers), "-o".into()];
        words
            .split_whitespace()
            .map(Into::into)
            .chain(files)
            .chain([text(&tools.folder.join("map.tif"))])
            .collect()
    }

    /// The seconds of the whole `gdal_viewshed` command for the first tower.
    fn time_gdal_command(&self, tools: &Tools) -> Result<f64> {
        let [east, north] = self.places[0];
        let times = tools.time_commands(1, |_| {
            let mut command = Command::new("gdal_viewshed");
            command.args(format!("-q -oz 30 -tz 2 -cc 0 -ox {east} -oy {north}").split(' '));
            // It complains that a local system has no ellipsoid.
            command.arg(&self.dem).arg(tools.folder.join("gdal.tif")).stderr(Stdio::null());
            Ok(command)
        })?;
        Ok(times[0])
    }
}

/// A GeoTIFF on the grid of the tile as a plane.
fn raster(name: &str, tools: &Tools, mut value: impl FnMut(usize, usize) -> usize) -> Result<PathBuf> {
    let mut grid = format!("ncols {SIDE}\nnrows {SIDE}\nxllcenter 0\nyllcenter 0\ncellsize {CELL}\n");
    for at in 0..SIDE * SIDE {
        write!(grid, "{}{}", value(at % SIDE, at / SIDE), if (at + 1) % SIDE == 0 { '\n' } else { ' ' })?;
    }
    let [ascii, tiff] = ["asc", "tif"].map(|extension| tools.folder.join(format!("{name}.{extension}")));
    fs::write(&ascii, grid)?;
    let flags = ["-q", "-ot", "Int16", "-a_srs", r#"LOCAL_CS["plane",UNIT["metre",1]]"#];
    run(Command::new("gdal_translate").args(flags).arg(ascii).arg(&tiff)).map(|()| tiff)
}

pub(super) fn compare(tools: &Tools, options: &Options) -> Result<String> {
    let Some((tujunga, degrees)) = Land::tujunga(options)?.zip(Land::white_in_degrees(options)?) else {
        eprintln!("areas are left out: they need --tile, --tile-route and --tujunga");
        return Ok(String::new());
    };
    let (white, fine) = (degrees.as_plane("white", 1201, tools)?, degrees.as_plane("fine", 3603, tools)?);
    let lands = [&tujunga, &white, &fine, &degrees];
    Ok(against_gdal(lands, tools, options)? + "\n" + &growth(lands, tools)?)
}

fn against_gdal([tujunga, white, fine, _]: [&Land; 4], tools: &Tools, options: &Options) -> Result<String> {
    let random = |land| Site::at_random(land, TOWERS, tools);
    let peaks = Site::on_peaks(white, 10, tools)?;
    let rows = [
        ("voronoi", "tujunga, 1,000 at random", random(tujunga)?, 8.0),
        ("voronoi", "white, 1,000 at random", random(white)?, 7.0),
        ("voronoi", "fine, 1,000 at random", random(fine)?, 15.0),
        ("colored", "tujunga, 1,000 at random", random(tujunga)?, 7.0),
        ("voronoi", "white, 100 peaks", peaks.clone(), 1.5),
        ("height-needed", "white, 100 peaks", peaks, 1.0),
        ("visible", "fine, one at random", Site::at_random(fine, 1, tools)?, 0.5),
        ("visible", "fine, the highest peak", Site::on_peaks(fine, 1, tools)?, 0.5),
    ];
    let mut table =
        "| command | raster and towers | vorvis | peak memory | GDAL | ratio | target |\n".to_owned();
    table += "|---|---|--:|--:|--:|--:|--:|\n";
    for (command, name, site, target) in rows {
        let flags = if command == "height-needed" { "--height 30" } else { RAISED };
        let arguments = site.arguments(command, flags, tools);
        let memory = tools.peak_bytes_of(&arguments)?;
        let ours = time(tools, &[arguments])?[0];
        let theirs = match site.places.len() {
            _ if options.no_peers => None,
            1 => Some(site.time_gdal_command(tools)?),
            towers => Some(time_gdal(&site.dem, &site.towers, options)? * towers as f64),
        };
        let against = theirs.map_or(format!("– | – | {target}×"), |theirs| {
            let is_met = theirs / ours >= target && memory.is_none_or(|bytes| bytes < MOST_BYTES);
            format!("{theirs:.2} s | {:.1}× | {target}×{}", theirs / ours, verdict(is_met))
        });
        let memory = megabytes(memory);
        writeln!(table, "| `{command}` | {name} | {} | {memory} | {against} |", milliseconds(ours))?;
    }
    Ok(table)
}

fn growth([tujunga, white, fine, degrees]: [&Land; 4], tools: &Tools) -> Result<String> {
    let map = |site: &Site, flags: &str| site.arguments("voronoi", flags, tools);
    let random = |land, towers| Ok::<_, anyhow::Error>(map(&Site::at_random(land, towers, tools)?, RAISED));
    let mountains = Site::at_random(white, TOWERS, tools)?;
    let with = |flags: &str| map(&mountains, &format!("{RAISED} {flags}"));
    let lying_on = |dem: PathBuf| map(&Site { dem, ..mountains.clone() }, "--height 0 --target-height 0");
    let mut rng = fastrand::Rng::with_seed(1);
    let canopy = raster("canopy", tools, |_, _| if rng.u8(..10) < 3 { 0 } else { rng.usize(..=25) })?;
    let curved = map(&Site::at_random(degrees, TOWERS, tools)?, &format!("{RAISED} --curvature radio"));
    let changes = [
        (
            "tujunga, ten times the towers",
            random(tujunga, TOWERS)?,
            random(tujunga, 10 * TOWERS)?,
            Some(12.0),
        ),
        ("white → fine, nine times the cells", with(""), random(fine, TOWERS)?, Some(10.8)),
        ("white → in degrees, with curvature", with(""), curved, Some(2.0)),
        ("white → under 1 m of clutter", with(""), with("--clutter 1"), Some(2.0)),
        (
            "white → under rough canopy",
            with(""),
            [with(""), vec!["--clutter".into(), text(&canopy)]].concat(),
            None,
        ),
        ("white → level sea", with(""), lying_on(raster("sea", tools, |_, _| 0)?), Some(5.0)),
        (
            "white → a tilted plane",
            with(""),
            lying_on(raster("tilt", tools, |x, y| 3 * x + 2 * y)?),
            Some(5.0),
        ),
        ("white → a range of 10 km", with(""), with("--range 10000"), None),
    ];
    let mut table =
        "| change | from | to | growth | peak memory | limit |\n|---|--:|--:|--:|--:|--:|\n".to_owned();
    for (name, before, after, limit) in changes {
        let memory = megabytes(tools.peak_bytes_of(&after)?);
        let times = time(tools, &[before, after])?;
        let ([before, after], growth) = ([times[0], times[1]].map(milliseconds), times[1] / times[0]);
        let limit = limit.map_or("–".into(), |limit: f64| format!("{limit}×{}", verdict(growth <= limit)));
        writeln!(table, "| {name} | {before} | {after} | {growth:.1}× | {memory} | {limit} |")?;
    }
    Ok(table)
}
