//! Where a command's result, its plot and its saved list go.

use std::io::{IsTerminal, stdout};
use std::path::Path;

use vorvis_common::internal::Spelling;
use vorvis_io::internal::is_dash;
use vorvis_io::{Answer, Format, Report, Request, Setup};
use vorvis_plot::Plot;

use crate::args::OutputArgs;
use crate::failure::Failure;
use crate::output::{Destination, Staged};
use crate::progress::Progress;
use crate::values::{format_of, saved_format};

/// What the result is.
#[derive(Clone, Copy)]
pub(crate) enum Wanted {
    /// The answer, in any format that was asked for.
    Report(Option<Format>),
    /// The ground's line, as CSV.
    Vertices,
}

pub(crate) struct Delivery {
    result: Destination,
    wanted: Wanted,
    /// The name of the result's file, and the format that this suggests.
    named: Option<(String, (&'static str, Format))>,
    /// Where, and whether as HTML.
    plot: Option<(Destination, bool)>,
    title: String,
    saved: Option<(Destination, Format)>,
    omits_sets: bool,
}

impl Delivery {
    /// Refuses what cannot work before any work is done, and starts the threads.
    pub(crate) fn prepare(
        args: &OutputArgs,
        wanted: Wanted,
        save: Option<&Path>,
        inputs: &[&Path],
    ) -> Result<Self, Failure> {
        if inputs.iter().filter(|path| is_dash(path)).count() > 1 {
            return Err(Failure::usage("two inputs cannot both come from standard input"));
        }
        let to = |path: &Path| Destination::new(Some(path), inputs);
        let result = Destination::new(args.output.as_deref(), inputs)?;
        let plot = args.plot.as_ref().map(|plot| to(&plot.path).map(|to| (to, plot.is_html))).transpose()?;
        let saved = save.map(|path| to(path).map(|to| (to, saved_format(path)))).transpose()?;
        let all: Vec<&Destination> =
            [Some(&result), plot.as_ref().map(|plot| &plot.0), saved.as_ref().map(|saved| &saved.0)]
                .into_iter()
                .flatten()
                .collect();
        if (1..all.len()).any(|at| all[..at].iter().any(|earlier| earlier.collides_with(all[at]))) {
            return Err(Failure::usage("two outputs cannot go to the same file"));
        }
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(args.threads.map_or(0, usize::from))
            .use_current_thread();
        pool.build_global().map_err(|error| Failure::input(format!("cannot start the threads: {error}")))?;
        let named =
            args.output.as_deref().and_then(|path| Some((path.display().to_string(), format_of(path)?)));
        Ok(Self {
            result,
            wanted,
            named,
            plot,
            title: args.title.clone().unwrap_or_default(),
            saved,
            omits_sets: args.omits_sets,
        })
    }

    pub(crate) fn has_plot(&self) -> bool {
        self.plot.is_some()
    }

    /// The format of the result, unless that is the line's vertices. It refuses those that do not suit the ground.
    pub(crate) fn format(
        &self,
        setup: &Setup,
        request: &Request,
        progress: &Progress,
    ) -> Result<Option<Format>, Failure> {
        let refusal = |format: Format| request.refusal(format, setup.ground());
        let format = match (self.wanted, &self.named) {
            (Wanted::Vertices, _) => return Ok(None),
            (Wanted::Report(Some(format)), _) => format,
            (_, Some((_, (_, named)))) if named.is_raster() && refusal(Format::GeoTiff).is_none() => *named,
            (_, Some((name, (word, named)))) => {
                let hint =
                    refusal(*named).map_or(format!("add --format {word}"), |why| Spelling::Flags.spell(why));
                progress.say(&format!("warning: {name} gets the table for people\n  hint: {hint}"));
                Format::Table
            }
            (_, None) => Format::Table,
        };
        let mut formats = self.saved.iter().map(|saved| saved.1).chain([format]);
        if let Some(why) = formats.find_map(refusal) {
            return Err(Failure::input(format!("{}: {}", setup.name(), Spelling::Flags.spell(why))));
        }
        if format.is_raster() && matches!(self.result, Destination::StandardOutput) && stdout().is_terminal()
        {
            return Err(Failure::usage("a raster is no text for a terminal; give -o FILE"));
        }
        Ok(Some(format))
    }

    /// Files take their names only once all are complete. A closed pipe costs none of them.
    pub(crate) fn send(
        &self,
        setup: &Setup,
        answer: &Answer,
        format: Option<Format>,
        progress: Progress,
    ) -> Result<(), Failure> {
        let report = Report::of(answer).with_hints(Spelling::Flags);
        let report = &if self.omits_sets { report.with_only_changes() } else { report };
        progress.phase("writing", None);
        let draw = |(destination, is_html): &(Destination, bool)| {
            let plot = Plot::new(report).map_err(|error| Failure::input(format!("--plot: {error}")))?;
            let plot = plot.with_title(&self.title);
            destination
                .write(|out| out.write_all(if *is_html { plot.to_html() } else { plot.to_svg() }.as_bytes()))
        };
        let plot = self.plot.as_ref().map(draw).transpose()?;
        let saved =
            self.saved.as_ref().map(|(to, format)| to.write(|out| report.write(*format, out))).transpose()?;
        // The bar would cut into a result on the same terminal.
        let _progress = matches!(self.result, Destination::File { .. }).then_some(progress);
        let written = self.result.write(|out| match (format, setup.profile()) {
            (None, Some(line)) => line.write_csv(out),
            (format, _) => report.write(format.unwrap_or_default(), out),
        });
        match written {
            Err(Failure::ClosedPipe) => {}
            written => written?.commit()?,
        }
        plot.into_iter().chain(saved).try_for_each(Staged::commit)
    }
}
