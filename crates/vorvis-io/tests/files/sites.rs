//! Site lists from maps, with angles in any notation, and with the columns that planning needs.

use vorvis_io::{Column, Diagnostic, Profile, Setting, ViewpointReader, ViewpointTable};

use crate::viewpoints::{listed, profile};
use crate::{assert_says, said};

pub(crate) const POINTS: &str = r#"{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"Name": "A & B", "height": 30, "range_km": "2", "colour": "red"}, "geometry": {"type": "Point", "coordinates": [0.01, 0, 150]}},
{"type": "Feature", "properties": {"Name": "Road"}, "geometry": {"type": "LineString", "coordinates": [[0, 0], [1, 1]]}},
{"type": "Feature", "properties": {"Name": "C", "height": null}, "geometry": {"type": "MultiPoint", "coordinates": [[0.02, 0, 107]]}}]}"#;

pub(crate) const PLACEMARKS: &str = r#"<kml><Document><name>Sites</name>
<Placemark><name><![CDATA[A & B]]></name><ExtendedData><Data name="height"><value>30 m</value></Data>
<SchemaData><SimpleData name="Range (km)">2</SimpleData></SchemaData></ExtendedData>
<Point><altitudeMode>absolute</altitudeMode><coordinates>0.01,0,150</coordinates></Point></Placemark>
<Placemark><name>Road</name><LineString><coordinates>0,0 1,1</coordinates></LineString></Placemark>
<Placemark><name>C</name><Point><coordinates>0.02,0,107</coordinates></Point></Placemark></Document></kml>"#;

pub(crate) const WAYPOINTS: &str = r#"<gpx><metadata><name>Sites</name></metadata>
<wpt lat="0" lon="0.01"><ele>150</ele><name>A &amp; B</name><extensions><ogr:height>30</ogr:height><ogr:range>2000</ogr:range></extensions></wpt>
<trk><trkseg><trkpt lat="0" lon="0"/></trkseg></trk>
<wpt lat="0" lon="0.02"><ele>107</ele><name>C</name></wpt></gpx>"#;

/// Level ground at 100 m. A hundredth of a degree is 1,113.195 m.
pub(crate) fn equator() -> Profile {
    profile("lat,lon,ele\n0,0,100\n0,0.1,100\n")
}

fn read_with(
    set: impl Fn(ViewpointReader<'_>) -> ViewpointReader<'_>,
    text: &str,
) -> Result<ViewpointTable, Diagnostic> {
    set(ViewpointReader::new(&equator())).read("v", text.as_bytes())
}

fn read(text: &str) -> Result<ViewpointTable, Diagnostic> {
    read_with(|reader| reader, text)
}

#[test]
fn every_kind_of_list_gives_the_same_sites() {
    let table = "type,name,lat,lon,height,range,altitude\nW,A & B,0,0.01,30,2 km,150\nT,,0,0,,,\nW,C,0,0.02,n/a,,107\n";
    for text in [POINTS, PLACEMARKS, WAYPOINTS, table] {
        assert_eq!(listed(&read(text).unwrap()), "A & B@222639/200:30:2000 C@222639/100:0:-", "{text}");
        let by_altitude = read_with(|reader| reader.with_eye_altitudes(), text).unwrap();
        assert_eq!(listed(&by_altitude), "A & B@222639/200:50:2000 C@222639/100:7:-", "{text}");
    }
    assert!(
        listed(
            &read(
                &PLACEMARKS
                    .replace("<Point><coo", "<Point><altitudeMode>relativeToGround</altitudeMode><coo")
            )
            .unwrap()
        )
        .ends_with(":107:-")
    );
    assert_says(read(&POINTS.replace("null", "\"tall\"")).unwrap_err(), "v:4: the height is \"tall\"");
    assert_says(
        read(&POINTS.replace("MultiPoint", "Points")).unwrap_err(),
        "v:4: \"points\" is no type of GeoJSON",
    );
    let loose = POINTS.replace("[0.01, 0,", r#"["0.01", "0","#).replace("MultiPoint", "multipoint");
    assert_eq!(listed(&read(&loose).unwrap()), listed(&read(POINTS).unwrap()));
    assert_says(said(read(table).unwrap().notes()), "v:4: \"n/a\" is read as an empty cell");
    assert_says(read("<gpx><trk/></gpx>").unwrap_err(), "holds no waypoint, placemark or point");
}

#[test]
fn angles_are_read_in_every_notation() {
    let line = profile("lat,lon,ele\n-33.6,-70.26,1\n-33.4,-70.26,1\n");
    let read = |text: &str| ViewpointReader::new(&line).read("v", text.as_bytes());
    let expected = listed(&read("lat,lon\n-33.51,-70.26\n").unwrap());
    let spellings = [
        "lat,lon\n33°30'36\"S,70°15'36\"W\n",
        "lat,lon\n\"33° 30′ 36″ S\",\"70° 15' 36\"\" W\"\n",
        "lat;lon\nS 33 30,6;W 70 15,6\n",
        "name,lat,lon\nN1,-33:30:36,-70:15:36.0\n",
        "lat lon\n33-30-36S 070-15-36W\n",
        "lat,lon\n-33d30m36s,-70d15m36s\n",
        "lat,lon\n333036S,0701536W\n",
        "lat,lon\n3330.600S,07015.600W\n",
        "lat,lon\n33.51 s,70.26° w\n",
        "lat,lon,cost\ndeg,°,$\n-33.51,-70.26,1\n",
        "lat;lon\n-33.510;-70.260\n",
        "Latitude (°S),Longitude (°W)\n33.51,70.26\n",
        "lat,N/S,lon,E/W\n33.51,S,70.26,W\n",
        "lat_deg,lat_min,lat_sec,lat_dir,lon_deg,lon_min,lon_sec,lon_dir\n33,30,36,S,70,15,36,W\n",
    ];
    for text in spellings {
        let table = read(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        assert_eq!(listed(&table).trim_start_matches("N1"), expected, "{text:?}");
        assert!(table.offsets()[0].unwrap() < 0.001, "{text:?}");
    }
    let refusals = [
        ("70°15'W,33°30'S", "W belongs to the other coordinate"),
        ("33°75'S,70°15'W", "not an angle"),
        ("33.5°30'S,70°15'W", "not an angle"),
        ("33°36\"S,70°15'W", "not an angle"),
        ("-33.5N,70°15'W", "N and a minus sign disagree"),
        ("33°30'S,70°15'O", "not an angle"),
        ("-33.5,70.25-", "not an angle"),
    ];
    for (place, message) in refusals {
        assert_says(read(&format!("lat,lon,height\n{place},5\n")).expect_err(place), message);
    }
}

#[test]
fn columns_can_be_named() {
    let text = "x,Sign,up (ft),far,height\n5,A,100,40,7\n";
    let column = |name: &str| Column::Named(name.into());
    let named = read_with(
        |reader| {
            reader
                .with_height_column(column("up"))
                .with_range_column(Column::Numbered(4))
                .with_name_column(column("sign"))
        },
        text,
    );
    assert_eq!(listed(&named.unwrap()), "A@5:762/25:40");
    assert_eq!(
        read("x,Sign,up\n5,A,3\n").unwrap().notes()[0].settings(),
        [Setting::HeightColumn, Setting::NameColumn]
    );
    let missing = read_with(|reader| reader.with_range_column(column("reach")), POINTS).unwrap_err();
    assert_eq!(missing.settings(), [Setting::RangeColumn]);
    assert_eq!(listed(&read("x,id,station\n5,A,B\n").unwrap()), "A@5:0:-");
}

#[test]
fn far_and_blank_rows_are_skipped_and_listed_when_asked() {
    let text = "name,x,lat,lon,cost\nFar,,40,9,1\nA,5,,,2\nBlank,,,,3\nPast,20000,,,4\nB,7,,,5\n";
    assert_says(read(&text.replace("Blank,", "Blank,1")).unwrap_err(), "v:2: the viewpoint \"Far\" is");
    let skipping = |text: &str| read_with(|reader| reader.with_skipped_rows(), text);
    let table = skipping(text).unwrap();
    assert_eq!((listed(&table), table.costs()), ("A@5:0:- B@7:0:-".into(), Ok(&[2.into(), 5.into()][..])));
    assert_eq!(table.notes().iter().map(Diagnostic::line).collect::<Vec<_>>(), [2, 4, 5].map(Some));
    assert_says(
        said(table.notes()),
        "v:4: this row is skipped: the place is missing for the viewpoint \"Blank\"",
    );
    assert_says(
        said(skipping(&format!("x\n5\n{}", "-1\n".repeat(22))).unwrap().notes()),
        "2 more rows skipped, on lines 23, 24",
    );
    assert_says(skipping("x\n-1\n").unwrap_err(), "every row is skipped");
    assert_says(skipping("x,height\n5,tall\n").unwrap_err(), "the height is \"tall\"");
    let no_place = POINTS.replace(r#"{"type": "MultiPoint", "coordinates": [[0.02, 0, 107]]}"#, "null");
    assert_eq!(
        (read(&no_place).unwrap_err().line(), skipping(&no_place).unwrap().viewpoints().len()),
        (Some(4), 1)
    );
}

#[test]
fn a_site_beside_the_line_reaches_less_of_it() {
    // The site is 1,105.743 m north of the line, and √(2,000² − 1,105.743²) is 1,666.533.
    let table = read_with(|reader| reader.with_range(2000.into()), "lat,lon\n0.01,0.05\n").unwrap();
    assert_eq!(table.viewpoints()[0].range(), Some(&"1666.533".parse().unwrap()));
    assert_says(said(table.notes()), "1 range shortened");
}

#[test]
fn altitudes_count_only_when_asked_and_never_below_the_ground() {
    let by_altitude = |text: &str| read_with(|reader| reader.with_eye_altitudes(), text);
    let text = "x,height,Altitude (ft),ground altitude\n5,7,1000,100\n6,8,,100\n";
    assert_eq!(listed(&by_altitude(text).unwrap()), "@5:1024/5:- @6:8:-");
    assert_eq!(listed(&by_altitude("x,Height (m a.s.l.)\n5,100\n").unwrap()), "@5:0:-");
    let ignored = read(text).unwrap();
    assert_eq!(listed(&ignored), "@5:7:- @6:8:-");
    assert!(ignored.notes()[0].settings().contains(&Setting::EyeAltitude));
    assert_says(
        by_altitude("name,x,altitude\nA,5,99.9\n").unwrap_err(),
        "v:2: the eye of the viewpoint \"A\" is below the ground",
    );
    assert_says(by_altitude("x,height\n5,7\n").unwrap_err(), "there is no column altitude");
}

#[test]
fn costs_and_existing_sites_are_read_and_their_faults_spoil_no_map() {
    let table = read("x;Cost (EUR);existing\n1;2,5;Yes\n2;;\n3;€ 1.000;0\n4;0;TRUE\n").unwrap();
    assert_eq!(
        table.costs().unwrap().iter().map(|cost| cost.to_f64()).collect::<Vec<_>>(),
        [2.5, 1.0, 1000.0, 0.0]
    );
    assert_eq!(
        (table.existing().unwrap(), said(table.notes())),
        (&[true, false, false, true][..], String::new())
    );
    let faults = [
        ("x,cost\n1,2\n2,-3\n", "v:3: the cost is \"-3\", but must not be negative"),
        ("x,cost\n1,2\n2,tbd\n", "v:3: the cost is \"tbd\""),
        ("x,existing\n1,no\n2,soon\n", "v:3: existing is \"soon\""),
        ("x,cost a,cost b\n1,2,3\n2,2,3\n", "v:1: both \"cost a\" and \"cost b\""),
    ];
    for (text, message) in faults {
        let table = read(text).unwrap();
        assert_eq!(table.viewpoints().len(), 2);
        assert_says(table.costs().unwrap_err(), message);
    }
}
