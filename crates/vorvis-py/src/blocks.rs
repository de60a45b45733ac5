//! An area whose blocks are mapped apart, for `lazy_map`.

use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{refused, with_hints};
use crate::scene::{Scene, reader};
use crate::values::Any;
use crate::work::work;

#[pyclass(frozen, module = "vorvis._native")]
pub(crate) struct Blocks(vorvis_io::internal::Blocks);

#[pymethods]
impl Blocks {
    #[new]
    fn new(py: Python<'_>, source: &Any<'_>, keywords: Bound<'_, PyDict>) -> PyResult<Self> {
        let (reader, source) = reader(source, keywords)?;
        work(py, |_| vorvis_io::internal::Blocks::read(&reader, &source).map(Self).map_err(refused))
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes().map(|note| with_hints(&note)).collect()
    }

    fn size(&self) -> [usize; 2] {
        self.0.size()
    }

    fn cut(
        &self,
        py: Python<'_>,
        columns: (i64, i64),
        rows: (i64, i64),
    ) -> PyResult<Option<(Scene, Vec<usize>)>> {
        let block = work(py, |_| self.0.cut(columns.0..columns.1, rows.0..rows.1).map_err(refused))?;
        Ok(block.map(|(setup, numbers)| (setup.into(), numbers)))
    }
}
