//! The older `.prj` files of ArcInfo: a key and a value on each line, and then the parameters.

use vorvis_common::internal::quoted;

use super::datum::Datum;
use super::epsg::US_SURVEY_FOOT;
use super::method::Method;
use super::projection::Projection;
use super::system::Crs;
use super::text::{Parsed, plain};
use crate::heights::{StatedUnit, Vertical};

const CONIC: &str = "standard_parallel_1 standard_parallel_2 central_meridian latitude_of_origin false_easting false_northing";
const TRANSVERSE: &str = "scale_factor central_meridian latitude_of_origin false_easting false_northing";

pub(super) fn is_its_dialect(text: &str) -> bool {
    text.split_whitespace().next().is_some_and(|word| word.eq_ignore_ascii_case("projection"))
}

struct Keys<'a>(&'a str);

impl Keys<'_> {
    /// The lines, without their comments.
    fn lines(&self) -> impl Iterator<Item = &str> {
        let lines = self.0.split(['\n', '\r']).filter_map(|line| line.split("/*").next());
        lines.map(str::trim).filter(|line| !line.is_empty())
    }

    fn get(&self, key: &str) -> Option<&str> {
        let mut pairs = self.lines().filter_map(|line| line.split_once(char::is_whitespace));
        pairs.find(|pair| pair.0.eq_ignore_ascii_case(key)).map(|pair| pair.1.trim())
    }

    /// Feet are US survey feet here, and a number counts the units in a metre.
    fn unit(&self, key: &str) -> Option<StatedUnit> {
        let name = self.get(key).filter(|name| !name.eq_ignore_ascii_case("no"))?;
        match name.parse::<f64>() {
            _ if name.eq_ignore_ascii_case("feet") => Some(StatedUnit::Metres(US_SURVEY_FOOT)),
            Ok(per_metre) => Some(StatedUnit::with_factor(name, Some(1.0 / per_metre))),
            Err(_) => StatedUnit::named(name),
        }
    }

    fn number(&self, key: &str) -> Parsed<f64> {
        self.get(key).map_or(Ok(0.0), |value| value.parse().map_err(|_| format!("its {key} is not a number")))
    }

    /// Each is a number, or degrees, minutes and seconds.
    fn parameters(&self) -> impl Iterator<Item = Option<f64>> {
        self.lines().skip_while(|line| !line.eq_ignore_ascii_case("parameters")).skip(1).map(|line| {
            let parts = line.split_whitespace().zip([1.0, 60.0, 3600.0]);
            let size = parts.map(|(part, per_degree)| Some(part.parse::<f64>().ok()?.abs() / per_degree));
            Some(size.sum::<Option<f64>>()? * if line.starts_with('-') { -1.0 } else { 1.0 })
        })
    }
}

pub(super) fn parse_or_stand_in(text: &str, failure: impl Fn(&str) -> String) -> Crs {
    let keys = Keys(text);
    let metres = if let Some(StatedUnit::Metres(metres)) = keys.unit("units") { Some(metres) } else { None };
    let crs = horizontal(&keys, metres).unwrap_or_else(|cause| {
        let is_in_degrees = keys.get("units").is_some_and(|unit| unit.eq_ignore_ascii_case("dd"));
        Crs::stand_in(&failure(&cause), is_in_degrees, metres.unwrap_or(1.0))
    });
    Crs { vertical: keys.unit("zunits").map(|unit| Vertical { unit: Some(unit), is_depth: false }), ..crs }
}

fn horizontal(keys: &Keys<'_>, metres: Option<f64>) -> Parsed<Crs> {
    let name = keys.get("datum").unwrap_or_default();
    let datum = Datum::named(name).ok_or_else(|| format!("the datum {} is not known", quoted(name)))?;
    if keys.number("xshift")? != 0.0 {
        return Err("it has an Xshift".into());
    }
    let metres = metres.ok_or("its unit is not known");
    let projection = keys.get("projection").unwrap_or_default();
    let (method, names) = match plain(projection).as_str() {
        "geographic" => {
            let is_in_seconds = keys.get("units").is_some_and(|unit| unit.eq_ignore_ascii_case("ds"));
            return Ok(Crs::on_earth(
                Projection::Angles(if is_in_seconds { 1.0 / 3600.0 } else { 1.0 }),
                datum,
            ));
        }
        "utm" => {
            let zone = keys.number("zone")?;
            if !(1.0..=60.0).contains(&zone.abs()) {
                return Err("it has no zone".into());
            }
            return Method::utm(zone.abs(), zone < 0.0 || keys.number("yshift")? != 0.0)
                .system(datum, metres?);
        }
        _ if keys.number("yshift")? != 0.0 => return Err("it has a Yshift".into()),
        "transverse" => ("Transverse_Mercator", TRANSVERSE),
        "albers" => ("Albers", CONIC),
        "lambert" => ("Lambert_Conformal_Conic", CONIC),
        _ => return Err(format!("the projection {} is not known", quoted(projection))),
    };
    let (mut method, mut values) = (Method::new(method), keys.parameters());
    for name in names.split(' ') {
        method.set(name, values.next().flatten().ok_or_else(|| format!("it has no {name}"))?, [1.0; 2])?;
    }
    method.system(datum, metres?)
}
