//! Routes and site lists in the coordinates of a raster.

use std::fs;

use vorvis_io::{Dem, Diagnostic, SceneReader, Setting, Source};

use crate::assert_says;

/// The length of the route, and each site's position on it, over level ground of 1 km each way.
fn read(route: &str, sites: &str, is_in_grid: bool) -> Result<(f64, Vec<f64>), Diagnostic> {
    let folder = tempfile::tempdir().unwrap();
    let saved = |name: &str, text: &str| {
        fs::write(folder.path().join(name), text).unwrap();
        Some(folder.path().join(name))
    };
    let mut reader = SceneReader::default();
    (reader.route, reader.sites, reader.is_in_grid) =
        (saved("route", route), saved("sites", sites), is_in_grid);
    let dem = Dem::from_heights(10, vec![5.0; 100], [100.0, 0.0, 0.0, 0.0, -100.0, 1000.0])?;
    let scene = reader.read(&Source::Dem(dem))?.scene(|_| ())?;
    let length = scene.visible_map().regions().map(|region| region.length().to_f64()).sum();
    Ok((length, scene.viewpoints().iter().map(|viewpoint| viewpoint.x().to_f64()).collect()))
}

const ROUTE: &str = "easting,northing\n100,100\n400,100\n400,500\n";
const SITES: &str = "northing;easting\n200;250,5\n";

#[test]
fn a_grid_is_read_from_tables_and_geojson_and_a_place_counts_before_x() {
    let line =
        r#"{"type": "MultiLineString", "coordinates": [[[100, 100], [400, 100]], [[400, 100], [400, 500]]]}"#;
    let files = [
        (ROUTE, SITES),
        ("X Y Z\n100 100 7\n400 100 n/a\n400 500 high\n", "X,Y\n250.5,200\n"),
        (line, r#"{"type": "Point", "coordinates": [250.5, 200]}"#),
        (ROUTE, "name,x,easting,northing,height,range,cost,existing\nA,9,250.5,200,2,,1,no\n"),
        (ROUTE, "x,easting,northing\n150.5,,\n"),
    ];
    for (route, sites) in files {
        assert_eq!(read(route, sites, true), Ok((700.0, vec![150.5])), "{route} {sites}");
    }
}

#[test]
fn map_coordinates_are_not_guessed() {
    assert_eq!(read(ROUTE, SITES, false).unwrap_err().settings(), [Setting::GridCoordinates]);
    assert_says(
        read("100,100\n400,100\n", SITES, true).unwrap_err(),
        "route:1: a route needs the columns easting and northing",
    );
    assert_says(
        read("easting,northing\n100,100\n400,\n", SITES, true).unwrap_err(),
        "route:3: a coordinate is missing",
    );
}
