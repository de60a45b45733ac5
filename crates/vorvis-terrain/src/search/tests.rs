//! The index against plain scans in big rationals, on chains that fill several levels.

mod filters;

use std::cell::Cell;
use std::cmp::Ordering;

use fastrand::Rng;
use vorvis_exact::internal::{Scalar, Xy};
use vorvis_exact::{Line, Rational};

use super::{Gaze, Goal, Probe};
use crate::Terrain;
use crate::index::{Band, Covers, Direction, LAZY_LEVEL, LEAF_LEVEL, Node, level_sizes, walk};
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

fn eye_at((x, y): &Point) -> Xy<Scalar> {
    Xy { x: Scalar::new(x.clone().into()), y: Scalar::new(y.clone().into()) }
}

fn for_random_terrains(check: impl Fn(&mut Rng, &[Point], &Terrain)) {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let mut points = random_points(&mut rng);
        points.truncate([700, 513, 257, 129, rng.usize(2..700)][seed as usize % 5]);
        check(&mut rng, &points, &Terrain::new(&points).unwrap());
    }
}

/// `None` if the band is not finite.
fn holds(band: &Band, points: &[Point]) -> Option<bool> {
    let floats = [band.ends[0][0], band.ends[0][1], band.ends[1][0], band.ends[1][1], band.thickness];
    let [Some(x0), Some(y0), Some(x1), Some(y1), Some(thickness)] = floats.map(Rational::from_f64) else {
        return None;
    };
    Some(points.iter().all(|(x, y)| {
        let middle = (y1.clone() - &y0) * (x.clone() - &x0) / (x1.clone() - &x0) + &y0;
        x0 <= *x && *x <= x1 && (middle - y).abs() <= thickness
    }))
}

#[test]
fn every_band_and_hull_holds_its_vertices() {
    let (checked, skipped) = (Cell::new(0), Cell::new(0));
    for_random_terrains(|_, points, terrain| {
        let chain = chain(terrain);
        for (size, level) in level_sizes(chain.last(), LEAF_LEVEL).zip(LEAF_LEVEL..) {
            for node in (0..size).map(|index| Node { level, index }) {
                let edges = node.edges(chain.last());
                let inside = &points[edges.start..=edges.end];
                for outward in [Ordering::Less, Ordering::Greater] {
                    for pair in chain.hulls.get(chain, outward, node).windows(2) {
                        let [a, b] = [pair[0] as usize, pair[1] as usize];
                        assert!(points[a..=b].iter().all(|p| side(&points[a], &points[b], p) != outward));
                    }
                }
                let Some(is_held) = holds(chain.bands.get(node), inside) else {
                    // Only the huge scales may leave a band that is not finite.
                    assert!(points.iter().any(|(x, y)| x.clone().abs().max(y.clone().abs()) > 1e300));
                    skipped.update(|count| count + 1);
                    continue;
                };
                checked.update(|count| count + 1);
                assert!(is_held);
            }
        }
    });
    assert!(checked.get() > 1_000 && skipped.get() > 0, "{checked:?} {skipped:?}");
}

#[test]
fn every_envelope_has_the_highest_of_its_own_lines_behind_it() {
    for_random_terrains(|rng, points, terrain| {
        let chain = chain(terrain);
        let height = |edge: usize, x: &Rational| {
            let (a, b) = (&points[edge], &points[edge + 1]);
            (b.1.clone() - &a.1) * (x.clone() - &a.0) / (b.0.clone() - &a.0) + &a.1
        };
        for (size, level) in level_sizes(chain.last(), LAZY_LEVEL).zip(LAZY_LEVEL..) {
            for node in (0..size).map(|index| Node { level, index }) {
                let edges = node.edges(chain.last());
                for direction in [Direction::Left, Direction::Right] {
                    let lines = chain.envelopes.get(chain, &chain.peaks, direction, node);
                    assert!(lines.iter().all(|&line| edges.contains(&(line as usize))));
                    let behind =
                        direction.pick(rng.usize(edges.end..points.len()), rng.usize(..=edges.start));
                    let x = &points[behind].0;
                    let highest = lines.iter().map(|&line| height(line as usize, x)).max();
                    assert_eq!(highest, edges.clone().map(|edge| height(edge, x)).max());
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
            let eye = eye_at(&eye);
            let horizon = Gaze { chain: chain(terrain), eye: &eye, direction }.first_horizon(from, to);
            assert_eq!(horizon, facing_away.map(|edge| edge + direction.pick(1, 0)));
        }
    });
}

/// An eye over or under one vertex, and two different vertices that lie ahead of it, the nearer first.
fn random_view(rng: &mut Rng, points: &[Point]) -> Option<(Point, usize, usize)> {
    let mut vertices = [0; 3].map(|_| rng.usize(..points.len()));
    vertices.sort_unstable();
    if rng.bool() {
        vertices.reverse();
    }
    let [foot, from, to] = vertices;
    let eye = (points[foot].0.clone(), points[rng.usize(..points.len())].1.clone());
    (foot != from && from != to).then_some((eye, from, to))
}

fn slope(eye: &Point, (x, y): &Point) -> Rational {
    (y.clone() - &eye.1) / (x.clone() - &eye.0).abs()
}

#[test]
fn the_steepest_vertex_agrees_with_a_scan_by_bands_and_by_hulls() {
    for_random_terrains(|rng, points, terrain| {
        for (eye, from, to) in (0..12).filter_map(|_| random_view(rng, points)) {
            let gaze = Gaze { chain: chain(terrain), eye: &eye_at(&eye), direction: direction(from, to) };
            let expected = points[from.min(to)..=from.max(to)].iter().map(|point| slope(&eye, point)).max();
            for patience in [0, 5, u32::MAX] {
                let found = gaze.steepest_with_patience(from, from, to, patience);
                assert_eq!(Some(slope(&eye, &points[found])), expected);
            }
        }
    });
}

#[test]
fn no_vertex_hides_a_target_where_covers_say_so() {
    let (open_edges, stopped) = (Cell::new(0), Cell::new(0));
    for_random_terrains(|rng, points, terrain| {
        let rise = points.windows(2).map(|edge| (edge[1].1.clone() - &edge[0].1).abs()).max().unwrap();
        let lift = rise * [1, 3, 40][rng.usize(..3)];
        let covers = Covers::new(&Scalar::new(Rational::clone(&lift).into()));
        for (eye, from, to) in (0..12).filter_map(|_| random_view(rng, points)) {
            let gaze = Gaze { chain: chain(terrain), eye: &eye_at(&eye), direction: direction(from, to) };
            let end = gaze.open_until(&covers, from, to);
            let mut steepest = slope(&eye, &points[from]);
            for (x, y) in vertices_after(from, end).into_iter().map(|vertex| &points[vertex]) {
                assert!(slope(&eye, &(x.clone(), y.clone() + &lift)) >= steepest);
                steepest = steepest.max(slope(&eye, &(x.clone(), y.clone())));
            }
            open_edges.update(|count| count + from.abs_diff(end));
            stopped.update(|count| count + usize::from(end != to));
        }
    });
    assert!(open_edges.get() > 3_000 && stopped.get() > 50, "{open_edges:?} {stopped:?}");
}
