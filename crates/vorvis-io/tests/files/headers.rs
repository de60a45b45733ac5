//! What headers, and the lines round a table, say about its numbers.

use vorvis_io::{Diagnostic, Gaps, Profile, ProfileReader, Setting, Unit};

use crate::{assert_says, csv, rows, said};

fn read(text: &str) -> Result<Profile, Diagnostic> {
    ProfileReader::new().read("f", text.as_bytes())
}

fn under(heading: &str) -> Result<Profile, Diagnostic> {
    read(&format!("distance_m,{heading}\n0,100\n1000,200\n"))
}

#[test]
fn every_spelling_of_a_unit_is_converted() {
    let spellings = [
        (
            "30.48",
            "Altura (pies)|Höhe [Fuß]|Elevation (')|elev'|altitude en pieds (ft)|Elevation in feet|elevfeet",
        ),
        ("30.4800609601", "elevation_usft|Elevation (US survey feet)|z_ftUS|Elev [Foot_US]"),
        ("1", "height (cm)|z_cm|elevcm"),
        ("0.1", "Height in mm"),
        ("2.54", "height_in|Height (inches)"),
        ("91.44", "height (yd)"),
        (
            "100",
            "Höhe (m ü. M.)|h (m)|Elevation (SRTM)|Height (NAVD88)|Elevation (a.m.s.l.)|Elevation (m above datum)|Высота (м)",
        ),
    ];
    for (metres, headings) in spellings {
        for heading in headings.split('|') {
            let profile = under(heading).unwrap_or_else(|error| panic!("{heading}: {error}"));
            assert_eq!(profile.terrain().height_at(0), Ok(metres.parse().unwrap()), "{heading}");
            assert_eq!(said(profile.notes()), "", "{heading}");
        }
    }
    assert_eq!(
        csv(&read("Distance,Height\nnautical miles,cm\n0,50\n2,150\n").unwrap()),
        "distance_m,elevation_m\n0,0.5\n3704,1.5\n"
    );
    assert_eq!(rows(&read("Distance along link,z\n0,5\n20,6\n").unwrap()), "0,5 20,6");
    assert_says(read("x,z (cm)\n0,5\n10,-9999\n20,6\n").unwrap_err(), "f:3: a gap");
}

#[test]
fn an_unknown_unit_is_never_metres_in_silence() {
    for heading in [
        "Elevation (cubits)",
        "height [kft]",
        "Height (1000 ft)",
        "z (m/s)",
        "height_px",
        "z (°)",
        "Höhe (尺)",
    ] {
        assert_eq!(under(heading).expect_err(heading).settings(), [Setting::YUnit], "{heading}");
    }
    for heading in ["elevation_cubits", "cota_varas", "Elevation (smoothed)", "Elevation (Copernicus)"] {
        assert_says(said(under(heading).unwrap().notes()), "is no known unit");
    }
    assert_says(
        said(read("# All values in feet\nx,y\n0,1\n9,2\n").unwrap().notes()),
        "f:1: this line speaks of feet",
    );
    let told =
        ProfileReader::new().with_y_unit(Unit::Foot).read("f", "x,Elevation (cubits)\n0,1\n9,2".as_bytes());
    assert_eq!(told.unwrap().units().y(), Unit::Foot);
}

#[test]
fn depths_go_down() {
    let profile = under("Depth (fathoms)").unwrap();
    assert_eq!(rows(&profile), "0,-182.88 1000,-365.76");
    assert_says(said(profile.notes()), "holds depths");
    assert_eq!(rows(&read("distance,depth\n0,0\n90,-5\n").unwrap()), "0,0 90,-5");
}

#[test]
fn a_map_coordinate_is_not_read_as_a_height() {
    let refused = [
        "X,Y,S_1\n500000,4e6,5\n500100,4e6,6\n",
        "X,Y,S_1\n9.1,47,5\n9.2,47.1,6\n",
        "X,Y,S_1\n-71,-44.5,5\n-70.9,-44.4,6\n",
        "X,Y,dem\n10,20,5\n11,21,6\n",
        "POINT_X,POINT_Y,POINT_Z\n10,20,5\n11,21,6\n",
        "X,Y,distance\n10,20,0\n11,21,6\n",
        "Y,distance,S_1\n4e6,0,5\n4000100,100,6\n",
        "X,Y,distance,a,b\n10,20,0,1,1\n11,21,6,2,2\n",
        "distance,latitude\n0,47\n90,47.1\n",
        "easting,northing\n10,20\n11,21\n",
        "E,N\n10,20\n11,21\n",
    ];
    for text in refused {
        assert!(read(text).expect_err(text).settings().contains(&Setting::Columns), "{text:?}");
    }
    for text in [
        "500000,4e6\n500100,4e6\n",
        "9.1,47\n9.2,47.1\n",
        "dist,ycoord\n0,4e6\n90,4e6\n",
        "X,Y,S_1\n0,0,5\n80,60,9\n160,120,6\n",
        "X,Y,S_1\n1000,2000,5\n1100,2050,6\n",
    ] {
        assert_says(said(read(text).unwrap().notes()), "map coordinate");
    }
    for text in [
        "X,Y,distance,dem\n7,7,0,5\n8,8,90,6\n",
        "distance_m,elevation_m,ground,easting,northing\n0,5,1,7,7\n90,6,1,8,8\n",
    ] {
        let profile = read(text).unwrap();
        assert_eq!((rows(&profile), said(profile.notes())), ("0,5 90,6".into(), String::new()));
    }
}

#[test]
fn a_table_is_found_among_other_lines() {
    let settings: String = (0..300).map(|at| format!("{at}.5,7,7\n")).collect();
    let spellings = [
        "x,y\nBEGIN\n0,5\n90,6\nEND\n".into(),
        "[Data]\n0,5\n90,6\n[End]\n\n".into(),
        "Gain\n0.868\nBegin data\n0 5\n90 6\nEnd of data\nThank you\n".into(),
        "x    y\n---- ---\n0    5\n90   6\n--------\n".into(),
        "| x | y |\n|---|---|\n| 0 | 5 |\n| 90 | 6 |\n".into(),
        "{Begin of Profile},\nNumber of points:,2\nx,y\n0,5\n90,6\n{End of Profile},\n".into(),
        "1.5\nfoo;bar\n0;5\n90;6\n".into(),
        "Terrain one\n0 5\n90 6\n".into(),
        "profile distance\n5 0\n6 90\n".into(),
        "x,y,x2,distance,z,distance,z\n7,7,,0,5,,\n8,8,,90,6,,\n".into(),
        format!("{settings}Profile\ndistance,elevation\n0,5\n90,6\n"),
    ];
    for text in spellings {
        assert_eq!(
            rows(&read(&text).unwrap_or_else(|error| panic!("{text:?}: {error}"))),
            "0,5 90,6",
            "{text:?}"
        );
    }
    let followed =
        read("x,y\nStart\n0,5\n90,6\nEnd\nFrequency,Gain,Loss\n900,1,2\n1800,1,2\n2400,1,2\n").unwrap();
    assert_eq!(rows(&followed), "0,5 90,6");
    assert_says(said(followed.notes()), "f:5: this line ends the table");
    assert_says(
        read("x,y\nStart\nPoints:,3\n0,5\n90,6\nEnd\n").unwrap_err(),
        "f:3: this line counts 3 rows, but 2 follow",
    );
    assert_says(read("0,1\n5,2\nx,y\n10,5\n90,6\n").unwrap_err(), "f:3: x is \"x\"");
}

#[test]
fn heights_that_no_ground_has_are_noted() {
    for height in ["32767", "9999", "65535", "-20000"] {
        let profile = read(&format!("distance,elevation\n0,400\n30000,{height}\n60000,410\n")).unwrap();
        assert_says(
            said(profile.notes()),
            &format!("the height {height} m at x = 30000 is that of no ground"),
        );
    }
    assert_eq!(said(read("distance_ft,elevation_ft\n0,29000\n90000,-100\n").unwrap().notes()), "");
    assert_eq!(said(read("x,y\n0,-400\n90000,32767\n").unwrap().notes()), "");
    let settled = ProfileReader::new().with_y_unit(Unit::Metre).with_nodata([]);
    assert_eq!(said(settled.read("f", &b"distance_m,y\n0,400\n90000,32767\n"[..]).unwrap().notes()), "");
}

#[test]
fn the_sea_covers_low_ground_and_fills_gaps() {
    let text = "distance_km,elevation_ft\n0,110\n1,-290\n2,\n3,110\n";
    let filling = ProfileReader::new().with_gaps(Gaps::Zero);
    let dry = filling.read("f", text.as_bytes()).unwrap();
    assert_eq!(rows(&dry), "0,110 1,-290 2,0 3,110");
    assert_says(said(dry.notes()), "f:4: 1 missing height taken as sea");
    assert_says(said(dry.notes()), "88 m below sea level");
    let wet = filling.with_sea_level(10.into()).read("f", text.as_bytes()).unwrap();
    assert_eq!(wet.terrain().height_at(1), Ok("0.003048".parse().unwrap()));
    assert!(rows(&wet).starts_with("0,110 0.25,10 "));
    assert_eq!(wet.notes().len(), 1);
}
