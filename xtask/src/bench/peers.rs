//! What vorvis is measured against.

use std::fmt::Write;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};
use vorvis_testkit::workloads::feet;

use super::measure::{Job, MAST, Tools};
use super::workload::{BASIN, BOWL, REAL, Workload};
use super::{Options, milliseconds, verdict};
use crate::workspace;

pub(super) fn compare(tools: &Tools, options: &Options) -> Result<String> {
    let cgal = if options.no_peers { None } else { build_cgal(tools)? };
    let mut table = "| workload | vorvis | peak memory | CGAL | ratio | target | plain `f64` scan | ratio |\n|---|--:|--:|--:|--:|--:|--:|--:|\n".to_owned();
    for (workload, target) in [(REAL, 1500.0), (BASIN, 40.0), (BOWL, 1200.0)] {
        let job = Job::new(workload);
        if !tools.can_run(job) {
            eprintln!("{workload} is left out: it needs --tile");
            continue;
        }
        let ours = tools.time(&[job])?[0];
        let memory = tools.peak_bytes(job)?.map_or("–".into(), |bytes| format!("{:.0} MB", bytes / 1e6));
        let theirs = cgal.as_ref().map(|cgal| time_cgal(cgal, tools, workload)).transpose()?;
        let against_cgal = theirs.map_or(format!("– | – | {target}×"), |theirs| {
            format!("{theirs:.1} s | {:.0}× | {target}×{}", theirs / ours, verdict(theirs / ours >= target))
        });
        let scan = (!options.no_peers).then(|| time_scan(tools, workload)).transpose()?;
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

/// The peer's program, or `None`, with a word of advice, if it cannot be built.
fn build_cgal(tools: &Tools) -> Result<Option<PathBuf>> {
    let program = tools.folder.join("cgal");
    let mut compiler = Command::new("c++");
    compiler
        .args(["-O3", "-DNDEBUG", "-std=c++17", "-o"])
        .arg(&program)
        .arg(workspace("xtask/peers/cgal.cpp"))
        .args(["-lgmp", "-lmpfr"]);
    if compiler.status().is_ok_and(|status| status.success()) {
        return Ok(Some(program));
    }
    eprintln!("CGAL is left out: it needs a C++ compiler and Debian's package libcgal-dev");
    Ok(None)
}

fn time_cgal(program: &Path, tools: &Tools, workload: Workload) -> Result<f64> {
    // Its expansion recurses once for each triangle in sight.
    let mut shell = Command::new("sh");
    shell
        .args(["-c", "ulimit -s unlimited && exec \"$@\"", "sh"])
        .arg(program)
        .args(tools.files(workload)?)
        .arg(MAST.to_string());
    let output = shell.output()?;
    ensure!(output.status.success(), "CGAL failed on {workload}: {}", output.status);
    Ok(String::from_utf8(output.stdout)?.trim().parse()?)
}

/// The seconds that one thread takes to count each viewpoint's visible stretches, inexactly, from memory.
fn time_scan(tools: &Tools, workload: Workload) -> Result<f64> {
    let vertices: Vec<(f64, f64)> =
        workload.vertices(&tools.tile)?.into_iter().map(|(x, y)| (x as f64, y as f64)).collect();
    let started = Instant::now();
    for foot in feet(workload.n, workload.m) {
        let eye = (vertices[foot].0, vertices[foot].1 + f64::from(MAST));
        black_box(
            stretches(eye, vertices[..foot].iter().rev()) + stretches(eye, vertices[foot + 1..].iter()),
        );
    }
    Ok(started.elapsed().as_secs_f64())
}

fn stretches<'a>(eye: (f64, f64), outwards: impl Iterator<Item = &'a (f64, f64)>) -> usize {
    let (mut steepest, mut was_seen, mut count) = (f64::NEG_INFINITY, false, 0);
    for (x, y) in outwards {
        let slope = (y - eye.1) / (x - eye.0).abs();
        let is_seen = slope >= steepest;
        count += usize::from(is_seen && !was_seen);
        was_seen = is_seen;
        steepest = if is_seen { slope } else { steepest };
    }
    count
}
