//! Every goal, connected and not, against trying all subsets.

use fastrand::Rng;
use rayon::prelude::*;
use vorvis_colvis::{Model, Terrain, Viewpoint, Viewsheds};
use vorvis_testkit::areas::AreaCase;
use vorvis_testkit::routes::RouteCase;
use vorvis_testkit::{random, siting};

fn seeds(usual: u64) -> impl ParallelIterator<Item = u64> {
    (0..std::env::var("SITING_SEEDS").map_or(usual, |count| count.parse().expect("a count"))).into_par_iter()
}

#[test]
fn degenerate_scenes() {
    seeds(700).for_each(|seed| siting::check(random::case(seed).scene().viewsheds(), seed));
}

#[test]
fn route_scenes() {
    seeds(200).for_each(|seed| siting::check(RouteCase::random(seed).scene().viewsheds(), seed));
}

#[test]
fn area_scenes() {
    seeds(200).for_each(|seed| siting::check_area(&AreaCase::random(seed).scene(), seed));
}

#[test]
fn patches_of_cells() {
    seeds(300).for_each(siting::check_patches);
}

/// Low masts on rough ground see scattered pieces, so that the reductions leave work for the solver.
#[test]
fn rough_scenes() {
    seeds(60).for_each(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let terrain = Terrain::new((0..30i32).map(|x| (x, (x - 15).pow(2) / 5 + rng.i32(0..6)))).unwrap();
        let candidate = |_| {
            let candidate = Viewpoint::at(rng.u32(..30))?.with_height(rng.u32(..4))?;
            if seed % 4 == 0 { candidate.with_range(rng.u32(10..40)) } else { Ok(candidate) }
        };
        let candidates = (0..8).map(candidate).collect::<Result<Vec<_>, _>>().unwrap();
        let model = Model::new().with_target_height(rng.u32(..3)).unwrap();
        siting::check(&Viewsheds::new(&terrain, candidates, &model).unwrap(), seed);
    });
}
