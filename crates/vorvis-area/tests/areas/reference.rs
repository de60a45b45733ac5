//! Seeded scenes against brute force, and against routes.

use std::ops::Range;
use std::panic::catch_unwind;

use rayon::prelude::*;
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
fn a_centre_has_the_verdict_of_a_route_through_it() {
    for_seeds(0..300, |seed| {
        let mut case = AreaCase::random(seed);
        case.voids.fill(false);
        case.check_against_routes();
    });
}
