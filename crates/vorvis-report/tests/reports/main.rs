//! Every format says what the answer says, and puts it where it is.

mod routes;
mod sightlines;
mod siting;

use std::collections::BTreeMap;

use quick_xml::events::Event;
use serde_json::Value;
use vorvis::{Model, Route, Scene, Surface, Tower, Voronoi};
use vorvis_common::internal::{Course, Place, Plane};
use vorvis_report::{Format, Profile, Question, Report, Unit, Units};

const CENTRE: Place = Place { latitude: 46.0, longitude: 8.0 };

fn metres() -> Units {
    Units::new(Unit::Metre, Unit::Metre)
}

fn nearest() -> Question {
    Question::Voronoi(Voronoi::new())
}

/// Level ground at 100 m, from 0 to 2,000 m east and north.
fn plain() -> Surface {
    Surface::from_fn([21, 21], |column, row| [100.0 * column as f64, 2000.0 - 100.0 * row as f64, 100.0])
        .unwrap()
}

/// 1,000 m east from the plane's centre, and then 1,000 m north.
fn road() -> Route {
    Route::new(&plain(), [(0, 0), (1000, 0), (1000, 1000)]).unwrap()
}

fn tower(name: &str, point: (i32, i32)) -> Tower {
    Tower::at(point).unwrap().with_height(10).unwrap().with_name(name)
}

fn scene(towers: impl IntoIterator<Item = Tower>) -> Scene {
    Scene::on_route(&road(), towers, &Model::new()).unwrap()
}

fn on_earth(route: Route) -> Profile {
    let plane = Plane::new(CENTRE);
    let stops: Vec<_> = route.bends().map(|(x, point)| (x, plane.place(point))).collect();
    let mut profile = Profile::of_route("road", route, metres());
    (profile.0.course, profile.0.plane) = (Some(Course::new(&stops).into()), Some(plane));
    profile
}

/// Checks a place by geodesics from the plane's centre, which owe nothing to the projection.
#[track_caller]
fn assert_at([latitude, longitude]: [f64; 2], [east, north]: [f64; 2]) {
    let place = Place { latitude, longitude };
    let to_the_north = CENTRE.heading_for(Place { latitude: 47.0, ..CENTRE })(5000.0);
    assert!((place.metres_to(CENTRE) - east.hypot(north)).abs() < 0.01, "{place:?}");
    assert!((place.metres_to(to_the_north) - east.hypot(5000.0 - north)).abs() < 0.01, "{place:?}");
    assert!(longitude > CENTRE.longitude - 1e-7, "{place:?}");
}

fn text(report: &Report<'_>, format: Format) -> String {
    let mut out = Vec::new();
    report.write(format, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

fn json(report: &Report<'_>, format: Format) -> Value {
    serde_json::from_str(&text(report, format)).unwrap()
}

type Row = BTreeMap<String, String>;

/// The rows of a table, which must be rectangular, by the names of its columns.
fn rows(csv: &str) -> Vec<Row> {
    let rows = csv::Reader::from_reader(csv.as_bytes()).into_deserialize();
    rows.collect::<Result<_, _>>().unwrap()
}

fn pair(row: &Row, names: [&str; 2]) -> [f64; 2] {
    names.map(|name| row[name].parse().unwrap())
}

/// The text of each element of each placemark, by its tag. The document must be well formed.
fn placemarks(kml: &str) -> Vec<Row> {
    let (mut reader, mut placemarks) = (quick_xml::Reader::from_str(kml), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(start) if start.name() == quick_xml::name::QName("Placemark") => {
                let range = reader.read_to_end(start.name()).unwrap();
                let inner = kml[range.start as usize..range.end as usize].split('<');
                let elements = inner.filter_map(|element| element.split_once('>'));
                placemarks.push(elements.map(|(tag, text)| (tag.into(), text.into())).collect());
            }
            Event::Eof => return placemarks,
            _ => {}
        }
    }
}
