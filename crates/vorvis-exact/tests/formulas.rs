//! The building blocks that the later layers write their predicates with, on every rung.

use std::cmp::Ordering;

use vorvis_exact::internal::{
    Approx, Arithmetic, DirectedLine, FLOAT_ERROR, Fraction, LineFormula, RootSum, Scalar, TINY,
    UNIT_ROUNDOFF, Wide, Xy,
};
use vorvis_exact::{Line, Number, Point2, Rational, Vector2, nearest_f64, rational};

fn xy<A: Arithmetic>(x: i64, y: i64) -> Xy<A> {
    Xy { x: Scalar::new(x.into()), y: Scalar::new(y.into()) }.get()
}

/// Each value is worked out by hand beside its formula.
fn formulas<A: Arithmetic>() -> Vec<(A, f64)> {
    let quarter = || A::whole(3.0) / A::integer(12);
    let bisector = DirectedLine::<A>::bisector(xy(3, 5), xy(9, 13));
    let ramp = DirectedLine::<A>::through(xy(1, 2), xy(4, 9));
    let part_way = xy::<A>(3, 5).towards(xy(11, 25), quarter());
    vec![
        (xy::<A>(3, 5).dot(xy(7, 11)), 76.0),
        (xy::<A>(3, 5).cross(xy(7, 11)), -2.0),
        ((xy::<A>(8, 17) - xy(3, 5)).norm_squared().sqrt(), 13.0),
        (part_way.x, 5.0),
        (part_way.y, 10.0),
        // Half the difference of the squared distances: (34 − 250) / 2.
        (bisector.offset(xy(0, 0)), -108.0),
        (bisector.offset(xy(9, 13)), 50.0),
        (ramp.crossing(xy(4, 6), xy(4, 18)), 0.25),
        (ramp.lowered(A::integer(5)).offset(xy(4, 9)), 15.0),
        (-quarter() / -(quarter() * A::integer(2)), 0.5),
    ]
}

#[test]
fn every_rung_evaluates_the_formulas() {
    for (approx, expected) in formulas::<Approx>() {
        assert!((approx.value() - expected).abs() <= approx.error() && approx.error() < 1e-11);
    }
    assert!(formulas::<Wide>().into_iter().all(|(wide, expected)| wide.nearest_f64() == Some(expected)));
    assert!(
        formulas::<Fraction>()
            .into_iter()
            .all(|(fraction, expected)| fraction.to_number() == expected.try_into().ok())
    );
    assert!(formulas::<RootSum>().into_iter().all(|(sum, expected)| sum.into_rational() == expected));
}

#[test]
fn roots_multiply_and_divide_exactly() {
    let root = |radicand| RootSum::integer(radicand).sqrt();
    let whole = RootSum::integer;
    // (3 + 5√2)(7 − 2√6) = 21 + 35√2 − 6√6 − 20√3
    let product = (whole(3) + whole(5) * root(2)) * (whole(7) - whole(2) * root(6));
    let expanded = whole(21) + whole(35) * root(2) - whole(6) * root(6) - whole(20) * root(3);
    assert_eq!((product - expanded).sign(), Some(Ordering::Equal));
    assert_eq!(
        ((whole(6) + root(6)) / (whole(2) * root(3)) - root(3) - root(2) / whole(2)).sign(),
        Some(Ordering::Equal)
    );
}

#[test]
fn bounds_have_the_size_that_the_filters_assume() {
    assert_eq!((UNIT_ROUNDOFF, FLOAT_ERROR), (2f64.powi(-53), 2f64.powi(-50)));
    let slack = 1.0 + 2f64.powi(-20);
    assert_eq!(Approx::integer(-4).error(), 4.0 * FLOAT_ERROR * slack);
    assert_eq!(Approx::integer(0).error(), TINY * slack);
    assert_eq!((Approx::new(0.0, 0.0) * Approx::new(0.0, 0.0)).error(), TINY * slack);
    assert_eq!((Wide::default() * Wide::default()).narrow().error(), TINY * slack);
    assert_eq!((Approx::new(3.0, 0.0) + Approx::new(5.0, 0.0)).error(), 8.0 * UNIT_ROUNDOFF * slack);
    assert_eq!((Wide::whole(3.0) - Wide::whole(5.0)).narrow().error(), 8.0 * 2f64.powi(-100) * slack);
    assert_eq!(Approx::new(0.0, 0.0).sign(), None);
}

#[test]
fn large_errors_carry_through_each_operation() {
    let (a, b) = (Approx::new(24.0, 3.0), Approx::new(-8.0, 2.0));
    // The farthest that operands within their errors can take each result.
    for (result, farthest) in [(a + b, 5.0), (a * b, 78.0), (a / b, 1.5), (Approx::new(9.0, 9.0).sqrt(), 3.0)]
    {
        assert!(result.error() >= farthest && result.error() < 1.0001 * farthest, "{result:?}");
    }
    assert_eq!((a / Approx::new(6.0, 3.0)).error(), f64::INFINITY);
}

#[test]
fn a_value_lost_to_overflow_stays_lost() {
    let huge = Fraction::integer(i64::MAX).squared();
    let lost = huge * huge;
    assert!(lost.is_lost() && !huge.is_lost() && !RootSum::integer(0).is_lost());
    let one = Fraction::integer(1);
    for result in [
        lost + one,
        one - lost,
        lost * one,
        lost / one,
        one / lost,
        lost / lost,
        lost.sqrt(),
        huge + huge + huge,
    ] {
        assert_eq!((result.sign(), result.to_number()), (None, None));
    }
    assert_eq!(rational!(A => A::integer(i64::MAX).squared() / A::integer(i64::MAX)), i64::MAX.into());
    assert_eq!(nearest_f64!(A => A::integer(i64::MAX).squared().squared()), 2f64.powi(252));
}

#[test]
fn a_line_tells_its_origin_and_direction() {
    let line = Line::bisector((3, 5), (9, 13)).unwrap();
    assert_eq!(
        (line.origin(), line.direction()),
        (&Point2::new(6.into(), 9.into()), &Vector2::new(8.into(), (-6).into()))
    );
    assert_eq!(LineFormula::directed::<Fraction>(&&line).offset(xy(0, 0)).to_number(), Some((-108).into()));
    assert_eq!(Scalar::float_of(&Number::from(Rational::from((3, 4)))), 0.75);
}
