//! Tiles: in files, folders, archives and VRTs.

use vorvis_common::Gaps;
use vorvis_common::internal::Location;
use vorvis_raster::internal::{Crs, Extent, Region, is_at};
use vorvis_raster::{Dem, Transect};

use crate::cutouts::{Read, centres, place, round};
use crate::storage::{ROW, along_row};
use crate::{assert_says, cut_first, folder_of, gzipped, heights, said, zipped};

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

/// An ASCII grid of 20 by 20 cells, of a plane that rises by 1 with each unit of x and by 2 with each of y.
fn sloping([x, y]: [f64; 2], cell: f64) -> Vec<u8> {
    let height =
        |at: i32| x + cell * (f64::from(at % 20) + 0.5) + 2.0 * (y + cell * (19.5 - f64::from(at / 20)));
    let heights: String =
        (0..400).map(|at| format!("{} ", if at == 5 { -9999.0 } else { height(at) })).collect();
    format!("ncols 20\nnrows 20\nxllcorner {x}\nyllcorner {y}\ncellsize {cell}\n{heights}").into()
}

#[test]
fn neighbours_on_other_grids_are_resampled_with_a_warning_and_keep_their_voids() {
    let folder =
        folder_of(&[("a.asc", &sloping([190.0, -50.0], 16.0)), ("b.asc", &sloping([0.0, 0.0], 10.0))]);
    let dem = Dem::open([folder.path()]).unwrap().with_crs("local").unwrap();
    let section = dem.cut(&Transect::in_grid([105.0, 105.0], [405.0, 105.0]).with_step(10.into())).unwrap();
    assert_eq!(heights(&section), (0..31).map(|step| Some(f64::from(315 + 10 * step))).collect::<Vec<_>>());
    assert_says(said(&section), "b.asc, which may shave their crests");
    let ends = [[105.0, 105.0], [405.0, 255.0]].map(Location::Grid);
    let area = Read::new(&dem, &round(&ends), Gaps::Error).unwrap();
    let voids = centres(&area)
        .filter(|&[x, y, height]| height.is_nan() && x > 200.0 && y < 270.0)
        .map(|[x, y, _]| [x, y]);
    assert_eq!(voids.collect::<Vec<_>>(), [[275.0, 265.0], [285.0, 265.0], [275.0, 255.0], [285.0, 255.0]]);
    let within_coarse = dem.cut(&Transect::in_grid([310.0, 102.0], [342.0, 102.0])).unwrap();
    assert_eq!(
        (heights(&within_coarse), said(&within_coarse)),
        ([514.0, 530.0, 546.0].map(Some).into(), String::new())
    );
}

#[test]
fn an_outline_is_mapped_on_the_grid_of_its_own_tile() {
    let folder =
        folder_of(&[("a.asc", &sloping([190.0, -50.0], 16.0)), ("b.asc", &sloping([0.0, 0.0], 10.0))]);
    let dem = Dem::open([folder.path()]).unwrap().with_crs("local").unwrap();
    let corners = [[302.0, 94.0], [350.0, 94.0], [350.0, 126.0], [302.0, 126.0]].map(Location::Grid);
    let region = Region::within(&dem, &[vec![corners.into()]]).unwrap();
    let area =
        Read::new(&dem, &Extent { region: Some(&region), ..round(&region.rim()) }, Gaps::Error).unwrap();
    let [columns, rows] = area.0.region_cells(&region);
    let file = area.0.georeference(columns, rows);
    assert_eq!(
        (file.size, file.transform, area.1.notes),
        ([3, 2], [16.0, 0.0, 302.0, 0.0, -16.0, 126.0], vec![])
    );
}

#[test]
fn tiles_in_two_zones_of_utm_are_one_dem() {
    let (west, east) = (Crs::parse("EPSG:32631").unwrap(), Crs::parse("EPSG:32632").unwrap());
    let tile = |system: &Crs, x: f64| {
        let place = |at: i32| {
            system
                .to_place([x + 100.0 * f64::from(at % 40) + 50.0, 5_545_950.0 - 100.0 * f64::from(at / 40)])
                .unwrap()
        };
        let heights: String = (0..1600).map(|at| format!("{} ", 1e4 * (place(at).longitude - 5.9))).collect();
        format!("ncols 40\nnrows 40\nxllcorner {x}\nyllcorner 5542000\ncellsize 100\n{heights}").into_bytes()
    };
    let files = [
        ("w.asc", &tile(&west, 711_500.0)[..]),
        ("w.prj", b"EPSG:32631"),
        ("e.asc", &tile(&east, 284_500.0)),
        ("e.prj", b"EPSG:32632"),
    ];
    let folder = folder_of(&files);
    let section =
        Dem::open([folder.path()]).unwrap().cut(&Transect::between([50.01, 5.97], [50.01, 6.03])).unwrap();
    let length = section.samples().last().unwrap().0.to_f64();
    for ((x, _), height) in section.samples().iter().zip(heights(&section)) {
        assert!((height.unwrap() - 700.0 - 600.0 * x.to_f64() / length).abs() < 0.05);
    }
    assert_says(said(&section), "resampled");
}

#[test]
fn tiles_that_a_job_does_not_touch_say_nothing() {
    let far = String::from_utf8_lossy(ROW).replace("cellsize 10", "cellsize 0.001");
    let files = [
        ("A.asc", far.as_bytes()),
        ("B.asc", far.as_bytes()),
        ("N12E034.hgt", &tile([21, 21], 0)),
        ("N46E008.hgt", &tile([11, 11], 7)),
    ];
    let line = Transect::between([46.2, 8.2], [46.5, 8.5]);
    let alone = cut_first(&files[3..], &line).unwrap();
    let among = folder_of(&files);
    let section = Dem::open([among.path()]).unwrap().cut(&line).unwrap();
    assert_eq!((section.samples(), said(&section)), (alone.samples(), String::new()));

    std::fs::write(among.path().join("N46E009.hgt"), b"cut short").unwrap();
    let dem = Dem::open([among.path()]).unwrap();
    assert_eq!(dem.cut(&line).unwrap().samples(), alone.samples());
    assert_says(said(&dem.cut(&line).unwrap()), "leaving out 1 file that cannot be read");
    assert_says(dem.check(place(66.5, 9.5)).unwrap_err(), "N46E009.hgt: 9 bytes are no tile");
}

#[test]
fn a_raster_round_the_earth_has_no_seam() {
    for (west, longitudes) in [(0.0, [-0.3, 0.3]), (-180.0, [179.7, -179.7]), (-180.0, [-180.0, 179.7])] {
        let columns = (0..3600 * 9).map(|at| f64::from((at + 1800) % 3600));
        let dem = Dem::from_heights(3600, columns.collect(), [0.1, 0.0, west, 0.0, -0.1, 52.0]).unwrap();
        let (dem, ends) =
            (dem.with_crs("EPSG:4326").unwrap(), longitudes.map(|longitude| place(51.55, longitude)));
        let area = Read::new(&dem, &round(&ends), Gaps::Error).unwrap();
        let row: Vec<f64> = centres(&area).take(area.0.size()[0]).map(|centre| centre[2]).collect();
        assert!(
            row.len() < 12 && row.windows(4).any(|run| run == [1798.0, 1799.0, 1800.0, 1801.0]),
            "{row:?}"
        );
    }
}

#[test]
fn a_vrt_places_plain_sources_and_reads_zipped_tiles() {
    let plain = std::fs::read(crate::fixture("stored/plain.tif")).unwrap();
    let over = |name: &str| VRT.replace("tiles/a.asc", name);
    let section =
        cut_first(&[("m.vrt", over("plain.tif").as_bytes()), ("plain.tif", &plain)], &along_row()).unwrap();
    assert_eq!(heights(&section), [Some(1.0), Some(1.0)]);
    let archive = zipped(&[("N47E008.hgt", &tile([3, 3], 100))]);
    for name in ["N47E008.hgt.zip", "/vsizip/{N47E008.hgt.zip}/N47E008.hgt"] {
        let section =
            cut_first(&[("m.vrt", over(name).as_bytes()), ("N47E008.hgt.zip", &archive)], &along_row())
                .unwrap();
        assert_eq!(heights(&section), [Some(101.0), Some(102.0)]);
    }
}

#[test]
fn two_layers_on_the_same_cells_are_told_of() {
    let folder = folder_of(&[("dem.asc", ROW), ("slope.asc", ROW)]);
    let section = Dem::open([folder.path()]).unwrap().cut(&along_row()).unwrap();
    assert_says(said(&section), "slope.asc cover the same cells");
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
        ("xOff=\"1\" yOff=\"0\" xSize=\"2\"", "xOff=\"1\" yOff=\"0\" xSize=\"3\"", "resamples a source"),
        ("<SourceBand>1", "<SourceBand>2", "convert it with: gdal_edit.py -a_nodata"),
        ("<NODATA>100</NODATA>", "<LUT>0:1</LUT>", "has a source with \"LUT\""),
        ("<VRTDataset ", "<VRTDataset subClass=\"VRTWarpedDataset\" ", "is warped"),
        ("tiles/a.asc", "m.vrt", "a VRT may name other VRTs, but those may not"),
    ];
    for (from, to, cause) in cases {
        assert_says(
            cut_first(&[("m.vrt", VRT.replace(from, to).as_bytes()), ("tiles/a.asc", ROW)], &along_row())
                .unwrap_err(),
            cause,
        );
    }
}

#[test]
fn a_source_of_a_vrt_is_refused_only_if_it_is_needed() {
    let resampled = VRT.replace(r#"xOff="4" yOff="0" xSize="1""#, r#"xOff="3" yOff="0" xSize="2""#);
    assert!(cut_first(&[("m.vrt", resampled.as_bytes()), ("tiles/a.asc", ROW)], &along_row()).is_ok());
}

#[test]
fn limits_are_met_before_memory_is() {
    let vast =
        VRT.replace("rasterXSize=\"5\" rasterYSize=\"1\"", "rasterXSize=\"900000\" rasterYSize=\"900000\"");
    let corners = [[5.0, 5.0], [8e6, -8e6]].map(Location::Grid);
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
