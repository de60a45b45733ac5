//! One grid, as GDAL stores it in many ways, and what the files beside a raster add.

use vorvis_common::Gaps;
use vorvis_common::Setting;
use vorvis_common::internal::Location;
use vorvis_raster::{Dem, Transect, Unit};

use crate::cutouts::{Read, centres, round};
use crate::{assert_says, cut_first, fixture, folder_of, heights, said};

pub(crate) const STORED: [&str; 10] = [
    "lzw_tiles",
    "zstd_float_predictor",
    "big_endian_predictor",
    "big_endian_doubles",
    "packbits",
    "twelve_bits",
    "bands_apart",
    "bands_together",
    "inner_mask",
    "outer_mask",
];
pub(crate) const ROW: &[u8] = b"ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 10\n100 200\n";

pub(crate) fn along_row() -> Transect {
    Transect::in_grid([5.0, 5.0], [15.0, 5.0])
}

#[test]
fn every_cell_is_read_however_it_is_stored() {
    for name in STORED {
        let dem = Dem::open([fixture(&format!("stored/{name}.tif"))]).unwrap().with_crs("local").unwrap();
        for [from, to] in [[[5.0, -5.0], [365.0, -195.0]], [[195.0, -45.0], [345.0, -175.0]]] {
            let area = Read::new(&dem, &round(&[from, to].map(Location::Grid)), Gaps::Error).unwrap();
            for [east, north, height] in centres(&area) {
                let [column, row] = [east / 10.0 - 0.5, -north / 10.0 - 0.5];
                let expected = (column < 30.0 || row < 10.0).then_some(100.0 * row + column);
                assert_eq!(
                    Some(height).filter(|height| !height.is_nan()),
                    expected,
                    "{name} at {column}, {row}"
                );
            }
        }
        let diagonal = dem.cut(&Transect::in_grid([5.0, -5.0], [195.0, -195.0])).unwrap();
        assert!((0..20).all(|step| heights(&diagonal).contains(&Some(f64::from(101 * step)))), "{name}");
    }
}

fn aux(band: &str) -> String {
    format!(
        r#"<PAMDataset><PAMRasterBand band="2"><Scale>7</Scale></PAMRasterBand><PAMRasterBand band="1">{band}</PAMRasterBand></PAMDataset>"#
    )
}

#[test]
fn an_aux_file_scales_heights_and_marks_voids() {
    let cut =
        |band: &str| cut_first(&[("g.asc", ROW), ("g.asc.aux.xml", aux(band).as_bytes())], &along_row());
    let cases = [
        ("<Scale>0.5</Scale><Offset>-10</Offset>", [Some(40.0), Some(90.0)]),
        ("<UnitType>cm</UnitType><NoDataValue>2.0E+02</NoDataValue>", [Some(1.0), None]),
        ("<UnitType>Feet above sea level</UnitType>", [Some(30.48), Some(60.96)]),
    ];
    for (band, expected) in cases {
        assert_eq!(heights(&cut(band).unwrap()), expected);
    }
    assert_says(
        cut("<Scale>half</Scale>").unwrap_err(),
        "g.asc.aux.xml:1: \"half\" in Scale is not a number",
    );
}

#[test]
fn an_unknown_unit_is_never_metres() {
    let folder =
        folder_of(&[("g.asc", ROW), ("g.asc.aux.xml", aux("<UnitType>cubits</UnitType>").as_bytes())]);
    let dem = Dem::open([folder.path().join("g.asc")]).unwrap();
    assert_eq!(dem.cut(&along_row()).unwrap_err().settings(), [Setting::YUnit]);
    assert_eq!(heights(&dem.with_height_unit(Unit::Foot).cut(&along_row()).unwrap())[0], Some(100.0));
}

#[test]
fn a_world_file_and_a_prj_file_place_a_plain_tiff() {
    let tiff = std::fs::read(fixture("stored/plain.tif")).unwrap();
    let files = [("d.tif", &tiff[..]), ("d.tfw", b"0.01\n0\n0\n-0.01\n8\n46\n"), ("d.prj", b"EPSG:4326")];
    let transect = Transect::between([45.99, 8.02], [45.97, 8.02]);
    let section = cut_first(&files, &transect).unwrap();
    assert_eq!((heights(&section), said(&section)), ([102.0, 202.0, 302.0].map(Some).into(), String::new()));
    assert_says(cut_first(&files[..1], &transect).unwrap_err(), "not georeferenced");
}
