//! Carries out a command: from flags to a request, and from its answer to the outputs.

use std::path::Path;

use clap::CommandFactory;
use vorvis::{Goal, Siting, Survey, Voronoi};
use vorvis_common::internal::Spelling;
use vorvis_io::internal::only_goal;
use vorvis_io::{Question, Request, SceneReader, Source};

use crate::args::{Cli, Command, GoalArgs, Job, KindArgs, SourceArgs};
use crate::delivery::Delivery;
use crate::failure::{Failure, with_hints};
use crate::input::{ground_reader, scene_reader};
use crate::output::Destination;
use crate::progress::Progress;
use crate::values::format_of;

pub(crate) fn run(command: Command) -> Result<(), Failure> {
    let ask = |job: &Job, question: Question| answer(job, scene_reader(job)?, question.into(), None);
    match command {
        Command::Voronoi { kind, job } => ask(&job, Question::Voronoi(voronoi(&kind)?)),
        Command::Colored { changes, job } => {
            ask(&job, if changes { Question::ColoredChanges } else { Question::Colored })
        }
        Command::Visible(job) => ask(&job, Question::Visible),
        Command::Viewshed(job) => ask(&job, Question::Viewsheds),
        Command::MinRange(job) => ask(&job, Question::MinRange),
        Command::Stats { kind, job } => ask(&job, Question::Stats(voronoi(&kind)?)),
        Command::Site { goal, job } => {
            answer(&job, scene_reader(&job)?, siting(&goal)?.into(), goal.save.as_deref())
        }
        Command::Sightlines { frequency, job } => {
            let survey =
                frequency.map_or(Ok(Survey::new()), |frequency| Survey::new().with_frequency(frequency));
            let mut reader = scene_reader(&job)?;
            // Sight lines always get the margin, so that a plot does not move the last digits of their floats.
            (reader.needs_no_line, reader.has_margin) = (true, true);
            answer(&job, reader, survey.map_err(Failure::usage)?.into(), None)
        }
        Command::Profile { source, output, .. } => {
            let delivery = Delivery::prepare(&output, None, None, &source.inputs())?;
            deliver(ground_reader(&source), &source, Question::Visible.into(), &delivery)
        }
        Command::Completions { shell } => {
            // Into memory first, as the generator panics on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "vorvis", &mut script);
            Destination::StandardOutput.write(|out| out.write_all(&script))?.commit()
        }
    }
}

fn voronoi(args: &KindArgs) -> Result<Voronoi, Failure> {
    Voronoi::new()
        .with_metric(args.metric)
        .with_algorithm(args.algorithm)
        .with_order(args.order)
        .map_err(Failure::usage)
}

fn siting(args: &GoalArgs) -> Result<Siting, Failure> {
    let goal = only_goal([
        args.times.map(Goal::Times),
        args.max_gap.clone().map(Goal::MaxGap),
        args.share.clone().map(Goal::Share),
        args.towers.map(Goal::Towers),
        args.budget.clone().map(Goal::Budget),
    ]);
    let goal = goal.map_err(|conflict| Failure::usage(Spelling::Flags.spell(&conflict)))?;
    Siting::new().with_time_limit(args.time_limit).with_goal(goal).map_err(Failure::usage)
}

/// Carries out a command that has viewpoints.
fn answer(job: &Job, reader: SceneReader, request: Request, save: Option<&Path>) -> Result<(), Failure> {
    let mut inputs = job.source.inputs();
    inputs.extend(job.viewpoints.viewpoints.as_deref());
    let delivery = Delivery::prepare(&job.output, Some(job.format.unwrap_or_default()), save, &inputs)?;
    if let (Some(path), None) = (&job.output.output, job.format)
        && let Some((word, _)) = format_of(path)
    {
        crate::failure::say(&format!(
            "warning: {} gets the table for people\n  hint: add --format {word}",
            path.display()
        ));
    }
    deliver(reader, &job.source, request, &delivery)
}

fn deliver(
    mut reader: SceneReader,
    source: &SourceArgs,
    request: Request,
    delivery: &Delivery,
) -> Result<(), Failure> {
    let progress = Progress::start("reading");
    reader.has_margin |= delivery.has_plot();
    let setup = reader.read(&Source::Files(source.files.clone()))?;
    setup.notes().iter().for_each(|note| progress.say(&format!("warning: {}", with_hints(note))));
    delivery.check(&setup)?;
    let request = if delivery.has_plot() { request.with_curve() } else { request };
    let answer = setup.answer_with_progress(request, |event| progress.show(event))?;
    delivery.send(&setup, &answer, progress)?;
    // The process is about to end, and that frees memory faster.
    std::mem::forget((answer, setup));
    Ok(())
}
