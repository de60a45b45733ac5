use proptest::prelude::*;
use vorvis_testkit::{Case, Eye, differential, random};

fn check_seeds(seeds: std::ops::Range<u64>) {
    for seed in seeds {
        let case = random::case(seed);
        let outcome = std::panic::catch_unwind(|| random::check(&case, seed));
        assert!(outcome.is_ok(), "shrink it with `cargo xtask soak --first {seed} --scenes 1`");
    }
}

#[test]
fn seeded_scenes_of_every_kind() {
    check_seeds(0..1_000);
}

#[test]
fn more_seeded_scenes_of_every_kind() {
    check_seeds(1_000..2_000);
}

#[test]
fn a_range_ends_exactly_at_an_irrational_midpoint() {
    differential::check(&Case::parse("5,1 6,4 8,4 | 5.5:0:1 8 5"), &[1, 2]);
}

prop_compose! {
    fn grid()(
        heights in prop::collection::vec(0..4i32, 2..8),
        eyes in prop::collection::vec((0..100usize, 0..3, prop::option::weighted(0.2, 0..6)), 1..7),
        target in 0..3i32,
    ) -> Case {
        let eye = |(place, height, range): (usize, i32, Option<i32>)| Eye {
            x: (place % (2 * heights.len() - 1), 2).into(),
            height: height.into(),
            range: range.map(Into::into),
        };
        let terrain = heights.iter().enumerate().map(|(x, &y)| (x.into(), y.into())).collect();
        Case { eyes: eyes.into_iter().map(eye).collect(), terrain, target: (target / 2).into(), radius: None }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(3), ..ProptestConfig::with_cases(300) })]

    #[test]
    fn every_order_on_a_tiny_grid(case in grid()) {
        differential::check(&case, &(1..=case.eyes.len() + 1).collect::<Vec<_>>());
    }
}
