//! Each bound on error is tried with errors as large as it allows, so that it fails if any margin is left out.

use fastrand::Rng;
use vorvis_colvis::internal::Bounds;
use vorvis_exact::internal::Xyz;
use vorvis_exact::{Number, rational};

use super::Targets;
use super::frustum::Frustum;
use super::ridges::{MOST_RIDGES, Ridges};
use super::view::{Errors, View, cross, dot, longest};
use crate::pyramid::BlockId;
use crate::sight::SurfaceSight;
use crate::tests::far_flung;
use crate::world::{World, step_between, step_to};
use crate::{Curvature, Model, Route, Surface, Tower, Viewpoint};

/// A point that is off by 1 in each coordinate, either way.
fn nudged(rng: &mut Rng, point: [f64; 3]) -> [f64; 3] {
    point.map(|at| at + if rng.bool() { 1.0 } else { -1.0 })
}

/// Halves the way from where something `holds` to where it does not, and gives the last point at which it does.
fn last_where(mut inside: [f64; 3], mut outside: [f64; 3], holds: impl Fn([f64; 3]) -> bool) -> [f64; 3] {
    assert!(holds(inside) && !holds(outside), "{inside:?} to {outside:?}");
    for _ in 0..50 {
        let middle = [0, 1, 2].map(|axis| inside[axis].midpoint(outside[axis]));
        *(if holds(middle) { &mut inside } else { &mut outside }) = middle;
    }
    inside
}

#[test]
fn what_a_frustum_takes_for_a_wall_is_one_whatever_the_errors() {
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let ((north, east), slope) =
            ((rng.f64() * 7.0).sin_cos(), [-20.0, -1.0, 0.0, 1.0, 20.0][rng.usize(..5)]);
        let place =
            |ahead: f64, left: f64, up: f64| [ahead * east - left * north, ahead * north + left * east, up];
        let (middle, half) =
            (place(1e4, 0.0, 1e4 * slope), [0; 3].map(|_| f64::from(rng.u8(..2)) * rng.f64() * 3e3));
        let corner = |signs: [f64; 3]| [0, 1, 2].map(|axis| middle[axis] + signs[axis] * half[axis]);
        let eye = [0; 3].map(|_| rng.f64() * 1e4);
        let [low, high] = [-1.0, 1.0].map(|sign| step_between(eye.map(|at| -at), corner([sign; 3])));
        let frustum = Frustum::new(eye, &Bounds { low, high }, 1.0).unwrap();
        let counts = |point: [f64; 3]| frustum.sight(point).excess > 0.0;
        let ahead = 100.0 + 5000.0 * rng.f64();
        let lofty = place(ahead, 0.0, 1e7);
        let [lowest, nearest, farthest] =
            [place(ahead, 0.0, -1e7), place(-10.0, 0.0, 1e7), place(2e4, 0.0, 1e7)]
                .map(|beyond| last_where(lofty, beyond, counts));
        let [leftmost, rightmost] = [1.0, -1.0].map(|side| {
            last_where(place(ahead, side * 1e5, 0.0), lofty, |point| {
                frustum.is_outside(frustum.sight(point), side)
            })
        });
        let depth = |point: [f64; 3]| point[0] * east + point[1] * north;
        for _ in 0..40 {
            let target = corner(nudged(rng, [0.0; 3]));
            let [target, lowest, nearest, farthest, leftmost, rightmost] =
                [target, lowest, nearest, farthest, leftmost, rightmost].map(|point| nudged(rng, point));
            assert!(0.0 < depth(nearest) && depth(farthest) < depth(target), "seed {seed}");
            assert!(lowest[2] / depth(lowest) > target[2] / depth(target), "seed {seed}");
            assert!(cross(target, leftmost)[2] > 0.0 && cross(target, rightmost)[2] < 0.0, "seed {seed}");
        }
        if half == [0.0; 3] {
            assert!(
                lowest[2] - ahead * slope < 10.0 * (1.0 + slope.abs()) && depth(farthest) > 1e4 - 10.0,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn products_of_steps_stay_within_their_bounds() {
    let (a, b) = ([3.0, 5.0, -7.0], [11.0, 13.0, 17.0]);
    assert_eq!((cross(a, b), dot(a, b), longest(a)), ([176.0, -128.0, -16.0], -21.0, 7.0));
    let (rng, errors, mut worst) = (&mut Rng::with_seed(1), Errors::new(3.0, 3000.0), [0f64; 2]);
    for _ in 0..20_000 {
        let steps = [0; 3].map(|_| nudged(rng, [0.0; 3]).map(|sign| 1000.0 * sign));
        let products = |[a, b, c]: [[f64; 3]; 3]| [cross(a, b)[2], dot(cross(a, b), c)];
        let [exact, off] = [steps, steps.map(|step| nudged(rng, step))]
            .map(|steps| products(steps.map(|step| step.map(|at| 3.0 * at))));
        let bounds = [errors.area, errors.volume(3.0 * longest(steps[0]))];
        worst = [0, 1].map(|at| worst[at].max((exact[at] - off[at]).abs() / bounds[at]));
    }
    assert!(worst.iter().all(|share| (0.3..0.6).contains(share)), "{worst:?}");
}

fn sight_of(route: &Route, towers: Vec<Tower>, model: &Model) -> SurfaceSight {
    let world = World::new(route.surface(), Some(route), towers, model).unwrap();
    SurfaceSight::new(route.clone(), world, "1000/3".parse().unwrap())
}

#[test]
fn steps_from_the_eye_are_off_by_less_than_the_tolerance() {
    let mut inexact = 0;
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let surface = far_flung(rng);
        let ends = [(0, 1), (12, 10)]
            .map(|(column, row)| surface.centre(column, row).map(|[x, y, _]| [x, y]).unwrap());
        let route = Route::new(&surface, ends).unwrap();
        let tower = Viewpoint::at(route.terrain().end() / 7.into())
            .unwrap()
            .with_height(10i64.pow(rng.u32(..12)))
            .unwrap();
        let model = Model::new().with_curvature(Curvature::from_radius(7i64.pow(rng.u32(..12))).unwrap());
        let sight = sight_of(&route, vec![tower.into()], &model);
        let targets = Targets::new(&sight).unwrap();
        let view = View::new(&sight, &targets, 0);
        let mut check = |float: f64, exact: Number| {
            let error = (Number::try_from(float).unwrap() - exact).abs().to_f64();
            assert!(error <= view.errors.length / 2.0, "seed {seed}");
            inexact += usize::from(error > 0.0);
        };
        fn axis<A>(Xyz { x, y, z }: Xyz<A>, axis: usize) -> A {
            [x, y, z].into_iter().nth(axis).unwrap()
        }
        for (vertex, &point) in targets.runs.points().iter().enumerate() {
            let centre = rng.u32(..13 * 13);
            for at in 0..3 {
                check(
                    step_between(view.eye, point)[at],
                    rational!(A => axis(sight.target::<A>(vertex) - sight.world.eye(0), at)),
                );
                let exact =
                    rational!(A => axis(sight.world.centre::<A>(view.grid, centre) - sight.world.eye(0), at));
                check(step_to(view.grid.point(centre), view.sag, view.eye)[at], exact);
            }
        }
    }
    assert!(inexact > 1000);
}

#[test]
fn remembered_ridges_are_those_of_the_leaf_that_is_asked_for() {
    let rng = &mut Rng::with_seed(1);
    let heights: Vec<u8> = (0..201 * 201).map(|_| rng.u8(..)).collect();
    let surface = Surface::new([201, 201], [0.0; 2], [10.0; 2], &heights).unwrap();
    let route = Route::new(&surface, [(0, 0), (10, 0)]).unwrap();
    let sight = sight_of(&route, vec![Tower::at((995, -1003)).unwrap()], &Model::new());
    let targets = Targets::new(&sight).unwrap();
    let (view, [mut kept, mut fresh], mut listed) =
        (View::new(&sight, &targets, 0), [0; 2].map(|_| Ridges::default()), 0);
    kept.clear();
    for _ in 0..10_000 {
        let leaf = BlockId { level: 0, column: rng.u32(..50), row: rng.u32(..50) };
        fresh.clear();
        let [found, expected] = [&mut kept, &mut fresh]
            .map(|ridges| ridges.of(&view, leaf).iter().map(|ridge| ridge.edge).collect::<Vec<_>>());
        assert_eq!(found, expected);
        listed += found.len();
    }
    assert!(listed > 4 * MOST_RIDGES);
}
