//! Choosing towers: against the plain model in HiGHS, over an area, and connected.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::measure::Tools;
use super::routes::{Land, time};
use super::workload::{REAL, Workload};
use super::{Options, milliseconds, verdict};
use crate::workspace;

const SCENE: &str =
    "--every 100 --height 30 --target-height 2 --range 10000 --curvature radio --threads 2 --format json";
const HEADER: &str = "| goal | towers | covered | bound | time |\n|---|--:|--:|---|--:|\n";
/// The vertices of 1,000 km.
const THOUSAND_KM: usize = 15_152;

fn on_real(command: &str, n: usize, tools: &Tools) -> Result<Vec<String>> {
    let [profile, _] = tools.files(Workload { n, m: 1, ..REAL })?;
    Ok(format!("{command} {SCENE}")
        .split(' ')
        .map(Into::into)
        .chain([profile.to_string_lossy().into()])
        .collect())
}

/// One run: its seconds, and its plan.
fn solve(arguments: &[String], tools: &Tools) -> Result<(f64, Value)> {
    let started = Instant::now();
    let output = Command::new(tools.folder.join("vorvis")).args(arguments).output()?;
    let seconds = started.elapsed().as_secs_f64();
    ensure!(output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
    Ok((seconds, serde_json::from_slice(&output.stdout)?))
}

fn number(value: &Value) -> Result<f64> {
    value.as_f64().context("a plan has numbers")
}

fn row(name: &str, seconds: f64, plan: &Value) -> Result<String> {
    let regions = plan["regions"].as_array().and_then(|regions| regions.last());
    let whole = number(regions.map_or(&plan["area"], |last| &last["to"]))?;
    let (towers, share) = (number(&plan["cost"])?, 100.0 * number(&plan["covered"])? / whole);
    let bound = match number(&plan["bound"])? {
        _ if plan["optimal"] == true => "proven".into(),
        bound if bound > towers => format!("at most {:.3}%", 100.0 * bound / whole),
        bound => format!("at least {bound} towers"),
    };
    let time = if seconds < 1.0 { milliseconds(seconds) } else { format!("{seconds:.1} s") };
    Ok(format!("| {name} | {towers} | {share:.3}% | {bound} | {time} |\n"))
}

/// The seconds that HiGHS takes from the viewsheds on, and the towers that it needs.
fn time_highs(tools: &Tools, options: &Options) -> Result<(f64, f64)> {
    let viewsheds = tools.folder.join("viewsheds.json");
    fs::write(&viewsheds, solve(&on_real("viewshed", THOUSAND_KM, tools)?, tools)?.1.to_string())?;
    let output =
        Command::new(&options.python).arg(workspace("xtask/peers/plain_cover.py")).arg(viewsheds).output()?;
    let text = String::from_utf8(output.stdout)?;
    let (seconds, towers) =
        text.trim().split_once(' ').with_context(|| String::from_utf8_lossy(&output.stderr).into_owned())?;
    Ok((seconds.parse()?, towers.parse()?))
}

pub(super) fn compare(tools: &Tools, options: &Options) -> Result<String> {
    if tools.tile.is_empty() {
        eprintln!("siting is left out: it needs --tile");
        return Ok(String::new());
    }
    let mut table = HEADER.to_owned();
    let sizes = [("1,000 km", THOUSAND_KM), ("10⁵ vertices", 100_000), ("10⁶ vertices", 1_000_000)];
    let covers = sizes.iter().map(|&(_, n)| on_real("site", n, tools)).collect::<Result<Vec<_>>>()?;
    let plans = covers.iter().map(|cover| Ok(solve(cover, tools)?.1)).collect::<Result<Vec<_>>>()?;
    // The two whose ratio counts take turns.
    let times = [time(tools, &covers[..1])?, time(tools, &covers[1..])?].concat();
    for (((name, _), seconds), plan) in sizes.iter().zip(&times).zip(&plans) {
        table += &row(&format!("cover, {name}"), *seconds, plan)?;
    }
    let mut searches = Vec::new();
    for goal in ["--share 95", "--towers 100"] {
        searches.push((
            format!("`{goal}`, 1,000 km"),
            on_real(&format!("site {goal} --time-limit 25"), THOUSAND_KM, tools)?,
        ));
    }
    if let Some(white) = Land::white_in_degrees(options)? {
        for (name, goal) in [("cover", ""), ("`--share 95`", "--share 95")] {
            let command = format!("site {goal} --curvature radio --time-limit 25 --format json");
            searches.push((
                format!("{name}, a route with 5,000 candidates"),
                white.arguments(&command, 5000, tools)?,
            ));
        }
    }
    for (name, arguments) in searches {
        let (seconds, plan) = solve(&arguments, tools)?;
        table += &row(&name, seconds, &plan)?;
    }
    let growth = times[2] / times[1];
    write!(
        table,
        "\nTen times the vertices take {growth:.1}× the time (limit 15×{})",
        verdict(growth <= 15.0)
    )?;
    if let Some(bytes) = tools.peak_bytes_of(&on_real("site", 1_000_000, tools)?)? {
        write!(table, ", and {:.0} MB (limit 2 GB{})", bytes / 1e6, verdict(bytes < 2e9))?;
    }
    if !options.no_peers {
        let (seconds, towers) = time_highs(tools, options)?;
        ensure!(plans[0]["cost"] == towers, "HiGHS needs {towers} towers, and vorvis {}", plans[0]["cost"]);
        let ratio = seconds / times[0];
        write!(
            table,
            ".\nHiGHS covers the 1,000 km with as many towers in {seconds:.1} s: {ratio:.0}× as long (target 50×{})",
            verdict(ratio >= 50.0)
        )?;
    }
    Ok(table + ".\n")
}

/// The plans that may take the whole default time limit, each run once.
pub(super) fn plans(tools: &Tools, options: &Options) -> Result<String> {
    let ([tujunga, tujunga_road], Some(white), Some(white_road)) =
        (&options.tujunga[..], &options.tile, &options.tile_route)
    else {
        eprintln!("plans are left out: they need --tile, --tile-route and --tujunga");
        return Ok(String::new());
    };
    let site = |flags: &str, files: &[&Path]| {
        let flags = format!("site --target-height 2 --threads 2 --format json {flags}");
        let files = files.iter().map(|file| file.to_string_lossy().into_owned());
        solve(&Vec::from_iter(flags.split_whitespace().map(Into::into).chain(files)), tools)
    };
    let mut table = HEADER.to_owned();

    let (seconds, plan) = site("--summits --height 30 --towers 10", &[tujunga])?;
    let [covered, bound, area] = ["covered", "bound", "area"].map(|field| number(&plan[field]));
    let (covered, bound, area) = (covered?, bound?, area?);
    let is_met = covered >= 0.715 * area && covered >= 0.97 * bound;
    table += &row(&format!("`--towers 10`, all of tujunga{}", verdict(is_met)), seconds, &plan)?;
    let (seconds, plan) = site("--summits --height 30 --share 80", &[tujunga])?;
    let is_met = number(&plan["cost"])? <= 16.0 && number(&plan["bound"])? >= 14.0;
    table += &row(&format!("`--share 80`, all of tujunga{}", verdict(is_met)), seconds, &plan)?;

    let jacksboro = ["fixtures/jacksboro-road.csv", "fixtures/jacksboro.asc"].map(workspace);
    // The most towers that will do, and the least part of them that the bound must be.
    let roads = [
        ("jacksboro", [&jacksboro[0], &jacksboro[1]], "", 30, 5, 21.0, 1.0),
        ("tujunga", [tujunga_road, tujunga], "--grid-coordinates", 30, 5, 23.0, 1.0),
        ("white", [white_road, white], "", 10, 10, 39.0, 1.0),
        ("white", [white_road, white], "", 30, 5, 57.0, 1.0 / 1.15),
        ("white", [white_road, white], "", 10, 3, 117.0, 1.0 / 1.15),
    ];
    for (name, [road, dem], flags, mast, km, most, part) in roads {
        let flags = format!(
            "--connected --summits 3000 --curvature radio --height {mast} --range {km}000 {flags} --route"
        );
        let (seconds, plan) = site(&flags, &[road, dem])?;
        let towers = number(&plan["cost"])?;
        let verdict = verdict(towers <= most && number(&plan["bound"])? >= part * towers);
        table +=
            &row(&format!("connected, {name}'s road, {mast} m masts, {km} km{verdict}"), seconds, &plan)?;
    }
    Ok(table)
}
