use vorvis_io::{Diagnostic, Gaps, Profile, ProfileReader, Setting};

use crate::{assert_says, rows, said};

/// A hundredth of a degree along the equator is 1,113.195 m.
pub(crate) const GPX: &str = r#"<?xml version="1.0"?>
<gpx xmlns="http://www.topografix.com/GPX/1/1"><wpt lat="5" lon="5"><ele>1</ele></wpt>
<trk><name>Up &amp; down</name><trkseg/><trkseg>
  <trkpt lat="0" lon="0"/>
  <trkpt lat="0" lon="0"><ele>10.5</ele></trkpt>
  <trkpt lat="0" lon="0.01"><ele> 20 </ele><extensions><ele>99</ele></extensions></trkpt>
  <trkpt lat="0" lon="0.02"><ele>15</ele></trkpt>
</trkseg></trk>
<rte><name>Short</name>
  <rtept lat="0" lon="1"><ele>1</ele></rtept>
  <rtept lat="0" lon="1.005"></rtept>
  <rtept lat="0" lon="1.01"><ele>3</ele></rtept>
</rte></gpx>"#;

pub(crate) const GEOJSON: &str = r#"{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": null, "geometry": {"type": "Point", "coordinates": [0, 0]}},
{"type": "Feature", "properties": {"name": "Pair"}, "geometry": {"type": "MultiLineString", "coordinates":
  [[[0, 0], [0, 3]], [[0, 0, 10.5], [0.01, 0, 20], [0.02, 0, 15]]]}}]}"#;

pub(crate) const UNROLLED: &str = "0,10.5 1113.195,20 2226.39,15";

fn read(reader: ProfileReader, text: &str) -> Result<Profile, Diagnostic> {
    reader.read("t", text.as_bytes())
}

#[test]
fn the_longest_track_with_heights_is_used_and_the_others_are_offered() {
    let profile = read(ProfileReader::new(), GPX).unwrap();
    assert_eq!(rows(&profile), UNROLLED);
    assert!(profile.is_georeferenced() && profile.units().are_stated());
    assert_eq!(
        said(profile.notes()),
        "t: using the longest of 3 tracks and segments, 2 (\"Up & down\", 4 points, 2226 m); the others are \
         1 (\"Up & down\", 0 points, 0 m), 3 (\"Short\", 3 points, 1113 m)\nt: 1 repeated point dropped"
    );
    assert_eq!(rows(&read(ProfileReader::new(), GEOJSON).unwrap()), UNROLLED);
    assert_eq!(
        rows(&read(ProfileReader::new(), "Lon;Lat;Alt\n0;0;10,5\n0,01;0;20\n0,02;0;15").unwrap()),
        UNROLLED
    );
}

#[test]
fn another_track_can_be_chosen() {
    let choose = |number| ProfileReader::new().with_track(number);
    assert_says(read(choose(3), GPX).unwrap_err(), "t:11: a gap");
    assert_eq!(rows(&read(choose(3).with_gaps(Gaps::Interpolate), GPX).unwrap()), "0,1 1113.195,3");
    assert_says(read(choose(1), GPX).unwrap_err(), "at least two different places");
    assert_says(read(choose(1), GEOJSON).unwrap_err(), "none of the 2 points has a height");
    assert_eq!(read(choose(4), GPX).unwrap_err().settings(), [Setting::Track]);
}

#[test]
fn only_a_winding_track_is_warned_of() {
    let line = |middle: &str| {
        format!(r#"{{"type": "LineString", "coordinates": [[0, 50, 1], [{middle}, 1], [0, 54, 1]]}}"#)
    };
    assert_eq!(said(read(ProfileReader::new(), &line("0.001, 52")).unwrap().notes()), "");
    assert_says(said(read(ProfileReader::new(), &line("0.1, 52")).unwrap().notes()), "strays up to 68");
    assert_says(
        said(read(ProfileReader::new(), &line("0, 55")).unwrap().notes()),
        "the track is not straight",
    );
}

#[test]
fn one_stray_point_in_a_long_track_is_noticed() {
    let row = |at: u32| format!("{},10.{at:05},5\n", if at == 5_002 { "0.0015" } else { "0" });
    let text = format!("lat,lon,ele\n{}", (0..10_002).map(row).collect::<String>());
    assert_says(said(read(ProfileReader::new(), &text).unwrap().notes()), "strays up to 166 m");
}

#[test]
fn broken_tracks_are_refused() {
    let refusals = [
        (GPX.replace("lon=\"0.01\"", "lon=\"east\""), "t:6: lon is \"east\""),
        (GPX.replace("lat=\"0\" lon=\"0.02\"", "lat=\"91\" lon=\"0\""), "t:7: latitude 91"),
        (GPX.replace("<ele>15", "<ele>high"), "t:7: the elevation is \"high\""),
        (GPX.replace("</trkseg></trk>", "</trk>"), "t:8: not valid XML"),
        (GPX.replace("</rte></gpx>", ""), "ends in the middle"),
        (format!("<gpx>{}", "<a>".repeat(1_000)), "nested at most 128 deep"),
        ("<svg/>".into(), "\"svg\" rather than GPX or KML"),
        (GEOJSON.replace("0.01, 0", "500000, 4000000"), "t:4: latitude 4000000 and longitude 500000"),
        (GEOJSON.replace("]]]}}", "]]}}"), "t:4: not valid JSON"),
        ("{\"a\":".repeat(1_000), "not valid JSON"),
        ("{}".into(), "holds no track"),
    ];
    for (text, message) in refusals {
        assert_says(read(ProfileReader::new(), &text).unwrap_err(), message);
    }
}
