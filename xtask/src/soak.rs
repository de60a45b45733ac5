//! The long differential run.

use std::ops::Range;
use std::panic;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use anyhow::{Result, bail};
use rayon::prelude::*;
use vorvis_testkit::areas::AreaCase;
use vorvis_testkit::routes::{Lattice, RouteCase};
use vorvis_testkit::{Case, random, shrink::shrink, sightlines, siting};

const REPORT_EVERY: u64 = 50_000;
/// Every seed makes a profile. One in so many makes a small route too, and a large one.
const SMALL_ROUTES: u64 = 50;
const LARGE_ROUTES: u64 = 5_000;
/// One in so many makes a grid with many towers that outgrows every cache.
const LATTICES: u64 = 50_001;
/// One in so many makes a tiny area, and a large one.
const SMALL_AREAS: u64 = 20;
const LARGE_AREAS: u64 = 2_000;
/// One in so many has every goal of siting tried on its profile. All small routes have.
const SITED_PROFILES: u64 = 25;

fn check_profile(case: &Case, seed: u64) {
    random::check(case, seed);
    if seed.is_multiple_of(SITED_PROFILES) {
        siting::check(case.scene().viewsheds(), seed);
    }
}

fn check_routes(seed: u64) {
    if seed.is_multiple_of(LATTICES) {
        let lattice = || Lattice::random(seed / LATTICES, [260, 200], 40);
        lattice().check(11);
        lattice().wooded().check(11);
    }
    let small = seed.is_multiple_of(SMALL_ROUTES).then(|| RouteCase::random(seed));
    for case in
        small.into_iter().chain(seed.is_multiple_of(LARGE_ROUTES).then(|| RouteCase::random_large(seed)))
    {
        siting::check(case.scene().viewsheds(), seed);
        for case in [case.clone(), case.with_obstacles(seed)] {
            case.check();
            sightlines::check_surface(&case);
        }
        siting::check_area(&AreaCase::random(seed).scene(), seed);
        siting::check_patches(seed);
    }
}

fn check_areas(seed: u64) {
    if seed.is_multiple_of(SMALL_AREAS) {
        AreaCase::random(seed).check();
    }
    if seed.is_multiple_of(LARGE_AREAS / 4) {
        let case = AreaCase::random(seed);
        AreaCase { voids: vec![false; case.centres.len()], ..case }.check_against_routes();
    }
    if seed.is_multiple_of(LARGE_AREAS) {
        AreaCase::random_large(seed).check();
    }
}

pub(crate) fn run(seeds: Range<u64>) -> Result<()> {
    let fails = |case: &Case, seed: u64| panic::catch_unwind(|| check_profile(case, seed)).is_err();
    let route_fails = |seed: u64| panic::catch_unwind(|| check_routes(seed)).is_err();
    let area_fails = |seed: u64| panic::catch_unwind(|| check_areas(seed)).is_err();
    let one_in = |step: u64| seeds.end.div_ceil(step) - seeds.start.div_ceil(step);
    let routes = one_in(SMALL_ROUTES) + one_in(LARGE_ROUTES);
    let areas = one_in(SMALL_AREAS) + one_in(LARGE_AREAS);
    let (started, checked) = (Instant::now(), AtomicU64::new(0));
    let loud_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| ()));
    let failure = seeds.into_par_iter().find_any(|&seed| {
        let count = checked.fetch_add(1, Relaxed) + 1;
        if count % REPORT_EVERY == 0 {
            eprintln!("{count} scenes, {:.0?}", started.elapsed());
        }
        fails(&random::case(seed), seed) || route_fails(seed) || area_fails(seed)
    });
    let Some(seed) = failure else {
        let (profiles, time) = (checked.into_inner(), started.elapsed());
        println!(
            "{profiles} profiles, {routes} routes and {areas} areas agree with the reference, in {time:.0?}"
        );
        return Ok(());
    };
    if area_fails(seed) {
        panic::set_hook(loud_hook);
        area_fails(seed);
        bail!(
            "an area of seed {seed} fails. Make a test of it:\n  AreaCase::random({seed}).check(); // or random_large"
        );
    } else if !fails(&random::case(seed), seed) {
        panic::set_hook(loud_hook);
        route_fails(seed);
        bail!(
            "a route of seed {seed} fails. Make a test of it:\n  RouteCase::random({seed}).check(); // or random_large, or with_obstacles"
        );
    }
    let small = shrink(random::case(seed), |case| fails(case, seed));
    panic::set_hook(loud_hook);
    fails(&small, seed);
    bail!("seed {seed} fails. Make a test of it:\n  random::check(&Case::parse(\"{small}\"), {seed});")
}
