use serde_json::Value;
use vorvis::{Algorithm, Metric, Voronoi};
use vorvis_testkit::{Case, differential, families, notation};

#[test]
fn every_scene_of_the_fixture_gives_its_answers() {
    let text =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/cases.json")).unwrap();
    let fixture: Value = serde_json::from_str(&text).unwrap();
    let cases = fixture["cases"].as_array().unwrap();
    assert_eq!(cases.len(), 20);
    for entry in cases {
        let (name, expected) = (&entry["name"], &entry["expected"]);
        let [terrain, viewpoints] = ["terrain", "viewpoints"].map(|key| entry[key].as_str().unwrap());
        let case = Case::parse(&format!("{terrain} | {viewpoints} | {}", entry["target_height"]));
        let scene = case.scene();

        let viewsheds: Value =
            scene.viewsheds().iter().map(|shed| notation::intervals(shed.intervals())).collect();
        assert_eq!(viewsheds, expected["viewsheds"], "{name}");
        assert_eq!(notation::intervals(scene.visible_map().intervals()), expected["visible"], "{name}");
        assert_eq!(notation::map(&scene.colored_map()), expected["colored"], "{name}");
        for kind in
            [Algorithm::Auto, Algorithm::Sweep].map(|algorithm| Voronoi::new().with_algorithm(algorithm))
        {
            let kinds = [
                ("voronoi", kind),
                ("order_2", kind.with_order(2).unwrap()),
                ("terrain", kind.with_metric(Metric::Terrain)),
                ("link", kind.with_metric(Metric::Link)),
                ("colored", kind.with_order(case.eyes.len()).unwrap()),
            ];
            for (key, kind) in kinds {
                assert_eq!(notation::map(&scene.voronoi_map_with(kind)), expected[key], "{name}: {kind:?}");
            }
        }
        let squared = scene.min_range().overall().unwrap().distance_squared();
        assert_eq!(squared.to_string(), expected["min_range_squared"], "{name}");
        // The reference must agree with answers that it had no part in.
        differential::check(&case, &[1, 2, 3]);
    }
}

#[test]
fn snapshot_of_a_small_sweep() {
    let case = families::comb(3, 2);
    differential::check(&case, &[2]);
    let map = case.scene().voronoi_map_with(Voronoi::new().with_order(2).unwrap());
    let line = |change: vorvis::Change| {
        format!("{:>7}  +{:?} -{:?}\n", change.start(), change.added(), change.removed())
    };
    insta::assert_snapshot!(map.changes().map(line).collect::<String>());
}
