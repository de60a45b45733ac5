//! Plans and curves against every subset.

use std::time::Duration;

use fastrand::Rng;
use vorvis::{Number, Real};
use vorvis_siting::{Bound, CurvePoint, Error, Goal, Plan, Sightings, Siting};

use super::ground::{Ground, Set, members};
use super::mesh::Mesh;

pub(super) struct Subsets<'a> {
    ground: &'a Ground,
    costs: &'a [Number],
    existing: Set,
    mesh: Option<&'a Mesh>,
    /// The candidates that count.
    group: Set,
    /// Whether each set holds the existing towers, and keeps to the group and the links.
    is_buildable: Vec<bool>,
    set_costs: Vec<Number>,
}

/// The value if it is rational, and otherwise a rational within a hair of it.
fn near(value: &Real) -> Number {
    value.to_number().unwrap_or_else(|| value.to_scientific().parse().expect("a number"))
}

impl<'a> Subsets<'a> {
    pub(super) fn new(
        ground: &'a Ground,
        costs: &'a [Number],
        existing: Set,
        mesh: Option<&'a Mesh>,
    ) -> Self {
        let groups = |set: Set| mesh.map_or(vec![set], |mesh| mesh.groups(set));
        let holding = groups(ground.all()).into_iter().filter(|group| group & existing == existing);
        let group = holding.rev().max_by_key(|&group| &ground.covered[group]).expect("they can be joined");
        let is_buildable =
            |set: Set| set & existing == existing && set & group == set && groups(set).len() <= 1;
        let is_buildable = (0..=ground.all()).map(is_buildable).collect();
        let cost = |set: Set| members(set & !existing).map(|member| costs[member].clone()).sum();
        let set_costs = (0..=ground.all()).map(cost).collect();
        Self { ground, costs, existing, mesh, group, is_buildable, set_costs }
    }

    pub(super) fn check(&self, siting: &Siting, seen: Sightings, seed: u64) {
        let Self { costs, existing, mesh, .. } = self;
        let scene = format!("seed {seed}, costs {costs:?}, existing {existing:b}, {mesh:?}");
        for goal in self.goals(&mut Rng::with_seed(!seed)) {
            let plan = siting.clone().with_goal(goal.clone()).expect("a valid goal").solve_on(seen, |_| ());
            let context = format!("{scene}, {goal:?}: {plan:?}");
            self.check_answer(&goal, plan, &context);
        }
        let unpriced = siting.clone().with_costs(vec![1; costs.len()]).expect("valid costs");
        let curve = unpriced.cost_curve_on(seen, &[], Duration::MAX).expect("a curve");
        let is_each_number = curve.array_windows().all(|[a, b]| a.towers() + 1 == b.towers());
        assert!(is_each_number && (mesh.is_some() || curve[0].towers() == 0), "{scene}: {curve:?}");
        assert!(curve.iter().all(|point| point.is_optimal()), "{scene}: {curve:?}");
        self.check_curve(&curve, |set| self.towers(set) as f64, &scene);
        // Floats must tell the sums of costs apart.
        if costs.iter().all(|cost| *cost == Number::ZERO || (0.01..100.0).contains(&cost.to_f64())) {
            let curve = siting.cost_curve_on(seen, &[], Duration::MAX).expect("a curve");
            self.check_curve(&curve, |set| self.set_costs[set].to_f64(), &scene);
        }
    }

    fn buildable(&self) -> impl Iterator<Item = Set> + Clone {
        (0..self.is_buildable.len()).filter(|&set| self.is_buildable[set])
    }

    fn towers(&self, set: Set) -> usize {
        (set & !self.existing).count_ones() as usize
    }

    fn share(&self, set: Set) -> Number {
        near(&self.ground.covered[set]) * 100.into() / self.ground.whole.clone()
    }

    /// One of each kind, and those whose values some set just meets, or misses by a hair.
    fn goals(&self, rng: &mut Rng) -> Vec<Goal> {
        let mut nudges = rng.fork();
        let mut nudged = |value: Number| {
            let factors = ["1", "1", "1.0000000000000000000000001", "0.9999999999999999999999999"];
            value * factors[nudges.usize(..4)].parse().expect("a number")
        };
        let [first, second] = [0; 2].map(|_| rng.usize(..=self.ground.all()) & self.group);
        let mut goals = vec![
            Goal::Cover,
            Goal::Times(rng.usize(2..5)),
            Goal::Share(nudged(self.share(first | self.existing)).min(100.into())),
            Goal::Share((5 * rng.u32(..=20)).into()),
            Goal::Towers(rng.usize(..if self.mesh.is_some() { 6 } else { 4 })),
            Goal::Budget(nudged(self.set_costs[second & first].clone())),
            Goal::Budget(nudged(self.set_costs[second].clone())),
        ];
        if let Some(ends) = self.ground.line.as_ref().map(|line| line.ends()) {
            let [a, b] = [0; 2].map(|_| ends[rng.usize(..ends.len())].clone());
            goals.push(Goal::MaxGap(nudged(near(&(a - b)).abs())));
            goals.push(Goal::MaxGap(self.ground.whole.clone() * rng.u32(..14).into() / 12.into()));
        }
        goals
    }

    /// Whether each set can be built and meets the goal, or keeps to its limit.
    fn admitted(&self, goal: &Goal) -> Vec<bool> {
        let Ground { parts, covered, whole, line, .. } = self.ground;
        let each = |test: &dyn Fn(Set) -> bool| {
            (0..covered.len()).map(|set| self.is_buildable[set] && test(set)).collect()
        };
        let covers = |parts: &[Set], times: usize| {
            let demand = |part: Set| (part & self.group).count_ones().min(times as u32);
            each(&|set| parts.iter().all(|&part| (part & set).count_ones() >= demand(part)))
        };
        match goal {
            Goal::Cover => covers(parts, 1),
            Goal::Times(times) => covers(parts, *times),
            Goal::MaxGap(gap) => covers(&line.as_ref().expect("a line").windows(gap), 1),
            Goal::Share(share) => each(&|set| covered[set] >= (share * whole / 100.into()).into()),
            Goal::Towers(towers) => each(&|set| self.towers(set) <= *towers),
            Goal::Budget(budget) => each(&|set| self.set_costs[set] <= *budget),
            _ => panic!("no reference for {goal:?}"),
        }
    }

    fn check_answer(&self, goal: &Goal, answer: Result<Plan, Error>, context: &str) {
        let admitted = self.admitted(goal);
        assert_eq!(answer.is_ok(), admitted.contains(&true), "{context}");
        match answer {
            Err(Error::ShareOutOfReach { most, .. }) => {
                assert!(most.to_f64() >= self.share(self.group).to_f64() - 0.0101, "{context}");
                assert!(self.admitted(&Goal::Share(most)).contains(&true), "{context}");
            }
            Err(Error::RelaysOutOfReach { needed, counts_towers, .. }) => {
                let cost =
                    |set| if counts_towers { self.towers(set).into() } else { self.set_costs[set].clone() };
                let least = self.buildable().map(cost).min().expect("the group");
                assert!(needed >= least && (&needed - &least) * 1_000_000.into() <= least, "{context}");
            }
            answer => {
                let plan = answer.expect(context);
                let set: Set = plan.chosen().iter().map(|member| 1 << member).sum();
                assert!(plan.chosen().iter().copied().eq(members(set)) && admitted[set], "{context}");
                self.check_figures(&plan, set, context);
                self.check_links(&plan, set, context);
                self.check_optimal(&plan, set, &admitted, context);
            }
        }
    }

    fn check_figures(&self, plan: &Plan, set: Set, context: &str) {
        let Ground { covered, cells, whole, .. } = self.ground;
        let lost = covered[self.ground.all()].clone() - covered[self.group].clone();
        assert_eq!((plan.cost(), plan.whole()), (&self.set_costs[set], whole.to_f64()), "{context}");
        let figures = [&covered[set], &covered[self.group], &lost].map(Real::to_f64);
        assert_eq!([plan.covered(), plan.coverable(), plan.lost()], figures, "{context}");
        assert!((plan.covered_share() - self.share(set).to_f64()).abs() < 1e-12, "{context}");
        let seen = cells.as_ref().map(|cells| cells.iter().filter(|&seers| seers & set != 0).count());
        assert_eq!((plan.covered_cells(), plan.towers().len()), (seen, plan.chosen().len()), "{context}");
        for (tower, member) in plan.towers().iter().zip(members(set)) {
            let alone = covered[set].clone() - covered[set ^ 1 << member].clone();
            assert_eq!(tower.is_relay(), self.mesh.is_some() && alone == Real::default(), "{context}");
            let details = (tower.viewpoint(), tower.is_existing(), tower.cost(), tower.covered_alone());
            let is_existing = self.existing >> member & 1 == 1;
            assert_eq!(
                details,
                (member, is_existing, &self.set_costs[1 << member], alone.to_f64()),
                "{context}"
            );
        }
    }

    fn check_links(&self, plan: &Plan, set: Set, context: &str) {
        assert!(plan.left_out().iter().copied().eq(members(self.ground.all() ^ self.group)), "{context}");
        assert_eq!(plan.links().is_some(), self.mesh.is_some(), "{context}");
        if let Some((tree, Mesh { pairs, gateways })) = plan.links().zip(self.mesh) {
            let is_link =
                |&[a, b]: &[usize; 2]| a < b && (pairs.contains(&[a, b]) || pairs.contains(&[b, a]));
            assert!(tree.iter().all(is_link), "{context}");
            assert!(Mesh { pairs: tree.to_vec(), gateways: *gateways }.groups(set).len() <= 1, "{context}");
            assert_eq!(
                tree.len() as u32,
                set.count_ones().saturating_sub(gateways.count_ones().max(1)),
                "{context}"
            );
        }
    }

    fn check_optimal(&self, plan: &Plan, set: Set, admitted: &[bool], context: &str) {
        let (covered, rivals) = (&self.ground.covered, self.buildable().filter(|&set| admitted[set]));
        let seeks_most = matches!(plan.goal(), Goal::Towers(_) | Goal::Budget(_));
        assert!(plan.is_optimal(), "{context}");
        if seeks_most {
            let best = rivals.map(|set| &covered[set]).max().expect("the plan");
            let missed = near(&(best.clone() - covered[set].clone()));
            let scale = if self.mesh.is_some() { &covered[self.group] } else { best };
            assert!(missed * 1_000_000.into() <= near(scale), "{context}");
            assert_eq!(*plan.bound(), Bound::Length(plan.covered()), "{context}");
        } else {
            let best = rivals.map(|set| &self.set_costs[set]).min().expect("the plan");
            assert!((plan.cost() - best) * 1_000_000.into() <= *best, "{context}");
            assert_eq!(*plan.bound(), Bound::Cost(plan.cost().clone()), "{context}");
        }
        for rest in members(set & !self.existing).map(|member| set ^ 1 << member) {
            assert!(
                !admitted[rest] || seeks_most && covered[rest] < covered[set],
                "{rest:b} will do in {context}"
            );
        }
    }

    /// Each point is a set that can be built, and none beats one that is called optimal. The last covers all.
    fn check_curve(&self, curve: &[CurvePoint], cost: impl Fn(Set) -> f64, scene: &str) {
        let sets: Vec<(f64, f64)> =
            self.buildable().map(|set| (cost(set), self.share(set).to_f64())).collect();
        for point in curve {
            let mut excesses =
                sets.iter().filter(|set| set.0 <= point.cost()).map(|set| set.1 - point.covered_share());
            let slack = 100.0 * Plan::TOLERANCE;
            assert!(excesses.clone().any(|excess| excess.abs() <= slack), "{scene}: {curve:?}");
            assert!(!point.is_optimal() || excesses.all(|excess| excess <= slack), "{scene}: {curve:?}");
        }
        assert!(
            curve.is_sorted_by(|a, b| a.cost() < b.cost() && a.covered() <= b.covered()),
            "{scene}: {curve:?}"
        );
        let all = self.ground.covered[self.group].to_f64();
        assert_eq!(curve.last().map(|point| point.covered()), Some(all), "{scene}");
    }
}
