//! Steep ridges whose floats are as wrong as their errors allow, met by rays on the wrong side of a bucket's edge.

use fastrand::Rng;
use fearless_simd::{f32x8, prelude::*};

use super::simd;
use crate::sweep::horizon::Horizon;
use crate::sweep::ridge::Ridge;

/// Every value is a multiple of a 64th of a bucket, so that nothing here is rounded but a quotient.
const GRAIN: f32 = 1.0 / 2048.0;

fn nudge(rng: &mut Rng, error: f32) -> f32 {
    error * rng.i32(-1..=1) as f32
}

#[test]
fn floors_ceilings_and_lists_hold_for_the_true_ridge_on_the_true_ray() {
    let (rng, mut horizon) = (&mut Rng::with_seed(1), Horizon::default());
    for _ in 0..3000 {
        // The ridge is the middle of three edges. Its ends are often just beside the edge of a group of buckets.
        let start = GRAIN * (1024 * rng.i32(-1..=0) + rng.i32(-8..=8)) as f32;
        let end = start + GRAIN * [rng.i32(1..100), 1024 + rng.i32(-8..=8)][rng.usize(..2)] as f32;
        let (u, s) = ([start - 0.25, start, end, end + 0.25], [0; 4].map(|_| rng.i32(-50..=50) as f32));
        let ground = |at: f32| {
            let edge = usize::from(at > u[1]) + usize::from(at > u[2]);
            f64::from(s[edge])
                + f64::from(s[edge + 1] - s[edge]) * f64::from(at - u[edge])
                    / f64::from(u[edge + 1] - u[edge])
        };
        let (u_error, s_error) = (GRAIN * rng.i32(0..=4) as f32, rng.i32(0..=1) as f32);
        let shift = [nudge(rng, u_error), nudge(rng, s_error)];
        let ridge = Ridge {
            edge: [1, 2],
            u: [u[1] + shift[0], u[2] + shift[0]],
            s: [s[1] + shift[1], s[2] + shift[1]],
            fall: [4.0 * (s[1] - s[0]).max(0.0), 4.0 * (s[2] - s[3]).max(0.0)],
            u_error,
            s_error: s_error + 0.01,
        };
        horizon.reset(true, |_| true);
        horizon.file(simd(), &[ridge]).unwrap();
        horizon.refine(simd(), [0.0, 30.0][rng.usize(..2)]).unwrap();
        for ray in [start, end].into_iter().flat_map(|at| (-6..=6).map(move |step| at + GRAIN * step as f32))
        {
            let computed = ray + nudge(rng, horizon.blur);
            let [floor, ceiling] =
                horizon.at(f32x8::splat(simd(), computed)).map(|slopes| f64::from(slopes[0]));
            assert!(floor <= ground(ray));
            let is_hidden_at = |slopes: [f64; 2], is_taken: bool| {
                horizon.search(
                    simd(),
                    [computed, horizon.blur],
                    slopes.map(|s| s as f32),
                    &mut None,
                    &mut |_| is_taken,
                )
            };
            assert!(
                !is_hidden_at([-1e3, ground(ray) + 0.001], false),
                "a target over the ground is not surely hidden"
            );
            if (start..=end).contains(&ray) {
                assert!(ceiling >= ground(ray));
                assert!(
                    is_hidden_at([ground(ray) - 0.001, 1e3], true),
                    "the ridge is offered for a target under it"
                );
            }
        }
    }
}
