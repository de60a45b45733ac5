//! A reference for large scenes: sight between whole metres over a square grid, in machine integers.

use fastrand::Rng;
use vorvis::{Curvature, Model, Route, Scene, Surface, Survey, Tower};

/// Metres between centres.
const CELL: i64 = 8;

/// Metres east and south of the first centre.
type Spot = [i64; 2];

/// Rough hills with many towers, under a route that sweeps to and fro over all of them.
#[derive(Debug)]
pub struct Lattice {
    size: [usize; 2],
    /// In millimetres, as are the target height and the masts.
    ground: Vec<i64>,
    clutter: Vec<i64>,
    /// Curvature lowers a centre by this times the squares of its column and row.
    drop: i64,
    target: i64,
    towers: Vec<(Spot, i64)>,
    bends: Vec<Spot>,
}

/// The millimetres under `spot / scale`, times `scale * CELL`.
fn height(heights: &[i64], size: [usize; 2], spot: Spot, scale: i64) -> i64 {
    let side = scale * CELL;
    let [column, row] = [0, 1].map(|axis| (spot[axis] / side).min(size[axis] as i64 - 2));
    let (east, south) = (spot[0] - column * side, spot[1] - row * side);
    let at = |right: usize, down: usize| heights[(row as usize + down) * size[0] + column as usize + right];
    let beyond_diagonal = (east + south - side).max(0) * (at(1, 1) + at(0, 0) - at(1, 0) - at(0, 1));
    at(0, 0) * side + east * (at(1, 0) - at(0, 0)) + south * (at(0, 1) - at(0, 0)) + beyond_diagonal
}

impl Lattice {
    /// A scene of so many columns and rows, and towers.
    pub fn random(seed: u64, size: [usize; 2], towers: usize) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let (waves, roughness) = ([0; 4].map(|_| 0.02 + 0.2 * rng.f64()), [1, 3, 12][seed as usize % 3]);
        let ground = (0..size[0] * size[1]).map(|at| {
            let [x, y] = [at % size[0], at / size[0]].map(|index| index as f64);
            let hills = 20.0 * (waves[0] * x).sin() * (waves[1] * y).cos()
                + 8.0 * (waves[2] * x + waves[3] * y).sin();
            1000 * (hills as i64 + rng.i64(0..roughness))
        });
        let (ground, [east, south]) = (ground.collect(), size.map(|count| CELL * (count as i64 - 1)));
        let tower = |_| {
            let grain = if rng.bool() { CELL } else { 1 };
            (
                [east, south].map(|most| grain * rng.i64(0..=most / grain)),
                1000 * [0, 2, 30, 400][rng.usize(..4)],
            )
        };
        let towers = (0..towers).map(tower).collect();
        let rows = (0..=south).step_by(4 * CELL as usize + 3).enumerate();
        let bends =
            rows.flat_map(|(at, y)| if at % 2 == 0 { [[0, y], [east, y]] } else { [[east, y], [0, y]] });
        Self {
            size,
            ground,
            clutter: Vec::new(),
            drop: 8 * (seed as i64 % 2),
            target: 1000 * rng.i64(0..2),
            towers,
            bends: bends.collect(),
        }
    }

    /// The same, with a rough canopy over half of each 40 columns.
    #[must_use]
    pub fn wooded(self) -> Self {
        let rng = &mut Rng::with_seed(self.ground.len() as u64);
        let canopy = |at: usize| if at % self.size[0] % 40 < 20 { 1000 * rng.i64(0..4) } else { 0 };
        Self { clutter: (0..self.ground.len()).map(canopy).collect(), ..self }
    }

    fn scene(&self) -> Scene {
        let metres = |millimetres: &i64| *millimetres as f64 / 1000.0;
        let heights: Vec<f64> = self.ground.iter().map(metres).collect();
        let mut surface =
            Surface::new(self.size, [0.0; 2], [CELL as f64; 2], &heights).expect("a valid grid");
        if !self.clutter.is_empty() {
            surface = surface
                .with_clutter(|column, row| metres(&self.clutter[row * self.size[0] + column]))
                .expect("valid");
        }
        let route = Route::new(&surface, self.bends.iter().map(|&[x, y]| (x, -y))).expect("a valid route");
        let mut model = Model::new().with_target_height(metres(&self.target)).expect("not negative");
        if self.drop > 0 {
            model = model
                .with_curvature(Curvature::from_radius(500 * CELL * CELL / self.drop).expect("positive"));
        }
        let tower = |([x, y], mast): &(Spot, i64)| Tower::at((*x, -y))?.with_height(metres(mast));
        Scene::on_route(&route, self.towers.iter().map(|at| tower(at).expect("valid")), &model)
            .expect("valid")
    }

    /// Holds each `stride`-th metre of each viewshed, and every sight line, against the reference. Panics on a
    /// difference, and gives the shares of both that are clear.
    pub fn check(&self, stride: usize) -> [f64; 2] {
        let drop = |at: usize| self.drop * ((at % self.size[0]).pow(2) + (at / self.size[0]).pow(2)) as i64;
        let lowered: Vec<i64> =
            self.ground.iter().enumerate().map(|(at, height)| height - drop(at)).collect();
        let top: Vec<i64> = lowered
            .iter()
            .enumerate()
            .map(|(at, height)| height + self.clutter.get(at).unwrap_or(&0))
            .collect();
        let raised = |(spot, lift): (Spot, i64)| (spot, height(&lowered, self.size, spot, 1) + CELL * lift);
        let scene = self.scene();
        let mut spots = Vec::new();
        for [from, to] in self.bends.array_windows() {
            let length = (to[0] - from[0]).abs() + to[1] - from[1];
            spots.extend(
                (0..length)
                    .map(|gone| [0, 1].map(|axis| from[axis] + gone * (to[axis] - from[axis]).signum())),
            );
        }
        let (mut clear, mut asked) = (0, 0);
        for (number, (&tower, viewshed)) in self.towers.iter().zip(scene.viewsheds()).enumerate() {
            let seen: Vec<[f64; 2]> =
                viewshed.intervals().map(|part| [part.start().to_f64(), part.end().to_f64()]).collect();
            for (position, &spot) in spots.iter().enumerate().skip(number % stride).step_by(stride) {
                let next = seen.get(seen.partition_point(|part| part[1] < position as f64));
                let mut line = clearances(&top, self.size, [tower, (spot, self.target)].map(raised));
                let sees = line.all(|clearance| clearance >= 0.0);
                assert_eq!(
                    next.is_some_and(|part| part[0] <= position as f64),
                    sees,
                    "tower {number} at {position}"
                );
                (clear, asked) = (clear + u32::from(sees), asked + 1);
            }
        }
        let lines = scene.sightlines(&Survey::new()).expect("few enough");
        for line in lines.lines() {
            let ends = [line.from(), line.to()].map(|at| raised(self.towers[at]));
            let least = clearances(&top, self.size, ends).fold(f64::INFINITY, f64::min);
            assert!(
                line.is_clear() == (least >= 0.0) && (line.clearance() - least).abs() < 1e-9,
                "{line:?}, not {least}"
            );
        }
        let clear_lines = lines.lines().iter().filter(|line| line.is_clear()).count();
        [f64::from(clear) / f64::from(asked), clear_lines as f64 / lines.lines().len() as f64]
    }
}

/// The metres by which a line clears the heights, at its ends and over each column, row and diagonal. Signs are exact.
fn clearances(
    heights: &[i64],
    size: [usize; 2],
    [(a, low), (b, high)]: [(Spot, i64); 2],
) -> impl Iterator<Item = f64> {
    let crossings = [[1, 0], [0, 1], [1, 1]].into_iter().flat_map(move |[east, south]| {
        let [from, to] = [a, b].map(|spot| east * spot[0] + south * spot[1]);
        let lines = from.min(to) / CELL + 1..(from.max(to) + CELL - 1) / CELL;
        lines.map(move |line| ((line * CELL - from).abs(), (to - from).abs()))
    });
    [(0, 1), (1, 1)].into_iter().chain(crossings).map(move |(part, whole)| {
        let along = |from: i64, to: i64| from * whole + (to - from) * part;
        let under = height(heights, size, [along(a[0], b[0]), along(a[1], b[1])], whole);
        (along(low, high) - under) as f64 / (1000 * CELL * whole) as f64
    })
}
