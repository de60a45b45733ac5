//! Well-known text, in OGC's first and second versions and in ESRI's dialect.

mod node;

use super::datum::{self, Datum};
use super::epsg;
use super::method::Method;
use super::projection::Projection;
use super::system::{Crs, Statement};
use super::text::{Parsed, plain};
use crate::heights::{StatedUnit, Vertical};
use node::Node;

const PROJECTED: &str = "PROJCS PROJCRS PROJECTEDCRS";
const GEOGRAPHIC: &str = "GEOGCS GEOGCRS GEOGRAPHICCRS GEODCRS GEODETICCRS BASEGEOGCRS BASEGEODCRS";
const LOCAL: &str = "LOCAL_CS ENGCRS ENGINEERINGCRS";
const VERTICAL: &str = "VERT_CS VERTCS VERTCRS VERTICALCRS";
const UNIT: &str = "UNIT LENGTHUNIT ANGLEUNIT SCALEUNIT";

pub(super) fn parse(text: &str) -> Parsed<Crs> {
    let root = Node::parse(text)?;
    Ok(Crs { vertical: vertical(&root), statement: statement(&root, text), ..horizontal(&root)? })
}

/// The part of the text that is not about heights, with its shift, on one line.
fn statement(root: &Node, text: &str) -> Statement {
    let Some(system) = root.find(PROJECTED).or(root.find(GEOGRAPHIC)).or(root.find(LOCAL)) else {
        return Statement::default();
    };
    let bound = root.find("BOUNDCRS").filter(|bound| bound.span.contains(&system.span.start));
    let wkt = text[bound.unwrap_or(system).span.clone()].lines().map(str::trim).collect();
    Statement { code: system.code(), wkt: Some(wkt), ..Statement::default() }
}

/// Keeps the units of a definition that cannot be placed.
pub(super) fn parse_or_stand_in(text: &str, failure: impl Fn(&str) -> String) -> Crs {
    parse(text).unwrap_or_else(|cause| {
        let root = Node::parse(text).unwrap_or_default();
        let plane = root.find(PROJECTED).or(root.find(LOCAL));
        // Neither a rotated pole nor another planet has our degrees.
        let is_on_earth = root.find("DERIVINGCONVERSION").is_none() && !cause.contains("Earth");
        let is_in_degrees = plane.is_none()
            && is_on_earth
            && root.find(GEOGRAPHIC).is_some_and(|system| degrees_in(system) == Ok(1.0));
        let metres = plane.and_then(|plane| factor_of(plane).ok()?).unwrap_or(1.0);
        let stand_in = Crs::stand_in(&failure(&cause), is_in_degrees, metres);
        Crs { vertical: vertical(&root), statement: statement(&root, text), ..stand_in }
    })
}

/// The numbers in the text come first. Its code serves if they cannot be used.
fn horizontal(root: &Node) -> Parsed<Crs> {
    let (system, spelled) = match (root.find(PROJECTED), root.find(GEOGRAPHIC), root.find(LOCAL)) {
        _ if root.find("DERIVINGCONVERSION").is_some() => {
            return Err("it is derived from another system".into());
        }
        (Some(system), Some(base), _) => (system, projected(root, system, base)),
        (None, Some(system), _) => {
            let degrees = degrees_in(system)?;
            (system, datum(root, system).map(|datum| Crs::on_earth(Projection::Angles(degrees), datum)))
        }
        (None, None, Some(system)) => return Ok(Crs::local(factor_of(system)?.unwrap_or(1.0))),
        _ => return Err("it defines no system of map coordinates".into()),
    };
    spelled.or_else(|cause| system.code().and_then(|code| epsg::system(code).ok()).ok_or(cause))
}

/// The metres or radians in the unit of a node, or of its first axis.
fn factor_of(node: &Node) -> Parsed<Option<f64>> {
    let unit = node.child(UNIT).or_else(|| node.child("AXIS")?.child(UNIT));
    match unit.map(|unit| unit.number(1)).transpose()? {
        Some(factor) if factor <= 0.0 => Err("a unit is not positive".into()),
        factor => Ok(factor),
    }
}

/// The degrees in a node's unit of angle. Files round the radians of a degree or a grad to some digits.
fn degrees_in(node: &Node) -> Parsed<f64> {
    Ok(factor_of(node)?.map_or(1.0, |radians| {
        let degrees = radians.to_degrees();
        [1.0, 0.9].into_iter().find(|usual| (degrees / usual - 1.0).abs() < 1e-4).unwrap_or(degrees)
    }))
}

fn datum(root: &Node, system: &Node) -> Parsed<Datum> {
    let datum = system.child("DATUM GEODETICDATUM TRF ENSEMBLE").ok_or("it has no datum")?;
    let known = (Datum::named(datum.name()).or_else(|| Datum::from_code(datum.code()?)))
        .or_else(|| epsg::datum_of(system.code()?))
        .or_else(|| Datum::named(system.name().trim_start_matches("GCS_")));
    let axes = datum.child("SPHEROID ELLIPSOID").map(|ellipsoid| {
        Ok::<_, String>(datum::axes(
            ellipsoid.number(1)? * factor_of(ellipsoid)?.unwrap_or(1.0),
            ellipsoid.number(2)?,
        ))
    });
    // The first version gives the meridian in degrees, whatever its unit, though some writers differ.
    let meridian =
        system.child("PRIMEM PRIMEMERIDIAN").map(|meridian| match datum::meridian_named(meridian.name()) {
            Some(degrees) => Ok(degrees),
            None => Ok::<_, String>(meridian.number(1)? * degrees_in(meridian)?),
        });
    let shift = match (datum.child("TOWGS84"), root.find("ABRIDGEDTRANSFORMATION")) {
        (Some(shift), _) => Some((0..shift.values.len()).map(|at| shift.number(at)).collect::<Parsed<_>>()?),
        (None, Some(shift)) => bound_shift(shift)?,
        (None, None) => None,
    };
    Datum::described(known, datum.name(), axes.transpose()?, shift.as_deref(), meridian.transpose()?)
}

/// The second version's form of `TOWGS84`. `None` for a shift by a grid file.
fn bound_shift(shift: &Node) -> Parsed<Option<Vec<f64>>> {
    let method = plain(shift.child("METHOD").map_or("", Node::name));
    let mut numbers =
        shift.all("PARAMETER").map(|parameter| parameter.number(1)).collect::<Parsed<Vec<f64>>>()?;
    match &mut numbers[..] {
        [_, _, _] if method.starts_with("geocentrictranslation") => {}
        [_, _, _, x, y, z, scale]
            if method.starts_with("positionvector") || method.starts_with("coordinateframe") =>
        {
            let sign = if method.starts_with("position") { 1.0 } else { -1.0 };
            [*x, *y, *z, *scale] = [sign * *x, sign * *y, sign * *z, (*scale - 1.0) * 1e6];
        }
        _ => return Ok(None),
    }
    Ok(Some(numbers))
}

fn projected(root: &Node, system: &Node, base: &Node) -> Parsed<Crs> {
    let (datum, metres) = (datum(root, base)?, factor_of(system)?.unwrap_or(1.0));
    // GDAL puts here what the first version cannot say, such as that Web Mercator is drawn on a sphere.
    let extension = system.all("EXTENSION").find(|extension| extension.name() == "PROJ4");
    if let Some(definition) = extension.and_then(|extension| extension.values.get(1)) {
        let (projection, own, _) = super::proj_string::parts(definition)?;
        return Ok(Crs::on_earth(projection, if definition.contains("@null") { own } else { datum }));
    }
    let conversion = system.child("CONVERSION").unwrap_or(system);
    let name = conversion.child("PROJECTION METHOD").ok_or("it names no projection")?.name();
    let title = plain(system.name());
    let is_web_mercator = ["pseudomercator", "webmercator", "googlemaps", "popularvisualisation"]
        .iter()
        .any(|web| title.contains(web));
    let mut method = Method::new(if is_web_mercator && plain(name).starts_with("mercator") {
        "Mercator_Auxiliary_Sphere"
    } else {
        name
    });
    for parameter in conversion.all("PARAMETER") {
        let units = match factor_of(parameter)? {
            Some(factor) => [factor, degrees_in(parameter)?],
            None => [metres, degrees_in(base)?],
        };
        method.set(parameter.name(), parameter.number(1)?, units)?;
    }
    // Round a pole, both axes point north or south, each along its own meridian.
    let directions: String =
        system.all("AXIS").take(2).filter_map(|axis| plain(axis.values.get(1)?).chars().next()).collect();
    method.axes = ["ws", "sw", "wn", "nw", "es", "se"].contains(&&*directions).then_some(directions);
    method.system(datum, metres)
}

fn vertical(root: &Node) -> Option<Vertical> {
    let has_direction =
        |axis: &Node, way: &str| axis.values.get(1).is_some_and(|found| found.eq_ignore_ascii_case(way));
    let (system, axis) = match root.find(VERTICAL) {
        Some(system) => (system, system.child("AXIS")),
        None => {
            let system = root.find(PROJECTED).or(root.find(GEOGRAPHIC))?;
            (
                system,
                Some(
                    system
                        .all("AXIS")
                        .find(|axis| has_direction(axis, "up") || has_direction(axis, "down"))?,
                ),
            )
        }
    };
    let unit =
        axis.and_then(|axis| axis.child(UNIT)).or(system.child(UNIT).filter(|_| !system.is(GEOGRAPHIC)));
    let is_downwards =
        |parameter: &Node| plain(parameter.name()) == "direction" && parameter.number(1) == Ok(-1.0);
    Some(Vertical {
        unit: unit.map(|unit| StatedUnit::with_factor(unit.name(), unit.number(1).ok())),
        is_depth: axis.is_some_and(|axis| has_direction(axis, "down"))
            || system.all("PARAMETER").any(is_downwards),
    })
}
