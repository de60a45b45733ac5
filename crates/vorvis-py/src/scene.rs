//! Ground and viewpoints, whose viewsheds are traced when first needed.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use vorvis::errors::VoronoiError;
use vorvis::{Algorithm, Metric, Number, Survey, Voronoi};
use vorvis_io::{Diagnostic, Profile, Question, SceneReader, Setting, Setup, Source};

use crate::answer::{Answer, Subject};
use crate::arrays::{self, Column, Dem};
use crate::errors::{invalid, refused, unanswered, with_hints};
use crate::options::Keywords;
use crate::plan::Plan;
use crate::values::{Any, choice, counting, packed, positive};
use crate::work::{Interrupt, work};

const METRICS: [(&str, Metric); 3] =
    [("euclidean", Metric::Euclidean), ("terrain", Metric::Terrain), ("link", Metric::Link)];
const ALGORITHMS: [(&str, Algorithm); 2] = [("auto", Algorithm::Auto), ("sweep", Algorithm::Sweep)];

#[pyclass(frozen, module = "vorvis._native")]
pub(crate) struct Scene {
    pub(crate) setup: Arc<Setup>,
    traced: OnceLock<vorvis::Scene>,
}

/// The profile or the route.
pub(crate) fn line_of(setup: &Setup) -> PyResult<&Profile> {
    setup.profile().ok_or_else(|| {
        let cause =
            Diagnostic::misuse("this needs a route or a transect; without one, a DEM has only sight lines");
        refused(cause.settled_by(Setting::Route).settled_by(Setting::Transect).in_file(setup.name()))
    })
}

impl Scene {
    fn of(reader: &SceneReader, source: &Source) -> PyResult<Self> {
        Ok(Self { setup: reader.read(source).map_err(refused)?.into(), traced: OnceLock::new() })
    }

    pub(crate) fn trace(&self, interrupt: &Interrupt) -> PyResult<&vorvis::Scene> {
        if let Some(scene) = self.traced.get() {
            return Ok(scene);
        }
        line_of(&self.setup)?;
        // Outside the lock: a thread that holds it may take up another caller's job while it waits.
        let scene = self.setup.scene(|_| interrupt.obey()).map_err(refused)?;
        Ok(self.traced.get_or_init(|| scene))
    }

    fn kind(&self, keywords: &Keywords<'_>) -> PyResult<Voronoi> {
        let metric = keywords.take("metric", choice(METRICS))?.unwrap_or_default();
        if metric != Metric::Euclidean && self.setup.area().is_some() {
            return Err(invalid("metric", VoronoiError::MetricNeedsProfile));
        }
        let algorithm = keywords.take("algorithm", choice(ALGORITHMS))?.unwrap_or_default();
        let kind = Voronoi::new().with_metric(metric).with_algorithm(algorithm);
        kind.with_order(keywords.take("order", counting)?.unwrap_or(1)).map_err(unanswered)
    }
}

#[pymethods]
impl Scene {
    #[staticmethod]
    fn of_arrays(
        py: Python<'_>,
        x: (Any<'_>, String),
        y: (Any<'_>, String),
        keywords: Bound<'_, PyDict>,
    ) -> PyResult<Self> {
        let keywords = Keywords(keywords);
        let (reader, heights) = keywords.common()?;
        keywords.finish()?;
        let columns = [Column::new(&x, "x")?, Column::new(&y, "y")?];
        work(py, |_| {
            Self::of(&reader, &Source::Profile(arrays::profile(&columns, &heights, &reader.ground)?.into()))
        })
    }

    #[staticmethod]
    fn read(py: Python<'_>, source: &Any<'_>, keywords: Bound<'_, PyDict>) -> PyResult<Self> {
        let keywords = Keywords(keywords);
        let (mut reader, _) = keywords.common()?;
        keywords.of_files(&mut reader)?;
        keywords.finish()?;
        let source = match (source.cast::<Dem>(), source.extract::<Vec<PathBuf>>()) {
            (Ok(dem), _) => Source::Dem(dem.get().0.clone()),
            (_, Ok(paths)) if !paths.is_empty() => Source::Files(paths),
            _ => return Err(invalid("source", "it must be a path, a list of paths, or a vorvis.Dem")),
        };
        work(py, |_| Self::of(&reader, &source))
    }

    fn notes(&self) -> Vec<String> {
        self.setup.notes().iter().map(with_hints).collect()
    }

    fn name(&self) -> &str {
        self.setup.name()
    }

    fn viewpoint_count(&self) -> usize {
        self.setup.viewpoint_count()
    }

    fn has_line(&self) -> bool {
        self.setup.profile().is_some()
    }

    fn units(&self) -> (String, String) {
        (self.setup.units().x().to_string(), self.setup.units().y().to_string())
    }

    /// x and y of each vertex in turn.
    fn vertices<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let (terrain, units) = (line_of(&self.setup)?.terrain(), self.setup.units());
        let floats: Vec<f64> = py.detach(|| {
            let exact = terrain
                .vertices()
                .flat_map(|vertex| [vertex.x.clone(), units.height_from_terrain(&vertex.y)]);
            exact.map(|number: Number| number.to_f64()).collect()
        });
        packed(py, &floats, f64::to_ne_bytes)
    }

    /// Answers the command of this name.
    fn ask(&self, py: Python<'_>, command: &Any<'_>, keywords: Bound<'_, PyDict>) -> PyResult<Answer> {
        let kind = self.kind(&Keywords(keywords))?;
        let questions = [
            ("voronoi", Question::Voronoi(kind)),
            ("colored", Question::Colored),
            ("changes", Question::ColoredChanges),
            ("visible", Question::Visible),
            ("viewshed", Question::Viewsheds),
            ("min-range", Question::MinRange),
            ("stats", Question::Stats(kind)),
        ];
        let question = choice(questions)(command, &"command")?;
        work(py, |interrupt| Answer::to(question, &self.setup, self.trace(interrupt)?))
    }

    fn site(&self, py: Python<'_>, keywords: Bound<'_, PyDict>) -> PyResult<Plan> {
        Plan::new(py, self, &Keywords(keywords))
    }

    fn sightlines(&self, py: Python<'_>, frequency: Option<Any<'_>>) -> PyResult<Answer> {
        let frequency = frequency.map(|value| positive(&value, &"frequency")).transpose()?;
        let survey = frequency.iter().try_fold(Survey::new(), Survey::with_frequency).map_err(unanswered)?;
        let lines = work(py, |_| self.setup.sightlines(survey).map_err(refused))?;
        Ok(Answer { setup: self.setup.clone(), subject: Subject::Lines(lines) })
    }
}
