//! Roads in pieces, against a search of every way.

use fastrand::Rng;
use vorvis_io::{Dem, SceneReader, Source};

use crate::kinds::Job;

type Point = [i32; 2];

fn length_of(pieces: &[Vec<Point>], job: impl Fn(&mut SceneReader)) -> f64 {
    let dem = Dem::from_heights(3, vec![0.0; 9], [1e3, 0.0, -500.0, 0.0, -1e3, 2500.0]).unwrap();
    let text = format!(r#"{{"type": "MultiLineString", "coordinates": {pieces:?}}}"#);
    let reader = Job::new().route(text).with(|reader| reader.is_in_grid = true).with(job).0;
    reader.read(&Source::Dem(dem)).unwrap().profile().unwrap().terrain().end().to_f64()
}

fn apart(a: Point, b: Point) -> f64 {
    f64::from(a[0] - b[0]).hypot(f64::from(a[1] - b[1]))
}

/// From the last point of the `way` to any dead end.
fn longest(legs: &[[Point; 2]], way: &mut Vec<Point>) -> f64 {
    let here = way[way.len() - 1];
    let next: Vec<Point> =
        legs.iter().filter(|leg| leg.contains(&here)).map(|leg| leg[usize::from(leg[0] == here)]).collect();
    let mut best = if next.len() == 1 { 0.0 } else { f64::NEG_INFINITY };
    for point in next {
        if !way.contains(&point) {
            way.push(point);
            best = best.max(apart(here, point) + longest(legs, way));
            way.pop();
        }
    }
    best
}

#[test]
fn the_longest_way_between_dead_ends_is_taken_in_any_order_and_direction() {
    let (rng, mut checked) = (&mut Rng::with_seed(5), 0);
    for _ in 0..300 {
        let points: Vec<Point> =
            (0..rng.i32(3..10)).map(|at| [100 + 150 * at + rng.i32(0..100), rng.i32(100..1900)]).collect();
        let mut legs: Vec<[Point; 2]> =
            (1..points.len()).map(|at| [points[rng.usize(..at)], points[at]]).collect();
        for _ in 0..rng.usize(..3) {
            let at = rng.usize(1..points.len());
            let leg = [points[rng.usize(..at)], points[at]];
            legs.extend((!legs.contains(&leg)).then_some(leg));
        }
        let dead_ends: Vec<&Point> = points
            .iter()
            .filter(|point| legs.iter().filter(|leg| leg.contains(point)).count() == 1)
            .collect();
        let expected = dead_ends.iter().map(|&&end| longest(&legs, &mut vec![end])).fold(0.0, f64::max);
        rng.shuffle(&mut legs);
        legs.iter_mut().filter(|_| rng.bool()).for_each(|leg| leg.reverse());
        // Pieces that follow each other in the file count as they are.
        let runs =
            legs.chunk_by(|a, b| a[1] == b[0]).map(|run| run.iter().map(|leg| apart(leg[0], leg[1])).sum());
        if dead_ends.len() > 1 {
            let found = length_of(&legs.iter().map(|leg| leg.to_vec()).collect::<Vec<_>>(), |_| ());
            assert!((found - runs.fold(expected, f64::max)).abs() < 0.02, "{legs:?}: {found}");
            checked += 1;
        }
    }
    assert!(checked > 150);
}

#[test]
fn branches_loops_repeats_and_gaps() {
    let cases: [(&[&[Point]], f64); 4] = [
        // A branch from the middle of a piece is longer than the rest of it.
        (&[&[[0, 0], [500, 0], [600, 0]], &[[500, 900], [500, 0]]], 1400.0),
        (&[&[[0, 0], [0, 300], [400, 300]], &[[0, 0], [400, 0], [400, 300]]], 1400.0),
        (&[&[[0, 0], [0, 300]], &[[0, 0], [0, 300]]], 300.0),
        (&[&[[0, 0], [100, 0]], &[[300, 0], [101, 0]]], 300.0),
    ];
    for (pieces, length) in cases {
        assert_eq!(
            length_of(&pieces.iter().map(|piece| piece.to_vec()).collect::<Vec<_>>(), |_| ()),
            length,
            "{pieces:?}"
        );
    }
    let apart = [
        vec![[410, 0], [600, 0]],
        vec![[0, 0], [200, 0]],
        vec![[800, 0], [610, 0]],
        vec![[400, 0], [210, 0]],
    ];
    assert_eq!(length_of(&apart, |reader| reader.ground = reader.ground.clone().with_all_tracks()), 800.0);
}
