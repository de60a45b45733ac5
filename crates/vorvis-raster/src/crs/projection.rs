//! Between coordinates and degrees on one datum.

use proj_core::{CrsDef, GeographicCrsDef, ProjectedCrsDef, Transform};
use proj4rs::Proj;
use proj4rs::transform::transform;

use super::text::Parsed;

#[derive(Debug)]
pub(crate) enum Projection {
    /// Longitude and latitude, in a unit of so many degrees.
    Angles(f64),
    /// From the EPSG registry, both ways.
    Registered { from_grid: Box<Transform>, to_grid: Box<Transform>, metres_per_unit: f64 },
    /// From a PROJ string, with degrees on the same ellipsoid.
    Spelled { definition: String, grid: Box<Proj>, angles: Box<Proj> },
}

impl Projection {
    pub(crate) const DEGREES: Self = Self::Angles(1.0);

    pub(super) fn registered(system: &ProjectedCrsDef) -> Parsed<Self> {
        let base = GeographicCrsDef::new(system.base_geographic_crs_epsg(), system.datum().clone(), "");
        let [grid, angles] = [CrsDef::Projected(system.clone()), CrsDef::Geographic(base)];
        let between =
            |from, to| Transform::from_crs_defs(from, to).map(Box::new).map_err(|error| error.to_string());
        let metres_per_unit = system.linear_unit_to_meter();
        Ok(Self::Registered {
            from_grid: between(&grid, &angles)?,
            to_grid: between(&angles, &grid)?,
            metres_per_unit,
        })
    }

    /// The definition says nothing of a shift or a prime meridian.
    pub(super) fn spelled(definition: &str) -> Parsed<(Self, [f64; 2])> {
        let parse =
            |text: &str| Proj::from_proj_string(text).map(Box::new).map_err(|error| error.to_string());
        let grid = parse(definition)?;
        let (a, b) = grid.ellipse_parameters();
        if grid.is_geocent() {
            return Err("its coordinates are not on a map".into());
        } else if grid.is_latlong() {
            return Ok((Self::DEGREES, [a, b]));
        }
        let angles = parse(&format!("+proj=longlat +a={a} +b={b}"))?;
        Ok((Self::Spelled { definition: definition.into(), grid, angles }, [a, b]))
    }

    pub(super) fn is_in_degrees(&self) -> bool {
        matches!(self, Self::Angles(1.0))
    }

    pub(super) fn metres_per_unit(&self) -> f64 {
        match self {
            Self::Angles(_) => 1.0,
            Self::Registered { metres_per_unit, .. } => *metres_per_unit,
            Self::Spelled { grid, .. } => grid.to_meter(),
        }
    }

    /// The longitude and latitude of a point.
    pub(super) fn unproject(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        match self {
            Self::Angles(degrees) => Some(point.map(|angle| angle * degrees)),
            Self::Registered { from_grid, .. } => {
                from_grid.convert(<(f64, f64)>::from(point)).ok().map(Into::into)
            }
            Self::Spelled { grid, angles, .. } => Some(convert(grid, angles, point)?.map(f64::to_degrees)),
        }
    }

    pub(super) fn project(&self, degrees: [f64; 2]) -> Option<[f64; 2]> {
        let [longitude, latitude] = [degrees[0] - 360.0 * (degrees[0] / 360.0).round_ties_even(), degrees[1]];
        match self {
            Self::Angles(unit) => Some(degrees.map(|angle| angle / unit)),
            Self::Registered { to_grid, .. } => to_grid.convert((longitude, latitude)).ok().map(Into::into),
            Self::Spelled { grid, angles, .. } => {
                convert(angles, grid, [longitude, latitude].map(f64::to_radians))
            }
        }
    }
}

fn convert(from: &Proj, to: &Proj, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
    let mut point = (x, y, 0.0);
    transform(from, to, &mut point).ok().map(|()| [point.0, point.1])
}
