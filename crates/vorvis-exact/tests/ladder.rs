//! Each rung is reached, and all agree with plain `rug` rationals.

use std::cmp::Ordering;

use proptest::prelude::*;
use vorvis_exact::internal::{Approx, Arithmetic, DirectedLine, Fraction, RootSum, Wide, Xy};
use vorvis_exact::{Error, Line, Number, Point2, Rational, Real, Rung, Side, nearest_f64};

#[test]
fn each_rung_decides_its_own_kind_of_question() {
    let hair = "0.0000000000000000000000001";
    let cases = [
        (("1", "0.1"), ("3", "0.4"), Side::Above, Rung::Float),
        (("1", "0.1"), ("3", "0.3"), Side::On, Rung::Integer),
        (("1", "0.1"), ("3", "0.29999999999999999"), Side::Below, Rung::Integer),
        (("1", "0.1"), ("3", "0.3000000000000000000000001"), Side::Above, Rung::DoubleFloat),
        (("1", hair), ("1", hair), Side::On, Rung::Rational),
        (("1e400", "1e-400"), ("2e400", "3e-400"), Side::Above, Rung::Rational),
        (("1e-400", "1e-400"), ("2e-400", "1e-400"), Side::Below, Rung::Rational),
    ];
    for (through, point, side, rung) in cases {
        let line = Line::through((0, 0), through).unwrap();
        assert_eq!(line.side_with_rung(point).unwrap(), (side, rung), "{point:?}");
    }
}

#[test]
fn lines_are_undirected_and_need_two_points() {
    for line in
        [Line::through((0, 0), (0, 1)), Line::through((0, 1), (0, 0)), Line::bisector((1, 5), (-1, 5))]
    {
        assert_eq!(line.unwrap().side((-1, 0)), Ok(Side::Above));
    }
    let bisector = Line::bisector((1, 2), (5, 4)).unwrap();
    assert_eq!(
        [(3, 3), (2, 5), (5, 4)].map(|p| bisector.side(p).unwrap()),
        [Side::On, Side::On, Side::Above]
    );
    assert_eq!(Line::through((1, 2), [1.0, 2.0]).unwrap_err(), Error::CoincidentPoints);
    assert_eq!(bisector.side(Point2::new(f64::NAN, 0.0)), Err(Error::NotFinite));
}

fn root(radicand: impl Into<Rational>) -> Real {
    Real::sqrt(&radicand.into().into()).unwrap()
}

#[test]
fn sums_of_roots_tie_exactly_and_part_by_a_hair() {
    assert_eq!(root(18) + root(12) + root((1, 2)), root((49, 2)) + root(3) + root(3));
    assert_ne!(root(2), root(3));
    let huge = Rational::from(1) << 400u32;
    let near = |offset: i32| root(huge.clone() + offset);
    assert!(near(1) + near(3) < near(2) + near(2));
    assert_eq!((near(1) - near(0)).to_f64(), 2f64.powi(-201));
    assert_eq!((near(0) - near(1)).sqrt_to_f64(), 2f64.powi(-201).sqrt());
    assert_eq!(Real::sqrt(&Number::from(-1)), None);
}

#[test]
fn reals_print_and_round() {
    let value = root(9) + root(5) - root((1, 2));
    assert_eq!(format!("{value:?}"), "Real(3 - 1/2*sqrt(2) + 1*sqrt(5))");
    assert_eq!((value.to_number(), root(9).to_number()), (None, Some(3.into())));
    assert_eq!(root(2).to_scientific(), "1.414213562373095e0");
    assert_eq!(Real::from("4e900".parse::<Number>().unwrap()).sqrt_to_scientific(), "2e450");
}

fn rational() -> impl Strategy<Value = Rational> {
    let decimal =
        (-9999..9999i64, 0..4u32).prop_map(|(digits, places)| Rational::from((digits, 10u64.pow(places))));
    let machine = (any::<i64>(), 0..64u32, 1..u64::MAX, 0..64u32)
        .prop_map(|(top, cut, bottom, drop)| Rational::from((top >> cut, (bottom >> drop).max(1u64))));
    let extreme = (-9..9, -1200..1200i32).prop_map(|(digit, shift)| Rational::from(digit) << shift);
    prop_oneof![6 => decimal, 2 => machine, 1 => extreme]
}

fn orientation<A: Arithmetic>([a, b, c]: &[Point2<Number>; 3]) -> Option<Ordering> {
    DirectedLine::through(Xy::<A>::of(a), Xy::of(b)).offset(Xy::of(c)).sign()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(2), ..ProptestConfig::with_cases(10_000) })]

    #[test]
    fn rungs_agree_on_near_ties(
        [ax, ay, dx, dy, along] in [rational(), rational(), rational(), rational(), rational()],
        nudge in -1..=1,
        smallness in 0..140u32,
    ) {
        let nudge = Rational::from(nudge) >> smallness;
        let truth = (dx.clone() * &nudge).cmp0();
        let on_line = |share: Rational, lift: Rational| {
            Point2::new((share.clone() * &dx + &ax).into(), (share * &dy + &ay + lift).into())
        };
        let points = [on_line(0.into(), 0.into()), on_line(1.into(), 0.into()), on_line(along, nudge)];
        for answer in [orientation::<Approx>(&points), orientation::<Fraction>(&points), orientation::<Wide>(&points)] {
            assert!(answer.is_none_or(|sign| sign == truth));
        }
        assert_eq!(orientation::<RootSum>(&points), Some(truth));
    }

    #[test]
    fn numbers_compute_as_rationals_do(a in rational(), b in rational()) {
        let (x, y) = (Number::from(a.clone()), Number::from(b.clone()));
        assert_eq!((&x + &y).to_rational(), a.clone() + &b);
        assert_eq!((&x - &y).to_string(), (a.clone() - &b).to_string());
        assert_eq!((&x * &y).to_rational(), a.clone() * &b);
        assert_eq!(x.checked_div(&y).map(|q| q.to_rational()), (b != 0).then(|| a.clone() / &b));
        assert_eq!((x.cmp(&y), x.is_negative()), (a.cmp(&b), a < 0));
        assert_eq!(x.to_f64(), Real::from(x.clone()).to_f64());
        assert_eq!(nearest_f64!(A => (A::of(&x) - A::of(&y)).squared().sqrt()), (&x - &y).to_f64().abs());
        assert_eq!(x.to_decimal_or_fraction().parse(), Ok(x));
    }

    #[test]
    fn floats_convert_exactly(float in prop_oneof![any::<f64>(), -1e20..1e20, -1e-3..1e-3, (-99..99).prop_map(f64::from)]) {
        let number = Number::try_from(float).unwrap();
        assert_eq!(Some(number.to_rational()), Rational::from_f64(float));
        assert_eq!(number.to_f64(), float);
        assert_eq!(nearest_f64!(A => A::of(&number).squared().sqrt()), float.abs());
        assert_eq!(Real::sqrt(&float.abs().try_into().unwrap()).unwrap().to_f64(), float.abs().sqrt());
    }

    #[test]
    fn decimals_round_as_the_standard_parser_does(text in "[-+]?[0-9]{1,22}(\\.[0-9]{0,22})?([eE][-+]?[0-9]{1,2})?") {
        assert_eq!(text.parse::<Number>().unwrap().to_f64(), text.parse::<f64>().unwrap());
    }
}
