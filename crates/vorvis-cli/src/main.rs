//! The `vorvis` command.

mod args;
mod failure;
mod input;
mod output;
mod progress;
mod run;
mod values;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    let outcome = run::run(args::Cli::parse().command);
    for (rung, count) in vorvis_exact::internal::counts().into_iter().flatten() {
        failure::say(&format!("rung {rung:?} {count}"));
    }
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
