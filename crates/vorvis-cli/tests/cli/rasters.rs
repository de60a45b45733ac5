//! The files of an area's map, read back.

use std::fs::File;
use std::io::Read;

use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;
use vorvis_io::{Dem, Transect};

use crate::Folder;

const SIDE: usize = 12;

/// Level ground with a wall 50 m high down column 8 and a void in the south-western corner, in the order in
/// which `geotransform` lays it.
fn walled(geotransform: &str, system: &str) -> Folder {
    let height = |at: usize| {
        if at == SIDE * (SIDE - 1) {
            "-9999 "
        } else if at % SIDE == 8 {
            "50 "
        } else {
            "0 "
        }
    };
    let heights: String = (0..SIDE * SIDE).map(height).collect();
    let grid = format!(
        "ncols {SIDE}\nnrows {SIDE}\nxllcorner 0\nyllcorner 0\ncellsize 1\nnodata_value -9999\n{heights}"
    );
    let numbers: Vec<f64> = geotransform.split(',').map(|number| number.parse().unwrap()).collect();
    let tower = |name: &str, column: f64| {
        let [x, y] = [0, 3].map(|at| numbers[at] + column * numbers[at + 1] + 3.5 * numbers[at + 2]);
        format!("{name},{x},{y},10\n")
    };
    Folder::new()
        .with("dem.asc", &grid)
        .with("dem.prj", system)
        .with(
            "dem.asc.aux.xml",
            &format!("<PAMDataset><GeoTransform>{geotransform}</GeoTransform></PAMDataset>"),
        )
        .with(
            "towers.csv",
            &format!("name,easting,northing,height\n{}{}", tower("Süd & <West>", 2.5), tower("Near", 5.5)),
        )
}

const SCENE: &str = "dem.asc --viewpoints towers.csv --grid-coordinates";

struct Tiff(Decoder<File>);

impl Tiff {
    fn of(folder: &Folder, command: &str) -> Self {
        folder.out(&format!("{command} {SCENE} -o map.tif"));
        Self(Decoder::new(File::open(folder.path("map.tif")).unwrap()).unwrap())
    }

    fn text(&mut self, tag: u16) -> String {
        self.0.get_tag_ascii_string(Tag::from_u16_exhaustive(tag)).unwrap()
    }

    /// The name of its type, and its values. Each band is one strip.
    fn band(&mut self, band: u32) -> (&'static str, Vec<f64>) {
        match self.0.read_chunk(band).unwrap() {
            DecodingResult::U8(values) => ("u8", values.into_iter().map(f64::from).collect()),
            DecodingResult::I16(values) => ("i16", values.into_iter().map(f64::from).collect()),
            DecodingResult::F32(values) => ("f32", values.into_iter().map(f64::from).collect()),
            other => panic!("{other:?}"),
        }
    }
}

/// The row of the towers, and the void's cell.
fn telling(values: &[f64]) -> (&[f64], f64) {
    (&values[3 * SIDE..4 * SIDE], values[SIDE * (SIDE - 1)])
}

#[test]
fn a_geotiff_keeps_the_dems_grid_however_that_is_turned() {
    for geotransform in [
        "500,30,0,900,0,-30",
        "500,30,0,900,0,30",
        "500,-30,0,900,0,-30",
        "500,24,18,900,18,-24",
        "500,0,30,900,30,0",
    ] {
        let mut tiff = Tiff::of(&walled(geotransform, "local"), "voronoi --order 2");
        let [(kind, nearest), (_, second)] = [0, 1].map(|band| tiff.band(band));
        assert_eq!(
            telling(&nearest),
            (&[0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0, 1.0, -1.0, -1.0, -1.0][..], -32768.0),
            "{geotransform}"
        );
        assert_eq!(
            (kind, &telling(&second).0[2..6], &*tiff.text(42113)),
            ("i16", &[1.0, 1.0, 0.0, 0.0][..], "-32768")
        );
        let written = match tiff.0.get_tag_f64_vec(Tag::ModelTransformationTag) {
            Ok(matrix) => [3, 0, 1, 7, 4, 5].map(|at| matrix[at]),
            Err(_) => {
                let [tie, scale] = [Tag::ModelTiepointTag, Tag::ModelPixelScaleTag]
                    .map(|tag| tiff.0.get_tag_f64_vec(tag).unwrap());
                [tie[3], scale[0], 0.0, tie[4], 0.0, -scale[1]]
            }
        };
        assert_eq!(written.map(|number| number.to_string()).join(","), geotransform);
    }
}

#[test]
fn each_map_has_the_narrowest_type_and_named_bands() {
    let folder = walled("500,30,0,900,0,-30", "local");
    let mut viewsheds = Tiff::of(&folder, "viewshed");
    let (kind, values) = viewsheds.band(1);
    assert_eq!((kind, &telling(&values).0[7..10], telling(&values).1), ("u8", &[1.0, 1.0, 0.0][..], 255.0));
    assert!(
        viewsheds
            .text(42112)
            .contains(r#"sample="0" role="description">Süd &amp;amp; &amp;lt;West&amp;gt;<"#)
    );

    let mut heights = Tiff::of(&folder, "height-needed --y-unit m");
    let (kind, values) = heights.band(0);
    // The farther eye, at 10 m, looks over 50 m after 6 cells.
    assert_eq!((kind, telling(&values).0[11], telling(&values).1), ("f32", 70.0, -9999.0));

    let mut counts = Tiff::of(&folder, "colored");
    let levels = counts.0.get_tag_u16_vec(Tag::ColorMap).unwrap();
    let colour = |count: usize| [0, 256, 512].map(|channel| levels[channel + count]);
    assert!(levels.len() == 768 && colour(0) != colour(1) && colour(1) != colour(2));
    assert_eq!(counts.text(42113), "255");
}

#[test]
fn a_geotiff_lies_where_its_dem_does_in_any_system() {
    let prj = |name: &str| {
        std::fs::read_to_string(crate::workspace().join(format!("fixtures/rasters/{name}.prj"))).unwrap()
    };
    let arcinfo = "Projection UTM\nZone 32\nDatum NAD83\nUnits METERS\nParameters";
    let cases = [
        ("8,0.001,0,46,0,-0.001", "EPSG:4230".into()),
        ("400000,30,0,300000,0,-30", prj("osgb")),
        ("600000,30,0,200000,0,-30", prj("swiss")),
        ("1010000,100,0,212000,0,-100", prj("compd_cs")),
        ("1010000,100,0,212000,0,-100", prj("wkt2_feet")),
        ("500000,30,0,5000000,0,-30", arcinfo.into()),
        ("9000,30,0,9000,0,-30", "+proj=lcc +lat_1=44 +lat_2=49 +lat_0=46 +lon_0=3 +x_0=700 +ellps=intl +towgs84=-87,-98,-121 +units=ft".into()),
        ("9000,30,0,9000,0,-30", "+proj=moll +lon_0=20 +datum=WGS84".into()),
    ];
    for (geotransform, system) in cases {
        let folder = walled(geotransform, &system);
        folder.out(&format!("visible {SCENE} -o map.tif"));
        let [source, map] = ["dem.asc", "map.tif"].map(|name| {
            let report = folder
                .json(&format!("sightlines {name} --viewpoints towers.csv --grid-coordinates --y-unit m"));
            ["lat", "lon"].map(|angle| report["viewpoints"][1][angle].as_f64().unwrap())
        });
        assert!((0..2).all(|axis| (source[axis] - map[axis]).abs() < 1e-7), "{system}: {source:?} {map:?}");
        let section = Dem::open([folder.path("map.tif")])
            .unwrap()
            .cut(&Transect::between(map, [map[0] + 1e-5, map[1]]));
        assert_eq!(section.unwrap().samples()[0].1, Some(1.into()));
    }
}

#[test]
fn a_kmz_paints_each_cell_where_it_lies_also_across_the_antimeridian() {
    // The same ground, from 179.994° east to 179.994° west and from 16.8° south, in degrees and on a slanted projection.
    let slanted = "+proj=aeqd +lat_0=-16.806 +lon_0=180 +datum=WGS84";
    for (geotransform, system, seen, hidden, is_full) in [
        ("179.994,0.001,0,-16.8,0,-0.001", "EPSG:4326", [179.9965, -16.8035], [180.0045, -16.8035], true),
        (
            "-840,80,60,120,60,-80",
            slanted,
            [180.0 - 430.0 / 106_570.0, -16.806 - 10.0 / 110_670.0],
            [180.0 + 210.0 / 106_570.0, -16.806 + 470.0 / 110_670.0],
            false,
        ),
    ] {
        let folder = walled(geotransform, system);
        folder.out(&format!("visible {SCENE} -o map.kmz"));
        let mut archive = zip::ZipArchive::new(File::open(folder.path("map.kmz")).unwrap()).unwrap();
        let [kml, png] = [0, 1].map(|at| {
            let mut bytes = Vec::new();
            archive.by_index(at).unwrap().read_to_end(&mut bytes).unwrap();
            bytes
        });
        let kml = String::from_utf8(kml).unwrap();
        assert!(kml.contains("<name>Süd &amp; &lt;West&gt;</name>") && kml.matches("<Point>").count() == 2);
        let edge = |name: &str| {
            kml.split(&format!("<{name}>")).nth(1).unwrap().split('<').next().unwrap().parse::<f64>().unwrap()
        };
        let [west, east, north, south] = ["west", "east", "north", "south"].map(edge);
        assert!(west < 180.0 && east > 180.0 && east - west < 0.02);

        let [width, height] =
            [16, 20].map(|at| u32::from_be_bytes(png[at..at + 4].try_into().unwrap()) as usize);
        let mut rows = Vec::new();
        let data = png.windows(4).position(|name| name == b"IDAT").unwrap() + 4;
        flate2::read::ZlibDecoder::new(&png[data..]).read_to_end(&mut rows).unwrap();
        let class = |[longitude, latitude]: [f64; 2]| {
            let [column, row] = [
                (longitude - west) / (east - west) * width as f64,
                (north - latitude) / (north - south) * height as f64,
            ];
            rows[row as usize * (width + 1) + 1 + column as usize]
        };
        assert_eq!([seen, hidden, [west, north]].map(class), [2, 1, if is_full { 2 } else { 0 }], "{system}");
    }
}
