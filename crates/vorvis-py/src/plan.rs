//! A choice of towers.

use std::sync::Arc;

use pyo3::prelude::*;
use vorvis::{CurvePoint, Goal, Siting, Voronoi};
use vorvis_io::Setup;

use crate::answer::{Answer, Subject};
use crate::errors::{invalid, refused, unanswered};
use crate::map::{Map, Stretches};
use crate::options::Keywords;
use crate::scene::Scene;
use crate::values::{Any, counting, each, fraction, not_negative, seconds, whole};
use crate::work::work;

#[pyclass(frozen, module = "vorvis._native")]
pub(crate) struct Plan {
    setup: Arc<Setup>,
    candidates: vorvis::Scene,
    siting: Siting,
    plan: vorvis::Plan,
}

/// A number of new towers, the length and the share that they cover, and whether that is proven the most.
type CurveRow = (usize, f64, f64, bool);

fn goal(keywords: &Keywords<'_>) -> PyResult<Siting> {
    let given = [
        ("share", keywords.take("share", not_negative)?.map(Goal::Share)),
        ("towers", keywords.take("towers", whole)?.map(Goal::Towers)),
        ("budget", keywords.take("budget", not_negative)?.map(Goal::Budget)),
        ("times", keywords.take("times", counting)?.map(Goal::Times)),
        ("max_gap", keywords.take("max_gap", not_negative)?.map(Goal::MaxGap)),
    ];
    let mut given = given.into_iter().filter_map(|(name, goal)| Some((name, goal?)));
    match (given.next(), given.next()) {
        (Some((first, _)), Some((second, _))) => {
            Err(invalid(first, format!("it does not combine with {second}, as a plan has one goal")))
        }
        (Some((name, goal)), None) => Siting::new().with_goal(goal).map_err(|error| invalid(name, error)),
        (None, _) => Ok(Siting::new()),
    }
}

impl Plan {
    pub(crate) fn new(py: Python<'_>, scene: &Scene, keywords: &Keywords<'_>) -> PyResult<Self> {
        let siting =
            keywords.take("time_limit", seconds)?.into_iter().fold(goal(keywords)?, Siting::with_time_limit);
        let siting = scene.setup.with_terms(siting).map_err(refused)?;
        let costs = keywords.take("costs", each(not_negative))?;
        let siting = costs.into_iter().try_fold(siting, Siting::with_costs).map_err(unanswered)?;
        let siting = keywords.take("existing", each(whole))?.into_iter().fold(siting, Siting::with_existing);
        work(py, |interrupt| {
            let candidates = scene.trace(interrupt)?.clone();
            let plan = siting
                .solve_with_progress(candidates.viewsheds(), |_| interrupt.obey())
                .map_err(unanswered)?;
            Ok(Self { setup: scene.setup.clone(), candidates, siting, plan })
        })
    }

    fn answer_with(&self, curve: Vec<CurvePoint>) -> Answer {
        Answer {
            setup: self.setup.clone(),
            subject: Subject::Plan(self.candidates.clone(), self.plan.clone(), curve),
        }
    }
}

#[pymethods]
impl Plan {
    fn answer(&self) -> Answer {
        self.answer_with(Vec::new())
    }

    /// For each tower: its number, whether it stands already, its cost, and the length that it alone covers.
    fn towers(&self) -> Vec<(usize, bool, f64, f64)> {
        let towers = self.plan.towers().iter();
        towers
            .map(|tower| {
                (tower.viewpoint(), tower.is_existing(), tower.cost().to_f64(), tower.covered_alone())
            })
            .collect()
    }

    /// The goal in words, the exact cost, and whether the plan is proven the best.
    fn verdict(&self) -> (String, String, bool) {
        (self.plan.goal().to_string(), fraction(self.plan.cost()), self.plan.is_optimal())
    }

    fn figures(&self) -> [f64; 5] {
        let plan = &self.plan;
        [
            plan.covered(),
            plan.covered_share(),
            plan.coverable(),
            plan.coverable_share(),
            plan.bound().to_f64(),
        ]
    }

    /// The Voronoi map of the chosen towers.
    fn map(&self, py: Python<'_>) -> PyResult<Map> {
        work(py, |_| {
            let chosen = self.candidates.subset(self.plan.chosen()).map_err(unanswered)?;
            let map = Voronoi::new().try_map(chosen.viewsheds()).map_err(unanswered)?;
            Ok(Map { stretches: Stretches::Labels(map).into(), numbers: Some(self.plan.chosen().to_vec()) })
        })
    }

    /// The curve, and the answer that draws it.
    fn curve(&self, py: Python<'_>, time_limit: &Any<'_>) -> PyResult<(Vec<CurveRow>, Answer)> {
        let (limit, viewsheds) = (seconds(time_limit, &"time_limit")?, self.candidates.viewsheds());
        let curve =
            work(py, |_| self.siting.curve(viewsheds, self.plan.chosen(), limit).map_err(unanswered))?;
        let row =
            |point: &CurvePoint| (point.towers(), point.covered(), point.covered_share(), point.is_optimal());
        Ok((curve.iter().map(row).collect(), self.answer_with(curve)))
    }
}
