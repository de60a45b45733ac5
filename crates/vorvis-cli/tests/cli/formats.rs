//! What each format looks like. The answers themselves are checked elsewhere.

use serde_json::Value;

use crate::{Folder, ISLAND, TOWERS};

const COMMANDS: [&str; 8] = [
    "voronoi",
    "voronoi --order 2",
    "colored",
    "colored --changes",
    "visible",
    "viewshed",
    "min-range",
    "stats",
];

#[test]
fn snapshot_of_every_command_in_every_format() {
    let folder = Folder::new()
        .with("p", "0,1\n1,0\n2,1\n3,0\n4,1\n5,0\n9,1")
        .with("v", "name,x,height,range\nWest,0,,\n,8,1,4");
    for format in ["table", "json", "csv"] {
        let run = |command: &str| {
            format!("$ {command}\n{}\n", folder.out(&format!("{command} p --viewpoints v --format {format}")))
        };
        insta::assert_snapshot!(format, COMMANDS.map(run).concat());
    }
}

#[test]
fn snapshot_of_the_help() {
    let folder = Folder::new();
    insta::assert_snapshot!("help", folder.out("--help") + &folder.out("voronoi --help"));
    assert!(
        ["bash", "zsh", "fish"]
            .iter()
            .all(|shell| folder.out(&format!("completions {shell}")).contains("target-height"))
    );
}

#[test]
fn every_format_states_the_model() {
    let folder = Folder::new();
    for (command, format) in COMMANDS
        .iter()
        .flat_map(|command| ["table", "json", "csv", "geojson"].map(|format| (command, format)))
    {
        let text = folder.out(&format!(
            "{command} {ISLAND} --every 3000 --curvature radio --format {format} --plot p.svg"
        ));
        assert!(text.contains("radio") && folder.read("p.svg").contains("radio"), "{command} {format}");
        match format {
            "csv" => {
                assert!(csv::Reader::from_reader(text.as_bytes()).records().all(|record| record.is_ok()))
            }
            "json" | "geojson" => {
                assert_eq!(serde_json::from_str::<Value>(&text).unwrap()["model"]["curvature"], "radio")
            }
            _ => {}
        }
    }
}

#[test]
fn the_table_hints_at_curvature_only_for_long_profiles_in_real_units() {
    let folder = Folder::new().with("bare", "0,0\n9000,0").with("short", "x_km,y\n0,0\n5,0");
    let hints = |arguments: &str| folder.out(&format!("visible --at 0 {arguments}")).contains("--curvature");
    assert!(hints(TOWERS) && hints("bare --x-unit m") && hints("short --x-unit mi"));
    assert!(!hints("bare") && !hints("short") && !hints(&format!("{TOWERS} --curvature light")));
}

#[test]
fn geojson_has_a_line_for_each_region_and_a_point_for_each_viewpoint() {
    let folder = Folder::new().with("v", "name,lat,lon,height\nA,30.031,-40.06,20");
    let arguments = format!("voronoi {ISLAND} --viewpoints v --at 0");
    let collection: Value =
        serde_json::from_str(&folder.out(&format!("{arguments} --format geojson"))).unwrap();
    let of_kind = |kind: &str| -> Vec<&Value> {
        collection["features"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|feature| feature["properties"]["kind"] == kind)
            .collect()
    };
    let (lines, points) = (of_kind("region"), of_kind("viewpoint"));
    assert_eq!(lines.len(), folder.json(&arguments)["regions"].as_array().unwrap().len());
    let path = |line: &Value| line["geometry"]["coordinates"].as_array().unwrap().clone();
    assert!(lines.windows(2).all(|pair| path(pair[0]).last() == path(pair[1]).first()));
    assert_eq!(path(lines[0])[0], serde_json::json!([-40.11, 30.02]));
    assert_eq!(points[1]["geometry"]["coordinates"], path(lines[0])[0]);
    assert_eq!(points[1]["properties"]["color"], lines[0]["properties"]["color"]);
    // A thousandth of a degree north of the line's middle, which heads 13° north of east.
    assert!((106.0..109.0).contains(&points[0]["properties"]["offset"].as_f64().unwrap()));
}

#[test]
fn geojson_splits_a_line_at_the_antimeridian() {
    let text = Folder::new()
        .with("p", "lat,lon,z\n0,179.999,0\n0,-179.999,0")
        .out("visible p --at 0 --format geojson");
    let parts = "[[[179.99900000, 0.00000000], [180.00000000, 0.00000000]], [[-180.00000000, 0.00000000], [-179.99900000, 0.00000000]]]";
    assert!(text.contains(parts), "{text}");
}

#[test]
fn names_stay_text() {
    let name = "=1+1,\"</script><b>&\u{1b}[31m\u{202e}\n";
    let folder = Folder::new()
        .with("p", "0,0\n9,0")
        .with("v", &format!("x,name\n1,\"{}x\"", name.replace('"', "\"\"")));
    let run = |options: &str| folder.out(&format!("voronoi p --viewpoints v {options}"));
    assert_eq!(folder.json("voronoi p --viewpoints v")["viewpoints"][0]["name"], format!("{name}x"));
    let csv = run("--format csv --plot p.html");
    let row = csv::Reader::from_reader(csv.as_bytes()).into_records().next().unwrap().unwrap();
    assert_eq!(&row[4], r#"'=1+1,"</script><b>&\u{1b}[31m\u{202e}\nx"#);
    for text in [csv, run("--plot p.svg"), run("--format json"), folder.read("p.svg"), folder.read("p.html")]
    {
        assert!(!text.contains(['\u{1b}', '\u{202e}']));
    }
    assert!(!folder.read("p.svg").contains("<b>") && !folder.read("p.html").contains("<b>"));
    assert!(!folder.with("p", "x,y\n0,0\n1,\u{1b}[2J").run("profile p").err.contains('\u{1b}'));
}

#[test]
fn the_help_has_one_line_for_each_flag() {
    for command in ["site", "stats", "colored", "sightlines", "height-needed", "profile"] {
        let help = Folder::new().out(&format!("{command} --help"));
        assert_eq!(help.lines().find(|line| line.starts_with("        ")), None, "{command}");
    }
}
