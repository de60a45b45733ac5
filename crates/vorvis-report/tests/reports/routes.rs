use vorvis::{Metric, Terrain};

use super::*;

/// The two are equally far from (1000, 200), at x = 1,200.
fn two_towers() -> Scene {
    scene([tower("A & <B>", (500, 200)), tower("East", (1400, 500))])
}

fn latitude_first(pair: &Value) -> [f64; 2] {
    [1, 0].map(|at| pair[at].as_f64().unwrap())
}

#[test]
fn a_viewpoint_has_its_position_offset_place_and_ground() {
    let (profile, scene) = (on_earth(road()), two_towers());
    let east = &json(&Report::new(&profile, &scene, nearest()), Format::Json)["viewpoints"][1];
    assert_eq!(
        ["x", "offset", "ground", "height"].map(|key| east[key].as_f64().unwrap()),
        [1500.0, 400.0, 100.0, 10.0]
    );
    assert_at(["lat", "lon"].map(|key| east[key].as_f64().unwrap()), [1400.0, 500.0]);

    let local = Profile::of_route("road", road(), metres());
    let report = Report::new(&local, &scene, nearest());
    let east = &json(&report, Format::Json)["viewpoints"][1];
    assert_eq!([&east["easting"], &east["northing"]], [1400.0, 500.0]);
    assert_eq!(pair(&rows(&text(&report, Format::Csv))[0], ["to_easting", "to_northing"]), [1000.0, 200.0]);
    for format in [Format::GeoJson, Format::Kml] {
        let mut out = Vec::new();
        assert!(format.needs_places() && report.write(format, &mut out).is_err() && out.is_empty());
    }
}

#[test]
fn geojson_follows_the_bend_and_puts_towers_where_they_stand() {
    let (profile, scene) = (on_earth(road()), two_towers());
    let features = &json(&Report::new(&profile, &scene, nearest()), Format::GeoJson)["features"];
    let line = features[0]["geometry"]["coordinates"].as_array().unwrap();
    for (place, point) in line.iter().rev().zip([[1000.0, 200.0], [1000.0, 0.0]]) {
        assert_at(latitude_first(place), point);
    }
    let last = features.as_array().unwrap().last().unwrap();
    assert_eq!(last["properties"]["name"], "East");
    assert_at(latitude_first(&last["geometry"]["coordinates"]), [1400.0, 500.0]);
}

#[test]
fn kml_has_the_features_of_geojson_in_the_same_colours() {
    let (profile, scene) = (on_earth(road()), two_towers());
    for question in
        [nearest(), Question::ColoredChanges, Question::Visible, Question::Viewsheds, Question::MinRange]
    {
        let report = Report::new(&profile, &scene, question);
        let (kml, geojson) = (text(&report, Format::Kml), json(&report, Format::GeoJson));
        let (placemarks, features) = (placemarks(&kml), geojson["features"].as_array().unwrap());
        assert_eq!(placemarks.len(), features.len());
        for (placemark, feature) in placemarks.iter().zip(features) {
            let numbers = |text: &str| -> Vec<f64> {
                text.split([' ', ',', '[', ']']).filter_map(|part| part.parse().ok()).collect()
            };
            assert_eq!(
                numbers(&placemark["coordinates"]),
                numbers(&feature["geometry"]["coordinates"].to_string())
            );
            let colour = &feature["properties"]["color"].as_str().unwrap()[1..];
            assert_eq!(placemark["styleUrl"], format!("#c{colour}"));
            assert!(kml.contains(&format!("<Style id=\"c{colour}\">")));
        }
        assert_eq!(placemarks[placemarks.len() - 2]["name"], "A &amp; &lt;B&gt;");
        assert!(kml.contains("<Style id=\"c0072b2\"><IconStyle><color>ffb27200</color>"));
    }
}

#[test]
fn csv_gains_places_as_its_last_columns() {
    let (profile, scene) = (on_earth(road()), two_towers());
    let csv = |question| text(&Report::new(&profile, &scene, question), Format::Csv);
    for question in
        [nearest(), Question::Colored, Question::ColoredChanges, Question::Visible, Question::Viewsheds]
    {
        let csv = csv(question);
        assert!(csv.lines().next().unwrap().ends_with(",model,from_lat,from_lon,to_lat,to_lon"));
        assert_at(pair(&rows(&csv)[0], ["from_lat", "from_lon"]), [0.0, 0.0]);
        assert_at(pair(rows(&csv).last().unwrap(), ["to_lat", "to_lon"]), [1000.0, 1000.0]);
    }
    assert_at(pair(&rows(&csv(Question::MinRange))[0], ["lat", "lon"]), [1000.0, 1000.0]);
    assert_eq!(rows(&csv(Question::Stats(Voronoi::new())))[0].len(), 7);

    let bare = Profile::new("bare", Terrain::new([(0, 0), (5, 1)]).unwrap(), Units::default());
    let scene = Scene::new(bare.terrain(), []).unwrap();
    assert!(
        text(&Report::new(&bare, &scene, Question::Visible), Format::Csv)
            .starts_with("from,to,kind,visible,model\n")
    );
}

#[test]
fn the_profile_of_a_flight_has_the_ground_and_its_places() {
    let flight = Route::builder([(0, 0), (300, 400)]).unwrap().with_heights([150, 250]).unwrap();
    let mut out = Vec::new();
    on_earth(flight.build(&plain()).unwrap()).write_csv(&mut out).unwrap();
    let csv = String::from_utf8(out).unwrap();
    assert!(
        csv.starts_with("distance_m,elevation_m,ground,lat,lon\n0,150,100,46.00000000,8.00000000\n"),
        "{csv}"
    );
    for row in rows(&csv) {
        let [x, height] = pair(&row, ["distance_m", "elevation_m"]);
        assert!((height - 150.0 - x / 5.0).abs() < 1e-9 && row["ground"] == "100");
        assert_at(pair(&row, ["lat", "lon"]), [0.6 * x, 0.8 * x]);
    }
}

#[test]
fn a_metric_that_a_route_lacks_is_an_error() {
    let (profile, scene) = (on_earth(road()), two_towers());
    assert!(
        Report::try_new(&profile, &scene, Question::Voronoi(Voronoi::new().with_metric(Metric::Link)))
            .is_err()
    );
}

#[test]
fn regions_that_meet_differ_in_colour_though_every_eighth_tower_serves() {
    // By position alone, the towers on the road would all get the first colour.
    let idle = |at: i32| tower("idle", (10 * at, 1500 - at)).with_range(1).unwrap();
    let towers = (0..64).map(|at| if at % 8 == 0 { tower("on", (10 * at, 0)) } else { idle(at) });
    let road = Route::new(&plain(), [(0, 0), (1000, 0)]).unwrap();
    let scene = Scene::on_route(&road, towers, &Model::new()).unwrap();
    let geojson = json(&Report::new(&on_earth(road), &scene, nearest()), Format::GeoJson);
    let colours: Vec<&Value> =
        (0..8).map(|region| &geojson["features"][region]["properties"]["stroke"]).collect();
    assert!(colours.array_windows().all(|[a, b]| a.is_string() && a != b), "{colours:?}");
}

#[test]
fn counts_have_the_classes_of_the_picture() {
    // Of eight viewers, four and five share the fourth class. Each tower's range ends 100 m after the last one's.
    let towers = (1..=8).map(|at| tower("T", (0, 0)).with_range(100 * at).unwrap());
    let (profile, scene) = (on_earth(road()), scene(towers));
    let report = Report::new(&profile, &scene, Question::ColoredChanges);
    for report in [report.clone(), report.with_only_changes()] {
        let geojson = json(&report, Format::GeoJson);
        let colours = [0, 2, 3, 4, 5, 7, 8].map(|region| &geojson["features"][region]["properties"]["color"]);
        assert_eq!(colours, ["#7a5ad1", "#7a5ad1", "#3479c9", "#3479c9", "#58aee0", "#f2ae30", "#20232a"]);
    }
}
