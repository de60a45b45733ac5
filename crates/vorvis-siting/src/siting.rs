//! The question.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use vorvis_colvis::Viewsheds;
use vorvis_exact::{Number, ToNumber};

use crate::clock::Clock;
use crate::network::Network;
use crate::planner::Planner;
use crate::solve::{recall, solve};
use crate::{CurvePoint, Error, Goal, Links, Plan, Progress, Sightings, curve};

/// A goal, what the candidates cost, which of them stand already, which are linked, and how long to search.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Siting {
    goal: Goal,
    costs: Option<Vec<Number>>,
    /// Increasing.
    existing: Option<Vec<usize>>,
    links: Option<Links>,
    time_limit: Duration,
    stop: Option<Flag>,
    /// What an earlier search found: the towers, the bound, and whether they are optimal.
    outcome: Option<(Vec<usize>, Number, bool)>,
}

/// Equal only to its clones.
#[derive(Clone, Debug)]
struct Flag(Arc<AtomicBool>);

impl PartialEq for Flag {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Flag {}

impl Default for Siting {
    fn default() -> Self {
        Self::new()
    }
}

impl Siting {
    /// [`Goal::Cover`], a cost of 1 for each candidate, no existing towers, no need for links, and 60 seconds.
    pub fn new() -> Self {
        let time_limit = Duration::from_secs(60);
        Self {
            goal: Goal::Cover,
            costs: None,
            existing: None,
            links: None,
            time_limit,
            stop: None,
            outcome: None,
        }
    }

    /// Sets the goal.
    ///
    /// # Errors
    /// If its value is negative, a share is above 100, or the number of times is 0.
    pub fn with_goal(self, goal: Goal) -> Result<Self, Error> {
        goal.validate()?;
        Ok(Self { goal, ..self })
    }

    /// Sets the cost of each candidate, in the order that numbers them.
    ///
    /// # Errors
    /// If one is negative or not a number.
    pub fn with_costs(self, costs: impl IntoIterator<Item = impl ToNumber>) -> Result<Self, Error> {
        let checked = costs.into_iter().enumerate().map(|(index, cost)| match cost.to_number() {
            Ok(cost) if cost.is_negative() => Err(Error::NegativeCost { index, cost }),
            Ok(cost) => Ok(cost),
            Err(cause) => Err(Error::InvalidCost { index, cause }),
        });
        Ok(Self { costs: Some(checked.collect::<Result<_, _>>()?), ..self })
    }

    /// Sets the numbers of the candidates that stand already. They are always chosen, and cost nothing.
    #[must_use]
    pub fn with_existing(self, existing: impl IntoIterator<Item = usize>) -> Self {
        let mut existing: Vec<usize> = existing.into_iter().collect();
        existing.sort_unstable();
        existing.dedup();
        Self { existing: Some(existing), ..self }
    }

    /// Sets the costs and the existing towers, each only if it has not been set.
    #[doc(hidden)]
    #[must_use]
    pub fn or_terms(self, costs: Vec<Number>, existing: Vec<usize>) -> Self {
        let siting = if self.existing.is_some() { self } else { self.with_existing(existing) };
        Self { costs: siting.costs.or(Some(costs)), ..siting }
    }

    /// Whether the costs have been set.
    #[doc(hidden)]
    pub fn has_costs(&self) -> bool {
        self.costs.is_some()
    }

    /// Asks for a connected plan: all its towers, existing ones too, reach each other through these links.
    ///
    /// Links split the candidates into groups, and goals count only one: that of the existing towers, or with none,
    /// the first that covers most.
    #[must_use]
    pub fn with_links(self, links: Links) -> Self {
        Self { links: Some(links), ..self }
    }

    /// Sets the time after which the search gives the best it has found. Sorting the viewsheds, a first choice
    /// and the exact check are done whatever the limit.
    #[must_use]
    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }

    /// Sets a flag that any thread may raise to end the search, just as the time limit would.
    #[must_use]
    pub fn with_stop_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self { stop: Some(Flag(flag)), ..self }
    }

    /// Gives the plan that an earlier search found for the same question, as one cut short would not find it again.
    #[doc(hidden)]
    #[must_use]
    pub fn with_outcome(self, chosen: Vec<usize>, bound: Number, is_optimal: bool) -> Self {
        Self { outcome: Some((chosen, bound, is_optimal)), ..self }
    }

    /// The time limit.
    pub fn time_limit(&self) -> Duration {
        self.time_limit
    }

    /// The goal.
    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    /// Chooses among the viewpoints.
    ///
    /// # Errors
    /// If there are none, the costs, the existing towers or the links do not match them, a share is out of reach, or
    /// the existing towers cannot be joined.
    pub fn solve(&self, viewsheds: &Viewsheds) -> Result<Plan, Error> {
        self.solve_with_progress(viewsheds, |_| ())
    }

    /// As [`solve`](Self::solve), and calls `report` on the calling thread as the search goes on, often.
    ///
    /// # Errors
    /// As [`solve`](Self::solve).
    pub fn solve_with_progress(
        &self,
        viewsheds: &Viewsheds,
        report: impl FnMut(Progress),
    ) -> Result<Plan, Error> {
        self.solve_on(viewsheds, report)
    }

    /// As [`solve_with_progress`](Self::solve_with_progress), on a line or on [`Cells`](crate::Cells).
    ///
    /// # Errors
    /// As [`solve`](Self::solve), or if the goal on an area is [`Goal::MaxGap`].
    pub fn solve_on<'a>(
        &self,
        seen: impl Into<Sightings<'a>>,
        mut report: impl FnMut(Progress),
    ) -> Result<Plan, Error> {
        let planner = &self.planner(seen.into(), self.time_limit)?;
        match &self.outcome {
            Some(outcome) => recall(planner, &self.goal, outcome),
            None => solve(planner, &self.goal, &mut report),
        }
    }

    /// The most that 0, 1, 2 … new towers cover beside the existing ones, up to a number that covers all there is.
    ///
    /// The goal and the costs play no part. `known` may be a choice of towers, such as [`Plan::chosen`], which
    /// the curve is then never below. Points that `time_limit` leaves unproven are the best found. With links,
    /// it starts at the number that joins the existing towers.
    ///
    /// # Errors
    /// As [`solve`](Self::solve), or if a `known` tower is no candidate.
    pub fn curve(
        &self,
        viewsheds: &Viewsheds,
        known: &[usize],
        time_limit: Duration,
    ) -> Result<Vec<CurvePoint>, Error> {
        Self { costs: None, ..self.clone() }.cost_curve_on(viewsheds, known, time_limit)
    }

    /// As [`curve`](Self::curve), on a line or on [`Cells`](crate::Cells), and against cost: choices that each cost
    /// more than the last, and cover more. If no costs are set, the two curves are the same.
    ///
    /// # Errors
    /// As [`curve`](Self::curve).
    pub fn cost_curve_on<'a>(
        &self,
        seen: impl Into<Sightings<'a>>,
        known: &[usize],
        time_limit: Duration,
    ) -> Result<Vec<CurvePoint>, Error> {
        let planner = self.planner(seen.into(), time_limit)?;
        check_numbers(known, planner.costs.len())?;
        curve::points(&planner, known)
    }

    fn planner<'a>(&'a self, seen: Sightings<'a>, time_limit: Duration) -> Result<Planner<'a>, Error> {
        let (clock, start) =
            (Clock::start(time_limit, self.stop.as_ref().map(|flag| &*flag.0)), Instant::now());
        let mut rows = seen.weighted()?;
        let candidates = rows.table.columns().len();
        if candidates == 0 {
            return Err(Error::NoCandidates);
        }
        let mut costs = self.costs.clone().unwrap_or_else(|| vec![Number::ONE; candidates]);
        if costs.len() != candidates {
            return Err(Error::CostCount { costs: costs.len(), candidates });
        }
        let mut existing = self.existing.clone().unwrap_or_default();
        if let Some(links) = &self.links {
            check_numbers(links.pairs.as_flattened(), candidates)?;
            existing.extend(&links.gateways);
            existing.sort_unstable();
            existing.dedup();
        }
        check_numbers(&existing, candidates)?;
        existing.iter().for_each(|&tower| costs[tower] = Number::ZERO);
        let network =
            self.links.as_ref().map(|links| Network::new(links, &mut rows, &existing)).transpose()?;
        let coverable = rows.seen_by(rows.table.candidates());
        // Checking and measuring the answer takes about as long as that did.
        Ok(Planner { rows, coverable, costs, existing, network, clock: clock.less(start.elapsed()) })
    }
}

fn check_numbers(towers: &[usize], candidates: usize) -> Result<(), Error> {
    match towers.iter().find(|&&index| index >= candidates) {
        Some(&index) => Err(Error::UnknownCandidate { index, candidates }),
        None => Ok(()),
    }
}
