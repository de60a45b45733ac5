//! Files as people have them, read through the public readers.

mod faults;
mod fuzz;
mod headers;
mod kinds;
mod lines;
mod maps;
mod packed;
mod pieces;
mod rasters;
mod sites;
mod surface;
mod tables;
mod tracks;
mod viewpoints;
mod windows;

use vorvis_io::{Diagnostic, Profile};

/// The x and y of the profile's CSV, on one line and without its header.
fn rows(profile: &Profile) -> String {
    let pair = |row: &str| row.split(',').take(2).collect::<Vec<_>>().join(",");
    csv(profile).lines().skip(1).map(pair).collect::<Vec<_>>().join(" ")
}

fn csv(profile: &Profile) -> String {
    let mut text = Vec::new();
    profile.write_csv(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn said(notes: &[Diagnostic]) -> String {
    notes.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n")
}

#[track_caller]
fn assert_says(text: impl ToString, expected: &str) {
    let text = text.to_string();
    assert!(text.contains(expected), "{text:?} lacks {expected:?}");
}
