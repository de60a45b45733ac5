//! The plan view of routes, and the picture of a choice of towers.

use std::time::Duration;

use vorvis::{Model, Route, Siting, Surface, Tower};
use vorvis_testkit::routes::RouteCase;

use super::*;

/// Level ground from −500 to 2,500 m east and −500 to 1,000 m north, with a wall along 1,000 m east.
pub(crate) fn wall() -> Surface {
    let centre = |column: usize, row: usize| {
        [100.0 * column as f64 - 500.0, 1000.0 - 100.0 * row as f64, if column == 15 { 200.0 } else { 0.0 }]
    };
    Surface::from_fn([31, 16], centre).unwrap()
}

pub(crate) fn tower(name: &str, point: (i32, i32)) -> Tower {
    Tower::at(point).unwrap().with_height(10).unwrap().with_name(name)
}

pub(crate) fn road_with(towers: impl IntoIterator<Item = Tower>) -> (Profile, Scene) {
    let road = Route::new(&wall(), [(0, 0), (2000, 0)]).unwrap();
    let scene = Scene::on_route(&road, towers, &Model::new()).unwrap();
    (Profile::of_route("wall", road, Units::default()), scene)
}

/// Each tower sees the half of the road on its side of the wall.
pub(crate) fn road_past_a_wall() -> (Profile, Scene) {
    road_with([tower("West", (200, 600)), tower("East", (1800, 600))])
}

/// The numbers in an attribute of the first element that has all of some texts.
pub(crate) fn numbers(svg: &str, attribute: &str, texts: &[&str]) -> Vec<f64> {
    let element = svg.split('<').find(|element| texts.iter().all(|text| element.contains(text)));
    let value =
        element.unwrap_or_else(|| panic!("{texts:?}")).split(&format!(" {attribute}=\"")).nth(1).unwrap();
    value
        .split('"')
        .next()
        .unwrap()
        .split([' ', 'M', 'H', 'V', 'z'])
        .filter_map(|part| part.parse().ok())
        .collect()
}

#[test]
fn the_route_has_its_owners_colours_and_the_scale_bar_its_stated_length() {
    let (profile, scene) = road_past_a_wall();
    let svg = Plot::new(&Report::new(&profile, &scene, nearest())).unwrap().to_svg();
    let [west, east] = ["#0072b2", "#e69f00"]
        .map(|colour| ["cx", "cy"].map(|axis| numbers(&svg, axis, &[colour, "r=\"5.3\""])[0]));
    let scale = (east[0] - west[0]) / 1600.0;
    let assert_pixels = |found: &[f64], metres: &[[f64; 2]]| {
        let expected = metres
            .iter()
            .flat_map(|at| [west[0] + (at[0] - 200.0) * scale, west[1] - (at[1] - 600.0) * scale]);
        assert!(
            found.len() == 2 * metres.len() && expected.zip(found).all(|(a, b)| (a - b).abs() < 0.3),
            "{found:?}"
        );
    };
    assert_pixels(&numbers(&svg, "d", &["stroke=\"#0072b2\"", "\"4.2\""]), &[[0.0, 0.0], [1000.0, 0.0]]);
    assert_pixels(&numbers(&svg, "d", &["stroke=\"#e69f00\"", "\"4.2\""]), &[[1000.0, 0.0], [2000.0, 0.0]]);
    let bar = numbers(&svg, "d", &["path", "fill=\"#fff\" stroke=\"#222\""]);
    assert!((bar[2] - bar[0] - 500.0 * scale).abs() < 0.3 && svg.contains("500 m"), "{bar:?}");
    assert!(svg.contains("data:image/jpeg;base64,/9j/"));
}

#[test]
fn every_question_on_degenerate_routes_gives_well_formed_svg() {
    for seed in 0..40 {
        let scene = RouteCase::random(seed).scene();
        let profile = Profile::of_route("case", scene.route().unwrap().clone(), Units::default());
        let question =
            [nearest(), Question::Colored, Question::Visible, Question::MinRange][seed as usize % 4];
        assert_well_formed(&Plot::new(&Report::new(&profile, &scene, question)).unwrap().to_svg());
    }
    let (profile, scene) = road_with([]);
    assert_well_formed(&Plot::new(&Report::new(&profile, &scene, Question::Visible)).unwrap().to_svg());
}

#[test]
fn five_thousand_towers_make_a_small_picture_that_is_the_same_each_time() {
    let (profile, scene) = road_with((0..5_000).map(|at| tower("mast", (at * 7 % 2003, at * 13 % 997))));
    for question in [nearest(), Question::Colored] {
        let draw = || Plot::new(&Report::new(&profile, &scene, question)).unwrap().to_svg();
        let svg = draw();
        assert!(svg.len() < 300_000 && svg.matches("mast").count() < 200, "{}", svg.len());
        assert!(svg == draw());
    }
}

#[test]
fn a_choice_names_only_its_towers_and_marks_the_proven_points() {
    let (profile, scene) = road_with([
        tower("Spare", (300, 600)).with_range(700).unwrap(),
        tower("West", (200, 600)),
        tower("East", (1800, 600)),
    ]);
    let plan = Siting::new().solve(scene.viewsheds()).unwrap();
    let curve = Siting::new().curve(scene.viewsheds(), plan.chosen(), Duration::from_secs(60)).unwrap();
    let svg =
        Plot::new(&Report::of_plan(&profile, &scene, &plan).unwrap().with_curve(&curve)).unwrap().to_svg();
    assert_well_formed(&svg);
    for text in [
        "2 towers cover 100.0% of the route",
        "West",
        "East",
        "1 other candidate",
        "proven best",
        "this plan",
    ] {
        assert!(svg.contains(text), "{text}");
    }
    assert!(!svg.contains("Spare") && !svg.contains("best found"));
    // No tower, one and two cover nothing, half and all.
    let points = numbers(&svg, "d", &["stroke=\"#0072b2\"", "\"1.5\""]);
    assert!(
        points.len() == 6 && points[1] > points[5] && (points[3] - points[1].midpoint(points[5])).abs() < 0.2,
        "{points:?}"
    );
}
