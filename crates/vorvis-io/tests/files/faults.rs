//! The files in `fixtures/tables`. Each stands for a kind that is easily misread or refused.

use vorvis::Scene;
use vorvis_io::{Column, Diagnostic, Profile, ProfileReader, Setting, ViewpointReader, ViewpointTable};

use crate::viewpoints::listed;
use crate::{assert_says, said};

fn path(name: &str) -> String {
    format!("{}/../../fixtures/tables/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn open(name: &str) -> Profile {
    ProfileReader::new().open(path(name)).unwrap()
}

fn in_metres(profile: &Profile) -> Vec<[f64; 2]> {
    let metres = profile.units().x().metres();
    profile
        .terrain()
        .vertices()
        .map(|vertex| [&vertex.x, &vertex.y].map(|value| (value * &metres).to_f64()))
        .collect()
}

fn heights(profile: &Profile) -> Vec<f64> {
    in_metres(profile).iter().map(|[_, y]| (y * 100.0).round() / 100.0).collect()
}

fn sites(
    name: &str,
    set: fn(ViewpointReader<'_>) -> ViewpointReader<'_>,
) -> Result<ViewpointTable, Diagnostic> {
    set(ViewpointReader::new(&open("line.csv"))).open(path(name))
}

#[test]
fn heights_are_right() {
    let hills = [400.0, 420.0, 480.0, 430.0, 410.0, 450.0];
    let cases: [(&str, &[f64]); 6] = [
        ("usft.csv", &[30.48, 60.96]),
        ("xy-dist.csv", &[400.0, 480.0, 410.0]),
        ("gpsvis-dense.txt", &[400.0, 400.2, 400.4, 400.5]),
        ("route.kml", &[400.0, 420.0]),
        ("arcgis.csv", &hills),
        ("sg3.csv", &[400.0, 480.0, 410.0]),
    ];
    for (name, expected) in cases {
        assert_eq!(heights(&open(name)), expected, "{name}");
    }
    let first_two =
        ProfileReader::new().with_x_column(Column::Numbered(1)).with_y_column(Column::Numbered(2));
    assert_eq!(heights(&first_two.open(path("radiomobile.txt")).unwrap()), hills);
    assert_eq!(
        in_metres(&first_two.open(path("sg3.csv")).unwrap()),
        [[0.0, 400.0], [500.0, 480.0], [1000.0, 410.0]]
    );
}

#[test]
fn lengths_are_right() {
    let cases = [
        ("legacy_crs.geojson", 80.0),
        ("utm.geojson", 500.2),
        ("gpsvis-wpt.txt", 3802.8),
        ("two-segs.gpx", 3802.8),
    ];
    for (name, length) in cases {
        let found = in_metres(&open(name)).last().unwrap()[0];
        assert!((found - length).abs() < 0.1, "{name}: {found}");
    }
}

#[test]
fn doubts_are_spoken() {
    let cases = [
        ("hash_rows.csv", ":2: this line is skipped as a comment, and so is 1 row after it", None),
        ("sea.csv", "200 m below sea level", Some(Setting::SeaLevel)),
        ("all-zero.gpx", "all heights are 0", Some(Setting::Route)),
        ("zero-start.gpx", "leaps to zero at 2 points", Some(Setting::Nodata)),
        ("gpsvis-wpt.txt", ":2: skipping 1 waypoint", None),
    ];
    for (name, words, setting) in cases {
        let profile = open(name);
        assert_says(said(profile.notes()), words);
        assert_eq!(profile.notes()[0].settings().first().copied(), setting, "{name}");
    }
    assert_eq!(ProfileReader::new().open(path("xy-sample.csv")).unwrap_err().settings(), [Setting::Columns]);
}

#[test]
fn masts_are_right() {
    let cases = [
        ("s-hagl.csv", 10, None),
        ("s-qva.csv", 30, Some(1500.into())),
        ("sites.geojson", 30, None),
        ("s-dms.csv", 30, None),
    ];
    for (name, height, range) in cases {
        let table = sites(name, |reader| reader).unwrap();
        let [viewpoint] = table.viewpoints() else { panic!("{name}") };
        assert_eq!((viewpoint.height(), viewpoint.range()), (&height.into(), range.as_ref()), "{name}");
        assert_eq!(viewpoint.x().to_f64(), 760.56, "{name}");
    }
    assert_eq!(sites("s-far.csv", |reader| reader).unwrap_err().settings(), [Setting::SkipRows]);
    assert_eq!(listed(&sites("s-far.csv", |reader| reader.with_skipped_rows()).unwrap()), "A@19014/25:30:-");
}

#[test]
fn a_site_farther_from_the_line_than_its_range_covers_none_of_it() {
    let (line, table) = (open("line.csv"), sites("s-side.csv", |reader| reader).unwrap());
    let scene = Scene::new(line.terrain(), table.viewpoints().to_vec()).unwrap();
    assert!(scene.visible_map().regions().all(|region| !region.is_visible()));
    assert_says(said(table.notes()), "is 3002 m from the line, beyond its range of 2000 m");
    assert_eq!(table.notes()[1].settings(), [Setting::Route]);
}
