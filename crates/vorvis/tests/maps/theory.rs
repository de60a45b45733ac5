//! The claims of Keikha and Saumell's paper, and where they stop holding.

use vorvis::{Departure, Metric, Rational, Voronoi};
use vorvis_testkit::{Case, differential, families, random};

#[test]
fn theorem_1_bounds_the_voronoi_map() {
    for case in (0..2_000).map(random::on_vertices) {
        let sizes = case.scene().complexity();
        assert_eq!(sizes.departures(), []);
        assert!(sizes.voronoi() as u64 <= sizes.bound(), "{case}");
    }
}

#[test]
fn the_bound_is_the_lesser_of_its_two_terms() {
    let sizes = |m| families::example_one(m).scene().complexity();
    assert_eq!((sizes(3).vertices(), sizes(3).viewpoints(), sizes(3).colored()), (7, 3, 7));
    assert_eq!((sizes(3).bound(), sizes(20).bound()), (7 + 9, 2 * 24 + 160 - 4));
}

#[test]
fn example_1_gains_two_boundaries_for_each_further_viewpoint() {
    for m in [1, 2, 3, 10, 200] {
        let sizes = families::example_one(m).scene().complexity();
        assert_eq!(sizes.voronoi(), sizes.colored() + 2 * m as usize - 2);
    }
    differential::check(&families::example_one(6), &[1, 2, 5]);
}

#[test]
fn the_comb_has_m_boundaries_on_every_tooth() {
    for (m, teeth) in [(2, 2), (5, 40), (60, 100)] {
        let sizes = families::comb(m, teeth).scene().complexity();
        assert!(sizes.colored().min(sizes.voronoi()) >= sizes.vertices() + (m * teeth) as usize, "{sizes:?}");
    }
    differential::check(&families::comb(5, 6), &[1, 3]);
}

/// How often the owner changes between two viewpoints while both see.
fn crossings_in_view(case: &Case) -> usize {
    let scene = case.scene();
    let (colored, voronoi) = (scene.colored_map(), scene.voronoi_map());
    let both_see =
        |x| colored.regions().any(|both| both.viewpoints().len() == 2 && both.start() < x && x < both.end());
    voronoi.regions().filter(|region| both_see(region.start())).count()
}

#[test]
fn lemma_1_allows_two_crossings_for_a_pair_even_on_masts() {
    let mut most = 0;
    for seed in 0..3_000 {
        let mut case = random::on_vertices(seed);
        case.eyes.truncate(2);
        case.eyes[0].height = (seed % 3 * 4).into();
        most = most.max(crossings_in_view(&case));
    }
    assert_eq!(most, 2);
}

#[test]
fn lemma_1_fails_with_a_target_height() {
    assert_eq!(crossings_in_view(&Case::parse("0,0 2,0 3,2 4,0 5,2 7,2 | 0:3 0:9 | 5")), 3);
}

/// Whether, of any four vertices in order, the first sees the last once it sees the third and the second sees the last.
fn keeps_order_claim(terrain: &Case, height: impl Fn(usize) -> Rational) -> bool {
    let mut case = terrain.clone();
    let xs: Vec<Rational> = case.terrain.iter().map(|(x, _)| x.clone()).collect();
    let eye =
        |(at, x): (usize, &Rational)| vorvis_testkit::Eye { x: x.clone(), height: height(at), range: None };
    case.eyes = xs.iter().enumerate().map(eye).collect();
    let scene = case.scene();
    let sees = |a: usize, b: usize| scene.viewsheds().get(a).unwrap().contains(&xs[b]).unwrap();
    (0..xs.len())
        .all(|d| (0..d).all(|c| (0..c).all(|b| (0..b).all(|a| !(sees(a, c) && sees(b, d)) || sees(a, d)))))
}

#[test]
fn the_order_claim_holds_on_the_ground_but_not_on_masts() {
    assert!((0..300).all(|seed| keeps_order_claim(&random::on_vertices(seed), |_| Rational::new())));
    let ridge = Case::parse("0,0 1,0 2,1 3,0");
    assert!(!keeps_order_claim(&ridge, |vertex| if vertex == 1 { 9 } else { 0 }.into()));
}

#[test]
fn departures_from_the_theorem_are_named() {
    let departures = |text: &str, kind: Voronoi| {
        kind.complexity(Case::parse(text).scene().viewsheds()).departures().to_vec()
    };
    let cases = [
        ("0,0 2,0 |", Departure::NoViewpoints),
        ("0,0 2,0 | 1", Departure::OffVertex),
        ("0,0 2,0 | 0:1", Departure::Heights),
        ("0,0 2,0 | 0 | 1", Departure::Heights),
        ("0,0 2,0 | 0:0:1", Departure::Range),
        ("0,0 2,0 | 0 | 0 | 100", Departure::Curvature),
    ];
    for (text, departure) in cases {
        assert_eq!(departures(text, Voronoi::new()), [departure]);
    }
    for kind in [Voronoi::new().with_metric(Metric::Link), Voronoi::new().with_order(2).unwrap()] {
        assert_eq!(departures("0,0 2,0 | 0", kind), [Departure::OtherMap]);
    }
}
