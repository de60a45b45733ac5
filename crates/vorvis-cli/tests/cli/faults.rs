//! The inputs in `fixtures/faults`, each with the right values or the message that is due.

use assert_cmd::Command;
use serde_json::Value;

use crate::{BINARY, Folder, Outcome, workspace};

fn run(folder: &str, arguments: &str) -> Outcome {
    let folder = workspace().join("fixtures/faults").join(folder);
    Outcome::of(Command::new(BINARY).args(arguments.split(' ')), &folder)
}

fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().map_or_else(
        || value.as_f64().into_iter().collect(),
        |items| items.iter().flat_map(numbers).collect(),
    )
}

/// What a case's field stands for, from the output.
fn found(field: &str, out: &str) -> Vec<f64> {
    let column = |at: usize| {
        out.lines().skip(1).map(move |row| row.split(',').nth(at).unwrap().parse::<f64>().unwrap())
    };
    let of_viewpoints = |keys: &[&str]| {
        let report: Value = serde_json::from_str(out).unwrap();
        let viewpoints = report["viewpoints"].as_array().unwrap();
        viewpoints.iter().flat_map(|viewpoint| keys.iter().flat_map(|key| numbers(&viewpoint[key]))).collect()
    };
    match field {
        "first" => column(1).take(1).collect(),
        "highest" => vec![column(1).fold(f64::MIN, f64::max)],
        "heights" => column(1).collect(),
        "length" => column(0).last().into_iter().collect(),
        "masts" => of_viewpoints(&["height"]),
        _ => of_viewpoints(&["lat", "lon"]),
    }
}

fn check(folder: &str, case: &Value) -> Result<(), String> {
    let arguments = case["args"].as_str().unwrap();
    let outcome = run(
        folder,
        &format!("{arguments}{}", if arguments.starts_with("profile") { "" } else { " --format json" }),
    );
    if let Some(pattern) = case["says"].as_str() {
        let pattern =
            pattern.replace("same (place|site|mast|spot)", "same place").replace("colou?r", "colour");
        return if pattern.split('|').any(|words| outcome.err.contains(words)) {
            Ok(())
        } else {
            Err(outcome.err)
        };
    }
    if outcome.status != Some(0) {
        return Err(outcome.err);
    }
    let field = ["first", "highest", "heights", "length", "masts", "places"]
        .into_iter()
        .find(|field| !case[field].is_null())
        .unwrap();
    let (found, expected) = (found(field, &outcome.out), numbers(&case[field]));
    let within = if field == "places" { 9e-5 } else { case["within"].as_f64().unwrap_or(0.1) };
    let is_right =
        found.len() == expected.len() && found.iter().zip(&expected).all(|(a, b)| (a - b).abs() <= within);
    if is_right { Ok(()) } else { Err(format!("{field} is {found:?}, not {expected:?}; {}", outcome.err)) }
}

#[test]
fn every_fault_gives_the_right_value_or_the_message_that_is_due() {
    let (mut failures, mut count) = (Vec::new(), 0);
    for folder in ["reports", "specs"] {
        let text = std::fs::read_to_string(workspace().join(format!("fixtures/faults/{folder}/cases.json")))
            .unwrap();
        for case in serde_json::from_str::<Vec<Value>>(&text).unwrap() {
            failures.extend(check(folder, &case).err().map(|why| format!("{}: {why}", case["args"])));
            count += 1;
        }
    }
    assert_eq!((failures.join("\n"), count), (String::new(), 50));
}

#[test]
fn an_outline_has_the_same_cells_in_every_format() {
    let folder = Folder::new().with(
        "forest.csv",
        "WKT\n\"POLYGON ((8.001 46.501, 8.029 46.501, 8.029 46.529, 8.001 46.529), (8.011 46.511, 8.011 46.519, 8.019 46.519, 8.019 46.511))\"\n\
         \"POLYGON ((8.031 46.531, 8.039 46.531, 8.039 46.539, 8.031 46.539))\"",
    );
    // The centres are at 8.000, 8.005 and so on: 25 in the square, 1 of them in its hole, and 1 in the other part.
    let grid = format!("ncols 9\nnrows 9\nxllcenter 8\nyllcenter 46.5\ncellsize 0.005\n{}", "1 ".repeat(81));
    let folder = folder.with("flat.asc", &grid);
    for outline in ["forest.csv", "fixtures/maps/forest.shp", "fixtures/maps/all.gpkg"] {
        let report = folder.json(&format!(
            "visible flat.asc --crs EPSG:4326 --viewpoints fixtures/maps/towers.shp --area {outline}"
        ));
        assert_eq!(report["cells"], 25, "{outline}");
    }
}

#[test]
fn flags_that_may_not_mean_what_they_say_are_warned_of() {
    let folder = Folder::new();
    let job = "fixtures/faults/specs/hill.tif --route fixtures/faults/specs/road.csv";
    let cases = [
        ("visible", "--at 47.01,8.02", "looks like a latitude"),
        ("visible", "--at 0 -o a.gpkg --format geojson", "a.gpkg gets geojson, and not the gpkg"),
        ("visible", "--at 0 -o a.kml --format csv", "a.kml gets csv"),
        ("site", "--at 0 --save a.xlsx", "a.xlsx gets csv"),
        ("site", "--at 0 --save a.kmz", "a.kmz gets csv"),
        ("profile", "-o a.geojson", "a.geojson gets csv"),
        ("colored", "--at 0 --changes --format kml", "--only-changes"),
        ("colored", "--at 100,50 --only-changes -o a.json --format geojson", ""),
    ];
    for (command, flags, warning) in cases {
        let outcome = folder.run(&format!("{command} {job} {flags}"));
        assert!(
            outcome.status == Some(0)
                && outcome.err.contains(warning)
                && outcome.err.is_empty() == warning.is_empty(),
            "{flags}: {}",
            outcome.err
        );
    }
    let changes = folder.read("a.json");
    assert!(
        changes.contains("\"added\": [")
            && changes.contains("\"count\": 2")
            && !changes.contains("\"names\"")
    );
}

#[test]
fn the_table_says_what_was_read_and_kml_keeps_a_flights_altitudes() {
    let table = run("reports", "visible alp.tif --route alp-road.csv --viewpoints towers.shp").out;
    let line = table.lines().find(|line| line.starts_with("Read:")).unwrap();
    assert!(line.contains("route: places from \"lat\" and \"lon\" on WGS 84; sites: places from points in WGS_1984_UTM_Zone_32N"), "{line}");
    let kml =
        run("reports", "visible alp.tif --route above-ground.kml --route-heights own --at 0 --format kml")
            .out;
    assert!(
        kml.contains("<altitudeMode>absolute</altitudeMode><coordinates>8.00500000,46.50500000,575.000 "),
        "{kml}"
    );
}
