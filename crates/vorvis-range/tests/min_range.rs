//! r* where it can be worked out by hand. The facade's tests hold it against the reference.

use vorvis_range::{MinRange, Model, Terrain, Viewpoint, Viewsheds};

fn min_range(vertices: &[(i32, i32)], masts: &[(i32, i32)]) -> MinRange {
    let viewpoints = masts.iter().map(|&(x, height)| Viewpoint::at(x).unwrap().with_height(height).unwrap());
    MinRange::new(&Viewsheds::new(&Terrain::new(vertices).unwrap(), viewpoints, &Model::new()).unwrap())
}

fn witness(found: &MinRange) -> String {
    format!("{:?}", found.overall().unwrap())
}

#[test]
fn between_two_masts_it_is_reached_where_their_regions_meet() {
    let found = min_range(&[(0, 0), (8, 0)], &[(0, 3), (8, 3)]);
    assert_eq!(witness(&found), "Reach(5 from viewpoint 0 to 4)");
    assert_eq!(found.of_viewpoint(1).map(|reach| reach.distance()), Some(5.0));
}

#[test]
fn a_lone_sighting_counts() {
    let found = min_range(&[(0, 0), (3, 4), (4, 0), (6, 8), (7, 0)], &[(0, 0)]);
    assert_eq!(witness(&found), "Reach(10 from viewpoint 0 to 6)");
}

#[test]
fn a_viewpoint_that_owns_nothing_needs_no_range() {
    let found = min_range(&[(0, 0), (8, 0)], &[(4, 3), (4, 9)]);
    assert_eq!(witness(&found), "Reach(5 from viewpoint 0 to 0)");
    assert!(found.of_viewpoint(1).is_none() && min_range(&[(0, 0), (8, 0)], &[]).overall().is_none());
}

#[test]
fn lengths_that_floats_cannot_tell_apart_are_ordered() {
    let plain = Terrain::new([("-1", "0"), ("1.000000000000000000000000000001", "0")]).unwrap();
    let found = MinRange::new(&Viewsheds::new(&plain, [Viewpoint::at(0).unwrap()], &Model::new()).unwrap());
    assert_eq!(found.overall().unwrap().position().to_f64(), 1.0);
}
