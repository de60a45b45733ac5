//! Routes over a DEM, siting and sight lines, from files to answers.

use serde_json::{Value, json};

use crate::Folder;

const ROAD: &str = "fixtures/jacksboro.asc --route fixtures/jacksboro-road.csv";
const LOCAL: &str = "hill.asc --crs local --grid-coordinates";

/// Centres 10 m apart from (0, 0) to (20, 20), with this one in the middle, and a road round two sides.
fn hill(middle: &str) -> Folder {
    let head = "ncols 3\nnrows 3\nxllcenter 0\nyllcenter 0\ncellsize 10\nNODATA_value -9999";
    Folder::new()
        .with("hill.asc", &format!("{head}\n0 0 0\n0 {middle} 0\n0 0 0\n"))
        .with("road.csv", "easting,northing,elevation\n0,0,1\n20,0,-1\n20,0,-1\n20,20,-1\n")
        .with("towers.csv", "name,easting,northing,height\nFar,0,20,4\nNear,20,5,0\n")
}

fn ends(regions: &Value) -> Vec<&str> {
    regions.as_array().unwrap().iter().map(|region| region["to_exact"].as_str().unwrap()).collect()
}

#[test]
fn a_tower_stands_where_it_is_and_the_hill_casts_its_shadow() {
    let answer = hill("8")
        .json(&format!("viewshed {LOCAL} --route road.csv --viewpoints towers.csv --target-height 4"));
    // Level lines at 4 m graze the hill where it is half as high as its top: from (5, 5) to (15, 15).
    let intervals = &answer["viewsheds"][0]["intervals"];
    assert_eq!((ends(intervals), &intervals[1]["from_exact"]), (vec!["20/3", "40"], &json!("100/3")));
    let far = &answer["viewpoints"][0];
    assert_eq!([&far["x"], &far["offset"], &far["ground"]], [0.0, 20.0, 0.0]);
}

#[test]
fn a_route_with_its_own_heights_is_hidden_underground() {
    let answer =
        hill("0").json(&format!("visible {LOCAL} --route road.csv --route-heights own --at 0 --height 5"));
    assert_eq!(
        (ends(&answer["regions"]), &answer["regions"][0]["visible"]),
        (vec!["10", "40"], &json!(true))
    );
}

#[test]
fn what_is_off_the_dem_or_over_a_void_is_refused_with_its_row_and_the_way_on() {
    let job = format!("visible {LOCAL} --route road.csv --viewpoints towers.csv");
    let void = hill("-9999");
    for message in ["towers.csv:2: a sight line of the viewpoint \"Far\" could cross a void", "--gaps"] {
        void.run(&job).assert_fails(1, message);
    }
    for gaps in ["interpolate", "zero"] {
        assert_eq!(ends(&void.json(&format!("{job} --gaps {gaps}"))["regions"]), ["40"]);
    }
    void.with("road.csv", "easting,northing\n0,0\n20,20\n")
        .run(&job)
        .assert_fails(1, "road.csv:3: on its way");

    let far_tower = hill("8").with("towers.csv", "easting,northing\n5,5\n99,5\n");
    far_tower.run(&job).assert_fails(1, "towers.csv:3: 99,5 is outside");
    assert_eq!(far_tower.json(&format!("{job} --skip-rows"))["viewpoints"].as_array().unwrap().len(), 1);
    hill("8")
        .with("road.csv", "easting,northing\n0,0\n0,99\n")
        .run(&job)
        .assert_fails(1, "road.csv:3: 0,99 is outside");
    hill("8").run(&format!("visible {LOCAL} --route road.csv --at 41")).assert_fails(1, "outside the route");
}

#[test]
fn flags_that_do_not_suit_a_route_are_bad_usage() {
    let folder = Folder::new();
    folder.run(&format!("voronoi {ROAD} --at 0 --metric terrain")).assert_fails(2, "no meaning on a route");
    folder.run(&format!("voronoi {ROAD} --summits")).assert_fails(2, "--summits 3000");
    folder
        .run("voronoi fixtures/comb.csv --route fixtures/jacksboro-road.csv --at 0")
        .assert_fails(2, "needs a raster");
    folder.run("voronoi fixtures/comb.csv --at 0 --crs local").assert_fails(2, "no raster");
    folder.run("sightlines fixtures/jacksboro.asc --every 100").assert_fails(2, "--route");
}

#[test]
fn every_command_writes_a_route_in_every_format() {
    let folder = Folder::new();
    for command in [
        "voronoi --order 2",
        "colored --changes",
        "visible",
        "viewshed",
        "min-range",
        "stats",
        "site",
        "sightlines",
    ] {
        let job = format!("{command} {ROAD} --every 12000 --height 300");
        assert_eq!(folder.json(&job)["viewpoints"].as_array().unwrap().len(), 4, "{command}");
        for (format, sign) in
            [("table", "Model:"), ("csv", ","), ("geojson", "FeatureCollection"), ("kml", "<Placemark")]
        {
            assert!(folder.out(&format!("{job} --format {format}")).contains(sign), "{command} as {format}");
        }
    }
}

#[test]
fn saved_towers_read_back_to_the_same_map_and_a_plot_or_threads_change_nothing() {
    let folder = Folder::new();
    let scene = "--target-height 2 --curvature radio";
    let job = format!("site {ROAD} --summits 800 --height 30 --share 70 {scene}");
    let plan = folder.json(&format!("{job} --save chosen.csv --threads 1"));
    assert_eq!(plan["optimal"], true);
    assert_eq!(plan["regions"], folder.json(&format!("{job} --plot plan.svg --threads 3"))["regions"]);
    let again = folder.json(&format!("voronoi {ROAD} --viewpoints chosen.csv {scene}"));
    assert_eq!(ends(&plan["regions"]), ends(&again["regions"]));
    let length = again["regions"].as_array().unwrap().last().unwrap()["to"].as_f64().unwrap();
    assert!(plan["covered"].as_f64().unwrap() >= 0.7 * length);
}

#[test]
fn costs_and_existing_towers_steer_the_plan_and_bad_goals_are_refused() {
    let folder = Folder::new()
        .with("ridge.csv", "x,y\n0,0\n10,10\n20,0\n")
        .with("sites.csv", "x,cost,existing\n0,1.5,\n10,4,\n20,2,\n")
        .with("built.csv", "x,cost,existing\n0,1.5,\n10,4,\n20,9,yes\n")
        .with("negative.csv", "x,cost\n0,1\n10,-4\n");
    let plan = |arguments: &str| {
        let plan = folder.json(&format!("site ridge.csv {arguments}"));
        (plan["chosen"].to_string(), plan["cost"].as_f64().unwrap(), plan["covered"].as_f64().unwrap())
    };
    assert_eq!(plan("--viewpoints sites.csv"), ("[0,2]".into(), 3.5, 20.0));
    assert_eq!(plan("--viewpoints sites.csv --towers 1"), ("[1]".into(), 4.0, 20.0));
    assert_eq!(plan("--viewpoints sites.csv --budget 1.5"), ("[0]".into(), 1.5, 10.0));
    assert_eq!(plan("--viewpoints built.csv"), ("[0,2]".into(), 1.5, 20.0));
    assert_eq!(plan("--summits"), ("[0]".into(), 1.0, 20.0));

    folder.run("site ridge.csv --viewpoints negative.csv").assert_fails(1, "negative.csv:3");
    folder.run("site ridge.csv --at 0 --share 51").assert_fails(1, "50");
    folder
        .run("site ridge.csv --at 0 --times 2 --share 50")
        .assert_fails(2, "--times does not combine with --share");
    folder
        .with("plain.csv", "x,y\n0,0\n1,0\n")
        .run("site plain.csv --summits")
        .assert_fails(1, "no candidate");
}

#[test]
fn sight_lines_need_no_route_and_take_altitudes_and_a_sea_level() {
    let folder = hill("8")
        .with("pair.csv", "easting,northing,altitude\n0,10,6\n20,10,6\n")
        .with("low.csv", "easting,northing,altitude\n10,10,7\n");
    let job = format!("sightlines {LOCAL} --viewpoints pair.csv --eye-altitude");
    let line = &folder.json(&job)["sightlines"][0];
    assert_eq!(line["clear"], false);
    assert_eq!(
        ["distance", "clearance", "at", "raise_from", "raise_to"].map(|key| &line[key]),
        [20.0, -2.0, 10.0, 4.0, 4.0]
    );
    assert_eq!(folder.json(&format!("{job} --sea-level 5"))["viewpoints"][0]["height"], 1.0);
    folder
        .run(&format!("sightlines {LOCAL} --viewpoints low.csv --eye-altitude"))
        .assert_fails(1, "low.csv:2: the eye");

    let plain = folder.with("plain.csv", "distance_km,height_m\n0,0\n10,0\n");
    let line = &plain.json("sightlines plain.csv --at 0,10 --height 20 --frequency 915")["sightlines"][0];
    assert_eq!(
        (format!("{:.3}", line["fresnel"].as_f64().unwrap()), &line["clearance"]),
        ("0.699".into(), &json!(20.0))
    );
    plain.run("sightlines plain.csv --every 0.001").assert_fails(1, "--range");
}

#[test]
fn a_file_named_for_another_format_gets_a_warning() {
    let outcome = Folder::new().run(&format!("visible {} --at 0 -o map.geojson", crate::ISLAND));
    assert!(outcome.status == Some(0) && outcome.err.contains("--format geojson"), "{}", outcome.err);
}
