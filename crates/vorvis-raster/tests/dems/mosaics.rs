//! Tiles: in files, folders, archives and VRTs.

use vorvis_common::Gaps;
use vorvis_raster::internal::is_at;
use vorvis_raster::{Dem, Transect};

use crate::cutouts::{Read, centres, place, round};
use crate::storage::{ROW, along_row};
use crate::{assert_says, cut_first, folder_of, gzipped, heights, zipped};

/// Heights rise by 1 from each column to the next.
pub(crate) fn tile([columns, rows]: [i16; 2], first: i16) -> Vec<u8> {
    (0..rows).flat_map(|_| (first..first + columns).flat_map(i16::to_be_bytes)).collect()
}

#[test]
fn tiles_join_across_the_antimeridian_however_they_are_packed() {
    let (west, east) = (tile([3, 3], 10), tile([3, 3], 12));
    let folder = folder_of(&[
        ("plain/N00E179.hgt", &west),
        ("plain/N00W180.hgt", &east),
        ("plain/notes.txt", b"not a raster"),
        ("packed/N00E179.SRTMGL3.hgt.zip", &zipped(&[("N00E179.hgt", &west)])),
        ("packed/N00/N00W180.hgt.gz", &gzipped(&east)),
        ("packed/sites.zip", &zipped(&[("sites.csv", b"x\n1\n")])),
        (
            "both.zip",
            &zipped(&[("a/N00W180.hgt", &east), ("__MACOSX/._N00E179.hgt", b"?"), ("N00E179.hgt", &west)]),
        ),
    ]);
    for paths in
        [&["plain"][..], &["packed"], &["both.zip"], &["packed/N00/N00W180.hgt.gz", "plain/N00E179.hgt"]]
    {
        let paths: Vec<_> = paths.iter().map(|path| folder.path().join(path)).collect();
        assert!(paths.iter().all(|path| is_at(path)));
        let section =
            Dem::open(&paths).unwrap().cut(&Transect::between([0.0, 179.0], [0.0, -179.0])).unwrap();
        assert_eq!(heights(&section), [10.0, 11.0, 12.0, 13.0, 14.0].map(Some), "{paths:?}");
    }
    assert!(!is_at(&folder.path().join("packed/sites.zip")));
}

#[test]
fn a_missing_tile_is_named_or_taken_as_sea() {
    let folder = folder_of(&[("S02W003.hgt", &tile([5, 5], 1)), ("S02W001.hgt", &tile([5, 5], 1))]);
    let (dem, ends) = (Dem::open([folder.path()]).unwrap(), [place(-1.5, -2.5), place(-1.5, -0.5)]);
    let area = Read::new(&dem, &round(&ends), Gaps::Error).unwrap();
    assert_eq!(area.0.describe([5, 1]), "the missing tile S02W002.hgt at -1.5,-1.5");
    let sea = Read::new(&dem, &round(&ends), Gaps::Zero).unwrap();
    assert_eq!(
        centres(&sea).take(7).map(|centre| centre[2]).collect::<Vec<_>>(),
        [2.0, 3.0, 4.0, 5.0, 0.0, 0.0, 0.0]
    );
    assert_says(dem.check(place(-0.5, -2.5)).unwrap_err(), "it lies on the tile S01W003.hgt");
}

#[test]
fn a_tile_may_have_fewer_columns_than_rows() {
    let dem = Dem::read("N60E010.hgt", tile([601, 1201], 0)).unwrap();
    let section = dem.cut(&Transect::between([60.5, 10.5], [60.501, 10.5])).unwrap();
    assert_eq!(heights(&section)[0], Some(300.0));
}

#[test]
fn tiles_on_different_grids_are_refused() {
    let row = |from: &str, to: &str| String::from_utf8_lossy(ROW).replace(from, to).into_bytes();
    let cases = [
        (row("cellsize 10", "cellsize 11"), "", "their cells differ in size"),
        (row("xllcorner 0", "xllcorner 25"), "", "their cells do not line up"),
        (row("xllcorner 0", "xllcorner 20"), "EPSG:32632", "their coordinate systems differ"),
    ];
    for (other, system, cause) in cases {
        let folder = folder_of(&[("a.asc", ROW), ("b.asc", &other), ("b.prj", system.as_bytes())]);
        assert_says(Dem::open([folder.path()]).unwrap_err(), cause);
    }
}

#[test]
fn two_layers_on_the_same_cells_are_told_of() {
    let folder = folder_of(&[("dem.asc", ROW), ("slope.asc", ROW)]);
    let section = Dem::open([folder.path()]).unwrap().cut(&along_row()).unwrap();
    assert_says(crate::said(&section), "slope.asc cover the same cells");
}

#[test]
fn texts_may_be_in_utf_16() {
    let wide = |text: &[u8]| {
        [0xff, 0xfe].into_iter().chain(text.iter().flat_map(|&byte| [byte, 0])).collect::<Vec<_>>()
    };
    let files = [("m.vrt", &wide(VRT.as_bytes())[..]), ("tiles/a.asc", &wide(ROW))];
    assert_eq!(heights(&cut_first(&files, &along_row()).unwrap()), [Some(101.0), Some(201.0)]);
}

pub(crate) const VRT: &str = r#"<VRTDataset rasterXSize="5" rasterYSize="1">
  <SRS>LOCAL_CS["site",UNIT["metre",1]]</SRS>
  <GeoTransform>0, 10, 0, 10, 0, -10</GeoTransform>
  <VRTRasterBand dataType="Float32" band="1">
    <Offset>1</Offset>
    <SimpleSource>
      <SourceFilename relativeToVRT="1">tiles/a.asc</SourceFilename><SourceBand>1</SourceBand>
      <SrcRect xOff="0" yOff="0" xSize="2" ySize="1"/><DstRect xOff="0" yOff="0" xSize="2" ySize="1"/>
    </SimpleSource>
    <ComplexSource>
      <SourceFilename relativeToVRT="1">tiles/a.asc</SourceFilename><ScaleRatio>3</ScaleRatio><NODATA>100</NODATA>
      <SrcRect xOff="0" yOff="0" xSize="2" ySize="1"/><DstRect xOff="1" yOff="0" xSize="2" ySize="1"/>
    </ComplexSource>
    <SimpleSource>
      <SourceFilename relativeToVRT="1">absent.tif</SourceFilename>
      <SrcRect xOff="0" yOff="0" xSize="1" ySize="1"/><DstRect xOff="4" yOff="0" xSize="1" ySize="1"/>
    </SimpleSource>
  </VRTRasterBand>
</VRTDataset>"#;

#[test]
fn a_vrt_lays_its_sources_over_each_other_and_opens_only_those_needed() {
    let aux = b"<PAMDataset><PAMRasterBand><UnitType>cm</UnitType></PAMRasterBand></PAMDataset>";
    let files = [("m.vrt", VRT.as_bytes()), ("tiles/a.asc", ROW), ("tiles/a.asc.aux.xml", aux)];
    let to = |x: f64| Transect::in_grid([5.0, 5.0], [x, 5.0]);
    assert_eq!(
        heights(&cut_first(&files[..2], &to(35.0)).unwrap()),
        [Some(101.0), Some(201.0), Some(601.0), None]
    );
    assert_eq!(heights(&cut_first(&files, &to(15.0)).unwrap())[0], Some(1.01), "the source's unit holds");
    assert_says(cut_first(&files, &to(45.0)).unwrap_err(), "absent.tif: this source of the VRT is not found");
    let in_archive = VRT.replace("tiles/", "/vsizip/t.zip/");
    let files = [("m.vrt", in_archive.as_bytes()), ("t.zip", &zipped(&[("a.asc", ROW)]))];
    assert_eq!(heights(&cut_first(&files, &to(15.0)).unwrap())[0], Some(101.0));
}

#[test]
fn a_vrt_that_is_no_plain_local_mosaic_is_refused() {
    let cases = [
        (
            "absent.tif",
            "/vsicurl/absent.tif",
            "m.vrt:15: the source \"/vsicurl/absent.tif\" is not a local file",
        ),
        ("xOff=\"4\" yOff=\"0\" xSize=\"1\"", "xOff=\"4\" yOff=\"0\" xSize=\"2\"", "resamples a source"),
        ("<NODATA>100</NODATA>", "<LUT>0:1</LUT>", "has a source with \"LUT\""),
        ("<VRTDataset ", "<VRTDataset subClass=\"VRTWarpedDataset\" ", "is warped"),
        ("tiles/a.asc", "m.vrt", "a VRT may name other VRTs, but those may not"),
    ];
    for (from, to, cause) in cases {
        assert_says(
            cut_first(&[("m.vrt", VRT.replace(from, to).as_bytes())], &along_row()).unwrap_err(),
            cause,
        );
    }
}

#[test]
fn limits_are_met_before_memory_is() {
    let vast =
        VRT.replace("rasterXSize=\"5\" rasterYSize=\"1\"", "rasterXSize=\"900000\" rasterYSize=\"900000\"");
    let corners = [[5.0, 5.0], [8e6, -8e6]].map(vorvis_common::internal::Location::Grid);
    let refusal =
        Read::new(&Dem::read("m.vrt", vast.into()).unwrap(), &round(&corners), Gaps::Error).unwrap_err();
    assert_says(refusal, "at most 100000000 can be held");

    // The directory's entry states the unpacked length 24 bytes in.
    let mut archive = zipped(&[("a.asc", ROW)]);
    let entry = archive.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    let mut damaged = archive.clone();
    archive[entry + 24..][..4].copy_from_slice(&(600u32 << 20).to_le_bytes());
    assert_says(Dem::read("a.zip", archive).unwrap_err(), "may have at most 512 MiB");
    damaged[entry + 16] ^= 1;
    assert_says(Dem::read("a.zip", damaged).unwrap_err(), "checksum does not match");
}
