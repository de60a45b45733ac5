//! Where a file has its places, and in which coordinate system.

use std::sync::Arc;

use vorvis_common::internal::{Location, Place, Result, quoted};
use vorvis_common::{Diagnostic, Setting};
use vorvis_raster::Dem;
use vorvis_raster::internal::Crs;

use crate::settings::Column;

/// So many of a file's first points show which system it could be in.
pub(crate) const TRIED_POINTS: usize = 20;
/// Roughly, which is all that a guess or a margin needs.
const METRES_PER_DEGREE: f64 = 111_000.0;

/// About how many metres a unit of the raster's system has.
pub(crate) fn grid_metres(dem: &Dem) -> f64 {
    if dem.crs().is_in_degrees() { METRES_PER_DEGREE } else { dem.crs().metres_per_unit() }
}

/// What the caller says of one file.
#[derive(Clone, Debug)]
pub(crate) struct Placing {
    /// The columns of places. A table takes the first choice whose columns it has.
    pub(crate) columns: Vec<Vec<Column>>,
    /// The layers, sheets or members to read, where a file has several.
    pub(crate) layers: Vec<String>,
    /// The file's system, whatever it says itself.
    pub(crate) crs: Option<String>,
    /// The setting that states that system.
    pub(crate) setting: Setting,
    /// Whether coordinates in no stated system are the raster's own.
    pub(crate) in_grid: bool,
    /// The raster that the places will lie on.
    pub(crate) dem: Option<Dem>,
}

/// What a file says of its own system.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Stated {
    /// Degrees on WGS 84.
    Degrees,
    /// Any definition, and the line that has it.
    Named(String, Option<usize>),
    /// Nothing, in a format that then means degrees.
    Default,
    /// Nothing, in a format that may hold anything.
    Missing,
    /// Nothing, of columns that may not even be a place.
    Lettered,
}

/// How a pair of coordinates is read.
#[derive(Clone, Debug)]
pub(crate) enum System {
    Degrees,
    Grid,
    /// With its name, for people.
    Named(Arc<Crs>, String),
}

impl System {
    fn of(crs: Crs, definition: &str) -> Self {
        let name = definition.split('"').nth(1).unwrap_or(definition);
        Self::Named(crs.into(), quoted(name).trim_matches('"').into())
    }

    /// # Errors
    /// If `[x, y]` is nowhere.
    pub(crate) fn locate(&self, [x, y]: [f64; 2]) -> Result<Location> {
        let location = match self {
            Self::Degrees => return Place::checked(y, x).map(Location::Place),
            _ if !(x.is_finite() && y.is_finite()) => None,
            Self::Grid => Some(Location::Grid([x, y])),
            Self::Named(crs, _) => crs.to_place([x, y]).map(Location::Place),
        };
        location.ok_or_else(|| Diagnostic::new(format!("{x},{y} is no place {}", self.words())))
    }

    pub(crate) fn words(&self) -> String {
        match self {
            Self::Degrees => "on WGS 84".into(),
            Self::Grid => "in the raster's system".into(),
            Self::Named(_, name) => format!("in {name}"),
        }
    }

    pub(crate) fn crs(&self) -> Option<&Crs> {
        if let Self::Named(crs, _) = self { Some(crs) } else { None }
    }
}

impl Placing {
    pub(crate) fn new(setting: Setting) -> Self {
        Self { columns: Vec::new(), layers: Vec::new(), crs: None, setting, in_grid: false, dem: None }
    }

    /// Whether the caller has said that places are eastings and northings.
    pub(crate) fn expects_lengths(&self) -> bool {
        self.crs.as_ref().map_or(self.in_grid, |crs| Crs::parse(crs).is_ok_and(|crs| !crs.is_in_degrees()))
    }

    pub(crate) fn grid_metres(&self) -> f64 {
        self.dem.as_ref().map_or(1.0, grid_metres)
    }

    pub(crate) fn is_on_dem(&self, location: Location) -> bool {
        self.dem.as_ref().is_some_and(|dem| dem.check(location).is_ok())
    }

    /// Which of a file's layers the caller chose, by its name with or without a folder and an extension.
    pub(crate) fn chosen_layer<'a>(&self, names: impl Iterator<Item = &'a str> + Clone) -> Option<usize> {
        self.layers.iter().find_map(|layer| {
            let position = |part: fn(&str) -> &str| {
                names.clone().position(|name| part(name).eq_ignore_ascii_case(layer))
            };
            fn file(name: &str) -> &str {
                name.rsplit('/').next().unwrap_or(name)
            }
            position(|name| name)
                .or_else(|| position(file))
                .or_else(|| position(|name| file(name).rsplit_once('.').map_or(name, |split| split.0)))
        })
    }

    /// The system of a file, some of whose `points` are given as `[x, y]`.
    ///
    /// # Errors
    /// If it is in doubt. Only those settings are named that would settle it for these points.
    pub(crate) fn system(
        &self,
        stated: &Stated,
        points: &[[f64; 2]],
        notes: &mut Vec<Diagnostic>,
    ) -> Result<System> {
        let system = self.likeliest(stated, points, notes)?;
        match (&self.dem, points.first().map(|&point| system.locate(point))) {
            (Some(dem), Some(Ok(place @ Location::Place(_)))) if !dem.is_on_earth() => {
                dem.check(place).map_err(|error| Diagnostic::new(error.cause()).settled_by(Setting::Crs))?;
                Ok(system)
            }
            _ => Ok(system),
        }
    }

    /// Whether latitudes and longitudes can be found on the raster, if there is one.
    pub(crate) fn is_dem_placed(&self) -> bool {
        self.dem.as_ref().is_none_or(Dem::is_on_earth)
    }

    fn likeliest(&self, stated: &Stated, points: &[[f64; 2]], notes: &mut Vec<Diagnostic>) -> Result<System> {
        let fits =
            |system: System| points.iter().any(|&at| system.locate(at).is_ok_and(|at| self.is_on_dem(at)));
        let (fits_grid, fits_degrees) = (fits(System::Grid), fits(System::Degrees));
        let is_dem_placed = self.is_dem_placed();
        let in_doubt = |cause: String| {
            let ways = [(Setting::GridCoordinates, fits_grid), (self.setting, is_dem_placed || !fits_grid)];
            Diagnostic::new(cause).settled_by_all(ways.into_iter().filter(|way| way.1).map(|way| way.0))
        };
        let named = match (&self.crs, stated) {
            (Some(given), _) => match Crs::parse(given) {
                Ok(crs) if crs.is_on_earth() => Some(System::of(crs, given)),
                Ok(_) if self.dem.is_some() => return Ok(System::Grid),
                Ok(_) => return Err(Diagnostic::misuse("a local system needs a raster to lie on")),
                Err(cause) => return Err(Diagnostic::misuse(cause).settled_by(self.setting)),
            },
            (None, Stated::Named(definition, line)) => match Crs::parse(definition) {
                Ok(crs) if crs.is_on_earth() && is_dem_placed => Some(System::of(crs, definition)),
                _ if self.in_grid && fits_grid => return Ok(System::Grid),
                Ok(crs) if crs.is_on_earth() && !fits_grid => Some(System::of(crs, definition)),
                Ok(_) => None,
                Err(cause) => return Err(in_doubt(cause).at(*line)),
            },
            (None, Stated::Degrees)
                if points.is_empty() || points.iter().flatten().any(|along| along.abs() <= 360.0) =>
            {
                return Ok(System::Degrees);
            }
            _ => None,
        };
        if let Some(system) = named {
            // The first point that is placed chooses the datum's shift, and so the doubt.
            points.iter().take(1).for_each(|&point| _ = system.locate(point));
            let doubt = system.crs().and_then(Crs::doubt).map(Diagnostic::new);
            notes.extend(doubt.filter(|doubt| !notes.contains(doubt)));
            return Ok(system);
        }
        let are_angles =
            points.is_empty() || points.iter().any(|&point| System::Degrees.locate(point).is_ok());
        let is_grid_in_degrees = self.dem.as_ref().is_some_and(|dem| dem.crs().is_in_degrees());
        match stated {
            _ if self.in_grid && !are_angles && is_grid_in_degrees => {}
            Stated::Default | Stated::Missing if self.in_grid && fits_degrees && !fits_grid => {
                return Ok(System::Degrees);
            }
            _ if self.in_grid => return Ok(System::Grid),
            Stated::Default if are_angles && (is_dem_placed || !fits_grid) => return Ok(System::Degrees),
            Stated::Missing if fits_degrees || are_angles && self.dem.is_none() => {
                let cause =
                    "the file names no coordinate system, so its places are taken as degrees on WGS 84";
                notes.push(Diagnostic::new(cause).settled_by(self.setting));
                return Ok(System::Degrees);
            }
            _ => {}
        }
        let example = points.first().map_or(String::new(), |[x, y]| format!(", such as {x},{y},"));
        let degrees = if fits_degrees { "; degrees on WGS 84 are EPSG:4326" } else { "" };
        Err(in_doubt(format!("the file has map coordinates{example} in a system that is not known{degrees}")))
    }
}
