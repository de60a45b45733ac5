//! Seeded mutations of small files: no reader may panic, and the fast path must agree with the careful one.

use fastrand::Rng;
use tiff::encoder::Compression;
use vorvis_io::{Gaps, ProfileReader, Transect, ViewpointReader};

use crate::lines::KML;
use crate::packed::{gzip, workbook, zip};
use crate::rasters::{GRID, geotiff, in_degrees, srtm_tile};
use crate::sites::{PLACEMARKS, POINTS, WAYPOINTS, equator};
use crate::tracks::{GEOJSON, GPX};

const TABLES: [&str; 11] = [
    "x,y\n0,1\n1.5,-2\n3,1e2\n40,7\n",
    "Title\nnote;Distance (km);Höhe\n\"a;b\";0;1,5\n;1;nodata\nc;2,5;1.200\n",
    "4\n0 1\n1  2\n 2 -9999\n3 4\n",
    "y\tid\tx\r\n1\ta\t0\r\n2\tb\t1\r\n3\tc\t2\r\n",
    "name     x  height\nA b      1       2\n\"C\"      2\n",
    "name,lat,lon,ele\nA,0,0,1\nB,0,0.01,2\n",
    "Report\n0.8\nd,height\n[km],[cm]\n{Begin}\nPoints:,2\n0,1\n1,2\n{End}\n7\n",
    "type,lat,lon,ele,cost\nW,0°0'1\"N,0 0 2 E,1,2\ntype,lat,lon,ele\nT,0,0,1\nT,0,0.01,2\n",
    "WKT,height,unit\n\"POINT Z (0 0 1)\",2,ft\n\"LINESTRING (0 0 1, 0.01 0 2)\",3,m\n",
    "shape_id,seq,coords,z\na,2,\"0.0, 0.01\",1\na,1,\"0.0, 0.02\",2\nb,1,0.0 0.03,2\nb,2,0.0 0.05,2\n",
    "lat_ns,lat_deg,lat_min,lon_w,z_m,z_ft\nN,0,0,0,1,3\nS,0,1,-0.01,2,7\n",
];

pub(crate) fn mutated(seed: &[u8], rng: &mut Rng) -> Vec<u8> {
    let pieces: Vec<&str> =
        ",~;~\t~ ~\n~\r~\"~#~.~-~/~e~0~999999999~1e400~NaN~é~\u{feff}~<~>~[~(~sep=~\0".split('~').collect();
    let mut bytes = seed.to_vec();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..=bytes.len());
        let end = bytes.len().min(at + rng.usize(..4));
        match rng.u32(..8) {
            0 => bytes.truncate(at),
            1 | 2 => bytes[at..end].fill([0, 1, 0x7f, 0xff, rng.u8(..)][rng.usize(..5)]),
            _ => drop(
                bytes.splice(at..end.min(at + rng.usize(..2)), pieces[rng.usize(..pieces.len())].bytes()),
            ),
        }
    }
    bytes
}

#[test]
fn tables_read_alike_with_and_without_the_fast_path() {
    let rng = &mut Rng::with_seed(1);
    let reader = ProfileReader::new().with_gaps(Gaps::Interpolate);
    let line = reader.read("p", TABLES[5].as_bytes()).unwrap();
    let mut accepted = 0;
    for round in 0..30_000 {
        let bytes = mutated(TABLES[round % TABLES.len()].as_bytes(), rng);
        let terrain = |bytes: &[u8]| reader.read("f", bytes).ok().map(|profile| profile.terrain().clone());
        // A comment after the data changes nothing, but only the careful reader takes it.
        let fast = terrain(&bytes);
        assert_eq!(fast, terrain(&[&bytes[..], b"\n#"].concat()), "{:?}", String::from_utf8_lossy(&bytes));
        accepted += usize::from(fast.is_some())
            + usize::from(ViewpointReader::new(&line).read("f", &bytes[..]).is_ok());
    }
    assert!(accepted > 5_000, "{accepted}");
}

#[test]
fn tracks_and_rasters_are_read_or_refused() {
    let rng = &mut Rng::with_seed(2);
    let cutting = |transect| ProfileReader::new().with_transect(transect);
    let seeds = [
        ("t", GPX.into(), ProfileReader::new()),
        ("t", GEOJSON.into(), ProfileReader::new()),
        ("t", KML.into(), ProfileReader::new().with_all_tracks()),
        ("g", GRID.into(), cutting(Transect::in_grid([105.0, 205.0], [125.0, 215.0]))),
        ("N00E000.hgt", srtm_tile(), cutting(Transect::between([0.1, 0.1], [0.2, 0.9]))),
        ("d", geotiff(&in_degrees(), Compression::Lzw), cutting(Transect::between([0.0, 3.0], [0.01, 3.02]))),
    ];
    for (name, seed, reader) in seeds {
        let outcomes: Vec<bool> =
            (0..4_000).map(|_| reader.read(name, &mutated(&seed, rng)[..]).is_ok()).collect();
        assert!(outcomes.contains(&true) && outcomes.contains(&false));
    }
}

#[test]
fn site_lists_and_archives_are_read_or_refused() {
    let rng = &mut Rng::with_seed(3);
    let profile = equator();
    let reader = ViewpointReader::new(&profile).with_skipped_rows();
    let mut check = |seed: &[u8], rounds: usize, wrap: &dyn Fn(&[u8]) -> Vec<u8>| {
        let outcomes: Vec<bool> =
            (0..rounds).map(|_| reader.read("s", &wrap(&mutated(seed, rng))[..]).is_ok()).collect();
        assert!(outcomes.contains(&true) && outcomes.contains(&false));
    };
    for seed in [POINTS, PLACEMARKS, WAYPOINTS] {
        check(seed.as_bytes(), 3_000, &<[u8]>::to_vec);
    }
    let rows = r#"<row r="1"><c r="A1" t="s"><v>0</v></c></row><row r="3"><c r="A3"><v>5</v></c></row>"#;
    check(rows.as_bytes(), 400, &|rows| workbook(&[&String::from_utf8_lossy(rows)], &["x"]));
    for seed in
        [zip(&[("doc.kml", PLACEMARKS.as_bytes())]), gzip(POINTS.as_bytes()), workbook(&[rows], &["x"])]
    {
        check(&seed, 600, &<[u8]>::to_vec);
    }
}
