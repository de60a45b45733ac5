//! Errors and edges of areas and of connected plans.

use std::time::Duration;

use vorvis_siting::{Cells, Error, Goal, Links, Siting};

/// Cells of these weights, each seen by the candidate of its number.
fn one_each(weights: &[u64]) -> Cells {
    let mut cells = Cells::new(weights.iter().copied(), 1).unwrap();
    (0..weights.len()).for_each(|cell| cells.push(Some(cell..cell + 1)).unwrap());
    cells
}

fn refusal(siting: Siting, cells: &Cells) -> String {
    siting.solve_on(cells, |_| ()).unwrap_err().to_string()
}

fn aiming(goal: Goal) -> Siting {
    Siting::new().with_goal(goal).unwrap()
}

#[test]
fn bad_cells_are_named() {
    let rule = |weights: [u64; 2], unit: &str| Cells::new(weights, unit).unwrap_err().to_string();
    for unit in ["0", "-1", "wide"] {
        assert!(rule([1, 1], unit).ends_with("the unit must be a positive number"));
    }
    assert!(rule([0, 0], "1").contains("add up") && rule([u64::MAX, 1], "1").contains("add up"));
    let mut cells = Cells::new([1, 1, 1], 1).unwrap();
    for runs in [[0..2, 1..3], [2..3, 0..1], [0..1, 2..4]] {
        assert!(matches!(cells.push(runs), Err(Error::InvalidCells { .. })));
    }
    assert_eq!(refusal(Siting::new(), &cells), "there are no candidates to choose from");
    assert!(refusal(aiming(Goal::MaxGap(1.into())), &one_each(&[1])).contains("only along a line"));
    assert_eq!(format!("{:#}", Goal::Share(80.into())), "the least cost that covers 80% of the area");
}

#[test]
fn what_links_rule_out_is_named() {
    let (cells, chain) = (one_each(&[1; 5]), Links::new([[0, 1], [1, 2], [2, 3]]));
    let linked = |goal| aiming(goal).with_links(chain.clone());
    assert_eq!(
        refusal(linked(Goal::Cover).with_existing([0, 3, 4]), &cells),
        "no chain of links joins the existing towers, which fall into the groups [[0, 3], [4]]"
    );
    assert_eq!(
        refusal(linked(Goal::Towers(1)).with_existing([0, 3]), &cells),
        "the best way found to join the existing towers takes 2 more, and the goal allows 1"
    );
    assert_eq!(
        refusal(linked(Goal::Share(90.into())), &cells),
        "a share of 90% is out of reach: all candidates that can be connected cover 80%"
    );
    for links in [Links::new([[0, 5]]), Links::new([]).with_gateways([5])] {
        assert!(refusal(Siting::new().with_links(links), &cells).starts_with("there is no candidate 5"));
    }
}

#[test]
fn the_least_raises_join_the_towers_and_nothing_else() {
    // The groups are {0, 1}, {2}, {3} and {4}. The way through 2 needs less than the direct one, and 4 is no help.
    let links = Links::new([[0, 1]]);
    let blocked = [([0, 3], [9.0, 8.0]), ([1, 2], [3.0, 5.0]), ([2, 3], [7.0, 4.0]), ([0, 4], [1.0, 1.0])];
    assert_eq!(links.least_raises(&[0, 3], blocked), Some(vec![(1, 3.0), (3, 4.0)]));
    assert_eq!(links.least_raises(&[0, 3], [blocked[0]]), Some(vec![(3, 8.0)]));
    assert_eq!(links.least_raises(&[0, 1], blocked), Some(vec![]));
    assert_eq!(links.least_raises(&[0, 3], [blocked[1], ([0, 3], [f64::INFINITY; 2])]), None);
    assert_eq!(links.with_gateways([1, 3]).least_raises(&[0, 3], blocked), Some(vec![]));
}

#[test]
fn a_connected_curve_rises_tower_by_tower_even_without_time() {
    let siting = Siting::new().with_links(Links::new([[0, 1], [1, 2], [2, 3]]));
    let covered = |siting: &Siting| {
        let curve = siting.cost_curve_on(&one_each(&[4, 1, 8, 2]), &[], Duration::ZERO).unwrap();
        Vec::from_iter(curve.iter().map(|point| (point.towers(), point.covered().round())))
    };
    assert_eq!(covered(&siting), [(0, 0.0), (1, 8.0), (2, 10.0), (3, 11.0), (4, 15.0)]);
    assert_eq!(covered(&siting.with_existing([0, 2])), [(1, 13.0), (2, 15.0)]);
}

#[test]
fn the_curve_against_cost_finds_what_greed_misses() {
    let (cells, siting) = (one_each(&[3, 5]), Siting::new().with_costs([1, 2]).unwrap());
    let points = |curve: Result<Vec<vorvis_siting::CurvePoint>, Error>| {
        Vec::from_iter(
            curve.unwrap().iter().map(|point| (point.towers(), point.cost(), point.covered().round())),
        )
    };
    let by_cost = points(siting.cost_curve_on(&cells, &[], Duration::MAX));
    assert_eq!(by_cost, [(0, 0.0, 0.0), (1, 1.0, 3.0), (1, 2.0, 5.0), (2, 3.0, 8.0)]);
    assert_eq!(
        points(Siting::new().cost_curve_on(&cells, &[], Duration::MAX)),
        [(0, 0.0, 0.0), (1, 1.0, 5.0), (2, 2.0, 8.0)]
    );
}
