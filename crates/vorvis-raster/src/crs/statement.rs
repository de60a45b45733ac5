//! Writes a coordinate system down again, for files that must lie on a DEM.

use std::collections::BTreeMap;

use vorvis_common::internal::GeoKey;

use super::datum::{Datum, Tie, WGS84, WGS84_AXES};
use super::epsg;
use super::proj_string::{pairs, word};
use super::projection::Projection;
use super::system::{Crs, Statement};

const MODEL_TYPE: u16 = 1024;
const GEODETIC_CRS: u16 = 2048;
const PROJECTED_CRS: u16 = 3072;
const PROJECTED_CITATION: u16 = 3073;
const USER_DEFINED: u16 = 32767;
/// GDAL reads no longer text from a citation.
const MAX_WKT_BYTES: usize = 2380;

/// Its names in PROJ and in well-known text.
type Parameter = (&'static str, &'static str);

/// PROJ's name for a method, that of well-known text, and the parameters beside the false origin.
const METHODS: [(&str, &str, &[Parameter]); 14] = [
    ("tmerc", "Transverse_Mercator", &[LATITUDE, MERIDIAN, SCALE]),
    ("lcc", "Lambert_Conformal_Conic_1SP", &[LATITUDE, MERIDIAN, SCALE]),
    ("lcc", "Lambert_Conformal_Conic_2SP", &[LATITUDE, MERIDIAN, PARALLELS[0], PARALLELS[1]]),
    ("aea", "Albers_Conic_Equal_Area", &[CENTRE[0], CENTRE[1], PARALLELS[0], PARALLELS[1]]),
    ("laea", "Lambert_Azimuthal_Equal_Area", &CENTRE),
    ("aeqd", "Azimuthal_Equidistant", &CENTRE),
    ("merc", "Mercator_1SP", &[MERIDIAN, SCALE]),
    ("merc", "Mercator_2SP", &[("lat_ts", "standard_parallel_1"), MERIDIAN]),
    ("polar", "Polar_Stereographic", &[LATITUDE, MERIDIAN, SCALE]),
    ("stere", "Stereographic", &[LATITUDE, MERIDIAN, SCALE]),
    ("sterea", "Oblique_Stereographic", &[LATITUDE, MERIDIAN, SCALE]),
    ("cass", "Cassini_Soldner", &[LATITUDE, MERIDIAN]),
    ("poly", "Polyconic", &[LATITUDE, MERIDIAN]),
    ("sinu", "Sinusoidal", &[CENTRE[1]]),
];
const LATITUDE: Parameter = ("lat_0", "latitude_of_origin");
const MERIDIAN: Parameter = ("lon_0", "central_meridian");
const SCALE: Parameter = ("k", "scale_factor");
const CENTRE: [Parameter; 2] = [("lat_0", "latitude_of_center"), ("lon_0", "longitude_of_center")];
const PARALLELS: [Parameter; 2] = [("lat_1", "standard_parallel_1"), ("lat_2", "standard_parallel_2")];
/// These words of a PROJ string tell of its datum and unit, which are known apart.
const APART: &str = "a b rf f R ellps datum towgs84 nadgrids pm units to_meter no_defs wktext type";

/// The system of a code, with its coordinates in another unit of length.
pub(crate) fn in_unit(crs: Crs, metres_per_unit: f64) -> Crs {
    let listed = crs.statement.code.and_then(epsg::listed).zip(crs.earth.as_ref());
    let wkt = listed.map(|(definition, earth)| projected(definition, &earth.datum, metres_per_unit));
    Crs { metres_per_unit, statement: Statement { wkt, ..Statement::default() }, ..crs }
}

/// As text that GDAL accepts, and as GeoTIFF keys. A code that came with a text must agree with it at `point`.
pub(crate) fn written(crs: &Crs, point: [f64; 2]) -> (Option<String>, BTreeMap<u16, GeoKey>) {
    let Statement { code, wkt, proj, keys } = crs.statement.clone();
    let agrees = |&code: &u32| epsg::system(code).is_ok_and(|coded| coded.agrees_with(crs, point));
    let is_wgs84 =
        crs.is_in_degrees() && crs.earth.as_ref().is_some_and(|earth| earth.datum == Datum::wgs84());
    let is_stand_in = crs.doubt.is_some() && wkt.is_some();
    let code =
        if is_wgs84 && !is_stand_in { Some(4326) } else { code.filter(|code| wkt.is_none() || agrees(code)) };
    if let Some(code) = code.and_then(|code| u16::try_from(code).ok()) {
        let is_geographic =
            crs.earth.as_ref().is_some_and(|earth| matches!(earth.projection, Projection::Angles(_)));
        return (Some(format!("EPSG:{code}")), keys.unwrap_or_else(|| keys_of_code(code, is_geographic)));
    }
    let short = wkt.clone().filter(|wkt| wkt.len() <= MAX_WKT_BYTES).or_else(|| spelled_out(crs));
    let keys = keys.or_else(|| short.as_deref().or(wkt.as_deref()).map(keys_of_wkt));
    (wkt.or(proj).or(short), keys.unwrap_or_default())
}

/// Well-known text from what was understood.
fn spelled_out(crs: &Crs) -> Option<String> {
    let Some(earth) = &crs.earth else {
        return (crs.metres_per_unit != 1.0).then(|| local(crs.metres_per_unit));
    };
    match &earth.projection {
        Projection::Angles(degrees) => Some(geographic(&earth.datum, *degrees)),
        Projection::Spelled { definition, .. } => {
            Some(projected(definition, &earth.datum, crs.metres_per_unit))
        }
        Projection::Registered { .. } => None,
    }
}

fn keys_of_code(code: u16, is_geographic: bool) -> BTreeMap<u16, GeoKey> {
    let (model, key) = if is_geographic { (2, GEODETIC_CRS) } else { (1, PROJECTED_CRS) };
    [(MODEL_TYPE, GeoKey::Code(model)), (key, GeoKey::Code(code))].into()
}

/// ESRI's way to keep any system in a TIFF, which GDAL shares.
fn keys_of_wkt(wkt: &str) -> BTreeMap<u16, GeoKey> {
    let citation = GeoKey::Text(format!("ESRI PE String = {}", wkt.replace('|', " ")));
    [(MODEL_TYPE, GeoKey::Code(USER_DEFINED)), (PROJECTED_CITATION, citation)].into()
}

fn unit(metres: f64) -> String {
    format!(r#"UNIT["{}",{metres}]"#, if metres == 1.0 { "metre" } else { "unknown" })
}

fn local(metres_per_unit: f64) -> String {
    format!(r#"LOCAL_CS["unknown",{}]"#, unit(metres_per_unit))
}

fn geographic(datum: &Datum, degrees_per_unit: f64) -> String {
    let is_within =
        |metres: f64, axes: [f64; 2]| (0..2).all(|axis| (datum.axes[axis] - axes[axis]).abs() < metres);
    let (name, tie) = match &datum.tie {
        // PROJ can do nothing with a datum's code on another ellipsoid than its own.
        Tie::Code(code) if !Datum::from_code(*code).is_some_and(|own| is_within(1e-5, own.axes)) => (
            "unknown".into(),
            if is_within(0.01, WGS84_AXES) { ",TOWGS84[0,0,0,0,0,0,0]".into() } else { String::new() },
        ),
        Tie::Code(WGS84) => ("WGS_1984".into(), r#",AUTHORITY["EPSG","6326"]"#.into()),
        Tie::Code(code) => (format!("EPSG_{code}"), format!(r#",AUTHORITY["EPSG","{code}"]"#)),
        Tie::Declared(shift) => ("unknown".into(), format!(",TOWGS84[{}]", listed(shift))),
        Tie::Unknown(name) if name.is_empty() => ("unknown".into(), String::new()),
        Tie::Unknown(name) => (name.replace('"', ""), String::new()),
    };
    let [a, b] = datum.axes;
    let inverse_flattening = if a == b { 0.0 } else { (a / (a - b) * 1e9).round() / 1e9 };
    let meridian = if datum.meridian == 0.0 { "Greenwich" } else { "unknown" };
    let unit = if degrees_per_unit == 1.0 { "degree" } else { "unknown" };
    format!(
        r#"GEOGCS["unknown",DATUM["{name}",SPHEROID["unknown",{a},{inverse_flattening}]{tie}],PRIMEM["{meridian}",{}],UNIT["{unit}",{}]]"#,
        datum.meridian,
        degrees_per_unit.to_radians()
    )
}

/// The first version of well-known text, from a PROJ string. What it has no words for goes in GDAL's extension.
fn projected(definition: &str, datum: &Datum, metres_per_unit: f64) -> String {
    let pairs: Vec<_> = pairs(definition).filter(|pair| !APART.split(' ').any(|key| key == pair.0)).collect();
    let ([a, b], unit) = (datum.axes, unit(metres_per_unit));
    // Web maps put the degrees of WGS 84 on a sphere.
    let is_redrawn = datum.tie == Tie::Code(WGS84) && (b - WGS84_AXES[1]).abs() > 0.01;
    let base = geographic(datum, 1.0);
    if !is_redrawn && let Some(method) = method(&pairs, metres_per_unit) {
        return format!(r#"PROJCS["unknown",{base},{method},{unit}]"#);
    }
    let mut rest = pairs.into_iter().map(word).collect::<String>()
        + &format!("+a={a} +b={b} +to_meter={metres_per_unit}");
    if datum.meridian != 0.0 {
        rest += &format!(" +pm={}", datum.meridian);
    }
    match &datum.tie {
        Tie::Declared(shift) => rest += &format!(" +towgs84={}", listed(shift)),
        _ if is_redrawn => rest += " +nadgrids=@null",
        _ => {}
    }
    format!(r#"PROJCS["unknown",{base},PROJECTION["custom_proj4"],{unit},EXTENSION["PROJ4","{rest}"]]"#)
}

fn listed(numbers: &[f64; 7]) -> String {
    numbers.map(|number| number.to_string()).join(",")
}

/// The method and its parameters, if one of [`METHODS`] takes all that are given.
fn method(pairs: &[(&str, &str)], metres_per_unit: f64) -> Option<String> {
    let mut name = pairs.iter().find(|pair| pair.0 == "proj")?.1;
    let numbers = pairs.iter().filter(|pair| pair.0 != "proj").map(|&(key, value)| match key {
        "south" => Some(("y_0", 1e7)),
        "k_0" => Some(("k", value.parse().ok()?)),
        _ => Some((key, value.parse().ok()?)),
    });
    let mut given: BTreeMap<&str, f64> = numbers.collect::<Option<_>>()?;
    let origin = given.get("lat_0").copied();
    match name {
        "utm" => {
            let zone = given.remove("zone")?;
            given.extend([("lon_0", 6.0 * zone - 183.0), ("k", 0.9996), ("x_0", 500_000.0)]);
            name = "tmerc";
        }
        "lcc" if !given.contains_key("lat_2") => {
            let parallel = given.remove("lat_1")?;
            given.insert("lat_0", origin.is_none_or(|origin| origin == parallel).then_some(parallel)?);
        }
        "stere" if origin.is_some_and(|origin| origin.abs() == 90.0) => {
            let parallel = given.remove("lat_ts").or(origin)?;
            given.insert("lat_0", parallel);
            name = "polar";
        }
        _ => {}
    }
    let [east, north] = ["x_0", "y_0"].map(|key| given.remove(key).unwrap_or(0.0) / metres_per_unit);
    let default = |key: &str| if key == "k" { 1.0 } else { 0.0 };
    given.retain(|key, value| *value != default(key));
    let takes_all = |taken: &[Parameter]| given.keys().all(|key| taken.iter().any(|pair| pair.0 == *key));
    let (_, title, taken) = METHODS.iter().find(|method| method.0 == name && takes_all(method.2))?;
    let values = taken.iter().map(|&(key, title)| (title, given.get(key).copied().unwrap_or(default(key))));
    let parameters = values.chain([("false_easting", east), ("false_northing", north)]);
    let parameters: String =
        parameters.map(|(title, value)| format!(r#",PARAMETER["{title}",{value}]"#)).collect();
    Some(format!(r#"PROJECTION["{title}"]{parameters}"#))
}
