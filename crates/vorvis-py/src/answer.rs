//! What a scene answered: its figures, its text in each format, and its picture.

use std::io::{self, Write};
use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use vorvis::{Complexity, CurvePoint, MinRange, Number, Reach, Scene, Sightline, Sightlines};
use vorvis_colvis::internal::reserve;
use vorvis_io::{Format, Question, Report, Setup};
use vorvis_plot::Plot;

use crate::errors::{invalid, too_large, unanswered};
use crate::map::{Map, Stretches};
use crate::scene::line_of;
use crate::values::{Any, choice, fraction, packed};
use crate::work::work;

const CURVATURE_HINT: &str =
    "over 5 km the Earth's curvature matters; try curvature='light', or curvature='radio'";

#[derive(Clone, Copy)]
enum Output {
    Text(Format),
    Svg,
    Html,
}

const OUTPUTS: [(&str, Output); 7] = [
    ("table", Output::Text(Format::Table)),
    ("json", Output::Text(Format::Json)),
    ("csv", Output::Text(Format::Csv)),
    ("geojson", Output::Text(Format::GeoJson)),
    ("kml", Output::Text(Format::Kml)),
    ("svg", Output::Svg),
    ("html", Output::Html),
];

pub(crate) enum Found {
    Map(Arc<Stretches>),
    MinRange(MinRange),
    Stats(Complexity),
}

pub(crate) enum Subject {
    Question(Scene, Question, Found),
    Plan(Scene, vorvis::Plan, Vec<CurvePoint>),
    Lines(Sightlines),
}

#[pyclass(frozen, module = "vorvis._native")]
pub(crate) struct Answer {
    pub(crate) setup: Arc<Setup>,
    pub(crate) subject: Subject,
}

/// Text that fails, and does not end the process, when it outgrows the memory.
#[derive(Default)]
struct Buffer(Vec<u8>);

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        reserve(&mut self.0, bytes.len()).map_err(|_| io::ErrorKind::OutOfMemory)?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A reach's viewpoint, distance, position, and the exact squared distance and position.
type ReachRow = (usize, f64, f64, Option<String>, Option<String>);

type Measure<'a> = &'a dyn Fn(&Sightline) -> f64;

fn other_kind() -> PyErr {
    PyValueError::new_err("this is another kind of answer")
}

impl Answer {
    pub(crate) fn to(question: Question, setup: &Arc<Setup>, scene: &Scene) -> PyResult<Self> {
        let viewsheds = scene.viewsheds();
        let map = |stretches| Found::Map(Arc::new(stretches));
        let found = match question {
            Question::Voronoi(kind) => map(Stretches::Labels(kind.try_map(viewsheds).map_err(unanswered)?)),
            Question::Visible => map(Stretches::Visible(viewsheds.try_visible_map().map_err(unanswered)?)),
            Question::Viewsheds => map(Stretches::Viewsheds(viewsheds.clone())),
            Question::MinRange => Found::MinRange(MinRange::try_new(viewsheds).map_err(unanswered)?),
            Question::Stats(kind) => Found::Stats(kind.try_complexity(viewsheds).map_err(unanswered)?),
            _ => map(Stretches::Labels(viewsheds.try_colored_map().map_err(unanswered)?)),
        };
        Ok(Self { setup: setup.clone(), subject: Subject::Question(scene.clone(), question, found) })
    }

    fn report(&self) -> PyResult<Report<'_>> {
        let setup = &*self.setup;
        let report = match (&self.subject, setup.area().filter(|_| setup.profile().is_none())) {
            (Subject::Lines(lines), Some(area)) => Report::of_sightlines_in(area, lines),
            (Subject::Lines(lines), None) => Report::of_sightlines(line_of(setup)?, lines),
            (Subject::Question(scene, question, _), _) => {
                Report::try_new(line_of(setup)?, scene, *question).map_err(unanswered)?
            }
            (Subject::Plan(scene, plan, curve), _) => {
                Report::of_plan(line_of(setup)?, scene, plan).map_err(unanswered)?.with_curve(curve)
            }
        };
        Ok(report.with_offsets(setup.offsets()).with_curvature_hint(CURVATURE_HINT))
    }

    fn lines(&self) -> PyResult<&Sightlines> {
        if let Subject::Lines(lines) = &self.subject { Ok(lines) } else { Err(other_kind()) }
    }
}

#[pymethods]
impl Answer {
    fn render<'py>(&self, py: Python<'py>, format: &Any<'_>) -> PyResult<Bound<'py, PyBytes>> {
        let (output, name) = (choice(OUTPUTS)(format, &"format")?, self.setup.name());
        let bytes = work(py, |_| {
            let (report, mut text) = (self.report()?, Buffer::default());
            let plot = || Plot::new(&report).map_err(|error| invalid(name, error));
            match output {
                Output::Svg => Ok(plot()?.to_svg().into_bytes()),
                Output::Html => Ok(plot()?.to_html().into_bytes()),
                Output::Text(format) => match report.write(format, &mut text) {
                    Ok(()) => Ok(text.0),
                    Err(error) if error.kind() == io::ErrorKind::OutOfMemory => Err(too_large()),
                    Err(error) => Err(invalid(name, error)),
                },
            }
        })?;
        packed(py, &bytes, u8::to_ne_bytes)
    }

    fn names(&self) -> Vec<Option<&str>> {
        let viewpoints = match &self.subject {
            Subject::Question(scene, ..) | Subject::Plan(scene, ..) => scene.viewpoints(),
            Subject::Lines(lines) => lines.viewpoints(),
        };
        viewpoints.iter().map(vorvis::Viewpoint::name).collect()
    }

    fn map(&self) -> PyResult<Map> {
        let Subject::Question(_, _, Found::Map(stretches)) = &self.subject else { return Err(other_kind()) };
        Ok(Map { stretches: stretches.clone(), numbers: None })
    }

    /// The overall reach, and that of each viewpoint that has one.
    fn reaches(&self, py: Python<'_>) -> PyResult<(Option<ReachRow>, Vec<ReachRow>)> {
        let Subject::Question(scene, _, Found::MinRange(range)) = &self.subject else {
            return Err(other_kind());
        };
        let row = |reach: Reach<'_>| {
            let [squared, x] = [reach.distance_squared().to_number(), reach.position().to_number()];
            let [squared, x] = [squared, x].map(|number| number.as_ref().map(fraction));
            (reach.viewpoint(), reach.distance(), reach.position().to_f64(), squared, x)
        };
        let each =
            || (0..scene.viewpoints().len()).filter_map(|at| range.of_viewpoint(at)).map(row).collect();
        work(py, |_| Ok((range.overall().map(row), each())))
    }

    fn sizes(&self) -> PyResult<([usize; 4], u64, Vec<String>)> {
        let Subject::Question(_, _, Found::Stats(sizes)) = &self.subject else { return Err(other_kind()) };
        let departures = sizes.departures().iter().map(ToString::to_string).collect();
        Ok((
            [sizes.vertices(), sizes.viewpoints(), sizes.colored(), sizes.voronoi()],
            sizes.bound(),
            departures,
        ))
    }

    /// One field of every sight line, as floats.
    fn line_field<'py>(&self, py: Python<'py>, field: &Any<'_>) -> PyResult<Bound<'py, PyBytes>> {
        let to_y_unit = self.setup.units().height_from_terrain(&Number::ONE).to_f64();
        let fields: [(&str, Measure<'_>); 9] = [
            ("first", &|line| line.from() as f64),
            ("second", &|line| line.to() as f64),
            ("distance", &|line| line.distance()),
            ("clear", &|line| line.is_clear().into()),
            ("clearance", &|line| line.clearance() * to_y_unit),
            ("at", &|line| line.at()),
            ("raise_first", &|line| line.raise_from() * to_y_unit),
            ("raise_second", &|line| line.raise_to() * to_y_unit),
            ("fresnel", &|line| line.fresnel().unwrap_or(f64::NAN)),
        ];
        let values: Vec<f64> = self.lines()?.lines().iter().map(choice(fields)(field, &"field")?).collect();
        packed(py, &values, f64::to_ne_bytes)
    }

    fn groups(&self, py: Python<'_>) -> PyResult<Vec<Vec<usize>>> {
        work(py, |_| Ok(self.lines()?.groups()))
    }
}
