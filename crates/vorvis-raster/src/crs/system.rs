//! A coordinate system, once it is read.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use vorvis_common::internal::{GeoKey, Place};

use super::datum::Datum;
use super::projection::Projection;
use super::shift::Shift;
use crate::heights::{StatedUnit, Vertical};

/// A coordinate reference system. Its x is the easting or longitude, whatever order its definition gives.
#[derive(Debug)]
pub struct Crs {
    /// With none, it is a plane whose place on the Earth is not known.
    pub(super) earth: Option<Box<Earth>>,
    /// 1 for a system of angles.
    pub(super) metres_per_unit: f64,
    pub(super) doubt: Option<String>,
    pub(crate) vertical: Option<Vertical>,
    pub(crate) statement: Statement,
}

/// A shift hides a source of grids behind a trait, but is given none, and never changes once it is made.
impl std::panic::RefUnwindSafe for Crs {}

#[derive(Debug)]
pub(super) struct Earth {
    pub(super) projection: Projection,
    pub(super) datum: Datum,
    /// A datum may have a shift for each region. The first point that is placed chooses one for all.
    shift: OnceLock<Shift>,
    widest_shift: OnceLock<Shift>,
}

/// How a system was given. Heights are left out, as a map holds none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Statement {
    pub(crate) code: Option<u32>,
    pub(crate) wkt: Option<String>,
    pub(crate) proj: Option<String>,
    pub(crate) keys: Option<BTreeMap<u16, GeoKey>>,
}

impl Crs {
    pub(crate) fn on_earth(projection: Projection, datum: Datum) -> Self {
        let metres_per_unit = projection.metres_per_unit();
        let earth = Earth { projection, datum, shift: OnceLock::new(), widest_shift: OnceLock::new() };
        Self { earth: Some(Box::new(earth)), ..Self::local(metres_per_unit) }
    }

    /// Longitude and latitude on WGS 84.
    pub(crate) fn degrees() -> Self {
        Self::on_earth(Projection::DEGREES, Datum::wgs84())
    }

    pub(crate) fn local(metres_per_unit: f64) -> Self {
        Self { earth: None, metres_per_unit, doubt: None, vertical: None, statement: Statement::default() }
    }

    pub(crate) fn doubted(self, doubt: String) -> Self {
        Self { doubt: Some(doubt), ..self }
    }

    /// What stands in for a file's system that cannot be used: its degrees on WGS 84, or a plane in its unit.
    pub(crate) fn stand_in(cause: &str, is_in_degrees: bool, metres_per_unit: f64) -> Self {
        if is_in_degrees {
            return Self::degrees().doubted(format!("{cause}; its degrees are taken to be on WGS 84"));
        }
        let unit =
            if metres_per_unit == 1.0 { String::new() } else { format!(" in units of {metres_per_unit} m") };
        Self::local(metres_per_unit).doubted(format!("{cause}; it is taken as a local plane{unit}"))
    }

    /// Why its places may be more than a few metres off, or why it has none.
    pub fn doubt(&self) -> Option<&str> {
        self.doubt.as_deref().or_else(|| {
            let earth = self.earth.as_ref()?;
            let widest = || earth.widest_shift.get_or_init(|| Shift::choose(&earth.datum, None));
            earth.shift.get().unwrap_or_else(widest).doubt.as_deref()
        })
    }

    /// Whether its points have latitudes and longitudes.
    pub fn is_on_earth(&self) -> bool {
        self.earth.is_some()
    }

    /// Whether its coordinates are angles.
    pub fn is_in_degrees(&self) -> bool {
        self.earth.as_ref().is_some_and(|earth| earth.projection.is_in_degrees())
    }

    /// The size of its unit, or 1 for angles.
    pub fn metres_per_unit(&self) -> f64 {
        self.metres_per_unit
    }

    /// The metres upwards in a unit of its third coordinate, if it has one.
    pub fn metres_up(&self) -> Option<f64> {
        let Vertical { unit: Some(StatedUnit::Metres(metres)), is_depth } = self.vertical.as_ref()? else {
            return None;
        };
        Some(if *is_depth { -metres } else { *metres })
    }

    /// The place of a point on the system's own datum.
    fn unshifted(&self, point: [f64; 2]) -> Option<(&Earth, Place)> {
        let earth = self.earth.as_deref()?;
        let scale = self.metres_per_unit / earth.projection.metres_per_unit();
        let [longitude, latitude] = earth.projection.unproject(point.map(|along| along * scale))?;
        // A raster from 0° to 360° is continued past its seam.
        let longitude = longitude + earth.datum.meridian;
        let turn = if longitude.abs() > 360.0 { 360f64.copysign(longitude) } else { 0.0 };
        Some((earth, Place::new(latitude, longitude - turn)?))
    }

    /// The place of `[x, y]`, if it has one.
    pub fn to_place(&self, point: [f64; 2]) -> Option<Place> {
        let (earth, own) = self.unshifted(point)?;
        Some(earth.shift_near(own).forwards(own))
    }

    pub(crate) fn to_grid(&self, place: Place) -> Option<[f64; 2]> {
        let earth = self.earth.as_ref()?;
        let own = earth.shift_near(place).backwards(place);
        let point = earth.projection.project([own.longitude - earth.datum.meridian, own.latitude])?;
        Some(point.map(|along| along * (earth.projection.metres_per_unit() / self.metres_per_unit)))
    }

    /// Whether a point means the same in both, to a metre, whichever regions chose their shifts.
    pub fn agrees_with(&self, other: &Self, point: [f64; 2]) -> bool {
        let is_near = |a: Place, b: Place| a.metres_to(b) < 1.0;
        match (self.unshifted(point), other.unshifted(point)) {
            (Some((earth, a)), Some((others, b))) => {
                earth.datum == others.datum && is_near(a, b)
                    || is_near(earth.shift_near(a).forwards(a), others.shift_near(b).forwards(b))
            }
            (None, None) => self.metres_per_unit == other.metres_per_unit,
            _ => false,
        }
    }
}

impl Earth {
    fn shift_near(&self, place: Place) -> &Shift {
        self.shift.get_or_init(|| Shift::choose(&self.datum, Some(place)))
    }
}
