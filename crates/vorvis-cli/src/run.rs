//! Carries out a command: from flags to a request, and from its answer to the outputs.

use std::path::Path;

use clap::CommandFactory;
use vorvis::{Goal, Siting, Voronoi};
use vorvis_common::internal::Spelling;
use vorvis_io::internal::{only_goal, plan_request, survey};
use vorvis_io::{Format, Question, Request, SceneReader, Source};

use crate::args::{Cli, Command, GoalArgs, Job, KindArgs, SourceArgs};
use crate::delivery::{Delivery, Wanted};
use crate::doubts;
use crate::failure::{Failure, with_hints};
use crate::input::{ground_reader, scene_reader};
use crate::output::Destination;
use crate::progress::Progress;
use crate::values::saved_format;

pub(crate) fn run(command: Command) -> Result<(), Failure> {
    let ask = |job: &Job, question: Question| answer(job, scene_reader(job)?, question.into(), None);
    match command {
        Command::Voronoi { kind, job } => ask(&job, Question::Voronoi(voronoi(&kind)?)),
        Command::Colored { changes, only_changes, mut job } => {
            job.output.omits_sets = only_changes;
            if changes && !only_changes {
                doubts::about_changes(&job);
            }
            ask(&job, if changes || only_changes { Question::ColoredChanges } else { Question::Colored })
        }
        Command::Visible(job) => ask(&job, Question::Visible),
        Command::Viewshed(job) => ask(&job, Question::Viewsheds),
        Command::MinRange(job) => ask(&job, Question::MinRange),
        Command::Stats { kind, job } => ask(&job, Question::Stats(voronoi(&kind)?)),
        Command::HeightNeeded(job) => {
            doubts::about_target_height(&job);
            ask(&job, Question::HeightNeeded)
        }
        Command::Site { goal, connected, links, job } => {
            let request = plan_request(siting(&goal)?, connected, links.link_range, links.frequency);
            answer(&job, scene_reader(&job)?, request.map_err(conflict)?, goal.save.as_deref())
        }
        Command::Sightlines { links, job } => {
            let (survey, mut reader) = (survey(links.link_range, links.frequency), scene_reader(&job)?);
            // Sight lines always get the margin, so that a plot does not move the last digits of their floats.
            reader.has_margin = true;
            answer(&job, reader, survey.map_err(conflict)?.into(), None)
        }
        Command::Profile { source, output, reading, .. } => {
            output.output.iter().for_each(|path| doubts::about_name(path, Some(Format::Csv)));
            let delivery = Delivery::prepare(&output, Wanted::Vertices, None, &source.inputs())?;
            deliver(ground_reader(&source, &reading), &source, Question::Visible.into(), &delivery)
        }
        Command::Completions { shell } => {
            // Into memory first, as the generator panics on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "vorvis", &mut script);
            Destination::StandardOutput.write(|out| out.write_all(&script))?.commit()
        }
    }
}

fn conflict(cause: String) -> Failure {
    Failure::usage(Spelling::Flags.spell(&cause))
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
    Siting::new().with_time_limit(args.time_limit).with_goal(goal.map_err(conflict)?).map_err(Failure::usage)
}

/// Carries out a command that has viewpoints.
fn answer(job: &Job, reader: SceneReader, request: Request, save: Option<&Path>) -> Result<(), Failure> {
    doubts::about_positions(job);
    job.output.output.iter().for_each(|path| doubts::about_name(path, job.format));
    save.iter().for_each(|path| doubts::about_name(path, Some(saved_format(path))));
    let mut inputs = job.source.inputs();
    inputs.extend(
        [&job.viewpoints.viewpoints, &job.model.clutter, &job.model.surface]
            .into_iter()
            .flatten()
            .map(Path::new),
    );
    let delivery = Delivery::prepare(&job.output, Wanted::Report(job.format), save, &inputs)?;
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
    let setup = reader.read_for(&Source::Files(source.files.clone()), &request)?;
    let warn = |note| progress.say(&format!("warning: {}", with_hints(note)));
    setup.notes().iter().for_each(warn);
    let format = delivery.format(&setup, &request, &progress)?;
    let request = if delivery.has_plot() { request.with_curve() } else { request };
    let answer = setup.answer_with_progress(request, |event| progress.show(event))?;
    answer.notes().iter().for_each(warn);
    delivery.send(&setup, &answer, format, progress)?;
    // The process is about to end, and that frees memory faster.
    std::mem::forget((answer, setup));
    Ok(())
}
