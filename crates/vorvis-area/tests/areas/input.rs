//! Areas and their weights, bad input, progress and subsets, on level ground.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use vorvis_area::{Area, AreaKind, AreaMap, AreaScene, Error, Model, Surface, Tower};

/// Level cells of 10 m by 20 m, with a void at column 3, row 2.
fn plain() -> Surface {
    let centre = |column: usize, row: usize| {
        [10.0 * column as f64, -20.0 * row as f64, if [column, row] == [3, 2] { f64::NAN } else { 0.0 }]
    };
    Surface::from_fn([100, 70], centre).unwrap()
}

fn towers_on_the_first_row(count: usize) -> AreaScene {
    let towers = (0..count).map(|at| Tower::at((at as i64 % 990, 0)).unwrap());
    AreaScene::new(&Area::new(&plain()).unwrap(), towers, &Model::new()).unwrap()
}

#[test]
fn voids_count_only_within_the_mask_and_weigh_nothing() {
    let area = Area::within(&plain(), 2..100, 1..70).unwrap();
    assert_eq!((area.origin(), area.size(), area.voids()), ([2, 1], [98, 69], 1));
    assert_eq!(area.total().square_metres(), 200.0 * (98.0 * 69.0 - 1.0));
    assert_eq!(
        [[1, 1], [97, 68], [98, 0]].map(|[column, row]| area.contains(column, row)),
        [false, true, false]
    );
    let eastern = area.with_mask(|column, _| column > 1);
    assert_eq!((eastern.voids(), eastern.total().cells()), (0, 96 * 69));
    assert_eq!(eastern.weights().unwrap()[..3], [0, 0, 200_000_000]);
}

#[test]
fn cells_take_their_true_areas() {
    let area = Area::within(&plain(), 10..100, 5..70).unwrap();
    let shrinking = area.clone().with_cell_areas(|_, row| 100.0 - row as f64).unwrap();
    assert_eq!(shrinking.total().square_metres(), 90.0 * f64::from((36..=100).sum::<i32>()));
    for bad in [0.0, -1.0, f64::NAN, 1e13] {
        let error = area.clone().with_cell_areas(|_, row| if row < 7 { 1.0 } else { bad }).unwrap_err();
        assert!(matches!(error, Error::CellArea { cell: [32, 7], .. }), "{error}");
    }
}

#[test]
fn bad_requests_are_refused() {
    for (columns, rows) in [(0..101, 0..70), (0..100, 70..71), (5..5, 0..70)] {
        assert_eq!(Area::within(&plain(), columns, rows).err(), Some(Error::AreaOutside));
    }
    let stand = |point| AreaScene::new(&Area::new(&plain())?, [Tower::at(point)?], &Model::new());
    assert!(matches!(stand((-1, 0)), Err(Error::Surface(vorvis_surface::Error::TowerOutside { .. }))));
    assert!(matches!(
        stand((31, -41)),
        Err(Error::Surface(vorvis_surface::Error::VoidInSight { cell: [3, 2], is_underfoot: true, .. }))
    ));

    let scene = towers_on_the_first_row(AreaMap::MAX_BANDS + 1);
    assert_eq!(scene.map(AreaKind::Voronoi(0)).err(), Some(Error::ZeroOrder));
    for kind in [AreaKind::Viewshed, AreaKind::Voronoi(usize::MAX)] {
        assert!(matches!(scene.map(kind), Err(Error::TooManyBands { .. })));
    }
    assert!(matches!(scene.subset(&[0, 1001]), Err(Error::NoSuchViewpoint { viewpoint: 1001, .. })));
}

#[test]
fn progress_counts_every_tower_once() {
    let (scene, done) = (towers_on_the_first_row(300), AtomicUsize::new(0));
    let advance = |more| _ = done.fetch_add(more, Relaxed);
    let map = scene.map_with_progress(AreaKind::Colored, advance).unwrap();
    assert_eq!((done.load(Relaxed), map.value(0, 99, 69)), (300, Some(300.0)));
    assert_eq!((scene.runs(advance).unwrap().len(), done.load(Relaxed)), (300, 600));
}

#[test]
fn a_shadow_falls_on_level_ground_beside_the_block_that_casts_it() {
    let centre =
        |column, row| [column as f64, -(row as f64), if [column, row] == [14, 33] { 50.0 } else { 0.0 }];
    let area = Area::new(&Surface::from_fn([48, 48], centre).unwrap()).unwrap();
    let scene = AreaScene::new(&area, [Tower::at((0, 0)).unwrap().with_height(1).unwrap()], &Model::new());
    let map = scene.unwrap().map(AreaKind::Visible).unwrap();
    assert_eq!([16, 20].map(|column| map.value(0, column, 38)), [Some(0.0), Some(1.0)]);
}

#[test]
fn a_subset_is_numbered_anew_and_may_be_empty() {
    let scene = towers_on_the_first_row(990);
    let map = scene.subset(&[980, 0]).unwrap().map(AreaKind::Voronoi(1)).unwrap();
    assert_eq!([48, 49, 50].map(|column| map.value(0, column, 9)), [Some(1.0), Some(0.0), Some(0.0)]);
    let map = scene.subset(&[]).unwrap().map(AreaKind::Voronoi(1)).unwrap();
    assert_eq!((map.value(0, 0, 0), map.covered().cells(), map.min_range()), (Some(-1.0), 0, None));
}
