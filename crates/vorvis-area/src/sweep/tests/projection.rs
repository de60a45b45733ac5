//! Every point of every block of seeded scenes, in `f32` with its errors, against the same from exact numbers.

use fearless_simd::{f32x8, f32x16, prelude::*};
use vorvis_exact::internal::Arithmetic;
use vorvis_exact::{Number, nearest_f64, sign};
use vorvis_surface::internal::{Centre, World};
use vorvis_testkit::areas::AreaCase;

use super::simd;
use crate::Area;
use crate::block::{Block, COUNT, SIDE, members};
use crate::mesh::{Mesh, Patch, Tile};
use crate::sight::{Eye, cross};
use crate::sweep::clip::clip;
use crate::sweep::quadrant::Quadrant;
use crate::sweep::ridge::CLIFF;
use crate::sweep::window::{Probes, Window, sides};

struct View<'a> {
    world: &'a World,
    quadrant: Quadrant<'a>,
    tile: &'a Tile,
    block: Block,
    patch: &'a Patch,
}

impl View<'_> {
    /// From the block's first cell.
    fn centre(&self, line: isize, lane: isize) -> Option<Centre> {
        let step = if self.quadrant.axis == 0 { [line, lane] } else { [lane, line] };
        let (grid, origin) = (self.world.top(), self.quadrant.mesh.area.origin());
        let [column, row] =
            [0, 1].map(|axis| origin[axis].wrapping_add_signed(self.block.cell(0)[axis] + step[axis]));
        (column < grid.columns && row < grid.rows)
            .then(|| grid.centre(column, row))
            .filter(|&at| !grid.is_void(at))
    }

    /// The ends of one of a cell's three edges, and the third corners of the triangles on its left and right.
    fn corners(&self, kind: usize, bit: usize) -> [Option<Centre>; 4] {
        let edges = [
            [[0, 1], [0, 0], [1, 0], [-1, 1]],
            [[0, 0], [1, 0], [0, 1], [1, -1]],
            [[1, 0], [0, 1], [0, 0], [1, 1]],
        ];
        edges[kind]
            .map(|[line, lane]| self.centre((bit / SIDE) as isize + line, (bit % SIDE) as isize + lane))
    }

    /// The depth, the azimuth, and the slopes of the top and of the target.
    fn truth(&self, centre: Centre) -> [f64; 4] {
        let (eye, axes) = (self.quadrant.eye, self.quadrant.mesh.frame.axes);
        let [a, b] =
            self.quadrant.exact(eye.step(centre)).map(|part| part as f64 / cross(axes[1], axes[0]) as f64);
        let target = nearest_f64!(A => self.world.centre::<A>(self.world.ground(), centre).z + eye.lift.get() - eye.height.get());
        [a, b / a, nearest_f64!(A => eye.rise::<A>(centre)) / a, target / a]
    }
}

fn for_each_view(check: impl Fn(&View<'_>)) {
    let small = (0..150).map(AreaCase::random);
    for case in small.chain((0..12).map(AreaCase::random_large)).chain(hard_cases()) {
        let (surface, [columns, rows]) = (case.surface(), case.window.clone());
        let world = World::new(&surface, None, case.towers().into_iter().take(1), &case.model()).unwrap();
        let mesh = Mesh::new(&Area::within(&surface, columns, rows).unwrap(), &world, 0).unwrap();
        let lift = Number::from(case.target.clone() * 1000u32);
        let Some(eye) = (!world.towers().is_empty()).then(|| Eye::new(&world, 0, &lift)) else { continue };
        let places =
            mesh.span[1].clone().flat_map(|row| mesh.span[0].clone().map(move |column| [column, row]));
        for (tile, slot) in places.flat_map(|place| (0..COUNT).map(move |slot| (place, slot))) {
            let (tile, block) = (mesh.tile(tile), Block::in_tile(tile, slot));
            if tile.band(1, slot / SIDE).top[slot % SIDE] > f32::NEG_INFINITY {
                // A quadrant at a time is enough, over so many blocks.
                let quadrant = Quadrant::new(&mesh, &eye, (slot + slot / SIDE + case.centres.len()) % 4);
                let patch = mesh.patch(tile, block, quadrant.axis, false).unwrap();
                check(&View { world: &world, quadrant, tile, block, patch: &patch });
            }
        }
    }
}

/// Grids on which large numbers cancel: level far above the sea, long and slanted, steep, and a hair off a lattice.
fn hard_cases() -> impl Iterator<Item = AreaCase> {
    let shapes = [
        [1, 0, 0, 0],
        [7_654_321, 0, 0, 0],
        [7_654_321, 1_234_567, 9_876_543, 0],
        [7001, 0, 9_876_543, 0],
        [3001, 0, 1, 1],
    ];
    let plain =
        (0..).map(AreaCase::random).find(|case| case.centres.len() > 100 && !case.towers.is_empty()).unwrap();
    (0..60).map(move |at: usize| {
        let ([long, slant, climb, hair], mut case) = (shapes[at % shapes.len()], plain.clone());
        for (at, centre) in case.centres.iter_mut().enumerate() {
            let [x, y] = [at % case.columns, at / case.columns].map(|index| index as i64);
            let noise = hair * (x * x + y) % 2;
            *centre =
                [x * long + y * slant + noise, x * (slant / 3) - y * long, 700_000_001 + (x - 2 * y) * climb];
        }
        case.voids.fill(false);
        let [x, y, _] = case.centres[(2 + at % 7) * case.columns + 1 + at / 8];
        let nudge = |turn: usize| [0, 1, -1, long / 3][turn % 4];
        case.towers[0].place = [x + nudge(at / 5), y + nudge(at / 20)];
        case.towers[0].height = (1, 3000).into();
        AreaCase { radius: None, clutter: None, ..case }
    })
}

fn is_within(value: f64, middle: f32, error: f32) -> bool {
    error == f32::INFINITY || (value - f64::from(middle)).abs() <= f64::from(error)
}

#[test]
fn points_and_targets_lie_within_their_errors() {
    for_each_view(|view| {
        let offset = view.quadrant.offset(&view.tile.site).allowing(view.patch.stray);
        let (mut window, mut probes, lift) =
            (Window::default(), Probes::default(), view.quadrant.eye.lift.float as f32);
        window.project(simd(), view.patch, &offset);
        let (lifts, blur) = ((lift.min(1e30), &[[lift; SIDE]; SIDE]), [1e-4, 1e-8][view.block.slot() % 2]);
        let [inside, outside] =
            window.probe(simd(), view.patch, &offset, lifts, [f32::NEG_INFINITY, blur], &mut probes);
        for (line, lane) in (0..10).flat_map(|line| (0..11).map(move |lane| (line, lane))) {
            let Some(centre) = view.centre(line as isize - 1, lane as isize - 1) else {
                assert!(window.u[line][lane].is_nan());
                continue;
            };
            let [depth, u, s, target] = view.truth(centre);
            if window.u[line][lane].is_nan() {
                continue;
            }
            assert!(depth > 0.45, "a point with an azimuth is well ahead of the eye");
            assert!(u.abs() > 1.0 || is_within(u, window.u[line][lane], offset.azimuth_error(depth as f32)));
            // An edge takes its error from either end, and a fall from the point that it starts at.
            for near in lane.max(1) - 1..=lane + 1 {
                assert!(is_within(u, window.u[line][lane], window.u_error[line][near]));
                assert!(is_within(s, window.s[line][lane], window.s_error[line][near]));
            }
            if (1..=SIDE).contains(&line) && (1..=SIDE).contains(&lane) {
                let (line, lane) = (line - 1, lane - 1);
                assert!(inside >> (SIDE * line + lane) & 1 == 0 || u.abs() < 1.0);
                assert!(outside >> (SIDE * line + lane) & 1 == 0 || u.abs() > 1.0);
                let (low, high) = (f64::from(probes.low[line][lane]), f64::from(probes.high[line][lane]));
                assert!(probes.u[line][lane].is_nan() || is_within(u, probes.u[line][lane], blur));
                assert!(low.is_nan() || low <= target && target <= high);
            }
        }
    });
}

#[test]
fn a_box_holds_its_points_and_targets() {
    for_each_view(|view| {
        let [band, lane] =
            [view.quadrant.axis, 1 - view.quadrant.axis].map(|axis| view.block.0[axis] as usize % SIDE);
        let (offset, lift) = (view.quadrant.offset(&view.tile.site), view.quadrant.eye.lift.float as f32);
        let bounds = view.tile.band(view.quadrant.axis, band).map(|values| f32x8::load_array(simd(), values));
        let outlines = view.quadrant.outlines(&offset, bounds, f32x8::splat(simd(), lift));
        for centre in (0..81).filter_map(|at| view.centre(at / 9, at % 9)) {
            let [depth, u, s, target] = view.truth(centre);
            if depth > 0.0 && u.abs() <= 1.0 && view.quadrant.eye.reaches(centre) {
                assert!(outlines.within >> lane & 1 != 0);
                assert!(f64::from(outlines.u[0][lane]) <= u && u <= f64::from(outlines.u[1][lane]));
                let highest = if view.patch.summary.targets == 0 { s } else { s.max(target) };
                assert!(outlines.rises_over(lane, (highest as f32).next_down()));
            }
        }
    });
}

#[test]
fn creases_are_the_convex_edges_and_the_outline() {
    for_each_view(|view| {
        for (kind, bit) in (0..3).flat_map(|kind| (0..COUNT).map(move |bit| (kind, bit))) {
            let is_marked = view.patch.creases[kind] >> bit & 1 != 0;
            match view.corners(kind, bit) {
                [Some(from), Some(to), Some(left), Some(right)] => {
                    let volume = sign!(A => {
                        let [p, q, r] = [to, left, right].map(|at| view.world.centre::<A>(view.world.top(), at) - view.world.centre(view.world.top(), from));
                        p.cross(q).dot(r) * A::integer(2 * view.quadrant.axis as i64 - 1)
                    });
                    assert!(is_marked == volume.is_lt() || is_marked && view.world.exact_sag().is_some());
                }
                [from, to, left, right] => {
                    assert_eq!(is_marked, from.and(to).is_some() && left.xor(right).is_some())
                }
            }
        }
    });
}

#[test]
fn no_edge_is_passed_over_unless_its_triangles_face_alike_or_it_is_under_the_floor() {
    for_each_view(|view| {
        let mut window = Window::default();
        window.project(simd(), view.patch, &view.quadrant.offset(&view.tile.site).allowing(view.patch.stray));
        for (kind, bit) in (0..3).flat_map(|kind| (kind..COUNT).step_by(3).map(move |bit| (kind, bit))) {
            let [Some(from), Some(to), Some(left), Some(right)] = view.corners(kind, bit) else { continue };
            let facing = |corners: [Centre; 3]| {
                sign!(A => {
                    let [p, q, r] = corners.map(|at| view.world.centre::<A>(view.world.top(), at) - view.world.eye(0));
                    p.cross(q).dot(r)
                })
            };
            let (first, second) = (facing([from, to, left]), facing([to, from, right]));
            if first != second || first.is_eq() {
                let floor = (view.truth(from)[2].max(view.truth(to)[2]) as f32).next_down();
                assert!(window.silhouette(simd(), floor, 1.0)[kind] >> bit & 1 != 0);
            }
        }
    });
}

#[test]
fn a_fall_holds_as_far_as_a_widened_bucket_reaches() {
    for_each_view(|view| {
        let (mut window, width) = (Window::default(), 1.0 / (4 << (view.block.slot() % 12)) as f32);
        window.project(simd(), view.patch, &view.quadrant.offset(&view.tile.site).allowing(view.patch.stray));
        window.silhouette(simd(), 0.0, width);
        for (line, lane) in (0..COUNT).map(|bit| (bit / SIDE, bit % SIDE)) {
            let Some(ridge) = window.ridge([0; 2], [[line, lane]; 2], view.patch, width) else { continue };
            if ridge.fall[1] < CLIFF {
                let centre =
                    |down: isize, along: isize| view.centre(line as isize + down, lane as isize + along);
                assert!(centre(-1, 1).or(centre(1, 0)).is_some(), "the edge belongs to a triangle");
                let widened = width + 2.0 * (width / 16.0 + ridge.u_error);
                assert!(window.u[line + 1][lane + 2] - ridge.u[1] >= widened);
            }
        }
    });
}

#[test]
fn the_buckets_round_a_target_within_reach_are_open() {
    for_each_view(|view| {
        let (quadrant, mesh) = (&view.quadrant, view.quadrant.mesh);
        for target in members(view.patch.summary.targets).map(|bit| mesh.area.centre(view.block, bit)) {
            let [depth, u, ..] = view.truth(target);
            if depth > 0.0 && quadrant.owns(target) && quadrant.eye.reaches(target) {
                let bucket = |blur: f64| (((u + 1.0) * 32.0 + blur) as usize).min(63);
                assert!(quadrant.is_open(bucket(-1.0 / 16.0)) && quadrant.is_open(bucket(1.0 / 16.0)));
                let spread = |axis: usize| {
                    &mesh.spreads[axis][(view.tile.place[axis] - mesh.span[axis].start) as usize]
                };
                assert!(quadrant.may_matter(spread(0)) && quadrant.may_matter(spread(1)));
            }
        }
    });
}

#[test]
fn a_clipped_edge_keeps_an_end_that_is_in_the_quadrant() {
    for_each_view(|view| {
        for bit in (0..COUNT)
            .filter(|&bit| view.corners(0, bit)[..2].iter().all(Option::is_some))
            .map(|bit| bit as isize)
        {
            let edge = [0, 1].map(|lane| view.centre(bit / 8, bit % 8 + lane).unwrap());
            let [depth, u, s, _] = view.truth(edge[0]);
            if depth > 0.0
                && u.abs() < 1.0
                && cross(view.quadrant.eye.step(edge[0]), view.quadrant.eye.step(edge[1])) != 0
            {
                let ridge = clip(&view.quadrant, edge).unwrap();
                assert!((0..2).any(|end| is_within(u, ridge.u[end], ridge.u_error)
                    && is_within(s, ridge.s[end], ridge.s_error)));
            }
        }
    });
}

#[test]
fn a_flat_triangle_is_never_sure_to_face_either_way() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let (step, stretch) = ([0; 2].map(|_| rng.i32(-3..=3) as f32), rng.i32(-2..=2) as f32);
        let errors = [0; 2].map(|_| [0.0, 0.125, 2.0][rng.usize(..3)]);
        let mut shaken = |by: f32| {
            [0, 1].map(|at| f32x16::splat(simd(), by * step[at] + errors[at] * rng.i32(-1..=1) as f32))
        };
        assert_eq!(
            sides(shaken(1.0), shaken(stretch), errors.map(|error| f32x16::splat(simd(), error))),
            [0, 0]
        );
    }
}
