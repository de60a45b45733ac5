//! Reads the part of a DEM that a scene needs, and stands its route or its area and its sites on it.

use std::sync::Arc;

use vorvis::Tower;
use vorvis_common::internal::Result;
use vorvis_raster::Dem;
use vorvis_raster::internal::{Extent, Region};
use vorvis_report::internal::{Ground, Shape};
use vorvis_surface::internal::towers_near;

use super::extras::{self, Summits};
use super::land::Land;
use super::{Clutter, Polyline, SceneReader, area};
use crate::request::Scope;
use crate::setup::{Relaid, Setup, Stood};
use crate::site::{Site, Spot, needs_route};
use crate::site_list::SiteList;
use crate::site_reader::{Base, SiteReader};
use crate::{Area, Diagnostic, Profile, Setting, Units, raster};

/// All that has been read but the DEM's heights.
#[derive(Debug)]
pub(super) struct Inputs {
    scene: SceneReader,
    pub(super) dem: Dem,
    pub(super) units: Units,
    reader: SiteReader,
    route: Option<Polyline>,
    pub(super) outline: Option<Region>,
    /// The cells that the sites' ranges reach, where a map is to be of no more.
    reach: Option<Region>,
    pub(super) list: SiteList,
}

pub(super) fn inputs(scene: &SceneReader, dem: &Dem) -> Result<Inputs> {
    let (allowed, kind) = if scene.has_route() {
        (&[Setting::Track, Setting::DecimalMark][..], "a raster with a route")
    } else {
        (&[][..], "a raster")
    };
    scene.ground.0.allow_only(allowed, kind)?;
    let placed = scene.crs.as_ref().map_or(Ok(dem.clone()), |crs| dem.clone().with_crs(crs))?;
    let (dem, units) = raster::with_settings(&scene.ground.0, placed);
    let reader = scene.site_reader(units, Base::Surface, Some(&dem));
    let (route, mut list) = (Polyline::read(scene, &dem)?, scene.site_list(&reader)?);
    let outline = area::outlined(scene, &dem, &mut list.notes)?;
    let clutter = scene.clutter.as_ref().map(Clutter::opened).transpose()?;
    Ok(Inputs {
        scene: SceneReader { clutter, ..scene.clone() },
        dem,
        units,
        reader,
        route,
        outline,
        reach: None,
        list,
    })
}

pub(super) fn read(scene: &SceneReader, dem: &Dem, scope: Scope) -> Result<Setup> {
    let mut inputs = inputs(scene, dem)?;
    // A route, an outline or the search for summits leaves no choice of what to read.
    if inputs.route.is_some() || inputs.outline.is_some() || scene.summits != Summits::None {
        let list = std::mem::take(&mut inputs.list);
        return inputs.lay(Scope::Whole, list);
    }
    inputs.reach = area::reached(&inputs.list, &inputs.dem, inputs.units);
    let has_reach = inputs.reach.is_some();
    let settled = move |scope: Scope| if scope == Scope::Reach && !has_reach { Scope::Whole } else { scope };
    let (first, inputs) = (settled(scope), Arc::new(inputs));
    let setup = inputs.lay(first, inputs.list.clone())?;
    Ok(setup.with_others(Relaid::new(move |scope| {
        (settled(scope) != first).then(|| inputs.lay(settled(scope), inputs.list.clone()))
    })))
}

impl Inputs {
    fn lay(&self, scope: Scope, list: SiteList) -> Result<Setup> {
        self.lay_region(self.outline.as_ref(), scope, list).map_err(|error| error.or_in_file(self.dem.name()))
    }

    pub(super) fn lay_region(
        &self,
        outline: Option<&Region>,
        scope: Scope,
        mut list: SiteList,
    ) -> Result<Setup> {
        let Self { scene, dem, units, .. } = self;
        let whole = Region::whole(dem);
        let region = match scope {
            _ if self.route.is_some() || outline.is_some() => outline,
            Scope::Sites => None,
            Scope::Reach => self.reach.as_ref(),
            Scope::Whole => Some(&whole),
        };
        let mut land = self.land(region, &list)?;
        if let Some(clutter) = &scene.clutter {
            land.surface = clutter.on(&land, scene.crs.as_deref(), *units, &mut list.notes)?;
        }
        let line =
            self.route.as_ref().map(|route| route.lay(scene, &land.cutout, &land.surface, *units, dem));
        let line = line.transpose()?;
        let route = line.as_ref().and_then(Profile::route);
        if let Some(route) = route {
            // It has any clearing cut into it.
            land.surface = route.surface().clone();
        }
        let clutter = scene.clutter_words(*units);
        let mut ground =
            Ground { clutter, ..Ground::new(dem.name(), Shape::Surface(land.surface.clone()), *units) };
        (ground.plane, ground.notes) =
            (land.cutout.plane().copied(), std::mem::take(&mut land.heights.notes));
        ground.metres_per_grid_unit = dem.crs().metres_per_unit();
        if let Some(region) = region {
            area::lay(scene, &land, region, &mut ground)?;
        }
        if let (Scope::Reach, Some(area)) = (scope, ground.area()) {
            let [columns, rows] = area.size();
            let cause = format!(
                "the map covers only the {columns} by {rows} cells that the viewpoints' ranges reach"
            );
            ground.notes.push(Diagnostic::new(cause).settled_by(Setting::Area));
        }
        let summits = match (&scene.summits, route, ground.area()) {
            (Summits::Within(distance), Some(route), _) => {
                let towers = towers_near(route, &land.summits, distance).map_err(Diagnostic::misuse)?;
                towers
                    .iter()
                    .filter_map(Tower::point)
                    .map(|at| Spot::InPlane([at.x.to_f64(), at.y.to_f64()]))
                    .collect()
            }
            (Summits::None, ..) | (_, _, None) => Vec::new(),
            (_, _, Some(cells)) => area::summits(scene, &land, cells, *units, &mut list.notes),
        };
        extras::add(scene, &self.reader, route.map(|route| route.terrain()), summits, &mut list)?;
        let towers = list.stand(|site| land.tower(site, dem, line.as_ref(), *units))?;

        let notes = [&ground.notes[..], line.as_ref().map_or(&[][..], Profile::notes)].concat();
        let stood = Stood::OnSurface(towers, Box::new((Area(ground), land.cutout.into())));
        Ok(Setup::new(line, stood, list, scene.model(*units)?, notes))
    }

    /// Reads the cells round the route or the region, the sites, and the sight lines between those.
    fn land(&self, region: Option<&Region>, list: &SiteList) -> Result<Land> {
        let Self { scene, dem, units, .. } = self;
        let mut locations = region.map_or(Vec::new(), Region::rim);
        if let Some(route) = &self.route {
            locations.extend(route.locations());
            let check = |(at, &location)| dem.check(location).map_err(|error| route.blame(at, error));
            locations.iter().enumerate().try_for_each(check)?;
        }
        let mapped = locations.len();
        if self.route.is_none() {
            // A site that is off the DEM is refused before any height is read.
            list.check_places(dem)?;
        }
        locations.extend(list.sites.iter().filter_map(Site::location).filter(|&at| dem.check(at).is_ok()));
        if locations.is_empty()
            || self.route.is_none() && (scene.spacing.is_some() || !scene.positions.is_empty())
        {
            return Err(needs_route());
        }
        // Sight lines alone map nothing, so their plane lies amid the sites.
        let centred_on = if mapped > 0 { mapped } else { locations.len() };
        let reach = match &scene.summits {
            Summits::Within(distance) => (distance * &units.x().metres()).to_f64(),
            Summits::All if self.route.is_some() => {
                return Err(Diagnostic::misuse("say how far from the route summits may be")
                    .settled_by(Setting::Summits));
            }
            _ => 0.0,
        };
        Land::read(
            scene,
            dem,
            Extent { locations: &locations, centred_on, reach, margin: 0.0, region },
            *units,
        )
    }
}
