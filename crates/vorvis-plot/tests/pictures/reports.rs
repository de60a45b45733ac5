//! What a reader who never saw the command is told.

use std::time::Duration;

use vorvis::{Links, Model, Route, Sector, Siting, Survey};

use super::plans::{numbers, road_past_a_wall, road_with, tower, wall};
use super::*;

#[test]
fn a_title_heads_the_picture_and_the_page_has_the_whole_report() {
    let (profile, scene) = road_with([tower("West <b>", (200, 600))]);
    let report = Report::new(&profile, &scene, nearest());
    let plot = Plot::new(&report).unwrap().with_title("Roads & rails");
    let opening = "Roads &amp; rails|The nearest viewpoint in sight: wall. Masts 10 m tall, targets on the ground, no limit";
    assert!(texts(&plot.to_svg()).contains(opening), "{}", texts(&plot.to_svg()));
    let page = texts(plot.to_html().split("<article>").nth(1).unwrap());
    for part in [
        "|Viewpoints|#|Name|",
        "|0|West &lt;b&gt;|200.00|",
        "|Gaps|Gap from (m)|To (m)|Length (m)|1000.00|2000.00|1000.00|Assumptions|",
        "|Earth|A flat Earth.",
    ] {
        assert!(page.contains(part), "{part}: {page}");
    }
}

#[test]
fn a_gap_too_short_to_draw_is_drawn_and_counted() {
    let terrain = Terrain::new([(0, 0), (50_000, 0), (50_001, -9), (50_002, 0), (100_000, 0)]).unwrap();
    let scene = Scene::new(&terrain, [Viewpoint::at(0).unwrap().with_name("A")]).unwrap();
    let svg = draw(&scene, nearest(), |plot| plot.to_svg()).unwrap();
    assert!(texts(&svg).contains("|hidden (0.1%)|A (99.9%)|"), "{}", texts(&svg));
    assert!(svg.contains(r##"d="M569.3 62H570.7V380H569.3z" fill="#20232a""##), "{svg}");
}

#[test]
fn the_key_lists_every_tower_that_serves() {
    let (profile, scene) = road_with((0..60).map(|at| tower(&format!("T{at}"), (15 * at, 20))));
    let all = texts(&Plot::new(&Report::new(&profile, &scene, nearest())).unwrap().to_svg());
    let key = all.split("What each tower serves").nth(1).unwrap();
    assert!((0..60).all(|at| key.contains(&format!("|T{at}|"))), "{key}");
    let shares =
        key.split('|').filter_map(|text| text.strip_suffix('%')?.replace('.', "").parse::<u32>().ok());
    assert!(shares.sum::<u32>() == 500 && all.contains("|hidden|50.0%|"), "{key}");
}

#[test]
fn the_curve_is_against_cost_where_costs_differ() {
    let (profile, scene) = road_past_a_wall();
    let siting = Siting::new().with_costs([1_000_000, 250_000]).unwrap();
    let plan = siting.solve(scene.viewsheds()).unwrap();
    let curve = siting.cost_curve_on(scene.viewsheds(), plan.chosen(), Duration::from_secs(60)).unwrap();
    let svg =
        Plot::new(&Report::of_plan(&profile, &scene, &plan).unwrap().with_curve(&curve)).unwrap().to_svg();
    assert!(
        ["it costs 1,250,000", "|1,000,000|", "Cost of new towers"]
            .iter()
            .all(|text| texts(&svg).replace('|', " ").contains(&text.replace('|', " ")))
    );
    // Half of the road costs a fifth as much as all of it, and no budget between buys more.
    let points = numbers(&svg, "d", &["stroke=\"#0072b2\"", "\"1.5\""]);
    assert!(
        points.len() == 10
            && points[5] == points[7]
            && (5.0 * (points[4] - points[0]) - (points[8] - points[0])).abs() < 1.0,
        "{points:?}"
    );
}

#[test]
fn a_sector_points_where_its_tower_looks() {
    let (profile, scene) = road_with([tower("West", (200, 600)).with_sector(Sector::new(135, 90).unwrap())]);
    let svg =
        Plot::new(&Report::new(&profile, &scene, nearest())).unwrap().to_svg().replace("A34 34 0 0 1", "");
    let [x, y] = ["cx", "cy"].map(|axis| numbers(&svg, axis, &["r=\"5.3\""])[0]);
    let wedge = numbers(&svg, "d", &["#0072b2", "fill-opacity=\"0.55\""]);
    assert!(
        wedge.len() == 6
            && wedge.iter().zip([x, y, x + 34.0, y, x, y + 34.0]).all(|(a, b)| (a - b).abs() < 0.2),
        "{wedge:?}"
    );
}

#[test]
fn clutter_stands_on_the_ground_of_strips_and_paths() {
    // It is a quarter as high as the wall.
    let forest = wall().with_clutter(|column, _| if column == 10 { 50.0 } else { 0.0 }).unwrap();
    let road = Route::new(&forest, [(0, 0), (2000, 0)]).unwrap();
    let towers = [tower("West", (200, 600)), tower("East", (1800, 600))];
    let scene = Scene::on_route(&road, towers.clone(), &Model::new()).unwrap();
    let (profile, lines) = (
        Profile::of_route("wall", road, Units::default()),
        Survey::new().on_surface(&forest, towers, &Model::new()).unwrap(),
    );
    for report in [Report::new(&profile, &scene, nearest()), Report::of_sightlines(&profile, &lines)] {
        let svg = Plot::new(&report).unwrap().to_svg();
        let strip = svg.split("heights drawn").nth(1).unwrap();
        let [ground, top] = ["id=\"ground\"", "#7fae72"].map(|mark| numbers(strip, "d", &[mark]));
        let rise = |line: &[f64], half: f64| {
            let west = line.chunks(2).filter(|at| at[0] < line[0] + half * (line[line.len() - 2] - line[0]));
            west.map(|at| line[3] - at[1]).fold(0.0, f64::max)
        };
        assert!((rise(&top, 0.35) / rise(&ground, 1.0) - 0.25).abs() < 0.01 && rise(&ground, 0.35) == 0.0);
    }
}

#[test]
fn a_connected_plan_has_its_links_and_its_relay() {
    let short_sighted = |name: &str, east: i32| tower(name, (east, 900)).with_range(1).unwrap();
    let (profile, scene) = road_with([
        short_sighted("Spare", 0),
        tower("West", (200, 600)),
        short_sighted("Relay", 1000),
        tower("East", (1800, 600)),
    ]);
    let plan =
        Siting::new().with_links(Links::new([[0, 1], [1, 2], [2, 3]])).solve(scene.viewsheds()).unwrap();
    let svg = Plot::new(&Report::of_plan(&profile, &scene, &plan).unwrap()).unwrap().to_svg();
    assert!(texts(&svg).contains("|2 links|1 relay|1 other candidate|"), "{}", texts(&svg));
    let [x, y] = ["cx", "cy"].map(|axis| numbers(&svg, axis, &["#0072b2", "r=\"5.3\""])[0]);
    let links = numbers(&svg, "d", &["#12395b"]);
    let scale = (links[6] - x) / 1600.0;
    let relay = [x + 800.0 * scale, y - 300.0 * scale];
    let expected = [[x, y], relay, relay, [links[6], y]].concat();
    assert!(links.len() == 8 && links.iter().zip(expected).all(|(a, b)| (a - b).abs() < 0.3), "{links:?}");
}

#[test]
fn the_key_of_a_low_curve_is_above_it() {
    let (profile, scene) = road_with([tower("West", (200, 0)).with_range(150).unwrap()]);
    let plan = Siting::new().solve(scene.viewsheds()).unwrap();
    let curve = Siting::new().curve(scene.viewsheds(), plan.chosen(), Duration::from_secs(60)).unwrap();
    let svg =
        Plot::new(&Report::of_plan(&profile, &scene, &plan).unwrap().with_curve(&curve)).unwrap().to_svg();
    let highest = numbers(&svg, "d", &["stroke=\"#0072b2\"", "\"1.5\""])[3];
    for label in ["proven best", "all candidates"] {
        let tag = svg.split(label).next().unwrap().rsplit('<').next().unwrap();
        let baseline: f64 = tag.split(" y=\"").nth(1).unwrap().split('"').next().unwrap().parse().unwrap();
        assert!(svg.contains(label) && baseline < highest - 4.0, "{label}: {tag}");
    }
}
