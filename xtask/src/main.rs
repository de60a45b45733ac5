//! Tasks for working on vorvis: `cargo xtask --help`.

mod bench;
mod fixtures;
mod pictures;
mod regen;
mod soak;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::Parser;

#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Rewrite generated fixtures, pictures and snapshots
    Regen {
        /// Change nothing, and fail if anything is out of date
        #[arg(long)]
        check: bool,
    },
    /// Time the command line against its peers and its growth targets
    Bench(bench::Options),
    /// Check seeded scenes against the brute-force reference, and shrink any that fail
    Soak {
        /// How many
        #[arg(long, default_value_t = 1_000_000)]
        scenes: u64,
        /// The first seed
        #[arg(long, default_value_t = 0)]
        first: u64,
    },
    /// Write a scene whose maps are as large as theory allows, as two CSV files
    Family(fixtures::Family),
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Regen { check } => regen::run(check),
        Task::Bench(options) => bench::run(&options),
        Task::Soak { scenes, first } => soak::run(first..first.saturating_add(scenes)),
        Task::Family(family) => family.write(),
    }
}

/// A path in the workspace.
fn workspace(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(path)
}

fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(workspace(".")).args(arguments.split(' '));
    command
}

fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} failed: {status}");
    Ok(())
}
