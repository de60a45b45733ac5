//! The shortcut for rounding is exact wherever it answers.

use proptest::prelude::*;
use vorvis_exact::Number;
use vorvis_exact::internal::{Arithmetic, Fraction, RootSum, Short};

fn formula<A: Arithmetic>([a, b, c, d]: &[Number; 4]) -> A {
    A::of(a) + A::of(b) * (A::of(c) - A::of(a) / A::of(d)) / A::of(d) - -A::of(c)
}

#[test]
fn it_answers_for_short_integers_only() {
    let value = |texts: [&str; 4]| formula::<Short>(&texts.map(|text| text.parse().unwrap())).nearest_f64();
    assert_eq!(value(["1", "2", "3", "-7"]), Some(152.0 / 49.0));
    assert_eq!(value(["0", "0", "0", "-7"]).map(f64::to_bits), Some(0));
    assert_eq!(value(["1", "2", "0.5", "7"]), None);
    assert_eq!(value(["1", "100000000", "100000000", "1"]), None);
    assert_eq!(Short::integer((1 << 53) + 1).nearest_f64(), None);
    assert_eq!(Short::integer(4).sqrt().sign(), None);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(4), ..ProptestConfig::with_cases(5_000) })]

    #[test]
    fn it_rounds_as_big_rationals_do(values in prop::array::uniform4((any::<i64>(), 30..63u32))) {
        let inputs = values.map(|(bits, cut)| Number::from(bits >> cut | 1));
        let short = formula::<Short>(&inputs);
        if let Some(nearest) = short.nearest_f64() {
            assert_eq!(nearest, Number::from(formula::<RootSum>(&inputs).into_rational()).to_f64());
            assert_eq!(short.sign(), formula::<Fraction>(&inputs).sign());
        }
    }
}
