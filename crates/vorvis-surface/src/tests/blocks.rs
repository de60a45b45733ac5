use fastrand::Rng;
use vorvis_exact::Rational;

use super::{all_blocks, far_flung};
use crate::Surface;
use crate::grid::is_void;

/// Holds each block against its centres in rationals, and gives the most that a roof or a side stands off from them.
fn check_blocks(surface: &Surface) -> f64 {
    let (exact, mut loosest) = (|float: f32| Rational::from_f32(float).unwrap(), 0f64);
    for (block, patch) in all_blocks(surface) {
        let points: Vec<[i32; 3]> =
            patch.rows.clone().flat_map(|row| surface.top().row(&patch, row)).copied().collect();
        assert_eq!(block.peak, points.iter().map(|point| point[2]).max().unwrap());
        assert_eq!(block.has_void, points.iter().any(|&point| is_void(point)));
        let offset = |point: &[i32; 3], axis: usize| point[axis] - exact(block.middle[axis]);
        for axis in 0..2 {
            let spare =
                exact(block.half[axis]) - points.iter().map(|point| offset(point, axis).abs()).max().unwrap();
            assert!(spare >= 0, "{block:?}");
            loosest = loosest.max(spare.to_f64());
        }
        for point in points.iter().filter(|&&point| !is_void(point)) {
            let roof = exact(block.top)
                + offset(point, 0) * exact(block.slope[0])
                + offset(point, 1) * exact(block.slope[1]);
            assert!(roof >= point[2], "{point:?} pokes through {block:?}");
            loosest = loosest.max(roof.to_f64() - f64::from(point[2]));
        }
    }
    loosest
}

#[test]
fn no_centre_pokes_through_a_roof_or_a_side() {
    (0..150).for_each(|seed| _ = check_blocks(&far_flung(&mut Rng::with_seed(seed))));
}

#[test]
fn roofs_cover_what_is_left_beside_voids() {
    let rng = &mut Rng::with_seed(1);
    let heights: Vec<f64> = (0..30 * 21)
        .map(|at| if at % 30 < 6 || rng.u8(..20) == 0 { f64::NAN } else { rng.f64() - 0.7 })
        .collect();
    let surface = Surface::new([30, 21], [0.0; 2], [1.0; 2], &heights).unwrap();
    check_blocks(&surface);
    let relief = heights.iter().fold(0f64, |most, height| most.max(height.abs()));
    assert_eq!(surface.pyramid().relief, (relief * 1000.0).round());
}

#[test]
fn roofs_lie_close_on_a_plane() {
    let plane = |column: usize, row: usize| {
        let (east, north) = (3.0 * column as f64 + row as f64, 0.5 * column as f64 - 2.0 * row as f64);
        [east, north, 0.5 * east - 1.5 * north]
    };
    assert!(check_blocks(&Surface::from_fn([33, 33], plane).unwrap()) < 0.1);
}
