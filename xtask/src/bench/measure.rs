//! Builds the command and runs it under a clock.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};

use super::Options;
use super::workload::Workload;
use crate::{cargo, run, workspace};

/// The height of every mast.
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

    pub(super) const fn on_the_ground(self) -> Self {
        Self { height: 0, ..self }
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
        let target = std::env::var_os("CARGO_TARGET_DIR").map_or_else(|| workspace("target"), PathBuf::from);
        let folder = target.join("bench");
        fs::create_dir_all(&folder)?;
        for (name, features) in [("vorvis-counting", "counters"), ("vorvis", "")] {
            run(cargo("build --quiet --release --package vorvis-cli --features").arg(features))?;
            fs::copy(target.join("release/vorvis"), folder.join(name))?;
        }
        let tile = options.tile.as_ref().map(fs::read).transpose()?.unwrap_or_default();
        Ok(Self { folder, tile, runs: options.runs, written: RefCell::default() })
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

    /// `command` with the job's arguments, writing to a file.
    fn with_job(&self, mut command: Command, job: Job) -> Result<Command> {
        let [profile, viewpoints] = self.files(job.workload)?;
        let flags = format!("--height {} --threads {} --format csv", job.height, job.threads);
        command
            .args(job.command.split(' '))
            .arg(profile)
            .arg("--viewpoints")
            .arg(viewpoints)
            .args(flags.split(' '));
        command.stdout(File::create(self.folder.join("result.csv"))?);
        Ok(command)
    }

    /// The median seconds of each job. They take turns, so that a slow spell of the machine hits them alike.
    pub(super) fn time(&self, jobs: &[Job]) -> Result<Vec<f64>> {
        let mut times = vec![Vec::new(); jobs.len()];
        for _ in 0..self.runs {
            for (&job, times) in jobs.iter().zip(&mut times) {
                let mut command = self.with_job(Command::new(self.folder.join("vorvis")), job)?;
                let started = Instant::now();
                run(&mut command)?;
                times.push(started.elapsed().as_secs_f64());
            }
        }
        Ok(times.into_iter().map(median).collect())
    }

    /// `None` if GNU time is missing.
    pub(super) fn peak_bytes(&self, job: Job) -> Result<Option<f64>> {
        let mut time = Command::new("time");
        time.args(["--format", "%M"]).arg(self.folder.join("vorvis"));
        let output = self.with_job(time, job)?.output().ok().filter(|output| output.status.success());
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
