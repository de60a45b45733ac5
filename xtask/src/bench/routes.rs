//! Routes over real ground, against GDAL's viewsheds.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::measure::Tools;
use super::{Options, milliseconds, verdict};
use crate::{run, workspace};

const TOWERS: usize = 1000;
/// Towers stand within this many metres, east and north, of the route's points.
const SCATTER: f64 = 2000.0;
/// The tile is taken as a plane of cells this wide, and has this many steps each way.
pub(super) const CELL: f64 = 78.0;
pub(super) const STEPS: f64 = 1200.0;

/// A DEM, a route, and how to write places on it.
pub(super) struct Land {
    pub(super) name: &'static str,
    pub(super) dem: PathBuf,
    route: PathBuf,
    pub(super) header: &'static str,
    pub(super) flags: &'static str,
    points: Vec<[f64; 2]>,
    /// The metres in a step of each coordinate.
    metres: f64,
    /// The least and the greatest of each coordinate at which a tower may stand.
    pub(super) bounds: [[f64; 2]; 2],
}

fn points_of(route: &Path) -> Result<Vec<[f64; 2]>> {
    let point =
        |line: &str| line.split_once(',').and_then(|(a, b)| Some([a.parse().ok()?, b.trim().parse().ok()?]));
    fs::read_to_string(route)?
        .lines()
        .skip(1)
        .map(|line| point(line).context("a route has two columns"))
        .collect()
}

pub(super) fn write_points(path: &Path, header: &str, points: impl Iterator<Item = [f64; 2]>) -> Result<()> {
    Ok(fs::write(
        path,
        format!("{header}\n") + &points.map(|[a, b]| format!("{a:.7},{b:.7}\n")).collect::<String>(),
    )?)
}

impl Land {
    /// Big Tujunga, in UTM.
    pub(super) fn tujunga(options: &Options) -> Result<Option<Self>> {
        let [dem, route] = &options.tujunga[..] else { return Ok(None) };
        let info = String::from_utf8(
            Command::new("gdalinfo").arg(dem).output().context("it needs GDAL's tools")?.stdout,
        )?;
        let corner = |name: &str| {
            let numbers = info.split_once(name)?.1.split(['(', ')']).nth(1)?.split_once(',')?;
            Some([numbers.0.trim().parse::<f64>().ok()?, numbers.1.trim().parse().ok()?])
        };
        let (low, high) =
            corner("Lower Left").zip(corner("Upper Right")).context("gdalinfo gave no corners")?;
        Ok(Some(Self {
            name: "tujunga",
            dem: dem.clone(),
            route: route.clone(),
            header: "easting,northing",
            flags: "--grid-coordinates",
            points: points_of(route)?,
            metres: 1.0,
            bounds: [low.map(|at| at + 100.0), high.map(|at| at - 100.0)],
        }))
    }

    /// The tile as it is, in degrees.
    pub(super) fn white_in_degrees(options: &Options) -> Result<Option<Self>> {
        let Some((dem, route)) = options.tile.clone().zip(options.tile_route.clone()) else {
            return Ok(None);
        };
        let points = points_of(&route)?;
        let corner = points[0].map(f64::floor);
        let bounds = [0.003, 0.997].map(|inset| corner.map(|at| at + inset));
        Ok(Some(Self {
            name: "degrees",
            dem,
            route,
            header: "lat,lon",
            flags: "",
            points,
            metres: CELL * STEPS,
            bounds,
        }))
    }

    /// The same as a plane, with `size` cells each way.
    pub(super) fn as_plane(&self, name: &'static str, size: u32, tools: &Tools) -> Result<Self> {
        let corner = self.points[0].map(f64::floor);
        let in_plane =
            |[lat, lon]: [f64; 2]| [(lon - corner[1]) * self.metres, (lat - corner[0]) * self.metres];
        let (dem, route) =
            (tools.folder.join(format!("{name}.tif")), tools.folder.join(format!("{name}-route.csv")));
        let (low, high) = (-CELL / 2.0, self.metres + CELL / 2.0);
        let flags = format!("-q -outsize {size} {size} -r bilinear -a_ullr {low} {high} {high} {low} -a_srs");
        let mut translate = Command::new("gdal_translate");
        run(translate
            .args(flags.split(' '))
            .arg(r#"LOCAL_CS["plane",UNIT["metre",1]]"#)
            .arg(&self.dem)
            .arg(&dem))?;
        let (header, points) =
            ("easting,northing", self.points.iter().copied().map(in_plane).collect::<Vec<_>>());
        write_points(&route, header, points.iter().copied())?;
        let (flags, bounds) = ("--grid-coordinates --crs local", self.bounds.map(in_plane));
        Ok(Self { name, dem, route, header, flags, points, metres: 1.0, bounds })
    }

    /// A raster on the same grid: four cells in five hold trees of 5 to 25 m, each drawn on its own.
    fn canopy(&self, tools: &Tools) -> Result<PathBuf> {
        let [cells, canopy] =
            ["bin", "tif"].map(|ending| tools.folder.join(format!("{}-canopy.{ending}", self.name)));
        // An ENVI raster is its bare bytes, with the grid in a file beside them.
        let as_bytes = "-q -of ENVI -ot Byte -a_nodata none".split(' ');
        run(Command::new("gdal_translate").args(as_bytes).arg(&self.dem).arg(&cells))?;
        let mut rng = fastrand::Rng::with_seed(1);
        let tree = |_| if rng.u8(..5) == 0 { 0 } else { rng.u8(5..=25) };
        fs::write(&cells, (0..fs::metadata(&cells)?.len()).map(tree).collect::<Vec<u8>>())?;
        run(Command::new("gdal_translate").arg("-q").arg(&cells).arg(&canopy))?;
        Ok(canopy)
    }

    /// A table of so many towers, scattered round the route.
    fn towers(&self, count: usize, tools: &Tools) -> Result<PathBuf> {
        let (mut rng, path) =
            (fastrand::Rng::with_seed(1), tools.folder.join(format!("{}-{count}.csv", self.name)));
        let scattered = std::iter::repeat_with(|| {
            self.points[rng.usize(..self.points.len())]
                .map(|at| at + (2.0 * rng.f64() - 1.0) * SCATTER / self.metres)
        });
        let is_inside = |point: &[f64; 2]| {
            (0..2).all(|axis| (self.bounds[0][axis]..self.bounds[1][axis]).contains(&point[axis]))
        };
        write_points(&path, self.header, scattered.filter(is_inside).take(count)).map(|()| path)
    }

    /// The arguments that run `command` with so many towers.
    pub(super) fn arguments(&self, command: &str, towers: usize, tools: &Tools) -> Result<Vec<String>> {
        let mut arguments: Vec<String> =
            format!("{command} --height 30 --target-height 2 --threads 2 {}", self.flags)
                .split_whitespace()
                .map(Into::into)
                .collect();
        let path = |path: &Path| path.to_string_lossy().into_owned();
        arguments.extend([path(&self.dem), "--viewpoints".into(), path(&self.towers(towers, tools)?)]);
        if !command.starts_with("sightlines") {
            arguments.extend(["--route".into(), path(&self.route)]);
        }
        Ok(arguments)
    }
}

/// The seconds that GDAL takes for each tower of a table.
pub(super) fn time_gdal(dem: &Path, towers: &Path, options: &Options) -> Result<f64> {
    let mut python = Command::new(&options.python);
    let output = python.arg(workspace("xtask/peers/gdal_viewsheds.py")).arg(dem).arg(towers).output()?;
    ensure!(output.status.success(), "GDAL failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?.trim().parse()?)
}

/// The median seconds of each list of arguments.
pub(super) fn time(tools: &Tools, runs: &[Vec<String>]) -> Result<Vec<f64>> {
    tools.time_commands(runs.len(), |at| {
        tools.with_arguments(Command::new(tools.folder.join("vorvis")), &runs[at])
    })
}

pub(super) fn compare(tools: &Tools, options: &Options) -> Result<String> {
    const MAP: &str = "voronoi --format csv";
    let Some((tujunga, degrees)) = Land::tujunga(options)?.zip(Land::white_in_degrees(options)?) else {
        eprintln!("routes are left out: they need --tile, --tile-route and --tujunga");
        return Ok(String::new());
    };
    let (white, fine) = (degrees.as_plane("white", 1201, tools)?, degrees.as_plane("fine", 3603, tools)?);
    let mut table =
        "| workload | vorvis | peak memory | GDAL | ratio | target |\n|---|--:|--:|--:|--:|--:|\n".to_owned();
    for (land, target) in [(&tujunga, 70.0), (&white, 70.0), (&fine, 270.0)] {
        let arguments = land.arguments(MAP, TOWERS, tools)?;
        let memory =
            tools.peak_bytes_of(&arguments)?.map_or("–".into(), |bytes| format!("{:.0} MB", bytes / 1e6));
        let ours = time(tools, &[arguments])?[0];
        let theirs = (!options.no_peers).then(|| time_gdal(&land.dem, &land.towers(TOWERS, tools)?, options));
        let theirs = theirs.transpose()?.map(|each| each * TOWERS as f64);
        let against = theirs.map_or(format!("– | – | {target}×"), |theirs| {
            format!("{theirs:.1} s | {:.0}× | {target}×{}", theirs / ours, verdict(theirs / ours >= target))
        });
        writeln!(table, "| {} | {} | {memory} | {against} |", land.name, milliseconds(ours))?;
    }
    table += "\n| change | from | to | growth | limit |\n|---|--:|--:|--:|--:|\n";
    let map = |land: &Land| land.arguments(MAP, TOWERS, tools);
    let canopy = tujunga.canopy(tools)?.to_string_lossy().into_owned();
    let wooded = |flags: &[&str]| {
        let flags = ["--clutter", &canopy].into_iter().chain(flags.iter().copied()).map(String::from);
        map(&tujunga).map(|bare| bare.into_iter().chain(flags).collect())
    };
    let changes = [
        ("tujunga, under rough canopy", map(&tujunga)?, wooded(&[])?, 2.0),
        ("the same, with `--clearing 60`", map(&tujunga)?, wooded(&["--clearing", "60"])?, 2.0),
        ("tujunga, ten times the towers", map(&tujunga)?, tujunga.arguments(MAP, 10 * TOWERS, tools)?, 12.0),
        ("white → the same tile in degrees", map(&white)?, map(&degrees)?, 2.0),
        (
            "tujunga, `voronoi` → `sightlines` of all 499,500 pairs",
            map(&tujunga)?,
            tujunga.arguments("sightlines --format csv", TOWERS, tools)?,
            10.0,
        ),
    ];
    for (name, before, after, limit) in changes {
        let times = time(tools, &[before, after])?;
        let ([before, after], growth) = ([times[0], times[1]].map(milliseconds), times[1] / times[0]);
        writeln!(
            table,
            "| {name} | {before} | {after} | {growth:.1}× | {limit}×{} |",
            verdict(growth <= limit)
        )?;
    }
    Ok(table)
}
