//! Seeded scenes on surfaces, made to tie: few heights, and places on centres, edges and diagonals.

use fastrand::Rng;
use rug::Rational;

use super::layout::{PARTS, lay_out, one_of, place_of};
use super::reference::leg_length;
use super::{Mast, RouteCase, Stand, Triangles, metres};

impl RouteCase {
    /// A scene of at most 7 by 7 centres.
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let size = [0; 2].map(|_| rng.i64(2..=4) + rng.i64(0..=3) * rng.i64(0..=1));
        Self::of_size(rng, size)
    }

    /// A scene with hills, on a grid whose pyramid has up to six levels.
    pub fn random_large(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let mut size = [rng.i64(10..=90), rng.i64(5..=30)];
        size.rotate_left(rng.usize(..2));
        Self::of_size(rng, size)
    }

    /// The same with clutter, sectors or both. The clutter is often just as high as a mast or the targets, and an edge
    /// often runs through centres or along a leg.
    #[must_use]
    pub fn with_obstacles(mut self, seed: u64) -> Self {
        let rng = &mut Rng::with_seed(!seed);
        let (kind, lifts) = (rng.u8(..3), self.towers.iter().map(|mast| &mast.height).chain([&self.target]));
        let mut heights: Vec<i64> = lifts.map(|lift| (lift.to_f64() * 1000.0).round() as i64).collect();
        heights.extend([0, 1, heights.iter().sum::<i64>() / 3]);
        if kind != 0 {
            let (usual, rarity) = (one_of(rng, [0, 0, heights[0], heights[self.towers.len()]]), rng.u8(1..8));
            self.clutter = self
                .centres
                .iter()
                .map(|_| if rng.u8(..rarity) == 0 { one_of(rng, &heights) } else { usual })
                .collect();
        }
        for mast in self.towers.iter_mut().filter(|_| kind != 1) {
            let (odd, [first, second]) = (360.0 * (1.0 - rng.f64()), [self.points[0], self.points[1]]);
            let beam = one_of(
                rng,
                [
                    45.0,
                    90.0,
                    90.0,
                    135.0,
                    180.0,
                    180.0,
                    225.0,
                    270.0,
                    360.0,
                    1e-9,
                    360.0 - 1e-9,
                    180.0 - 6e-8,
                    odd,
                    odd,
                ],
            );
            let leg = ((second[0] - first[0]) as f64).atan2((second[1] - first[1]) as f64).to_degrees();
            let edges =
                [45.0 * f64::from(rng.u8(..8)), 90.0 * f64::from(rng.u8(..4)), leg, 360.0 * rng.f64()];
            mast.sector = Some([(one_of(rng, edges) + beam / 2.0).rem_euclid(360.0), beam]);
        }
        self
    }

    fn of_size(rng: &mut Rng, size: [i64; 2]) -> Self {
        let is_large = size[0] * size[1] > 49;
        // Millimetres in a part, east, north and up.
        let unit = one_of(
            rng,
            [
                [1, 1, 1],
                [250, 250, 250],
                [250, 250, 250],
                [500, 250, 125],
                [2501, 2499, 1000],
                [700_001, 650_000, 9_000],
            ],
        );
        let is_warped = rng.u8(..4) < if is_large { 3 } else { 1 };
        let places = lay_out(rng, size, [unit[0], unit[1]], is_warped);
        let (sea, levels) = (one_of(rng, [0, 0, -2_000, 8_000_000]), one_of(rng, [0, 1, 2, 2, 3, 3]));
        let (tilt, step) =
            ([0; 2].map(|_| one_of(rng, [0, 0, 0, 0, 6, -12])), one_of(rng, [PARTS, PARTS, PARTS / 2, 1]));
        let waves = [0; 4].map(|_| rng.f64() * 0.5);
        let centres = (0..).zip(places).map(|(at, [east, north])| {
            let cell = [at % size[0], at / size[0]];
            let wave = |at: usize| {
                (waves[at] * cell[0] as f64 + at as f64).sin() * (waves[at + 1] * cell[1] as f64).cos()
            };
            let hills = if is_large { (3.0 * wave(0) + 2.0 * wave(2)) as i64 * PARTS } else { 0 };
            let height = hills + step * rng.i64(0..=levels) + tilt[0] * cell[0] + tilt[1] * cell[1];
            [east, north, height * unit[2] + sea]
        });
        let (columns, centres): (_, Vec<[i64; 3]>) = (size[0] as usize, centres.collect());

        let (surface, grain) = (
            Triangles::of_centres(columns, &centres, &[], None),
            one_of(rng, [PARTS, PARTS / 2, PARTS / 2, PARTS / 3, 1]),
        );
        // No line between two places crosses a bay of the outline. Routes may not, and past a headland a viewshed
        // has an open end, which the reference cannot hold.
        let mut drawn = Vec::new();
        let mut anywhere = |rng: &mut Rng| loop {
            let [x, y] = size.map(|count| grain * rng.i64(0..=(count - 1) * PARTS / grain));
            let [east, north] = place_of(&centres, columns, [x, y]);
            let ground = centres[(y / PARTS * size[0] + x / PARTS) as usize][2];
            let point = [east, north, ground + PARTS / 2 * unit[2] * rng.i64(-1..=3)];
            if [&point].into_iter().chain(&drawn).all(|&other| surface.holds(point, other)) {
                drawn.push(point);
                break point;
            }
        };
        let mut points = vec![anywhere(rng)];
        let count = rng.usize(2..=if is_large { 5 } else { 7 });
        while points.len() < count || points.iter().all(|point| point[..2] == points[0][..2]) {
            points.push(if rng.u8(..5) == 0 { one_of(rng, &points) } else { anywhere(rng) });
        }
        let length: Rational = points.array_windows().map(|&[a, b]| leg_length(a, b)).sum();

        let up = |rng: &mut Rng| metres(unit[2] * one_of(rng, [0, 0, 1, PARTS / 2, PARTS, 3 * PARTS]));
        let has_ranges = rng.u8(..3) == 0;
        let mut towers: Vec<Mast> = Vec::new();
        for _ in 0..rng.usize(1..=if is_large { 2 } else { 4 }) {
            let stand = match rng.u8(..8) {
                0 => Stand::Along(length.clone() * rng.u32(0..=6) / 6u32),
                1 => Stand::At(one_of(rng, &points)[..2].try_into().expect("two")),
                2 if !towers.is_empty() => one_of(rng, &towers).stand,
                _ => Stand::At(anywhere(rng)[..2].try_into().expect("two")),
            };
            let range = metres(unit[0] * PARTS / 2 * rng.i64(0..=size[0] + size[1]));
            towers.push(Mast {
                stand,
                height: up(rng),
                sector: None,
                range: Some(range).filter(|_| has_ranges && rng.u8(..4) > 0),
            });
        }
        // So that the drop across one cell is like the heights.
        let radius = metres(PARTS * unit[0]).square() / metres(unit[2]) * one_of(rng, [1, 2, 50]) / PARTS;
        let (radius, target) = ((rng.u8(..4) == 0).then_some(radius), up(rng));
        Self {
            columns,
            centres,
            clutter: Vec::new(),
            points,
            has_own_heights: rng.u8(..5) == 0,
            towers,
            target,
            radius,
        }
    }
}
