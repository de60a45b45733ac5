//! From a line in a file to a route on a surface.

use std::sync::Arc;

use vorvis::errors::SurfaceError;
use vorvis::{Number, Route, Surface};
use vorvis_common::internal::{Course, Location, Place, Result, counted};
use vorvis_raster::internal::Cutout;
use vorvis_report::internal::{Ground, Shape};

use super::{SceneReader, with_input};
use crate::points::{Line, LinePoint, LineReader};
use crate::{Diagnostic, Gaps, Profile, Setting, Unit, Units, line};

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
            Ok(LinePoint { location: Location::Place(place), elevation, line })
        });
        points.collect::<Result<_>>().map(Self::of)
    }

    /// Through points, each `[x, y]` in the DEM's own coordinates.
    pub fn in_grid(points: impl IntoIterator<Item = ([f64; 2], Option<Number>)>) -> Self {
        let point =
            |((point, elevation), line)| LinePoint { location: Location::Grid(point), elevation, line };
        Self::of(points.into_iter().zip(1..).map(point).collect())
    }

    #[doc(hidden)]
    pub const NAME: &str = "the route";

    fn of(points: Vec<LinePoint>) -> Self {
        Self { name: Self::NAME.into(), line: Line { points, notes: Vec::new() }.into() }
    }

    /// The scene's route, from memory or from its file.
    pub(super) fn read(scene: &SceneReader) -> Result<Option<Self>> {
        let (None, Some(path)) = (&scene.route_points, &scene.route) else {
            return Ok(scene.route_points.clone());
        };
        let reader = LineReader {
            track: scene.ground.0.track,
            in_grid: scene.is_in_grid,
            wants_heights: scene.has_own_heights,
            y_unit: None,
            decimal_mark: scene.ground.0.decimal_mark,
        };
        let line = with_input(path, |name, input| line::read(&reader, name, input))?;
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
        dem: &str,
    ) -> Result<Profile> {
        let in_plane = |(at, location): (usize, Location)| {
            cutout
                .point_of(location)
                .ok_or_else(|| self.blame(at, Diagnostic::new("the place is not on the DEM")))
        };
        let points: Vec<[f64; 2]> = self.locations().enumerate().map(in_plane).collect::<Result<_>>()?;
        let places: Option<Vec<Place>> = self.locations().map(|location| cutout.place_of(location)).collect();
        let mut notes = self.line.notes.clone();
        let heights = scene
            .has_own_heights
            .then(|| self.heights(&points, scene.ground.0.gaps, &mut notes))
            .transpose()?;

        let mut builder = Route::builder(&points);
        if let Some(heights) = &heights {
            builder = builder.and_then(|builder| builder.with_heights(heights));
        }
        if let Some(places) = places.as_ref().filter(|_| cutout.plane().is_some()) {
            builder = builder
                .map(|builder| builder.with_leg_lengths(|from, to| places[from].metres_to(places[to])));
        }
        let route = builder
            .and_then(|builder| builder.build(surface))
            .map_err(|error| self.explain(&error, cutout))?;
        if heights.is_some() {
            notes.extend(doubts_of_own_heights(&route, units).map(|note| note.in_file(&self.name)));
        }

        let metres = units.x().metres().to_f64();
        let course = cutout.plane().map(|plane| {
            Course::new(&route.bends().map(|(x, point)| (x * metres, plane.place(point))).collect::<Vec<_>>())
        });
        let ground = Ground::new(format!("{} over {dem}", self.name), Shape::Route(route), units);
        Ok(Profile(Ground { course: course.map(Arc::new), plane: cutout.plane().copied(), notes, ..ground }))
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

    /// The route's own heights in metres, with those that are missing made up if `gaps` allows it.
    fn heights(&self, points: &[[f64; 2]], gaps: Gaps, notes: &mut Vec<Diagnostic>) -> Result<Vec<Number>> {
        let given: Vec<Option<&Number>> =
            self.line.points.iter().map(|point| point.elevation.as_ref()).collect();
        let known: Vec<usize> = (0..given.len()).filter(|&at| given[at].is_some()).collect();
        if known.is_empty() {
            let cause = "the route has no heights of its own; in a table they are the column elevation";
            return Err(Diagnostic::new(cause).settled_by(Setting::RouteHeights).in_file(&self.name));
        }
        if let Some(first) = given.iter().position(Option::is_none) {
            let missing = counted(given.len() - known.len(), "height");
            if gaps != Gaps::Interpolate {
                let cause =
                    format!("a gap: this point has no height of its own, and the route lacks {missing}");
                return Err(self.blame(
                    first,
                    Diagnostic::new(cause).settled_by(Setting::Gaps).settled_by(Setting::RouteHeights),
                ));
            }
            notes.push(
                self.blame(
                    first,
                    Diagnostic::new(format!("{missing} of the route interpolated, from here on")),
                ),
            );
        }
        let mut along = vec![0.0];
        points
            .array_windows()
            .for_each(|[a, b]| along.push(along[along.len() - 1] + (b[0] - a[0]).hypot(b[1] - a[1])));
        let height = |at: usize| {
            let next = known.partition_point(|&other| other < at);
            let [before, after] =
                [next.saturating_sub(1), next.min(known.len() - 1)].map(|index| known[index]);
            let [low, high] = [before, after].map(|index| given[index].cloned().unwrap_or_default());
            let share = Number::try_from((along[at] - along[before]) / (along[after] - along[before]))
                .unwrap_or_default();
            given[at].cloned().unwrap_or_else(|| &low + &(share * (&high - &low)))
        };
        Ok((0..given.len()).map(height).collect())
    }
}

fn doubts_of_own_heights(route: &Route, units: Units) -> impl Iterator<Item = Diagnostic> {
    let (mut buried, mut before) = (0.0, 0.0);
    for (own, ground) in route.terrain().vertices_f64().zip(route.ground().vertices_f64()) {
        buried += if own.y < ground.y { own.x - before } else { 0.0 };
        before = own.x;
    }
    let share = 100.0 * buried / before;
    let doubts = [
        (share >= 1.0).then(|| {
            format!("about {share:.0}% of the route is below the surface, and a target there is hidden")
        }),
        (units.y() != Unit::Metre)
            .then(|| "the route's own heights are metres, unless their header names a unit".into()),
    ];
    doubts.into_iter().flatten().map(|cause| Diagnostic::new(cause).settled_by(Setting::RouteHeights))
}
