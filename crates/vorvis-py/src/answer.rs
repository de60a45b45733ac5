//! What a scene answered: its figures, its text in each format, and its picture.

use std::io::{self, Write};
use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes};
use vorvis::{CurvePoint, Number, Reach, Sightline};
use vorvis_colvis::internal::reserve;
use vorvis_common::internal::Spelling;
use vorvis_io::{Format, Report, Setup};
use vorvis_plot::Plot;

use crate::cells;
use crate::errors::{invalid, refused, too_large, with_hints};
use crate::map::Map;
use crate::values::{Any, choice, fraction, packed, seconds};
use crate::work::work;

#[pyclass(frozen, module = "vorvis._native")]
pub(crate) struct Answer {
    pub(crate) setup: Arc<Setup>,
    pub(crate) answer: vorvis_io::Answer,
    /// Whether the features of changes leave out the whole sets.
    pub(crate) omits_sets: bool,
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

/// A number of new towers, the length and the share that they cover, whether that is proven the most, and their cost.
type CurveRow = (usize, f64, f64, bool, f64);

/// A plan's goal in words, its exact cost and bound, whether it is proven the best, and its figures.
type Verdict = (String, String, String, bool, [f64; 5]);

/// One part of an answer, which other kinds lack.
fn part<T>(part: Option<T>) -> PyResult<T> {
    part.ok_or_else(|| PyValueError::new_err("this is another kind of answer"))
}

#[pymethods]
impl Answer {
    fn render<'py>(
        &self,
        py: Python<'py>,
        format: &Any<'_>,
        title: Option<&str>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let (name, report) = (self.setup.name(), Report::of(&self.answer).with_hints(Spelling::Keywords));
        let report = if self.omits_sets { report.with_only_changes() } else { report };
        let plot = || {
            Plot::new(&report)
                .map(|plot| plot.with_title(title.unwrap_or_default()))
                .map_err(|error| invalid(name, error))
        };
        let bytes = match format.extract::<String>().as_deref() {
            Ok("svg") => work(py, |_| Ok(plot()?.to_svg().into_bytes())),
            Ok("html") => work(py, |_| Ok(plot()?.to_html().into_bytes())),
            _ => {
                let (format, mut text) =
                    (choice(Format::WORDS)(format, &"format, if not 'svg' or 'html'")?, Buffer::default());
                work(py, |_| match report.write(format, &mut text) {
                    Ok(()) => Ok(text.0),
                    Err(error) if error.kind() == io::ErrorKind::OutOfMemory => Err(too_large()),
                    Err(error) => Err(invalid(name, error)),
                })
            }
        };
        packed(py, &bytes?, u8::to_ne_bytes)
    }

    fn notes(&self) -> Vec<String> {
        self.answer.notes().iter().map(with_hints).collect()
    }

    /// The columns and rows of an area's map, its transform and its coordinate system.
    fn grid(&self) -> PyResult<([usize; 2], [f64; 6], Option<&str>)> {
        let place = cells::georeference(self.answer.ground())?;
        Ok((place.size, place.transform, place.crs.as_deref()))
    }

    fn cells<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyByteArray>, &'static str)> {
        cells::values(py, &self.answer)
    }

    fn names(&self) -> Vec<Option<&str>> {
        self.setup.sites().iter().map(|site| site.name.as_deref()).collect()
    }

    fn map(&self) -> PyResult<Map> {
        let of_area = || PyValueError::new_err("an area has cells, not regions; call to_numpy()");
        self.answer.scene().map(|_| Map(self.answer.clone())).ok_or_else(of_area)
    }

    /// For each tower of a plan: its number, whether it stands already, its cost, and the length that it alone covers.
    fn towers(&self) -> PyResult<Vec<(usize, bool, f64, f64)>> {
        let towers = part(self.answer.plan())?.towers().iter();
        Ok(towers
            .map(|tower| {
                (tower.viewpoint(), tower.is_existing(), tower.cost().to_f64(), tower.covered_alone())
            })
            .collect())
    }

    fn verdict(&self) -> PyResult<Verdict> {
        let plan = part(self.answer.plan())?;
        let figures = [
            plan.covered(),
            plan.covered_share(),
            plan.coverable(),
            plan.coverable_share(),
            plan.bound().to_f64(),
        ];
        let bound = match plan.bound() {
            vorvis::Bound::Cost(cost) => cost.clone(),
            length => Number::try_from(length.to_f64()).map_err(|error| invalid("bound", error))?,
        };
        let goal = if self.answer.area_map().is_some() {
            format!("{:#}", plan.goal())
        } else {
            plan.goal().to_string()
        };
        Ok((goal, fraction(plan.cost()), fraction(&bound), plan.is_optimal(), figures))
    }

    /// Its curve, and the answer that draws it.
    fn curve(&self, py: Python<'_>, time_limit: &Any<'_>) -> PyResult<(Vec<CurveRow>, Self)> {
        let limit = seconds(time_limit, &"time_limit")?;
        let answer = work(py, |interrupt| {
            self.setup.with_curve(&self.answer, limit, Some(interrupt.flag())).map_err(refused)
        })?;
        let row = |point: &CurvePoint| {
            (point.towers(), point.covered(), point.covered_share(), point.is_optimal(), point.cost())
        };
        Ok((
            answer.curve().iter().map(row).collect(),
            Self { setup: self.setup.clone(), answer, omits_sets: false },
        ))
    }

    /// The overall reach, and that of each viewpoint that has one.
    fn reaches(&self, py: Python<'_>) -> PyResult<(Option<ReachRow>, Vec<ReachRow>)> {
        let range = part(self.answer.min_range())?;
        let row = |reach: Reach<'_>| {
            let [squared, x] = [reach.distance_squared().to_number(), reach.position().to_number()];
            let [squared, x] = [squared, x].map(|number| number.as_ref().map(fraction));
            (reach.viewpoint(), reach.distance(), reach.position().to_f64(), squared, x)
        };
        let each =
            || (0..self.setup.viewpoint_count()).filter_map(|at| range.of_viewpoint(at)).map(row).collect();
        work(py, |_| Ok((range.overall().map(row), each())))
    }

    fn sizes(&self) -> PyResult<([usize; 4], u64, Vec<String>)> {
        let sizes = part(self.answer.complexity())?;
        let departures = sizes.departures().iter().map(ToString::to_string).collect();
        Ok((
            [sizes.vertices(), sizes.viewpoints(), sizes.colored(), sizes.voronoi()],
            sizes.bound(),
            departures,
        ))
    }

    /// One field of every sight line, as floats.
    fn line_field<'py>(&self, py: Python<'py>, field: &Any<'_>) -> PyResult<Bound<'py, PyBytes>> {
        let to_y_unit = self.setup.units().y_factor();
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
        let values: Vec<f64> =
            part(self.answer.sightlines())?.lines().iter().map(choice(fields)(field, &"field")?).collect();
        packed(py, &values, f64::to_ne_bytes)
    }

    fn groups(&self, py: Python<'_>) -> PyResult<Vec<Vec<usize>>> {
        work(py, |_| Ok(part(self.answer.sightlines())?.groups()))
    }
}
