//! Rewrites everything that is generated, or checks that it is up to date.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use similar::TextDiff;

use crate::{cargo, fixtures, pictures, workspace};

const REPAIR: &str = "run `cargo xtask regen`, and review the change with `git diff`";

pub(crate) fn run(check: bool) -> Result<()> {
    let mut stale = Vec::new();
    for (name, content) in fixtures::all().into_iter().chain(pictures::all()?) {
        let present = fs::read_to_string(workspace(&name)).unwrap_or_default();
        if present != content && check {
            show_diff(&name, &present, &content);
            stale.push(name);
        } else if present != content {
            fs::write(workspace(&name), content)?;
            println!("wrote {name}");
        }
    }
    for pending in pending_snapshots(&workspace("crates"))? {
        if check {
            let accepted = fs::read_to_string(pending.with_extension("")).unwrap_or_default();
            show_diff(&pending.to_string_lossy(), &accepted, &fs::read_to_string(&pending)?);
            stale.push(pending.display().to_string());
        } else {
            fs::remove_file(pending)?;
        }
    }
    ensure!(stale.is_empty(), "out of date or unreviewed: {}; {REPAIR}", stale.join(", "));

    // Every test that holds a snapshot has the word in its name.
    let mut tests = cargo("test --quiet --workspace --tests snapshot");
    crate::run(tests.env("INSTA_UPDATE", if check { "no" } else { "always" }))
        .map_err(|error| error.context(format!("if a snapshot should change, {REPAIR}")))
}

fn show_diff(name: &str, old: &str, new: &str) {
    println!("{}", TextDiff::from_lines(old, new).unified_diff().header(name, "regenerated"));
}

/// The files that insta leaves for review.
fn pending_snapshots(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            found.extend(pending_snapshots(&path)?);
        } else if [".snap.new", ".pending-snap"].iter().any(|ending| path.to_string_lossy().ends_with(ending))
        {
            found.push(path);
        }
    }
    Ok(found)
}
