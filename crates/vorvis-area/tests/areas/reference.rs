//! Seeded scenes against brute force, and against routes.

use std::ops::Range;
use std::panic::catch_unwind;

use rayon::prelude::*;
use vorvis_area::{Area, AreaKind, AreaScene, Curvature, Model, Surface, Tower};
use vorvis_exact::Rational;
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

/// It needs no brute force, and so can afford the many towers that it takes to find a cull that goes too far.
fn check_level(seed: u64) {
    let (AreaCase { columns, centres, window, .. }, mut rng) =
        (AreaCase::random_large(seed), fastrand::Rng::with_seed(seed));
    let place = |column: usize, row: usize| [0, 1].map(|axis| centres[row * columns + column][axis]);
    let centre =
        |column, row| [place(column, row)[0], place(column, row)[1], 0].map(|part| part as f64 / 1000.0);
    let surface = Surface::from_fn([columns, centres.len() / columns], centre).unwrap();
    let area = Area::within(&surface, window[0].clone(), window[1].clone()).unwrap();
    let (mut towers, mut expected) = (Vec::new(), Vec::new());
    for _ in 0..40 {
        let [eye, end] = [0; 2].map(|_| place(rng.usize(..columns), rng.usize(..surface.rows())));
        let squared = |to: [i64; 2]| (to[0] - eye[0]).pow(2) + (to[1] - eye[1]).pow(2);
        let (range, metres) = (squared(end).isqrt() >> rng.u8(..4), |part| Rational::from((part, 1000)));
        let cells = window[1].clone().flat_map(|row| window[0].clone().map(move |column| place(column, row)));
        expected.push(cells.filter(|&cell| squared(cell) <= range * range).count());
        towers.push(
            Tower::at(eye.map(metres)).unwrap().with_height(9).unwrap().with_range(metres(range)).unwrap(),
        );
    }
    let scene = AreaScene::new(&area, towers, &Model::new().with_target_height(9).unwrap()).unwrap();
    let map = scene.map(AreaKind::Colored).unwrap();
    assert!((0..40).map(|tower| map.sees(tower).unwrap().cells()).eq(expected));
}

#[test]
fn level_ground_of_any_layout_is_seen_to_the_end_of_each_range() {
    for_seeds(0..60, check_level);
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
