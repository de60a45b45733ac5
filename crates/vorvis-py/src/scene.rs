//! Ground and viewpoints, whose viewsheds are traced when first needed.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use vorvis::{Algorithm, Goal, Metric, Number, Siting, Survey, Voronoi};
use vorvis_common::internal::Spelling;
use vorvis_io::internal::only_goal;
use vorvis_io::{Question, Request, SceneReader, Setup, Source};

use crate::answer::Answer;
use crate::arrays::{self, Column, Dem};
use crate::errors::{invalid, refused, with_hints};
use crate::options::Keywords;
use crate::values::{Any, choice, counting, each, not_negative, packed, positive, seconds, whole};
use crate::work::work;

#[pyclass(frozen, module = "vorvis._native")]
pub(crate) struct Scene {
    setup: Arc<Setup>,
}

impl Scene {
    fn of(reader: &SceneReader, source: &Source) -> PyResult<Self> {
        Ok(Self { setup: reader.read(source).map_err(refused)?.into() })
    }
}

fn kind(keywords: &Keywords<'_>) -> PyResult<Voronoi> {
    let metric = keywords.take("metric", choice(Metric::WORDS))?.unwrap_or_default();
    let algorithm = keywords.take("algorithm", choice(Algorithm::WORDS))?.unwrap_or_default();
    let kind = Voronoi::new().with_metric(metric).with_algorithm(algorithm);
    kind.with_order(keywords.take("order", counting)?.unwrap_or(1)).map_err(|error| invalid("order", error))
}

fn siting(keywords: &Keywords<'_>) -> PyResult<Siting> {
    let goal = only_goal([
        keywords.take("times", counting)?.map(Goal::Times),
        keywords.take("max_gap", not_negative)?.map(Goal::MaxGap),
        keywords.take("share", not_negative)?.map(Goal::Share),
        keywords.take("towers", whole)?.map(Goal::Towers),
        keywords.take("budget", not_negative)?.map(Goal::Budget),
    ]);
    let goal = goal.map_err(|conflict| PyValueError::new_err(Spelling::Keywords.spell(&conflict)))?;
    let mut siting = Siting::new().with_goal(goal).map_err(|error| invalid("share", error))?;
    if let Some(limit) = keywords.take("time_limit", seconds)? {
        siting = siting.with_time_limit(limit);
    }
    if let Some(existing) = keywords.take("existing", each(whole))? {
        siting = siting.with_existing(existing);
    }
    match keywords.take("costs", each(not_negative))? {
        Some(costs) => siting.with_costs(costs).map_err(|error| invalid("costs", error)),
        None => Ok(siting),
    }
}

fn survey(keywords: &Keywords<'_>) -> PyResult<Survey> {
    let Some(frequency) = keywords.take("frequency", positive)? else { return Ok(Survey::new()) };
    Survey::new().with_frequency(frequency).map_err(|error| invalid("frequency", error))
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
        let no_line = || invalid(self.name(), "only a profile or a route has vertices");
        let (terrain, units) = (self.setup.ground().terrain().ok_or_else(no_line)?, self.setup.units());
        let floats: Vec<f64> = py.detach(|| {
            let exact = terrain
                .vertices()
                .flat_map(|vertex| [vertex.x.clone(), units.height_from_terrain(&vertex.y)]);
            exact.map(|number: Number| number.to_f64()).collect()
        });
        packed(py, &floats, f64::to_ne_bytes)
    }

    /// Answers the command of this name.
    fn ask(&self, py: Python<'_>, command: &str, keywords: Bound<'_, PyDict>) -> PyResult<Answer> {
        let keywords = &Keywords(keywords);
        let request: Request = match command {
            "voronoi" => Question::Voronoi(kind(keywords)?).into(),
            "colored" => Question::Colored.into(),
            "changes" => Question::ColoredChanges.into(),
            "visible" => Question::Visible.into(),
            "viewshed" => Question::Viewsheds.into(),
            "min-range" => Question::MinRange.into(),
            "stats" => Question::Stats(kind(keywords)?).into(),
            "site" => siting(keywords)?.into(),
            "sightlines" => survey(keywords)?.into(),
            _ => return Err(invalid(command, "there is no such command")),
        };
        let answer = work(py, |interrupt| {
            self.setup.answer_with_progress(request, |_| interrupt.obey()).map_err(refused)
        })?;
        Ok(Answer { setup: self.setup.clone(), answer })
    }
}
