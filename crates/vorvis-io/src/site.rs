//! A site as its file or its caller gives it.

use vorvis::{Number, Sector, Viewpoint};
use vorvis_common::internal::{Location, Place, Result, quoted};
use vorvis_common::{Diagnostic, Setting, Units};
use vorvis_raster::Dem;

#[derive(Clone, Debug)]
pub(crate) enum Spot {
    /// At this position on the line.
    Along(Number),
    At(Location),
    /// So many metres east and north on the surface.
    InPlane([f64; 2]),
}

/// A place for a viewpoint, as a row of a list of sites gives it.
///
/// Heights are in the y unit and the range in the x unit. What is left out comes from the reader.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Site {
    /// What reports call it.
    pub name: Option<String>,
    /// The eye above the ground.
    pub height: Option<Number>,
    /// The eye above the sea, which counts before a height.
    pub altitude: Option<Number>,
    /// The slant distance that it sees.
    pub range: Option<Number>,
    /// What it costs to build, if that is not 1.
    pub cost: Option<Number>,
    /// Whether it stands already.
    pub is_existing: bool,
    /// Whether it has an uplink of its own. Such a site stands already.
    pub is_gateway: bool,
    /// The middle of its sector, in degrees clockwise from true north. With none, it sees all round.
    pub azimuth: Option<Number>,
    /// The full width of that sector in degrees, above 0 and up to 360.
    pub beam: Option<Number>,
    pub(crate) spot: Spot,
    /// The position that a saved map gives beside its place, which is rounded.
    pub(crate) saved_x: Option<Number>,
    /// Whether its height is from its file.
    pub(crate) has_own_height: bool,
    /// It is named for its number, once that is known.
    pub(crate) is_summit: bool,
    /// In the file of sites, if it came from one.
    pub(crate) line: Option<usize>,
}

/// Words for a site in a message.
pub(crate) fn who(name: Option<&str>) -> String {
    name.map_or_else(|| "the viewpoint".into(), |name| format!("the viewpoint {}", quoted(name)))
}

/// An error for a row that has no place, or one off or under the ground. Such a row can be skipped.
pub(crate) fn too_far(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(cause).settled_by(Setting::SkipRows)
}

pub(crate) fn needs_route() -> Diagnostic {
    Diagnostic::misuse("this needs a line to lie along, and a DEM alone is an area")
        .settled_by(Setting::Route)
}

impl Site {
    pub(crate) fn new(spot: Spot) -> Self {
        let [height, altitude, range, cost, azimuth, beam] = Default::default();
        Self {
            name: None,
            height,
            altitude,
            range,
            cost,
            is_existing: false,
            is_gateway: false,
            azimuth,
            beam,
            spot,
            saved_x: None,
            has_own_height: false,
            is_summit: false,
            line: None,
        }
    }

    /// At a position on the profile or the route.
    pub fn at(x: Number) -> Self {
        Self::new(Spot::Along(x))
    }

    /// At `[latitude, longitude]`, in degrees on WGS 84.
    ///
    /// # Errors
    /// If the angles are out of range.
    pub fn at_place([latitude, longitude]: [f64; 2]) -> Result<Self> {
        Ok(Self::new(Spot::At(Location::Place(Place::checked(latitude, longitude)?))))
    }

    /// At `[x, y]` in the DEM's own coordinates.
    pub fn in_grid(point: [f64; 2]) -> Self {
        Self::new(Spot::At(Location::Grid(point)))
    }

    pub(crate) fn who(&self) -> String {
        match (&self.name, &self.spot) {
            (None, Spot::Along(x)) => format!("the viewpoint at x = {}", x.to_decimal_or_fraction()),
            (name, _) => who(name.as_deref()),
        }
    }

    pub(crate) fn location(&self) -> Option<Location> {
        if let Spot::At(location) = self.spot { Some(location) } else { None }
    }

    /// Its location, which must be on the DEM.
    pub(crate) fn on(&self, dem: &Dem) -> Result<Location> {
        let location = self.location().ok_or_else(needs_route)?;
        dem.check(location).map(|()| location).map_err(|error| error.settled_by(Setting::SkipRows))
    }

    /// Its sector, before that is turned to the meridian. It needs both an azimuth and a beam.
    pub(crate) fn sector(&self) -> Result<Option<Sector>> {
        let Some(beam) = &self.beam else { return Ok(None) };
        let sector = Sector::new(self.azimuth.clone().unwrap_or_default(), beam).map_err(|_| {
            let (who, beam) = (self.who(), beam.to_decimal_or_fraction());
            Diagnostic::new(format!("the beam of {who} is {beam}°, but must be above 0 and at most 360"))
        })?;
        Ok(self.azimuth.is_some().then_some(sector))
    }

    /// Its viewpoint at `x`, in the x unit. The height of the `ground` there is asked for only if it is needed.
    pub(crate) fn viewpoint(
        &self,
        x: Number,
        ground: impl FnOnce() -> Number,
        units: Units,
    ) -> Result<Viewpoint> {
        let mut height = self.height.clone().unwrap_or_default();
        if let Some(altitude) = &self.altitude {
            let ground = units.height_from_terrain(&ground());
            height = altitude - &ground;
            if height.is_negative() {
                let (who, unit, altitude, ground) =
                    (self.who(), units.y(), altitude.to_f64(), ground.to_f64());
                return Err(too_far(format!(
                    "the eye of {who} is below the ground: its altitude is {altitude} {unit}, and the ground's is {ground:.3} {unit}"
                )));
            }
        }
        let mut viewpoint =
            Viewpoint::at(x).and_then(|viewpoint| viewpoint.with_height(units.height_to_terrain(&height)));
        if let Some(range) = &self.range {
            viewpoint = viewpoint.and_then(|viewpoint| viewpoint.with_range(range));
        }
        if let Some(name) = &self.name {
            viewpoint = viewpoint.map(|viewpoint| viewpoint.with_name(name));
        }
        viewpoint.map_err(Diagnostic::new)
    }
}
