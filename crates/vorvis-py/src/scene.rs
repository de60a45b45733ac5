//! Ground and viewpoints, whose viewsheds are traced when first needed.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyDict};
use vorvis::Number;
use vorvis_io::{SceneReader, Setup, Source};

use crate::answer::Answer;
use crate::arrays::{self, Column};
use crate::cells;
use crate::errors::{invalid, refused, with_hints};
use crate::options::{Keywords, source};
use crate::request::request;
use crate::values::{Any, flag, packed};
use crate::work::{Interrupt, work, work_until};

#[pyclass(frozen, module = "vorvis._native")]
pub(crate) struct Scene {
    setup: Arc<Setup>,
    /// The x and y that it was made from, if any, for a pickle.
    columns: Vec<Column>,
}

impl From<Setup> for Scene {
    fn from(setup: Setup) -> Self {
        Self { setup: setup.into(), columns: Vec::new() }
    }
}

/// What `Scene.read` was given.
pub(crate) fn reader(ground: &Any<'_>, keywords: Bound<'_, PyDict>) -> PyResult<(SceneReader, Source)> {
    let keywords = Keywords(keywords);
    let (mut reader, _) = keywords.common()?;
    keywords.of_files(&mut reader)?;
    keywords.finish()?;
    Ok((reader, source(ground, &"source")?))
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
            let source = Source::Profile(arrays::profile(&columns, &heights, &reader.ground)?.into());
            Ok(Self { setup: reader.read(&source).map_err(refused)?.into(), columns: columns.into() })
        })
    }

    #[staticmethod]
    fn read(py: Python<'_>, source: &Any<'_>, keywords: Bound<'_, PyDict>) -> PyResult<Self> {
        let (reader, source) = reader(source, keywords)?;
        work(py, |_| reader.read(&source).map(Self::from).map_err(refused))
    }

    /// The ground of its plans, with only these viewpoints.
    fn subset(&self, py: Python<'_>, numbers: Vec<usize>) -> PyResult<Self> {
        work(py, |_| self.setup.subset(&numbers).map(Self::from).map_err(refused))
    }

    fn columns<'py>(&self, py: Python<'py>) -> PyResult<Vec<(Any<'py>, &'static str)>> {
        self.columns.iter().map(|column| column.given(py)).collect()
    }

    /// As JSON.
    fn viewpoints(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        work(py, |_| self.setup.viewpoints_json().map_err(refused))
    }

    /// A byte for each pixel of an area: whether it has a verdict.
    fn targets<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyByteArray>> {
        cells::targets(py, self.setup.ground())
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
        let (interrupt, keywords) = (Interrupt::default(), Keywords(keywords));
        let omits_sets = keywords.take("only_changes", flag)?.unwrap_or_default();
        let request = request(command, &keywords, &interrupt)?;
        let answer = work_until(py, &interrupt, |interrupt| {
            self.setup.answer_with_progress(request, |_| interrupt.obey()).map_err(refused)
        })?;
        Ok(Answer { setup: self.setup.clone(), answer, omits_sets })
    }
}
