//! Carries out a command: read, compute, write.

use std::io::{self, Write};
use std::path::Path;

use clap::CommandFactory;
use vorvis::{Scene, Viewsheds, Voronoi};
use vorvis_io::{Format, Question, Report};
use vorvis_plot::Plot;

use crate::args::{Cli, Command, Job, KindArgs, OutputArgs, SourceArgs};
use crate::failure::Failure;
use crate::input;
use crate::output::Destination;
use crate::progress::Progress;

const CURVATURE_HINT: &str =
    "over 5 km the Earth's curvature matters; try --curvature light, or --curvature radio";

pub(crate) fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Voronoi { kind, job } => answer(&job, Question::Voronoi(voronoi(&kind)?)),
        Command::Colored { changes, job } => {
            answer(&job, if changes { Question::ColoredChanges } else { Question::Colored })
        }
        Command::Visible(job) => answer(&job, Question::Visible),
        Command::Viewshed(job) => answer(&job, Question::Viewsheds),
        Command::MinRange(job) => answer(&job, Question::MinRange),
        Command::Stats { kind, job } => answer(&job, Question::Stats(voronoi(&kind)?)),
        Command::Profile { source, output, .. } => show_profile(&source, &output),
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

fn answer(job: &Job, question: Question) -> Result<(), Failure> {
    let inputs: Vec<&Path> =
        [&job.source.profile].into_iter().chain(&job.viewpoints.viewpoints).map(Path::new).collect();
    let outputs = Outputs::prepare(&job.output, &inputs)?;
    let progress = Progress::start("reading");
    let profile = input::profile(&job.source, &progress)?;
    let about_profile =
        |cause: &dyn std::fmt::Display| Failure::input(format!("{}: {cause}", profile.name()));
    if job.format == Format::GeoJson && !profile.is_georeferenced() {
        return Err(about_profile(
            &"--format geojson needs a georeferenced profile: a raster, a track, or a table of lat and lon",
        ));
    }
    let (viewpoints, offsets) = input::viewpoints(&job.viewpoints, &job.model, &profile, &progress)?;
    let model = input::model(&job.model, &profile).map_err(Failure::usage)?;

    progress.phase("finding viewsheds", Some(viewpoints.len()));
    let viewsheds =
        Viewsheds::with_progress(profile.terrain(), viewpoints, &model, |count| progress.advance(count));
    let scene = Scene::from(viewsheds.map_err(|error| about_profile(&error))?);
    progress.phase("making the map", None);
    let report =
        Report::new(&profile, &scene, question).with_offsets(&offsets).with_curvature_hint(CURVATURE_HINT);
    outputs.write(&report, progress, |out| report.write(job.format, out))?;
    // The process is about to end, and that frees memory faster.
    std::mem::forget(report);
    std::mem::forget(scene);
    Ok(())
}

fn show_profile(source: &SourceArgs, output: &OutputArgs) -> Result<(), Failure> {
    let outputs = Outputs::prepare(output, &[&source.profile])?;
    let progress = Progress::start("reading");
    let profile = input::profile(source, &progress)?;
    let scene = Scene::new(profile.terrain(), []).map_err(Failure::input)?;
    outputs.write(&Report::new(&profile, &scene, Question::Visible), progress, |out| profile.write_csv(out))
}

struct Outputs {
    result: Destination,
    /// Where, and whether as HTML.
    plot: Option<(Destination, bool)>,
}

impl Outputs {
    /// Refuses what cannot work before any work is done, and starts the threads.
    fn prepare(args: &OutputArgs, inputs: &[&Path]) -> Result<Self, Failure> {
        if inputs.iter().filter(|path| input::is_dash(path)).count() > 1 {
            return Err(Failure::usage(
                "the profile and the viewpoints cannot both come from standard input",
            ));
        }
        let result = Destination::new(args.output.as_deref(), inputs)?;
        let plot = args
            .plot
            .as_ref()
            .map(|plot| Ok::<_, Failure>((Destination::new(Some(&plot.path), inputs)?, plot.is_html)))
            .transpose()?;
        if plot.as_ref().is_some_and(|(plot, _)| plot.collides_with(&result)) {
            return Err(Failure::usage("the result and the plot cannot go to the same file"));
        }
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(args.threads.map_or(0, usize::from))
            .use_current_thread();
        pool.build_global().map_err(|error| Failure::input(format!("cannot start the threads: {error}")))?;
        Ok(Self { result, plot })
    }

    /// Files take their names only once both are complete. A closed pipe does not cost the plot.
    fn write(
        &self,
        report: &Report<'_>,
        progress: Progress,
        result: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        progress.phase("writing", None);
        let draw = |(destination, is_html): &(Destination, bool)| {
            let plot = Plot::new(report).map_err(|error| Failure::input(format!("--plot: {error}")))?;
            destination
                .write(|out| out.write_all(if *is_html { plot.to_html() } else { plot.to_svg() }.as_bytes()))
        };
        let plot = self.plot.as_ref().map(draw).transpose()?;
        // The bar would cut into a result on the same terminal.
        let _progress = Some(progress).filter(|_| matches!(self.result, Destination::File { .. }));
        match self.result.write(result) {
            Err(Failure::ClosedPipe) => {}
            written => written?.commit()?,
        }
        plot.map_or(Ok(()), crate::output::Staged::commit)
    }
}
