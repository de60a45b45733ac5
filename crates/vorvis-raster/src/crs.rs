//! Between a raster's own coordinates and places on the Earth.
//!
//! A *projection* takes coordinates to a latitude and longitude on the system's own *datum*, and a *shift*
//! takes those to WGS 84. Each way of writing a system down has a module that makes these two.

mod arcinfo;
pub(crate) mod datum;
pub(crate) mod epsg;
pub(crate) mod method;
mod proj_string;
mod projection;
mod shift;
mod statement;
mod wkt;

use std::collections::BTreeMap;
use std::sync::OnceLock;

use vorvis_common::internal::{GeoKey, Place, quoted};

use crate::heights::Vertical;
use datum::Datum;
pub(crate) use projection::Projection;
use shift::Shift;
use statement::Statement;

/// The cause, if a definition cannot be used.
pub(crate) type Parsed<T> = Result<T, String>;

/// A coordinate reference system. Its x is the easting or longitude, whatever order its definition gives.
#[derive(Debug)]
pub struct Crs {
    /// With none, it is a plane whose place on the Earth is not known.
    earth: Option<Box<Earth>>,
    /// 1 for a system of angles.
    metres_per_unit: f64,
    doubt: Option<String>,
    pub(crate) vertical: Option<Vertical>,
    pub(crate) statement: Statement,
}

#[derive(Debug)]
struct Earth {
    projection: Projection,
    datum: Datum,
    /// A datum may have a shift for each region. The first point that is placed chooses one for all.
    shift: OnceLock<Shift>,
    widest_shift: OnceLock<Shift>,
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

    /// The system of a code, with its coordinates in another unit of length.
    pub(crate) fn in_unit(self, metres_per_unit: f64) -> Self {
        let listed = self.statement.code.and_then(epsg::listed).zip(self.earth.as_ref());
        let wkt =
            listed.map(|(definition, earth)| statement::projected(definition, &earth.datum, metres_per_unit));
        Self { metres_per_unit, statement: Statement { wkt, ..Statement::default() }, ..self }
    }

    /// Reads `EPSG:` and a code, an OGC URN or URL, well-known text, a PROJ string, or `local`.
    ///
    /// # Errors
    /// If the definition is not understood.
    pub fn parse(definition: &str) -> Parsed<Self> {
        let definition = definition.trim();
        if definition.eq_ignore_ascii_case("local") {
            Ok(Self::local(1.0))
        } else if let Some(crs) = epsg::named(definition) {
            crs
        } else {
            if definition.contains('[') { wkt::parse(definition) } else { proj_string::parse(definition) }
                .map_err(|cause| {
                    format!("the coordinate system {} cannot be used: {cause}", quoted(definition))
                })
        }
    }

    /// Reads a definition from the part of a file that `origin` names. What is not understood is doubted.
    pub(crate) fn found_in(origin: &str, definition: &str) -> Self {
        let definition = definition.trim();
        let failure = |cause: &str| format!("{origin} is not understood, as {cause}");
        if arcinfo::is_its_dialect(definition) {
            arcinfo::parse_or_stand_in(definition, failure)
        } else if definition.contains(['[', '(']) {
            wkt::parse_or_stand_in(definition, failure)
        } else {
            Self::parse(definition).unwrap_or_else(|cause| Self::stand_in(&failure(&cause), false, 1.0))
        }
    }

    /// Why its places may be more than a few metres off, or why it has none.
    pub fn doubt(&self) -> Option<&str> {
        self.doubt.as_deref().or_else(|| {
            let earth = self.earth.as_ref()?;
            let widest = || earth.widest_shift.get_or_init(|| Shift::choose(&earth.datum, None));
            earth.shift.get().unwrap_or_else(widest).doubt.as_deref()
        })
    }

    pub(crate) fn is_on_earth(&self) -> bool {
        self.earth.is_some()
    }

    pub(crate) fn is_in_degrees(&self) -> bool {
        self.earth.as_ref().is_some_and(|earth| earth.projection.is_in_degrees())
    }

    pub(crate) fn metres_per_unit(&self) -> f64 {
        self.metres_per_unit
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

    /// As text that GDAL accepts, and as GeoTIFF keys. A code that came with a text must agree with it at `point`.
    pub(crate) fn written(&self, point: [f64; 2]) -> (Option<String>, BTreeMap<u16, GeoKey>) {
        let Statement { code, wkt, keys } = self.statement.clone();
        let agrees = |&code: &u32| epsg::system(code).is_ok_and(|coded| coded.agrees_with(self, point));
        let is_wgs84 =
            self.is_in_degrees() && self.earth.as_ref().is_some_and(|earth| earth.datum == Datum::wgs84());
        let is_stand_in = self.doubt.is_some() && wkt.is_some();
        let code = if is_wgs84 && !is_stand_in {
            Some(4326)
        } else {
            code.filter(|code| wkt.is_none() || agrees(code))
        };
        if let Some(code) = code.and_then(|code| u16::try_from(code).ok()) {
            let is_geographic =
                self.earth.as_ref().is_some_and(|earth| matches!(earth.projection, Projection::Angles(_)));
            return (
                Some(format!("EPSG:{code}")),
                keys.unwrap_or_else(|| statement::keys_of_code(code, is_geographic)),
            );
        }
        let short =
            wkt.clone().filter(|wkt| wkt.len() <= statement::MAX_WKT_BYTES).or_else(|| self.spelled_out());
        let keys = keys.or_else(|| short.as_deref().or(wkt.as_deref()).map(statement::keys_of_wkt));
        (wkt.or(short), keys.unwrap_or_default())
    }

    /// Well-known text from what was understood.
    fn spelled_out(&self) -> Option<String> {
        let Some(earth) = &self.earth else {
            return (self.metres_per_unit != 1.0).then(|| statement::local(self.metres_per_unit));
        };
        match &earth.projection {
            Projection::Angles(degrees) => Some(statement::geographic(&earth.datum, *degrees)),
            Projection::Spelled { definition, .. } => {
                Some(statement::projected(definition, &earth.datum, self.metres_per_unit))
            }
            Projection::Registered { .. } => None,
        }
    }

    /// Whether a point means the same in both, to a metre, whichever regions chose their shifts.
    pub(crate) fn agrees_with(&self, other: &Self, point: [f64; 2]) -> bool {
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

/// A name in lower case, with only its letters and digits, as each dialect spells names in its own way.
pub(crate) fn plain(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|letter| letter.to_ascii_lowercase()).collect()
}
