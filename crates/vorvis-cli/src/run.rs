//! Carries out a command: read, compute, write.

use std::path::{Path, PathBuf};

use clap::CommandFactory;
use vorvis::errors::VoronoiError;
use vorvis::{Metric, Number, Scene, Survey, Voronoi};
use vorvis_io::{Format, Profile, Question, Report, Setup};

use crate::args::{Cli, Command, Job, KindArgs, OutputArgs, SourceArgs};
use crate::delivery::Delivery;
use crate::failure::Failure;
use crate::output::Destination;
use crate::progress::Progress;
use crate::values::format_of;
use crate::{input, site};

pub(crate) const CURVATURE_HINT: &str =
    "over 5 km the Earth's curvature matters; try --curvature light, or --curvature radio";

pub(crate) fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Voronoi { kind, job } => answer(&job, Question::Voronoi(voronoi(&kind, &job)?)),
        Command::Colored { changes, job } => {
            answer(&job, if changes { Question::ColoredChanges } else { Question::Colored })
        }
        Command::Visible(job) => answer(&job, Question::Visible),
        Command::Viewshed(job) => answer(&job, Question::Viewsheds),
        Command::MinRange(job) => answer(&job, Question::MinRange),
        Command::Stats { kind, job } => answer(&job, Question::Stats(voronoi(&kind, &job)?)),
        Command::Site { goal, job } => site::run(&goal, &job),
        Command::Sightlines { frequency, job } => sightlines(frequency.as_ref(), &job),
        Command::Profile { source, output, .. } => show_profile(&source, &output),
        Command::Completions { shell } => {
            // Into memory first, as the generator panics on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "vorvis", &mut script);
            Destination::StandardOutput.write(|out| out.write_all(&script))?.commit()
        }
    }
}

fn voronoi(args: &KindArgs, job: &Job) -> Result<Voronoi, Failure> {
    if job.source.route.is_some() && args.metric != Metric::Euclidean {
        return Err(Failure::usage(format!("--metric: {}", VoronoiError::MetricNeedsProfile)));
    }
    Voronoi::new()
        .with_metric(args.metric)
        .with_algorithm(args.algorithm)
        .with_order(args.order)
        .map_err(Failure::usage)
}

fn inputs<'a>(source: &'a SourceArgs, viewpoints: Option<&'a PathBuf>) -> Vec<&'a Path> {
    source.files.iter().chain(&source.route).chain(viewpoints).map(Path::new).collect()
}

/// Checks the outputs and reads the inputs of a command that has viewpoints.
pub(crate) fn start(
    job: &Job,
    save: Option<&Path>,
    needs_no_line: bool,
) -> Result<(Delivery, Progress, Setup), Failure> {
    let inputs = inputs(&job.source, job.viewpoints.viewpoints.as_ref());
    let delivery = Delivery::prepare(&job.output, job.format.unwrap_or_default(), save, &inputs)?;
    let progress = Progress::start("reading");
    if let Some((path, (word, _))) =
        job.output.output.as_deref().and_then(|path| Some((path, format_of(path)?)))
        && job.format.is_none()
    {
        progress.say(&format!(
            "warning: {} gets the table for people\n  hint: add --format {word}",
            path.display()
        ));
    }
    let mut reader = input::scene_reader(job)?;
    // Sight lines always get the margin, so that a plot does not move the last digits of their floats.
    (reader.needs_no_line, reader.has_margin) = (needs_no_line, needs_no_line || delivery.has_plot());
    let setup = input::read(&reader, &job.source, &progress)?;
    delivery.check(&setup)?;
    Ok((delivery, progress, setup))
}

/// The line and its viewsheds.
pub(crate) fn trace<'a>(setup: &'a Setup, progress: &Progress) -> Result<(&'a Profile, Scene), Failure> {
    progress.phase("finding viewsheds", Some(setup.viewpoint_count()));
    let scene = setup.scene(|count| progress.advance(count))?;
    Ok((setup.profile().expect("a scene has a line"), scene))
}

fn answer(job: &Job, question: Question) -> Result<(), Failure> {
    let (delivery, progress, setup) = start(job, None, false)?;
    let (profile, scene) = trace(&setup, &progress)?;
    progress.phase("making the map", None);
    let report = Report::try_new(profile, &scene, question)
        .map_err(|error| Failure::answering(setup.name(), &error))?;
    let report = report.with_offsets(setup.offsets()).with_curvature_hint(CURVATURE_HINT);
    delivery.send(&report, progress)?;
    // The process is about to end, and that frees memory faster.
    std::mem::forget(report);
    std::mem::forget((scene, setup));
    Ok(())
}

fn sightlines(frequency: Option<&Number>, job: &Job) -> Result<(), Failure> {
    let survey =
        frequency.into_iter().try_fold(Survey::new(), Survey::with_frequency).map_err(Failure::usage)?;
    let (delivery, progress, setup) = start(job, None, true)?;
    progress.phase("following sight lines", None);
    let lines = setup.sightlines(survey)?;
    let report = match setup.profile() {
        Some(profile) => Report::of_sightlines(profile, &lines),
        None => Report::of_sightlines_in(setup.area().expect("with no line there is an area"), &lines),
    };
    delivery.send(&report.with_offsets(setup.offsets()).with_curvature_hint(CURVATURE_HINT), progress)
}

fn show_profile(source: &SourceArgs, output: &OutputArgs) -> Result<(), Failure> {
    let delivery = Delivery::prepare(output, Format::Csv, None, &inputs(source, None))?;
    let progress = Progress::start("reading");
    let mut reader = input::ground_reader(source);
    reader.has_margin = delivery.has_plot();
    let setup = input::read(&reader, source, &progress)?;
    let (profile, scene) = trace(&setup, &progress)?;
    delivery
        .send_with(&Report::new(profile, &scene, Question::Visible), progress, |out| profile.write_csv(out))
}
