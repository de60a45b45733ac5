//! Files as people have them, read through the public readers.

mod fuzz;
mod rasters;
mod tables;
mod tracks;
mod viewpoints;

use vorvis_io::{Diagnostic, Profile};

/// The profile's CSV on one line, without its header.
fn rows(profile: &Profile) -> String {
    csv(profile).lines().skip(1).collect::<Vec<_>>().join(" ")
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
