//! The index against plain scans in big rationals, on chains that fill several levels.

use std::cmp::Ordering;

use fastrand::Rng;
use vorvis_exact::internal::{Scalar, Xy};
use vorvis_exact::{Line, Rational};

use super::tree::{LEAF_LEVEL, Node, level_sizes, walk};
use super::{Direction, Goal, Probe};
use crate::Terrain;
use crate::terrain::chain;

type Point = (Rational, Rational);

/// Long straight, convex and concave runs among noise, at one of several scales.
fn random_points(rng: &mut Rng) -> Vec<Point> {
    let scales = [
        Rational::from(1),
        Rational::from((1, 10)),
        Rational::from((1, 3)) >> 1100u32,
        Rational::from(7) << 1010u32,
    ];
    let [x_scale, y_scale] = [0, 1].map(|_| scales[[0, 0, 0, 1, 1, 1, 2, 3][rng.usize(..8)]].clone());
    let shift = Rational::from([0, 0, 1u64 << 45, 1 << 62][rng.usize(..4)]);
    let (mut x, mut y, mut slope, mut bend, mut noise) = (0i64, 0i64, 0, 0, 0);
    let point = |_| {
        if rng.u32(..120) == 0 {
            (slope, bend, noise) = (rng.i64(-3..=3), rng.i64(-1..=1), rng.i64(0..=3) / 2);
        }
        let run = rng.i64(1..=2);
        slope += bend * i64::from(rng.bool());
        (x, y) = (x + run, y + run * slope + rng.i64(-noise..=noise));
        ((shift.clone() + x) * &x_scale, (shift.clone() + y) * &y_scale)
    };
    (0..700).map(point).collect()
}

fn side(a: &Point, b: &Point, c: &Point) -> Ordering {
    ((b.0.clone() - &a.0) * (c.1.clone() - &a.1)).cmp(&((b.1.clone() - &a.1) * (c.0.clone() - &a.0)))
}

fn direction(from: usize, to: usize) -> Direction {
    if to < from { Direction::Left } else { Direction::Right }
}

fn vertices_after(from: usize, to: usize) -> Vec<usize> {
    if from <= to { (from + 1..=to).collect() } else { (to..from).rev().collect() }
}

fn for_random_terrains(check: impl Fn(&mut Rng, &[Point], &Terrain)) {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let mut points = random_points(&mut rng);
        points.truncate([700, 513, 257, 129, rng.usize(2..700)][seed as usize % 5]);
        check(&mut rng, &points, &Terrain::new(&points).unwrap());
    }
}

#[test]
fn every_band_and_hull_holds_its_vertices() {
    for_random_terrains(|_, points, terrain| {
        let chain = chain(terrain);
        for (size, level) in level_sizes(chain.last(), LEAF_LEVEL).zip(LEAF_LEVEL..) {
            for node in (0..size).map(|index| Node { level, index }) {
                let edges = node.edges(chain.last());
                let inside = &points[edges.start..=edges.end];
                for outward in [Ordering::Less, Ordering::Greater] {
                    for pair in chain.hull(outward, node).windows(2) {
                        let [a, b] = [pair[0] as usize, pair[1] as usize];
                        assert!(points[a..=b].iter().all(|p| side(&points[a], &points[b], p) != outward));
                    }
                }
                let band = chain.index.bands.get(node);
                let floats =
                    [band.ends[0][0], band.ends[0][1], band.ends[1][0], band.ends[1][1], band.thickness];
                let [Some(x0), Some(y0), Some(x1), Some(y1), Some(thickness)] =
                    floats.map(Rational::from_f64)
                else {
                    continue;
                };
                for (x, y) in inside {
                    let middle = (y1.clone() - &y0) * (x.clone() - &x0) / (x1.clone() - &x0) + &y0;
                    assert!(x0 <= *x && *x <= x1 && (middle - y).abs() <= thickness);
                }
            }
        }
    });
}

#[test]
fn line_searches_agree_with_a_scan_by_bands_and_by_hulls() {
    for_random_terrains(|rng, points, terrain| {
        for _ in 0..40 {
            let [a, b, from, to] = [0; 4].map(|_| rng.usize(..points.len()));
            let b = if rng.bool() { b } else { (a + 1) % points.len() };
            let (a, b) = (&points[a.min(b)], &points[a.max(b)]);
            let Ok(line) = Line::through(a, b) else { continue };
            let probe = Probe::new(chain(terrain), &line);
            let sides: Vec<_> =
                vertices_after(from, to).into_iter().map(|v| (v, side(a, b, &points[v]))).collect();
            for wanted in [Ordering::Less, Ordering::Greater] {
                let passed = sides.iter().find(|(_, side)| *side == wanted).map(|found| found.0);
                let reached = sides.iter().find(|(_, side)| *side != wanted.reverse()).map(|found| found.0);
                for patience in [0, 5, u32::MAX] {
                    let first = |goal| walk(&mut probe.search(goal, patience), direction(from, to), from, to);
                    assert_eq!(first(Goal::passing(wanted)), passed);
                    assert_eq!(first(Goal::reaching(wanted)), reached);
                }
            }
        }
    });
}

#[test]
fn horizon_searches_agree_with_a_scan() {
    for_random_terrains(|rng, points, terrain| {
        for _ in 0..40 {
            let [from, to, edge] = [points.len(), points.len(), points.len() - 1].map(|end| rng.usize(..end));
            let direction = direction(from, to);
            // On the line of some edge, so that the walk runs long and meets ties.
            let x = points[direction.pick(rng.usize(from..points.len()), rng.usize(..=from))].0.clone();
            let (a, b) = (&points[edge], &points[edge + 1]);
            let y = (b.1.clone() - &a.1) * (x.clone() - &a.0) / (b.0.clone() - &a.0) + &a.1;
            let eye = (x, y);
            let edges = vertices_after(from, to).into_iter().map(|vertex| direction.edge_before(vertex));
            let facing_away = edges.into_iter().find(|&e| side(&points[e], &points[e + 1], &eye).is_lt());
            let eye = Xy { x: Scalar::new(eye.0.into()), y: Scalar::new(eye.1.into()) };
            let horizon = chain(terrain).first_horizon(&eye, direction, from, to);
            assert_eq!(horizon, facing_away.map(|edge| edge + direction.pick(1, 0)));
        }
    });
}
