//! Every block of some seeded scenes, as an eye sees it, with the truth from exact numbers.

use vorvis_exact::{Number, nearest_f64};
use vorvis_surface::internal::{Centre, World};
use vorvis_testkit::areas::AreaCase;

use crate::Area;
use crate::block::{Block, COUNT, SIDE};
use crate::mesh::{Mesh, Patch, Tile};
use crate::sight::{Eye, cross};
use crate::sweep::quadrant::Quadrant;

pub(super) struct View<'a> {
    pub(super) world: &'a World,
    pub(super) quadrant: Quadrant<'a>,
    pub(super) tile: &'a Tile,
    pub(super) block: Block,
    pub(super) patch: &'a Patch,
}

impl View<'_> {
    /// From the block's first cell.
    pub(super) fn centre(&self, line: isize, lane: isize) -> Option<Centre> {
        let step = if self.quadrant.axis == 0 { [line, lane] } else { [lane, line] };
        let (grid, origin) = (self.world.top(), self.quadrant.mesh.area.origin());
        let [column, row] =
            [0, 1].map(|axis| origin[axis].wrapping_add_signed(self.block.cell(0)[axis] + step[axis]));
        (column < grid.columns && row < grid.rows)
            .then(|| grid.centre(column, row))
            .filter(|&at| !grid.is_void(at))
    }

    /// The ends of one of a cell's three edges, and the third corners of the triangles on its left and right.
    pub(super) fn corners(&self, kind: usize, bit: usize) -> [Option<Centre>; 4] {
        let edges = [
            [[0, 1], [0, 0], [1, 0], [-1, 1]],
            [[0, 0], [1, 0], [0, 1], [1, -1]],
            [[1, 0], [0, 1], [0, 0], [1, 1]],
        ];
        edges[kind]
            .map(|[line, lane]| self.centre((bit / SIDE) as isize + line, (bit % SIDE) as isize + lane))
    }

    /// The depth, the azimuth, and the slopes of the top and of the target.
    pub(super) fn truth(&self, centre: Centre) -> [f64; 4] {
        let (eye, axes) = (self.quadrant.eye, self.quadrant.mesh.frame.axes);
        let [a, b] =
            self.quadrant.exact(eye.step(centre)).map(|part| part as f64 / cross(axes[1], axes[0]) as f64);
        let target = nearest_f64!(A => self.world.centre::<A>(self.world.ground(), centre).z + eye.lift.get() - eye.height.get());
        [a, b / a, nearest_f64!(A => eye.rise::<A>(centre)) / a, target / a]
    }
}

pub(super) fn for_each_view(check: impl Fn(&View<'_>)) {
    let small = (0..150).map(AreaCase::random);
    for case in small.chain((0..12).map(AreaCase::random_large)).chain(hard_cases()) {
        let (surface, [columns, rows]) = (case.surface(), case.window.clone());
        let world = World::new(&surface, None, case.towers().into_iter().take(1), &case.model()).unwrap();
        let mesh = Mesh::new(&Area::within(&surface, columns, rows).unwrap(), &world, 0).unwrap();
        let lift = Number::from(case.target.clone() * 1000u32);
        let Some(eye) = (!world.towers().is_empty()).then(|| Eye::new(&world, 0, &lift)) else { continue };
        let places =
            mesh.span[1].clone().flat_map(|row| mesh.span[0].clone().map(move |column| [column, row]));
        for (tile, slot) in places.flat_map(|place| (0..COUNT).map(move |slot| (place, slot))) {
            let (tile, block) = (mesh.tile(tile), Block::in_tile(tile, slot));
            if tile.band(1, slot / SIDE).top[slot % SIDE] > f32::NEG_INFINITY {
                // A quadrant at a time is enough, over so many blocks.
                let quadrant = Quadrant::new(&mesh, &eye, (slot + slot / SIDE + case.centres.len()) % 4);
                let patch = mesh.patch(tile, block, quadrant.axis, false).unwrap();
                check(&View { world: &world, quadrant, tile, block, patch: &patch });
            }
        }
    }
}

/// Grids on which large numbers cancel: level far above the sea, long and slanted, steep, and a hair off a lattice.
fn hard_cases() -> impl Iterator<Item = AreaCase> {
    let shapes = [
        [1, 0, 0, 0],
        [7_654_321, 0, 0, 0],
        [7_654_321, 1_234_567, 9_876_543, 0],
        [7001, 0, 9_876_543, 0],
        [3001, 0, 1, 1],
    ];
    let plain =
        (0..).map(AreaCase::random).find(|case| case.centres.len() > 100 && !case.towers.is_empty()).unwrap();
    (0..60).map(move |at: usize| {
        let ([long, slant, climb, hair], mut case) = (shapes[at % shapes.len()], plain.clone());
        for (at, centre) in case.centres.iter_mut().enumerate() {
            let [x, y] = [at % case.columns, at / case.columns].map(|index| index as i64);
            let noise = hair * (x * x + y) % 2;
            *centre =
                [x * long + y * slant + noise, x * (slant / 3) - y * long, 700_000_001 + (x - 2 * y) * climb];
        }
        case.voids.fill(false);
        let [x, y, _] = case.centres[(2 + at % 7) * case.columns + 1 + at / 8];
        let nudge = |turn: usize| [0, 1, -1, long / 3][turn % 4];
        case.towers[0].place = [x + nudge(at / 5), y + nudge(at / 20)];
        case.towers[0].height = (1, 3000).into();
        AreaCase { radius: None, clutter: None, ..case }
    })
}
