//! PROJ strings, such as `+proj=utm +zone=32 +datum=WGS84`.

use super::datum::{Datum, Tie, WGS84, WGS84_AXES, meridian_named};
use super::epsg;
use super::projection::Projection;
use super::system::{Crs, Statement};
use super::text::Parsed;
use crate::heights::{StatedUnit, Vertical};

/// The datums that PROJ strings can name.
const DATUMS: [(&str, u32); 10] = [
    ("WGS84", 6326),
    ("NAD83", 6269),
    ("NAD27", 6267),
    ("GGRS87", 6121),
    ("potsdam", 6314),
    ("carthage", 6223),
    ("hermannskogel", 6312),
    ("ire65", 6299),
    ("nzgd49", 6272),
    ("OSGB36", 6277),
];
/// These are read here, and kept from the projection.
const OWN_KEYS: [&str; 8] =
    ["datum", "towgs84", "nadgrids", "geoidgrids", "pm", "vunits", "vto_meter", "type"];

pub(super) fn parse(definition: &str) -> Parsed<Crs> {
    let (projection, mut datum, vertical) = parts(definition)?;
    // Whoever types the ellipsoid of WGS 84, or of GRS 80, and no more, means a datum of today.
    if datum.tie == Tie::Unknown(String::new())
        && (0..2).all(|axis| (datum.axes[axis] - WGS84_AXES[axis]).abs() < 0.01)
    {
        datum.tie = Tie::Code(WGS84);
    }
    let statement = Statement { proj: Some(definition.into()), ..Statement::default() };
    Ok(Crs { vertical, statement, ..Crs::on_earth(projection, datum) })
}

/// The system of `+init=epsg:2263`, with what other words such as `+units=m` change. `None` if it has no such code.
pub(super) fn from_code(definition: &str) -> Option<Parsed<Crs>> {
    let (_, name) = pairs(definition).find(|pair| pair.0 == "init")?;
    let coded = epsg::named(name)?;
    let own: Vec<_> =
        pairs(definition).filter(|pair| !["init", "no_defs", "wktext", "type"].contains(&pair.0)).collect();
    let is_unit = |key: &str| ["units", "to_meter"].contains(&key);
    let has = |key: &str| own.iter().any(|pair| pair.0 == key || is_unit(pair.0) && is_unit(key));
    // R spells the whole of a code out beside it.
    let listed =
        coded.as_ref().ok().and_then(|crs| epsg::listed(crs.statement.code?)).filter(|_| !has("proj"));
    match listed {
        Some(listed) if own.iter().any(|&pair| pairs(listed).all(|other| other != pair)) => {
            let merged: String =
                pairs(listed).filter(|pair| !has(pair.0)).chain(own.iter().copied()).map(word).collect();
            Some(parse(merged.trim_end()).map_err(|cause| format!("{name} cannot be changed so: {cause}")))
        }
        _ => Some(coded),
    }
}

/// The keys and their values, which are empty for a switch.
pub(super) fn pairs(definition: &str) -> impl Iterator<Item = (&str, &str)> {
    let words = definition.split_whitespace().map(|word| word.trim_start_matches('+'));
    words.map(|word| word.split_once('=').unwrap_or((word, "")))
}

/// One of those as it is written, with a space after it.
pub(super) fn word((key, value): (&str, &str)) -> String {
    if value.is_empty() { format!("+{key} ") } else { format!("+{key}={value} ") }
}

pub(super) fn parts(definition: &str) -> Parsed<(Projection, Datum, Option<Vertical>)> {
    let get = |key: &str| pairs(definition).find(|pair| pair.0 == key).map(|pair| pair.1);
    let known = get("datum").map(|name| {
        let code = DATUMS.iter().find(|datum| datum.0.eq_ignore_ascii_case(name));
        code.and_then(|datum| Datum::from_code(datum.1)).ok_or(format!("the datum {name} is not known"))
    });
    let known = if get("nadgrids") == Some("@null") { Some(Datum::wgs84()) } else { known.transpose()? };
    let mut rest: String = pairs(definition).filter(|pair| !OWN_KEYS.contains(&pair.0)).map(word).collect();
    if let Some(Datum { axes: [a, b], .. }) = &known
        && ["ellps", "a", "R"].into_iter().all(|key| get(key).is_none())
    {
        rest += &format!("+a={a} +b={b}");
    }
    let (projection, axes) = Projection::spelled(&rest)?;
    let shift = get("towgs84").map(|list| list.split(',').map(str::parse).collect::<Result<Vec<f64>, _>>());
    let shift = shift.transpose().map_err(|_| "its shift is not a list of numbers")?;
    let meridian = get("pm").map(|name| {
        meridian_named(name).or(name.parse().ok()).ok_or(format!("the meridian {name} is not known"))
    });
    let datum = Datum::described(
        known,
        get("nadgrids").unwrap_or(""),
        Some(axes),
        shift.as_deref(),
        meridian.transpose()?,
    )?;
    let factor = get("vto_meter").map(|factor| StatedUnit::with_factor(factor, factor.parse().ok()));
    let unit = get("vunits").and_then(StatedUnit::named).or(factor);
    Ok((projection, datum, unit.map(|unit| Vertical { unit: Some(unit), is_depth: false })))
}
