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
fn sectors_and_gateways_are_read() {
    let read = |columns: &str, cells: &str, beam: Option<u32>| {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, format!("easting,northing,{columns}\n200,200,{cells}\n")).unwrap();
        let mut reader = SceneReader::default();
        (reader.sites, reader.beam) = (Some(file.path().into()), beam.map(Into::into));
        (reader.is_in_grid, reader.needs_no_line) = (true, true);
        let dem = Dem::from_heights(10, vec![5.0; 100], [100.0, 0.0, 0.0, 0.0, -100.0, 1000.0])?;
        let setup = reader.read(&Source::Dem(dem))?;
        let site = &setup.sites()[0];
        let angles = [&site.azimuth, &site.beam].map(|angle| angle.as_ref().map(|angle| angle.to_f64()));
        let hints: Vec<Setting> = setup.notes().iter().flat_map(Diagnostic::settings).copied().collect();
        Ok::<_, Diagnostic>((angles, site.is_gateway && site.is_existing, hints))
    };
    assert_eq!(
        read("Azimuth (°),beam,gateway", "90,60,yes", Some(5)),
        Ok(([Some(90.0), Some(60.0)], true, vec![]))
    );
    assert_eq!(read("AZIMUTH1,AZIMUTH2", "300,20", None), Ok(([Some(340.0), Some(80.0)], false, vec![])));
    assert_eq!(read("azimuth", "10", Some(5)), Ok(([Some(10.0), Some(5.0)], false, vec![])));
    assert_eq!(read("azimuth", "10", None).unwrap().2, [Setting::Beam]);
    for beam in ["0", "360.5"] {
        assert_says(read("azimuth,beam", &format!("10,{beam}"), None).unwrap_err(), ":2: the beam of");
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
