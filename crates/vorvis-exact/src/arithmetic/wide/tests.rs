//! The error bounds of both float rungs, against big rationals.

use proptest::prelude::*;

use super::*;
use crate::arithmetic::RootSum;

fn exact(float: f64) -> RootSum {
    RootSum::of(&float.try_into().unwrap())
}

fn assert_encloses(truth: RootSum, high: f64, low: f64, error: f64) {
    let miss = truth - exact(high) - exact(low);
    assert!((miss.clone() - exact(error)).exact_sign().is_le() && (miss + exact(error)).exact_sign().is_ge());
}

/// Each operation on clean operands, and on operands that cancellation has left with large errors.
fn formulas<A: Arithmetic>([a, b, c, noise]: &[Number; 4]) -> Vec<A> {
    let clean = A::of;
    let noisy = |number: &Number| (A::of(number) + A::of(noise)) - A::of(noise);
    let mut results = vec![clean(a), clean(a) - clean(b), (clean(a) * clean(b) - clean(c)) / clean(b)];
    for (x, y) in [(clean(a), clean(b)), (noisy(a), clean(b)), (clean(a), noisy(b)), (noisy(a), noisy(b))] {
        results.extend([x.clone() + y.clone(), x.clone() * y.clone(), x.clone() / y, x.squared().sqrt()]);
    }
    results.push(noisy(&(a * a + b * b)).sqrt());
    results
}

fn number() -> impl Strategy<Value = Number> {
    let scale = prop_oneof![Just(0), -70..70i32];
    (any::<i64>(), 0..63u32, any::<u64>(), 0..64u32, scale).prop_map(|(top, cut, bottom, drop, scale)| {
        Number::from(Rational::from((top >> cut | 1i64, bottom >> drop | 1u64)) << scale)
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::with_cases(2000) })]

    #[test]
    fn both_float_rungs_enclose_the_true_value(inputs in [number(), number(), number(), number()]) {
        let floats = formulas::<Approx>(&inputs).into_iter().zip(formulas::<Wide>(&inputs));
        for (truth, (approx, wide)) in formulas::<RootSum>(&inputs).into_iter().zip(floats) {
            for approx in [approx, wide.narrow()].into_iter().filter(|approx| approx.error().is_finite()) {
                assert_encloses(truth.clone(), approx.value(), 0.0, approx.error());
            }
            if wide.error.is_finite() {
                assert_encloses(truth.clone(), wide.high, wide.low, wide.error * BOUND_SLACK);
            }
            if let Some(nearest) = wide.nearest_f64() {
                assert_eq!(nearest, crate::Real::from(truth).to_f64());
            }
        }
    }

    #[test]
    fn bounds_are_tight_where_nothing_cancels(a in number(), b in number()) {
        fn formula<A: Arithmetic>(a: &Number, b: &Number) -> A {
            (A::of(a).squared() + A::of(b).squared()).sqrt() / A::of(b)
        }
        let (approx, wide) = (formula::<Approx>(&a, &b), formula::<Wide>(&a, &b));
        assert!(approx.error() < 1e-14 * approx.value().abs());
        assert!(wide.error < 1e-28 * wide.high.abs());
    }
}

#[test]
fn a_bound_that_reaches_just_past_halfway_stops_the_rounding() {
    let nearest = |low: f64, error: f64| {
        Wide { high: 1.5, low: low * UNIT_ROUNDOFF, error: error * UNIT_ROUNDOFF }.nearest_f64()
    };
    assert_eq!([nearest(0.5, 0.49), nearest(0.5, 0.5), nearest(1.0, 1e-30)], [Some(1.5), None, None]);
    assert_eq!(nearest(1.0, FLOAT_ERROR), None);
    assert_eq!(Wide::cached_wide(|| Wide::whole(7.0), Wide::default).nearest_f64(), Some(7.0));
}

#[test]
fn a_value_halfway_between_floats_is_not_rounded() {
    for (integer, nearest) in
        [((1i64 << 53) + 1, None), ((1 << 53) + 3, None), ((1 << 54) + 1, Some(2f64.powi(54)))]
    {
        assert_eq!(Wide::integer(integer).nearest_f64(), nearest);
    }
}
