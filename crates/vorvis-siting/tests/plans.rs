//! Errors, edges, time limits and threads.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use vorvis_colvis::{Model, Terrain, Viewpoint, Viewsheds};
use vorvis_siting::{Bound, Goal, Links, Siting};
use vorvis_testkit::workloads;

/// Each end sees its own valley of the two, and the third candidate sees nothing.
fn valleys() -> Viewsheds {
    let terrain = Terrain::new([(0, 4), (1, 0), (2, 9), (5, 0), (6, 4)]).unwrap();
    let candidates =
        [Viewpoint::at(0), Viewpoint::at(6), Viewpoint::at(2).and_then(|blind| blind.with_range(0))];
    Viewsheds::new(&terrain, candidates.map(Result::unwrap), &Model::new()).unwrap()
}

fn hills() -> Viewsheds {
    let terrain = Terrain::new(workloads::walk(1500)).unwrap();
    let mast = |at: usize| Viewpoint::at(30 * at)?.with_height(12)?.with_range(2000);
    Viewsheds::new(&terrain, (0..500).map(|at| mast(at).unwrap()), &Model::new()).unwrap()
}

/// Each of the hills' masts reaches those 9 and 10 places on, so that plans need relays.
fn hops() -> Links {
    Links::new((0..490).flat_map(|at| [[at, at + 9], [at, at + 10]]))
}

fn aiming(goal: Goal) -> Siting {
    Siting::new().with_goal(goal).unwrap()
}

fn goals() -> [Goal; 6] {
    [
        Goal::Cover,
        Goal::Times(2),
        Goal::MaxGap(100.into()),
        Goal::Share(80.into()),
        Goal::Towers(12),
        Goal::Budget(5.into()),
    ]
}

#[test]
fn bad_input_is_named() {
    let goal = |goal| Siting::new().with_goal(goal).unwrap_err().to_string();
    assert_eq!(goal(Goal::Times(0)), "the number of times to cover must be at least 1, not 0");
    assert_eq!(goal(Goal::Share(101.into())), "the share must be a percentage from 0 to 100, not 101");
    assert_eq!(goal(Goal::MaxGap((-1).into())), "the longest gap must be 0 or more, not -1");
    assert_eq!(goal(Goal::Budget((-2).into())), "the budget must be 0 or more, not -2");
    let costs = |costs: [&str; 2]| Siting::new().with_costs(costs).unwrap_err().to_string();
    assert_eq!(costs(["1", "-0.5"]), "candidate 1 has a negative cost, -0.5");
    assert!(costs(["dear", "1"]).starts_with("the cost of candidate 0: "));

    let solve = |siting: Siting, among: &[usize]| {
        siting.solve(&valleys().subset(among).unwrap()).unwrap_err().to_string()
    };
    assert_eq!(solve(Siting::new(), &[]), "there are no candidates to choose from");
    assert_eq!(
        solve(Siting::new().with_existing([2]), &[0, 1]),
        "there is no candidate 2: they are numbered from 0 to 1"
    );
    assert_eq!(
        solve(Siting::new().with_costs([1]).unwrap(), &[0, 1]),
        "each candidate needs one cost: 2 are needed, not 1"
    );
    assert_eq!(
        solve(aiming(Goal::Share(95.into())), &[1]),
        "a share of 95% is out of reach: all candidates together cover 66.66%"
    );
    assert_eq!(
        solve(aiming(Goal::Share("66.667".parse().unwrap())), &[1]),
        "a share of 66.667% is out of reach: all candidates together cover 66.6666%"
    );
}

#[test]
fn shares_and_gaps_on_the_edge_are_exact() {
    let chosen =
        |goal| aiming(goal).with_costs([1, 2, 0]).unwrap().solve(&valleys()).unwrap().chosen().to_vec();
    let number = |text: &str| text.parse().unwrap();
    assert_eq!(chosen(Goal::Share(number("100/3"))), [0]);
    assert_eq!(chosen(Goal::Share(number("33.33333333333333333333333333334"))), [1]);
    assert_eq!(chosen(Goal::MaxGap(number("4"))), [0]);
    assert_eq!(chosen(Goal::MaxGap(number("3.99999999999999999999999999999"))), [1]);
    assert_eq!(chosen(Goal::MaxGap(number("6"))), [0]);
    assert_eq!(chosen(Goal::MaxGap(number("6.1"))), [0; 0]);
}

#[test]
fn without_time_the_goal_is_still_met_and_the_bound_honest() {
    let viewsheds = hills();
    for goal in goals() {
        let best = aiming(goal.clone()).solve(&viewsheds).unwrap();
        let hasty = aiming(goal.clone()).with_time_limit(Duration::ZERO).solve(&viewsheds).unwrap();
        assert!(best.is_optimal() && !hasty.is_optimal(), "{goal}");
        match hasty.bound() {
            Bound::Cost(bound) => assert!(bound <= best.cost() && best.cost() <= hasty.cost(), "{goal}"),
            Bound::Length(bound) => {
                assert!(hasty.covered() <= best.covered() && best.covered() <= *bound, "{goal}")
            }
        }
        let least = match goal {
            Goal::Cover | Goal::Times(_) => best.coverable_share(),
            Goal::Share(_) => 80.0,
            _ => best.covered_share() / 2.0,
        };
        assert!(hasty.covered_share() >= least, "{goal}");
    }
}

#[test]
fn without_time_a_plan_is_still_connected() {
    let viewsheds = hills();
    for goal in goals() {
        let siting = aiming(goal.clone()).with_links(hops()).with_time_limit(Duration::ZERO);
        let plan = siting.solve(&viewsheds).unwrap();
        assert!(hops().groups(plan.chosen()).len() == 1 && !plan.is_optimal(), "{goal}");
        let without = |tower| Vec::from_iter(plan.chosen().iter().copied().filter(|&other| other != tower));
        let relays = plan.towers().iter().filter(|tower| tower.is_relay() && matches!(goal, Goal::Cover));
        assert!(relays.map(|relay| without(relay.viewpoint())).all(|rest| hops().groups(&rest).len() > 1));
    }
}

#[test]
fn the_stop_flag_ends_a_search_as_the_time_limit_does() {
    let (viewsheds, flag) = (hills(), Arc::new(AtomicBool::new(false)));
    for siting in [aiming(Goal::Share(80.into())), aiming(Goal::Towers(25)).with_links(hops())] {
        flag.store(false, Ordering::Relaxed);
        let endless = siting.clone().with_time_limit(Duration::MAX).with_stop_flag(flag.clone());
        let stopped = endless.solve_with_progress(&viewsheds, |_| flag.store(true, Ordering::Relaxed));
        assert!(!stopped.unwrap().is_optimal());
        assert_eq!(
            endless.solve(&viewsheds),
            siting.clone().with_time_limit(Duration::ZERO).solve(&viewsheds)
        );
        assert_eq!(
            endless.curve(&viewsheds, &[], Duration::MAX),
            siting.curve(&viewsheds, &[], Duration::ZERO)
        );
    }
}

#[test]
fn a_hasty_curve_rises_and_passes_through_the_plan() {
    let (viewsheds, siting) = (hills(), aiming(Goal::Towers(12)).with_existing([7]));
    let plan = siting.solve(&viewsheds).unwrap();
    let curve = siting.curve(&viewsheds, plan.chosen(), Duration::ZERO).unwrap();
    assert!(curve.is_sorted_by(|a, b| a.covered() < b.covered()));
    assert!((curve[12].covered() - plan.covered()).abs() < 1e-6 && !curve[12].is_optimal());
}

#[test]
fn a_share_gets_the_most_length_for_its_cost() {
    let plan = aiming(Goal::Share(60.into())).solve(&hills()).unwrap();
    assert_eq!(plan.covered(), aiming(Goal::Towers(plan.chosen().len())).solve(&hills()).unwrap().covered());
}

#[test]
fn threads_change_nothing() {
    let answers = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let viewsheds = hills();
            let few = viewsheds.subset(&Vec::from_iter(0..60)).unwrap();
            (
                goals().map(|goal| aiming(goal).solve(&viewsheds).unwrap()),
                Siting::new().curve(&few, &[], Duration::MAX),
                goals().map(|goal| {
                    let links = Links::new((0..57).flat_map(|at| [[at, at + 2], [at, at + 3]]));
                    aiming(goal).with_existing([0]).with_links(links).solve(&few)
                }),
            )
        })
    };
    assert_eq!(answers(1), answers(3));
}

#[test]
fn progress_brackets_the_answer() {
    let viewsheds = hills();
    for goal in goals() {
        let mut reports = Vec::new();
        let plan = aiming(goal).solve_with_progress(&viewsheds, |progress| reports.push(progress)).unwrap();
        let value = plan.bound().to_f64();
        assert!(!reports.is_empty());
        assert!(
            reports.iter().all(|report| (report.best() - value) * (report.bound() - value) <= 1e-6 * value)
        );
    }
}
