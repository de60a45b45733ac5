//! From a command's name and its keywords to a request.

use std::fmt::Display;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use vorvis::{Algorithm, Goal, Metric, Siting, Voronoi};
use vorvis_common::internal::Spelling;
use vorvis_io::internal::{only_goal, plan_request, survey};
use vorvis_io::{Question, Request};

use crate::errors::invalid;
use crate::options::Keywords;
use crate::values::{Any, choice, counting, each, flag, not_negative, of_fraction, positive, seconds, whole};
use crate::work::Interrupt;

/// The interrupt ends the search for a plan.
pub(crate) fn request(command: &str, keywords: &Keywords<'_>, interrupt: &Interrupt) -> PyResult<Request> {
    let (link_range, frequency) =
        (keywords.take("link_range", not_negative)?, keywords.take("frequency", positive)?);
    Ok(match command {
        "voronoi" => Question::Voronoi(kind(keywords)?).into(),
        "colored" => Question::Colored.into(),
        "changes" => Question::ColoredChanges.into(),
        "visible" => Question::Visible.into(),
        "viewshed" => Question::Viewsheds.into(),
        "min-range" => Question::MinRange.into(),
        "height-needed" => Question::HeightNeeded.into(),
        "stats" => Question::Stats(kind(keywords)?).into(),
        "site" => {
            let (siting, is_connected) =
                (siting(keywords)?.with_stop_flag(interrupt.flag()), keywords.take("connected", flag)?);
            plan_request(siting, is_connected.unwrap_or_default(), link_range, frequency).map_err(conflict)?
        }
        "sightlines" => survey(link_range, frequency).map_err(conflict)?.into(),
        _ => return Err(invalid(command, "there is no such command")),
    })
}

fn conflict(cause: String) -> PyErr {
    PyValueError::new_err(Spelling::Keywords.spell(&cause))
}

fn kind(keywords: &Keywords<'_>) -> PyResult<Voronoi> {
    let metric = keywords.take("metric", choice(Metric::WORDS))?.unwrap_or_default();
    let algorithm = keywords.take("algorithm", choice(Algorithm::WORDS))?.unwrap_or_default();
    let kind = Voronoi::new().with_metric(metric).with_algorithm(algorithm);
    kind.with_order(keywords.take("order", counting)?.unwrap_or(1)).map_err(|error| invalid("order", error))
}

fn siting(keywords: &Keywords<'_>) -> PyResult<Siting> {
    let goal = only_goal([
        keywords.take("times", counting)?.map(Goal::Times),
        keywords.take("max_gap", not_negative)?.map(Goal::MaxGap),
        keywords.take("share", not_negative)?.map(Goal::Share),
        keywords.take("towers", whole)?.map(Goal::Towers),
        keywords.take("budget", not_negative)?.map(Goal::Budget),
    ]);
    let goal = goal.map_err(conflict)?;
    let mut siting = Siting::new().with_goal(goal).map_err(|error| invalid("share", error))?;
    if let Some(limit) = keywords.take("time_limit", seconds)? {
        siting = siting.with_time_limit(limit);
    }
    if let Some(existing) = keywords.take("existing", existing)? {
        siting = siting.with_existing(existing);
    }
    if let Some((chosen, bound, is_optimal)) =
        keywords.take("outcome", |value, _| value.extract::<(_, String, _)>())?
    {
        siting = siting.with_outcome(chosen, of_fraction(&bound)?, is_optimal);
    }
    match keywords.take("costs", each(not_negative))? {
        Some(costs) => siting.with_costs(costs).map_err(|error| invalid("costs", error)),
        None => Ok(siting),
    }
}

/// Numbers of viewpoints. Nobody lists 0 or 1 twice, unless they are flags.
fn existing(value: &Any<'_>, name: &dyn Display) -> PyResult<Vec<usize>> {
    let refusal = || {
        invalid(
            name,
            "it takes the numbers of viewpoints, and these look like flags; give numpy.flatnonzero(flags)",
        )
    };
    if value.extract::<Vec<bool>>().is_ok_and(|flags| !flags.is_empty()) {
        return Err(refusal());
    }
    let numbers = each(whole)(value, name)?;
    let are_flags =
        matches!(numbers[..], [0, 0] | [1, 1] | [_, _, _, ..]) && numbers.iter().all(|&number| number < 2);
    if are_flags { Err(refusal()) } else { Ok(numbers) }
}
