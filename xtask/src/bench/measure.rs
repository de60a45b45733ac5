//! Builds the command and runs it under a clock.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use super::Options;
use super::workload::Workload;
use crate::{cargo, run, workspace};

/// A comparison that has taken this long makes do with three runs.
const PATIENCE: Duration = Duration::from_secs(3);
/// A quick one goes on for this long, so that one short slow spell of the machine cannot hold most of its runs.
const LEAST_TIME: Duration = Duration::from_secs(1);

/// The usual height of every mast.
pub(super) const MAST: u32 = 10;

#[derive(Clone, Copy, Debug)]
pub(super) struct Job {
    pub(super) workload: Workload,
    command: &'static str,
    height: u32,
    threads: u32,
}

impl Job {
    pub(super) const fn new(workload: Workload) -> Self {
        Self { workload, command: "voronoi", height: MAST, threads: 2 }
    }

    pub(super) const fn running(self, command: &'static str) -> Self {
        Self { command, ..self }
    }

    pub(super) const fn on_masts(self, height: u32) -> Self {
        Self { height, ..self }
    }

    pub(super) const fn on_one_thread(self) -> Self {
        Self { threads: 1, ..self }
    }
}

pub(super) struct Tools {
    pub(super) folder: PathBuf,
    pub(super) tile: Vec<u8>,
    runs: u8,
    written: RefCell<BTreeSet<Workload>>,
}

impl Tools {
    pub(super) fn build(options: &Options) -> Result<Self> {
        let folder = target().join("bench");
        fs::create_dir_all(&folder)?;
        run(&mut cargo("build --quiet --release --package vorvis-cli"))?;
        fs::copy(target().join("release/vorvis"), folder.join("vorvis"))?;
        let tile = options.tile.as_ref().map(fs::read).transpose()?.unwrap_or_default();
        Ok(Self { folder, tile, runs: options.runs, written: RefCell::default() })
    }

    /// Counts do not depend on the build profile, so this takes the quicker one.
    pub(super) fn build_counting(&self) -> Result<()> {
        run(&mut cargo("build --quiet --package vorvis-cli --features counters"))?;
        Ok(fs::copy(target().join("debug/vorvis"), self.folder.join("vorvis-counting")).map(drop)?)
    }

    pub(super) fn can_run(&self, job: Job) -> bool {
        !(self.tile.is_empty() && job.workload.needs_tile())
    }

    /// The profile and the viewpoints of a workload.
    pub(super) fn files(&self, workload: Workload) -> Result<[PathBuf; 2]> {
        let Workload { shape, n, m } = workload;
        let paths = [format!("{shape:?}-{n}.csv"), format!("{shape:?}-{n}-{m}.csv")]
            .map(|name| self.folder.join(name));
        if self.written.borrow_mut().insert(workload) {
            workload.write(&self.tile, [&paths[0], &paths[1]])?;
        }
        Ok(paths)
    }

    fn arguments(&self, job: Job) -> Result<Vec<String>> {
        let [profile, viewpoints] = self.files(job.workload)?.map(|path| path.display().to_string());
        let flags = format!("--height {} --threads {} --format csv", job.height, job.threads);
        let words =
            job.command.split(' ').chain([&*profile, "--viewpoints", &viewpoints]).chain(flags.split(' '));
        Ok(words.map(str::to_owned).collect())
    }

    /// `command` with these arguments, writing to a file.
    pub(super) fn with_arguments(&self, mut command: Command, arguments: &[String]) -> Result<Command> {
        let result = self.folder.join("result.csv");
        // ext4 writes a file that was truncated to disk as it closes, which would disturb the next run.
        _ = fs::remove_file(&result);
        command.args(arguments).stdout(File::create(result)?);
        Ok(command)
    }

    fn with_job(&self, command: Command, job: Job) -> Result<Command> {
        self.with_arguments(command, &self.arguments(job)?)
    }

    /// The median seconds of each job.
    pub(super) fn time(&self, jobs: &[Job]) -> Result<Vec<f64>> {
        self.time_commands(jobs.len(), |at| self.with_job(Command::new(self.folder.join("vorvis")), jobs[at]))
    }

    /// The median seconds of `count` commands. They take turns, so that a slow spell of the machine hits them alike.
    pub(super) fn time_commands(
        &self,
        count: usize,
        command: impl Fn(usize) -> Result<Command>,
    ) -> Result<Vec<f64>> {
        let (mut times, mut spent) = (vec![Vec::new(); count], Duration::ZERO);
        for round in 0..usize::MAX {
            if round >= 3 && spent > PATIENCE || round >= usize::from(self.runs) && spent > LEAST_TIME {
                break;
            }
            for (at, times) in times.iter_mut().enumerate() {
                let mut command = command(at)?;
                let started = Instant::now();
                run(&mut command)?;
                times.push(started.elapsed().as_secs_f64());
                spent += started.elapsed();
            }
        }
        Ok(times.into_iter().map(median).collect())
    }

    pub(super) fn peak_bytes(&self, job: Job) -> Result<Option<f64>> {
        self.peak_bytes_of(&self.arguments(job)?)
    }

    /// Of vorvis with these arguments. `None` if GNU time is missing.
    pub(super) fn peak_bytes_of(&self, arguments: &[String]) -> Result<Option<f64>> {
        let mut time = Command::new("time");
        time.args(["--format", "%M"]).arg(self.folder.join("vorvis"));
        let output =
            self.with_arguments(time, arguments)?.output().ok().filter(|output| output.status.success());
        let kibibytes = output
            .and_then(|output| String::from_utf8_lossy(&output.stderr).lines().last()?.parse::<f64>().ok());
        if kibibytes.is_none() {
            eprintln!("peak memory is left out: it needs GNU time (Debian's package `time`)");
        }
        Ok(kibibytes.map(|kibibytes| 1024.0 * kibibytes))
    }

    pub(super) fn rung_counts(&self, job: Job) -> Result<Vec<String>> {
        let output = self.with_job(Command::new(self.folder.join("vorvis-counting")), job)?.output()?;
        ensure!(output.status.success(), "the counting build failed on {job:?}");
        let lines = String::from_utf8(output.stderr)?;
        Ok(lines
            .lines()
            .filter_map(|line| Some(line.strip_prefix("rung ")?.split_once(' ')?.1.to_owned()))
            .collect())
    }
}

fn target() -> PathBuf {
    std::env::var_os("CARGO_TARGET_DIR").map_or_else(|| workspace("target"), PathBuf::from)
}

pub(super) fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub(super) fn hardware() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| Some(line.strip_prefix("model name")?.split_once(": ")?.1));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{} with {cores} cores, under {}", model.unwrap_or(std::env::consts::ARCH), std::env::consts::OS)
}
