use fastrand::Rng;
use vorvis_colvis::internal::Bounds;

use super::far_flung;
use crate::Surface;
use crate::block::Quad;
use crate::fan::{Fan, RoofTest, climb, splat};
use crate::world::{step_between, step_to};

/// How many of the leaves round a centre are picked, and how many there are.
fn picked_round(surface: &Surface, [column, row]: [usize; 2], pick: impl Fn(&Quad) -> u32) -> [usize; 2] {
    let count = |pick: &dyn Fn(&Quad) -> u32| {
        let leaves = surface.pyramid().leaves(pick);
        leaves.filter(|leaf| leaf.columns.contains(&column) && leaf.rows.contains(&row)).count()
    };
    [count(&pick), count(&|quad| quad.above(i32::MIN))]
}

/// A line from above one centre through another, lowered, and perhaps beyond.
struct Graze {
    surface: Surface,
    cell: [usize; 2],
    sag: f64,
    eye: [f64; 3],
    end: [f64; 3],
}

impl Graze {
    fn new(rng: &mut Rng) -> Self {
        let surface = far_flung(rng);
        let (grid, size) = (surface.top(), surface.pyramid().size);
        let sag = [0.0, 0.0, 0.01, 0.5][rng.usize(..4)] / size;
        let [from, cell] = [1, 2].map(|stride| [0; 2].map(|_| stride * rng.usize(..=12 / stride)));
        let [mut eye, point] =
            [from, cell].map(|[column, row]| step_to(grid.point(grid.centre(column, row)), sag, [0.0; 3]));
        eye[2] += if from == cell { 0.0 } else { f64::from(rng.u8(..3)) * rng.f64() * size };
        let end = [0, 1, 2].map(|axis| 2.0 * point[axis] - eye[axis]);
        let end = if end[0].abs().max(end[1].abs()) < size && rng.bool() { end } else { point };
        Self { surface, cell, sag, eye, end }
    }

    /// As `picked_round`, for the roofs that may reach the line once it is raised by `lift`.
    fn reached(&self, lift: f64) -> [usize; 2] {
        let (pyramid, [eye, end]) =
            (self.surface.pyramid(), [self.eye, self.end].map(|[x, y, z]| [x, y, z + lift]));
        let given = |[x, y, z]: [f64; 3]| (z + self.sag * (x * x + y * y)).abs();
        let test = RoofTest::new([pyramid.size, pyramid.relief], self.sag, eye, given(eye) + given(end));
        let (fan, step) =
            (Fan::between(pyramid, [eye[0], eye[1]], [end[0], end[1]]), step_between(eye, end).map(splat));
        picked_round(&self.surface, self.cell, |quad| {
            test.over(&fan, quad, |slope| climb(&step, slope)).reached()
        })
    }
}

#[test]
fn a_fan_crosses_each_block_whose_corner_one_of_its_lines_touches() {
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let Graze { surface, cell, eye, end, .. } = Graze::new(rng);
        let mut widened =
            |sense: f64| end.map(|at| at + sense * f64::from(rng.u8(..4) / 3) * rng.f64() * 500.0);
        let fan = Fan::to_box(surface.pyramid(), eye, &Bounds { low: widened(-1.0), high: widened(1.0) });
        let [picked, all] = picked_round(&surface, cell, |quad| fan.crosses(quad));
        assert_eq!(picked, all, "seed {seed}");
    }
}

#[test]
fn a_roof_reaches_each_line_that_dips_under_a_centre() {
    for seed in 0..3000 {
        let [picked, all] = Graze::new(&mut Rng::with_seed(seed)).reached(-0.001);
        assert_eq!(picked, all, "seed {seed}");
    }
}

#[test]
fn blocks_that_are_a_little_way_off_are_ruled_out() {
    let plane =
        |column: usize, row: usize| [column as f64, -(row as f64), 0.5 * column as f64 + 0.25 * row as f64];
    let surface = Surface::from_fn([13, 13], plane).unwrap();
    let fan = Fan::between(surface.pyramid(), [-5000.0, 2001.0], [1999.0, 5000.0]);
    assert_eq!(surface.pyramid().leaves(|quad| fan.crosses(quad)).count(), 2);

    // A line that lies on the last leaf's roof, as curvature tilts that, or that touches it only at one side.
    for (sag, climb, side) in [(0.0, 0.0, 0.0), (1e-5, 0.0, 0.0), (0.0, 0.1, 2000.0), (0.0, -0.1, 6000.0)] {
        let at = |x: f64| {
            [x, -4000.0, 5500.0 + 0.5 * x + climb * (x - side) - sag * (32e6 + 8000.0 * (x - 4000.0))]
        };
        let line = Graze { surface: surface.clone(), cell: [10, 10], sag, eye: at(-5000.0), end: at(6000.0) };
        assert_eq!([line.reached(1.0), line.reached(-1.0)], [[0, 1], [1, 1]]);
    }
}
