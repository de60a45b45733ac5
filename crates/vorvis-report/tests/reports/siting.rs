use std::time::Duration;

use vorvis::{Goal, Links, Siting, Terrain, Viewpoint};

use super::*;

/// On level ground they see 0 to 10, 10 to 50, 20 to 40 and 40 to 80. Nobody sees 80 to 100.
fn candidates() -> (Profile, Scene) {
    let profile = Profile::new("flat", Terrain::new([(0, 0), (100, 0)]).unwrap(), metres());
    let candidates = [("#1 West", 5, 5), ("Mid", 30, 20), ("Spare", 30, 10), ("East", 60, 20)]
        .map(|(name, x, range)| Viewpoint::at(x).unwrap().with_range(range).unwrap().with_name(name));
    let scene = Scene::new(profile.terrain(), candidates).unwrap();
    (profile, scene)
}

#[test]
fn json_numbers_the_towers_as_candidates() {
    let (profile, scene) = candidates();
    let siting = Siting::new().with_existing([0]);
    let plan = siting.solve(scene.viewsheds()).unwrap();
    let curve = siting.curve(scene.viewsheds(), plan.chosen(), Duration::from_secs(60)).unwrap();
    let json = json(&Report::of_plan(&profile, &scene, &plan).unwrap().with_curve(&curve), Format::Json);
    let of_each = |list: &str, key: &str| -> Value {
        json[list].as_array().unwrap().iter().map(|item| item[key].clone()).collect()
    };
    assert_eq!((&json["map"], &json["optimal"]), (&"site".into(), &true.into()));
    assert_eq!(
        ["cost", "bound", "covered", "coverable", "length"].map(|key| &json[key]),
        [2.0, 2.0, 80.0, 80.0, 100.0]
    );
    assert_eq!(json["chosen"].to_string(), "[0,1,3]");
    assert_eq!(of_each("viewpoints", "x").to_string(), "[5.0,30.0,30.0,60.0]");
    assert_eq!(of_each("regions", "viewpoints").to_string(), "[[0],[1],[3],[]]");
    assert_eq!(of_each("regions", "to").to_string(), "[10.0,45.0,80.0,100.0]");
    assert_eq!(of_each("towers", "serves").to_string(), "[10.0,35.0,35.0]");
    assert_eq!(of_each("towers", "covers_alone").to_string(), "[10.0,30.0,30.0]");
    let covered = |point: usize| json["curve"][point]["covered"].as_f64().unwrap().round();
    assert_eq!(of_each("curve", "towers").to_string(), "[0,1,2]");
    assert_eq!([0, 1, 2].map(covered), [10.0, 50.0, 80.0]);
}

#[test]
fn the_table_leads_with_the_towers_and_says_what_no_candidate_sees() {
    let (profile, scene) = candidates();
    let siting = Siting::new().with_costs([1, 1, 1, 9]).unwrap().with_goal(Goal::Budget(2.into())).unwrap();
    let plan = siting.solve(scene.viewsheds()).unwrap();
    let table = text(&Report::of_plan(&profile, &scene, &plan).unwrap(), Format::Table);
    let words = table.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.starts_with("2 towers cover 50.0% of the profile"), "{table}");
    let expected = [
        "1 Mid 30.000 0 20 40.000 40.0% 40.000",
        "Hidden: 50.0% (50.000 m), in 1 gap",
        "Out of reach: 20.0% (20.000 m) is seen by no candidate",
        "50.000 100.000 50.000 20.000",
        "4 candidates",
    ];
    assert!(expected.map(|part| words.find(part).unwrap_or_else(|| panic!("{part}\n{table}"))).is_sorted());
}

#[test]
fn a_site_list_on_a_profile_is_exact_and_has_no_row_that_looks_like_a_comment() {
    let (profile, scene) = candidates();
    let plan = Siting::new()
        .with_costs(["1", "1/3", "1", "2.5"])
        .unwrap()
        .with_existing([0])
        .solve(scene.viewsheds())
        .unwrap();
    assert_eq!(
        text(&Report::of_plan(&profile, &scene, &plan).unwrap(), Format::Csv),
        "name,x,height,range,cost,existing,x_unit,y_unit\n\"#1 West\",5,0,5,0,yes,m,m\nMid,30,0,20,1/3,no,m,m\nEast,60,0,20,2.5,no,m,m\n"
    );
}

#[test]
fn a_site_list_on_a_route_keeps_each_tower_to_the_millimetre() {
    let placed = Tower::at(("1234.567", "765.433")).unwrap();
    let scene = scene([tower("unused", (5, 5)), placed, Viewpoint::at("1000.25").unwrap().into()]);
    let (profile, plan) =
        (on_earth(road()), Siting::new().with_existing([1, 2]).solve(scene.viewsheds()).unwrap());
    let report = Report::of_plan(&profile, &scene, &plan).unwrap();
    let sites = rows(&text(&report, Format::Csv));
    let [latitude, longitude] = pair(&sites[0], ["lat", "lon"]);
    let point = Plane::new(CENTRE).project(Place { latitude, longitude }).unwrap();
    assert!((point[0] - 1234.567).hypot(point[1] - 765.433) < 2e-5, "{point:?}");
    assert_eq!([&sites[0]["x"], &sites[1]["x"], &sites[1]["lat"]], ["", "1000.25", ""]);

    let geojson = json(&report, Format::GeoJson);
    let last = &geojson["features"].as_array().unwrap().last().unwrap()["properties"];
    assert_eq!((&last["viewpoint"], &last["existing"]), (&2.into(), &true.into()));
    assert_eq!(placemarks(&text(&report, Format::Kml)).last().unwrap()["name"], "#2");
}

fn words(report: &Report<'_>) -> String {
    text(report, Format::Table).split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn what_towers_serve_holds_at_any_magnitude() {
    let number = |text: &str| text.parse::<vorvis::Number>().unwrap();
    for (start, unit, expected) in [
        ("1e20", "1", [" 45.0% 40 ", "Farthest: 35.0 m"]),
        ("0", "1e-5", ["0.00045000 45.0% 0.00040000", "Farthest: 0.000350 m"]),
        ("0", "1e398", ["e399 45.0% 1 ", "e399 55.0% A tower"]),
        ("0", "1e-402", ["e-401 45.0% 1 ", "e-401 55.0% A tower"]),
    ] {
        let length = |units: i32| number(unit) * units.into();
        let x = |units: i32| number(start) + length(units);
        let profile = Profile::new("flat", Terrain::new([(x(0), 0), (x(100), 0)]).unwrap(), metres());
        let candidates = [10, 80].map(|at| Viewpoint::at(x(at)).unwrap().with_range(length(40)).unwrap());
        let scene = Scene::new(profile.terrain(), candidates).unwrap();
        let plan = Siting::new().solve(scene.viewsheds()).unwrap();
        let report = Report::of_plan(&profile, &scene, &plan).unwrap();
        let words = words(&report);
        assert!(expected.iter().all(|part| words.contains(part)), "{words}");
        assert!(!words.contains("NaN") && !words.contains("inf"), "{words}");
        assert!(unit != "1" || json(&report, Format::Json)["towers"][0]["serves"] == 45.0);
    }
}

#[test]
fn a_proof_says_if_it_leaves_candidates_out() {
    // The three that are linked see more together than the first, which alone would cover 40%.
    let profile = Profile::new("flat", Terrain::new([(0, 0), (100, 0)]).unwrap(), metres());
    let candidates = [(20, 20), (60, 10), (75, 10), (90, 10)]
        .map(|(x, range)| Viewpoint::at(x).unwrap().with_range(range).unwrap());
    let scene = Scene::new(profile.terrain(), candidates).unwrap();
    let siting = Siting::new().with_links(Links::new([[1, 2], [2, 3]])).with_goal(Goal::Towers(1)).unwrap();
    let plan = siting.solve(scene.viewsheds()).unwrap();
    let words = words(&Report::of_plan(&profile, &scene, &plan).unwrap());
    assert!(words.starts_with("1 tower covers 20.0%"), "{words}");
    assert!(words.contains("no choice covers more without the 1 candidate left out"), "{words}");
}

#[test]
fn a_curve_of_numbers_of_towers_has_no_costs() {
    let (profile, scene) = candidates();
    let siting = Siting::new().with_costs([5, 7, 7, 9]).unwrap();
    let plan = siting.solve(scene.viewsheds()).unwrap();
    let curve = siting.curve(scene.viewsheds(), plan.chosen(), Duration::from_secs(60)).unwrap();
    let words = words(&Report::of_plan(&profile, &scene, &plan).unwrap().with_curve(&curve));
    assert!(words.contains("New towers Can cover 0 0.0% proven best 1 40.0%"), "{words}");
}
