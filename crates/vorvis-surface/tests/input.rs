//! How surfaces, routes and towers are taken in, and what is refused.

use vorvis_surface::internal::{Hilltops, hilltops, isolation};
use vorvis_surface::{Error, Model, Route, Surface, Tower, Viewpoint};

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
    assert_eq!(route.summits(-1), Err(Error::NegativeDistance));

    // The window cuts the level top and the shoulder of the 4.
    let cut = vec![[3..5, 1..2], [6..8, 1..2]];
    assert_eq!(hilltops(&surface, 3..8, 0..5), Hilltops { summits: vec![[4, 3]], cut });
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
    let scene = |tower: Tower| route.viewsheds([Tower::at((0, 0)).unwrap(), tower], &Model::new());
    assert!(cause(scene(Tower::at((0, 21)).unwrap())).contains("viewpoint 1 is outside"));
    assert!(cause(scene(Viewpoint::at(21).unwrap().into())).contains("viewpoint 1 is outside"));
    assert!(
        cause(scene(Tower::at((10, 10)).unwrap().with_altitude(7).unwrap())).contains("below the ground")
    );
}

#[test]
fn heights_and_ranges_beyond_floats_are_still_exact() {
    let route = Route::new(&hill(), [(0, 0), (20, 0), (20, 20)]).unwrap();
    let seen = |tower: Tower| format!("{:?}", route.viewsheds([tower], &Model::new()).unwrap().get(0));
    let tower = Tower::at((0, 20)).unwrap().with_height("1e400").unwrap();
    assert_eq!(seen(tower.clone().with_range("1e401").unwrap()), "Some([[0, 40]])");
    assert_eq!(seen(tower.with_range("1e400").unwrap()), "Some([])");
}

#[test]
fn a_tower_keeps_its_viewpoint_wherever_it_stands() {
    let viewpoint =
        |x: i32| Viewpoint::at(x)?.with_height(3)?.with_range(9).map(|found| found.with_name("Mast"));
    let tower = Tower::from(viewpoint(17).unwrap());
    assert_eq!((tower.position(), tower.point()), (Some(&17.into()), None));
    let tower = tower.with_point((5, 5)).unwrap();
    assert_eq!(
        (tower.position(), tower.height(), tower.range(), tower.name()),
        (None, Some(&3.into()), Some(&9.into()), Some("Mast"))
    );
    let viewsheds =
        Route::new(&hill(), [(0, 0), (20, 0)]).unwrap().viewsheds([tower], &Model::new()).unwrap();
    assert_eq!(viewsheds.viewpoints(), [viewpoint(5).unwrap()]);
}

#[test]
fn of_two_legs_that_are_as_near_the_first_gives_the_position() {
    let plain = Surface::new([2, 2], [-9e5, 9e5], [9e5, 9e5], &[0; 4]).unwrap();
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        // Out and partly back along one line, so that the two distances round differently.
        let way = [0; 2].map(|_| rng.f64() * 8.0 + 1.0).map(|metres| (metres * 1000.0).round() / 1000.0);
        let at = |steps: i32| (-way[0] * f64::from(steps), way[1] * f64::from(steps));
        let route = Route::new(&plain, [at(0), at(rng.i32(70_000..90_000)), at(rng.i32(1..9_000))]).unwrap();
        let (east, north) = at(40_000);
        let viewsheds =
            route.viewsheds([Tower::at((east + rng.f64() * 3e4, north)).unwrap()], &Model::new()).unwrap();
        assert!(viewsheds.viewpoints()[0].x().to_f64() < route.bends().nth(1).unwrap().0);
    }
}

#[test]
fn a_route_past_the_limit_is_refused_before_it_is_cut() {
    let to_and_fro = (0..Route::MAX_VERTICES + 2).map(|at| (at % 2, 30));
    assert_eq!(Route::new(&hill(), to_and_fro).unwrap_err(), Error::TooManyPieces);
}

#[test]
fn a_tower_on_a_void_is_told_so() {
    let surface = Surface::new([3, 2], [0.0, 1.0], [1.0, 1.0], &[0.0, 0.0, 0.0, 0.0, 0.0, f64::NAN]).unwrap();
    let route = Route::new(&surface, [(0, 0), (0, 1)]).unwrap();
    assert!(
        cause(route.viewsheds([Tower::at((1.9, 0.1)).unwrap()], &Model::new()))
            .contains("stands on or beside the void at column 2, row 1")
    );
}

#[test]
fn isolation_is_the_distance_to_the_nearest_higher_centre_in_the_window() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let heights: Vec<u16> = (0..70 * 45).map(|_| rng.u16(..3000) / rng.u16(1..100)).collect();
    let surface = Surface::new([70, 45], [0.0; 2], [3.0, 5.0], &heights)
        .unwrap()
        .with_clutter(|_, row| row as f64)
        .unwrap();
    let cells = || (5..61usize).flat_map(|column| (0..40usize).map(move |row| [column, row]));
    let height = |[column, row]: [usize; 2]| heights[row * 70 + column];
    for cell in cells().filter(|&cell| height(cell) > 60) {
        let distance = |other: [usize; 2]| {
            (3.0 * other[0].abs_diff(cell[0]) as f64).hypot(5.0 * other[1].abs_diff(cell[1]) as f64)
        };
        let expected =
            cells().filter(|&other| height(other) > height(cell)).map(distance).fold(f64::INFINITY, f64::min);
        assert_eq!(isolation(&surface, cell, 5..61, 0..40) as f32, expected as f32);
    }
}

#[test]
fn a_peak_on_a_strip_between_voids_hides_what_is_behind_it() {
    let centre = |column: usize, row: usize| {
        [column as f64, -(row as f64), if row == 1 { [0.0, 0.0, 2.0, 0.0, 0.0][column] } else { f64::NAN }]
    };
    let route = Route::new(&Surface::from_fn([5, 3], centre).unwrap(), [(0, -1), (4, -1)]).unwrap();
    let viewsheds = route.viewsheds([Tower::at((0, -1)).unwrap()], &Model::new()).unwrap();
    assert_eq!(format!("{:?}", viewsheds.get(0)), "Some([[0, 2]])");
}
