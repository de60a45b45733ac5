//! The cells of a DEM that a map labels where there is no line, and the summits among them.

use rayon::prelude::*;
use vorvis::{Area, Number};
use vorvis_common::internal::{Result, counted};
use vorvis_raster::Dem;
use vorvis_raster::internal::Region;
use vorvis_report::internal::{Ground, Shape};
use vorvis_surface::internal::isolation;

use super::land::Land;
use super::{SceneReader, Summits};
use crate::site::{Site, Spot};
use crate::site_list::SiteList;
use crate::{Diagnostic, Gaps, Setting, Units, outline};

/// Unless the reader says otherwise, an area keeps so many summits.
const MOST_SUMMITS: usize = 2_000;
pub(super) const NO_HEIGHT: &str = "no cell of the area has a height";

/// The cells in the outline, if there is one.
pub(super) fn outlined(
    scene: &SceneReader,
    dem: &Dem,
    notes: &mut Vec<Diagnostic>,
) -> Result<Option<Region>> {
    let read = |name: &str, input: &mut dyn std::io::Read| {
        let outline = outline::read(name, input, &scene.placing(Setting::AreaCrs, Some(dem)))?;
        notes.extend(outline.notes);
        Region::within(dem, &outline.polygons).map_err(|error| error.in_file(name))
    };
    scene.area.as_ref().map(|path| scene.with_input(path, read)).transpose()
}

/// The cells that the sites reach, if each has a range and that leaves some of the DEM out.
pub(super) fn reached(list: &SiteList, dem: &Dem, units: Units) -> Option<Region> {
    let reach = |site: &Site| Some((site.location()?, (site.range.as_ref()? * &units.x().metres()).to_f64()));
    let reaches: Vec<_> = list.sites.iter().map(reach).collect::<Option<_>>()?;
    let on_dem = reaches.into_iter().filter(|&(location, _)| dem.check(location).is_ok());
    Region::reached(dem, on_dem).filter(|region| !region.is_whole())
}

/// Makes the ground that of the region's cells.
pub(super) fn lay(scene: &SceneReader, land: &Land, region: &Region, ground: &mut Ground) -> Result<()> {
    let [columns, rows] = land.cutout.region_cells(region);
    let mut area = Area::within(&land.surface, columns.clone(), rows.clone()).map_err(Diagnostic::new)?;
    if let Some(mask) = land.cutout.mask(region) {
        area = area.with_mask(mask);
    }
    let area =
        area.with_cell_areas(|column, row| land.cutout.cell_area(columns.start + column, rows.start + row));
    let area = area.map_err(Diagnostic::new)?;
    if area.total().cells() == 0 {
        return Err(Diagnostic::new(NO_HEIGHT).settled_by(Setting::Gaps));
    }
    let is_all_read = area.size() == land.cutout.size() && scene.area.is_none();
    let all = if is_all_read { area.voids() } else { land.heights.voids_in(land.cutout.reached_cells()) };
    if all > 0 {
        let outside = all - area.voids();
        let outside = if outside > 0 { format!(", and {outside} round it") } else { String::new() };
        let voids = format!("the area has {}{outside}", counted(area.voids(), "void"));
        if scene.ground.0.are_gaps_stated && scene.ground.0.gaps == Gaps::Error {
            return Err(Diagnostic::new(voids).settled_by(Setting::Gaps));
        }
        ground.notes.push(
            Diagnostic::new(voids + "; a void has no verdict, and hides nothing").settled_by(Setting::Gaps),
        );
    }
    (ground.shape, ground.outline) = (Shape::Area(area), land.cutout.outline(region).into());
    ground.georeference = Some(land.cutout.georeference(columns, rows));
    Ok(())
}

/// The summits in the area or near it, from north to south.
pub(super) fn summits(
    scene: &SceneReader,
    land: &Land,
    area: &Area,
    units: Units,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Spot> {
    let ([left, top], [columns, rows]) = (area.origin(), area.size());
    let holds = |[column, row]: [usize; 2]| area.contains(column.wrapping_sub(left), row.wrapping_sub(top));
    let point = |[column, row]: [usize; 2]| {
        land.surface.centre(column, row).map_or([f64::NAN; 2], |[east, north, _]| [east, north])
    };
    let millimetres = |cell: [usize; 2]| point(cell).map(|metres| (metres * 1000.0).round() as i64);
    let (mut cells, outside): (Vec<_>, Vec<_>) = land.summits.iter().partition(|&&cell| holds(cell));
    if let Summits::Within(distance) = &scene.summits
        && !outside.is_empty()
    {
        // Of the area's centres, one on its edge is the nearest to a summit outside it.
        let is_on_edge = |&[column, row]: &[usize; 2]| {
            let around = [
                [column.wrapping_sub(1), row],
                [column + 1, row],
                [column, row.wrapping_sub(1)],
                [column, row + 1],
            ];
            holds([column, row]) && !around.into_iter().all(holds)
        };
        let in_row = |row: usize| {
            (left..left + columns).map(move |column| [column, row]).filter(is_on_edge).map(millimetres)
        };
        let edge: Vec<[i64; 2]> = (top..top + rows).into_par_iter().flat_map_iter(in_row).collect();
        let reach = distance * &units.x().metres() * Number::from(1000);
        let is_near = |cell: &[usize; 2]| {
            let [x, y] = millimetres(*cell);
            let nearest = edge.iter().map(|[east, north]| (east - x).pow(2) + (north - y).pow(2)).min();
            nearest.is_some_and(|squared| Number::from(squared) <= &reach * &reach)
        };
        cells.par_extend(outside.into_par_iter().filter(is_near));
    }
    let most = scene.max_summits.unwrap_or(MOST_SUMMITS);
    if cells.len() > most {
        let cause =
            format!("of {} summits, the {most} that are farthest from higher ground are kept", cells.len());
        notes.extend(
            scene.max_summits.is_none().then(|| Diagnostic::new(cause).settled_by(Setting::MaxSummits)),
        );
        // Higher ground is sought only among the area and its summits, as what else was read must not matter.
        let [columns, rows] = [(0, left..left + columns), (1, top..top + rows)].map(|(axis, own)| {
            cells.iter().fold(own, |all, cell| all.start.min(cell[axis])..all.end.max(cell[axis] + 1))
        });
        let measured = |cell| (isolation(&land.surface, cell, columns.clone(), rows.clone()), cell);
        let mut ranked: Vec<(f64, [usize; 2])> = cells.into_par_iter().map(measured).collect();
        ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        cells = ranked.into_iter().take(most).map(|(_, cell)| cell).collect();
    }
    cells.sort_unstable_by_key(|&[column, row]| (row, column));
    cells.into_iter().map(|cell| Spot::InPlane(point(cell))).collect()
}
