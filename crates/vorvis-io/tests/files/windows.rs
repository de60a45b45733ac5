//! What is read from a DEM never changes an answer.

use vorvis::{Number, Scene};
use vorvis_io::{Dem, Gaps, Polyline, ProfileReader, SceneReader, Setup, Site, Source, Summits};

const SIDE: usize = 90;

/// Rough ground with mesas and lakes of voids, many of them far wider than a route's window.
fn dem(rng: &mut fastrand::Rng, has_voids: bool) -> Dem {
    let mut heights: Vec<f64> = (0..SIDE * SIDE).map(|_| f64::from(rng.u8(..6))).collect();
    for patch in 0..12 {
        let height = if has_voids && patch % 2 == 0 { f64::NAN } else { f64::from(rng.u8(6..30)) };
        let [left, top, width, depth] = [SIDE, SIDE, 45, 12].map(|most| rng.usize(..most));
        let [width, depth] = if rng.bool() { [width, depth] } else { [depth, width] };
        for row in top..SIDE.min(top + depth) {
            heights[row * SIDE..][left..SIDE.min(left + width)].fill(height);
        }
    }
    if has_voids && rng.u8(..4) == 0 {
        // Where these cross, a void has no rim in any direction.
        let line = rng.usize(..SIDE);
        (0..SIDE).for_each(|along| {
            (heights[line * SIDE + along], heights[along * SIDE + line]) = (f64::NAN, f64::NAN)
        });
    }
    Dem::from_heights(SIDE, heights, [200.0, 0.0, 400_000.0, 0.0, -200.0, 5_000_000.0]).unwrap()
}

fn point(column: f64, row: f64) -> [f64; 2] {
    [400_100.0 + 200.0 * column, 4_999_900.0 - 200.0 * row]
}

/// Where each viewpoint from `first` on stands, and what it sees.
fn sights(setup: &Setup, first: usize) -> Vec<([f64; 2], Number, Vec<String>)> {
    let scene: Scene = setup.scene(|_| ()).unwrap();
    let sight = |(at, viewshed): (usize, vorvis::Viewshed<'_>)| {
        let ends = viewshed.intervals().map(|seen| format!("{} {}", seen.start(), seen.end())).collect();
        (scene.footing(at).unwrap().point(), scene.footing(at).unwrap().ground().clone(), ends)
    };
    scene.viewsheds().iter().enumerate().skip(first).map(sight).collect()
}

#[test]
fn summits_and_filled_voids_are_those_of_the_whole_dem_with_any_margin_and_any_other_sites() {
    let mut summits = 0;
    for seed in 0..60 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let gaps = [Gaps::Error, Gaps::Interpolate, Gaps::Zero][seed as usize % 3];
        let dem = dem(rng, gaps != Gaps::Error);
        let is_on_earth = seed % 2 == 0 && gaps != Gaps::Error;
        let source = Source::Dem(if is_on_earth { dem.with_crs("EPSG:32632").unwrap() } else { dem });
        let [column, row] = [0; 2].map(|_| 0.5 + f64::from(rng.u8(..85)));
        let mut reader = SceneReader::default();
        reader.ground = ProfileReader::new().with_gaps(gaps);
        reader.route_points =
            Some(Polyline::in_grid([(point(column, row), None), (point(column + 3.0, row + 2.0), None)]));
        (reader.summits, reader.height) = (Summits::Within(rng.u32(200..1500).into()), 3.into());
        let alone = sights(&reader.read(&source).unwrap(), 0);
        summits += alone.len();

        reader.has_margin = true;
        assert_eq!(sights(&reader.read(&source).unwrap(), 0), alone, "seed {seed}, with a picture");
        // These two make it read the whole DEM.
        reader.given_sites = [0.5, 88.5].map(|along| Site::in_grid(point(along, along))).into();
        assert_eq!(sights(&reader.read(&source).unwrap(), 2), alone, "seed {seed}, with other sites");
    }
    assert!(summits > 150, "only {summits} summits");
}
