//! From a line in a file to a route on a surface.

use std::sync::Arc;

use vorvis::errors::SurfaceError;
use vorvis::{Number, Route, Surface};
use vorvis_common::internal::{Course, Location, Place, Result};
use vorvis_raster::internal::Cutout;
use vorvis_report::internal::{Ground, Shape};

use super::SceneReader;
use super::flight::{Flight, doubt_underground};
use crate::points::{Line, LinePoint, LineReader};
use crate::{Dem, Diagnostic, Profile, RouteHeights, Setting, Unit, Units, document, line};

/// The points of a route in memory, each with any height of its own in metres. Messages number them from 1.
#[derive(Clone, Debug)]
pub struct Polyline {
    name: String,
    line: Arc<Line>,
}

impl Polyline {
    /// Through places, each `[latitude, longitude]` in degrees on WGS 84.
    ///
    /// # Errors
    /// If an angle is out of range.
    pub fn through(places: impl IntoIterator<Item = ([f64; 2], Option<Number>)>) -> Result<Self> {
        let points = places.into_iter().zip(1..).map(|(([latitude, longitude], elevation), line)| {
            let place =
                Place::checked(latitude, longitude).map_err(|error| error.at(line).in_file(Self::NAME))?;
            Ok(LinePoint::new(Location::Place(place), elevation, line))
        });
        points.collect::<Result<_>>().map(Self::of)
    }

    /// Through points, each `[x, y]` in the DEM's own coordinates.
    pub fn in_grid(points: impl IntoIterator<Item = ([f64; 2], Option<Number>)>) -> Self {
        let point = |((point, elevation), line)| LinePoint::new(Location::Grid(point), elevation, line);
        Self::of(points.into_iter().zip(1..).map(point).collect())
    }

    #[doc(hidden)]
    pub const NAME: &str = "the route";

    fn of(points: Vec<LinePoint>) -> Self {
        Self { name: Self::NAME.into(), line: Line { points, ..Line::default() }.into() }
    }

    /// The scene's route, from memory or from its file.
    pub(super) fn read(scene: &SceneReader, dem: &Dem) -> Result<Option<Self>> {
        let (None, Some(path)) = (&scene.route_points, &scene.route) else {
            let mut given = scene.route_points.clone();
            if let Some(given) = given.as_mut().filter(|_| scene.whose_heights() == RouteHeights::AboveGround)
            {
                Arc::make_mut(&mut given.line)
                    .points
                    .iter_mut()
                    .for_each(|point| point.is_above_ground = true);
            }
            return Ok(given);
        };
        let (settings, placing) = (&scene.ground.0, scene.placing(Setting::RouteCrs, Some(dem)));
        let reader = LineReader { placing, heights: scene.whose_heights(), ..LineReader::new(settings) };
        let nodata = settings.nodata.as_deref().unwrap_or_default();
        let line = scene.with_input(path, |name, input| line::read(&reader, nodata, name, input))?;
        Ok(Some(Self { name: path.to_string_lossy().into(), line: line.into() }))
    }

    pub(super) fn locations(&self) -> impl Iterator<Item = Location> {
        self.line.points.iter().map(|point| point.location)
    }

    /// Points a diagnostic at one of the route's points.
    pub(super) fn blame(&self, point: usize, error: Diagnostic) -> Diagnostic {
        error.at(self.line.points[point].line).in_file(&self.name)
    }

    /// The route over a surface, as a profile named for both files.
    pub(super) fn lay(
        &self,
        scene: &SceneReader,
        cutout: &Cutout,
        surface: &Surface,
        units: Units,
        dem: &Dem,
    ) -> Result<Profile> {
        let in_plane = |(at, location): (usize, Location)| {
            cutout
                .point_of(location)
                .ok_or_else(|| self.blame(at, Diagnostic::new("the place is not on the DEM")))
        };
        let points: Vec<[f64; 2]> = self.locations().enumerate().map(in_plane).collect::<Result<_>>()?;
        let places: Option<Vec<Place>> = self.locations().map(|location| cutout.place_of(location)).collect();
        let ground = |at: usize| Some(surface.height_at(points[at])? * units.x().metres());
        let (flight, mut notes) =
            (Flight { points: &self.line.points, in_plane: &points, ground: &ground }, Vec::new());
        let heights = (scene.whose_heights() != RouteHeights::Ground)
            .then(|| flight.heights(scene.ground.0.gaps, &mut notes));
        let heights = heights.transpose().map_err(|error| error.in_file(&self.name))?;

        let mut builder = Route::builder(&points);
        if let Some(heights) = &heights {
            builder = builder.and_then(|builder| builder.with_heights(heights));
        }
        if let Some(places) = places.as_ref().filter(|_| cutout.plane().is_some()) {
            builder = builder
                .map(|builder| builder.with_leg_lengths(|from, to| places[from].metres_to(places[to])));
        }
        let mut route = builder
            .and_then(|builder| builder.build(surface))
            .map_err(|error| self.explain(&error, cutout))?;
        if let Some(distance) = &scene.clearing {
            route = route.with_clearing(distance).map_err(Diagnostic::misuse)?;
        }
        if heights.is_some() {
            notes.extend(doubt_underground(&route, units));
            let cause = "the route's own heights are metres, unless their header names a unit";
            notes.extend(
                (units.y() != Unit::Metre).then(|| Diagnostic::new(cause).settled_by(Setting::RouteHeights)),
            );
        } else if scene.route_heights.is_none() {
            notes.extend(flight.doubt_unused());
        }
        let notes = [self.line.notes.clone(), document::in_file(notes, &self.name)].concat();
        let origins = (!self.line.origin.is_empty())
            .then(|| format!("route: {}", self.line.origin))
            .into_iter()
            .collect();

        let metres = units.x().metres().to_f64();
        let course = cutout.plane().map(|plane| {
            Course::new(&route.bends().map(|(x, point)| (x * metres, plane.place(point))).collect::<Vec<_>>())
        });
        let ground = Ground::new(format!("{} over {}", self.name, dem.name()), Shape::Route(route), units);
        Ok(Profile(Ground {
            course: course.map(Arc::new),
            plane: cutout.plane().copied(),
            clutter: scene.clutter_words(units),
            notes,
            origins,
            metres_per_grid_unit: dem.crs().metres_per_unit(),
            ..ground
        }))
    }

    fn explain(&self, error: &SurfaceError, cutout: &Cutout) -> Diagnostic {
        match *error {
            SurfaceError::RouteOverVoid { point, cell, .. } => {
                let cause = format!("on its way to this point, the route meets {}", cutout.describe(cell));
                self.blame(point, Diagnostic::new(cause).settled_by(Setting::Gaps))
            }
            SurfaceError::RouteOutside { point, .. } => self.blame(
                point,
                Diagnostic::new("on its way to this point, the route leaves the DEM's outermost centres"),
            ),
            SurfaceError::RouteMeasure { point, .. } => {
                self.blame(point, Diagnostic::new("the height is impossible"))
            }
            _ => Diagnostic::new(error).in_file(&self.name),
        }
    }
}
