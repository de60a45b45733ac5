//! The question.

use std::time::{Duration, Instant};

use vorvis_colvis::Viewsheds;
use vorvis_exact::{Number, ToNumber};

use crate::clock::Clock;
use crate::pieces::pieces;
use crate::planner::Planner;
use crate::{CurvePoint, Error, Goal, Plan, Progress, curve};

/// A goal, what the candidates cost, which of them stand already, and how long to search.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Siting {
    goal: Goal,
    costs: Option<Vec<Number>>,
    /// Increasing.
    existing: Vec<usize>,
    time_limit: Duration,
}

impl Default for Siting {
    fn default() -> Self {
        Self::new()
    }
}

impl Siting {
    /// [`Goal::Cover`], a cost of 1 for each candidate, no existing towers, and 60 seconds.
    pub fn new() -> Self {
        Self { goal: Goal::Cover, costs: None, existing: Vec::new(), time_limit: Duration::from_secs(60) }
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
        Self { existing, ..self }
    }

    /// Sets the time after which the search gives the best it has found. Sorting the viewsheds, a first choice
    /// and the exact check are done whatever the limit.
    #[must_use]
    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }

    /// The goal.
    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    /// Chooses among the viewpoints.
    ///
    /// # Errors
    /// If there are none, the costs or the existing towers do not match them, or a share is out of reach.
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
        mut report: impl FnMut(Progress),
    ) -> Result<Plan, Error> {
        self.planner(viewsheds, self.time_limit)?.plan(&self.goal, &mut report)
    }

    /// The most that 0, 1, 2 … new towers cover beside the existing ones, up to a number that covers all there is.
    ///
    /// The goal and the costs play no part. `known` may be a choice of towers, such as [`Plan::chosen`], which
    /// the curve is then never below. Points that `time_limit` leaves unproven are the best found.
    ///
    /// # Errors
    /// As [`solve`](Self::solve), or if a `known` tower is no candidate.
    pub fn curve(
        &self,
        viewsheds: &Viewsheds,
        known: &[usize],
        time_limit: Duration,
    ) -> Result<Vec<CurvePoint>, Error> {
        check_numbers(known, viewsheds.len())?;
        Ok(curve::points(&self.planner(viewsheds, time_limit)?, known))
    }

    fn planner<'a>(&'a self, viewsheds: &'a Viewsheds, time_limit: Duration) -> Result<Planner<'a>, Error> {
        let (clock, start) = (Clock::start(time_limit), Instant::now());
        let candidates = viewsheds.len();
        if candidates == 0 {
            return Err(Error::NoCandidates);
        }
        let mut costs = self.costs.clone().unwrap_or_else(|| vec![Number::ONE; candidates]);
        if costs.len() != candidates {
            return Err(Error::CostCount { costs: costs.len(), candidates });
        }
        check_numbers(&self.existing, candidates)?;
        self.existing.iter().for_each(|&tower| costs[tower] = Number::ZERO);
        let rows = pieces(viewsheds)?;
        // Checking and measuring the answer takes about as long as that did.
        Ok(Planner { rows, costs, existing: &self.existing, clock: clock.less(start.elapsed()) })
    }
}

fn check_numbers(towers: &[usize], candidates: usize) -> Result<(), Error> {
    match towers.iter().find(|&&index| index >= candidates) {
        Some(&index) => Err(Error::UnknownCandidate { index, candidates }),
        None => Ok(()),
    }
}
