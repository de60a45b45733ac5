//! Seeded mutations of small files: each is read or refused, and none makes a reader panic.

use fastrand::Rng;
use vorvis_common::Gaps;
use vorvis_common::internal::Location;
use vorvis_raster::internal::Crs;
use vorvis_raster::{Dem, Transect};

use crate::cutouts::{Read, round};
use crate::mosaics::{VRT, tile};
use crate::storage::{ROW, STORED};
use crate::systems::ARCINFO;
use crate::{fixture, folder_of, gzipped, zipped};

fn mutated(seed: &[u8], rng: &mut Rng) -> Vec<u8> {
    const PIECES: [&str; 14] =
        [",", " ", "\n", "\"", "-", "0", "99999999999", "1e400", "nan", "é", "<", "[", "]", "/"];
    let mut bytes = seed.to_vec();
    for _ in 0..rng.usize(1..4) {
        // Headers are at the start.
        let reach = if rng.bool() { bytes.len().min(500) } else { bytes.len() };
        let at = rng.usize(..=reach);
        let end = bytes.len().min(at + rng.usize(1..4));
        match rng.u32(..12) {
            0 => bytes.truncate(at),
            1..4 if seed.is_ascii() => drop(bytes.drain(at..end)),
            _ if seed.is_ascii() => drop(bytes.splice(at..at, PIECES[rng.usize(..PIECES.len())].bytes())),
            _ => bytes[at..end].fill([0, 1, 0x7f, 0xff, rng.u8(..)][rng.usize(..5)]),
        }
    }
    bytes
}

/// Whether both a transect and an area are read.
fn is_read(dem: &Dem, ends: [[f64; 2]; 2]) -> bool {
    let locations = ends.map(Location::Grid);
    let area = Read::new(dem, &round(&locations), Gaps::Interpolate);
    dem.cut(&Transect::in_grid(ends[0], ends[1])).is_ok() && area.is_ok()
}

#[test]
fn rasters_and_archives_are_read_or_refused() {
    let rng = &mut Rng::with_seed(1);
    let file = |name: &str| std::fs::read(fixture(name)).unwrap();
    let mut seeds: Vec<_> = (STORED.iter())
        .map(|name| ("d.tif", file(&format!("stored/{name}.tif")), [[5.0, -5.0], [285.0, -195.0]]))
        .collect();
    seeds.extend([
        ("N00E000.hgt.gz", gzipped(&tile([5, 5], 1)), [[0.2, 0.2], [0.7, 0.8]]),
        ("a.zip", zipped(&[("a.asc", ROW), ("a.prj", b"EPSG:32631")]), [[5.0, 5.0], [15.0, 5.0]]),
    ]);
    for (name, seed, ends) in seeds {
        let read = (0..400)
            .filter(|_| Dem::read(name, mutated(&seed, rng)).is_ok_and(|dem| is_read(&dem, ends)))
            .count();
        assert!((1..400).contains(&read), "{read} of {name}");
    }
    for name in ["own_tmerc.tif", "esri_webmerc.tif", "scale_z.tif", "band2_scale.tif", "tm-grs80.tif"] {
        let seed = file(name);
        let opened = (0..400)
            .filter(|_| Dem::read(name, mutated(&seed, rng)).is_ok_and(|dem| !dem.extent().is_empty()));
        assert!((1..400).contains(&opened.count()), "{name}");
    }
}

#[test]
fn mosaics_and_sidecars_are_read_or_refused() {
    let rng = &mut Rng::with_seed(2);
    let aux = b"<PAMDataset><SRS>EPSG:3857</SRS><PAMRasterBand><Scale>2</Scale></PAMRasterBand></PAMDataset>";
    let seeds =
        [("m.vrt", VRT.as_bytes()), ("tiles/a.asc.aux.xml", aux), ("tiles/a.prj", ARCINFO.as_bytes())];
    for (name, seed) in seeds {
        let folder = folder_of(&[("m.vrt", VRT.as_bytes()), ("tiles/a.asc", ROW), ("absent.tif", ROW)]);
        let is_read = |_: &i32| {
            std::fs::write(folder.path().join(name), mutated(seed, rng)).unwrap();
            Dem::open([folder.path().join("m.vrt")]).is_ok_and(|dem| is_read(&dem, [[5.0, 5.0], [25.0, 5.0]]))
        };
        assert!((0..500).filter(is_read).count() > 0, "{name}");
    }
}

#[test]
fn definitions_are_understood_or_refused() {
    let rng = &mut Rng::with_seed(3);
    let files = ["compd_cs", "lambert2", "swiss", "webmerc_gdal", "wkt2_feet"];
    let seeds = files.map(|name| std::fs::read(fixture(&format!("{name}.prj"))).unwrap());
    let proj = b"+proj=utm +zone=32 +ellps=intl +towgs84=-87,-98,-121 +pm=paris +vunits=ft".to_vec();
    for seed in seeds.into_iter().chain([proj]) {
        let place = |_: &i32| {
            Crs::parse(&String::from_utf8_lossy(&mutated(&seed, rng)))
                .is_ok_and(|crs| crs.to_place([6e5, 1e6]).is_some())
        };
        assert!((1..1000).contains(&(0..1000).filter(place).count()));
    }
}
