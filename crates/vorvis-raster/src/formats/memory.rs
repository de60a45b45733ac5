//! Heights that the caller holds.

use std::sync::Arc;

use vorvis_common::Diagnostic;
use vorvis_common::internal::Result;

use crate::crs::Crs;
use crate::grid::{Grid, Placement, Window};
use crate::heights::Meaning;
use crate::raster::{Raster, Sink, Values};

#[derive(Clone)]
struct Array {
    columns: usize,
    heights: Arc<Vec<f64>>,
}

pub(crate) fn open(name: &str, columns: usize, heights: Vec<f64>, transform: [f64; 6]) -> Result<Raster> {
    if columns == 0 || !heights.len().is_multiple_of(columns) {
        return Err(Diagnostic::new(format!("{} heights do not make rows of {columns}", heights.len())));
    }
    let [a, b, c, d, e, f] = transform;
    let placement = Placement { corner: [c, f], per_column: [a, d], per_row: [b, e] };
    let size = [columns, heights.len() / columns].map(|side| side as i64);
    let grid = Grid::new(size, placement, Crs::local(1.0))?;
    let array = Array { columns, heights: Arc::new(heights) };
    Ok(Raster::of_one_file(
        name.into(),
        grid,
        Meaning::default(),
        Arc::new(move || Ok(Box::new(array.clone()))),
    ))
}

impl Values for Array {
    fn block(&self) -> [i64; 2] {
        [self.columns as i64, 1]
    }

    fn scan(&self, window: Window, sink: &mut Sink<'_>) -> Result<()> {
        let mut run = vec![0.0; window.size()[0] as usize];
        for row in window.rows() {
            let start = row as usize * self.columns + window.start[0] as usize;
            run.copy_from_slice(&self.heights[start..start + window.size()[0] as usize]);
            sink([window.start[0], row], &mut run);
        }
        Ok(())
    }
}
