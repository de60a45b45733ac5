//! Lays a route and its sites on a DEM.

mod route;

use vorvis::{Number, Surface, Tower, Viewpoint};
use vorvis_common::internal::{Location, Result};
use vorvis_raster::Dem;
use vorvis_raster::internal::{Area as Window, AreaRequest};
use vorvis_report::Area;

use super::extras::needs_route;
use super::setup::{Members, Towers};
use super::{SceneReader, Setup, Summits};
use crate::sites::{Ground, Placed, Site, Spot, too_far};
use crate::{Diagnostic, Gaps, Profile, Setting, Units, raster};
use route::Track;

/// The margin for a picture, as a share of the route's or the sites' extent.
const MARGIN: f64 = 0.08;
/// Roughly, which is all that a margin needs.
const METRES_PER_DEGREE: f64 = 111_000.0;

/// The diagnostic without its file, which the list of sites or the route will put there.
fn bare(error: &Diagnostic) -> Diagnostic {
    error.clone().in_file("")
}

fn extent(locations: &[Location], dem: &Dem) -> f64 {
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

impl SceneReader {
    pub(super) fn on_surface(&self, dem: Dem) -> Result<Setup> {
        let name = dem.name().to_owned();
        let in_dem = |error: Diagnostic| error.in_file(&name);
        self.ground
            .allow_only(&[Setting::Track, Setting::DecimalMark], "a raster with a route")
            .map_err(in_dem)?;
        let dem = self.crs.iter().try_fold(dem, |dem, crs| dem.with_crs(crs))?;
        let (dem, units) = raster::with_settings(&self.ground, dem);
        let reader = self.site_reader(units, Ground::Surface { in_grid: self.is_in_grid });
        let (track, list) = (Track::read(self)?, self.site_list(&reader)?);

        let mut locations: Vec<Location> = track.iter().flat_map(Track::locations).collect();
        let centred_on = locations.len();
        let listed =
            list.sites.iter().filter_map(|site| if let Spot::At(at) = site.spot { Some(at) } else { None });
        let given = self.given_sites.iter().filter_map(|site| site.spot.clone().ok());
        locations.extend(listed.chain(given).filter(|&location| dem.check(location).is_ok()));
        if locations.is_empty() {
            // The first site's own fault says most.
            let check =
                |site: &Site| if let Spot::At(at) = site.spot { dem.check(at) } else { Err(needs_route()) };
            list.place(|site| check(site).map_err(|error| bare(&error)))?;
            self.extras(&reader, None, Vec::new(), 0)
                .and_then(|extras| extras.place(check))
                .map_err(in_dem)?;
            return Err(in_dem(needs_route()));
        }
        let window =
            self.window(&dem, &locations, centred_on, units).map_err(|(at, error)| match (&track, at) {
                (Some(track), Some(at)) if at < centred_on => track.blame(at, error),
                _ => in_dem(error),
            })?;
        let surface =
            Surface::from_fn([window.columns(), window.rows()], |column, row| window.centre(column, row));
        let surface = surface.and_then(|surface| surface.in_unit(units.x().metres()));
        let surface = surface.map_err(|error| in_dem(Diagnostic::new(error)))?;
        let profile =
            track.as_ref().map(|track| track.lay(self, &window, &surface, units, &name)).transpose()?;

        let route = profile.as_ref().and_then(Profile::route);
        let summits = match (&self.summits, route) {
            (Summits::None, _) => Vec::new(),
            (Summits::Within(distance), Some(route)) => {
                route.summits(distance).map_err(|error| in_dem(Diagnostic::misuse(error)))?
            }
            (_, Some(_)) => {
                return Err(in_dem(
                    Diagnostic::misuse("say how far from the route summits may be")
                        .settled_by(Setting::Summits),
                ));
            }
            (_, None) => return Err(in_dem(needs_route())),
        };
        let stand = Stand { dem: &dem, window: &window, surface: &surface, profile: profile.as_ref(), units };
        let listed = list.place(|site| stand.tower(site, None))?;
        // A summit is known in the plane already, so its place is only a stand-in.
        let stand_ins = vec![Spot::Along(Number::ZERO); summits.len()];
        let extras = self
            .extras(&reader, route.map(|route| route.terrain()), stand_ins, listed.items.len())
            .map_err(in_dem)?;
        let mut bases = std::iter::repeat_n(None, extras.sites.len() - summits.len())
            .chain(summits.into_iter().map(Some));
        let extras = extras.place(|site| stand.tower(site, bases.next().flatten())).map_err(in_dem)?;

        let terms =
            super::joined([&listed, &extras].map(|Placed { terms, .. }| (terms.costs(), terms.existing())));
        let notes = [window.notes(), profile.as_ref().map_or(&[], Profile::notes), &listed.notes].concat();
        let (towers, origins) = listed.items.into_iter().chain(extras.items).unzip();
        let file = self.sites.as_ref().map_or(String::new(), |path| path.to_string_lossy().into());
        let mut area = Area::new(&name, surface, units);
        area.plane = window.plane().copied();
        let members = Members::Surface(Box::new(Towers { profile, area, window, towers, origins, file }));
        Ok(Setup { members, model: self.model(units).map_err(in_dem)?, terms, notes })
    }

    fn window(
        &self,
        dem: &Dem,
        locations: &[Location],
        centred_on: usize,
        units: Units,
    ) -> std::result::Result<Window, (Option<usize>, Diagnostic)> {
        let metres = |length: &Number| (length * &units.x().metres()).to_f64();
        // Beyond the summits, so that a level top that reaches past their distance is seen whole.
        let reach =
            if let Summits::Within(distance) = &self.summits { 1.02 * metres(distance) + 500.0 } else { 0.0 };
        let request = AreaRequest {
            locations,
            centred_on,
            margin: reach,
            gaps: self.ground.gaps,
            sea_level: self.ground.sea_level.as_ref().map(|level| metres(&units.height_to_terrain(level))),
        };
        // A wider window would fill voids from another rim, and one that is too large is no reason to fail.
        let may_widen = self.has_margin && self.ground.gaps != Gaps::Interpolate;
        let wide = may_widen.then(|| {
            Window::read(dem, &AreaRequest { margin: reach + MARGIN * extent(locations, dem), ..request })
                .ok()
        });
        wide.flatten()
            .map_or_else(|| Window::read(dem, &request), Ok)
            .map_err(|error| (error.location, error.diagnostic))
    }
}

struct Stand<'a> {
    dem: &'a Dem,
    window: &'a Window,
    surface: &'a Surface,
    profile: Option<&'a Profile>,
    units: Units,
}

impl Stand<'_> {
    /// The tower for a site, on `base` if that is given, with words for it and its line.
    fn tower(&self, site: &Site, base: Option<Tower>) -> Result<(Tower, (String, Option<usize>))> {
        let unusable = |error: vorvis::Error| Diagnostic::new(error);
        let (tower, ground) = match (base, &site.spot) {
            (Some(base), _) => (base, Number::ZERO),
            (None, Spot::Along(x)) => {
                let ground = self.profile.and_then(Profile::route).ok_or_else(needs_route)?.ground();
                let off_route = |_| {
                    let (x, end, unit) = (x.to_decimal_or_fraction(), ground.end().to_f64(), self.units.x());
                    too_far(format!(
                        "a viewpoint at x = {x} is outside the route, which runs from 0 to {end} {unit}"
                    ))
                };
                let height = ground.height_at(x).map_err(off_route)?;
                (Viewpoint::at(x).map_err(|error| unusable(error.into()))?.into(), height)
            }
            (None, &Spot::At(location)) => {
                self.dem.check(location).map_err(|error| bare(&error).settled_by(Setting::SkipRows))?;
                let point =
                    self.window.point_of(location).ok_or_else(|| too_far("the place is not on the DEM"))?;
                let ground = self.surface.height_at(point).ok_or_else(|| {
                    too_far(format!("{} stands on a void, or at the very edge of the DEM", site.who()))
                        .settled_by(Setting::Gaps)
                })?;
                (Tower::at(point).map_err(|error| unusable(error.into()))?, ground)
            }
        };
        let tower = tower.with_height(site.height_above(|| ground, self.units)?);
        let tower = tower.and_then(|tower| site.range.iter().try_fold(tower, Tower::with_range));
        let tower = site.name.iter().fold(tower.map_err(|error| unusable(error.into()))?, Tower::with_name);
        let who = match (&site.name, &site.spot) {
            (None, Spot::Along(x)) => format!("the viewpoint at x = {}", x.to_decimal_or_fraction()),
            _ => site.who(),
        };
        Ok((tower, (who, site.line)))
    }
}
