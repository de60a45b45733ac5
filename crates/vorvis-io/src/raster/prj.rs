//! The `.prj` file beside a grid: its coordinate system, as well-known text.

use std::fs::File;
use std::path::Path;

use super::crs::Crs;
use crate::diagnostic::Result;
use crate::load::Limit;

/// Far more than any real definition has. It bounds the depth to which the parser recurses.
const MAX_BRACKETS: usize = 256;
/// These ellipsoids go with datums within a metre or two of WGS 84.
const MODERN_ELLIPSOIDS: [&str; 4] = ["WGS_1984", "WGS 84", "GRS_1980", "GRS 1980"];

pub(super) struct Definition {
    pub(super) crs: Crs,
    pub(super) doubt: Option<String>,
    pub(super) metres_per_height: f64,
}

/// `None` if there is no such file.
pub(super) fn read(grid: &Path) -> Result<Option<Definition>> {
    let Some(file) =
        ["prj", "PRJ"].iter().find_map(|extension| File::open(grid.with_extension(extension)).ok())
    else {
        return Ok(None);
    };
    let bytes = Limit { mebibytes: 1, what: "its .prj file" }.read_stream(Vec::new(), file)?;
    let text = String::from_utf8_lossy(&bytes);
    let wkt = text.trim_start_matches('\u{feff}').trim();
    // ESRI writes the system of heights after the other.
    let (horizontal, vertical) = wkt.split_once("VERTCS[").unwrap_or((wkt, ""));
    let (crs, doubt) = interpret(horizontal.trim_end().trim_end_matches(','));
    Ok(Some(Definition { crs, doubt, metres_per_height: last_unit(vertical).unwrap_or(1.0) }))
}

/// The metres in the last unit that the text names.
fn last_unit(wkt: &str) -> Option<f64> {
    let factor = wkt.rsplit_once("UNIT[")?.1.split([',', ']']).nth(1)?;
    factor.trim().parse().ok().filter(|metres: &f64| metres.is_normal() && *metres > 0.0)
}

/// Turns ESRI's names for projections and their parameters into those that the parser knows.
fn with_standard_names(wkt: &str) -> String {
    let form = if wkt.to_ascii_lowercase().contains("standard_parallel_2") { "_2SP\"" } else { "_1SP\"" };
    let wkt = wkt
        .replace("Conformal_Conic\"", &format!("Conformal_Conic{form}"))
        .replace("PROJECTION[\"Albers\"", "PROJECTION[\"Albers_Conic_Equal_Area\"");
    if !wkt.contains("_Equal_Area\"]") {
        return wkt;
    }
    wkt.replace("Central_Meridian", "longitude_of_center").replace("Latitude_Of_Origin", "latitude_of_center")
}

/// The coordinate system, and any doubt about it.
fn interpret(wkt: &str) -> (Crs, Option<String>) {
    if wkt.contains("WGS_1984_Web_Mercator")
        && let Ok(crs) = Crs::from_epsg(3857)
    {
        return (crs, None);
    }
    let definition = (wkt.matches(['[', '(']).count() <= MAX_BRACKETS)
        .then(|| proj4wkt::wkt_to_projstring(&with_standard_names(wkt)).ok());
    if let Some(crs) = definition.flatten().and_then(|definition| Crs::from_proj(&definition).ok()) {
        let is_tied = wkt.contains("TOWGS84") || MODERN_ELLIPSOIDS.iter().any(|name| wkt.contains(name));
        return (
            crs,
            (!is_tied).then(|| {
                "its .prj file gives no shift to WGS 84, so places may be off by hundreds of metres".into()
            }),
        );
    }
    let metres_per_unit = last_unit(wkt).filter(|_| wkt.starts_with("PROJ")).unwrap_or(1.0);
    let doubt = format!(
        "its .prj file is not understood, and the grid is taken as a plane in units of {metres_per_unit} m"
    );
    (Crs::Local { metres_per_unit }, Some(doubt))
}
