//! Joins rasters that lie on one grid.

use std::collections::HashMap;

use vorvis_common::Diagnostic;
use vorvis_common::internal::Result;

use crate::grid::{Cell, Grid, Placement};
use crate::raster::Raster;

/// Files state their corners and cell sizes to only so many digits. In cells.
pub(crate) const LARGEST_MISFIT: f64 = 0.02;

pub(crate) fn join(mut rasters: Vec<Raster>) -> Result<Raster> {
    if rasters.len() <= 1 {
        return rasters.pop().ok_or_else(|| Diagnostic::new("a DEM needs at least one file"));
    }
    let first = rasters[0].grid.clone();
    let name = |raster: &Raster| raster.tiles.first().map_or(String::new(), |tile| tile.name.clone());
    let origin = |raster: &Raster| {
        origin_on(&first, &raster.grid).map_err(|difference| {
            Diagnostic::new(format!(
                "the tiles {} and {} are not on one grid, as {difference}; merge them with: gdalwarp -r bilinear TILES... dem.tif",
                name(&rasters[0]),
                name(raster)
            ))
        })
    };
    let origins: Vec<Cell> = rasters.iter().map(origin).collect::<Result<_>>()?;
    let windows = rasters.iter().zip(&origins).map(|(raster, &origin)| raster.grid.window().moved(origin));
    let whole = windows.fold(first.window(), |whole, window| whole.with(window));
    let corner = first.placement.apply(whole.start.map(|start| start as f64));
    let doubted = rasters.iter().map(|raster| &raster.grid.crs).find(|crs| crs.doubt().is_some());
    let crs = doubted.unwrap_or(&first.crs).clone();
    let grid = Grid::new(whole.size(), Placement { corner, ..first.placement }, crs)?;
    let mut joined = Raster { grid, tiles: Vec::new(), notes: Vec::new() };
    // A slope map or a shaded relief in the DEM's folder lies on its grid too.
    let mut names = HashMap::new();
    let twins = rasters.iter().zip(&origins).find_map(|(raster, origin)| {
        Some((names.insert((*origin, raster.grid.size), name(raster))?, name(raster)))
    });
    joined.notes.extend(twins.map(|(earlier, later)| {
        Diagnostic::new(format!(
            "{earlier} and {later} cover the same cells, and the second is taken as the heights"
        ))
    }));
    for (raster, origin) in rasters.into_iter().zip(origins) {
        let by = [0, 1].map(|axis| origin[axis] - whole.start[axis]);
        for mut tile in raster.tiles {
            (tile.window, tile.origin) =
                (tile.window.moved(by), [0, 1].map(|axis| tile.origin[axis] + by[axis]));
            joined.tiles.push(tile);
        }
        for note in raster.notes {
            if !joined.notes.contains(&note) {
                joined.notes.push(note);
            }
        }
    }
    Ok(joined)
}

/// The cell of `first` on which the first cell of `other` lies, or else how they differ.
fn origin_on(first: &Grid, other: &Grid) -> std::result::Result<Cell, &'static str> {
    let middle = other.middle();
    if !first.crs.agrees_with(&other.crs, middle) {
        return Err("their coordinate systems differ");
    }
    // Tiles on the two sides of the antimeridian are neighbours.
    let turns =
        if first.crs.is_in_degrees() { ((middle[0] - first.middle()[0]) / 360.0).round() } else { 0.0 };
    let on_first = |corner: [f64; 2]| {
        let [x, y] = other.placement.apply(corner);
        first.placement.invert([x - 360.0 * turns, y])
    };
    let is_near = |a: [f64; 2], b: [f64; 2]| (0..2).all(|axis| (a[axis] - b[axis]).abs() <= LARGEST_MISFIT);
    let (origin, [columns, rows]) = (on_first([0.0; 2]), other.size.map(|side| side as f64));
    let fits = |corner: [f64; 2]| is_near(on_first(corner), [origin[0] + corner[0], origin[1] + corner[1]]);
    if !fits([columns, 0.0]) || !fits([0.0, rows]) {
        Err("their cells differ in size")
    } else if !is_near(origin, origin.map(f64::round)) || origin.iter().any(|along| along.abs() > 1e12) {
        Err("their cells do not line up")
    } else {
        Ok(origin.map(|along| along.round() as i64))
    }
}
