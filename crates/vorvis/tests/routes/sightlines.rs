//! Sight lines against their definition, on profiles and on surfaces.

use vorvis::Rational;
use vorvis_testkit::routes::RouteCase;
use vorvis_testkit::sightlines::{check_profile, check_surface};
use vorvis_testkit::{Case, Eye};

#[test]
fn lines_over_surfaces_agree_with_the_definition() {
    (0..1500).for_each(|seed| check_surface(&RouteCase::random(seed)));
    (0..60).for_each(|seed| check_surface(&RouteCase::random_large(seed)));
    (0..700).for_each(|seed| check_surface(&RouteCase::random(seed).with_obstacles(seed)));
}

#[test]
fn lines_over_profiles_agree_with_the_definition() {
    for seed in 0..600 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (count, mut height) = (if seed % 20 == 0 { 700 } else { rng.i32(2..12) }, 0);
        let vertex = |at: i32| {
            height += rng.i32(-2..=2) * 10;
            (Rational::from(600 * at), Rational::from(height))
        };
        let terrain = (0..count).map(vertex).collect();
        let eye = |_| Eye {
            x: (200 * rng.i32(0..=3 * (count - 1))).into(),
            height: (10 * rng.i32(0..3)).into(),
            range: (rng.u8(..4) == 0).then(|| (200 * rng.i32(0..3 * count)).into()),
        };
        let eyes = (0..5).map(eye).collect();
        check_profile(&Case {
            terrain,
            eyes,
            target: 0.into(),
            radius: (seed % 3 == 0).then(|| 9_000_000.into()),
        });
    }
}
