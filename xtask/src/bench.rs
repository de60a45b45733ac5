//! Times the whole command, from CSV to CSV, against its peers and its growth targets.

mod chart;
mod measure;
mod peers;
mod workload;

use std::fmt::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::workspace;
use measure::{Job, Tools};
use workload::{Shape, Workload};

const PAGE: &str = "docs/performance.md";
const MARKERS: [&str; 2] = ["<!-- cargo xtask bench --record writes from here -->\n", "<!-- to here -->"];

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// An SRTM .hgt tile for the workload `real`, which is left out without one
    #[arg(long)]
    tile: Option<PathBuf>,
    /// How often each command runs; the median counts
    #[arg(long, default_value_t = 11, value_parser = clap::value_parser!(u8).range(1..))]
    runs: u8,
    /// Leave out CGAL and the plain scan, which take minutes
    #[arg(long)]
    no_peers: bool,
    /// Write the figures and the chart into the docs
    #[arg(long, requires = "tile", conflicts_with = "no_peers")]
    record: bool,
}

const REAL: Workload = Workload { shape: Shape::Real, n: 1_000_000, m: 10_000 };
const BASIN: Workload = Workload { shape: Shape::Basin, n: 100_000, m: 1_000 };
const BOWL: Workload = Workload { shape: Shape::Bowl, n: 100_000, m: 100 };
const WALK: Workload = Workload { shape: Shape::Walk, ..REAL };
const LONG_WALK: Workload = Workload { n: 10_000_000, m: 100_000, ..WALK };
const RAMP: Job = Job::new(Workload { shape: Shape::Ramp, ..REAL }).on_the_ground();
const LONG_DECIMALS: Job = Job::new(Workload { shape: Shape::RealInLongDecimals, ..REAL });

pub(crate) fn run(options: &Options) -> Result<()> {
    let tools = Tools::build(options)?;
    let mut report =
        format!("Measured on {}; each time is the median of {} runs.\n", measure::hardware(), options.runs);
    println!("{report}");
    let mut emit = |section: Result<String>| {
        let section = section?;
        println!("{section}");
        write!(report, "\n{section}").context("formatting")
    };
    emit(against_peers(&tools, options))?;
    emit(growth(&tools))?;
    emit(rungs(&tools))?;
    if options.record {
        std::fs::write(workspace("docs/pictures/scaling.svg"), chart::draw(&tools)?)?;
        let page = std::fs::read_to_string(workspace(PAGE))?;
        let ends = page
            .split_once(MARKERS[0])
            .zip(page.split_once(MARKERS[1]))
            .context("the page has lost its markers")?;
        std::fs::write(workspace(PAGE), [ends.0.0, MARKERS[0], &report, MARKERS[1], ends.1.1].concat())?;
    }
    Ok(())
}

fn verdict(is_met: bool) -> &'static str {
    if is_met { "" } else { " **missed**" }
}

fn milliseconds(seconds: f64) -> String {
    format!("{:.1} ms", 1e3 * seconds)
}

fn against_peers(tools: &Tools, options: &Options) -> Result<String> {
    let cgal = if options.no_peers { None } else { peers::build_cgal(tools)? };
    let mut table = "| workload | vorvis | peak memory | CGAL | ratio | target | plain `f64` scan | ratio |\n|---|--:|--:|--:|--:|--:|--:|--:|\n".to_owned();
    for (workload, target) in [(REAL, 200.0), (BASIN, 15.0), (BOWL, 150.0)] {
        let job = Job::new(workload);
        if !tools.can_run(job) {
            eprintln!("{workload} is left out: it needs --tile");
            continue;
        }
        let ours = tools.time(&[job])?[0];
        let memory = tools.peak_bytes(job)?.map_or("–".into(), |bytes| format!("{:.0} MB", bytes / 1e6));
        let theirs = cgal.as_ref().map(|cgal| peers::time_cgal(cgal, tools, workload)).transpose()?;
        let against_cgal = theirs.map_or(format!("– | – | {target}×"), |theirs| {
            format!("{theirs:.1} s | {:.1}× | {target}×{}", theirs / ours, verdict(theirs / ours >= target))
        });
        let scan = (!options.no_peers).then(|| peers::time_scan(tools, workload)).transpose()?;
        let against_scan =
            scan.map_or("– | –".into(), |scan| format!("{} | {:.1}×", milliseconds(scan), scan / ours));
        writeln!(
            table,
            "| {workload} | {} | {memory} | {against_cgal} | {against_scan} |",
            milliseconds(ours)
        )?;
    }
    Ok(table)
}

fn growth(tools: &Tools) -> Result<String> {
    let (real, basin) = (Job::new(REAL), Job::new(BASIN));
    let mut rows = vec![(
        "walk, n and m tenfold, to 10⁷ and 10⁵".to_owned(),
        [Job::new(WALK), Job::new(LONG_WALK)],
        15.0,
    )];
    for command in ["voronoi", "voronoi --order 3", "colored --changes", "visible", "min-range"] {
        let jobs = [10_000, 100_000].map(|m| Job::new(Workload { n: 1_000_000, m, ..BOWL }).running(command));
        rows.push((format!("bowl, n = 10⁶, m = 10⁴ → 10⁵, `{command}`"), jobs, 12.0));
    }
    rows.push(("real → 16-digit decimals".into(), [real, LONG_DECIMALS], 3.0));
    rows.push(("real → a ramp of decimals, every predicate a tie".into(), [real, RAMP], 2.0));
    let variants = [
        "voronoi --order 3",
        "voronoi --metric terrain",
        "voronoi --metric link",
        "voronoi --algorithm sweep",
        "voronoi --target-height 2",
        "voronoi --range 5000",
        "voronoi --curvature radio",
    ];
    rows.extend(variants.map(|command| (format!("real → `{command}`"), [real, real.running(command)], 3.0)));

    let mut table = "| change | before | after | growth | target |\n|---|--:|--:|--:|--:|\n".to_owned();
    let mut add = |name: &str, jobs: [Job; 2], relation: &str, limit: f64| -> Result<()> {
        let times = tools.time(&jobs)?;
        let ratio = times[1] / times[0];
        let verdict = verdict(if relation == "≤" { ratio <= limit } else { ratio >= limit });
        Ok(writeln!(
            table,
            "| {name} | {} | {} | {ratio:.2}× | {relation} {limit}×{verdict} |",
            milliseconds(times[0]),
            milliseconds(times[1])
        )?)
    };
    for (name, jobs, limit) in rows.into_iter().filter(|row| tools.can_run(row.1[0])) {
        add(&name, jobs, "≤", limit)?;
    }
    add("basin, two threads → one", [basin, basin.on_one_thread()], "≥", 1.5)?;
    if let Some(bytes) = tools.peak_bytes(Job::new(LONG_WALK))?.map(|bytes| bytes / LONG_WALK.n as f64) {
        writeln!(
            table,
            "\nThe walk of 10⁷ vertices peaks at {bytes:.0} bytes a vertex; the target is under 150{}.",
            verdict(bytes < 150.0)
        )?;
    }
    Ok(table)
}

fn rungs(tools: &Tools) -> Result<String> {
    let mut table = "| decisions in | floats | machine integers | pairs of floats | big rationals |\n|---|--:|--:|--:|--:|\n".to_owned();
    for job in [Job::new(REAL), LONG_DECIMALS, RAMP, Job::new(BASIN), Job::new(BOWL)] {
        if tools.can_run(job) {
            writeln!(table, "| {} | {} |", job.workload.shape, tools.rung_counts(job)?.join(" | "))?;
        }
    }
    Ok(table)
}
