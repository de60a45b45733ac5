//! Small files that each stand for a way to misread a raster. The right values are rasterio's and pyproj's.

use vorvis_common::Setting;
use vorvis_raster::{Dem, Section, Transect, Unit};

use crate::{assert_says, cut_first, fixture, heights, said};

const ALPS: [f64; 4] = [46.4987692, 7.9951035, 46.5012306, 8.0048967];
const NEW_YORK: [f64; 4] = [40.748768, -73.9044507, 40.7512319, -73.8955492];

fn between([a, b, c, d]: [f64; 4]) -> Transect {
    Transect::between([a, b], [c, d])
}

fn cut(name: &str, transect: Transect) -> Section {
    Dem::open([fixture(name)]).unwrap().cut(&transect).unwrap()
}

#[test]
fn heights_and_places_are_those_of_gdal() {
    let cases = [
        ("scale_z.tif", ALPS, 1014.462),
        ("band2_scale.tif", ALPS, 1014.462),
        ("unit_Foot_US.tif", ALPS, 309.208),
        ("depth_5715.tif", ALPS, -1014.462),
        ("lzw_tiled.tif", ALPS, 1014.462),
        ("sparse_zero.tif", ALPS, 991.847),
        ("own_tmerc.tif", ALPS, 1015.728),
        ("esri_webmerc.tif", ALPS, 912.658),
        ("webmerc_gdal.asc", ALPS, 912.658),
        ("swiss.asc", ALPS, 1016.465),
        ("compd_cs.asc", NEW_YORK, 309.944),
        ("greek_grid.asc", [38.2987674, 23.795703, 38.3012324, 23.8042971], 1015.786),
        ("rd83_3399.tif", [51.0987701, 14.294634, 51.1012296, 14.3053662], 1014.878),
        ("osgb.asc", [52.9987705, -2.0055985, 53.0012292, -1.9944012], 1015.954),
        ("lambert2.asc", [46.7987692, 2.3950763, 46.8012305, 2.4049239], 1015.991),
        ("epsg_9377.tif", [4.5987628, -74.0033874, 4.6012372, -73.9966126], 1015.872),
        ("tm-grs80.tif", [-43.355, 173.002, -43.355, 173.01], 250.0),
    ];
    for (name, ends, first) in cases {
        let section = cut(name, between(ends));
        let heights = heights(&section);
        assert!((heights[0].unwrap() - first).abs() < 0.01, "{name}: {:?}", heights[0]);
        assert_eq!((heights.contains(&None), said(&section)), (false, String::new()), "{name}");
    }
}

#[test]
fn masked_cells_and_undeclared_markers_are_voids() {
    for (name, ends) in [
        ("mask_and_nodata.tif", ALPS),
        ("void_other.tif", ALPS),
        ("void-other-tag.tif", [47.005, 8.0005, 47.005, 8.0095]),
    ] {
        assert!(heights(&cut(name, between(ends))).contains(&None), "{name}");
    }
    let as_stored =
        Dem::open([fixture("void_other.tif")]).unwrap().with_nodata([]).cut(&between(ALPS)).unwrap();
    assert_says(said(&as_stored), "the height -32768 m is that of no ground on Earth");
}

#[test]
fn only_heights_that_no_ground_has_are_taken_for_voids() {
    let stored = [8_848.0, 32_767.0, 65_535.0, 9_999.0, -9_999.0, 1e30, -50_000.0, -10_900.0, 14_000.0];
    let dem = Dem::from_heights(9, stored.into(), [0.001, 0.0, -0.0005, 0.0, -0.001, 0.0005]).unwrap();
    let across = Transect::between([0.0, 0.0], [0.0, 0.008]).with_crs("EPSG:4326");
    let section = dem.cut(&across).unwrap();
    assert_eq!(
        heights(&section),
        [Some(8_848.0), None, None, None, None, None, None, Some(-10_900.0), Some(14_000.0)]
    );
    assert_says(said(&section), "the height 14000 m is that of no ground on Earth");
    let vouched_for = dem.with_nodata([]).with_height_unit(Unit::Metre);
    assert_eq!(vouched_for.cut(&across).unwrap().notes(), []);
}

#[test]
fn a_grid_in_feet_is_measured_in_metres_and_its_heights_are_doubted() {
    let section = cut("wkt2_feet.asc", Transect::in_grid([1_010_500.0, 212_500.0], [1_011_500.0, 212_500.0]));
    assert_eq!(section.samples().last().unwrap().0.to_f64(), 304.802);
    assert_eq!(cut("stateplane_feet.tif", between(NEW_YORK)).notes()[0].settings(), [Setting::YUnit]);
    let dem = Dem::open([fixture("stateplane_feet.tif")]).unwrap();
    assert_eq!(dem.clone().with_height_unit(Unit::Foot).cut(&between(NEW_YORK)).unwrap().notes(), []);
    let compound = dem.cut(&between(NEW_YORK).with_crs("EPSG:2263+6360")).unwrap();
    assert_eq!((heights(&compound)[0], compound.notes()), (Some(309.944), &[][..]));
}

#[test]
fn default_samples_find_a_crest_one_cell_wide() {
    let transect = Transect::in_grid([500_030.0, 5_199_925.0], [500_600.0, 5_199_925.0]);
    let highest = |transect| heights(&cut("ridge.tif", transect)).into_iter().flatten().fold(0.0, f64::max);
    assert_eq!(highest(transect.clone()), 140.0);
    assert!(highest(transect.with_step(30.into())) < 140.0);
}

#[test]
fn what_is_not_read_is_named_with_a_command() {
    let refusal = Dem::open([fixture("lerc.tif")]).unwrap_err();
    assert_says(refusal, "compressed with LERC, which is not read; convert it with: gdal_translate");
    let netcdf = Dem::read("sea floor.nc", b"CDF\x01\0\0\0\0".into()).unwrap_err();
    assert_says(
        netcdf,
        "netCDF, which is not read; convert it with: gdal_translate -co COMPRESS=DEFLATE 'sea floor.nc'",
    );
}

#[test]
fn one_value_far_below_all_others_is_doubted_as_a_void() {
    let notes = |stored: [f64; 4], nodata: Option<f64>| {
        let dem = Dem::from_heights(4, stored.into(), [1.0, 0.0, 0.0, 0.0, -1.0, 1.0]).unwrap();
        let dem = if nodata.is_some() { dem.with_nodata(nodata) } else { dem };
        dem.cut(&Transect::in_grid([0.5, 0.5], [3.5, 0.5])).unwrap().notes().to_vec()
    };
    for marker in [-999.0, -99.0, -888.8] {
        assert_eq!(notes([500.0, marker, marker, -3.0], None)[0].settings(), [Setting::Nodata]);
        assert_eq!(notes([500.0, marker, marker, -3.0], Some(marker)), []);
    }
    assert_eq!(notes([500.0, -999.0, -410.0, -3.0], None), []);
}

#[test]
fn a_marker_is_found_though_it_was_stored_in_32_bits() {
    let dem = Dem::from_heights(2, vec![5.0, 999.9f32.into()], [1.0, 0.0, 0.0, 0.0, -1.0, 1.0]).unwrap();
    let section = dem.with_nodata([999.9]).cut(&Transect::in_grid([0.5, 0.5], [1.5, 0.5])).unwrap();
    assert_eq!(heights(&section), [Some(5.0), None]);
}

#[test]
fn a_palette_is_told_of() {
    assert_says(said(&cut("palette.tif", between([47.0105, 8.0105, 47.0305, 8.0305]))), "has a palette");
}

#[test]
fn the_nodata_value_beside_a_raster_replaces_its_own() {
    let section = cut("nd0.tif", between([47.0105, 8.0025, 47.0105, 8.0305]));
    assert_eq!(heights(&section)[0], Some(0.0));
}

#[test]
fn a_vrt_of_an_overview_is_not_read_from_the_full_raster() {
    let cut = |level: &str| {
        let vrt = format!(
            r#"<VRTDataset rasterXSize="2" rasterYSize="1"><GeoTransform>0,1,0,1,0,-1</GeoTransform>
            <VRTRasterBand><SimpleSource><SourceFilename relativeToVRT="1">a.asc</SourceFilename>
            <OpenOptions><OOI key="OVERVIEW_LEVEL">{level}</OOI></OpenOptions></SimpleSource></VRTRasterBand></VRTDataset>"#
        );
        let grid = b"ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n5 6";
        cut_first(&[("a.vrt", vrt.as_bytes()), ("a.asc", grid)], &Transect::in_grid([0.5, 0.5], [1.5, 0.5]))
    };
    assert_says(
        cut("0 only").unwrap_err(),
        "takes an overview of a source, which is not read; convert it with",
    );
    assert_eq!(heights(&cut("NONE").unwrap()), [Some(5.0), Some(6.0)]);
}

#[test]
fn words_beside_a_code_in_a_proj_string_change_it() {
    let dem = Dem::from_heights(2, vec![5.0, 6.0], [1e3, 0.0, 299_500.0, 0.0, -1e3, 60_500.0]).unwrap();
    let metres = |words: &str| {
        let transect =
            Transect::in_grid([300e3, 60e3], [301e3, 60e3]).with_crs(format!("+init=epsg:2263 {words}"));
        dem.cut(&transect).unwrap().samples().last().unwrap().0.to_f64().round()
    };
    assert_eq!(
        ["", "+units=us-ft +no_defs", "+units=m", "+to_meter=2"].map(metres),
        [305.0, 305.0, 1000.0, 2000.0]
    );
}
