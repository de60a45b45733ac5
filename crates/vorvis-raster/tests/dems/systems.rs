//! Coordinate systems, however they are written. The right places are pyproj's.

use vorvis_common::internal::{Location, Place};
use vorvis_raster::Dem;
use vorvis_raster::internal::{Crs, Cutout};

use crate::storage::{ROW, along_row};
use crate::{assert_says, cut_first, fixture, heights, said};

pub(crate) const ARCINFO: &str = "Projection ALBERS\r\nDatum NAD83\r\nZunits FEET\r\nUnits METERS\r\nXshift 0.0\r\n\
    Parameters\r\n29 30 0.000 /* 1st standard parallel\r\n45 30 0.000\r\n-96 0 0.000\r\n23 0 0.000\r\n0.0\r\n0.0\r\n";

#[track_caller]
fn assert_places(definition: &str, point: [f64; 2], [latitude, longitude]: [f64; 2]) -> Crs {
    let crs = Crs::parse(definition).unwrap();
    let miss = crs.to_place(point).unwrap().metres_to(Place { latitude, longitude });
    assert!(miss < 1.5, "{definition} is {miss} m off");
    crs
}

#[test]
fn codes_are_placed_with_their_meridians_units_axes_and_shifts() {
    let cases = [
        ("EPSG:27572", [604844.4, 2200007.6], [46.8, 2.4]),
        ("EPSG:4807", [0.0705155, 52.0000565], [46.8, 2.4]),
        ("urn:ogc:def:crs:EPSG::31467", [3514383.8, 5551549.4], [50.1, 9.2]),
        ("28992", [142173.1, 456878.1], [52.1, 5.2]),
        ("+init=epsg:2100", [482362.6, 4238832.7], [38.3, 23.8]),
        ("EPSG:2053", [50059.3, 2876930.3], [-26.0, 28.5]),
        ("EPSG:3031", [1539952.5, 560496.9], [-75.0, 70.0]),
        ("EPSG:3375", [445072.3, 442508.9], [4.0, 102.0]),
        ("urn:ogc:def:crs:OGC:1.3:CRS84", [8.0, 46.0], [46.0, 8.0]),
        ("+proj=utm +zone=10 +ellps=GRS80", [585360.5, 4428236.1], [40.0, -122.0]),
    ];
    for (definition, point, place) in cases {
        assert_eq!(assert_places(definition, point, place).doubt(), None, "{definition}");
    }
}

#[test]
fn what_cannot_be_placed_within_a_few_metres_says_so() {
    for definition in ["EPSG:26711", "+proj=utm +zone=11 +datum=NAD27"] {
        let crs = assert_places(definition, [407730.0, 3762410.2], [34.0, -118.0]);
        assert_says(crs.doubt().unwrap(), "\"NAD27\" to WGS 84 is good to only about 7 m");
    }
    assert_says(
        assert_places("EPSG:8042", [31.0, 48.0], [48.0, 31.0 - 53.0 / 3.0]).doubt().unwrap(),
        "no shift",
    );
    let greek = std::fs::read_to_string(fixture("greek_grid.prj")).unwrap();
    let unnamed = greek.replace("GGRS_1987", "Ours");
    assert_says(Crs::parse(&unnamed).unwrap().doubt().unwrap(), "no shift from the datum \"D_Ours\"");
    let declared = unnamed.replace("]],PRIMEM", "],TOWGS84[-199.87,74.79,246.62]],PRIMEM");
    assert_eq!(assert_places(&declared, [482362.6, 4238832.7], [38.3, 23.8]).doubt(), None);
    assert_says(Crs::parse(&greek.replace("Scale_Factor", "Twist")).unwrap_err(), "the parameter \"Twist\"");
    assert_says(Crs::parse(&greek.replace("6378137.0", "3396190")).unwrap_err(), "not the Earth's");
}

#[test]
fn each_dialect_gives_the_unit_and_direction_of_heights() {
    let local = r#"LOCAL_CS["site",UNIT["metre",1]]"#;
    let cases = [
        (
            format!(r#"{local},VERTCS["V",VDATUM["D"],PARAMETER["Direction",-1.0],UNIT["Foot",0.3048]]"#),
            -30.48,
        ),
        (format!(r#"COMPD_CS["C",{local},VERT_CS["V",UNIT["fathom",1.8288],AXIS["Depth",DOWN]]]"#), -182.88),
        (format!(r#"COMPOUNDCRS["C",{local},VERTCRS["V",AXIS["H",up,LENGTHUNIT["cm",0.01]]]]"#), 1.0),
        (ARCINFO.into(), 30.48),
        ("+proj=utm +zone=31 +datum=WGS84 +vunits=us-ft".into(), 30.48),
    ];
    for (definition, first) in cases {
        let section = cut_first(&[("g.asc", ROW), ("g.prj", definition.as_bytes())], &along_row()).unwrap();
        assert_eq!((heights(&section)[0], said(&section)), (Some(first), String::new()), "{definition}");
    }
}

#[test]
fn an_arcinfo_file_places_a_grid() {
    // The western centre lies at 40° north, 100° west.
    let grid = b"ncols 2\nnrows 1\nxllcenter -338390.588\nyllcenter 1894100.14\ncellsize 10\n100 200\n";
    let transect = vorvis_raster::Transect::between([40.0, -100.0], [40.0, -99.9999]);
    let section = cut_first(&[("g.asc", grid), ("g.prj", ARCINFO.as_bytes())], &transect).unwrap();
    assert!((heights(&section)[0].unwrap() - 30.48).abs() < 0.01);
}

#[test]
fn a_system_is_written_down_as_it_was_given_but_for_its_heights() {
    let written = |definition: &str| {
        let dem = Dem::from_heights(2, vec![0.0; 4], [1.0, 0.0, 10.0, 0.0, -1.0, 50.0]).unwrap();
        let extent = [Location::Grid([11.0, 49.0])];
        let cutout =
            Cutout::new(&dem.with_crs(definition).unwrap(), &crate::cutouts::round(&extent)).unwrap();
        let file = cutout.georeference(0..1, 0..1);
        (file.crs.unwrap_or_default(), format!("{:?}", file.keys))
    };
    assert_eq!(written("EPSG:7405"), ("EPSG:27700".into(), "{1024: Code(1), 3072: Code(27700)}".into()));
    assert_eq!(
        written("+proj=longlat +datum=WGS84"),
        ("EPSG:4326".into(), "{1024: Code(2), 2048: Code(4326)}".into())
    );
    assert_eq!(written("local"), (String::new(), "{}".into()));
    let compound = written(&std::fs::read_to_string(crate::fixture("compd_cs.prj")).unwrap());
    assert!(compound.0.len() > 8 && !compound.0.contains("VERT"), "{compound:?}");
    let definition = "+proj=laea +lat_0=52 +lon_0=10 +ellps=GRS80";
    let (text, keys) = written(definition);
    assert_eq!(text, definition);
    assert!(keys.contains("Lambert_Azimuthal_Equal_Area") && !keys.contains("6326"), "{keys}");
}
