//! The command that chooses towers.

use std::time::{Duration, Instant};

use vorvis::{Goal, Siting};
use vorvis_io::Report;

use crate::args::{GoalArgs, Job};
use crate::failure::Failure;
use crate::run::{CURVATURE_HINT, start, trace};

/// The most time that the plot's curve may take, of what the plan has left over.
const CURVE_TIME: Duration = Duration::from_secs(5);

fn goal(args: &GoalArgs) -> Result<Goal, Failure> {
    let given = [
        ("--times", args.times.map(Goal::Times)),
        ("--max-gap", args.max_gap.clone().map(Goal::MaxGap)),
        ("--share", args.share.clone().map(Goal::Share)),
        ("--towers", args.towers.map(Goal::Towers)),
        ("--budget", args.budget.clone().map(Goal::Budget)),
    ];
    let mut given = given.into_iter().filter_map(|(flag, goal)| Some((flag, goal?)));
    match (given.next(), given.next()) {
        (Some((first, _)), Some((second, _))) => Err(Failure::usage(format!(
            "{first} does not combine with {second}: a plan has one goal, out of --times, --max-gap, --share, --towers and --budget"
        ))),
        (only, _) => Ok(only.map_or(Goal::Cover, |(_, goal)| goal)),
    }
}

pub(crate) fn run(args: &GoalArgs, job: &Job) -> Result<(), Failure> {
    let siting =
        Siting::new().with_goal(goal(args)?).map_err(Failure::usage)?.with_time_limit(args.time_limit);
    let (delivery, progress, setup) = start(job, args.save.as_deref(), false)?;
    let siting = setup.with_terms(siting)?;
    let (profile, scene) = trace(&setup, &progress)?;
    let failure = |error: vorvis::Error| Failure::answering(setup.name(), &error);

    progress.phase("choosing towers", None);
    let started = Instant::now();
    let show = |search: vorvis::Progress| {
        progress.note(|| {
            format!("choosing towers: best {}, bound {}", search.best() as f32, search.bound() as f32)
        })
    };
    let plan = siting.solve_with_progress(scene.viewsheds(), show).map_err(|error| failure(error.into()))?;
    let curve = delivery.has_plot().then(|| {
        progress.phase("finding what other numbers of towers cover", None);
        siting.curve(
            scene.viewsheds(),
            plan.chosen(),
            CURVE_TIME.min(args.time_limit.saturating_sub(started.elapsed())),
        )
    });
    let curve = curve.transpose().map_err(|error| failure(error.into()))?.unwrap_or_default();
    let report = Report::of_plan(profile, &scene, &plan).map_err(failure)?.with_curve(&curve);
    delivery.send(&report.with_offsets(setup.offsets()).with_curvature_hint(CURVATURE_HINT), progress)
}
