//! Seeded areas, made to tie: few heights, and towers on centres, on edges and a millimetre off them.

use fastrand::Rng;
use rug::Rational;
use rug::ops::Pow;

use super::reference::AreaReference;
use super::{AreaCase, AreaMast};
use crate::routes::layout::{PARTS, lay_out, one_of, place_of};
use crate::routes::metres;

/// For each cell, whether it lies in one of a few patches, or is one of some that are strewn about.
fn patches(rng: &mut Rng, [columns, rows]: [i64; 2]) -> Vec<bool> {
    let discs = [0; 3].map(|_| [rng.i64(0..columns), rng.i64(0..rows), rng.i64(0..=columns.min(rows) / 3)]);
    let strewn = one_of(rng, [0.0, 0.02, 0.3]);
    let is_in_disc =
        |at: i64| discs.iter().any(|[x, y, r]| (at % columns - x).pow(2) + (at / columns - y).pow(2) < r * r);
    (0..columns * rows).map(|at| is_in_disc(at) || rng.f64() < strewn).collect()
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
        let mut size = one_of(rng, [[50, 40], [90, 75], [140, 70], [150, 140], [150, 20], [300, 6]])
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
        let is_warped = rng.u8(..4) < if is_large { 3 } else { 1 };
        let (places, heights) = (lay_out(rng, size, [unit[0], unit[1]], is_warped), relief(rng, size));
        // A millimetre more or less turns ties into near-ties.
        let hair = one_of(rng, [0, 0, 1]);
        let centre = |([x, y], z): ([i64; 2], i64)| [x, y, z * unit[2] + sea + rng.i64(-hair..=hair)];
        let centres: Vec<[i64; 3]> = places.into_iter().zip(heights).map(centre).collect();

        let some_cells =
            |rng: &mut Rng| if rng.u8(..4) == 0 { patches(rng, size) } else { vec![false; centres.len()] };
        let (voids, mut masked) = (some_cells(rng), some_cells(rng));
        // Brute force pays for each target, so a large grid keeps only about so many.
        let targets = one_of(rng, [300, 300, 300, 2000]);
        masked.iter_mut().for_each(|is_masked| *is_masked |= rng.usize(..centres.len()) >= targets);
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
        let count = rng.usize(1..=if is_large { 4 } else { 6 });
        for place in case.some_places(rng, count) {
            let stretch = if is_warped { one_of(rng, [1, 1, 10]) } else { 1 };
            let range = metres(stretch * unit[0].max(unit[1]) * PARTS / 2 * rng.i64(0..=size[0] + size[1]));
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

    /// Where towers can stand, less the attempts that meet a void or miss the surface.
    fn some_places(&self, rng: &mut Rng, attempts: usize) -> Vec<[i64; 2]> {
        let (reference, mut places) = (AreaReference::new(self), Vec::new());
        for _ in 0..attempts {
            let grain = one_of(rng, [PARTS, PARTS, PARTS / 2, PARTS / 3, 1]);
            // Bounds are tightest at the sides and corners of tiles.
            let parts = [self.columns, self.centres.len() / self.columns].map(|count| {
                let (last, anywhere) = (count as i64 - 2, rng.i64(0..count as i64 - 1));
                PARTS * one_of(rng, [anywhere & !63, last.min(anywhere | 63), anywhere, anywhere])
                    + grain * rng.i64(0..=PARTS / grain)
            });
            let hair = one_of(rng, [0, 0, 0, 1]);
            let fresh = place_of(&self.centres, self.columns, parts).map(|part| part + rng.i64(-hair..=hair));
            let place = *places.first().filter(|_| rng.u8(..8) == 0).unwrap_or(&fresh);
            if reference.footprint(place).is_some_and(|under| under.iter().all(|(at, _)| !self.voids[*at])) {
                places.push(place);
            }
        }
        places
    }
}
