//! Scenes made for one bound each, as seeded ones never come near it.

use vorvis_exact::{Number, Rational};
use vorvis_surface::internal::World;

use crate::block::{Block, COUNT, SIDE, members};
use crate::mesh::Mesh;
use crate::sight::Eye;
use crate::sweep::clip::clip;
use crate::sweep::quadrant::Quadrant;
use crate::{Area, AreaKind, AreaScene, Curvature, Model, Sector, Surface, Tower};

/// Level and 800 km up, where doubles are 10⁻⁷ mm apart. The middle of its 3 × 3 centres is at (0, 0).
fn plateau(cell: f64) -> Surface {
    Surface::new([3, 3], [-cell, cell], [cell, cell], &[800_000; 9]).unwrap()
}

/// Level and 800 km up. Its columns lean west through the first tile and then east, so the frame's do not lean.
fn chevron() -> Surface {
    let centre =
        |column: usize, row: usize| [(10 * column + 9 * row.abs_diff(66)) as f64, -10.0 * row as f64, 8e5];
    Surface::from_fn([64, 68], centre).unwrap()
}

fn looking_east(surface: &Surface, tower: Tower, check: impl Fn(&Quadrant<'_>)) {
    let world = World::new(surface, None, [tower], &Model::new()).unwrap();
    let mesh = Mesh::new(&Area::new(surface).unwrap(), &world, 0).unwrap();
    check(&Quadrant::new(&mesh, &Eye::new(&world, 0, &Number::ZERO), 0));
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

#[test]
fn a_clipped_edge_allows_for_the_rounding_of_the_eye() {
    // The eye is a millimetre short of the middle column, which is a millionth of a cell, and 1/3,000 mm up.
    let tower = Tower::at((-0.001, 500)).unwrap().with_height(Rational::from((1, 3_000_000))).unwrap();
    looking_east(&plateau(1000.0), tower, |quadrant| {
        let ridge = clip(quadrant, [1, 4]).unwrap();
        assert!(ridge.s.iter().all(|s| (f64::from(*s) + 1e6 / 3000.0).abs() <= f64::from(ridge.s_error)));
    });
}

#[test]
fn the_bucket_just_outside_a_sector_is_open() {
    // Buckets 31 and 32 meet due east. The target is 10⁻⁸ to one side, too little for `f32`, and so is the whole sector.
    for side in [-1.0, 1.0] {
        let sector = Sector::new(90.0 + side * (10.0 + 5e-9f64.to_degrees()), 20.0).unwrap();
        let tower = Tower::at((0, side * 0.001)).unwrap().with_sector(sector);
        looking_east(&plateau(100_000.0), tower, |quadrant| {
            assert!(quadrant.eye.reaches(5) && quadrant.is_open(31) && quadrant.is_open(32));
        });
    }
}

#[test]
fn a_point_at_the_very_end_of_the_range_may_matter() {
    for cell in 1..100 {
        let tower = Tower::at((0, 0)).unwrap().with_range(Rational::from((3 * cell, 1000))).unwrap();
        let surface = Surface::new(
            [7, 3],
            [-0.003, 0.001].map(|at| at * cell as f64),
            [cell as f64 / 1000.0; 2],
            &[0; 21],
        )
        .unwrap();
        looking_east(&surface, tower, |quadrant| {
            assert!(quadrant.eye.reaches(13) && quadrant.may_matter(&[[3 * cell * cell; 2], [0; 2]]));
        });
    }
}
