//! Every map of a route against brute force, and against the profile of a row.

use vorvis::errors::{SurfaceError, VoronoiError};
use vorvis::{
    Curvature, Error, Metric, Model, Number, Route, Scene, Surface, Terrain, Tower, Viewpoint, Voronoi,
};
use vorvis_testkit::routes::{Lattice, RouteCase, RouteReference, Stand};

fn check(case: &RouteCase, seed: u64) {
    let outcome = std::panic::catch_unwind(|| case.check());
    assert!(outcome.is_ok(), "seed {seed}: {case:?}");
}

#[test]
fn small_scenes_agree_with_the_reference() {
    (0..300).for_each(|seed| check(&RouteCase::random(seed), seed));
}

#[test]
fn scenes_with_clutter_and_sectors_agree_with_the_reference() {
    (300..700).for_each(|seed| check(&RouteCase::random(seed).with_obstacles(seed), seed));
    (8..14).for_each(|seed| check(&RouteCase::random_large(seed).with_obstacles(seed), seed));
}

#[test]
fn scenes_that_fill_the_pyramid_agree_with_the_reference() {
    (0..8).for_each(|seed| check(&RouteCase::random_large(seed), seed));
}

#[test]
fn many_towers_on_grids_that_outgrow_every_cache_agree_with_the_reference() {
    for (seed, size, towers) in [(2, [260, 200], 40), (1, [1100, 20], 60), (3, [30, 600], 60)] {
        let lattice = Lattice::random(seed, size, towers);
        let shares = if seed == 3 { lattice.wooded() } else { lattice }.check(61);
        assert!(shares.iter().all(|share| (0.03..0.9).contains(share)), "{shares:?}");
    }
}

#[test]
fn the_small_scenes_hold_what_is_hard() {
    let scenes: Vec<Scene> = (0..600).map(|seed| RouteCase::random(seed).scene()).collect();
    let count = |has: fn(&Scene) -> bool| scenes.iter().filter(|scene| has(scene)).count();
    assert!(count(|scene| scene.colored_map().points().len() > 0) > 20, "lone sightings");
    assert!(
        count(|scene| scene.colored_map().regions().any(|region| region.end().to_number().is_none())) > 20
    );
    assert!(count(|scene| scene.viewsheds().iter().any(|viewshed| viewshed.intervals().len() > 2)) > 50);
}

#[test]
fn eyes_and_targets_come_under_the_top_on_it_and_above() {
    let (mut eyes, mut targets) = ([0; 3], [0; 3]);
    for scene in (300..700).map(|seed| RouteCase::random(seed).with_obstacles(seed).scene()) {
        let count = |counts: &mut [u32; 3], height: &Number, clutter: &Number| {
            counts[(height.cmp(clutter) as i8 + 1) as usize] += u32::from(*clutter > Number::ZERO);
        };
        for (at, viewpoint) in scene.viewpoints().iter().enumerate() {
            count(&mut eyes, viewpoint.height(), scene.footing(at).unwrap().clutter());
        }
        for (foot, top) in scene.terrain().vertices().zip(scene.route().unwrap().top().vertices()) {
            count(&mut targets, scene.model().target_height(), &(&top.y - &foot.y));
        }
    }
    assert!(eyes.iter().chain(&targets).all(|&count| count > 40), "{eyes:?} {targets:?}");
}

#[test]
fn a_route_along_a_row_has_the_maps_of_its_profile() {
    for seed in 0..120 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (columns, row) = (rng.usize(2..200), rng.usize(..3));
        // Half of the scenes are plains with a few pits and bumps, where whole runs graze the ground.
        let rarity = if seed % 2 == 0 { 1 } else { 60 };
        let height = |_| if rng.u32(..rarity) == 0 { rng.i32(0..4) * 10 } else { 10 };
        let heights: Vec<i32> = (0..3 * columns).map(height).collect();
        let surface = Surface::new([columns, 3], [0.0, 0.0], [30.0, 20.0], &heights).unwrap();
        let (north, end) = (-20 * row as i32, 30 * (columns - 1));
        let route = Route::new(&surface, [(0, north), (end, north)]).unwrap();
        let terrain = Terrain::new((0..columns).map(|at| (30 * at, heights[row * columns + at]))).unwrap();
        assert_eq!(route.terrain(), &terrain);

        let mut model = Model::new().with_target_height(rng.i32(0..2) * 5).unwrap();
        if rng.bool() {
            model = model.with_curvature(Curvature::from_radius(20_000).unwrap());
        }
        let viewpoint = |_| {
            let viewpoint =
                Viewpoint::at(rng.usize(..=end / 10) * 10).unwrap().with_height(rng.i32(0..3) * 20).unwrap();
            if rng.bool() { viewpoint } else { viewpoint.with_range(rng.i32(0..900)).unwrap() }
        };
        let viewpoints: Vec<Viewpoint> = (0..40).map(viewpoint).collect();
        let scenes = [
            Scene::on_route(&route, viewpoints.clone(), &model),
            Scene::with_model(&terrain, viewpoints, &model),
        ];
        let [on_route, on_profile] = scenes.map(|scene| {
            let scene = scene.unwrap();
            let third = scene.voronoi_map_with(Voronoi::new().with_order(3).unwrap());
            format!("{:?}", (scene.colored_map(), scene.voronoi_map(), third, scene.min_range()))
        });
        assert_eq!(on_route, on_profile, "seed {seed}");
    }
}

#[test]
fn a_subset_has_the_maps_that_tracing_it_afresh_gives() {
    let maps =
        |scene: &Scene| format!("{:?}", (scene.viewpoints(), scene.colored_map(), scene.voronoi_map()));
    for seed in 0..200 {
        let mut case = RouteCase::random(seed).with_obstacles(seed);
        let chosen: Vec<usize> = (0..case.towers.len()).rev().step_by(2).collect();
        let subset = case.scene().subset(&chosen).unwrap();
        case.towers = chosen.iter().map(|&at| case.towers[at].clone()).collect();
        assert_eq!(maps(&subset), maps(&case.scene()));
        assert_eq!(subset.footing(0), case.scene().footing(0));

        let mut case = vorvis_testkit::random::case(seed);
        let chosen: Vec<usize> = (0..case.eyes.len()).rev().step_by(2).collect();
        let subset = case.scene().subset(&chosen).unwrap();
        case.eyes = chosen.iter().map(|&at| case.eyes[at].clone()).collect();
        assert_eq!(maps(&subset), maps(&case.scene()));
    }
}

/// On level ground that all towers see whole, a void matters exactly if a spike in its place would hide something.
#[test]
fn a_void_is_an_error_exactly_where_a_spike_would_matter() {
    let mut outcomes = [0; 2];
    for seed in 0..500 {
        let mut case = RouteCase { has_own_heights: false, radius: None, ..RouteCase::random(seed) };
        case.centres.iter_mut().for_each(|centre| centre[2] = 0);
        case.towers.retain(|tower| matches!(tower.stand, Stand::At(_)));
        case.towers.iter_mut().for_each(|tower| (tower.height, tower.range) = (0.into(), None));
        case.target = 0.into();
        let void = seed as usize % case.centres.len();
        let outcome = case.scene_on(&case.surface(&[void]));

        case.centres[void][2] = 1000;
        let (spiked, reference) = (case.scene(), RouteReference::new(&case));
        let matters = spiked.terrain().vertices().any(|vertex| vertex.y != 0.into())
            || reference.eyes.iter().any(|eye| eye[2] != 0)
            || spiked
                .viewsheds()
                .iter()
                .any(|seen| seen.intervals().all(|part| part.length() < spiked.terrain().end().into()));
        outcomes[usize::from(matters)] += 1;
        match outcome {
            Err(Error::Surface(
                SurfaceError::VoidInSight { cell, .. } | SurfaceError::RouteOverVoid { cell, .. },
            )) => {
                assert!(matters && cell == [void % case.columns, void / case.columns], "seed {seed}");
            }
            other => assert!(other.is_ok() && !matters, "seed {seed}: {other:?}"),
        }
    }
    assert!(outcomes.iter().all(|&count| count > 50), "{outcomes:?}");
}

#[test]
fn a_void_out_of_range_does_not_matter() {
    let mut heights = [0.0; 60];
    heights[35] = f64::NAN;
    let surface = Surface::new([20, 3], [0.0, 0.0], [10.0, 10.0], &heights).unwrap();
    let route = Route::new(&surface, [(0, 0), (190, 0)]).unwrap();
    let tower = Tower::at((0, -20)).unwrap();
    assert!(Scene::on_route(&route, [tower.clone()], &Model::new()).is_err());
    assert!(Scene::on_route(&route, [tower.with_range(100).unwrap()], &Model::new()).is_ok());
}

fn hill() -> Surface {
    Surface::new([3, 3], [0.0, 20.0], [10.0, 10.0], &[0, 0, 0, 0, 8, 0, 0, 0, 0]).unwrap()
}

#[test]
fn another_unit_scales_positions_heights_and_ranges() {
    let [metres, kilometres] = ["1", "1000"].map(|unit| {
        let length = |metres: i32| Number::from(metres) / unit.parse::<Number>().unwrap();
        let route = Route::new(&hill().in_unit(unit).unwrap(), [(0, 0), (20, 0), (20, 20)]).unwrap();
        let tower =
            Tower::at((5, 15)).unwrap().with_altitude(length(6)).unwrap().with_range(length(19)).unwrap();
        let scene =
            Scene::on_route(&route, [tower], &Model::new().with_target_height(length(1)).unwrap()).unwrap();
        let mut lengths: Vec<f64> =
            scene.colored_map().regions().map(|region| region.end().to_f64()).collect();
        lengths.extend([
            scene.min_range().overall().unwrap().distance(),
            scene.viewpoints()[0].height().to_f64(),
        ]);
        lengths
    });
    assert!(metres.len() > 3 && metres.len() == kilometres.len());
    assert!(
        metres.iter().zip(kilometres).all(|(metres, kilometres)| (metres / kilometres - 1000.0).abs() < 1e-9)
    );
}

#[test]
fn metrics_along_the_ground_are_refused() {
    let route = Route::new(&hill(), [(0, 0), (20, 0)]).unwrap();
    let scene = Scene::on_route(&route, [Tower::at((5, 5)).unwrap()], &Model::new()).unwrap();
    for metric in [Metric::Terrain, Metric::Link] {
        let refusal = Voronoi::new().with_metric(metric).try_map(scene.viewsheds()).unwrap_err();
        assert_eq!(refusal, VoronoiError::MetricNeedsProfile);
    }
}

#[cfg(feature = "serde")]
#[test]
fn stored_towers_open_and_are_validated() {
    let stored = concat!(
        r#"{"point":["1/2","3"],"altitude":null,"sector":{"azimuth":270.0,"beam":60.0,"north":0.0},"#,
        r#""viewpoint":{"x":"0","height":"2","range":null,"name":"A"}}"#
    );
    let tower = Tower::at((0.5, 3)).unwrap().with_height(2).unwrap().with_name("A");
    let tower = tower.with_sector(vorvis::Sector::new(-90, 60).unwrap());
    assert_eq!(serde_json::to_string(&tower).unwrap(), stored);
    assert_eq!(serde_json::from_str::<Tower>(stored).unwrap(), tower);
    for (good, bad) in [("60.0", "0.0"), (r#""2""#, r#""-2""#)] {
        assert!(serde_json::from_str::<Tower>(&stored.replace(good, bad)).is_err(), "{bad}");
    }
}
