//! Clutter and sectors, from files to answers.

use serde_json::Value;

use crate::Folder;

const PLAIN: &str = "plain.asc --crs local --grid-coordinates --viewpoints towers.csv";

fn grid(cell: impl Fn(usize, usize) -> u32) -> String {
    let cells: String = (0..5)
        .flat_map(|row| (0..9).map(move |column| (column, row)))
        .map(|(column, row)| format!("{} ", cell(column, row)))
        .collect();
    format!("ncols 9\nnrows 5\nxllcenter 0\nyllcenter 0\ncellsize 10\n{cells}\n")
}

/// A plain at 100 m, with a hedge of 5 m along x = 40, a road across it, and a mast of 10 m at its western end.
fn hedge() -> Folder {
    let hedge = |column: usize| if column == 4 { 5 } else { 0 };
    Folder::new()
        .with("plain.asc", &grid(|_, _| 100))
        .with("canopy.asc", &grid(|column, _| hedge(column)))
        .with("top.asc", &grid(|column, _| 100 + hedge(column)))
        .with("road.csv", "easting,northing\n0,20\n80,20\n")
        .with("towers.csv", "name,easting,northing,height\nMast,0,20,10\n")
}

fn ends(map: &Value) -> Vec<&str> {
    map["regions"].as_array().unwrap().iter().map(|region| region["to_exact"].as_str().unwrap()).collect()
}

#[test]
fn a_hedge_hides_what_is_under_and_behind_it_unless_it_is_cleared() {
    let folder = hedge();
    for clutter in ["--clutter canopy.asc", "--surface top.asc"] {
        // Targets 1 m up are in the hedge from x = 32 to 48. The line over its top comes down to them at x = 72.
        let road = folder.json(&format!("visible {PLAIN} --route road.csv --target-height 1 {clutter}"));
        assert_eq!((ends(&road), road["under_clutter"].as_f64()), (vec!["32", "72", "80"], Some(16.0)));
        let area = folder.json(&format!("visible {PLAIN} --target-height 1 {clutter}"));
        assert_eq!((area["covered_cells"].as_u64(), area["under_clutter"].as_f64()), (Some(25), Some(500.0)));
    }
    assert_eq!(
        ends(&folder.json(&format!("visible {PLAIN} --route road.csv --clutter canopy.asc --clearing 1"))),
        ["80"]
    );
    assert!(folder.out(&format!("visible {PLAIN} --route road.csv --clutter 3")).contains("--clearing"));
    let pair = folder.with("towers.csv", "easting,northing,height\n0,20,4\n80,20,4\n");
    assert_eq!(
        pair.json(&format!("sightlines {PLAIN} --clutter canopy.asc"))["sightlines"][0]["clearance"],
        -1.0
    );
}

#[test]
fn an_eye_inside_the_clutter_is_told_the_height_that_it_needs() {
    let outcome = hedge().run(&format!("visible {PLAIN} --clutter 12.5 --target-height 20 --format json"));
    assert!(
        outcome.err.contains("towers.csv:2: the eye of the viewpoint \"Mast\" is inside the clutter")
            && outcome.err.contains("12.5 m")
    );
    assert!(outcome.out.contains(r#""covered_cells": 0"#));
}

#[test]
fn bad_clutter_is_refused() {
    let folder = hedge().with("far.asc", &grid(|_, _| 1).replace("xllcenter 0", "xllcenter 5000"));
    let refusals = [
        ("--clutter -1", 2, "must not be negative"),
        ("--clutter 1 --surface top.asc", 2, "cannot be used with"),
        ("--clutter far.asc", 1, "far.asc"),
        ("--clutter road.csv", 2, "clutter needs a raster"),
        ("--clearing 5 --route road.csv", 2, "--clutter"),
        ("--clutter 1 --clearing 5", 2, "--route"),
    ];
    for (flags, status, message) in refusals {
        folder.run(&format!("visible {PLAIN} {flags}")).assert_fails(status, message);
    }
    folder.run(&format!("visible {} --clutter 5", crate::TOWERS)).assert_fails(2, "--route");
}

#[test]
fn a_sector_holds_its_edges_and_is_kept_in_a_saved_list() {
    let folder = hedge().with("towers.csv", "easting,northing,height,azimuth,beam\n40,20,1,90,90\n");
    // The tower's own cell, and 3, 5, 5 and 5 in the columns east of it.
    let plan = folder.json(&format!("site {PLAIN} --save saved.csv"));
    assert_eq!(
        (plan["covered_cells"].as_u64(), plan["viewpoints"][0]["azimuth"].as_f64()),
        (Some(19), Some(90.0))
    );
    assert_eq!(
        folder.json("visible plain.asc --crs local --grid-coordinates --viewpoints saved.csv")["covered_cells"],
        19
    );
    assert_eq!(ends(&folder.json(&format!("visible {PLAIN} --route road.csv"))), ["40", "80"]);
}

#[test]
fn on_the_earth_a_sector_starts_from_the_meridian_at_its_tower() {
    // Far from the plane's middle, a beam of a tenth of a degree due north still holds the tower's own column.
    let head = "ncols 41\nnrows 21\nxllcenter 10\nyllcenter 60\ncellsize 0.05";
    let folder = Folder::new()
        .with("north.asc", &format!("{head}\n{}", "7 ".repeat(41 * 21)))
        .with("one.csv", "lat,lon,height,azimuth,beam\n60.025,11.9,9,0,0.1\n");
    assert_eq!(folder.json("visible north.asc --crs EPSG:4326 --viewpoints one.csv")["covered_cells"], 20);
}
