//! Formats that are not read, but named, with a command that converts them.

use std::path::Path;

use vorvis_common::Diagnostic;

use crate::source::has_extension;

const POINT_CLOUD: &str = "a LAS or LAZ point cloud";

const BY_START: [(&[u8], &str); 17] = [
    (b"CDF\x01", "netCDF"),
    (b"CDF\x02", "netCDF"),
    (b"CDF\x05", "netCDF"),
    (b"\x89HDF\r\n", "netCDF or HDF5"),
    (b"\x0e\x03\x13\x01", "HDF4"),
    (b"EHFA_HEADER", "an ERDAS Imagine raster"),
    (b"UHL1", "DTED"),
    (b"\0\0\0\x0cjP  ", "JPEG 2000"),
    (b"DSAA", "a Surfer grid"),
    (b"DSBB", "a Surfer grid"),
    (b"DSRB", "a Surfer grid"),
    (b"binterr", "a VTP binary terrain"),
    (b"TERRAGENTERRAIN", "a Terragen terrain"),
    (b"GRIB\0", "GRIB"),
    (b"PCIDSK  ", "a PCIDSK raster"),
    (b"north:", "a GRASS ASCII grid"),
    (b"LASF", POINT_CLOUD),
];

/// These have no mark of their own.
const BY_EXTENSION: [(&[&str], &str); 5] = [
    (&["bil", "bip", "bsq", "flt"], "an ESRI binary raster"),
    (&["adf"], "an ArcInfo binary grid"),
    (&["sdat"], "a SAGA grid"),
    (&["rst"], "an Idrisi raster"),
    (&["dem"], "a USGS DEM or GTOPO30 tile"),
];

pub(super) fn name(path: &Path, head: &[u8]) -> Option<&'static str> {
    // A table may have any extension, but it has short lines of text.
    let is_table = head.contains(&b'\n') && !head.contains(&0) || head.len() < 256 && head.is_ascii();
    let by_extension = || BY_EXTENSION.iter().find(|(ends, _)| !is_table && has_extension(path, ends));
    (BY_START.iter().find(|(start, _)| head.starts_with(start)).map(|kind| kind.1))
        .or_else(|| by_extension().map(|kind| kind.1))
}

pub(super) fn refusal(name: &str, path: &Path) -> Diagnostic {
    let command = match name {
        POINT_CLOUD => format!(
            "pdal translate {} dem.tif --writers.gdal.resolution=1 --writers.gdal.output_type=min",
            in_shell(path)
        ),
        _ => conversion(path),
    };
    Diagnostic::new(format!("the file is {name}, which is not read; convert it with: {command}"))
}

/// The command that rewrites any raster as a GeoTIFF that is read.
pub(super) fn conversion(path: &Path) -> String {
    format!("gdal_translate -co COMPRESS=DEFLATE {} dem.tif", in_shell(path))
}

/// The same for a VRT that has no value for voids.
pub(super) fn conversion_with_nodata(path: &Path, data_type: Option<&str>) -> String {
    let nodata = match data_type {
        Some("Byte") => 255,
        Some("Int8") => -128,
        _ => 32_767,
    };
    format!("gdal_edit.py -a_nodata {nodata} {} && {}", in_shell(path), conversion(path))
}

fn in_shell(path: &Path) -> String {
    let text = path.to_string_lossy();
    let is_plain = text.chars().all(|character| character.is_alphanumeric() || "/._-".contains(character));
    if is_plain { text.into_owned() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}
