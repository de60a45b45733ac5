//! Seeded scenes against brute force, and against routes.

use std::ops::Range;
use std::panic::catch_unwind;

use rayon::prelude::*;
use vorvis_area::{Area, AreaKind, AreaScene, Curvature, Model, Surface, Tower};
use vorvis_testkit::areas::AreaCase;

fn for_seeds(seeds: Range<u64>, check: fn(u64)) {
    let failure = seeds.into_par_iter().find_first(|&seed| catch_unwind(|| check(seed)).is_err());
    assert_eq!(failure, None, "this seed fails");
}

#[test]
fn tiny_grids_full_of_ties_agree_with_brute_force() {
    for_seeds(0..1500, |seed| AreaCase::random(seed).check());
}

#[test]
fn grids_of_several_tiles_agree_with_brute_force() {
    for_seeds(0..24, |seed| AreaCase::random_large(seed).check());
}

#[test]
fn drops_that_only_just_overflow_hide_what_lesser_ones_do() {
    let surface = Surface::new([6, 6], [0.0, 5.0], [1.0, 1.0], &[0; 36]).unwrap();
    let seen = |radius: f64| {
        let towers =
            (0..25).map(|at| Tower::at((f64::from(at % 5) + 0.25, f64::from(at / 5) + 0.5)).unwrap());
        let model = Model::new().with_curvature(Curvature::from_radius(radius).unwrap());
        let map = AreaScene::new(&Area::new(&surface).unwrap(), towers, &model)
            .unwrap()
            .map(AreaKind::Colored)
            .unwrap();
        Vec::from_iter((0..25).map(|tower| map.sees(tower).unwrap().cells()))
    };
    let expected = seen(1.0);
    for radius in (0..60).map(|step| 1e-296 * 0.8f64.powi(step)) {
        assert_eq!(seen(radius), expected, "{radius:e}");
    }
}

#[test]
fn a_centre_has_the_verdict_of_a_route_through_it() {
    for_seeds(0..300, |seed| {
        let mut case = AreaCase::random(seed);
        case.voids.fill(false);
        case.check_against_routes();
    });
}
