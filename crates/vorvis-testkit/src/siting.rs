//! Checks siting against trying every subset of the candidates. It takes only the viewsheds from the library.

use std::collections::BTreeMap;

use fastrand::Rng;
use vorvis::errors::SitingError as Error;
use vorvis::{Bound, Goal, Number, Plan, Real, Siting, Viewsheds};

/// Only the first so many viewpoints are candidates.
const MOST_CANDIDATES: usize = 10;

const COSTS: [&[&str]; 6] = [
    &["1"],
    &["0", "1", "1", "2", "3"],
    &["0.1", "0.2", "0.3", "1/3", "2/3", "1.25", "22/7"],
    &["1e-30", "3e-30", "2.5e-30"],
    &["1e400", "2e400", "1", "0"],
    &["1e-12", "1", "1.0000001", "3", "1e12"],
];

/// A set of candidates, as bits.
type Set = usize;

struct Subsets {
    start: Real,
    end: Real,
    length: Number,
    /// The intervals of positive length that each candidate sees.
    seen: Vec<Vec<(Real, Real)>>,
    /// How much of the line is seen by just each set.
    lengths: BTreeMap<Set, Real>,
    /// How much each set covers.
    covered: Vec<Real>,
    costs: Vec<Number>,
    existing: Set,
}

/// Solves every kind of goal, with costs, existing towers and values drawn from `seed`. Panics on a wrong plan.
pub fn check(viewsheds: &Viewsheds, seed: u64) {
    let count = viewsheds.len().min(MOST_CANDIDATES);
    if count == 0 {
        return assert_eq!(Siting::new().solve(viewsheds), Err(Error::NoCandidates));
    }
    let viewsheds = &viewsheds.subset(&Vec::from_iter(0..count)).expect("they exist");
    let rng = &mut Rng::with_seed(seed);
    let menu = COSTS[rng.usize(..COSTS.len())];
    let costs: Vec<Number> =
        (0..count).map(|_| menu[rng.usize(..menu.len())].parse().expect("a number")).collect();
    let existing = if rng.bool() { 0 } else { rng.usize(..1 << count) & rng.usize(..) & rng.usize(..) };
    let siting = Siting::new().with_costs(&costs).expect("none is negative").with_existing(members(existing));
    let subsets = Subsets::new(viewsheds, costs, existing);

    for goal in subsets.goals(rng) {
        let plan = siting.clone().with_goal(goal.clone()).expect("a valid goal").solve(viewsheds);
        let context =
            format!("seed {seed}, {goal:?}, costs {:?}, existing {existing:b}: {plan:?}", subsets.costs);
        subsets.check_plan(&goal, plan, &context);
    }
    let curve = siting.curve(viewsheds, &[], std::time::Duration::MAX).expect("a curve");
    for (towers, point) in curve.iter().enumerate() {
        let best = subsets.all().filter(|set| (set & !existing).count_ones() as usize <= towers);
        let best = best.map(|set| &subsets.covered[set]).max().expect("the existing towers");
        assert!(point.towers() == towers && point.is_optimal(), "seed {seed}: {curve:?}");
        assert!(
            (point.covered_share() - subsets.share(best)).abs() <= 100.0 * Plan::TOLERANCE,
            "seed {seed}: {curve:?}"
        );
    }
    assert_eq!(
        curve.last().map(|point| point.covered()),
        subsets.covered.last().map(Real::to_f64),
        "seed {seed}"
    );
}

fn members(set: Set) -> impl Iterator<Item = usize> {
    (0..MOST_CANDIDATES).filter(move |member| set >> member & 1 == 1)
}

/// The value if it is rational, and otherwise a rational within a hair of it.
fn near(value: &Real) -> Number {
    value.to_number().unwrap_or_else(|| value.to_scientific().parse().expect("a number"))
}

impl Subsets {
    fn new(viewsheds: &Viewsheds, costs: Vec<Number>, existing: Set) -> Self {
        let seen: Vec<Vec<(Real, Real)>> = viewsheds
            .iter()
            .map(|viewshed| viewshed.intervals().map(|seen| (seen.start().to_real(), seen.end().to_real())))
            .map(|intervals| intervals.filter(|(start, end)| start < end).collect())
            .collect();
        let mut ends: Vec<&Real> = seen.iter().flatten().flat_map(|(start, end)| [start, end]).collect();
        ends.sort();
        ends.dedup();
        let mut lengths: BTreeMap<Set, Real> = BTreeMap::new();
        for pair in ends.windows(2) {
            let length =
                lengths.entry(seers(&seen, |start, end| start <= pair[0] && pair[1] <= end)).or_default();
            *length = length.clone() + pair[1].clone() - pair[0].clone();
        }
        let covered =
            |set: Set| lengths.iter().filter(|part| part.0 & set != 0).map(|part| part.1.clone()).sum();
        let covered = (0..1 << seen.len()).map(covered).collect();
        let (start, end) = (viewsheds.terrain().start(), viewsheds.terrain().end());
        Self {
            length: &end - &start,
            start: start.into(),
            end: end.into(),
            seen,
            lengths,
            covered,
            costs,
            existing,
        }
    }

    /// Every set that holds the existing towers.
    fn all(&self) -> impl Iterator<Item = Set> + Clone {
        (0..self.covered.len()).filter(|set| set & self.existing == self.existing)
    }

    fn cost(&self, set: Set) -> Number {
        members(set & !self.existing).map(|member| self.costs[member].clone()).sum()
    }

    fn share(&self, length: &Real) -> f64 {
        (near(length) * 100.into() / self.length.clone()).to_f64()
    }

    /// One of each kind, and those whose values some set just meets, or misses by a hair.
    fn goals(&self, rng: &mut Rng) -> Vec<Goal> {
        let mut nudged = |value: Number| {
            let factor =
                ["1", "1", "1.0000000000000000000000001", "0.9999999999999999999999999"][rng.usize(..4)];
            value * factor.parse().expect("a number")
        };
        let rng = &mut Rng::with_seed(
            self.lengths.len() as u64 ^ self.cost(self.covered.len() - 1).to_f64().to_bits(),
        );
        let [first, second] = [0; 2].map(|_| rng.usize(..self.covered.len()));
        let ends: Vec<&Real> =
            self.seen.iter().flatten().flat_map(|(a, b)| [a, b]).chain([&self.start, &self.end]).collect();
        let [a, b] = [0; 2].map(|_| ends[rng.usize(..ends.len())].clone());
        let share = near(&self.covered[first | self.existing]) * 100.into() / self.length.clone();
        vec![
            Goal::Cover,
            Goal::Times(rng.usize(2..5)),
            Goal::MaxGap(nudged(near(&(a - b)).abs())),
            Goal::MaxGap(self.length.clone() * rng.u32(..14).into() / 12.into()),
            Goal::Share(nudged(share).min(100.into())),
            Goal::Share((5 * rng.u32(..=20)).into()),
            Goal::Towers(rng.usize(..4)),
            Goal::Budget(nudged(self.cost(second & first))),
            Goal::Budget(nudged(self.cost(second))),
        ]
    }

    /// The candidates that meet each window in which an end touches an interval, and each halfway between two such.
    fn windows(&self, gap: &Number) -> Vec<Set> {
        let gap = Real::from(gap.clone());
        let last = self.end.clone() - gap.clone();
        let touching =
            self.seen.iter().flatten().flat_map(|(start, end)| [start.clone() - gap.clone(), end.clone()]);
        let mut starts: Vec<Real> = touching.chain([self.start.clone(), last.clone()]).collect();
        starts.retain(|x| self.start <= *x && *x <= last);
        starts.sort();
        starts.dedup();
        let twice = |x: &Real| x.clone() + x.clone();
        let doubled =
            starts.iter().map(twice).chain(starts.windows(2).map(|pair| pair[0].clone() + pair[1].clone()));
        doubled
            .map(|x| {
                seers(&self.seen, |start, end| x <= twice(end) && twice(start) <= x.clone() + twice(&gap))
            })
            .collect()
    }

    /// Whether each set meets the goal, or keeps to its limit.
    fn admitted(&self, goal: &Goal) -> Vec<bool> {
        let each = |test: &dyn Fn(Set) -> bool| (0..self.covered.len()).map(test).collect();
        let covers = |groups: Vec<Set>, times: usize| {
            each(&|set| {
                groups.iter().all(|group| (group & set).count_ones() >= group.count_ones().min(times as u32))
            })
        };
        match goal {
            Goal::Cover => covers(self.lengths.keys().copied().collect(), 1),
            Goal::Times(times) => covers(self.lengths.keys().copied().collect(), *times),
            Goal::MaxGap(gap) => covers(self.windows(gap), 1),
            Goal::Share(share) => {
                each(&|set| self.covered[set] >= (share * &self.length / 100.into()).into())
            }
            Goal::Towers(towers) => each(&|set| (set & !self.existing).count_ones() as usize <= *towers),
            Goal::Budget(budget) => each(&|set| self.cost(set) <= *budget),
            _ => panic!("no reference for {goal:?}"),
        }
    }

    fn check_plan(&self, goal: &Goal, plan: Result<Plan, Error>, context: &str) {
        let admitted = self.admitted(goal);
        let rivals = self.all().filter(|&set| admitted[set]);
        let coverable = &self.covered[self.covered.len() - 1];
        if let Err(Error::ShareOutOfReach { most, .. }) = plan {
            assert_eq!(rivals.count(), 0, "{context}");
            assert!(most.to_f64() >= self.share(coverable) - 0.0101, "{context}");
            return assert!(self.admitted(&Goal::Share(most)).contains(&true), "{context}");
        }
        let plan = plan.expect(context);
        let set: Set = plan.chosen().iter().map(|member| 1 << member).sum();
        assert!(plan.chosen().iter().copied().eq(members(set)), "{context}");
        assert!(admitted[set] && set & self.existing == self.existing && plan.is_optimal(), "{context}");
        assert_eq!(*plan.cost(), self.cost(set), "{context}");
        assert_eq!(
            [plan.covered(), plan.coverable()],
            [self.covered[set].to_f64(), coverable.to_f64()],
            "{context}"
        );
        assert!((plan.covered_share() - self.share(&self.covered[set])).abs() < 1e-12, "{context}");

        let seeks_length = matches!(goal, Goal::Towers(_) | Goal::Budget(_));
        if seeks_length {
            let best = rivals.map(|set| &self.covered[set]).max().expect("the plan");
            let missed = near(&(best.clone() - self.covered[set].clone()));
            assert!(missed * 1_000_000.into() <= near(best), "{context}");
            assert_eq!(*plan.bound(), Bound::Length(plan.covered()), "{context}");
        } else {
            let best = rivals.map(|set| self.cost(set)).min().expect("the plan");
            assert!((plan.cost() - &best) * 1_000_000.into() <= best, "{context}");
            assert_eq!(*plan.bound(), Bound::Cost(self.cost(set)), "{context}");
        }
        assert_eq!(plan.towers().len(), plan.chosen().len(), "{context}");
        for (tower, member) in plan.towers().iter().zip(members(set)) {
            let (rest, is_existing) = (set ^ 1 << member, self.existing >> member & 1 == 1);
            let alone = self.covered[set].clone() - self.covered[rest].clone();
            let details = (tower.viewpoint(), tower.is_existing(), tower.cost(), tower.covered_alone());
            assert_eq!(details, (member, is_existing, &self.cost(1 << member), alone.to_f64()), "{context}");
            let is_needed = if seeks_length { alone != Real::default() } else { !admitted[rest] };
            assert!(is_existing || is_needed, "{member} is idle in {context}");
        }
    }
}

/// The candidates that have an interval which passes the test.
fn seers(seen: &[Vec<(Real, Real)>], test: impl Fn(&Real, &Real) -> bool) -> Set {
    let passes = |member: &usize| seen[*member].iter().any(|(start, end)| test(start, end));
    (0..seen.len()).filter(passes).map(|member| 1 << member).sum()
}
