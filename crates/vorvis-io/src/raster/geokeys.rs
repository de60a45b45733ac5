//! The georeferencing of a TIFF, after OGC GeoTIFF 1.1.

use super::crs::Crs;
use super::grid::Placement;
use crate::diagnostic::{Diagnostic, Result};

const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const GEODETIC_CRS: u16 = 2048;
const ANGULAR_UNITS: u16 = 2054;
const PROJECTED_CRS: u16 = 3072;
const LINEAR_UNITS: u16 = 3076;
const VERTICAL_CRS: u16 = 4096;
const VERTICAL_UNITS: u16 = 4099;

const MODEL_GEOGRAPHIC: u16 = 2;
const PIXEL_IS_POINT: u16 = 2;
const USER_DEFINED: u16 = 32767;
const DEGREE_CODES: [u16; 2] = [9102, 9122];

pub(super) const FOOT: f64 = 0.3048;
pub(super) const US_SURVEY_FOOT: f64 = 1200.0 / 3937.0;

/// A header of four numbers, then four for each key: its id, where its value is, a count, and the value.
pub(super) struct GeoKeys(pub(super) Vec<u16>);

impl GeoKeys {
    fn get(&self, key: u16) -> Option<u16> {
        let entry = self.0.chunks_exact(4).skip(1).find(|entry| entry[0] == key && entry[1] == 0)?;
        Some(entry[3]).filter(|&value| value != 0 && value != USER_DEFINED)
    }

    fn metres_in(&self, key: u16) -> Option<f64> {
        self.get(key)
            .and_then(|code| [1.0, FOOT, US_SURVEY_FOOT].get(usize::from(code.checked_sub(9001)?)).copied())
    }

    /// Metres in the unit of heights, if the keys state it.
    pub(super) fn metres_per_height(&self) -> Option<f64> {
        // NGVD29 and NAVD88 heights in feet often come without a key for the unit.
        let implied = [(5702, US_SURVEY_FOOT), (6360, US_SURVEY_FOOT), (8228, FOOT)];
        self.metres_in(VERTICAL_UNITS)
            .or_else(|| Some(implied.iter().find(|(code, _)| self.get(VERTICAL_CRS) == Some(*code))?.1))
    }

    /// The coordinate system, and any doubt about it.
    pub(super) fn crs(&self) -> (Crs, Option<String>) {
        let is_geographic = self.get(MODEL_TYPE) == Some(MODEL_GEOGRAPHIC);
        let code = self.get(if is_geographic { GEODETIC_CRS } else { PROJECTED_CRS });
        let metres_per_unit = self.metres_in(LINEAR_UNITS);
        let crs = code.ok_or_else(|| "the raster has no EPSG code".to_owned()).and_then(Crs::from_epsg);
        let is_in_degrees = self.get(ANGULAR_UNITS).is_none_or(|unit| DEGREE_CODES.contains(&unit));
        let other_unit = |own: &proj4rs::Proj| {
            metres_per_unit.is_some_and(|metres| (metres / own.to_meter() - 1.0).abs() > 1e-9)
        };
        let cause = match crs {
            _ if is_geographic && !is_in_degrees => "the raster's angles are not in degrees".to_owned(),
            Ok(Crs::Known { own, .. }) if !is_geographic && other_unit(&own) => {
                "the raster overrides the unit of its EPSG code".to_owned()
            }
            Ok(crs) => return (crs, None),
            Err(cause) if is_geographic => {
                return (Crs::Degrees, Some(format!("{cause}; its degrees are taken to be on WGS 84")));
            }
            Err(cause) => cause,
        };
        (
            Crs::Local { metres_per_unit: metres_per_unit.unwrap_or(1.0) },
            Some(format!("{cause}; it is taken as a local plane")),
        )
    }

    /// From the tags for a transformation, or else for a tie point and a pixel scale.
    pub(super) fn placement(&self, matrix: &[f64], tie_points: &[f64], scale: &[f64]) -> Result<Placement> {
        let mut placement = match (matrix, tie_points, scale) {
            (&[a, b, _, x, c, d, _, y, ..], _, _) => {
                Placement { corner: [x, y], per_column: [a, c], per_row: [b, d] }
            }
            (_, &[column, row, _, x, y, ..], &[width, height, ..]) => {
                Placement::upright([x - column * width, y + row * height], [width, height])
            }
            _ => return Err(Diagnostic::new("the TIFF is not georeferenced by an origin and a cell size")),
        };
        if self.get(RASTER_TYPE) == Some(PIXEL_IS_POINT) {
            // The origin is then the centre of the first cell.
            placement.corner = placement.apply([-0.5, -0.5]);
        }
        Ok(placement)
    }
}
