//! Runs every command that the README and the docs show in a `console` block, and checks the output shown.

#![cfg(unix)]

use std::fs;

use crate::{Folder, workspace};

/// These build things, so `.ci/run` runs them instead.
const RUN_BY_CI: &str = "sh xtask/setup.sh && ";
const FROM_A_CLONE: &str = "sh xtask/setup.sh && cargo run --release -p vorvis-cli --";

/// Whether `shown` is `actual`, where a line of `...` stands for any lines.
fn matches(shown: &[&str], actual: &[&str]) -> bool {
    match shown {
        [] => actual.is_empty(),
        ["...", rest @ ..] => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        [line, rest @ ..] => actual.first() == Some(line) && matches(rest, &actual[1..]),
    }
}

#[test]
fn every_command_in_the_docs_runs_and_prints_what_is_shown() {
    let ci = fs::read_to_string(workspace().join(".ci/run")).unwrap();
    let pages = fs::read_dir(workspace().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut ran = 0;
    for page in pages
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([workspace().join("README.md")])
    {
        let (text, folder) = (fs::read_to_string(&page).unwrap().replace(" \\\n", " "), Folder::new());
        let blocks = text.split("```console").skip(1).map(|block| block.split("\n```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let lines: Vec<&str> = example.lines().collect();
            let command = lines[0].replace(FROM_A_CLONE, "vorvis");
            if command.starts_with(RUN_BY_CI) {
                assert!(ci.contains(&command), ".ci/run does not run `{command}`");
                continue;
            }
            let outcome = folder.shell(&command);
            assert_eq!(outcome.status, Some(0), "{command}: {}", outcome.err);
            let actual: Vec<&str> = outcome.out.lines().collect();
            assert!(
                lines.len() == 1 || matches(&lines[1..], &actual),
                "{}: `{command}` prints\n{}",
                page.display(),
                outcome.out
            );
            ran += 1;
        }
    }
    assert!(ran >= 8, "only {ran} commands were found");
}
