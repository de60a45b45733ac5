//! A map's positions and labels, as arrays.

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use rayon::prelude::*;
use vorvis::{LabelMap, Position, Viewsheds, VisibleMap};
use vorvis_colvis::internal::{boundaries, reserve};

use crate::errors::{invalid, too_large};
use crate::values::{Any, choice, fraction, number, packed};
use crate::work::work;

enum Stretches<'a> {
    Labels(&'a LabelMap),
    Visible(&'a VisibleMap),
    Viewsheds(&'a Viewsheds),
}

/// Which lists of viewpoints are wanted.
#[derive(Clone, Copy)]
enum Part {
    Regions,
    Points,
    Added,
    Removed,
}

const PARTS: [(&str, Part); 4] = [
    ("regions", Part::Regions),
    ("points", Part::Points),
    ("added", Part::Added),
    ("removed", Part::Removed),
];

#[pyclass(frozen, module = "vorvis._native")]
pub(crate) struct Map(pub(crate) vorvis_io::Answer);

impl Map {
    fn stretches(&self) -> Stretches<'_> {
        let map = self.0.label_map().map(Stretches::Labels).or(self.0.visible_map().map(Stretches::Visible));
        map.unwrap_or_else(|| Stretches::Viewsheds(self.0.scene().expect("a map has a scene").viewsheds()))
    }

    /// Converts the lone points; or else the boundaries of regions, or both ends of each interval of the viewsheds.
    fn positions<T: Send>(&self, are_lone: bool, convert: impl Fn(Position<'_>) -> T + Sync) -> Vec<T> {
        let positions: Vec<Position<'_>> = match (self.stretches(), are_lone) {
            (Stretches::Labels(map), true) => map.points().map(|point| point.position()).collect(),
            (Stretches::Visible(map), true) => map.points().collect(),
            (Stretches::Labels(map), false) => return boundaries(map).map(&convert).collect(),
            (Stretches::Visible(map), false) => {
                let first = map.regions().take(1).map(|region| region.start());
                first.chain(map.regions().map(|region| region.end())).collect()
            }
            (Stretches::Viewsheds(viewsheds), _) => {
                let intervals = viewsheds.iter().flat_map(|viewshed| viewshed.intervals());
                intervals.flat_map(|interval| [interval.start(), interval.end()]).collect()
            }
        };
        positions.into_par_iter().map(&convert).collect()
    }

    /// The number that the user knows a viewpoint by, which differs in a plan.
    fn known_as(&self, viewpoint: usize) -> usize {
        self.0.plan().map_or(viewpoint, |plan| plan.chosen()[viewpoint])
    }

    /// Visits each label. In a visible map, what is seen has the label 0.
    fn each_label(&self, part: Part, mut visit: impl FnMut(&[usize]) -> PyResult<()>) -> PyResult<()> {
        match (self.stretches(), part) {
            (Stretches::Labels(map), Part::Regions) => {
                map.regions().try_for_each(|region| visit(region.viewpoints()))
            }
            (Stretches::Labels(map), Part::Points) => {
                map.points().try_for_each(|point| visit(point.viewpoints()))
            }
            (Stretches::Labels(map), Part::Added) => {
                map.changes().try_for_each(|change| visit(change.added()))
            }
            (Stretches::Labels(map), Part::Removed) => {
                map.changes().try_for_each(|change| visit(change.removed()))
            }
            (Stretches::Visible(map), _) => {
                map.regions().try_for_each(|region| visit(if region.is_visible() { &[0] } else { &[] }))
            }
            (Stretches::Viewsheds(viewsheds), _) => (viewsheds.iter().enumerate())
                .try_for_each(|(at, viewshed)| viewshed.intervals().try_for_each(|_| visit(&[at]))),
        }
    }
}

#[pymethods]
impl Map {
    fn floats<'py>(&self, py: Python<'py>, are_lone: bool) -> PyResult<Bound<'py, PyBytes>> {
        let floats: Vec<f64> = work(py, |_| Ok(self.positions(are_lone, |position| position.to_f64())))?;
        packed(py, &floats, f64::to_ne_bytes)
    }

    fn fractions(&self, py: Python<'_>, are_lone: bool) -> PyResult<Vec<Option<String>>> {
        let exact = |position: Position<'_>| position.to_number().as_ref().map(fraction);
        work(py, |_| Ok(self.positions(are_lone, exact)))
    }

    /// The size of each label, and the members of one label after another.
    fn labels<'py>(
        &self,
        py: Python<'py>,
        part: &Any<'_>,
    ) -> PyResult<(Bound<'py, PyBytes>, Bound<'py, PyBytes>)> {
        let part = choice(PARTS)(part, &"part")?;
        let (mut sizes, mut members) = (Vec::new(), Vec::new());
        work(py, |interrupt| {
            self.each_label(part, |label| {
                interrupt.obey();
                reserve(&mut members, label.len()).map_err(|_| too_large())?;
                members.extend(label.iter().map(|&member| self.known_as(member) as i64));
                sizes.push(label.len() as i64);
                Ok(())
            })
        })?;
        Ok((packed(py, &sizes, i64::to_ne_bytes)?, packed(py, &members, i64::to_ne_bytes)?))
    }

    fn label_at(&self, x: &Any<'_>) -> PyResult<Vec<usize>> {
        let x = &number(x, &"x")?;
        let label = match self.stretches() {
            Stretches::Labels(map) => map.label_at(x),
            Stretches::Visible(map) => map.label_at(x).map(|is_visible| vec![0; is_visible.into()]),
            Stretches::Viewsheds(viewsheds) => (viewsheds.iter().enumerate())
                .filter_map(|(at, viewshed)| viewshed.contains(x).map(|sees| sees.then_some(at)).transpose())
                .collect(),
        };
        Ok(label
            .map_err(|error| invalid("x", error))?
            .into_iter()
            .map(|member| self.known_as(member))
            .collect())
    }
}
