//! Where a command's result, its plot and its saved list go.

use std::path::Path;

use vorvis_common::internal::Spelling;
use vorvis_io::internal::is_dash;
use vorvis_io::{Answer, Format, Report, Setup};
use vorvis_plot::Plot;

use crate::args::OutputArgs;
use crate::failure::Failure;
use crate::output::{Destination, Staged};
use crate::progress::Progress;
use crate::values::format_of;

pub(crate) struct Delivery {
    result: Destination,
    /// With none, the result is the ground's line as CSV.
    format: Option<Format>,
    /// Where, and whether as HTML.
    plot: Option<(Destination, bool)>,
    saved: Option<(Destination, Format)>,
}

impl Delivery {
    /// Refuses what cannot work before any work is done, and starts the threads.
    pub(crate) fn prepare(
        args: &OutputArgs,
        format: Option<Format>,
        save: Option<&Path>,
        inputs: &[&Path],
    ) -> Result<Self, Failure> {
        if inputs.iter().filter(|path| is_dash(path)).count() > 1 {
            return Err(Failure::usage("two inputs cannot both come from standard input"));
        }
        let to = |path: &Path| Destination::new(Some(path), inputs);
        let result = Destination::new(args.output.as_deref(), inputs)?;
        let plot = args.plot.as_ref().map(|plot| to(&plot.path).map(|to| (to, plot.is_html))).transpose()?;
        let saved = save
            .map(|path| to(path).map(|to| (to, format_of(path).map_or(Format::Csv, |named| named.1))))
            .transpose()?;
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
        Ok(Self { result, format, plot, saved })
    }

    pub(crate) fn has_plot(&self) -> bool {
        self.plot.is_some()
    }

    /// Refuses a format for maps, if the ground has no place on the Earth.
    pub(crate) fn check(&self, setup: &Setup) -> Result<(), Failure> {
        if !setup.ground().is_on_earth()
            && self.saved.iter().map(|saved| saved.1).chain(self.format).any(Format::needs_places)
        {
            return Err(Failure::input(format!(
                "{}: geojson or kml needs a georeferenced profile: a raster, a track, or a table of lat and lon",
                setup.name()
            )));
        }
        Ok(())
    }

    /// Files take their names only once all are complete. A closed pipe costs none of them.
    pub(crate) fn send(&self, setup: &Setup, answer: &Answer, progress: Progress) -> Result<(), Failure> {
        let report = &Report::of(answer).with_hints(Spelling::Flags);
        progress.phase("writing", None);
        let draw = |(destination, is_html): &(Destination, bool)| {
            let plot = Plot::new(report).map_err(|error| Failure::input(format!("--plot: {error}")))?;
            destination
                .write(|out| out.write_all(if *is_html { plot.to_html() } else { plot.to_svg() }.as_bytes()))
        };
        let plot = self.plot.as_ref().map(draw).transpose()?;
        let saved =
            self.saved.as_ref().map(|(to, format)| to.write(|out| report.write(*format, out))).transpose()?;
        // The bar would cut into a result on the same terminal.
        let _progress = Some(progress).filter(|_| matches!(self.result, Destination::File { .. }));
        let written = self.result.write(|out| match (self.format, setup.profile()) {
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
