//! The path profile, and the lines among more viewpoints.

use vorvis::{Curvature, Model, Sightlines, Survey};
use vorvis_report::Area;
use vorvis_testkit::routes::RouteCase;

use super::plans::{numbers, tower, wall};
use super::*;

/// Only West and Near see each other.
pub(crate) fn round_a_wall() -> (Area, Sightlines) {
    let towers = [tower("West", (200, 600)), tower("Near", (500, 100)), tower("East", (1800, 600))];
    let lines = Survey::new().on_surface(&wall(), towers, &Model::new()).unwrap();
    (Area::new("wall", wall(), Units::default()), lines)
}

#[test]
fn the_path_profile_has_the_bulge_and_the_fresnel_radius_of_the_closed_form() {
    let profile = Profile::new("sea", Terrain::new([(0, 0), (10_000, 0)]).unwrap(), Units::default());
    let masts = [0, 10_000].map(|x| Viewpoint::at(x).unwrap().with_height(20).unwrap());
    let (survey, model) =
        (Survey::new().with_frequency(915).unwrap(), Model::new().with_curvature(Curvature::radio()));
    let lines = survey.on_profile(profile.terrain(), masts, &model).unwrap();
    let svg = Plot::new(&Report::of_sightlines(&profile, &lines)).unwrap().to_svg();
    assert!(svg.contains("#0 to #1 is clear") && svg.contains("not a model of signal loss"));

    let heights =
        |texts: &[&str]| numbers(&svg, "d", texts).into_iter().skip(1).step_by(2).collect::<Vec<f64>>();
    let top = |heights: &[f64]| heights.iter().copied().fold(f64::INFINITY, f64::min);
    let (ground, eye) = (heights(&["id=\"ground\""]), heights(&["stroke=\"#12395b\""])[0]);
    let metre = (ground[1] - eye) / 20.0;
    let bulge = 5_000.0 * 5_000.0 / (2.0 * 6_371e3 * 4.0 / 3.0);
    let radius = (299.792_458 / 915.0 * 2_500.0_f64).sqrt();
    assert!(((ground[1] - top(&ground)) / metre - bulge).abs() < 0.05);
    assert!(((eye - top(&heights(&["fill=\"#56b4e9\""]))) / metre - radius).abs() < 0.05);
}

#[test]
fn clear_and_blocked_lines_are_drawn_apart() {
    let (area, lines) = round_a_wall();
    let svg = Plot::new(&Report::of_sightlines_in(&area, &lines)).unwrap().to_svg();
    assert_eq!(["#12395b", "#c1272d"].map(|colour| numbers(&svg, "d", &[colour]).len() / 4), [1, 2]);
    assert!(svg.contains("2 groups"));
}

#[test]
fn degenerate_scenes_and_very_many_lines_give_small_well_formed_svg() {
    let survey = Survey::new().with_frequency(100).unwrap();
    let mut drawn = 0;
    let profiles = (0..200).map(|seed| random::case(seed).scene());
    for scene in profiles.chain((0..30).map(|seed| RouteCase::random(seed).scene())) {
        let profile = match scene.route() {
            Some(route) => Profile::of_route("case", route.clone(), Units::default()),
            None => Profile::new("case", scene.terrain().clone(), Units::default()),
        };
        if let Ok(lines) = survey.among(scene.viewsheds())
            && let Ok(plot) = Plot::new(&Report::of_sightlines(&profile, &lines))
        {
            assert_well_formed(&plot.to_svg());
            drawn += 1;
        }
    }
    assert!(drawn > 190, "{drawn}");

    let towers = (0..300).map(|at| tower("mast", (at * 67 % 2003, at * 131 % 997)));
    let lines = survey.on_surface(&wall(), towers, &Model::new()).unwrap();
    let area = Area::new("wall", wall(), Units::default());
    assert!(Plot::new(&Report::of_sightlines_in(&area, &lines)).unwrap().to_svg().len() < 200_000);
}
