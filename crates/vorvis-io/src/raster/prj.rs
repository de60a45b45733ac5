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

/// The coordinate system and any doubt about it, if there is such a file.
pub(super) fn read(grid: &Path) -> Result<Option<(Crs, Option<String>)>> {
    let Some(file) =
        ["prj", "PRJ"].iter().find_map(|extension| File::open(grid.with_extension(extension)).ok())
    else {
        return Ok(None);
    };
    let bytes = Limit { mebibytes: 1, what: "its .prj file" }.read_stream(Vec::new(), file)?;
    Ok(Some(interpret(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').trim())))
}

fn interpret(wkt: &str) -> (Crs, Option<String>) {
    // ESRI has one name for both forms of this projection.
    let form = if wkt.to_ascii_lowercase().contains("standard_parallel_2") { "_2SP\"" } else { "_1SP\"" };
    let standard = wkt.replace("Conformal_Conic\"", &format!("Conformal_Conic{form}"));
    let definition = (wkt.matches(['[', '(']).count() <= MAX_BRACKETS)
        .then(|| proj4wkt::wkt_to_projstring(&standard).ok());
    if let Some(crs) = definition.flatten().and_then(|definition| Crs::from_proj(&definition).ok()) {
        let is_tied = wkt.contains("TOWGS84") || MODERN_ELLIPSOIDS.iter().any(|name| wkt.contains(name));
        return (
            crs,
            (!is_tied).then(|| {
                "its .prj file gives no shift to WGS 84, so places may be off by hundreds of metres".into()
            }),
        );
    }
    let last_unit = wkt
        .rsplit_once("UNIT[")
        .filter(|_| wkt.starts_with("PROJ"))
        .and_then(|(_, unit)| unit.split([',', ']']).nth(1));
    let metres_per_unit = last_unit.and_then(|factor| factor.trim().parse().ok()).unwrap_or(1.0);
    let doubt = format!(
        "its .prj file is not understood, and the grid is taken as a plane in units of {metres_per_unit} m"
    );
    (Crs::Local { metres_per_unit }, Some(doubt))
}
