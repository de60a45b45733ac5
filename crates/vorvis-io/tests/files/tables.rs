use vorvis_io::{Column, DecimalMark, Diagnostic, Gaps, Profile, ProfileReader, Setting, Unit};

use crate::{assert_says, csv, rows, said};

const CLEAN: &str = "0,950 500.5,1200 2000,-3.25";

fn read(text: impl AsRef<[u8]>) -> Result<Profile, Diagnostic> {
    read_with(&ProfileReader::new(), text)
}

fn read_with(reader: &ProfileReader, text: impl AsRef<[u8]>) -> Result<Profile, Diagnostic> {
    reader.read("f", text.as_ref())
}

#[test]
fn every_way_of_saving_a_table_gives_the_same_profile() {
    let spellings = [
        "x,y\n0,950\n500.5,1200\n2000,-3.25\n",
        "0,950\r\n500.5,1200\r\n2000,-3.25",
        "x,y\r0,950\r500.5,1200\r2000,-3.25\r\x1a",
        "\u{feff}X , Y\n0 , 950\n+500.50, 1.2e3\n2E3, −3.25\n",
        "x;y\n0;950\n500,5;1200\n2000;-3,25\n",
        "0;950\n500,5;1.200\n2.000;-3,25\n",
        "0;950\n500,5;1 200\n2\u{a0}000;-3,25\n",
        "sep=|\nx|y\n0|950\n500.5|1'200\n2000|-3.25\n",
        "x\ty\n0\t950\n500,5\t1200\n2000\t-3,25\n",
        "0\t\t950\n500.5\t1200\n2000\t\t\t-3.25\n",
        "0 950\n500,5 1200\n2000 -3,25\n",
        "Distance (m) Height (m)\n0 950\n500.5 1200\n2000 -3.25\n",
        "Distance from start   Ground height\n      0.0     950\n    500.5    1200\n   2000.0   -3.25\n",
        "\"x\",\"y\"\n\"0\", \"950\"\n500.5,\"1,200\"\n\"2,000\",-3.25\n",
        "x,y\n0,950\n\"500,5\",1200\n2000,\"-3,25\"\n",
        "Survey of 2024,\nPoints,3\n,\nx,y\n\n0,950\n# a remark, with \"a quote\n,\n500.5,1200\n2000,-3.25\n\n",
        "Elevation profile of the ridge\n0 950\n500.5 1200  # summit\n2000 -3.25\n",
        "# y x\n950 0\n1200 500.5\n-3.25 2000\n",
        "3\n0 950\n500.5 1200\n2000 -3.25\n",
        "ID,ELEVATION,Note,Distance\n1,950,\"a, b\nc\",0\n2,1200,,500.5\n3,-3.25,5\" pipe,2000\n",
        "x,y,distance,z\n7,7,0,950\n8,8,500.5,1200\n9,9,2000,-3.25\n",
        "dist,elev gain,elev\n0,0,950\n500.5,250,1200\n2000,250,-3.25\n",
        "foo,bar,baz\n0,a,950\n500.5,b,1200\n2000,c,-3.25\n",
        ",foo,bar\n0,0,950\n1,500.5,1200\n2,2000,-3.25\n",
        "Elevation profile\n0 950\n500.5 1200\n2000 -3.25\n",
        "2024 survey\ndistance elevation\n0 950\n500.5 1200\n2000 -3.25\n",
        "2024,Survey\nx,y\n0,950\n500.5,1200\n2000,-3.25\n",
        "x,y\n-,-\n0,950\n500.5,1200\n2000,-3.25\n",
        "distance,2019\n0,950\n500.5,1200\n2000,-3.25\n",
        "x,y,slope\n(m),(m a.s.l.),%\n0,950,1\n500.5,1200,2\n2000,-3.25,3\n",
        "d (m),Ground cover height (m),h (m)\n0,1,950\n500.5,2,1200\n2000,3,-3.25\n",
        "Ground distance,Elevation gain,Ground level\n0,1,950\n500.5,2,1200\n2000,3,-3.25\n",
        "Distance,Total distance,Height above ground,z\n0,0,1,950\n500.5,500.5,2,1200\n1499.5,2000,3,-3.25\n",
        "x,y,y_error\n0,950,1\n500.5,1200,2\n2000,-3.25,3\n",
        "x,y,\n0,950,\n500.5,1200,\n2000,-3.25,\n",
        "x,y\n[m],[m]\n0,950\nx,y\n1001/2,1200\n1001/2,1200.0\n2000,-3.25\n",
    ];
    for text in spellings {
        let profile = read(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        assert_eq!((rows(&profile), said(profile.notes())), (CLEAN.into(), String::new()), "{text:?}");
    }
}

#[test]
fn encodings_are_told_from_the_bytes() {
    let text = "Höhe,Entfernung\n950,0\n1200,500.5\n-3.25,2000\n";
    let utf16 = |mark: &str, order: fn(u16) -> [u8; 2]| {
        mark.encode_utf16().chain(text.encode_utf16()).flat_map(order).collect()
    };
    let latin1: Vec<u8> = text.chars().map(|character| character as u8).collect();
    for bytes in [
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        latin1.clone(),
    ] {
        assert_eq!(rows(&read(&bytes).unwrap()), CLEAN);
    }
    assert_says(
        said(read(latin1).unwrap().notes()),
        "f:1: the file is not UTF-8, so it is read as windows-1252",
    );
    let stray = read([&b"# \xff\n"[..], "# Süd–Nord\n".as_bytes(), text.as_bytes()].concat()).unwrap();
    assert_eq!((rows(&stray), stray.notes()[0].line()), (CLEAN.into(), Some(1)));
}

#[test]
fn what_is_wrong_or_ambiguous_is_refused_with_its_line() {
    let refusals = [
        ("x,y\n0,1\n1,2\n1,3\n", "f:4: a second height at x = 1", None),
        ("x,y\n0,1\n\n2,2\n1.5,3\n4,0\n", "f:5: x turns back, from 2 to 1.5", None),
        ("x,y\n9,1\n7,2\n8,3\n4,0\n", "f:4: x turns back, from 7 to 8", None),
        ("x,y\nO,5\n1,6\n2,7\n", "f:2: x is \"O\": not a number", None),
        ("x,y\r\n0,5\r\n1,6 m\r\n", "f:3: the height is \"6 m\"", None),
        ("x,y\n0,5\n1,inf\n", "f:3: the height is \"inf\"", None),
        ("x,y\n0,5\n,6\n", "f:3: x is missing", None),
        ("x,y\n0,5\n1,234.5,6\n2000,7\n", "f:3: 3 cells in a table of 2 columns", None),
        ("x,y,note\n0,5,\"open\n1,6,b\n2,7,c\n", "f:2: a quote opens here", None),
        ("x,y\n0,5\n1e9999999999,6\n", "f:3: x is \"1e9999999999\": an exponent must lie within ±1000", None),
        ("5\n0 1\n1 2\n", "f:1: this line counts 5 rows, but 2 follow", None),
        ("x,y\n0,5\n", "f: a terrain needs at least two vertices", None),
        (" \n", "f: the file is empty", None),
        ("PK\x03\x04", "cannot be unpacked", None),
        ("x,y\n0,1\n\x001,2\n", "f:3: a zero byte", None),
        ("a b c\n1 2 3\n4 5 6\n", "f:1: cannot tell which of the 3 columns", Some(Setting::Columns)),
        ("x,y,z\n1,2,3\n4,5,6\n", "look like map coordinates", Some(Setting::Columns)),
        (
            "x,elevation_m,elevation_ft\n1,2,3\n4,5,6\n",
            "could be the column of heights",
            Some(Setting::Columns),
        ),
        ("X_UTM,Y_UTM,Z\n1,2,3\n4,5,6\n", "look like map coordinates", Some(Setting::Columns)),
        ("x,northing,z\n1,2,3\n4,5,6\n", "look like map coordinates", Some(Setting::Columns)),
        ("X,Y,RASTERVALU\n1,2,3\n4,5,6\n", "look like map coordinates", Some(Setting::Columns)),
        ("Distance (nm),y\n0,1\n1,2\n", "is no known length", Some(Setting::XUnit)),
        ("x,y\nm,cubits\n0,1\n1,2\n", "is no known length", Some(Setting::YUnit)),
        ("0\t950\n1,500\t980\n", "f:2: \"1,500\" is ambiguous", Some(Setting::DecimalMark)),
        ("0;950\n1.500;980\n", "f:2: \"1.500\" is ambiguous", Some(Setting::DecimalMark)),
        (
            "0;9.5\n1,5;980\n",
            "f:2: x is \"1,5\", but the file is being read with decimal points",
            Some(Setting::DecimalMark),
        ),
    ];
    for (text, message, setting) in refusals {
        let error = read(text).expect_err(text);
        assert_says(&error, message);
        assert_eq!(error.settings().first().copied(), setting, "{text:?}");
    }
    assert_says(
        read(format!("x,y\n0,1\n1,{}\n", "7".repeat(5_000_000))).unwrap_err(),
        "f:3: a line may have at most 1 MiB",
    );
    assert_says(read(format!("x,y\n0,1\n1,{}\n", "7".repeat(2_001))).unwrap_err(), "at most 2000 digits");
}

#[test]
fn settings_settle_what_the_file_leaves_open() {
    let reader = ProfileReader::new;
    let marked = |mark| rows(&read_with(&reader().with_decimal_mark(mark), "0\t950\n1,500\t980\n").unwrap());
    assert_eq!([DecimalMark::Point, DecimalMark::Comma].map(marked), ["0,950 1500,980", "0,950 1.5,980"]);

    let chosen = reader().with_x_column(Column::Numbered(3)).with_y_column(Column::Named("TOP".into()));
    assert_eq!(rows(&read_with(&chosen, "a,Top (m),c\n1,2,3\n4,5,6\n").unwrap()), "3,2 6,5");
    assert_says(
        read_with(&chosen, "a,b,c\n1,2,3\n4,5,6\n").unwrap_err(),
        "there is no column \"TOP\" among the 3 columns (\"a\", \"b\", \"c\")",
    );
    assert!(read_with(&reader().with_track(2), "0,1\n1,2\n").unwrap_err().blames_settings());
}

#[test]
fn assumptions_are_noted() {
    let notes = [
        ("2000,-3.25\n500.5,1200\n0,950\n", CLEAN, "x descends"),
        ("x,y\n0,950\n\"2,000\",990\n", "0,950 2000,990", "f:3: \"2,000\" is read as thousands"),
        ("x;y\n0;950\n2,125;951\n", "0,950 2.125,951", "f:3: \"2,125\" is read with a decimal comma"),
        ("O,5\n1,6\n2,7\n", "1,6 2,7", "f:1: this line is taken as a title"),
        ("0,400\n0.5,450\n1,380\n", "0,400 0.5,450 1,380", "x looks like kilometres"),
        (
            "-71.3,400\n-71.299,450\n-71.298,380\n",
            "-71.3,400 -71.299,450 -71.298,380",
            "x looks like degrees",
        ),
        (
            "Terrain one\n5 0\n6 9\n",
            "0,5 9,6",
            "f:1: this line is taken as a header that puts the heights first",
        ),
        ("30 km transect\n0 5\n9 6\n", "0,5 9,6", "f:1: this line is taken as a title"),
        ("x,tree height,foo\n0,1,5\n9,2,6\n", "0,1 9,2", "f:1: column \"tree height\" is taken for heights"),
        ("x\ty\n0\t980\n250\t1.020\n", "0,980 250,1.02", "f:3: \"1.020\" is read with a decimal point"),
        ("x,lat,lon,z\n0,0,10,5\n90,0,11,6\n", "0,5 90,6", "do not agree with the distances"),
        ("x,height_ft\n0,1\n9,2\n", "0,1 9,2", "x names no unit"),
    ];
    for (text, expected, note) in notes {
        let profile = read(text).unwrap();
        assert_eq!(rows(&profile), expected);
        assert_says(said(profile.notes()), note);
    }
}

#[test]
fn units_come_from_the_header_unless_they_are_given() {
    let profile = read("distanceKm,Elevation (ft)\n0,1000\n1.5,2500.5\n").unwrap();
    assert_eq!(csv(&profile), "distance_km,elevation_ft\n0,1000\n1.5,2500.5\n");
    assert_eq!(profile.terrain().height_at(0), Ok("0.3048".parse().unwrap()));
    assert_eq!(csv(&read("distkm,elevft\n0,1000\n1.5,2500.5\n").unwrap()), csv(&profile));
    assert_eq!(csv(&read("Station,km,Elevation (ft)\n1,0,1000\n2,1.5,2500.5\n").unwrap()), csv(&profile));

    let overridden =
        read_with(&ProfileReader::new().with_x_unit(Unit::Mile), "x_km,y_ft\n0,5280\n1,0\n").unwrap();
    assert_eq!(overridden.terrain().height_at(0), Ok(1.into()));
    assert_says(said(overridden.notes()), "is read in mi, as asked");
    assert!(!read("x,y\n0,1\n1,2\n").unwrap().units().are_stated());
}

#[test]
fn gaps_are_refused_or_bridged() {
    let bridging = ProfileReader::new().with_gaps(Gaps::Interpolate);
    for gap in [
        "",
        "NaN",
        "nodata",
        "#N/A",
        "-9999",
        "-32768.0",
        "-3.4028235e38",
        "-3.3999999521443642e+38",
        "3.4028235e+38",
        "-1.79769313486231e+308",
        "-1.79769313486232e+308",
    ] {
        let text = format!("x,y\n0,10\n10,{gap}\n20,{gap}\n30,40\n40,{gap}\n");
        let error = read(&text).unwrap_err();
        assert_says(&error, "f:3: a gap: no height at x = 10");
        assert_eq!(error.settings()[0], Setting::Gaps);
        let profile = read_with(&bridging, &text).unwrap();
        assert_eq!(rows(&profile), "0,10 30,40");
        assert_says(said(profile.notes()), "2 missing heights bridged");
        assert_says(said(profile.notes()), "1 missing height dropped");
    }
    assert_eq!(rows(&read("0,-9990\n100,-9999\n200,-9980\n").unwrap()), "0,-9990 100,-9999 200,-9980");
    assert_eq!(read("0,0\n1,1e400\n2,-2e308\n3,0\n").unwrap().terrain().vertex_count(), 4);
    let own_marker = bridging.with_nodata([0.into()]);
    assert_eq!(rows(&read_with(&own_marker, "0,5\n1,0\n2,-9999\n").unwrap()), "0,5 2,-9999");
}

#[test]
fn a_large_file_reads_the_same_with_a_flaw_far_into_it() {
    let line = |x: usize| format!("{x}.5,{},{}\n", x % 7, (x * x % 1009) as f64 / 8.0);
    let text = |flaw: &str| {
        format!(
            "x,other,y\n{}{flaw}{}",
            (0..30_000).map(line).collect::<String>(),
            (30_000..50_000).map(line).collect::<String>()
        )
    };
    let clean = read(text("")).unwrap();
    assert_eq!(clean.terrain().vertex_count(), 50_000);
    assert_eq!(read(text("# a remark\n")).unwrap().terrain(), clean.terrain());
    assert_eq!(read(text(&line(29_999))).unwrap().terrain(), clean.terrain());
    for flaw in ["5,0,0\n", "30000,0,-9999\n", "30000,0,1,2\n", "30000,0,1x\n"] {
        assert_eq!(read(text(flaw)).unwrap_err().line(), Some(30_002), "{flaw}");
    }
}
