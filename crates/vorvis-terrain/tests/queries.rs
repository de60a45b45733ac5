//! The public queries against scans of every edge in big rationals.

use fastrand::Rng;
use vorvis_exact::Rational;
use vorvis_terrain::{Curvature, Direction, Error, Feature, Line, Number, Real, Terrain};

type Point = (Rational, Rational);

fn grid(rng: &mut Rng) -> Vec<Point> {
    let count = [2, 3, 5, 8, 80][rng.usize(..5)];
    (0..count).map(|x| ((2 * x).into(), rng.i32(0..3).into())).collect()
}

fn anywhere(points: &[Point], rng: &mut Rng) -> Point {
    (rng.i32(-2..=2 * points.len() as i32).into(), (rng.i32(-1..=6), 2).into())
}

fn height(points: &[Point], x: &Rational) -> Option<Rational> {
    let edge = points.windows(2).find(|edge| edge[0].0 <= *x && *x <= edge[1].0)?;
    Some((edge[1].1.clone() - &edge[0].1) * (x.clone() - &edge[0].0) / 2u32 + &edge[0].1)
}

fn along(origin: &Point, step: &Point, t: &Rational) -> Point {
    (step.0.clone() * t + &origin.0, step.1.clone() * t + &origin.1)
}

/// Every t at which origin + t · step crosses an edge, or passes the x of a vertex.
fn parameters(points: &[Point], origin: &Point, step: &Point) -> Vec<Rational> {
    let mut found = Vec::new();
    for edge in points.windows(2) {
        let slope = (edge[1].1.clone() - &edge[0].1) / 2u32;
        let closing = step.1.clone() - slope.clone() * &step.0;
        if closing != 0 {
            let t = (slope * (origin.0.clone() - &edge[0].0) + &edge[0].1 - &origin.1) / closing;
            found.extend((&edge[0].0..=&edge[1].0).contains(&&along(origin, step, &t).0).then_some(t));
        }
    }
    found.extend(points.iter().filter(|_| step.0 != 0).map(|point| (point.0.clone() - &origin.0) / &step.0));
    found.sort();
    found
}

#[test]
fn rays_hit_what_a_scan_finds_first() {
    let rng = &mut Rng::with_seed(1);
    let mut outcomes = [0; 3];
    for _ in 0..4_000 {
        let points = grid(rng);
        let (origin, step): (Point, Point) =
            (anywhere(&points, rng), (rng.i32(-4..=4).into(), rng.i32(-1..=1).into()));
        let found = Terrain::new(&points).unwrap().shoot(&origin, &step);
        if step.0 == 0 && step.1 == 0 {
            assert_eq!(found, Err(Error::ZeroDirection));
            continue;
        }
        let ahead = parameters(&points, &origin, &step).into_iter().filter(|t| *t > 0);
        let expected =
            ahead.map(|t| along(&origin, &step, &t)).find(|(x, y)| height(&points, x).as_ref() == Some(y));
        let feature = expected.as_ref().map(|(x, _)| match points.binary_search_by(|point| point.0.cmp(x)) {
            Ok(vertex) => Feature::Vertex(vertex),
            Err(next) => Feature::Edge(next - 1),
        });
        let found = found.unwrap();
        assert_eq!(
            found.as_ref().map(|hit| (hit.point().x.to_rational(), hit.point().y.to_rational())),
            expected
        );
        assert_eq!(found.map(|hit| hit.feature()), feature);
        outcomes[feature.map_or(0, |feature| 1 + usize::from(matches!(feature, Feature::Edge(_))))] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 300), "{outcomes:?}");
}

#[test]
fn two_points_see_each_other_unless_the_segment_dips() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..4_000 {
        let points = grid(rng);
        let (a, b) = (anywhere(&points, rng), anywhere(&points, rng));
        let step = (b.0.clone() - &a.0, b.1.clone() - &a.1);
        let inner = parameters(&points, &a, &step).into_iter().filter(|t| *t > 0 && *t < 1);
        let mut stops = inner.chain([0.into(), 1.into()]).map(|t| along(&a, &step, &t));
        let expected = stops.all(|(x, y)| height(&points, &x).is_none_or(|ground| ground <= y));
        assert_eq!(Terrain::new(&points).unwrap().sees(&a, &b), Ok(expected), "{points:?} {a:?} {b:?}");
    }
}

#[test]
fn a_vertical_line_crosses_once() {
    let terrain = Terrain::new([(0, 0), (4, 2)]).unwrap();
    let line = Line::bisector((0, 0), (2, 0)).unwrap();
    let crossing = |x: i32, direction| {
        terrain.next_crossing(&line, x, direction).unwrap().map(|hit| hit.point().y.to_f64())
    };
    assert_eq!([-9, 1, 3].map(|x| crossing(x, Direction::Right)), [Some(0.5), None, None]);
    assert_eq!([0, 1, 9].map(|x| crossing(x, Direction::Left)), [None, None, Some(0.5)]);
}

#[test]
fn lengths_add_up_edge_by_edge() {
    let rng = &mut Rng::with_seed(3);
    // Long enough for several blocks of running sums.
    let points: Vec<Point> = (0..20_000).map(|x| ((2 * x).into(), rng.i32(0..3).into())).collect();
    let terrain = Terrain::new(&points).unwrap();
    for reach in [3, 9, 30, 100, 39_998].repeat(4) {
        let a = rng.i32(0..=39_998 - reach);
        let rise = |x: i32| (points[x as usize / 2 + 1].1.clone() - &points[x as usize / 2].1) / 2u32;
        let unit_step = |x: i32| Real::sqrt(&(rise(x).square() + 1u32).into()).unwrap();
        let expected = (a..a + reach).map(unit_step).reduce(|sum, step| sum + step).unwrap();
        assert_eq!(terrain.length_between(a + reach, a).unwrap(), expected);
        assert_eq!(terrain.length_between_f64(a, a + reach).unwrap(), expected.to_f64());
    }
    assert_eq!(terrain.length_between_f64(7, 7), Ok(0.0));
}

#[test]
fn curvature_cuts_long_edges_evenly_and_lowers_each_vertex() {
    let curvature = Curvature::from_radius(500).unwrap();
    let curved = Terrain::new([(0, 0), (500, 0), (1700, 3)]).unwrap().curved(&curvature).unwrap();
    assert_eq!(
        curved,
        Terrain::new([(0, 0), (500, -250), (900, -809), (1300, -1688), (1700, -2887)]).unwrap()
    );

    let in_kilometres =
        Terrain::new([(0, 0), (1, 0)]).unwrap().curved(&curvature.in_unit(1000).unwrap()).unwrap();
    assert_eq!(in_kilometres, Terrain::new([(0.0, 0.0), (0.5, -0.25), (1.0, -1.0)]).unwrap());

    let radii =
        [Curvature::geometric(), Curvature::light(), Curvature::radio()].map(|c| c.radius().to_string());
    assert_eq!(radii, ["6371000", "22298500/3", "25484000/3"]);
}

#[test]
fn parts_join_only_in_order() {
    let part = |xs: std::ops::Range<i32>| {
        let mut builder = Terrain::builder();
        xs.for_each(|x| builder.push(x.into(), Number::ONE).unwrap());
        builder
    };
    let mut whole = part(0..3);
    assert!(matches!(whole.append(&part(2..5)), Err(Error::NotIncreasing { index: 3, .. })));
    whole.append(&part(3..5)).unwrap();
    whole.append(&part(0..0)).unwrap();
    assert!(whole.push(4.into(), Number::ZERO).is_err());
    assert_eq!(whole.build(), part(0..5).build());
}
