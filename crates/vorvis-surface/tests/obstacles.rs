//! Clutter and sectors where they can be worked out by hand. The facade's tests hold them against the reference.

use vorvis_surface::{Error, Model, Route, Sector, Surface, Terrain, Tower};

fn plain() -> Surface {
    Surface::new([5, 5], [-20.0, 20.0], [10.0; 2], &[0; 25]).unwrap()
}

fn seen(route: &Route, tower: Tower, target_height: i32) -> String {
    let viewsheds =
        route.viewsheds([tower], &Model::new().with_target_height(target_height).unwrap()).unwrap();
    format!("{:?}", viewsheds.get(0).unwrap())
}

#[test]
fn a_sector_holds_its_edges_and_the_point_below_the_eye() {
    let across = Route::new(&plain(), [(-20, 10), (20, 10)]).unwrap();
    let through = Route::new(&plain(), [(-20, 0), (20, 0)]).unwrap();
    let facing = |azimuth: i32, beam: &str| {
        Tower::at((0, 0)).unwrap().with_sector(Sector::new(azimuth, beam).unwrap())
    };
    assert_eq!(seen(&across, facing(0, "90"), 0), "[[10, 30]]");
    assert_eq!(seen(&across, facing(-180, "270"), 0), "[[0, 10], [30, 40]]");
    assert_eq!(seen(&across, facing(45, "1e-12"), 0), "[[30, 30]]");
    assert_eq!(seen(&across, facing(225, "1e-12"), 0), "[]");
    assert_eq!(seen(&across, facing(0, "359.999999999999"), 0), "[[0, 40]]");
    assert_eq!(seen(&through, facing(0, "90"), 0), "[[20, 20]]");
    assert_eq!(seen(&through, facing(45, "90"), 0), "[[20, 40]]");
    assert_eq!(seen(&through, facing(180, "180"), 0), "[[0, 40]]");
    let turned = Sector::new(0, 90).unwrap().with_north(45).unwrap();
    assert_eq!(seen(&across, Tower::at((0, 0)).unwrap().with_sector(turned), 0), "[[20, 40]]");
}

#[test]
fn a_void_outside_the_sector_does_not_matter() {
    let surface = Surface::from_fn([9, 5], |column, row| {
        [column as f64, -(row as f64), if (column, row) == (6, 2) { f64::NAN } else { 0.0 }]
    });
    let route = Route::new(&surface.unwrap(), [(0, 0), (8, 0)]).unwrap();
    let tower = Tower::at((4, -4)).unwrap();
    assert!(route.viewsheds([tower.clone()], &Model::new()).is_err());
    assert_eq!(seen(&route, tower.with_sector(Sector::new(315, 90).unwrap()), 0), "[[0, 4]]");
}

#[test]
fn eyes_and_targets_stay_on_the_ground_under_the_top() {
    let wood = plain().with_clutter(|column, _| if column >= 3 { 8.0 } else { 0.0 }).unwrap();
    let route = Route::new(&wood, [(-20, 0), (20, 0)]).unwrap();
    assert_eq!(route.top(), &Terrain::new([(0, 0), (10, 0), (20, 0), (30, 8), (40, 8)]).unwrap());
    assert_eq!([0, 2, 8].map(|height| route.length_under_top(height).unwrap()), [20.0, 17.5, 0.0]);
    let mast = |east: i32, height: i32| Tower::at((east, 0)).unwrap().with_height(height).unwrap();
    assert_eq!(seen(&route, mast(-20, 30), 2), "[[0, 45/2]]");
    assert_eq!(seen(&route, mast(20, 8), 8), "[[0, 40]]");
    assert_eq!(seen(&route, mast(20, 7), 100), "[]");

    let tunnel =
        Route::builder([(10, 0), (20, 0)]).unwrap().with_heights([-10, 10]).unwrap().build(&wood).unwrap();
    assert_eq!(tunnel.length_under_top(0), Ok(4.0));
}

#[test]
fn a_clearing_takes_the_centres_within_its_distance_and_no_others() {
    let bare = Surface::new([60, 40], [0.0; 2], [1.0; 2], &[0; 2400]).unwrap();
    let wood = bare.with_clutter(|column, _| 1.0 + column as f64 / 1000.0).unwrap();
    let route = Route::new(&wood, [(10, -10), (40, -10), (40, -25)]).unwrap().with_clearing(5).unwrap();
    for (column, row) in (0..60usize).flat_map(|column| (0..40usize).map(move |row| (column, row))) {
        let squared = |(x, y): (usize, usize)| x.abs_diff(column).pow(2) + y.abs_diff(row).pow(2);
        let is_near = squared((column.clamp(10, 40), 10)).min(squared((40, row.clamp(10, 25)))) <= 25;
        assert_eq!(
            route.surface().clutter(column, row),
            if is_near { Some(0.0) } else { wood.clutter(column, row) }
        );
    }
    assert_eq!(route.top(), route.ground());
    assert_eq!(route.with_clearing(-1).unwrap_err(), Error::NegativeDistance);
}

#[test]
fn clutter_rises_with_the_sea_and_bad_values_are_refused() {
    let flooded = plain().with_clutter(|_, row| [f64::NAN, 2.0][row % 2]).unwrap().with_sea_level(3).unwrap();
    assert_eq!(
        [flooded.clutter(0, 0), flooded.clutter(0, 1), flooded.clutter(5, 0)],
        [Some(0.0), Some(2.0), None]
    );
    assert_eq!(flooded.centre(0, 1), Some([-20.0, 10.0, 3.0]));
    for bad in [-0.001, 2e6, f64::INFINITY] {
        let refusal =
            plain().with_clutter(|column, row| if (column, row) == (3, 1) { bad } else { 0.0 }).unwrap_err();
        assert!(matches!(refusal, Error::ClutterHeight { cell: [3, 1], .. }));
    }
    assert_eq!([0.0, -5.0, 360.1].map(|beam| Sector::new(0, beam)), [const { Err(Error::BeamWidth) }; 3]);
}
