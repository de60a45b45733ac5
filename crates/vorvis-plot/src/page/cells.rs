//! The page's data for who sees each cell of an area.

use std::collections::HashMap;

use serde_json::{Value, json};
use vorvis::AreaKind;
use vorvis_report::internal::AreaView;

use super::strip::{MOST_NAMED, to_decimals};
use crate::picture::plan::{Locator, STEPS, Viewport};

/// The page holds at most so many numbers for the cells. A larger map is sampled.
const MOST_NUMBERS: usize = 500_000;
const MOST_SAMPLES: usize = 2_500_000;

/// The values that occur, and for each run of cells its length and the number of its value.
#[derive(Default)]
struct Runs {
    values: Vec<Vec<i64>>,
    runs: Vec<usize>,
}

/// What the page says of every `step`th cell of a row. That is nothing outside the area; otherwise a count of viewers
/// and the first of them, or a height in tenths of its unit, rounded up, with −1 for none.
fn read_row(view: &AreaView<'_>, row: usize, step: usize) -> Vec<Vec<i64>> {
    let (map, factor) = (&view.map.cells, view.height_factor());
    let mut values = vec![0.0; map.area().size()[0]];
    let columns = (0..values.len()).step_by(step);
    let mut said = Vec::from_iter(columns.map(|column| vec![0; map.area().contains(column, row).into()]));
    for band in 0..map.bands() {
        map.row(band, row, -1.0, &mut values);
        for (cell, &value) in
            said.iter_mut().zip(values.iter().step_by(step)).filter(|(cell, _)| !cell.is_empty())
        {
            match map.kind() {
                AreaKind::Voronoi(_) if value < 0.0 => {}
                AreaKind::Viewshed if value == 0.0 => {}
                kind @ (AreaKind::Voronoi(_) | AreaKind::Viewshed) => {
                    cell[0] += 1;
                    if cell.len() <= MOST_NAMED {
                        cell.push(if kind == AreaKind::Viewshed { band as i64 } else { value as i64 });
                    }
                }
                AreaKind::HeightNeeded if value > 0.0 => {
                    cell[0] = ((1e3 * value * factor).round() / 1e2).ceil().max(1.0) as i64
                }
                _ => cell[0] = value as i64,
            }
        }
    }
    said
}

/// Or else how many times too many numbers that would take.
fn encode(view: &AreaView<'_>, step: usize) -> Result<Runs, f64> {
    let (mut found, mut numbers, mut size) = (Runs::default(), HashMap::new(), 0);
    let rows = view.map.cells.area().size()[1];
    for row in (0..rows).step_by(step) {
        for same in read_row(view, row, step).chunk_by(PartialEq::eq) {
            let number = *numbers.entry(same[0].clone()).or_insert_with(|| {
                size += same[0].len();
                found.values.push(same[0].clone());
                found.values.len() - 1
            });
            found.runs.extend([same.len(), number]);
        }
        if size + found.runs.len() > MOST_NUMBERS {
            return Err(rows as f64 / (row + 1) as f64);
        }
    }
    Ok(found)
}

pub(super) fn data(view: &AreaView<'_>, viewport: Viewport) -> Value {
    let (area, ground) = (view.map.cells.area(), view.context.ground);
    let mut step = (area.size()[0] * area.size()[1] / MOST_SAMPLES).isqrt() + 1;
    let Runs { values, runs } = loop {
        match encode(view, step) {
            Ok(runs) => break runs,
            Err(excess) => step = (step + 1).max((step as f64 * excess.sqrt()) as usize),
        }
    };
    // Each knot has the area's column and row, and coordinates. Longitudes run on past 180°.
    let (cells, origin) = (Locator::new(area.surface(), viewport).knots, area.origin());
    let middle = ground.coordinates_at(view.point_of(area.size().map(|side| side / 2)))[1];
    let knots = cells.into_iter().zip(viewport.lattice(STEPS)).map(|(cell, point)| {
        let [first, second] = ground.coordinates_at(point);
        let turns = if ground.is_on_earth() { ((middle - second) / 360.0).round() } else { 0.0 };
        let [column, row] = [0, 1].map(|axis| to_decimals(cell[axis] - origin[axis] as f64, 3));
        [column, row, to_decimals(first, 6), to_decimals(second + 360.0 * turns, 6)]
    });
    let kind = match view.map.cells.kind() {
        AreaKind::Voronoi(_) => "nearest",
        AreaKind::Viewshed => "seen",
        AreaKind::Colored => "count",
        AreaKind::HeightNeeded => "height",
        _ => "visible",
    };
    json!({
        "kind": kind, "size": area.size(), "step": step, "knots": Vec::from_iter(knots),
        "onEarth": ground.is_on_earth(), "values": values, "runs": runs,
    })
}
