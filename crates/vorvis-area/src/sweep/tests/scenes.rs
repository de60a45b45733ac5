//! Scenes made for one bound each, as seeded ones never come near it.

use vorvis_exact::Rational;
use vorvis_surface::internal::World;

use crate::block::{Block, COUNT, SIDE, members};
use crate::mesh::Mesh;
use crate::{Area, AreaKind, AreaScene, Curvature, Model, Surface, Tower};

/// Level and 800 km up. Its columns lean west through the first tile and then east, so the frame's do not lean.
fn chevron() -> Surface {
    let centre =
        |column: usize, row: usize| [(10 * column + 9 * row.abs_diff(66)) as f64, -10.0 * row as f64, 8e5];
    Surface::from_fn([64, 68], centre).unwrap()
}

#[test]
fn level_ground_is_seen_into_the_sharp_corners_of_a_leaning_tile() {
    let (area, tower) = (Area::new(&chevron()).unwrap(), Tower::at((1100, 0)).unwrap());
    let map = AreaScene::new(&area, [tower], &Model::new()).unwrap().map(AreaKind::Visible).unwrap();
    assert_eq!(map.covered().cells(), 64 * 68);
}

#[test]
fn relief_bounds_the_lowered_heights_and_their_errors() {
    let (surface, exact) = (chevron(), |float: f64| Rational::from_f64(float).unwrap());
    // The drops are far more than the rounding of the heights, and then not much more.
    for radius in [1000, 3_000_000_001u64] {
        let model = Model::new().with_curvature(Curvature::from_radius(radius).unwrap());
        let (area, world) =
            (Area::new(&surface).unwrap(), World::new(&surface, None, [] as [Tower; 0], &model).unwrap());
        let mesh = Mesh::new(&area, &world, 0).unwrap();
        let tile = mesh.tile([0, 0]);
        for block in (0..COUNT).map(|slot| Block::in_tile([0, 0], slot)) {
            let patch = mesh.patch(tile, block, 1, false).unwrap();
            for bit in members(patch.summary.targets) {
                let [x, y, z] = world.ground().point(area.centre(block, bit)).map(i64::from);
                let height = z - Rational::from((x * x + y * y, 2000 * radius)) - exact(tile.site.base);
                let float = f64::from(patch.ground(1 + bit / SIDE)[bit % SIDE]);
                let error = float.abs() / f64::from(1 << 24) + tile.site.relief / f64::from(1 << 28);
                assert!((exact(float) - &height).abs() <= error && height.abs() <= tile.site.relief);
            }
        }
    }
}
