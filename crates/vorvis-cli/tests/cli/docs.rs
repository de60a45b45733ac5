//! Runs every command that the README and the docs show in a `console` block, checks the output shown, and follows every link.

#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};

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
        fs::create_dir(folder.path("target")).unwrap();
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

fn pages_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let is_ours = |path: &PathBuf| {
        !path.file_name().unwrap().to_string_lossy().starts_with('.') && !path.ends_with("target")
    };
    let pages = |path: PathBuf| if path.is_dir() { pages_in(&path) } else { vec![path] };
    paths
        .filter(is_ours)
        .flat_map(pages)
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .collect()
}

/// The lines of a page outside its blocks of code.
fn prose(page: &Path) -> String {
    fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}

#[test]
fn every_link_in_the_docs_leads_to_a_file_and_a_heading() {
    let mut followed = 0;
    for page in pages_in(&workspace()) {
        for rest in prose(&page).split("](").skip(1).filter(|rest| !rest.starts_with("http")) {
            let link = rest.split(')').next().unwrap();
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{}: {link} leads nowhere", page.display());
            let slug = |line: &str| {
                let words = line.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
                words.replace(|letter: char| !letter.is_alphanumeric() && !"-_".contains(letter), "")
            };
            let has_heading =
                || prose(&target).lines().any(|line| line.starts_with('#') && slug(line) == anchor);
            assert!(anchor.is_empty() || has_heading(), "{}: {link} names no heading", page.display());
            followed += 1;
        }
    }
    assert!(followed >= 50, "only {followed} links were found");
}
