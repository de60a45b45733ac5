//! Exit statuses and messages.

use crate::{Folder, ISLAND, TOWERS};

#[test]
fn bad_usage_exits_with_2() {
    let folder = Folder::new();
    let cases = [
        ("--order 0", "1 or more"),
        ("--height -1", "must not be negative"),
        ("--range NaN", "not a number"),
        ("--at 1e9999999999", "exponent"),
        ("--at 1,000", "write thousands without them"),
        ("--every 0", "greater than zero"),
        ("--curvature radio --effective-radius 5", "cannot be used with"),
        ("--threads 0", "--threads"),
        ("--plot map.png", ".svg or .html"),
        ("--from 1,2", "--to"),
        ("--from 1,2 --to 3,4", "the file is a table, so it has no transect"),
        ("-o same.svg --plot ./same.svg", "the same file"),
    ];
    for (flags, message) in cases {
        folder.run(&format!("voronoi {TOWERS} {flags}")).assert_fails(2, message);
    }
    folder.run("voronoi fixtures/cross-mountain.csv").assert_fails(2, "--viewpoints");
    folder.run("voronoi - --viewpoints -").assert_fails(2, "cannot both come from standard input");
    folder
        .run("profile fixtures/island.asc")
        .assert_fails(2, "hint: give them with --from LAT,LON --to LAT,LON");
}

#[test]
fn bad_input_exits_with_1_and_names_the_flag_that_settles_it() {
    let folder = Folder::new()
        .with("gap", "x,y\n0,1\n1,\n2,3")
        .with("far", "x,y\n0,0\n1e30,0")
        .with("v", "x\ty\n1,500\t2");
    let cases = [
        (
            "profile gap",
            "error: gap:3: a gap: no height at x = 1; 1 of 3 heights are missing\n  hint: --gaps interpolate",
        ),
        ("profile missing.csv", "error: missing.csv: "),
        ("profile fixtures/tables", "error: fixtures/tables: the folder holds no"),
        ("visible far --viewpoints v", "v:2: \"1,500\" is ambiguous"),
        ("visible far --viewpoints v", "--viewpoints-decimal-mark comma"),
        ("visible far --at -1", "a viewpoint at x = -1 is outside the profile"),
        ("visible far --at 0 --curvature radio", "far: the terrain is too long for curvature"),
        ("visible far --at 0 --format geojson", "needs a georeferenced profile"),
        ("visible far --at 0 -o nowhere/out.csv", "cannot write nowhere/out.csv"),
        (&format!("visible {TOWERS} --every 1e-12"), "--every is too small"),
        (&format!("profile {ISLAND} --step 0.001"), "at most 5000000"),
    ];
    for (arguments, message) in cases {
        folder.run(arguments).assert_fails(1, message);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn viewsheds_that_outgrow_memory_are_an_error() {
    // Each of 8,000 high viewpoints sees a part of each of 8,000 teeth: 2 GB of intervals.
    let script = r#"ulimit -v 400000; awk 'BEGIN { for (i = 0; i <= 16000; i++) print i, i % 2 * 1e6 }' |
        vorvis visible - --x-unit m --every 2 --height 2e6 --threads 1"#;
    Folder::new().shell(script).assert_fails(1, "do not fit in memory");
}

#[test]
fn a_position_that_rounds_to_zero_has_no_sign() {
    let outcome = Folder::new().with("p", "-5,0\n5,0").run("viewshed p --at 0 --range 1e-20");
    assert!(outcome.out.contains(" 0.0000") && !outcome.out.contains("-0.0"), "{}", outcome.out);
}

#[test]
fn warnings_go_to_standard_error() {
    let outcome =
        Folder::new().with("gap", "x,y\n0,1\n1,-1\n2,3").run("profile gap --gaps interpolate --nodata -1");
    assert_eq!((outcome.status, &*outcome.out), (Some(0), "x,y\n0,1\n2,3\n"));
    assert!(outcome.err.starts_with("warning: gap: 1 missing height bridged"));
    assert_eq!(Folder::new().run(&format!("voronoi {TOWERS}")).err, "");
}
