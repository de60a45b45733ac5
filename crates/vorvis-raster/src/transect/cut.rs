//! Samples a DEM along a transect.

use rayon::prelude::*;
use vorvis_common::internal::{Course, Result, to_thousandths};
use vorvis_common::{Diagnostic, Unit};
use vorvis_exact::Number;

use super::line::Line;
use super::request::Transect;
use crate::dem::Dem;
use crate::grid::{Cell, Window};
use crate::heights::Seen;

/// A void with less weight than this does not spoil a sample: the line runs along its neighbours' centres.
const NEGLIGIBLE_WEIGHT: f64 = 1e-3;

/// The heights along a [`Transect`].
#[derive(Clone, Debug)]
pub struct Section {
    samples: Vec<(Number, Option<Number>)>,
    notes: Vec<Diagnostic>,
    course: Option<Course>,
    first_void: Option<String>,
    has_guessed_voids: bool,
}

impl Section {
    /// Each distance from the start, and the height there, or `None` in a void. Distances are in metres.
    /// So are heights, unless the DEM was [given a unit](Dem::with_height_unit).
    pub fn samples(&self) -> &[(Number, Option<Number>)] {
        &self.samples
    }

    /// What had to be assumed.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    #[doc(hidden)]
    pub fn course(&self) -> Option<&Course> {
        self.course.as_ref()
    }

    /// What and where the first void is, and whether a value was only guessed to mark one.
    #[doc(hidden)]
    pub fn first_void(&self) -> Option<(&str, bool)> {
        self.first_void.as_deref().map(|void| (void, self.has_guessed_voids))
    }
}

impl Dem {
    /// Reads the heights along a transect. Its step is in metres.
    ///
    /// # Errors
    /// If the line leaves the DEM, or a file cannot be read.
    pub fn cut(&self, transect: &Transect) -> Result<Section> {
        self.cut_with_step_in(Unit::Metre, transect)
    }

    #[doc(hidden)]
    pub fn cut_with_step_in(&self, unit: Unit, transect: &Transect) -> Result<Section> {
        let dem = match &transect.crs {
            Some(definition) => self.clone().with_crs(definition)?,
            None => self.clone(),
        };
        let step = transect.step.as_ref().map(|step| (step * &unit.metres()).to_f64());
        section(&dem.around(&transect.locations())?, transect, step)
            .map_err(|error| error.in_file(self.name()))
    }
}

fn section(dem: &Dem, transect: &Transect, step: Option<f64>) -> Result<Section> {
    let line = Line::new(dem, transect)?;
    let stations = line.stations(step)?;
    let around = |spot: [f64; 2]| dem.grid.neighbours(spot);
    let mut cells: Vec<Cell> =
        stations.iter().flat_map(|station| around(station.spot).map(|(cell, _)| cell)).collect();
    cells.sort_unstable_by_key(by_rows);
    cells.dedup();
    let (heights, seen) = fetch(dem, &cells)?;

    let metres_per_unit = dem.height_unit().metres().to_f64();
    let mut first_void = None;
    let mut height = |spot: [f64; 2]| {
        let (mut sum, mut total, mut void) = (0.0, 0.0, None);
        for (cell, weight) in around(spot) {
            match heights[cells.partition_point(|other| by_rows(other) < by_rows(&cell))] {
                height if height.is_nan() && weight > 0.0 => void = void.or(Some(cell)),
                height if height.is_nan() => {}
                height => (sum, total) = (sum + weight * height, total + weight),
            }
        }
        if total <= 1.0 - NEGLIGIBLE_WEIGHT {
            first_void = first_void.or(void);
            return None;
        }
        to_thousandths(sum / total / metres_per_unit)
    };
    let samples = stations
        .iter()
        .map(|station| (Number::from(station.millimetres) / Number::from(1000), height(station.spot)));
    let samples = samples.collect();
    let notes = dem.doubts(bounds(cells.iter().copied()).unwrap_or(dem.grid.window()), seen).into_iter();
    let because = seen.remark_on_marker().map_or(String::new(), |remark| format!(", as {remark}"));
    Ok(Section {
        samples,
        notes: notes.map(|note| note.in_file(dem.name())).collect(),
        course: line.course(),
        first_void: first_void.map(|cell| dem.describe_void(cell) + &because),
        has_guessed_voids: seen.marker.is_some(),
    })
}

fn by_rows(&[column, row]: &Cell) -> [i64; 2] {
    [row, column]
}

fn bounds(cells: impl Iterator<Item = Cell>) -> Option<Window> {
    cells.map(|cell| Window::at(cell, [1, 1])).reduce(Window::with)
}

/// The metres at cells that are sorted by rows, with NaN for a void. Each block that holds any is read once.
fn fetch(dem: &Dem, cells: &[Cell]) -> Result<(Vec<f64>, Seen)> {
    let (mut heights, mut seen) = (vec![f64::NAN; cells.len()], Seen::default());
    for (tile, part) in
        bounds(cells.iter().copied()).into_iter().flat_map(|window| dem.reader().tiles_in(window))
    {
        let [first, end] =
            [part.start[1], part.end[1]].map(|row| cells.partition_point(|cell| cell[1] < row));
        let mut wanted: Vec<usize> = (first..end).filter(|&at| part.contains(cells[at])).collect();
        if wanted.is_empty() {
            continue;
        }
        dem.reader().with_tile(tile, |values, conversion| {
            let block_of = |at: &usize| by_rows(&tile.block_of(values.block(), cells[*at]));
            wanted.sort_by_key(block_of);
            let read_block = |group: &[usize]| {
                let mut found = Vec::with_capacity(group.len());
                let window = bounds(group.iter().map(|&at| cells[at])).unwrap_or(part);
                tile.scan(values, window, &mut |start, run| {
                    let first = group.partition_point(|&at| by_rows(&cells[at]) < by_rows(&start));
                    let in_run = group[first..].iter().take_while(|&&at| cells[at][1] == start[1]);
                    found.extend(
                        in_run.map_while(|&at| Some((at, *run.get((cells[at][0] - start[0]) as usize)?))),
                    );
                })?;
                Ok(found)
            };
            let blocks: Vec<Result<_>> =
                wanted.par_chunk_by(|a, b| block_of(a) == block_of(b)).map(read_block).collect();
            for block in blocks {
                for (at, stored) in block? {
                    let height = conversion.metres(stored, &mut seen);
                    heights[at] = if height.is_nan() { heights[at] } else { height };
                }
            }
            Ok(())
        })?;
    }
    Ok((heights, seen))
}
