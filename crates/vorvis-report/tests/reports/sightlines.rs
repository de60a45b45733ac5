use vorvis::{Survey, Terrain, Viewpoint};
use vorvis_report::Area;

use super::*;

/// A ridge of 30 m at 250 m blocks West from the other two, which see each other.
fn over_a_ridge(units: Units) -> (Profile, vorvis::Sightlines) {
    let profile =
        Profile::new("ridge", Terrain::new([(0, 0), (250, 30), (500, 0), (1000, 0)]).unwrap(), units);
    let masts = [("West", 0), ("Mid", 500), ("East", 1000)]
        .map(|(name, x)| Viewpoint::at(x).unwrap().with_height(24).unwrap().with_name(name));
    let lines = Survey::new().on_profile(profile.terrain(), masts, &Model::new()).unwrap();
    (profile, lines)
}

#[test]
fn json_and_csv_have_every_pair_with_heights_in_the_y_unit() {
    let (profile, lines) = over_a_ridge(Units::new(Unit::Kilometre, Unit::Metre));
    let report = Report::of_sightlines(&profile, &lines);
    let (json, rows) = (json(&report, Format::Json), rows(&text(&report, Format::Csv)));
    assert_eq!(json["groups"].to_string(), "[[1,2],[0]]");
    let keys = ["from", "to", "distance", "clearance", "at", "raise_from", "raise_to"];
    let expected = [0.0, 2.0, 1000.0, -6_000.0, 250.0, 8_000.0, 24_000.0];
    assert_eq!(keys.map(|key| json["sightlines"][1][key].as_f64().unwrap()), expected);
    assert_eq!(keys.map(|key| rows[1][key].parse::<f64>().unwrap()), expected);
    assert_eq!(rows.iter().map(|row| &row["clear"]).collect::<Vec<_>>(), ["false", "false", "true"]);
    assert!(
        json["sightlines"][1]["fresnel"].is_null()
            && rows[1]["fresnel"].is_empty()
            && rows[1]["to_name"] == "East"
    );
}

#[test]
fn the_table_names_the_groups_and_the_least_raise_that_joins_them() {
    let (profile, lines) = over_a_ridge(metres());
    let table = text(&Report::of_sightlines(&profile, &lines), Format::Table);
    let words = table.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.contains("group 0: Mid, East each alone: West"), "{table}");
    assert!(words.contains("geometry, not a model of signal loss"));
    // Over the nearer mast West would need 12 m more, and over the further only 8.
    assert!(words.ends_with("or to (m) West East 1000.00 blocked -6.00 250.00 8.00 24.00"), "{table}");
}

#[test]
fn lines_over_an_area_join_the_towers_places() {
    let towers = [tower("A", (0, 0)), tower("B", (600, 800))];
    let lines =
        Survey::new().with_frequency(915).unwrap().on_surface(&plain(), towers, &Model::new()).unwrap();
    let mut area = Area::new("plain", plain(), metres());
    area.0.plane = Some(Plane::new(CENTRE));
    let report = Report::of_sightlines_in(&area, &lines);

    let row = &rows(&text(&report, Format::Csv))[0];
    assert_at(pair(row, ["to_lat", "to_lon"]), [600.0, 800.0]);
    let line = &json(&report, Format::GeoJson)["features"][0];
    assert_at([1, 0].map(|axis| line["geometry"]["coordinates"][1][axis].as_f64().unwrap()), [600.0, 800.0]);
    let radius = (299.792_458 / 915.0 * 250.0_f64).sqrt();
    assert!((line["properties"]["fresnel"].as_f64().unwrap() - 10.0 / radius).abs() < 1e-9);
    let beam = &placemarks(&text(&report, Format::Kml))[0];
    assert_eq!([&beam["name"], &beam["altitudeMode"]], ["A to B", "relativeToGround"]);
    assert_eq!(
        beam["coordinates"],
        format!("8.00000000,46.00000000,10.000 {},{},10.000", row["to_lon"], row["to_lat"])
    );
    assert!(json(&report, Format::Json)["viewpoints"][1].get("x").is_none());
}

#[test]
fn many_pairs_keep_their_order_on_any_threads_and_the_table_short() {
    let profile = Profile::new("flat", Terrain::new([(0, 0), (1000, 0)]).unwrap(), metres());
    let masts = (0..100).map(|at| Viewpoint::at(10 * at).unwrap());
    let lines = Survey::new().on_profile(profile.terrain(), masts, &Model::new()).unwrap();
    let report = Report::of_sightlines(&profile, &lines);
    let pairs = (0..100).flat_map(|from| (from + 1..100).map(move |to| [from, to].map(f64::from)));
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let rows = rows(&pool.install(|| text(&report, Format::Csv)));
        assert!(rows.iter().map(|row| pair(row, ["from", "to"])).eq(pairs.clone()));
    }
    let table = text(&report, Format::Table);
    assert_eq!(table.lines().filter(|line| line.contains("10.000  clear")).count(), 99);
    assert!(table.lines().count() < 220);
}

/// The eye of Wood is 10 m under the tops of its trees.
fn beside_a_wood() -> (Area, vorvis::Sightlines) {
    let wood = plain().with_clutter(|column, _| if column < 3 { 20.0 } else { 0.0 }).unwrap();
    let towers = [tower("Near", (1000, 0)), tower("Wood", (100, 0)), tower("Far", (2000, 0))];
    let lines = Survey::new().with_frequency(915).unwrap().on_surface(&wood, towers, &Model::new()).unwrap();
    let mut area = Area::new("wood", wood, metres());
    area.0.plane = Some(Plane::new(CENTRE));
    (area, lines)
}

#[test]
fn an_infinite_raise_or_fresnel_ratio_is_a_dash() {
    let (area, lines) = beside_a_wood();
    assert!(lines.lines()[0].raise_from().is_infinite() && lines.lines()[0].fresnel().unwrap().is_infinite());
    let table = text(&Report::of_sightlines_in(&area, &lines), Format::Table);
    let words = table.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.contains("Near Wood 900.00 blocked -10.00 ") && !words.contains("inf"), "{table}");
    let row: Vec<&str> = words.split("Near Wood").nth(1).unwrap().split_whitespace().collect();
    assert!([row[4], row[6]] == ["-", "-"] && row[5].parse::<f64>().unwrap() >= 10.0, "{table}");
}

#[test]
fn kml_has_a_style_for_a_viewpoint_that_no_other_sees() {
    let (area, lines) = beside_a_wood();
    let kml = text(&Report::of_sightlines_in(&area, &lines), Format::Kml);
    for placemark in placemarks(&kml) {
        assert!(kml.contains(&format!("<Style id=\"{}\">", &placemark["styleUrl"][1..])), "{placemark:?}");
    }
}
