//! What floats make of a block, with their errors, against the truth.

use fearless_simd::{f32x8, f32x16, prelude::*};
use vorvis_exact::internal::Arithmetic;
use vorvis_exact::sign;
use vorvis_surface::internal::Centre;

use super::simd;
use super::views::for_each_view;
use crate::block::{COUNT, SIDE, members};
use crate::sight::cross;
use crate::sweep::clip::clip;
use crate::sweep::ridge::CLIFF;
use crate::sweep::window::{Probes, Window, sides};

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
fn a_tile_lies_within_its_radius_and_its_relief() {
    for_each_view(|view| {
        let (site, top) = (&view.tile.site, view.world.top());
        for centre in (0..110).filter_map(|at| view.centre(at / 11 - 1, at % 11 - 1)) {
            let [x, y, z] = top.point(centre).map(i64::from);
            let place = view.quadrant.mesh.frame.floats([x - site.origin[0], y - site.origin[1]]);
            assert!(place.iter().all(|part| part.abs() <= site.radius));
            let height = z as f64 - view.world.sag() * (x * x + y * y) as f64 - site.base;
            assert!(!site.relief.is_finite() || height.abs() <= site.relief);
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
        // Errors of a good part of a bucket are rare, so some are made larger than they need be.
        let stray = view.patch.stray + [0.0, 0.1][view.quadrant.axis];
        window.project(simd(), view.patch, &view.quadrant.offset(&view.tile.site).allowing(stray));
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
fn a_sure_side_holds_for_all_steps_within_the_errors() {
    let errors = [2, 3, 2, 3];
    for at in 0..17i32.pow(4) {
        let parts = [0, 1, 2, 3].map(|part| at / 17i32.pow(part) % 17 - 8);
        let splat = |value: i32| f32x16::splat(simd(), value as f32);
        let [a, b, c, d] = parts.map(splat);
        let [left, right] = sides([a, b], [c, d], [errors[0], errors[1]].map(splat));
        // The area is linear in each part, so its extremes are at the corners.
        for corner in 0..16 {
            let [a, b, c, d] = [0, 1, 2, 3].map(|at| parts[at] + errors[at] * (2 * (corner >> at & 1) - 1));
            assert!((left == 0 || a * d > b * c) && (right == 0 || a * d < b * c), "{parts:?}");
        }
    }
}
