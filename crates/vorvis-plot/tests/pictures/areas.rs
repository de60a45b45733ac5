//! The pictures of areas.

use vorvis::{Area, AreaMap, AreaScene, Model, Surface, Tower};
use vorvis_report::Answer;
use vorvis_report::internal::{CellMap, Found, Ground, Shape};

use super::plans::{tower, wall};
use super::*;

pub(crate) fn answer(area: &Area, towers: Vec<Tower>, question: Question) -> (Answer, AreaMap) {
    let scene = AreaScene::new(area, towers, &Model::new()).unwrap();
    let cells = scene.map(question.on_area().unwrap()).unwrap();
    let found = Found::Area(CellMap { scene, question, cells: cells.clone() });
    (Answer::new(&Ground::new("hills", Shape::Area(area.clone()), Units::default()), found, None), cells)
}

pub(crate) fn west_and_east() -> Vec<Tower> {
    vec![tower("West", (200, 600)), tower("East", (1800, 600))]
}

/// Part of a rough grid that is turned and sheared, with a void and a hole.
pub(crate) fn turned_hills() -> Area {
    let centre = |column: usize, row: usize| {
        let (across, down) = (column as f64 - 8.0, row as f64 - 6.0);
        let height =
            if [column, row] == [9, 2] { f64::NAN } else { ((column * 7 + row * 11) % 5 * 6) as f64 };
        [1000.0 + 150.0 * across + (60.0 + across) * down, 600.0 + 70.0 * across - 140.0 * down, height]
    };
    let surface = Surface::from_fn([17, 13], centre).unwrap();
    Area::within(&surface, 2..16, 1..11).unwrap().with_mask(|column, row| [column, row] != [4, 4])
}

fn svg(area: &Area, towers: Vec<Tower>, question: Question) -> String {
    Plot::new(&Report::of(&answer(area, towers, question).0)).unwrap().to_svg()
}

#[test]
fn the_key_has_each_share_of_the_cells() {
    // Of 31 columns, West serves 15 and the wall's top, where it has the lower number. East serves the rest.
    let area = Area::new(&wall()).unwrap();
    let owners = texts(&svg(&area, west_and_east(), nearest()));
    assert!(owners.contains("|hidden|0.0%|West|51.6%|East|48.4%|"), "{owners}");
    let counts = texts(&svg(&area, west_and_east(), Question::Colored));
    assert!(counts.contains("|seen by 1: no spare|96.8%|seen by 2|3.2%|"), "{counts}");
    let alone = texts(&svg(&area, vec![tower("West", (200, 600))], Question::Visible));
    assert!(alone.contains("|hidden|48.4%|visible|51.6%|"), "{alone}");
    let heights = texts(&svg(&area, vec![tower("West", (200, 600))], Question::HeightNeeded));
    assert!(heights.contains("|seen on the ground|51.6%|"), "{heights}");
    // From West's eye to the south end of the wall's top: 800 m east, 1,100 m south and 190 m up.
    assert!(texts(&svg(&area, west_and_east(), Question::MinRange)).contains("r* ≈ 1.37 km"));
}

#[test]
fn every_map_is_well_formed_with_voids_and_with_no_towers() {
    let order_two = Question::Voronoi(Voronoi::new().with_order(2).unwrap());
    for question in [order_two, Question::Viewsheds, Question::HeightNeeded, Question::MinRange] {
        assert_well_formed(&svg(&turned_hills(), west_and_east(), question));
    }
    assert_well_formed(&svg(&turned_hills(), Vec::new(), Question::Viewsheds));
}

#[test]
fn ground_under_clutter_has_a_colour_of_its_own() {
    let forest = wall().with_clutter(|column, _| if column < 3 { 20.0 } else { 0.0 }).unwrap();
    let key = texts(&svg(&Area::new(&forest).unwrap(), west_and_east(), Question::Visible));
    assert!(key.contains("|hidden|9.7%|9.7% is under trees or buildings|"), "{key}");
}

#[test]
fn rough_cells_finer_than_a_pixel_make_small_files() {
    let centre = |column: usize, row: usize| {
        [2.0 * column as f64, 1200.0 - 2.0 * row as f64, (column * row % 7) as f64 / 40.0]
    };
    let area = Area::new(&Surface::from_fn([1_600, 330], centre).unwrap()).unwrap();
    let (answer, _) = answer(&area, west_and_east(), nearest());
    let report = Report::of(&answer);
    let plot = Plot::new(&report).unwrap();
    assert!(plot.to_svg().len() < 400_000 && plot.to_html().len() < 2_500_000);
}

#[test]
fn the_table_of_heights_never_rounds_to_all_and_has_none_if_nothing_is_in_reach() {
    let level = Surface::from_fn([61, 61], |column, row| [column as f64, 60.0 - row as f64, 0.0]).unwrap();
    let table = |tower: Tower| {
        let (answer, _) = answer(&Area::new(&level).unwrap(), vec![tower], Question::HeightNeeded);
        let mut out = Vec::new();
        Report::of(&answer).write(vorvis_report::Format::Table, &mut out).unwrap();
        String::from_utf8(out).unwrap()
    };
    // Only the opposite corner is out of reach.
    let nearly_all = table(Tower::at((0, 0)).unwrap().with_range(84.5).unwrap());
    assert!(nearly_all.contains("In reach:     99.9%") && nearly_all.contains("Height:"), "{nearly_all}");
    let none = table(Tower::at((0.5, 0.5)).unwrap().with_range(0.1).unwrap());
    assert!(none.contains("In reach:     0.0%") && !none.contains("Height:"), "{none}");
}
