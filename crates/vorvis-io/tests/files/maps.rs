//! Shapefiles and GeoPackages. Those in `fixtures/maps` were written by GDAL.

use std::fs;

use fastrand::Rng;
use vorvis_io::{ProfileReader, Setting, ViewpointReader};

use crate::fuzz::mutated;
use crate::kinds::{Job, ROAD_METRES, SITES};
use crate::packed::zip;
use crate::{assert_says, said};

fn path(name: &str) -> String {
    format!("{}/../../fixtures/maps/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn bytes(name: &str) -> Vec<u8> {
    fs::read(path(name)).unwrap()
}

fn files(names: &[&str]) -> Vec<(String, Vec<u8>)> {
    let each =
        |name: &&str| ["shp", "shx", "dbf", "prj", "cpg"].map(|extension| format!("{name}.{extension}"));
    names.iter().flat_map(each).filter_map(|name| Some((name.clone(), fs::read(path(&name)).ok()?))).collect()
}

fn zipped(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    zip(&files.iter().map(|(name, content)| (&**name, &content[..])).collect::<Vec<_>>())
}

#[test]
fn each_gives_the_same_route_and_sites() {
    let all = zipped(&files(&["road", "towers", "forest"]));
    let from_disk = |route: &str, sites: &str| {
        Job::new().with(|reader| {
            (reader.route, reader.sites) = (Some(path(route).into()), Some(path(sites).into()))
        })
    };
    let jobs = [
        from_disk("road.shp", "towers.shp"),
        from_disk("road.shx", "towers.dbf"),
        from_disk("all.gpkg", "all.gpkg")
            .with(|reader| reader.ground = ProfileReader::new().with_layer("Towers")),
        Job::new().route(&all).sites(&all),
    ];
    for job in jobs {
        let read = job.read().unwrap();
        assert!((read.length - ROAD_METRES).abs() < 0.01, "{}", read.length);
        assert_eq!((read.sites, &*read.names), (SITES.into(), "Höhe Śnieżka"));
    }
}

#[test]
fn layers_systems_and_missing_files_are_asked_for() {
    let error = Job::new().sites(bytes("all.gpkg")).read().unwrap_err();
    assert_says(&error, "\"towers\"");
    assert_eq!(error.settings(), [Setting::Layer]);

    let without = |extension: &str| {
        zipped(
            &files(&["towers"]).into_iter().filter(|file| !file.0.ends_with(extension)).collect::<Vec<_>>(),
        )
    };
    assert_eq!(Job::new().sites(without("prj")).read().unwrap_err().settings(), [Setting::SitesCrs]);
    let stated = Job::new().sites(without("prj")).with(|reader| reader.sites_crs = Some("EPSG:32632".into()));
    assert_eq!(stated.read().unwrap().sites, SITES);
    assert_says(Job::new().sites(without("dbf")).read().unwrap().said, "no .dbf file");
}

#[test]
fn a_deleted_record_takes_its_own_shape_with_it() {
    let mut towers = files(&["towers"]);
    let table = &mut towers[2].1;
    let start = usize::from(u16::from_le_bytes([table[8], table[9]]));
    table[start] = b'*';
    assert_eq!(Job::new().sites(zipped(&towers)).read().unwrap().sites, SITES.split_once(' ').unwrap().1);
    towers[2].1[4] = 1;
    assert_says(
        Job::new().sites(zipped(&towers)).read().unwrap_err(),
        "2 shapes, but its .dbf file has 1 record",
    );
}

#[test]
fn third_coordinates_make_a_profile() {
    for name in ["road.shp", "all.gpkg"] {
        let profile = ProfileReader::new().open(path(name)).unwrap();
        let heights: Vec<f64> = profile.terrain().vertices_f64().map(|vertex| vertex.y).collect();
        assert_eq!(heights, [600.0, 610.5, 620.0], "{}", said(profile.notes()));
    }
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let endless = std::io::Read::chain(&b"SQLite format 3\0"[..], std::io::repeat(1));
    assert_says(ProfileReader::new().read("a", endless).unwrap_err(), "at most 128 MiB");
    let mut towers = files(&["towers"]);
    towers[2].1[7] = 0x7f;
    assert_says(Job::new().sites(zipped(&towers)).read().unwrap_err(), "at most 3000000");
    let nested =
        format!("WKT\n\"{}POINT (8 46){}\"\n", "GEOMETRYCOLLECTION (".repeat(9_000), ")".repeat(9_000));
    assert_says(Job::new().sites(nested).read().unwrap_err(), "too many collections");
}

#[test]
fn damaged_files_are_read_or_refused() {
    let rng = &mut Rng::with_seed(4);
    let line = ProfileReader::new().open(path("road.shp")).unwrap();
    let is_read = |bytes: &[u8]| {
        let sites = ViewpointReader::new(&line).with_layer("towers").read("s", bytes);
        ProfileReader::new().read("p", bytes).is_ok() | sites.is_ok()
    };
    // Bytes are changed in place too, since these formats count them.
    let damaged = |seed: &[u8], rng: &mut Rng| {
        let mut bytes = if rng.u8(..4) == 0 { mutated(seed, rng) } else { seed.to_vec() };
        let filled: Vec<usize> =
            (0..bytes.len()).filter(|&at| bytes[at.saturating_sub(3)..=at] != [0; 4]).collect();
        for at in rng.choose_multiple(filled, 2) {
            bytes[at] = [0, 1, 0x7f, 0x80, 0xff, rng.u8(..)][rng.usize(..6)];
        }
        bytes
    };
    let mut outcomes = Vec::new();
    for round in 0..450 {
        let mut parts = files(&[["road", "towers", "forest"][round % 3]]);
        let part = [0, 0, 1, 2][rng.usize(..4)];
        parts[part].1 = damaged(&parts[part].1, rng);
        outcomes.push(is_read(&zipped(&parts)));
    }
    assert!(outcomes.contains(&true) && outcomes.contains(&false));
    let package = bytes("all.gpkg");
    let outcomes: Vec<bool> = (0..150).map(|_| is_read(&damaged(&package, rng))).collect();
    assert!(outcomes.contains(&true) && outcomes.contains(&false));
}

#[test]
fn a_file_beside_the_shapes_that_cannot_be_read_is_named() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("road.shp"), bytes("road.shp")).unwrap();
    fs::File::create(folder.path().join("road.dbf")).unwrap().set_len(129 << 20).unwrap();
    assert_says(ProfileReader::new().open(folder.path().join("road.shp")).unwrap_err(), "road.dbf: ");
}
