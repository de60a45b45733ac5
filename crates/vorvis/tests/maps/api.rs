//! What programs rely on besides the answers: errors in place of panics, auto traits, stored data.

use std::panic::{RefUnwindSafe, UnwindSafe};

use vorvis::errors::TerrainError;
use vorvis::*;
use vorvis_testkit::Case;

#[test]
fn public_types_can_be_shared_cloned_and_printed() {
    fn is_well_behaved<T: Send + Sync + Clone + std::fmt::Debug + UnwindSafe + RefUnwindSafe>() {}
    macro_rules! check {
        ($($type:ty)*) => { $(is_well_behaved::<$type>();)* };
    }
    check!(Scene Terrain TerrainBuilder Viewpoint Viewsheds Viewshed Interval Model Curvature Voronoi Complexity);
    check!(LabelMap Region Change LonePoint VisibleMap VisibleRegion MinRange Reach Position Number Real Line Hit Error);
    check!(Surface Route Tower Footing Sector Survey Sightlines Sightline Siting Goal Plan Links Cells);
    check!(Area AreaScene AreaMap AreaKind AreaReach Coverage);
    let scene = Case::parse("0,0 1,1 2,0 | 0").scene();
    assert_eq!(format!("{scene:?}"), "Scene { viewsheds: Viewsheds(1 on Terrain(3 vertices from 0 to 2)) }");
}

fn message<T>(result: Result<T, impl Into<Error>>) -> String {
    result.err().expect("an error").into().to_string()
}

#[test]
fn bad_input_is_an_error_that_names_the_culprit() {
    let terrain = Terrain::new([(0, 0), (4, 0)]).unwrap();
    let at = |x: i32| Viewpoint::at(x).unwrap();
    assert_eq!(message(Terrain::new([(0.0, 0.0), (1.0, f64::NAN)])), "vertex 1: not a finite number");
    assert_eq!(message(Terrain::new([(0, 0)])), "a terrain needs at least two vertices");
    assert_eq!(message(Scene::new(&terrain, [at(4), at(5)])), "viewpoint 1 is outside the terrain");
    assert_eq!(message(at(0).with_range(-1)), "a height or a range must not be negative");
    assert_eq!(message(Model::new().with_target_height("tall")), "not a number");
    assert_eq!(message(Voronoi::new().with_order(0)), "the order of a Voronoi map must be at least 1");
    assert!(message(Curvature::from_radius(0)).contains("greater than zero"));
    assert!(message(Scene::new(&terrain, std::iter::repeat(at(0)))).contains("at most 2000000 viewpoints"));
    let endless = Terrain::new([("0", "0"), ("1e30", "0")]).unwrap();
    assert_eq!(endless.curved(&Curvature::radio()), Err(TerrainError::TooLongToCurve));

    let scene = Scene::new(&terrain, [at(0)]).unwrap();
    for bad in [f64::NAN, f64::INFINITY, -0.5, 4.5] {
        assert!(scene.voronoi_map().label_at(bad).is_err() && scene.visible_map().label_at(bad).is_err());
        assert!(terrain.height_at(bad).is_err() && terrain.length_between(0, bad).is_err());
    }
    assert!(terrain.vertex(2).is_none() && scene.viewsheds().get(1).is_none());
}

#[test]
fn positions_of_different_maps_compare_exactly() {
    let end = |text: &str| Case::parse(text).scene().visible_map();
    let maps =
        [end("0,0 9,0 | 0:1:3"), end("0,0 7,0 | 0:1:3"), end("0,0 9,0 | 0:1:3.00000000000000000000001")];
    let [a, b, c] = maps.each_ref().map(|map| map.regions().next().unwrap().end());
    assert!(a == b && a < c && a.to_f64() == c.to_f64());
    assert_eq!(format!("{a:.3} {b:?}"), format!("~2.828 Position(~{})", 8f64.sqrt()));
}

#[test]
fn progress_counts_every_viewshed_once() {
    let found = std::sync::atomic::AtomicUsize::new(0);
    let viewpoints = (0..50).map(|x| Viewpoint::at(x).unwrap());
    let advance = |count| _ = found.fetch_add(count, std::sync::atomic::Ordering::Relaxed);
    Viewsheds::with_progress(&Terrain::new([(0, 0), (99, 0)]).unwrap(), viewpoints, &Model::new(), advance)
        .unwrap();
    assert_eq!(found.into_inner(), 50);
}

/// This text is a stored format: later releases must still open it.
#[cfg(feature = "serde")]
#[test]
fn stored_scenes_open_and_are_validated() {
    let stored = concat!(
        r#"[[["0","1/10"],["4","0"]],{"x":"1/3","height":"2","range":"5","name":"A"},"#,
        r#"{"target_height":"3/2","curvature":{"radius_metres":"25484000/3","unit_metres":"1"}},"#,
        r#"{"order":2,"metric":"link","algorithm":"auto"}]"#
    );
    let parts = (
        Terrain::new([("0", "0.1"), ("4", "0")]).unwrap(),
        Viewpoint::at("1/3").unwrap().with_height(2).unwrap().with_range(5).unwrap().with_name("A"),
        Model::new().with_target_height(1.5).unwrap().with_curvature(Curvature::radio()),
        Voronoi::new().with_order(2).unwrap().with_metric(Metric::Link),
    );
    let open = |text: &str| serde_json::from_str::<(Terrain, Viewpoint, Model, Voronoi)>(text);
    assert_eq!(serde_json::to_string(&parts).unwrap(), stored);
    assert_eq!(open(stored).unwrap(), parts);
    for (good, bad) in [(r#"["4""#, r#"["0""#), (r#""5""#, r#""-5""#), ("25484000/3", "0"), (":2,", ":0,")] {
        assert!(open(&stored.replace(good, bad)).is_err(), "{bad}");
    }
}
