//! Maps and plans of an area, from files to answers.

use serde_json::json;

use crate::Folder;

const LOCAL: &str = "wall.asc --crs local --grid-coordinates --viewpoints towers.csv";
const JACKSBORO: &str = "fixtures/jacksboro.asc --summits --height 30 --target-height 2";

/// Seven by five centres, 10 m apart from (0, 0), with a wall along x = 30 and a tower on each side of it.
fn wall(last_row: &str) -> Folder {
    let head = "ncols 7\nnrows 5\nxllcenter 0\nyllcenter 0\ncellsize 10\nNODATA_value -9999";
    Folder::new()
        .with("wall.asc", &format!("{head}\n{}{last_row}\n", "0 0 0 50 0 0 0\n".repeat(4)))
        .with("towers.csv", "name,easting,northing,height\nWest,0,20,1\nEast,50,20,1\n")
}

fn whole() -> Folder {
    wall("0 0 0 50 0 0 0")
}

fn polygon(rings: &str) -> String {
    format!(r#"{{"type": "MultiPolygon", "coordinates": {rings}}}"#)
}

#[test]
fn each_tower_serves_its_side_of_a_wall_and_the_nearer_has_its_top() {
    let map = whole().json(&format!("voronoi {LOCAL}"));
    assert_eq!(
        [&map["cells"], &map["covered_cells"], &map["area"], &map["covered"]],
        [&json!(35), &json!(35), &json!(3500.0), &json!(3500.0)]
    );
    let figures = |at: usize| {
        ["sees", "serves", "covers_alone"].map(|key| map["viewpoints"][at][key].as_f64().unwrap())
    };
    assert_eq!([figures(0), figures(1)], [[2000.0, 1500.0, 1500.0], [2000.0, 2000.0, 1500.0]]);
    // From (50, 20, 1) to a far end of the wall's top.
    assert_eq!(whole().json(&format!("min-range {LOCAL}"))["range_squared_exact"], "3201");
    let csv = whole().out(&format!("colored {LOCAL} --format csv"));
    assert!(csv.lines().nth(2).unwrap().starts_with("1,East,1,,0,2000.0,,1500.0,20,,15,"), "{csv}");
}

#[test]
fn an_outline_holds_the_centres_on_its_boundary_and_in_all_its_parts_but_not_in_its_holes() {
    let cells = |rings: &str| {
        whole().with("area.geojson", &polygon(rings)).json(&format!("visible {LOCAL} --area area.geojson"))["cells"].clone()
    };
    let square = "[[0,0],[40,0],[40,40],[0,40],[0,0]]";
    assert_eq!(cells(&format!("[[{square}]]")), 25);
    assert_eq!(cells("[[[[0,0],[40,0],[0,40],[0,0]]]]"), 15);
    assert_eq!(cells("[[[[0,0],[39.99,0],[0,39.99],[0,0]]]]"), 10);
    assert_eq!(cells(&format!("[[{square}, [[10,10],[30,10],[30,30],[10,30],[10,10]]]]")), 24);
    assert_eq!(cells(&format!("[[{square}], [[[35,35],[900,35],[900,900],[35,900],[35,35]]]]")), 27);
    assert_eq!(cells("[[[[20,0],[40,20],[20,40],[0,20],[20,0]]]]"), 13);
}

#[test]
fn a_range_on_every_tower_cuts_a_map_to_their_reach_but_not_a_plan() {
    let folder = whole().with("towers.csv", "easting,northing,range\n10,20,12\n");
    let outcome = folder.run(&format!("visible {LOCAL} --format json"));
    assert!(outcome.err.contains("only the 3 by 3 cells"), "{}", outcome.err);
    assert!(outcome.out.contains(r#""cells": 9, "covered_cells": 5"#), "{}", outcome.out);
    let plan = folder.json(&format!("site {LOCAL}"));
    assert_eq!(
        [&plan["area"], &plan["covered"], &plan["covered_cells"]],
        [&json!(3500.0), &json!(500.0), &json!(5)]
    );
}

#[test]
fn a_void_has_no_verdict_unless_it_is_filled_or_refused() {
    let folder = wall("0 0 0 50 0 0 -9999");
    let outcome = folder.run(&format!("visible {LOCAL} --format json"));
    assert!(outcome.err.contains("has 1 void") && outcome.err.contains("--gaps"), "{}", outcome.err);
    assert!(outcome.out.contains(r#""cells": 34"#));
    assert_eq!(folder.json(&format!("visible {LOCAL} --gaps interpolate"))["cells"], 35);
    folder.run(&format!("visible {LOCAL} --gaps error")).assert_fails(1, "has 1 void");
    let on_void = folder.with("towers.csv", "easting,northing\n60,0\n");
    on_void.run(&format!("visible {LOCAL}")).assert_fails(1, "towers.csv:2: the viewpoint stands on a void");
}

#[test]
fn what_has_no_meaning_for_an_area_is_refused_with_the_way_on() {
    let folder = whole()
        .with("far.geojson", &polygon("[[[[500,500],[600,500],[500,600],[500,500]]]]"))
        .with("line.geojson", r#"{"type": "LineString", "coordinates": [[0,0],[9,9]]}"#);
    let refusals = [
        ("stats", "", 2, "--route"),
        ("colored", "--changes", 2, "--route"),
        ("voronoi", "--metric link", 2, "euclidean"),
        ("site", "--max-gap 5", 2, "--route"),
        ("site", "--link-range 5", 2, "--connected"),
        ("visible", "--at 5", 2, "--route"),
        ("visible", "--format geojson", 1, "--format geotiff"),
        ("visible", "-o map.kmz", 1, "--format geotiff"),
        ("sightlines", "--format geotiff", 1, "only the map of an area"),
        ("visible", "--area far.geojson", 1, "far.geojson: the outline holds the centre of no cell"),
        ("visible", "--area line.geojson", 1, "polygon"),
    ];
    for (command, flags, status, message) in refusals {
        folder.run(&format!("{command} {LOCAL} {flags}")).assert_fails(status, message);
    }
    folder.run(&format!("height-needed {}", crate::TOWERS)).assert_fails(2, "only the map of an area");
    let off = folder.with("towers.csv", "easting,northing\n0,0\n99,0\n");
    off.run(&format!("visible {LOCAL}")).assert_fails(1, "towers.csv:3: 99,0 is outside the DEM");
    assert_eq!(off.json(&format!("visible {LOCAL} --skip-rows"))["covered_cells"], 20);
}

#[test]
fn cells_in_degrees_count_with_their_area_on_the_ellipsoid() {
    // The area between two parallels and two meridians of WGS 84, by the authalic latitude.
    let zone = |latitude: f64| {
        let (e, sine) = (0.081_819_190_842_622_f64, latitude.to_radians().sin());
        6_378_137.0f64.powi(2) * (1.0 - e * e) / 2.0
            * (sine / (1.0 - (e * sine).powi(2)) + (e * sine).atanh() / e)
    };
    let head = "ncols 200\nnrows 100\nxllcorner 10\nyllcorner 60\ncellsize 0.02";
    let folder = Folder::new()
        .with("north.asc", &format!("{head}\n{}", "7 ".repeat(20_000)))
        .with("one.csv", "lat,lon\n61,12\n");
    let area =
        folder.json("visible north.asc --crs EPSG:4326 --viewpoints one.csv")["area"].as_f64().unwrap();
    assert!((area / ((zone(62.0) - zone(60.0)) * 4f64.to_radians()) - 1.0).abs() < 2e-5, "{area}");
}

#[test]
fn the_most_isolated_summits_are_kept_and_a_plan_chooses_among_them() {
    let folder = Folder::new();
    let only = folder.json(&format!("visible {JACKSBORO} --max-summits 1"));
    assert_eq!(only["viewpoints"][0]["ground"], 1076.0);
    let plan = folder.json(&format!("site {JACKSBORO} --max-summits 12 --towers 2 --save two.csv"));
    assert_eq!((plan["chosen"].as_array().unwrap().len(), &plan["optimal"]), (2, &json!(true)));
    let again = folder.json("visible fixtures/jacksboro.asc --viewpoints two.csv --target-height 2");
    assert_eq!([&again["covered"], &again["covered_cells"]], [&plan["covered"], &plan["covered_cells"]]);
}

#[test]
fn summits_beside_an_area_count_only_within_their_distance() {
    let folder = wall("0 0 0 50 0 0 0")
        .with("peak.asc", "ncols 7\nnrows 3\nxllcenter 0\nyllcenter 0\ncellsize 10\n0 0 0 0 0 0 0\n0 5 0 0 0 9 0\n0 0 0 0 0 0 0\n")
        .with("west.geojson", &polygon("[[[[0,0],[20,0],[20,20],[0,20],[0,0]]]]"));
    let count = |distance: &str| {
        let map = folder.json(&format!(
            "visible peak.asc --crs local --grid-coordinates --area west.geojson --summits {distance}"
        ));
        map["viewpoints"].as_array().unwrap().len()
    };
    assert_eq!(["", "29.999", "30"].map(count), [1, 1, 2]);
}
