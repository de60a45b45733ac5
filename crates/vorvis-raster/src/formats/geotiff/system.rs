//! The coordinate system in a TIFF's keys: by its code, spelled out, or in ESRI's well-known text.

use super::keys::GeoKeys;
use crate::crs::datum::{self, Datum};
use crate::crs::method::Method;
use crate::crs::{Crs, Parsed, Projection, epsg, statement};
use crate::heights::{StatedUnit, Vertical};

const MODEL_TYPE: u64 = 1024;
const GEODETIC_CRS: u64 = 2048;
const GEODETIC_CITATION: u64 = 2049;
const DATUM: u64 = 2050;
const MERIDIAN: u64 = 2051;
const ANGULAR_UNIT: u64 = 2054;
const ANGULAR_UNIT_SIZE: u64 = 2055;
const ELLIPSOID: u64 = 2056;
const SEMI_MAJOR_AXIS: u64 = 2057;
const SEMI_MINOR_AXIS: u64 = 2058;
const INVERSE_FLATTENING: u64 = 2059;
const MERIDIAN_LONGITUDE: u64 = 2061;
const TO_WGS84: u64 = 2062;
const PROJECTED_CRS: u64 = 3072;
const PROJECTION: u64 = 3074;
const METHOD: u64 = 3075;
const LINEAR_UNIT: u64 = 3076;
const LINEAR_UNIT_SIZE: u64 = 3077;
const VERTICAL_CRS: u64 = 4096;
const VERTICAL_CITATION: u64 = 4097;
const VERTICAL_DATUM: u64 = 4098;
const VERTICAL_UNIT: u64 = 4099;

const MODEL_PROJECTED: u32 = 1;
const MODEL_GEOGRAPHIC: u32 = 2;

const METHODS: [(u32, &str); 21] = [
    (1, "Transverse_Mercator"),
    (3, "Hotine_Oblique_Mercator"),
    (7, "Mercator"),
    (8, "Lambert_Conformal_Conic_2SP"),
    (9, "Lambert_Conformal_Conic_1SP"),
    (10, "Lambert_Azimuthal_Equal_Area"),
    (11, "Albers"),
    (12, "Azimuthal_Equidistant"),
    (13, "Equidistant_Conic"),
    (14, "Stereographic"),
    (15, "Polar_Stereographic"),
    (16, "Oblique_Stereographic"),
    (17, "Equirectangular"),
    (18, "Cassini"),
    (20, "Miller_Cylindrical"),
    (22, "Polyconic"),
    (23, "Robinson"),
    (24, "Sinusoidal"),
    (27, "Transverse_Mercator_South_Orientated"),
    (28, "Cylindrical_Equal_Area"),
    (9815, "Hotine_Oblique_Mercator_Azimuth_Center"),
];
/// The keys that may hold each parameter: for a false origin, a natural one, a centre or a pole.
const PARAMETERS: [(&str, &[u64]); 9] = [
    ("standard_parallel_1", &[3078]),
    ("standard_parallel_2", &[3079]),
    ("central_meridian", &[3095, 3084, 3080, 3088]),
    ("latitude_of_origin", &[3085, 3081, 3089]),
    ("false_easting", &[3086, 3082, 3090]),
    ("false_northing", &[3087, 3083, 3091]),
    ("scale_factor", &[3092, 3093]),
    ("azimuth", &[3094]),
    ("rectified_grid_angle", &[3096]),
];

/// `None` if the keys say nothing of one.
pub(super) fn horizontal(keys: &GeoKeys) -> Option<Crs> {
    let mut crs = understood(keys)?;
    crs.statement.keys = Some(keys.horizontal());
    if !crs.is_on_earth() && crs.statement.wkt.is_none() {
        // Others may know a code that is not known here.
        crs.statement.code = keys.code(PROJECTED_CRS);
    }
    Some(crs)
}

fn understood(keys: &GeoKeys) -> Option<Crs> {
    let is_projected = [PROJECTED_CRS, PROJECTION, METHOD].into_iter().any(|key| keys.code(key).is_some());
    let is_geographic = match keys.code(MODEL_TYPE) {
        Some(MODEL_GEOGRAPHIC) => true,
        Some(MODEL_PROJECTED) => false,
        _ => !is_projected && keys.code(GEODETIC_CRS).is_some() && keys.code(LINEAR_UNIT).is_none(),
    };
    let metres = keys.code(LINEAR_UNIT).and_then(epsg::metres_in).or(keys.number(LINEAR_UNIT_SIZE));
    let metres = metres.filter(|metres| metres.is_normal() && *metres > 0.0);
    let code = keys.code(if is_geographic { GEODETIC_CRS } else { PROJECTED_CRS });
    let crs = match (code.map(epsg::system), keys.cited("ESRI PE String")) {
        (Some(Ok(crs)), _) if is_geographic && degrees_in(keys).is_ok_and(|degrees| degrees == 1.0) => {
            Ok(crs)
        }
        // The keys may override the unit of a code.
        (Some(Ok(crs)), _) if !is_geographic => Ok(match metres {
            Some(metres) if !crs.is_in_degrees() && (metres / crs.metres_per_unit() - 1.0).abs() > 1e-9 => {
                statement::in_unit(crs, metres)
            }
            _ => crs,
        }),
        (_, Some(text)) => return Some(Crs::found_in("the TIFF's coordinate system", text)),
        (None, None) if keys.code(MODEL_TYPE).is_none() && !is_projected && !is_geographic => {
            return metres.map(|metres| Crs::stand_in("the raster has no coordinate system", false, metres));
        }
        (by_code, None) => {
            let spelled = if is_geographic { geographic(keys) } else { projected(keys, metres) };
            spelled.map_err(|cause| {
                by_code.and_then(Result::err).unwrap_or(format!("the raster has no EPSG code, and {cause}"))
            })
        }
    };
    let is_earth = keys.number(SEMI_MAJOR_AXIS).is_none_or(|radius| (6.3e6..6.4e6).contains(&radius));
    let is_in_degrees = is_geographic && is_earth && degrees_in(keys) == Ok(1.0);
    Some(crs.unwrap_or_else(|cause| Crs::stand_in(&cause, is_in_degrees, metres.unwrap_or(1.0))))
}

fn degrees_in(keys: &GeoKeys) -> Parsed<f64> {
    match (keys.code(ANGULAR_UNIT), keys.number(ANGULAR_UNIT_SIZE).map(f64::to_degrees)) {
        (Some(unit), _) => {
            epsg::degrees_in(unit).ok_or_else(|| format!("its unit of angles, EPSG:{unit}, is not known"))
        }
        (None, Some(degrees)) if (degrees - 1.0).abs() > 1e-4 => Ok(degrees),
        _ => Ok(1.0),
    }
}

fn datum(keys: &GeoKeys) -> Parsed<Datum> {
    let names = [keys.cited("Datum"), keys.cited("GCS Name"), keys.citation(GEODETIC_CITATION)];
    let known = (keys.code(GEODETIC_CRS).and_then(epsg::datum_of))
        .or_else(|| Datum::from_code(keys.code(DATUM)?))
        .or_else(|| names.iter().flatten().find_map(|name| Datum::named(name.trim_start_matches("GCS_"))));
    let axes = keys.number(SEMI_MAJOR_AXIS).and_then(|radius| {
        let by_flattening = keys.number(INVERSE_FLATTENING).map(|inverse| datum::axes(radius, inverse));
        by_flattening.or_else(|| Some([radius, keys.number(SEMI_MINOR_AXIS)?]))
    });
    let axes = axes.or_else(|| datum::axes_of_code(keys.code(ELLIPSOID)?));
    let degrees = degrees_in(keys)?;
    let meridian = (keys.code(MERIDIAN).and_then(datum::meridian_of_code))
        .or_else(|| datum::meridian_named(keys.cited("Primem")?))
        .or_else(|| Some(keys.number(MERIDIAN_LONGITUDE)? * degrees));
    Datum::described(known, names[0].unwrap_or_default(), axes, keys.numbers(TO_WGS84), meridian)
}

fn geographic(keys: &GeoKeys) -> Parsed<Crs> {
    Ok(Crs::on_earth(Projection::Angles(degrees_in(keys)?), datum(keys)?))
}

fn projected(keys: &GeoKeys, metres: Option<f64>) -> Parsed<Crs> {
    let metres = metres.ok_or("its unit is not known")?;
    let method = match (keys.code(METHOD), keys.code(PROJECTION)) {
        // The zones of UTM, north and south.
        (_, Some(code @ (16001..=16060 | 16101..=16160))) => Method::utm(f64::from(code % 100), code > 16100),
        (Some(code), _) => {
            let name = METHODS
                .iter()
                .find(|method| method.0 == code)
                .ok_or(format!("its projection, number {code}, is not known"))?;
            let mut method = Method::new(name.1);
            for (name, places) in PARAMETERS {
                // GDAL writes these angles in degrees, whatever the unit of the system.
                places
                    .iter()
                    .find_map(|&key| keys.number(key))
                    .map(|value| method.set(name, value, [metres, 1.0]))
                    .transpose()?;
            }
            method
        }
        _ => return Err("it does not spell out its projection".into()),
    };
    let crs = method.system(datum(keys)?, metres)?;
    let doubt = "the angles of its projection are taken as degrees, though its system counts in another unit";
    Ok(if degrees_in(keys)? == 1.0 { crs } else { crs.doubted(doubt.into()) })
}

/// Whether the keys name a system of heights, or one of three dimensions.
pub(super) fn has_heights(keys: &GeoKeys) -> bool {
    [VERTICAL_CRS, VERTICAL_DATUM, VERTICAL_UNIT].into_iter().any(|key| keys.code(key).is_some())
}

pub(super) fn vertical(keys: &GeoKeys) -> Option<Vertical> {
    let system = keys.code(VERTICAL_CRS).and_then(epsg::vertical);
    let unit = keys
        .code(VERTICAL_UNIT)
        .map(|unit| StatedUnit::with_factor(&format!("EPSG:{unit}"), epsg::metres_in(unit)));
    let is_cited_as_depth =
        keys.citation(VERTICAL_CITATION).is_some_and(|name| name.to_lowercase().contains("depth"));
    let is_depth = system.as_ref().map_or(is_cited_as_depth, |system| system.is_depth);
    let unit = unit.or(system.and_then(|system| system.unit));
    (unit.is_some() || is_depth).then_some(Vertical { unit, is_depth })
}
