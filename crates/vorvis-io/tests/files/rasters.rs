//! Rasters here are planes, which bilinear sampling reproduces exactly.

use std::io::Cursor;

use tiff::encoder::{Compression, DeflateLevel, Predictor, TiffEncoder, TiffKind, colortype};
use tiff::tags::Tag;
use vorvis_io::{Diagnostic, Gaps, Profile, ProfileReader, Setting, Transect};

use crate::{assert_says, csv, rows, said};

/// Heights rise by 1 for each metre east, and by 10 for each metre north.
pub(crate) const GRID: &str =
    "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\nNODATA_value -1\n100 110 120\n0 10 20\n";

fn cut(name: &str, bytes: impl AsRef<[u8]>, transect: Transect) -> Result<Profile, Diagnostic> {
    ProfileReader::new().with_transect(transect).read(name, bytes.as_ref())
}

#[test]
fn ascii_grids_are_sampled_between_the_centres_of_cells() {
    let along = |from, to| rows(&cut("g", GRID, Transect::in_grid(from, to)).unwrap());
    assert_eq!(along([105.0, 205.0], [125.0, 205.0]), "0,0 10,10 20,20");
    assert_eq!(along([130.0, 220.0], [130.0, 200.0]), "0,120 5,120 10,70 15,20 20,20");
    let stepped = Transect::in_grid([105.0, 205.0], [113.0, 211.0]).with_step(4.into());
    let centred = GRID.replace("xllcorner 100", "XLLCENTER 105,0").replace("110 120\n", "110\r\n120 ");
    assert_eq!(rows(&cut("g", centred, stepped).unwrap()), "0,0 4,27.2 8,54.4 10,68");
}

#[test]
fn a_void_spoils_only_the_samples_that_lean_on_it() {
    let holed = GRID.replace("110", "-1");
    assert_eq!(
        rows(&cut("g", &holed, Transect::in_grid([105.0, 205.0], [125.0, 205.0])).unwrap()),
        "0,0 10,10 20,20"
    );
    let across = Transect::in_grid([105.0, 210.0], [125.0, 210.0]);
    assert_says(cut("g", &holed, across.clone()).unwrap_err(), "a gap: no height at x = 10");
    let as_sea = ProfileReader::new().with_transect(across.clone()).with_gaps(Gaps::Zero);
    let sea = as_sea.read("g", holed.as_bytes()).unwrap();
    assert_eq!(rows(&sea), "0,50 10,0 20,70");
    assert_says(said(sea.notes()), "taken as sea, at height 0; the first is in a void at 115,215");
    let undeclared = GRID.replace("NODATA_value -1\n", "").replace("110", "-9999");
    let bridged = ProfileReader::new()
        .with_transect(across)
        .with_gaps(Gaps::Interpolate)
        .read("g", undeclared.as_bytes());
    assert_eq!(rows(&bridged.unwrap()), "0,50 20,70");
}

#[test]
fn headers_that_lie_and_transects_that_cannot_be_are_refused() {
    let good = || Transect::in_grid([105.0, 205.0], [125.0, 205.0]);
    let refusals = [
        (GRID.replace("ncols 3", "ncols 40000000"), good(), "promises 40000000 by 2 values, but 6 follow"),
        (GRID.replace("nrows 2", "nrows 1e18"), good(), "from 1 to 50000000 cells"),
        (GRID.replace("cellsize 10", "cellsize nan"), good(), "makes no sense"),
        (GRID.replace("cellsize 10\n", ""), good(), "the header has no cellsize"),
        (GRID.replace("0 10 20", "0 ten 20"), good(), "g:8: \"ten\" is not a number"),
        (
            GRID.into(),
            Transect::in_grid([205.0, 105.0], [125.0, 205.0]),
            "covers X 100 to 130 and Y 200 to 220; it would fit with X and Y swapped",
        ),
        (GRID.into(), Transect::in_grid([f64::NAN, 205.0], [125.0, 205.0]), "outside the raster"),
        (GRID.into(), Transect::in_grid([105.0, 205.0], [105.0, 205.0]), "cannot be 0 m long"),
        (GRID.into(), good().with_step("1e-12".parse().unwrap()), "at least 1 mm apart"),
        (GRID.into(), good().with_crs("EPSG:1"), "EPSG:1 is not known"),
        (GRID.into(), Transect::between([1.0, 2.0], [3.0, 4.0]), "latitudes and longitudes cannot be found"),
    ];
    for (text, transect, message) in refusals {
        assert_says(cut("g", text, transect).unwrap_err(), message);
    }
    let uncut = ProfileReader::new().read("g", GRID.as_bytes()).unwrap_err();
    assert!(uncut.blames_settings() && uncut.settings() == [Setting::Transect, Setting::Route]);
}

#[test]
fn a_prj_file_ties_a_grid_to_the_earth() {
    let folder = tempfile::tempdir().unwrap();
    let (grid, prj) = (folder.path().join("g.asc"), folder.path().join("g.prj"));
    std::fs::write(
        &grid,
        GRID.replace("xllcorner 100", "xllcorner 499995").replace("yllcorner 200", "yllcorner -5"),
    )
    .unwrap();
    let utm = r#"PROJCS["UTM_31N",GEOGCS["G",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],
        PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],
        PARAMETER["Central_Meridian",3.0],PARAMETER["Scale_Factor",0.9996],UNIT["Meter",1.0]]"#;
    std::fs::write(&prj, utm).unwrap();
    let open = |transect: Transect| {
        ProfileReader::new().with_transect(transect.with_step(100.into())).open(&grid).unwrap()
    };
    // 11.132 m on the ground are 11.127 m on the grid, whose scale is 0.9996.
    assert_eq!(rows(&open(Transect::between([0.0, 3.0], [0.0, 3.0001]))), "0,0 11.132,11.127");

    let heights_in_feet = r#",VERTCS["V",VDATUM["D"],PARAMETER["Direction",1.0],UNIT["Foot",0.3048]]"#;
    std::fs::write(&prj, [utm, heights_in_feet].concat()).unwrap();
    assert_eq!(rows(&open(Transect::between([0.0, 3.0], [0.0, 3.0001]))), "0,0 11.132,3.392");

    // ESRI's Web Mercator is known by its name. At the equator its scale is 1.
    let web =
        utm.replace("UTM_31N", "WGS_1984_Web_Mercator").replace("Transverse_", "").replace("0.9996", "1");
    std::fs::write(&prj, web).unwrap();
    assert_eq!(rows(&open(Transect::in_grid([500_000.0, 0.0], [500_010.0, 0.0]))), "0,0 10,10");

    // Whatever the projection, its origin lies at the false easting.
    for (name, parallels) in [
        ("Albers", r#"PARAMETER["Standard_Parallel_1",30.0],PARAMETER["Standard_Parallel_2",50.0],"#),
        ("Lambert_Azimuthal_Equal_Area", ""),
    ] {
        let origin = format!(r#"{parallels}PARAMETER["Latitude_Of_Origin",40.0]"#);
        std::fs::write(
            &prj,
            utm.replace("Transverse_Mercator", name).replace(r#"PARAMETER["Scale_Factor",0.9996]"#, &origin),
        )
        .unwrap();
        assert!(
            rows(&open(Transect::between([40.0, 3.0], [40.0, 3.0001]))).starts_with("0,0 8.539,8."),
            "{name}"
        );
    }

    std::fs::write(
        &prj,
        utm.replace("Transverse_Mercator", "Unheard_Of").replace("\"Meter\",1.0", "\"Foot\",0.3048"),
    )
    .unwrap();
    let in_feet = open(Transect::in_grid([500_000.0, 0.0], [500_010.0, 0.0]));
    assert_eq!(rows(&in_feet), "0,0 3.048,10");
    assert_says(said(in_feet.notes()), "not understood");
}

pub(crate) fn srtm_tile() -> Vec<u8> {
    [i16::MIN, 310, 320, 200, 210, 220, 100, 110, 120]
        .iter()
        .flat_map(|height| height.to_be_bytes())
        .collect()
}

#[test]
fn srtm_tiles_are_placed_by_their_name() {
    // Half a degree of the equator is 55,659.745 m.
    let equator = Transect::between([0.0, -1.0], [0.0, 0.0]);
    let profile = cut("dem/n00w001.SRTMGL3.HGT", srtm_tile(), equator.clone()).unwrap();
    assert_eq!(rows(&profile), "0,100 55659.745,110 111319.491,120");
    assert_eq!(
        ProfileReader::new().read("saved", csv(&profile).as_bytes()).unwrap().terrain(),
        profile.terrain()
    );

    assert_says(cut("S01W001.hgt", srtm_tile(), equator.clone()).unwrap_err(), "a gap: no height at x = 0");
    assert_says(cut("tile.hgt", srtm_tile(), equator.clone()).unwrap_err(), "must be named for its corner");
    assert_says(cut("N00W001.hgt", &srtm_tile()[2..], equator).unwrap_err(), "cut short");
    let swapped = cut("N44W072.hgt", srtm_tile(), Transect::between([-71.5, 44.5], [44.0, -71.0]));
    assert_says(swapped.unwrap_err(), "it would fit with latitude and longitude swapped");
}

#[derive(Clone)]
pub(crate) struct Georeferencing {
    keys: Vec<[u16; 4]>,
    doubles: Vec<f64>,
    origin: [f64; 2],
    cell: f64,
    metadata: &'static str,
}

/// The centre of the cell in row 20 and column 0 lies at 0°, 3° east.
pub(crate) fn in_degrees() -> Georeferencing {
    Georeferencing {
        keys: vec![[1024, 0, 1, 2], [2048, 0, 1, 4326]],
        doubles: vec![0.0],
        origin: [2.9995, 0.0205],
        cell: 0.001,
        metadata: "",
    }
}

/// 40 by 40 cells in strips of three rows. A height is 100 times its row, plus its column.
fn encode<C: colortype::ColorType, K: TiffKind>(
    mut encoder: TiffEncoder<&mut Cursor<Vec<u8>>, K>,
    geo: &Georeferencing,
    value: fn(u16) -> C::Inner,
) where
    [C::Inner]: tiff::encoder::TiffValue,
{
    let mut image = encoder.new_image::<C>(40, 40).unwrap();
    image.rows_per_strip(3).unwrap();
    let keys = [&[[1, 1, 0, geo.keys.len() as u16]], &geo.keys[..]].concat().concat();
    let tags = image.encoder();
    tags.write_tag(Tag::GeoKeyDirectoryTag, &keys[..]).unwrap();
    tags.write_tag(Tag::GeoDoubleParamsTag, &geo.doubles[..]).unwrap();
    tags.write_tag(Tag::ModelPixelScaleTag, &[geo.cell, geo.cell, 0.0][..]).unwrap();
    tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, geo.origin[0], geo.origin[1], 0.0][..]).unwrap();
    tags.write_tag(Tag::GdalNodata, "2030").unwrap();
    tags.write_tag(Tag::Unknown(42112), geo.metadata).unwrap();
    image.write_data(&(0..1600).map(|cell| value(cell / 40 * 100 + cell % 40)).collect::<Vec<_>>()).unwrap();
}

pub(crate) fn geotiff(geo: &Georeferencing, compression: Compression) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let predictor =
        if matches!(compression, Compression::Lzw) { Predictor::Horizontal } else { Predictor::None };
    let encoder =
        TiffEncoder::new(&mut file).unwrap().with_compression(compression).with_predictor(predictor);
    encode::<colortype::Gray16, _>(encoder, geo, |height| height);
    file.into_inner()
}

fn eastwards(degrees: f64) -> Transect {
    Transect::between([0.0, 3.0], [0.0, 3.0 + degrees])
}

#[test]
fn geotiffs_read_alike_however_they_are_stored() {
    let expected = "0,2000 111.319,2001 222.639,2002";
    let compressions = [
        Compression::Uncompressed,
        Compression::Lzw,
        Compression::Deflate(DeflateLevel::Fast),
        Compression::Packbits,
    ];
    let mut files = compressions.map(|compression| geotiff(&in_degrees(), compression)).to_vec();
    let mut big = Cursor::new(Vec::new());
    encode::<colortype::Gray32Float, _>(TiffEncoder::new_big(&mut big).unwrap(), &in_degrees(), f32::from);
    files.push(big.into_inner());
    let mut by_points = Georeferencing { origin: [3.0, 0.02], ..in_degrees() };
    by_points.keys.push([1025, 0, 1, 2]);
    files.push(geotiff(&by_points, Compression::Uncompressed));
    for file in files {
        assert_eq!(rows(&cut("d.tif", &file, eastwards(0.002)).unwrap()), expected);
        assert_says(cut("d.tif", &file, eastwards(0.035)).unwrap_err(), "a gap: no height at x = 3339.585");
    }
}

#[test]
fn projected_geotiffs_are_measured_on_the_ground() {
    let utm = Georeferencing {
        keys: vec![[1024, 0, 1, 1], [3072, 0, 1, 32631]],
        origin: [499_950.0, 2_050.0],
        cell: 100.0,
        ..in_degrees()
    };
    let spelled_out = Georeferencing {
        keys: vec![
            [1024, 0, 1, 1],
            [2048, 0, 1, 4326],
            [3072, 0, 1, 32767],
            [3075, 0, 1, 1],
            [3076, 0, 1, 9001],
            [3080, 34736, 1, 0],
            [3082, 34736, 1, 1],
            [3092, 34736, 1, 2],
        ],
        doubles: vec![3.0, 500_000.0, 0.9996],
        ..utm.clone()
    };
    for file in [utm, spelled_out].map(|geo| geotiff(&geo, Compression::Lzw)) {
        assert_eq!(rows(&cut("d", &file, eastwards(0.001)).unwrap()), "0,2000 100.04,2001 111.319,2001.113");
        let in_grid = cut("d", &file, Transect::in_grid([500_000.0, 0.0], [500_100.0, 0.0])).unwrap();
        assert_eq!(rows(&in_grid), "0,2000 100.04,2001");
    }
}

#[test]
fn transparent_cells_are_gaps() {
    // Three cells in a row, 10 m apart, each with a height and an opacity.
    let file = |photometric: u16, subfile: u32| {
        let mut file = Cursor::new(Vec::new());
        let mut encoder = TiffEncoder::new(&mut file).unwrap();
        for subfile in [0, subfile] {
            let mut image = encoder.new_image::<colortype::Gray8>(3, 1).unwrap();
            image.extra_samples(&[tiff::tags::ExtraSamples::UnassociatedAlpha]).unwrap();
            let tags = image.encoder();
            tags.write_tag(Tag::PhotometricInterpretation, photometric).unwrap();
            tags.write_tag(Tag::NewSubfileType, subfile).unwrap();
            tags.write_tag(Tag::ModelPixelScaleTag, &[10.0, 10.0, 0.0][..]).unwrap();
            tags.write_tag(Tag::ModelTiepointTag, &[0.0; 6][..]).unwrap();
            image.write_data(&[7, 255, 0, 0, 9, 255]).unwrap();
        }
        file.into_inner()
    };
    let reader = ProfileReader::new()
        .with_gaps(Gaps::Interpolate)
        .with_transect(Transect::in_grid([5.0, -5.0], [25.0, -5.0]));
    let read = |file: Vec<u8>| reader.read("d", &file[..]);
    let plain = read(file(1, 1)).unwrap();
    assert_eq!((rows(&plain), said(plain.notes()).contains("mask")), ("0,7 20,9".into(), false));
    assert_eq!(rows(&read(file(0, 1)).unwrap()), "0,7 20,9", "MinIsWhite does not invert heights");
}

#[test]
fn stated_scales_and_feet_are_applied() {
    let metadata = r#"<GDALMetadata><Item name="SCALE" role="scale">0.5</Item><Item role="offset">-900</Item></GDALMetadata>"#;
    let mut geo = Georeferencing { metadata, ..in_degrees() };
    geo.keys.push([4099, 0, 1, 9002]);
    assert_eq!(
        rows(&cut("d", geotiff(&geo, Compression::Lzw), eastwards(0.001)).unwrap()),
        "0,30.48 111.319,30.632"
    );
}

#[test]
fn strips_that_the_line_does_not_cross_are_not_read() {
    let mut file = geotiff(&in_degrees(), Compression::Deflate(DeflateLevel::Fast));
    let first_strip =
        tiff::decoder::Decoder::new(Cursor::new(&file)).unwrap().get_tag_u64_vec(Tag::StripOffsets).unwrap()
            [0];
    file[first_strip as usize..][..8].fill(0xff);
    assert!(cut("d", &file, eastwards(0.002)).is_ok());
    assert_says(
        cut("d", &file, Transect::between([0.0, 3.0], [0.02, 3.0])).unwrap_err(),
        "the TIFF cannot be read",
    );
}
