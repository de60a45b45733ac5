//! Reads the part of a DEM that a scene needs, and stands its route and its sites on it.

use vorvis::{Number, Surface, Tower};
use vorvis_common::internal::{Location, Result};
use vorvis_raster::Dem;
use vorvis_raster::internal::{Cutout, Extent};
use vorvis_report::Area;
use vorvis_report::internal::{Ground, Shape};

use super::extras::{self, Summits};
use super::{Polyline, SceneReader};
use crate::setup::{Setup, Stood, needs_route};
use crate::site::{Base, Site, Spot, too_far};
use crate::{Diagnostic, Profile, Setting, Units, raster, viewpoints};

/// The margin for a picture, as a share of the route's or the sites' extent.
const PICTURE_MARGIN: f64 = 0.08;
/// Most level tops end within so many metres, so this margin round the summits' reach saves a second reading.
const SUMMIT_MARGIN: f64 = 500.0;
/// Roughly, which is all that a margin needs.
const METRES_PER_DEGREE: f64 = 111_000.0;

/// About the greatest distance between two of the locations, in metres.
fn breadth(locations: &[Location], dem: &Dem) -> f64 {
    let point = |location: &Location| match *location {
        Location::Place(place) => place.in_space(),
        Location::Grid([x, y]) if dem.is_on_earth() && x.abs().max(y.abs()) <= 360.0 => {
            [x * METRES_PER_DEGREE, y * METRES_PER_DEGREE, 0.0]
        }
        Location::Grid([x, y]) => [x, y, 0.0],
    };
    let apart = |a: &Location, b: &Location| {
        point(a).iter().zip(point(b)).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
    };
    let alike = |other: &&Location| std::mem::discriminant(*other) == std::mem::discriminant(&locations[0]);
    let farthest = |from: &Location| {
        locations.iter().filter(alike).max_by(|a, b| apart(from, a).total_cmp(&apart(from, b)))
    };
    let end = locations.first().and_then(farthest);
    end.and_then(|end| Some(apart(end, farthest(end)?))).unwrap_or_default()
}

pub(super) fn read(scene: &SceneReader, dem: &Dem) -> Result<Setup> {
    scene.ground.0.allow_only(&[Setting::Track, Setting::DecimalMark], "a raster with a route")?;
    let placed = scene.crs.as_ref().map_or(Ok(dem.clone()), |crs| dem.clone().with_crs(crs))?;
    let (dem, units) = raster::with_settings(&scene.ground.0, placed);
    let reader = scene.site_reader(units, Base::Surface { in_grid: scene.is_in_grid });
    let (route, mut list) = (Polyline::read(scene)?, scene.site_list(&reader)?);

    let mut locations = Vec::new();
    if let Some(route) = &route {
        locations.extend(route.locations());
        let check = |(at, &location)| dem.check(location).map_err(|error| route.blame(at, error));
        locations.iter().enumerate().try_for_each(check)?;
    }
    let centred_on = locations.len();
    locations.extend(list.sites.iter().filter_map(Site::location).filter(|&at| dem.check(at).is_ok()));
    if locations.is_empty() {
        // The first site's own fault says most.
        list.stand(|site| dem.check(site.location().ok_or_else(needs_route)?))?;
        return Err(needs_route());
    }
    let distance = match (&scene.summits, &route) {
        (Summits::None, _) => None,
        (Summits::Within(distance), Some(_)) => Some(distance),
        (_, Some(_)) => {
            return Err(
                Diagnostic::misuse("say how far from the route summits may be").settled_by(Setting::Summits)
            );
        }
        (_, None) => return Err(needs_route()),
    };
    let reach = distance.map_or(0.0, |distance| (distance * &units.x().metres()).to_f64());
    let extent =
        Extent { locations: &locations, centred_on, reach, margin: distance.map_or(0.0, |_| SUMMIT_MARGIN) };
    let sheet = Sheet::read(scene, &dem, &extent, units)?;
    let profile =
        route.map(|route| route.lay(scene, &sheet.cutout, &sheet.surface, units, dem.name())).transpose()?;
    let route = profile.as_ref().and_then(Profile::route);
    let summits = match distance.zip(route) {
        Some((distance, route)) => route.summits(distance).map_err(Diagnostic::misuse)?,
        None => Vec::new(),
    };
    let summits = summits
        .iter()
        .filter_map(Tower::point)
        .map(|at| Spot::InPlane([at.x.to_f64(), at.y.to_f64()]))
        .collect();
    extras::add(scene, &reader, route.map(|route| route.terrain()), summits, &mut list)?;
    let towers = list.stand(|site| sheet.tower(site, &dem, profile.as_ref(), units))?;

    let Sheet { cutout, surface, mut notes } = sheet;
    notes.extend_from_slice(profile.as_ref().map_or(&[], Profile::notes));
    let area = Area(Ground {
        plane: cutout.plane().copied(),
        ..Ground::new(dem.name(), Shape::Surface(surface), units)
    });
    Ok(Setup::new(
        profile,
        Stood::OnSurface(towers, Box::new((area, cutout))),
        list,
        scene.model(units)?,
        notes,
    ))
}

/// A cutout of the DEM, as a surface.
struct Sheet {
    cutout: Cutout,
    surface: Surface,
    notes: Vec<Diagnostic>,
}

impl Sheet {
    fn read(scene: &SceneReader, dem: &Dem, extent: &Extent<'_>, units: Units) -> Result<Self> {
        let settings = &scene.ground.0;
        let sea_level = settings.sea_level.as_ref().map(|level| (level * &units.y().metres()).to_f64());
        let read = |extent: &Extent<'_>| {
            let cutout = Cutout::new(dem, extent)?;
            let heights = cutout.heights(settings.gaps, sea_level)?;
            let surface = Surface::from_fn(cutout.size(), |column, row| {
                let [east, north] = cutout.point(column, row);
                [east, north, heights.metres(column, row)]
            });
            let surface =
                surface.and_then(|surface| surface.in_unit(units.x().metres())).map_err(Diagnostic::new)?;
            Ok(Self { cutout, surface, notes: heights.notes })
        };
        let wide =
            || Extent { margin: extent.margin + PICTURE_MARGIN * breadth(extent.locations, dem), ..*extent };
        // A margin that cannot be read is no reason to fail.
        if scene.has_margin { read(&wide()).or_else(|_| read(extent)) } else { read(extent) }
    }

    fn tower(&self, site: &Site, dem: &Dem, route: Option<&Profile>, units: Units) -> Result<Tower> {
        let point = match site.spot {
            Spot::Along(ref x) => {
                return Ok(viewpoints::along(route.ok_or_else(needs_route)?, site, x.clone())?.into());
            }
            Spot::InPlane(point) => point,
            Spot::At(location) => {
                dem.check(location).map_err(|error| error.settled_by(Setting::SkipRows))?;
                self.cutout.point_of(location).ok_or_else(|| too_far("the place is not on the DEM"))?
            }
        };
        let on_void = || {
            too_far(format!("{} stands on a void, or at the very edge of the DEM", site.who()))
                .settled_by(Setting::Gaps)
        };
        let ground =
            if site.is_summit { Number::ZERO } else { self.surface.height_at(point).ok_or_else(on_void)? };
        let viewpoint = site.viewpoint(Number::ZERO, || ground, units)?;
        let tower = Tower::at(point).and_then(|tower| tower.with_height(viewpoint.height()));
        let tower = tower.and_then(|tower| site.range.iter().try_fold(tower, Tower::with_range));
        Ok(site.name.iter().fold(tower.map_err(Diagnostic::new)?, Tower::with_name))
    }
}
