use vorvis::{Rational, Real};
use vorvis_testkit::{Case, notation, random};

fn visible_within(case: &Case, range: Rational) -> String {
    let mut limited = case.clone();
    limited.eyes.iter_mut().for_each(|eye| eye.range = Some(range.clone()));
    format!("{:?}", limited.scene().visible_map())
}

#[test]
fn just_above_it_nothing_changes_and_just_below_it_something_does() {
    let mut tried = 0;
    for mut case in (4..250).chain(254..500).map(random::case).filter(|case| !case.eyes.is_empty()) {
        case.eyes.iter_mut().for_each(|eye| eye.range = None);
        let scene = case.scene();
        let squared =
            scene.min_range().overall().unwrap().distance_squared().to_number().unwrap().to_rational();
        // The two multiples of 2⁻¹⁰⁰/denominator that lie round r*.
        let scale = squared.denom().clone() << 100u32;
        let floor = ((squared.numer().clone() * squared.denom()) << 200u32).sqrt();
        let unlimited = format!("{:?}", scene.visible_map());
        assert_eq!(visible_within(&case, (floor.clone() + 1u32, scale.clone()).into()), unlimited, "{case}");
        assert_ne!(visible_within(&case, (floor - 1u32, scale).into()), unlimited, "{case}");
        tried += 1;
    }
    assert!(tried > 300);
}

#[test]
fn each_viewpoint_needs_only_its_own_regions() {
    let scene = Case::parse("0,0 1,2 2,0 10,0 | 0 10 10").scene();
    let min_range = scene.min_range();
    let need =
        |viewpoint| min_range.of_viewpoint(viewpoint).map(|reach| reach.distance_squared().to_string());
    assert_eq!([0, 1, 2, 3].map(need), [Some("5".into()), Some("85".into()), None, None]);
    assert_eq!(
        format!("{min_range:?}"),
        format!("MinRange(Some(Reach({} from viewpoint 1 to 1)))", 85f64.sqrt())
    );
}

#[test]
fn a_tie_at_one_point_is_no_region() {
    // Viewpoint 0 wins the peak at x = 5 by its number alone.
    let scene = Case::parse("1,0 2,0 5,3 | 1:6 1").scene();
    assert_eq!(notation::map(&scene.voronoi_map()), "(1,5):[1]");
    assert_eq!(scene.voronoi_map().label_at(5).unwrap(), [0]);
    assert!(scene.min_range().of_viewpoint(0).is_none());
}

#[test]
fn a_limited_range_can_make_the_square_irrational() {
    // Viewpoint 0 loses x beyond √3, and viewpoint 1 must reach back to there: (10 − √3)² = 103 − √1200.
    let scene = Case::parse("0,0 10,0 | 0:1:2 10").scene();
    let expected = Real::from(vorvis::Number::from(103)) - Real::sqrt(&1200.into()).unwrap();
    assert_eq!(scene.min_range().overall().unwrap().distance_squared(), expected);
    assert!(Case::parse("0,0 10,0 | 0:3:2").scene().min_range().overall().is_none());
}
