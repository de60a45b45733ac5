//! Joins rasters that lie on one grid into a *sheet*, and lays all sheets on the grid that suits a job.

use std::collections::HashMap;
use std::sync::Arc;

use vorvis_common::internal::{Location, Result};
use vorvis_common::{Diagnostic, Setting};

use crate::grid::{Cell, Grid, LARGEST_MISFIT, MAX_SIDE, Placement, Window};
use crate::raster::{Raster, Tile};
use crate::warp::Warp;

/// A raster is tried on so many of the latest sheets, which keeps the time linear if all grids differ.
const SHEETS_TRIED: usize = 256;
/// So many of a job's locations choose its grid.
const LOCATIONS_TRIED: usize = 64;

pub(crate) fn sheets(rasters: Vec<Raster>) -> Result<Vec<Arc<Raster>>> {
    let mut groups: Vec<Vec<(Raster, Cell)>> = Vec::new();
    for raster in rasters {
        let mut latest = groups.iter_mut().rev().take(SHEETS_TRIED);
        match latest.find_map(|group| Some((origin_on(&group[0].0.grid, &raster.grid)?, group))) {
            Some((origin, group)) => group.push((raster, origin)),
            None => groups.push(vec![(raster, [0, 0])]),
        }
    }
    groups.into_iter().map(|group| join(group).map(Arc::new)).collect()
}

/// The cell of `first` on which the first cell of `other` lies, if they share a grid.
fn origin_on(first: &Grid, other: &Grid) -> Option<Cell> {
    let middle = other.middle();
    // Tiles on the two sides of the antimeridian are neighbours.
    let shift = first.nearest_turn(middle)[0] - middle[0];
    let on_first = |corner: [f64; 2]| {
        let [x, y] = other.placement.apply(corner);
        first.placement.invert([x + shift, y])
    };
    let (origin, [columns, rows]) = (on_first([0.0; 2]).map(f64::round), other.size.map(|side| side as f64));
    let fits = |corner: [f64; 2]| {
        (0..2).all(|axis| (on_first(corner)[axis] - origin[axis] - corner[axis]).abs() <= LARGEST_MISFIT)
    };
    let is_on_grid = origin.iter().all(|along| along.abs() < MAX_SIDE as f64 / 4.0)
        && [[0.0; 2], [columns, 0.0], [0.0, rows]].into_iter().all(fits)
        && first.crs.agrees_with(&other.crs, middle);
    is_on_grid.then(|| origin.map(|along| along as i64))
}

/// What is doubtful about one raster goes with its tiles, and so is said only if they are read.
fn join(group: Vec<(Raster, Cell)>) -> Result<Raster> {
    let mut systems = group.iter().map(|(raster, _)| &raster.grid.crs);
    let first = &group[0].0.grid;
    let grid = Grid {
        crs: systems.find(|crs| crs.doubt().is_none()).unwrap_or(&first.crs).clone(),
        ..first.clone()
    };
    let windows = group.iter().map(|(raster, origin)| raster.grid.window().moved(*origin));
    let whole = windows.fold(grid.window(), Window::with);
    let (mut tiles, mut names) = (Vec::new(), HashMap::new());
    for (Raster { grid: own, tiles: own_tiles, mut notes }, origin) in group {
        let doubt = own.crs.doubt().filter(|&doubt| Some(doubt) != grid.crs.doubt());
        notes.extend(doubt.map(|doubt| Diagnostic::new(doubt).settled_by(Setting::Crs)));
        // A slope map or a shaded relief in the DEM's folder lies on its grid too.
        let name = own_tiles.first().map_or("", |tile| &tile.name);
        if let Some(earlier) = names.insert((origin, own.size), name.to_owned()) {
            let cause =
                format!("{earlier} and {name} cover the same cells, and the second is taken as the heights");
            notes.push(Diagnostic::new(cause));
        }
        for mut tile in own_tiles {
            tile.notes.extend_from_slice(&notes);
            tiles.push(tile.moved(origin));
        }
    }
    cropped(&grid, whole, tiles)
}

/// The tiles as far as they lie in a window of the grid, which becomes their whole raster.
fn cropped(grid: &Grid, whole: Window, tiles: Vec<Tile>) -> Result<Raster> {
    let corner = grid.placement.apply(whole.start.map(|start| start as f64));
    let grid = Grid::new(whole.size(), Placement { corner, ..grid.placement }, grid.crs.clone())?;
    let crop = |tile: Tile| {
        Some(Tile { window: tile.window.within(whole)?, ..tile }.moved(whole.start.map(|start| -start)))
    };
    Ok(Raster { grid, tiles: tiles.into_iter().filter_map(crop).collect(), notes: Vec::new() })
}

/// One raster, on the grid of the sheet that holds most of the locations, or of equals the finest. One that
/// goes round the Earth is cut open on the side away from them.
pub(crate) fn lay(sheets: &[Arc<Raster>], locations: &[Location]) -> Result<Raster> {
    let tried: Vec<Location> =
        locations.iter().copied().step_by(locations.len().div_ceil(LOCATIONS_TRIED).max(1)).collect();
    let held = |sheet: &Raster| tried.iter().filter(|&&location| sheet.tile_at(location).is_some()).count();
    // Sizes within a few percent of each other are equal.
    let fineness = |sheet: &Raster| -(8.0 * sheet.grid.square_metres_in_cell().ln()).round() as i64;
    let best =
        sheets.iter().rev().max_by_key(|sheet| (held(sheet), sheet.grid.crs.is_on_earth(), fineness(sheet)));
    let best = best.ok_or_else(|| Diagnostic::new("a DEM needs at least one file"))?;
    let grid = &best.grid;
    let (mut sheets, strangers): (Vec<_>, Vec<_>) =
        sheets.iter().partition(|sheet| sheet.grid.crs.is_on_earth() == grid.crs.is_on_earth());
    // Where tiles overlap, the last counts.
    sheets.sort_by_cached_key(|sheet| (fineness(sheet), Arc::ptr_eq(sheet, best)));
    let (mut tiles, mut windows) = (Vec::new(), vec![grid.window()]);
    for sheet in sheets {
        if Arc::ptr_eq(sheet, best) {
            tiles.extend_from_slice(&sheet.tiles);
        } else {
            let near = tried.iter().find_map(|&location| best.tile_at(location)).or(best.tiles.first());
            let resampled = resampled(sheet, grid, near.map_or("", |tile| &tile.name));
            windows.extend(resampled.iter().map(|tile| tile.window));
            tiles.extend(resampled);
        }
    }
    let mut whole = windows.iter().copied().fold(grid.window(), Window::with);
    if let Some(turn) = grid.whole_columns_in_turn().filter(|&turn| 2 * whole.size()[0] > turn)
        && let Some([middle, _]) = tried.first().and_then(|&first| grid.spot_of(first))
    {
        let shifts = [-turn, 0, turn].map(|columns| [columns, 0]);
        let near = Window::at([middle as i64 - turn / 2, whole.start[1]], [turn, whole.size()[1]]);
        let copies = windows.iter().flat_map(|window| shifts.map(|shift| window.moved(shift).within(near)));
        whole = copies.flatten().reduce(Window::with).unwrap_or(whole);
        tiles = tiles.iter().flat_map(|tile| shifts.map(|shift| tile.clone().moved(shift))).collect();
    }
    let left_out =
        strangers.iter().filter(|sheet| !sheet.grid.crs.is_on_earth()).find_map(|sheet| sheet.tiles.first());
    let left_out = left_out.map(|tile| {
        let cause =
            format!("{} has no place on the Earth, as the other tiles have, and is left out", tile.name);
        Diagnostic::new(cause).settled_by(Setting::Crs)
    });
    Ok(Raster { notes: left_out.into_iter().collect(), ..cropped(grid, whole, tiles)? })
}

/// The tiles of a sheet, as they lie on another grid: that of the tile `model`.
fn resampled(sheet: &Arc<Raster>, grid: &Grid, model: &str) -> Vec<Tile> {
    let (warp, room) = (Warp::new(&sheet.grid, grid), (MAX_SIDE - grid.size[0].max(grid.size[1])) / 2);
    let note = Diagnostic::new(format!(
        "the tiles are not all on one grid, so some are resampled onto that of {model}, which may shave their crests"
    ));
    let on_grid = |tile: &Tile| {
        let window = warp.footprint(tile.window)?.within(grid.window().widened(room))?;
        let notes = tile.notes.iter().cloned().chain([note.clone()]);
        let doubt = sheet.grid.crs.doubt().map(|doubt| Diagnostic::new(doubt).settled_by(Setting::Crs));
        let notes = notes.chain(doubt).collect();
        Some(Tile { window, origin: [0, 0], own_grid: Some(sheet.clone()), notes, ..tile.clone() })
    };
    sheet.tiles.iter().filter_map(on_grid).collect()
}
