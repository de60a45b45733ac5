//! Sight lines where they can be worked out by hand. The facade's tests hold them against their definition.

use vorvis_sightlines::{Error, Model, Surface, Survey, Terrain, Tower, Viewpoint};
use vorvis_surface::{Curvature, Error as SurfaceError};

fn masts(places: impl IntoIterator<Item = (i32, i32)>) -> Vec<Viewpoint> {
    places.into_iter().map(|(x, height)| Viewpoint::at(x).unwrap().with_height(height).unwrap()).collect()
}

#[test]
fn over_flat_ground_the_fresnel_ratio_is_least_between_vertices() {
    let plain = Terrain::new([(0, 0), (10_000, 0)]).unwrap();
    let survey = Survey::new().with_frequency(915).unwrap();
    for heights in [[20, 20], [5, 80], [45, 3]] {
        let found =
            survey.on_profile(&plain, masts([(0, heights[0]), (10_000, heights[1])]), &Model::new()).unwrap();
        let closed_form =
            2.0 * (f64::from(heights[0] * heights[1]) / (299.792_458 / 915.0 * 10_000.0)).sqrt();
        assert!((found.lines()[0].fresnel().unwrap() - closed_form).abs() < 1e-12);
    }
    let in_kilometres = Terrain::new([(0, 0), (10, 0)]).unwrap();
    let masts = [0, 10].map(|x| Viewpoint::at(x).unwrap().with_height("0.02").unwrap());
    let found = survey.in_unit(1000).unwrap().on_profile(&in_kilometres, masts, &Model::new()).unwrap();
    assert_eq!(format!("{:.3}", found.lines()[0].fresnel().unwrap()), "0.699");
}

#[test]
fn the_earth_bulges_by_a_quarter_of_the_squared_distance_over_its_diameter() {
    let (sea, model) =
        (Terrain::new([(0, 0), (40_000, 0)]).unwrap(), Model::new().with_curvature(Curvature::geometric()));
    let line = Survey::new().on_profile(&sea, masts([(0, 20), (40_000, 20)]), &model).unwrap().lines()[0];
    assert!((line.clearance() - (20.0 - 4e8 / 12_742e3)).abs() < 1e-9 && line.at() == 20_000.0);
}

#[test]
fn a_line_that_dips_by_less_than_floats_can_show_is_blocked() {
    for (peak, is_clear) in [("1", true), ("1.000000000000000000000000000001", false)] {
        let ridge = Terrain::new([("0", "0"), ("1", peak), ("2", "0")]).unwrap();
        let line =
            Survey::new().on_profile(&ridge, masts([(0, 1), (2, 1)]), &Model::new()).unwrap().lines()[0];
        assert_eq!((line.is_clear(), line.clearance() >= 0.0), (is_clear, is_clear));
    }
}

#[test]
fn groups_join_through_relays() {
    let hills = Terrain::new([(0, 0), (1, 5), (2, 0), (3, 50), (4, 0)]).unwrap();
    let found =
        Survey::new().on_profile(&hills, masts([(4, 0), (0, 0), (2, 0), (1, 0)]), &Model::new()).unwrap();
    assert_eq!(found.groups(), [vec![1, 2, 3], vec![0]]);
    assert_eq!(found.section(&found.lines()[1]), [[0.0, 0.0], [1.0, 50.0], [2.0, 0.0]]);
}

#[test]
fn too_many_pairs_are_refused_and_a_range_spares_them() {
    let plain = Terrain::new([(0, 0), (100_000, 0)]).unwrap();
    let survey = |range: i32| {
        let viewpoints =
            masts((0..4000).map(|at| (at, 0))).into_iter().map(|mast| mast.with_range(range).unwrap());
        Survey::new().on_profile(&plain, viewpoints, &Model::new())
    };
    assert_eq!(survey(2).unwrap().lines().len(), 3999 + 3998);
    assert_eq!(survey(4000).unwrap_err(), Error::TooManyPairs);
}

#[test]
fn only_a_void_under_a_line_is_an_error() {
    let surface = Surface::from_fn([5, 3], |column, row| {
        [column as f64, -(row as f64), if (column, row) == (2, 1) { f64::NAN } else { 0.0 }]
    });
    let survey = |ends: [(i32, i32); 2]| {
        Survey::new().on_surface(
            surface.as_ref().unwrap(),
            ends.map(|end| Tower::at(end).unwrap()),
            &Model::new(),
        )
    };
    assert!(survey([(0, 0), (4, 0)]).unwrap().lines()[0].is_clear());
    let refusal = survey([(0, -1), (4, -1)]).unwrap_err();
    assert!(matches!(refusal, Error::Surface(SurfaceError::VoidInSight { cell: [2, 1], .. })));
}

#[test]
fn the_backbone_takes_the_shortest_clear_lines_and_then_the_least_raise() {
    let ridge = Terrain::new([(0, 0), (30, 0), (40, 9), (50, 0), (90, 0)]).unwrap();
    let found = Survey::new()
        .on_profile(&ridge, masts([(0, 1), (30, 1), (10, 1), (90, 8), (50, 1)]), &Model::new())
        .unwrap();
    let pairs: Vec<_> = found.backbone().iter().map(|line| (line.from(), line.to())).collect();
    assert_eq!(pairs, [(0, 2), (1, 2), (3, 4), (1, 3)]);
}

#[test]
fn a_link_range_takes_the_place_of_the_viewpoints_own() {
    let plain = Terrain::new([(0, 0), (100, 0)]).unwrap();
    let viewpoints = masts([(0, 0), (4, 3), (10, 3)]).into_iter().map(|mast| mast.with_range(1).unwrap());
    let found =
        Survey::new().with_link_range(5).unwrap().on_profile(&plain, viewpoints, &Model::new()).unwrap();
    assert_eq!(found.groups(), [vec![0, 1], vec![2]]);
    assert_eq!((found.link_range(), found.viewpoints()[0].range()), (Some(&5.into()), Some(&1.into())));
    assert!(Survey::new().with_link_range(-1).is_err());
}

#[test]
fn clutter_blocks_and_no_raise_of_one_eye_frees_the_other_from_it() {
    let bare = Surface::new([3, 2], [0.0; 2], [10.0; 2], &[1; 6]).unwrap();
    let wooded = bare.with_clutter(|column, _| [0.0, 6.0, 5.0][column]).unwrap();
    let towers =
        [(0, 4), (20, 5), (20, 3)].map(|(x, height)| Tower::at((x, 0)).unwrap().with_height(height).unwrap());
    let found = Survey::new().on_surface(&wooded, towers, &Model::new()).unwrap();
    let figures = found.lines().iter().map(|line| [line.clearance(), line.raise_from(), line.raise_to()]);
    assert_eq!(
        figures.collect::<Vec<_>>(),
        [[-1.5, 3.0, 3.0], [-2.5, f64::INFINITY, 5.0], [-2.0, f64::INFINITY, 2.0]]
    );
    assert_eq!(found.section(&found.lines()[0]), [[0.0, 1.0], [10.0, 1.0], [20.0, 1.0]]);
    assert_eq!(found.top_section(&found.lines()[0]), [[0.0, 1.0], [10.0, 7.0], [20.0, 6.0]]);
}

#[test]
fn a_peak_on_a_strip_between_voids_blocks() {
    let centre = |column: usize, row: usize| {
        [column as f64, -(row as f64), if row == 1 { [0.0, 0.0, 2.0, 0.0, 0.0][column] } else { f64::NAN }]
    };
    let towers = [0, 4].map(|east| Tower::at((east, -1)).unwrap());
    let found =
        Survey::new().on_surface(&Surface::from_fn([5, 3], centre).unwrap(), towers, &Model::new()).unwrap();
    assert_eq!((found.lines()[0].is_clear(), found.lines()[0].clearance()), (false, -2.0));
}
