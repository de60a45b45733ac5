//! A cutout of the DEM as a surface, with its summits, on which sites can stand.

use vorvis::{Number, Surface, Tower};
use vorvis_common::internal::{Location, Result};
use vorvis_raster::Dem;
use vorvis_raster::internal::{Cutout, Extent, Heights};
use vorvis_surface::internal::hilltops;

use super::SceneReader;
use crate::placing::grid_metres;
use crate::points::{apart, in_space};
use crate::site::{Site, Spot, needs_route, too_far};
use crate::{Diagnostic, Profile, Setting, Units, viewpoints};

/// The margin for a picture, as a share of the route's or the sites' extent.
const PICTURE_MARGIN: f64 = 0.08;
/// Most level tops end within so many metres, so this margin round the summits' reach saves a second reading.
const SUMMIT_MARGIN: f64 = 500.0;
/// No surface is as wide.
const WIDEST_MARGIN: f64 = 1e7;

pub(super) struct Land {
    pub(super) cutout: Cutout,
    pub(super) heights: Heights,
    pub(super) surface: Surface,
    /// The cells of all summits within the extent's reach, and perhaps of more.
    pub(super) summits: Vec<[usize; 2]>,
}

/// About the greatest distance between two of the locations, in metres.
fn breadth(locations: &[Location], dem: &Dem) -> f64 {
    let point = |location: &Location| in_space(*location, grid_metres(dem));
    let apart = |a: &Location, b: &Location| apart(point(a), point(b));
    let alike = |other: &&Location| std::mem::discriminant(*other) == std::mem::discriminant(&locations[0]);
    let farthest = |from: &Location| {
        locations.iter().filter(alike).max_by(|a, b| apart(from, a).total_cmp(&apart(from, b)))
    };
    let end = locations.first().and_then(farthest);
    end.and_then(|end| Some(apart(end, farthest(end)?))).unwrap_or_default()
}

impl Land {
    /// Reads an extent, and as much more as it takes to tell which of its hilltops are summits, if those are wanted.
    pub(super) fn read(scene: &SceneReader, dem: &Dem, mut extent: Extent<'_>, units: Units) -> Result<Self> {
        let wants_summits = scene.summits != super::Summits::None;
        extent.margin = if wants_summits { SUMMIT_MARGIN } else { 0.0 };
        let picture = if scene.has_margin { PICTURE_MARGIN * breadth(extent.locations, dem) } else { 0.0 };
        loop {
            let read = |margin: f64| {
                Self::cut(scene, dem, &Extent { margin: extent.margin + margin, ..extent }, units)
            };
            // A picture's margin that cannot be read is no reason to fail.
            let land = read(picture).or_else(|error| if picture > 0.0 { read(0.0) } else { Err(error) })?;
            match if wants_summits { land.summits() } else { Some(Vec::new()) } {
                Some(summits) => return Ok(Self { summits, ..land }),
                None if extent.margin < WIDEST_MARGIN => extent.margin *= 4.0,
                None => {
                    return Err(Diagnostic::new(
                        "a level top runs on too far to tell whether it is a summit",
                    ));
                }
            }
        }
    }

    fn cut(scene: &SceneReader, dem: &Dem, extent: &Extent<'_>, units: Units) -> Result<Self> {
        let settings = &scene.ground.0;
        let sea_level = settings.sea_level.as_ref().map(|level| (level * &units.y().metres()).to_f64());
        let ways_on = [Setting::Area, Setting::Range].into_iter().filter(|_| extent.region.is_some());
        let cutout = Cutout::new(dem, extent).map_err(|error| error.settled_by_all(ways_on))?;
        let heights = cutout.heights(settings.gaps, sea_level)?;
        let surface = Surface::from_fn(cutout.size(), |column, row| {
            let [east, north] = cutout.point(column, row);
            [east, north, heights.metres(column, row)]
        });
        let surface =
            surface.and_then(|surface| surface.in_unit(units.x().metres())).map_err(Diagnostic::new)?;
        Ok(Self { cutout, heights, surface, summits: Vec::new() })
    }

    /// `None` if a top that is within reach runs out of the cutout, where the DEM goes on.
    fn summits(&self) -> Option<Vec<[usize; 2]>> {
        let (dem, reached, size) = (self.cutout.dem_cells(), self.cutout.reached_cells(), self.cutout.size());
        let [columns, rows] =
            [0, 1].map(|axis| dem[axis].start.max(0) as usize..size[axis].min(dem[axis].end as usize));
        let found = hilltops(&self.surface, columns, rows);
        let is_open = |top: &[std::ops::Range<usize>; 2]| {
            (0..2).all(|axis| {
                let [start, end] = [top[axis].start as i64, top[axis].end as i64];
                start > dem[axis].start
                    && end < dem[axis].end
                    && start < reached[axis].end
                    && end > reached[axis].start
            })
        };
        (!found.cut.iter().any(is_open)).then_some(found.summits)
    }

    pub(super) fn tower(
        &self,
        site: &Site,
        dem: &Dem,
        line: Option<&Profile>,
        units: Units,
    ) -> Result<Tower> {
        let at_point = |point: [f64; 2], ground: Number| {
            let tower = Tower::from(site.viewpoint(Number::ZERO, || ground, units)?);
            Ok((tower.with_point(point).map_err(Diagnostic::new)?, point))
        };
        let (tower, point): (Tower, _) = match site.spot {
            Spot::Along(ref x) => {
                let (line, route) =
                    line.and_then(|line| Some((line, line.route()?))).ok_or_else(needs_route)?;
                (viewpoints::along(line, site, x.clone())?.into(), route.point_at(x.to_f64()))
            }
            Spot::InPlane(point) => at_point(point, Number::ZERO)?,
            Spot::At(_) => {
                let point = self
                    .cutout
                    .point_of(site.on(dem)?)
                    .ok_or_else(|| too_far("the place is not on the DEM"))?;
                let route = line.and_then(|line| Some((line, line.route()?)));
                if let Some((x, (line, route))) = site.saved_x.as_ref().zip(route)
                    && let [east, north] = route.point_at(x.to_f64())
                    && (east - point[0]).hypot(north - point[1]) < viewpoints::SAVED_METRES
                    && let mut along = site.clone()
                    && x <= &route.terrain().end()
                {
                    along.spot = Spot::Along(x.clone());
                    return self.tower(&along, dem, Some(line), units);
                }
                let on_void =
                    || too_far(format!("{} stands on a void, or at the very edge of the DEM", site.who()));
                at_point(
                    point,
                    self.surface.height_at(point).ok_or_else(|| on_void().settled_by(Setting::Gaps))?,
                )?
            }
        };
        let Some(sector) = site.sector()? else { return Ok(tower) };
        let north = self.cutout.plane().map_or(0.0, |plane| plane.north_at(point));
        Ok(tower.with_sector(sector.with_north(north).map_err(Diagnostic::new)?))
    }
}
