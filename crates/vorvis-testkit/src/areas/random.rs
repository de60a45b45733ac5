//! Seeded areas, made to tie: few heights, and towers on centres, on edges and a millimetre off them.

use fastrand::Rng;
use rug::Rational;
use rug::ops::Pow;
use vorvis_area::Surface;

use super::reference::AreaReference;
use super::{AreaCase, AreaMast};
use crate::routes::metres;

/// Places and heights are mostly whole multiples of this part of a cell.
const PARTS: i64 = 12;

fn one_of<T: Clone, const N: usize>(rng: &mut Rng, choices: [T; N]) -> T {
    choices[rng.usize(..N)].clone()
}

/// For each cell, whether it lies in one of a few patches, or is one of some that are strewn about.
fn patches(rng: &mut Rng, [columns, rows]: [i64; 2]) -> Vec<bool> {
    let discs = [0; 3].map(|_| [rng.i64(0..columns), rng.i64(0..rows), rng.i64(0..=columns.min(rows) / 3)]);
    let strewn = one_of(rng, [0.0, 0.02, 0.3]);
    let is_in_disc =
        |at: i64| discs.iter().any(|[x, y, r]| (at % columns - x).pow(2) + (at / columns - y).pow(2) < r * r);
    (0..columns * rows).map(|at| is_in_disc(at) || rng.f64() < strewn).collect()
}

/// East and north in millimetres, for cells of about `unit` times [`PARTS`]: sheared, turned, bent or shaken.
fn lay_out(rng: &mut Rng, [columns, rows]: [i64; 2], unit: [i64; 2]) -> Vec<[i64; 2]> {
    let shear = one_of(rng, [0, 0, 0, 0, 0, 1, -2, 9]);
    let [cos, sin] = one_of(rng, [[1, 0], [1, 0], [1, 0], [1, 0], [0, 1], [-1, 0], [1, 1], [2, -1]]);
    let (jitter, is_coarse) = (one_of(rng, [0, 0, 0, 1, 2]), unit[0].min(unit[1]) > 100);
    // A part of a ring, as degrees are near a pole. Past a quarter turn, rays no longer cross its rows in order.
    let bend = if is_coarse { one_of(rng, [0.0, 0.0, 0.0, 0.0, 0.01, 0.3, -1.0, 2.0, 5.0]) } else { 0.0 };
    let bend = f64::clamp(bend, -0.3 * columns as f64, 0.3 * columns as f64);
    let shift = one_of(rng, [[0, 0], [-3_000, 7_000], [512_345_678, 4_987_654_321]]);
    let place = |at: i64| {
        let [x, y] = [at % columns, at / columns].map(|index| PARTS * index + rng.i64(-jitter..=jitter));
        let [x, y] = if bend == 0.0 {
            [(x + shear * y) * unit[0], -y * unit[1]]
        } else {
            let inner = (PARTS * columns) as f64 / bend;
            let radius = inner + (y - if bend < 0.0 { PARTS * rows } else { 0 }) as f64;
            let (sin, cos) = ((x - PARTS * columns / 2) as f64 / inner).sin_cos();
            [(radius * sin * unit[0] as f64) as i64, ((inner - radius * cos) * unit[1] as f64) as i64]
        };
        [cos * x - sin * y + shift[0], sin * x + cos * y + shift[1]]
    };
    let places: Vec<[i64; 2]> = (0..columns * rows).map(place).collect();
    let centre = |column: usize, row: usize| {
        let [east, north] = places[row * columns as usize + column];
        [east as f64 / 1000.0, north as f64 / 1000.0, 0.0]
    };
    // Now and then, shaking a bent grid folds it.
    let is_folded = Surface::from_fn([columns as usize, rows as usize], centre).is_err();
    if is_folded { lay_out(rng, [columns, rows], unit) } else { places }
}

/// Heights in parts: level or tilted, with hills, terraces or noise.
fn relief(rng: &mut Rng, [columns, rows]: [i64; 2]) -> Vec<i64> {
    let (levels, step) = (one_of(rng, [0, 1, 1, 2, 3]), one_of(rng, [PARTS, PARTS, PARTS / 2, 1]));
    let (tilt, share) =
        ([0; 2].map(|_| one_of(rng, [0, 0, 0, 0, 6, -12])), one_of(rng, [1.0, 1.0, 0.3, 0.01]));
    let (waves, hills) = ([0; 4].map(|_| rng.f64() * 0.5), one_of(rng, [0.0, 1.0, 1.0, 10.0]));
    let bowl = one_of(rng, [0, 0, 0, 1]);
    let height = |at: i64| {
        let [x, y] = [at % columns, at / columns];
        let wave = |at: usize| (waves[at] * x as f64 + at as f64).sin() * (waves[at + 1] * y as f64).cos();
        let noise = if rng.f64() < share { rng.i64(0..=levels) } else { 0 };
        let rim = bowl * ((x - columns / 2).pow(2) + (y - rows / 2).pow(2)) / 8;
        step * (noise + (hills * (3.0 * wave(0) + 2.0 * wave(2))) as i64) + rim + tilt[0] * x + tilt[1] * y
    };
    (0..columns * rows).map(height).collect()
}

impl AreaCase {
    /// A scene of at most 11 by 11 centres.
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let size = [0; 2].map(|_| rng.i64(2..=5) + rng.i64(0..=6) * rng.i64(0..=1));
        Self::of_size(rng, size)
    }

    /// A scene that is several tiles long, so that the horizon is refined again and again.
    pub fn random_large(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let mut size = one_of(rng, [[50, 40], [90, 30], [90, 75], [150, 20], [300, 6]])
            .map(|most| rng.i64(most * 3 / 4..=most));
        size.rotate_left(rng.usize(..2));
        Self::of_size(rng, size)
    }

    fn of_size(rng: &mut Rng, size: [i64; 2]) -> Self {
        let is_large = size[0] * size[1] > 121;
        // Millimetres in a part, east, north and up.
        let far = 5_000_000 / PARTS / size[0].max(size[1]) * 7;
        let units = [
            [1, 1, 1],
            [250, 250, 250],
            [250, 250, 250],
            [500, 250, 125],
            [2501, 2499, 1000],
            [3, 9001, 70],
            [far, far - 7, 9_001],
        ];
        let (unit, sea) = (one_of(rng, units), one_of(rng, [0, 0, -2_000, 8_000_000, 800_000_001]));
        let (places, heights) = (lay_out(rng, size, [unit[0], unit[1]]), relief(rng, size));
        // A millimetre more or less turns ties into near-ties.
        let hair = one_of(rng, [0, 0, 1]);
        let centre = |([x, y], z): ([i64; 2], i64)| [x, y, z * unit[2] + sea + rng.i64(-hair..=hair)];
        let centres: Vec<[i64; 3]> = places.into_iter().zip(heights).map(centre).collect();

        let some_cells =
            |rng: &mut Rng| if rng.u8(..4) == 0 { patches(rng, size) } else { vec![false; centres.len()] };
        let (voids, masked) = (some_cells(rng), some_cells(rng));
        let clutter = (rng.u8(..4) == 0).then(|| {
            let tall = |is_wooded| {
                if is_wooded { unit[2] * one_of(rng, [PARTS / 2, PARTS, PARTS, 2 * PARTS]) } else { 0 }
            };
            patches(&mut Rng::with_seed(centres.len() as u64 ^ unit[0] as u64), size)
                .into_iter()
                .map(tall)
                .collect()
        });
        let window = size.map(|count| match (rng.u8(..5), rng.usize(..count as usize)) {
            (0, start) => start..rng.usize(start + 1..=count as usize),
            _ => 0..count as usize,
        });
        // So that the drop across a few cells is like the heights.
        let radius = metres(PARTS * unit[0].max(unit[1])).square() / metres(unit[2]) / PARTS;
        let radius = radius * if is_large { one_of(rng, [50, 2000]) } else { one_of(rng, [1, 2, 50]) };
        let up = |rng: &mut Rng| {
            let usual =
                metres(unit[2] * one_of(rng, [0, 0, 1, PARTS / 2, PARTS, PARTS, 3 * PARTS, 10 * PARTS]));
            usual
                + if rng.u8(..12) == 0 {
                    Rational::from(10).pow(one_of(rng, [-400, -25, -9, -4, 6, 13])) / 3u32
                } else {
                    Rational::new()
                }
        };
        let mut case = Self {
            columns: size[0] as usize,
            centres,
            voids,
            clutter,
            window,
            masked,
            towers: Vec::new(),
            target: up(rng),
            radius: (rng.u8(..4) == 0).then_some(radius),
            unit: one_of(rng, [(1, 1), (1, 1), (1, 1), (3048, 10_000)]).into(),
        };
        let (has_ranges, has_sectors) = (rng.u8(..3) == 0, rng.u8(..4) == 0);
        for _ in 0..rng.usize(1..=if is_large { 2 } else { 6 }) {
            let Some(place) = case.some_place(rng) else { continue };
            let range = metres(unit[0].max(unit[1]) * PARTS / 2 * rng.i64(0..=size[0] + size[1]));
            let sector = [
                7.5 * f64::from(rng.u8(..48)),
                one_of(rng, [0.5, 15.0, 45.0, 90.0, 180.0, 195.0, 270.0, 359.0, 360.0]),
            ];
            case.towers.push(AreaMast {
                place,
                height: up(rng),
                range: (has_ranges && rng.u8(..4) > 0).then_some(range),
                sector: (has_sectors && rng.u8(..4) > 0).then_some(sector),
            });
        }
        if !is_large && rng.u8(..40) == 0 {
            let astronomical = Rational::from(10).pow(one_of(rng, [12, 16, 36, 200, 400]));
            match (rng.u8(..3), case.towers.first_mut()) {
                (0, Some(mast)) => mast.height = astronomical,
                (1, _) => case.target = astronomical,
                _ => case.radius = Some(astronomical.pow(one_of(rng, [-1, 1]))),
            }
        }
        case
    }

    /// Where a tower can stand, unless the attempt meets a void or misses the surface.
    fn some_place(&self, rng: &mut Rng) -> Option<[i64; 2]> {
        if !self.towers.is_empty() && rng.u8(..8) == 0 {
            return Some(self.towers[0].place);
        }
        let (rows, grain) =
            (self.centres.len() / self.columns, one_of(rng, [PARTS, PARTS, PARTS / 2, PARTS / 3, 1]));
        let corner = rng.usize(..rows - 1) * self.columns + rng.usize(..self.columns - 1);
        let [x, y] = [0; 2].map(|_| grain * rng.i64(0..=PARTS / grain));
        let weights = [(PARTS - x) * (PARTS - y), x * (PARTS - y), (PARTS - x) * y, x * y];
        let corners = [0, 1, self.columns, self.columns + 1].map(|step| self.centres[corner + step]);
        let hair = one_of(rng, [0, 0, 0, 1]);
        let place = [0, 1].map(|axis| {
            (0..4).map(|at| weights[at] * corners[at][axis]).sum::<i64>() / (PARTS * PARTS)
                + rng.i64(-hair..=hair)
        });
        AreaReference::new(self).footprint(place)?.iter().all(|(at, _)| !self.voids[*at]).then_some(place)
    }
}
