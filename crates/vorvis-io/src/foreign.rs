//! Names the formats that are not read, each with a command that converts it. `vorvis-raster` names those of rasters.

use std::path::Path;

use vorvis_common::Diagnostic;
use vorvis_common::internal::Result;

pub(crate) const VECTOR: &str = "convert it with: ogr2ogr -t_srs EPSG:4326 out.geojson FILE";
pub(crate) const SHEET: &str =
    "save the sheet as CSV or xlsx, or run: soffice --headless --convert-to csv FILE";
pub(crate) const MISSION: &str = "export the mission as KML, or as a table of lat, lon and altitude";
pub(crate) const EITHER: &str = "convert lines or points with: ogr2ogr -t_srs EPSG:4326 out.geojson FILE, or a raster with: gdal_translate FILE out.tif";

/// What a format is, the way on, its first bytes, and the extensions that tell it where those do not.
type Format = (&'static str, &'static str, &'static [&'static [u8]], &'static str);

const BINARY: [Format; 14] = [
    ("a MapInfo table or a MicroStation drawing", VECTOR, &[], "map dgn"),
    ("a Garmin database", "convert it with: gpsbabel -i gdb -f FILE -o gpx -F out.gpx", &[b"MsRc"], ""),
    ("FlatGeobuf", VECTOR, &[b"fgb\x03"], ""),
    ("Parquet", VECTOR, &[b"PAR1"], ""),
    ("an OpenStreetMap extract", "convert it with: ogr2ogr out.geojson FILE lines", &[], "pbf"),
    ("a Garmin FIT log", "convert it with: gpsbabel -i garmin_fit -f FILE -o gpx -F out.gpx", &[], "fit"),
    ("an AutoCAD drawing", VECTOR, &[b"AC10"], "dwg"),
    ("an old or encrypted Excel workbook", SHEET, &[b"\xd0\xcf\x11\xe0"], ""),
    (
        "a PNG or JPEG picture",
        "if it holds heights and has a world file, convert it with: gdal_translate FILE out.tif",
        &[b"\x89PNG", b"\xff\xd8\xff"],
        "",
    ),
    ("a 7-Zip or RAR archive", "unpack it with: 7z x FILE", &[b"7z\xbc\xaf", b"Rar!"], ""),
    ("compressed with bzip2", "unpack it with: bunzip2 FILE", &[b"BZh"], ""),
    (
        "compressed with xz or Zstandard",
        "unpack it with: unxz FILE, or: unzstd FILE",
        &[b"\xfd7zXZ", b"\x28\xb5\x2f\xfd"],
        "",
    ),
    ("a tar archive", "unpack it with: tar xf FILE", &[], "tar"),
    (
        "UTF-32",
        "save it as UTF-8, or run: iconv -f UTF-32 -t UTF-8 FILE",
        &[b"\xff\xfe\0\0", b"\0\0\xfe\xff"],
        "",
    ),
];

/// These start as text.
const TEXTUAL: [Format; 8] = [
    ("a MapInfo table", VECTOR, &[b"!table"], "mif"),
    ("a mission of MAVLink waypoints", MISSION, &[b"QGC WPL"], ""),
    ("an IGC flight log", "convert it with: gpsbabel -i igc -f FILE -o gpx -F out.gpx", &[], "igc"),
    (
        "an OziExplorer file",
        "convert it with: gpsbabel -i ozi -f FILE -o gpx -F out.gpx",
        &[b"OziExplorer"],
        "",
    ),
    ("a GIS project", "give the file of one of its layers", &[], "qgs qgz qlr aprx lyrx mxd"),
    (
        "a DXF drawing",
        "convert it with: ogr2ogr -s_srs EPSG:CODE -t_srs EPSG:4326 out.geojson FILE",
        &[],
        "dxf",
    ),
    ("an NMEA log", "convert it with: gpsbabel -i nmea -f FILE -o gpx -F out.gpx", &[b"$GP", b"$GN"], ""),
    ("a PDF document", "copy its table into a CSV file, or run: pdftotext -layout FILE", &[b"%PDF-"], ""),
];

pub(crate) fn named(format: &str, way_on: &str) -> Diagnostic {
    Diagnostic::new(format!("the file is {format}, which is not read; {way_on}"))
}

pub(crate) fn extension(name: &Path) -> String {
    name.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Refuses a file by its name and its first bytes, before it is read whole.
pub(crate) fn refuse(name: &Path, head: &[u8]) -> Result<()> {
    let extension = if head.get(8..12) == Some(b".FIT") { "fit".into() } else { extension(name) };
    // A table may well start with the letters PAR1, or be called sites.bt.
    let is_binary = head.iter().any(|&byte| byte < b'\t');
    let formats = || TEXTUAL.iter().chain(BINARY.iter().filter(|_| is_binary));
    let by_start = formats().find(|format| format.2.iter().any(|start| head.starts_with(start)));
    match by_start
        .or_else(|| formats().find(|format| format.3.split_whitespace().any(|own| own == extension)))
    {
        Some((format, way_on, ..)) => Err(named(format, way_on)),
        None if head.starts_with(b"\0\0\0\0") => {
            Err(Diagnostic::new("the file is not text, nor a raster of a known kind"))
        }
        None => Ok(()),
    }
}

/// The refusal for an XML file with this root.
pub(crate) fn xml(root: &str) -> Diagnostic {
    match root {
        "TrainingCenterDatabase" => {
            named("a Garmin TCX log", "convert it with: gpsbabel -i gtrnctr -f FILE -o gpx -F out.gpx")
        }
        "osm" => named("OpenStreetMap XML", "convert it with: ogr2ogr out.geojson FILE lines"),
        "FeatureCollection" => named("GML", VECTOR),
        "LandXML" => named("LandXML", "export the alignment or the points as a shapefile"),
        "Workbook" => named("an XML workbook", SHEET),
        _ if root.eq_ignore_ascii_case("html") => named("a web page", "download the data itself"),
        _ => Diagnostic::new(format!(
            "the file is XML, but {} rather than GPX or KML; if it holds lines or points, {VECTOR}",
            vorvis_common::internal::quoted(root)
        )),
    }
}
