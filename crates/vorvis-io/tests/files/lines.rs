//! Lines from KML, from segments, and from tables of places.

use vorvis_io::{Diagnostic, Profile, ProfileReader, Setting};

use crate::tracks::UNROLLED;
use crate::{assert_says, rows, said};

pub(crate) const KML: &str = r#"<?xml version="1.0"?>
<k:kml xmlns:k="http://www.opengis.net/kml/2.2"><Document><Folder>
<Placemark><name>Mast</name><Point><coordinates>5,5,1</coordinates></Point></Placemark>
<Placemark><MultiGeometry><LineString><coordinates>
  0,0,10.5
  0.01, 0, 20
</coordinates><altitudeMode>absolute</altitudeMode></LineString>
<gx:Track><altitudeMode>absolute</altitudeMode><gx:coord>0.01 0 20</gx:coord><gx:coord/><gx:coord>0.02 0 15</gx:coord></gx:Track>
</MultiGeometry><name>Road</name></Placemark></Folder></Document></k:kml>"#;

fn read(text: &str) -> Result<Profile, Diagnostic> {
    ProfileReader::new().read("t", text.as_bytes())
}

/// Segments along the equator, between hundredths of a degree. Each point's height is 100 more than its number.
fn segments(ends: &[[u32; 2]]) -> String {
    let lines: Vec<_> =
        ends.iter().map(|ends| ends.map(|at| [f64::from(at) / 100.0, 0.0, f64::from(100 + at)])).collect();
    format!(r#"{{"type": "MultiLineString", "coordinates": {lines:?}}}"#)
}

fn visited(profile: &Profile) -> Vec<f64> {
    profile.terrain().vertices_f64().map(|vertex| vertex.y - 100.0).collect()
}

#[test]
fn kml_lines_and_tracks_are_read() {
    let profile = read(KML).unwrap();
    assert_eq!(
        (rows(&profile), said(profile.notes())),
        (UNROLLED.into(), "t: joining 2 segments that touch".into())
    );
    assert_says(
        read(&KML.replace("0.01, 0, 20", "0.01;0")).unwrap_err(),
        "t:6: \"0.01;0\" is not a longitude",
    );
    assert_says(
        said(read(&KML.replace("absolute", "clampToGround")).unwrap().notes()),
        "t:5: a line is drawn on the ground",
    );
    let drawn =
        "<kml><Placemark><LineString><coordinates>0,0,0 1,0,0</coordinates></LineString></Placemark></kml>";
    for text in [drawn, &KML.replace("absolute", "relativeToGround")] {
        assert_eq!(read(text).unwrap_err().settings(), [Setting::Route]);
    }
    assert_says(read("<kml><NetworkLink/></kml>").unwrap_err(), "a link to another file is not followed");
}

#[test]
fn segments_that_touch_are_joined_in_any_order() {
    assert_eq!(visited(&read(&segments(&[[1, 2], [2, 3], [0, 1]])).unwrap()), [0.0, 1.0, 2.0, 3.0]);
    assert_eq!(visited(&read(&segments(&[[0, 1], [1, 0]])).unwrap()), [0.0, 1.0, 0.0]);
    let apart = segments(&[[0, 2], [2, 4], [6, 9], [10, 9]]);
    let longest = read(&apart).unwrap();
    assert_eq!(visited(&longest), [0.0, 2.0, 4.0]);
    assert_eq!(longest.notes()[0].settings(), [Setting::Track]);
    assert_eq!(visited(&ProfileReader::new().with_track(2).read("t", apart.as_bytes()).unwrap()), [2.0, 4.0]);
    let all = ProfileReader::new().with_all_tracks().read("t", apart.as_bytes()).unwrap();
    assert_eq!(visited(&all), [0.0, 2.0, 4.0, 6.0, 9.0, 10.0]);
    assert_says(
        said(all.notes()),
        "1 straight leg added between segments that do not touch; the longest, of 2226 m",
    );
}

#[test]
fn a_polygon_is_a_line_where_there_is_no_other() {
    let ring =
        r#"{"type": "Polygon", "coordinates": [[[0, 0, 101], [1, 0, 102], [1, 1, 103], [0, 0, 101]]]}"#;
    let profile = read(ring).unwrap();
    assert_eq!(visited(&profile), [1.0, 2.0, 3.0, 1.0]);
    assert_eq!(profile.notes()[0].settings(), [Setting::Area]);
    assert_eq!(visited(&read(&format!("{ring}\n{}", segments(&[[5, 6]]))).unwrap()), [5.0, 6.0]);
}

#[test]
fn the_coordinate_system_of_geojson_is_used_or_refused() {
    let line = |crs: &str, step: f64| {
        let coordinates = [[0.0, 0.0, 10.5], [step, 0.0, 20.0], [2.0 * step, 0.0, 15.0]];
        read(&format!(r#"{{"type": "LineString", "coordinates": {coordinates:?}, "crs": {crs}}}"#))
    };
    let named = |name: &str| format!(r#"{{"type": "name", "properties": {{"name": "{name}"}}}}"#);
    for crs in [named("urn:ogc:def:crs:OGC:1.3:CRS84"), named("EPSG:4326"), "null".into()] {
        assert_eq!(rows(&line(&crs, 0.01).unwrap()), UNROLLED);
    }
    // On the equator, Web Mercator is true to scale.
    let coded = r#"{"type": "EPSG", "properties": {"code": 3857}}"#;
    for crs in
        [&named("urn:ogc:def:crs:EPSG::3857"), &named("http://www.opengis.net/def/crs/EPSG/0/3857"), coded]
    {
        assert_eq!(rows(&line(crs, 40.0).unwrap()), "0,10.5 40,20 80,15");
    }
    for crs in [&named("EPSG:1"), r#"{"type": "link", "properties": {"href": "a.prj"}}"#] {
        assert_says(line(crs, 0.01).unwrap_err(), "t:1: the coordinate system");
    }
}

#[test]
fn waypoints_are_left_out_of_a_track() {
    let track = "T,0,0,10.5\nT,0,0.01,20\nT,0,0.02,15\n";
    let spellings = [
        format!("type,lat,lon,ele\nW,5,5,1\n{track}"),
        format!("type,lat,lon,ele\n{track}\ntype,name,lat,lon,ele\nW,Mast,5,5,1\n"),
        format!("TYPE,name,lon,lat,alt,range\nW,Mast,5,5,1,1\n\ntype,lat,lon,ele\n{track}"),
    ];
    for text in spellings {
        let profile = read(&text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        assert_eq!(rows(&profile), UNROLLED, "{text:?}");
        assert_says(said(profile.notes()), "skipping 1 waypoint");
    }
}

#[test]
fn only_zeros_that_the_ground_leaps_to_are_doubted() {
    let notes = |heights: &[i32]| {
        let rows: String =
            heights.iter().enumerate().map(|(at, height)| format!("0,0.0{at},{height}\n")).collect();
        said(read(&format!("lat,lon,ele\n{rows}")).unwrap().notes())
    };
    assert_says(notes(&[200, 210, 0, 0, 230, 1500]), "leaps to zero at 2 points, first at x = 2226.39");
    assert_says(notes(&[300, 310, 0]), "leaps to zero at 1 point");
    assert_eq!(notes(&[0, 0, 60, 150, 80, 10, 0]), "");
}
