//! The `vorvis` command as a function, so that other packages can offer it too.

mod args;
mod delivery;
mod doubts;
mod failure;
mod input;
mod output;
mod progress;
mod run;
mod values;

use std::ffi::OsString;

use clap::Parser;

/// Runs a command line, which starts with the program's name, and gives the exit status.
///
/// It is meant to be the last thing that a process does: it sets up `rayon`'s global pool, and frees no large result.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> u8 {
    let outcome = match args::Cli::try_parse_from(arguments) {
        Ok(cli) => run::run(cli.command),
        Err(error) => {
            _ = error.print();
            return error.exit_code() as u8;
        }
    };
    for (rung, count) in vorvis_exact::internal::counts().into_iter().flatten() {
        failure::say(&format!("rung {rung:?} {count}"));
    }
    outcome.map_or_else(failure::Failure::report, |()| 0)
}
