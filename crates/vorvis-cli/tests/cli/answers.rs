//! The flags reach the geometry, and the answers come back whole.

use serde_json::{Value, json};
use vorvis_testkit::workloads;

use crate::{Folder, ISLAND, TOWERS};

fn items(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn place(item: &Value, key: &str) -> String {
    let float = item[key].as_f64().unwrap();
    let Some(exact) = item[format!("{key}_exact")].as_str() else { return format!("~{float:.12}") };
    assert!((exact.parse::<vorvis::Number>().unwrap().to_f64() - float).abs() <= f64::EPSILON * float.abs());
    exact.to_owned()
}

fn map_notation(map: &Value) -> String {
    let region = |region: &Value| {
        format!("({},{}):{}", place(region, "from"), place(region, "to"), region["viewpoints"])
    };
    let point = |point: &Value| format!("@{}:{}", place(point, "x"), point["viewpoints"]);
    items(&map["regions"])
        .iter()
        .map(region)
        .chain(items(&map["points"]).iter().map(point))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn every_scene_of_the_fixture_gives_its_answers() {
    let fixture: Value = serde_json::from_str(&Folder::new().read("fixtures/cases.json")).unwrap();
    assert!(!items(&fixture["cases"]).is_empty());
    for case in items(&fixture["cases"]) {
        let lines = |key: &str| case[key].as_str().unwrap().replace(' ', "\n").replace(':', ",");
        let folder = Folder::new()
            .with("p", &lines("terrain"))
            .with("v", &format!("x,height,range\n{}", lines("viewpoints")));
        let ask = |command: &str| {
            folder.json(&format!("{command} p --viewpoints v --target-height {}", case["target_height"]))
        };
        let expected = &case["expected"];
        let commands = [
            ("colored", "colored"),
            ("voronoi", "voronoi"),
            ("voronoi", "voronoi --algorithm sweep"),
            ("order_2", "voronoi --order 2"),
            ("terrain", "voronoi --metric terrain"),
            ("link", "voronoi --metric link"),
        ];
        for (key, command) in commands {
            assert_eq!(map_notation(&ask(command)), expected[key], "{}: {command}", case["name"]);
        }
        let interval = |interval: &Value| format!("[{},{}]", place(interval, "from"), place(interval, "to"));
        let viewshed = |viewshed: &Value| {
            items(&viewshed["intervals"]).iter().map(interval).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(
            items(&ask("viewshed")["viewsheds"]).iter().map(viewshed).collect::<Value>(),
            expected["viewsheds"]
        );
        assert_eq!(ask("min-range")["range_squared_exact"], expected["min_range_squared"]);
    }
}

#[test]
fn output_is_identical_for_any_thread_count_and_either_algorithm() {
    let profile: String = workloads::basin(20_000).iter().map(|(x, y)| format!("{x},{y}\n")).collect();
    let folder = Folder::new().with("p", &profile);
    for options in [
        "--format json --range 9000",
        "--format csv --metric link",
        "--metric terrain",
        "--format csv --order 3 --curvature radio",
    ] {
        let run = |how: &str| folder.out(&format!("voronoi p --every 2000 --height 10 {options} {how}"));
        let first = run("--threads 1");
        assert!(first.lines().count() > 3_000);
        assert!(
            ["--threads 5", "--threads 2 --algorithm sweep"].iter().all(|how| run(how) == first),
            "{options}"
        );
    }
}

#[test]
fn changes_add_up_to_the_colored_map() {
    let folder = Folder::new();
    let (whole, changes) =
        (folder.json(&format!("colored {TOWERS}")), folder.json(&format!("colored {TOWERS} --changes")));
    let mut label = std::collections::BTreeSet::new();
    assert_eq!(items(&whole["regions"]).len(), items(&changes["regions"]).len());
    for (region, change) in items(&whole["regions"]).iter().zip(items(&changes["regions"])) {
        assert!(items(&change["added"]).iter().all(|number| label.insert(number.as_u64())));
        assert!(items(&change["removed"]).iter().all(|number| label.remove(&number.as_u64())));
        assert_eq!(json!(label), region["viewpoints"]);
    }
}

#[test]
fn a_sea_of_two_vertices_has_its_horizon_in_any_unit() {
    // From 50 m the horizon is at √(2Rh): 25.2, 27.3 and 29.1 km. It falls on the nearest 500 m cut.
    let folder = Folder::new().with("metres", "0,0\n100000,0").with("mixed", "x_km,y_ft\n0,0\n100,0");
    let horizon =
        |arguments: &str| folder.json(&format!("visible --at 0 {arguments}"))["regions"][0]["to"].clone();
    let curvatures = ["none", "geometric", "light", "radio"];
    assert_eq!(
        curvatures.map(|name| horizon(&format!("metres --height 50 --curvature {name}"))),
        [100_000.0, 25_000.0, 27_500.0, 29_000.0]
    );
    assert_eq!(horizon("metres --height 50 --effective-radius 1000000"), 10_000.0);
    assert_eq!(horizon("mixed --height 164 --curvature radio"), 29.0);
}

#[test]
fn ranges_are_in_the_x_unit_and_heights_in_the_y_unit() {
    let folder = Folder::new().with("p", "0,0\n9,0");
    let map = folder.json("visible p --x-unit km --at 0 --height 3500 --target-height 500 --range 5");
    assert_eq!(
        (&map["regions"][0]["to_exact"], &map["viewpoints"][0]["height"]),
        (&json!("4"), &json!(3500.0))
    );
}

#[test]
fn viewpoints_are_numbered_file_first_then_at_then_every() {
    let folder = Folder::new().with("p", "-4,0\n5,0").with("v", "x\n1/3");
    let map = folder.json("visible p --every 4.5 --at -1,-2.5 --viewpoints v --at 2");
    let xs: Vec<&Value> = items(&map["viewpoints"]).iter().map(|viewpoint| &viewpoint["x_exact"]).collect();
    assert_eq!(xs, ["1/3", "-1", "-5/2", "2", "-4", "1/2", "5"]);
}

#[test]
fn a_saved_transect_gives_the_same_maps() {
    let folder = Folder::new();
    folder.out(&format!("profile {ISLAND} -o saved.csv"));
    let regions = |source: &str| {
        folder.json(&format!("voronoi {source} --every 2000 --height 9 --curvature light"))["regions"].clone()
    };
    assert_eq!(regions(ISLAND), regions("saved.csv"));
}

#[test]
fn the_printed_minimum_range_is_enough() {
    let folder = Folder::new();
    let table = folder.out(&format!("min-range {TOWERS}"));
    let range: f64 =
        table.split("Range r*:").nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap();
    let regions =
        |range: f64| folder.json(&format!("visible {TOWERS} --range {range:.1}"))["regions"].clone();
    assert_eq!(regions(range), regions(1e9));
    assert_ne!(regions(range - 0.1), regions(1e9));
}

#[test]
fn the_generated_fixtures_reach_their_bounds() {
    let folder = Folder::new();
    let sizes = |name: &str| {
        let stats =
            folder.json(&format!("stats fixtures/{name}.csv --viewpoints fixtures/{name}-viewpoints.csv"));
        ["n", "m", "k_c", "k_v"].map(|key| stats[key].as_u64().unwrap())
    };
    let [_, m, colored, voronoi] = sizes("example-one");
    assert_eq!(voronoi, colored + 2 * m - 2);
    let [n, m, colored, voronoi] = sizes("comb");
    assert!(colored.min(voronoi) >= n + m * (n - m - 1) / 2);
}

#[test]
fn magnitudes_beyond_floats_are_still_written() {
    let folder = Folder::new().with("p", "x,y\n0,0\n1e400,1e400\n4e400,0");
    assert!(folder.out("visible p --at 0 --format csv").contains("\n1e400,4e400,region,false,"));
    assert!(folder.out("min-range p --at 0 --format json").contains("\"range\": 1.414213562373095e400,"));
    assert!(folder.out("voronoi p --at 0").contains("25.0% (1e400 m)"));
    folder
        .run("voronoi p --at 0 --plot p.svg")
        .assert_fails(1, "too large, too small or too close together to draw");
}
