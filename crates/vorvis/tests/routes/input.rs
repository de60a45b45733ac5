//! How surfaces, routes and towers are taken in, and what is refused.

use vorvis::errors::VoronoiError;
use vorvis::{Metric, Model, Number, Route, Scene, Surface, Tower, Viewpoint, Voronoi};

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

fn hill() -> Surface {
    Surface::new([3, 3], [0.0, 20.0], [10.0, 10.0], &[0, 0, 0, 0, 8, 0, 0, 0, 0]).unwrap()
}

fn cause<T: std::fmt::Debug, E: ToString>(outcome: Result<T, E>) -> String {
    outcome.map_err(|error| error.to_string()).unwrap_err()
}

#[test]
fn squares_are_split_from_south_west_to_north_east() {
    assert_eq!(hill().height_at((5, 5)), Some(4.into()));
    assert_eq!(hill().height_at((15, 5)), Some(0.into()));
    assert_eq!(hill().height_at((21, 5)), None);
}

#[test]
fn points_and_legs_are_rounded_to_thousandths_and_still_points_dropped() {
    let route =
        Route::new(&hill(), [("0", "0"), ("0.0004", "0"), ("1", "1"), ("1.0005", "1"), ("0", "0")]).unwrap();
    let positions: Vec<f64> = route.bends().map(|bend| bend.0).collect();
    assert_eq!(positions, [0.0, 1.414, 1.415, 2.83]);

    let measured = Route::builder([(0, 0), (5, 0), (10, 0), (20, 0)]).unwrap();
    let route = measured
        .with_leg_lengths(|from, to| if to == 1 { 0.0004 } else { (to - from) as f64 })
        .build(&hill());
    assert_eq!(
        route.unwrap().bends().collect::<Vec<_>>(),
        [(0.0, [0.0, 0.0]), (2.0, [10.0, 0.0]), (3.0, [20.0, 0.0])]
    );
}

#[test]
fn another_unit_scales_positions_heights_and_ranges() {
    let [metres, kilometres] = ["1", "1000"].map(|unit| {
        let length = |metres: i32| Number::from(metres) / number(unit);
        let route = Route::new(&hill().in_unit(unit).unwrap(), [(0, 0), (20, 0), (20, 20)]).unwrap();
        let tower =
            Tower::at((5, 15)).unwrap().with_altitude(length(6)).unwrap().with_range(length(19)).unwrap();
        let scene =
            Scene::on_route(&route, [tower], &Model::new().with_target_height(length(1)).unwrap()).unwrap();
        let mut lengths: Vec<f64> =
            scene.colored_map().regions().map(|region| region.end().to_f64()).collect();
        lengths.extend([
            scene.min_range().overall().unwrap().distance(),
            scene.viewpoints()[0].height().to_f64(),
        ]);
        lengths
    });
    assert!(metres.len() > 3 && metres.len() == kilometres.len());
    assert!(
        metres.iter().zip(kilometres).all(|(metres, kilometres)| (metres / kilometres - 1000.0).abs() < 1e-9)
    );
}

#[test]
fn the_sea_raises_low_centres_and_leaves_voids() {
    let surface = Surface::new([2, 2], [0.0, 1.0], [1.0, 1.0], &[-5.0, 3.0, f64::NAN, 0.5]).unwrap();
    let flooded = surface.with_sea_level(1).unwrap();
    let heights =
        [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(column, row)| flooded.centre(column, row).unwrap()[2]);
    assert_eq!(format!("{heights:?}"), "[1.0, 3.0, NaN, 1.0]");
}

#[test]
fn summits_are_peaks_and_the_middles_of_level_tops_in_order_along_the_route() {
    #[rustfmt::skip]
    let heights = [
        9, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
        0, 0, 5, 5, 5, 0, 3, 3, 4, 0, 0,
        0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 7,
        0, 2, 0, 0, 1, 0, 0, 0, 0, 6, 0,
        0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    ];
    let surface = Surface::new([11, 5], [0.0, 4.0], [1.0, 1.0], &heights).unwrap();
    let route = Route::new(&surface, [(10, 0), (0, 0)]).unwrap();
    let at = |points: &[(i32, i32)]| points.iter().map(|point| Tower::at(point).unwrap()).collect::<Vec<_>>();
    assert_eq!(route.summits(3).unwrap(), at(&[(8, 3), (4, 1), (3, 3), (1, 1)]));
    assert_eq!(route.summits("2.999").unwrap(), at(&[(4, 1), (1, 1)]));
}

#[test]
fn what_cannot_be_a_scene_is_refused_with_its_cause() {
    assert!(cause(Surface::new([1, 2], [0.0; 2], [1.0; 2], &[0, 0])).contains("two rows"));
    assert!(cause(Surface::new([2, 2], [0.0; 2], [1.0; 2], &[0, 0])).contains("2 heights, where 4"));
    assert!(cause(Surface::new([2, 2], [0.0; 2], [1.0, -1.0], &[0; 4])).contains("folds"));
    assert!(cause(Surface::new([2, 2], [f64::NAN; 2], [1.0; 2], &[0; 4])).contains("1,000 km"));
    assert!(
        cause(Surface::new([2, 2], [0.0; 2], [1.0; 2], &[0.0, 0.0, 0.0, 1e300])).contains("column 1, row 1")
    );
    assert!(cause(Surface::from_fn([usize::MAX; 2], |_, _| [0.0; 3])).contains("at most"));

    assert!(cause(Route::new(&hill(), [(1, 1), (1, 1)])).contains("two different points"));
    assert!(cause(Route::new(&hill(), [(1.0, 1.0), (2.0, 2.0), (1e300, 0.0)])).contains("at point 2"));
    let bowed = Surface::from_fn([3, 2], |column, row| {
        [column as f64, [2.0, 1.0, 2.0][column] * (1 - row) as f64, 0.0]
    });
    assert!(cause(Route::new(&bowed.unwrap(), [(0, 2), (2, 2)])).contains("leaves the surface"));

    let route = Route::new(&hill(), [(0, 0), (20, 0)]).unwrap();
    let scene = |tower: Tower| Scene::on_route(&route, [Tower::at((0, 0)).unwrap(), tower], &Model::new());
    assert!(cause(scene(Tower::at((0, 21)).unwrap())).contains("viewpoint 1 is outside"));
    assert!(cause(scene(Viewpoint::at(21).unwrap().into())).contains("viewpoint 1 is outside"));
    assert!(
        cause(scene(Tower::at((10, 10)).unwrap().with_altitude(7).unwrap())).contains("below the ground")
    );
    let scene = scene(Tower::at((5, 5)).unwrap()).unwrap();
    for metric in [Metric::Terrain, Metric::Link] {
        let refusal = Voronoi::new().with_metric(metric).try_map(scene.viewsheds()).unwrap_err();
        assert_eq!(refusal, VoronoiError::MetricNeedsProfile);
    }
}

#[test]
fn heights_and_ranges_beyond_floats_are_still_exact() {
    let route = Route::new(&hill(), [(0, 0), (20, 0), (20, 20)]).unwrap();
    let seen = |tower: Tower| {
        format!("{:?}", Scene::on_route(&route, [tower], &Model::new()).unwrap().viewsheds().get(0))
    };
    let tower = Tower::at((0, 20)).unwrap().with_height("1e400").unwrap();
    assert_eq!(seen(tower.clone().with_range("1e401").unwrap()), "Some([[0, 40]])");
    assert_eq!(seen(tower.with_range("1e400").unwrap()), "Some([])");
}
