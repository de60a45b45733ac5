//! How the time changes with the scene and the options.

use std::fmt::Write;

use anyhow::Result;

use super::measure::{Job, Tools};
use super::workload::{BASIN, BOWL, REAL, Shape, Workload};
use super::{milliseconds, verdict};

const WALK: Workload = Workload { shape: Shape::Walk, ..REAL };
const LONG_WALK: Workload = Workload { n: 10_000_000, m: 100_000, ..WALK };
const RAMP: Job = Job::new(Workload { shape: Shape::Ramp, ..REAL }).on_masts(0);
const LONG_DECIMALS: Job = Job::new(Workload { shape: Shape::RealInLongDecimals, ..REAL });

const HEADER: &str = "| change | before | after | growth | target |\n|---|--:|--:|--:|--:|\n";

/// A row of the table, with the limit as `≤` or `≥` and a ratio.
fn row(tools: &Tools, name: &str, jobs: [Job; 2], relation: &str, limit: f64) -> Result<String> {
    let times = tools.time(&jobs)?;
    let ratio = times[1] / times[0];
    let verdict = verdict(if relation == "≤" { ratio <= limit } else { ratio >= limit });
    let [before, after] = [times[0], times[1]].map(milliseconds);
    Ok(format!("| {name} | {before} | {after} | {ratio:.2}× | {relation} {limit}×{verdict} |\n"))
}

pub(super) fn with_size_and_options(tools: &Tools) -> Result<String> {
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

    let mut table = HEADER.to_owned();
    for (name, jobs, limit) in rows.into_iter().filter(|row| tools.can_run(row.1[0])) {
        table += &row(tools, &name, jobs, "≤", limit)?;
    }
    table += &row(tools, "basin, two threads → one", [basin, basin.on_one_thread()], "≥", 1.5)?;
    if let Some(bytes) = tools.peak_bytes(Job::new(LONG_WALK))?.map(|bytes| bytes / LONG_WALK.n as f64) {
        writeln!(
            table,
            "\nThe walk of 10⁷ vertices peaks at {bytes:.0} bytes a vertex (target under 150{}).",
            verdict(bytes < 150.0)
        )?;
    }
    Ok(table)
}

pub(super) fn on_cliffs(tools: &Tools) -> Result<String> {
    let both = |job: (u32, &'static str)| [job; 2];
    let families = [
        (Shape::ShallowShadows, both((20, "voronoi --target-height 10"))),
        (Shape::RoughPlain, both((300, "voronoi --target-height 20"))),
        (Shape::OutOfRange, [(40_100, "voronoi --range 40000"), (400_100, "voronoi --range 400000")]),
        (
            Shape::HiddenCircle,
            [
                (0, "voronoi --x-unit m --y-unit m --nodata none --range 12000"),
                (0, "voronoi --x-unit m --y-unit m --nodata none --range 120000"),
            ],
        ),
    ];
    let mut table = HEADER.to_owned();
    for (shape, [small, large]) in families {
        let jobs = [(4_000, 250, small), (40_000, 2_500, large)].map(|(n, m, (height, command))| {
            Job::new(Workload { shape, n, m }).on_masts(height).running(command)
        });
        table += &row(tools, &format!("{shape}, n and m tenfold, to 40,000 and 2,500"), jobs, "≤", 15.0)?;
    }
    let ties = [
        (Shape::Flat, ["voronoi --order 50", "voronoi --order 50 --metric terrain"]),
        (Shape::Zigzag, ["voronoi --order 2", "voronoi --order 2 --metric terrain"]),
    ];
    for (shape, commands) in ties {
        let job = Job::new(Workload { shape, n: 50_001, m: 100 }).on_masts(100_000);
        let name = format!("{shape}, `{}` → `--metric terrain`", commands[0]);
        table += &row(tools, &name, commands.map(|command| job.running(command)), "≤", 5.0)?;
    }
    Ok(table)
}

pub(super) fn rungs(tools: &Tools) -> Result<String> {
    tools.build_counting()?;
    let mut table = "| decisions in | floats | machine integers | pairs of floats | big rationals |\n|---|--:|--:|--:|--:|\n".to_owned();
    for job in [Job::new(REAL), LONG_DECIMALS, RAMP, Job::new(BASIN), Job::new(BOWL)] {
        if tools.can_run(job) {
            writeln!(table, "| {} | {} |", job.workload.shape, tools.rung_counts(job)?.join(" | "))?;
        }
    }
    Ok(table)
}
