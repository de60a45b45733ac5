//! Routes and site lists over a DEM, in the many ways that people have them.

use vorvis_io::{
    Column, Dem, Diagnostic, Polyline, ProfileReader, RouteHeights, SceneReader, Setting, Source,
};

use crate::assert_says;
use crate::packed::workbook;

/// The geodesics from 46.505,8.005 by 46.52,8.005 to 46.52,8.03.
pub(crate) const ROAD_METRES: f64 = 3_585.781;
pub(crate) const SITES: &str = "46.5100,8.0200:30 46.5300,8.0100:12.5";

pub(crate) struct Job(pub(crate) SceneReader);

#[derive(Debug)]
pub(crate) struct Read {
    pub(crate) length: f64,
    first_height: f64,
    /// Each place and height.
    pub(crate) sites: String,
    pub(crate) names: String,
    pub(crate) said: String,
    hints: Vec<Setting>,
}

impl Job {
    pub(crate) fn new() -> Self {
        Self(SceneReader::default())
    }

    pub(crate) fn with(mut self, set: impl FnOnce(&mut SceneReader)) -> Self {
        set(&mut self.0);
        self
    }

    pub(crate) fn route(mut self, content: impl AsRef<[u8]>) -> Self {
        self.0.contents.push(("route".into(), content.as_ref().into()));
        self.with(|reader| reader.route = Some("route".into()))
    }

    pub(crate) fn sites(mut self, content: impl AsRef<[u8]>) -> Self {
        self.0.contents.push(("sites".into(), content.as_ref().into()));
        self.with(|reader| reader.sites = Some("sites".into()))
    }

    /// Over level ground 500 m high.
    pub(crate) fn read(mut self) -> Result<Read, Diagnostic> {
        if self.0.route.is_none() {
            self.0.route_points = Some(Polyline::through([([46.505, 8.005], None), ([46.52, 8.005], None)])?);
        }
        let dem = Dem::from_heights(6, vec![500.0; 36], [0.01, 0.0, 7.99, 0.0, -0.01, 46.55])?
            .with_crs("EPSG:4326")?;
        let setup = self.0.read(&Source::Dem(dem))?;
        let (scene, ground) = (setup.scene(|_| ())?, setup.ground());
        let site = |at: usize| {
            let [latitude, longitude] = ground.coordinates_at(scene.footing(at).unwrap().point());
            format!("{latitude:.4},{longitude:.4}:{}", scene.viewpoints()[at].height().to_f64())
        };
        Ok(Read {
            length: scene.terrain().end().to_f64(),
            first_height: scene.terrain().vertices_f64().next().unwrap().y,
            sites: (0..setup.viewpoint_count()).map(site).collect::<Vec<_>>().join(" "),
            names: setup.sites().iter().filter_map(|site| site.name.clone()).collect::<Vec<_>>().join(" "),
            said: crate::said(setup.notes()),
            hints: setup.notes().iter().flat_map(Diagnostic::settings).copied().collect(),
        })
    }
}

fn named(names: &[&str]) -> Vec<Column> {
    names.iter().map(|&name| Column::Named(name.into())).collect()
}

#[test]
fn places_and_heights_are_read_in_every_form_with_no_doubt() {
    let lists = [
        "Latitud,Longitud,Antennaht\n46.51,8.02,30\n46.53,8.01,12.5",
        "name;coordinates;height\nA;46.51, 8.02;30\nB;(46.53, 8.01);12,5",
        "lon/lat,height\n\"8.02,46.51\",30\n8.01 46.53,12.5",
        "position,height\n8°01'12\"E 46°30'36\"N,30\n46.53N 8.01E,12.5",
        "geom\theight\nSRID=4326;POINT(8.02 46.51)\t30\npoint (8.01 46.53)\t12.5",
        "lat_d,lon_d,lat_m,lon_m,lat_s,lon_s,height\n46,8,30,1,36,12,30\n46,8,31,0,48,36,12.5",
        "lat_deg,lat_dir,lat_min,lat_sec,lon_deg,lon_dir,lon_min,lon_sec,h\n46,N,30,36,8,E,1,12,30\n46,North,31,48,8,East,0,36,12.5",
        "Site's latitude,Site's longitude (-W),height\n46.51,8.02,30\n46.53,8.01,12.5",
        "lat,lon,height_ft,height_m\n46.51,8.02,98,30\n46.53,8.01,41,12.5",
        "lat,lon,height,unit\n46.51,8.02,3000,cm\n46.53,8.01,12.5,m",
        "UTM zone,easting,northing,height\n32T,424817,5151181,30\n32,424077,5153413,12.5",
        r#"{"elements": [{"type": "node", "lat": 46.51, "lon": 8.02, "tags": {"height": "30"}}, {"lat": 46.53, "lon": 8.01, "tags": {"height": 12.5}}]}"#,
        r#"<gpx><wpt lat="46.51" lon="8.02"><desc>Height: 30 m</desc></wpt><wpt lat="46.53" lon="8.01"><x:height>12.5</x:height></wpt></gpx>"#,
        r#"[{"type": "Feature", "properties": {"height": 30.000}, "geometry": {"type": "Point", "coordinates": [8.02, 46.51]}},
            {"type": "Feature", "properties": {"height": "12,5"}, "geometry": {"type": "Point", "coordinates": [8.01, 46.53]}}]"#,
    ];
    for list in lists {
        let read = Job::new().sites(list).read().unwrap_or_else(|error| panic!("{list}: {error}"));
        assert_eq!((&*read.sites, &*read.said), (SITES, ""), "{list}");
    }
}

#[test]
fn the_setting_that_a_refusal_names_settles_it() {
    type Way = fn(&mut SceneReader);
    let cases: [(&str, Setting, Way); 5] = [
        ("a,b,height\n46.51,8.02,30\n46.53,8.01,12.5", Setting::PlaceColumns, |reader| {
            reader.ground = ProfileReader::new().with_place_columns(named(&["a", "b"]));
        }),
        (
            "tx lat,tx lon,rx lat,rx lon,height\n46.51,8.02,46.5,8,30\n46.53,8.01,46.5,8,12.5",
            Setting::PlaceColumns,
            |reader| {
                reader.ground = ProfileReader::new().with_place_columns(named(&["tx lon", "tx lat"]));
            },
        ),
        ("E,N,height\n424817,5151181,30\n424077,5153413,12.5", Setting::SitesCrs, |reader| {
            reader.sites_crs = Some("EPSG:32632".into())
        }),
        ("X,Y,height\n8.02,46.51,30\n8.01,46.53,12.5", Setting::GridCoordinates, |reader| {
            reader.is_in_grid = true
        }),
        ("WKT,height\nPOINT (424817 5151181),30\nPOINT (424077 5153413),12.5", Setting::SitesCrs, |reader| {
            reader.sites_crs = Some("32632".into())
        }),
    ];
    for (list, setting, way) in cases {
        assert_eq!(Job::new().sites(list).read().unwrap_err().settings()[0], setting, "{list}");
        assert_eq!(
            Job::new().sites(list).with(way).read().map(|read| read.sites),
            Ok(SITES.into()),
            "{list}"
        );
    }
    assert_says(
        Job::new().sites("MGRS,height\n32TMS2481751181,30").read().unwrap_err(),
        "grid references of a kind that is not read",
    );
}

#[test]
fn what_could_have_mattered_is_warned_of() {
    let point = r#"{"type": "Feature", "properties": {"note": "red", "description": "about 30 m tall"}, "geometry": {"type": "Point", "coordinates": [8.02, 46.51]}}"#;
    let field =
        r#"{"type": "Polygon", "coordinates": [[[8, 46.5], [8.02, 46.5], [8.02, 46.52], [8, 46.5]]]}"#;
    let said = Job::new().sites(format!("{point}\n{field}")).read().unwrap().said;
    assert_says(&said, "sites:2: ignoring 1 large polygon, and reading places from points on WGS 84");
    assert_says(&said, "ignoring \"description\" among the fields");
    assert_says(
        Job::new().sites("lat,lon,height_m,height_ft\n46.51,8.02,30,50").read().unwrap_err(),
        "both \"height_m\" and \"height_ft\"",
    );
}

#[test]
fn masts_as_high_as_the_ground_are_doubted_in_any_unit() {
    for (height, is_doubted) in [(510, true), (1640, true), (120, false)] {
        let list = format!("lat,lon,height\n46.51,8.02,{height}");
        assert_eq!(Job::new().sites(&list).read().unwrap().hints == [Setting::NoHeightColumn], is_doubted);
        let unread = Job::new()
            .sites(&list)
            .with(|reader| (reader.height_column, reader.height) = (named(&["none"]).pop(), 9.into()))
            .read()
            .unwrap();
        assert_eq!((&*unread.sites, &*unread.said), ("46.5100,8.0200:9", ""));
    }
}

#[test]
fn a_lone_marker_is_doubted_in_any_format() {
    let gpx = |ele: &str| {
        format!(
            r#"<gpx><rte><rtept lat="46.505" lon="8.005"><ele>600</ele></rtept><rtept lat="46.51" lon="8.005"><ele>{ele}</ele></rtept><rtept lat="46.52" lon="8.005"><ele>610</ele></rtept></rte></gpx>"#
        )
    };
    for text in
        ["km,elevation\n0,400\n1,-999\n2,410".into(), "x_m,z_ft\n0,40\n10,999.9\n20,41".into(), gpx("-99")]
    {
        assert_eq!(
            ProfileReader::new().read("p", text.as_bytes()).unwrap().notes()[0].settings(),
            [Setting::Nodata],
            "{text}"
        );
    }
    assert!(
        ProfileReader::new()
            .read("p", "km,elevation\n0,980\n1,999\n2,990".as_bytes())
            .unwrap()
            .notes()
            .is_empty()
    );
    assert!(
        Job::new()
            .route(gpx("-999"))
            .with(|reader| reader.has_own_heights = true)
            .read()
            .unwrap()
            .hints
            .contains(&Setting::Nodata)
    );
}

#[test]
fn rows_make_one_line_in_their_own_order() {
    let routes = [
        ("lat,lon,order\n46.52,8.03,3\n46.505,8.005,1\n46.52,8.005,2", "out of sequence"),
        (
            "trip_id,lat,lon\na,46.505,8.005\nb,46.52,8.03\na,46.52,8.005\nb,46.521,8.03\na,46.52,8.03",
            "\"trip_id b\"",
        ),
        (
            "seq,lat,lon\n1,46.505,8.005\n2,46.52,8.005\n3,46.52,8.03\n1,46.53,8.01\n2,46.53,8.02",
            "using the longest of 2",
        ),
        ("road,lat,lon\nA,46.505,8.005\nA,46.52,8.005\nB,46.52,8.005\nB,46.52,8.03", ""),
        ("t,lat,lon\n1,0,0\n2,46.505,8.005\n3,,\n4,46.52,8.005\n5,46.52,8.03", "1 point at 0,0 dropped"),
        (
            "WKT\n\"LINESTRING (8.03 46.52, 8.005 46.52)\"\n\"LINESTRING (8.005 46.505, 8.005 46.52)\"",
            "joining 2 segments",
        ),
    ];
    for (route, note) in routes {
        let read = Job::new().route(route).read().unwrap_or_else(|error| panic!("{route}: {error}"));
        assert!((read.length - ROAD_METRES).abs() < 0.01, "{route}: {}", read.length);
        assert_says(read.said, note);
    }
    let said = |steps: &[u32]| {
        let rows: String = steps.iter().map(|step| format!("46.5{step:02},8.01\n")).collect();
        Job::new().route(format!("lat,lon\n{rows}")).read().unwrap().said
    };
    assert_says(said(&[1, 20, 4, 30, 9, 25]), "route:3: the line zigzags");
    assert_says(said(&[1, 2, 3, 4, 30, 31]), "route:6: the line leaps 2890 m");
    assert_eq!(said(&[1, 3, 9, 12, 30, 12]), "");
}

#[test]
fn a_flight_has_the_heights_that_are_its_own() {
    let read = |columns: &str, cells: [&str; 2], whose: Option<RouteHeights>| {
        let route = format!("lat,lon,{columns}\n46.505,8.005,{}\n46.52,8.005,{}", cells[0], cells[1]);
        Job::new().route(route).with(|reader| reader.route_heights = whose).read().unwrap()
    };
    let (own, above) = (Some(RouteHeights::Own), Some(RouteHeights::AboveGround));
    let cases = [
        ("Height AGL", "60", own),
        ("altitude", "60", above),
        ("terrain height,alt,hae", "500,560,612", own),
        ("altitude,agl (cm)", "9,6000", above),
    ];
    for (columns, cells, whose) in cases {
        assert_eq!(read(columns, [cells; 2], whose).first_height, 560.0, "{columns}");
    }
    assert_says(
        read("altitude", ["560"; 2], None).said,
        "altitudes go unused, though they are as much as 60 m above",
    );
    assert_eq!(
        read("altitude", ["505"; 2], None).said
            + &read("altitude", ["560"; 2], Some(RouteHeights::Ground)).said,
        ""
    );
    assert_says(read("altitude", ["510", "490"], own).said, "from x = 835 to 1667 m, and down to 10.0 m");
}

#[test]
fn a_drones_heights_from_its_start_are_not_taken_for_altitudes() {
    let point = |index: u32, latitude: f64| {
        format!(
            "<Placemark><Point><coordinates>8.005,{latitude}</coordinates></Point><w:index>{index}</w:index><w:height>60</w:height></Placemark>"
        )
    };
    let mission = format!(
        "<kml><w:heightMode>relativeToStartPoint</w:heightMode>{}{}</kml>",
        point(0, 46.505),
        point(1, 46.52)
    );
    let read = |whose| Job::new().route(&mission).with(|reader| reader.route_heights = Some(whose)).read();
    assert_eq!(read(RouteHeights::Own).unwrap_err().settings(), [Setting::RouteHeights]);
    assert_eq!(read(RouteHeights::AboveGround).unwrap().first_height, 560.0);
}

#[test]
fn text_in_a_sheet_that_may_be_thousands_is_doubted() {
    let cells = |texts: [u32; 3]| texts.map(|text| format!(r#"<c t="s"><v>{text}</v></c>"#)).concat();
    let rows = format!(
        r#"<row>{}</row><row><c><v>46.51</v></c><c><v>8.02</v></c><c t="s"><v>3</v></c></row>"#,
        cells([0, 1, 2])
    );
    let read = Job::new().sites(workbook(&[&rows], &["lat", "lon", "range", "2.000"])).read().unwrap();
    assert_eq!(read.hints, [Setting::SitesDecimalMark]);
}

#[test]
fn a_sheet_is_chosen_by_name_and_its_numbers_keep_their_type() {
    let sheet = |height: &str| {
        let header = r#"<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c><c r="C1" t="s"><v>2</v></c></row>"#;
        format!(
            r#"{header}<row r="2"><c r="A2" t="s"><v>3</v></c><c r="B2"><v>8.02</v></c><c r="C2"><v>{height}</v></c></row>"#
        )
    };
    let book = workbook(&[&sheet("1.125"), &sheet("7")], &["lat", "lon", "height", "46,51"]);
    let first = Job::new().sites(&book).read().unwrap();
    assert_eq!((&*first.sites, &*first.hints), ("46.5100,8.0200:1.125", &[Setting::Layer][..]));
    let second = Job::new()
        .sites(&book)
        .with(|reader| reader.ground = ProfileReader::new().with_layer("sheet 2"))
        .read()
        .unwrap();
    assert_eq!((&*second.sites, &*second.said), ("46.5100,8.0200:7", ""));
}

#[test]
fn a_header_of_two_rows_is_read_as_one() {
    let sheet = r#"<row r="1"><c r="A1" t="s"><v>0</v></c><c r="C1" t="s"><v>1</v></c></row>
        <row r="2"><c r="A2" t="s"><v>2</v></c><c r="B2" t="s"><v>3</v></c><c r="C2" t="s"><v>4</v></c></row>
        <row r="3"><c r="A3"><v>46.51</v></c><c r="B3"><v>8.02</v></c><c r="C3"><v>100</v></c></row>
        <mergeCell ref="A1:B1"/>"#;
    let book = workbook(&[sheet], &["Position", "Mast height", "Lat", "Lon", "ft"]);
    let read = Job::new().sites(book).read().unwrap();
    assert_eq!((&*read.sites, &*read.said), ("46.5100,8.0200:30.48", ""));
}

#[test]
fn well_known_text_may_have_no_break_spaces() {
    let list = "WKT,height\nPOINT\u{a0}(8.02\u{a0}46.51),30\nPOINT (8.01\u{202f}46.53),12.5";
    assert_eq!(Job::new().sites(list).read().unwrap().sites, SITES);
}

#[test]
fn json_behind_a_remark_is_refused_as_json() {
    for remark in ["// towers", "/* towers */", "```json"] {
        let list = format!("{remark}\n[\n  {{\"lat\": 46.51, \"lon\": 8.02}}\n]");
        assert_says(Job::new().sites(list).read().unwrap_err(), "sites:1: not valid JSON");
    }
}

#[test]
fn a_length_that_is_typed_as_text_is_no_header_for_the_formats_under_it() {
    let sheet = r#"<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c></row>
        <row><c><v>46.51</v></c><c><v>8.02</v></c><c t="s"><v>3</v></c></row>
        <row><c><v>46.53</v></c><c><v>8.01</v></c><c s="1"><v>50</v></c></row>"#;
    for typed in ["100 ft", "30.48 m", "100"] {
        let read = Job::new().sites(workbook(&[sheet], &["lat", "lon", "height", typed])).read().unwrap();
        assert_eq!(read.sites, "46.5100,8.0200:30.48 46.5300,8.0100:15.24", "{typed}");
    }
}

#[test]
fn minutes_or_seconds_carry_the_sign_of_zero_degrees() {
    for (west, east, metres) in [("0,-6,0", "0,6,0", 22_264.0), ("0,0,-36", "0,0,36", 2_226.0)] {
        let header = "lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec,elevation";
        let track = format!("{header}\n0,0,0,{west},5\n0,0,0,{east},6");
        let profile = ProfileReader::new().read("p", track.as_bytes()).unwrap();
        assert_eq!(profile.terrain().end().to_f64().round(), metres);
    }
}

#[test]
fn a_row_that_starts_with_a_failed_formula_is_no_comment() {
    for fault in ["#NUM!", "#NAME?", "#NULL!", "#REF!"] {
        let table = format!("x,y\n0,1\n{fault},50\n3,1");
        assert_eq!(ProfileReader::new().read("p", table.as_bytes()).unwrap_err().line(), Some(3), "{fault}");
    }
}

#[test]
fn a_second_shape_in_a_cell_is_refused() {
    let route = "WKT\n\"LINESTRING (8.005 46.505, 8.005 46.52) LINESTRING (8.005 46.52, 8.03 46.52)\"";
    let error = Job::new().route(route).read().unwrap_err();
    assert_says(&error, "several shapes");
    assert_eq!(error.line(), Some(2));
}

#[test]
fn the_altitude_mode_of_a_polygon_ends_with_it() {
    let list = "<kml><Placemark><MultiGeometry><Polygon><altitudeMode>relativeToGround</altitudeMode></Polygon>\
        <Point><coordinates>8.02,46.51,500</coordinates></Point></MultiGeometry></Placemark></kml>";
    assert_eq!(Job::new().sites(list).read().unwrap().sites, "46.5100,8.0200:0");
}

#[test]
fn a_second_list_of_like_records_is_warned_of() {
    let list = r#"{"fields": [{"id": "lat"}], "built": [{"lat": 46.51, "lon": 8.02}],
        "planned": [{"lat": 46.52, "lon": 8.02}, {"lat": 46.53, "lon": 8.02}]}"#;
    assert_says(Job::new().sites(list).read().unwrap().said, "sites:1: ignoring \"built\" among the lists");
}

#[test]
fn a_sequence_that_cannot_order_its_rows_is_warned_of() {
    for last in ["", "3"] {
        let route = format!("lat,lon,order\n46.505,8.005,1\n46.52,8.03,3\n46.52,8.005,2\n46.53,8.03,{last}");
        assert_says(
            Job::new().route(route).read().unwrap().said,
            "route:4: the rows are out of sequence, but stay so",
        );
    }
}

#[test]
fn a_unit_that_is_overruled_is_warned_of() {
    let said = |unit: &str| {
        Job::new().sites(format!("lat,lon,height_m,unit\n46.51,8.02,30,{unit}")).read().unwrap().said
    };
    assert_says(said("ft"), "ignoring \"unit\"");
    assert_eq!(said("metres"), "");

    let said = |unit: &str| {
        let track = format!("easting_{unit},northing_{unit},elevation\n424.8,5151.1,1\n425.8,5151.1,5");
        crate::said(
            ProfileReader::new().with_line_crs("EPSG:32632").read("p", track.as_bytes()).unwrap().notes(),
        )
    };
    assert_says(said("km"), "p:1: column \"easting_km\" is read in the unit of its coordinate system");
    assert_eq!(said("m"), "");
}

#[test]
fn a_small_s_after_a_blank_may_be_seconds() {
    let list = "lat,lon,height\n46d 30m 36 s,8d 1m 12 s,30\n46d31m48s,8d0m36s,12.5";
    assert_eq!(Job::new().sites(list).read().unwrap().sites, SITES);
}
