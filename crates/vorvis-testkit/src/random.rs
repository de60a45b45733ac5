//! Seeded scenes in which ties are the rule.

use std::num::NonZeroUsize;

use fastrand::Rng;
use rug::Rational;
use vorvis::{Algorithm, LabelMap, Viewsheds, Voronoi};
use vorvis_colvis::internal::with_slab_size;

use crate::{Case, Eye, differential, invariance, rational};

/// The scene with this seed. Most are tiny; two in 250 fill several levels of the index.
pub fn case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let plain = match seed % 250 {
        0 => large(rng),
        4 => rough_plain(seed),
        1..=3 => populate(rng.usize(10..30), grid(rng.usize(10..40), rng), rng),
        _ => populate(rng.usize(0..=5), grid(rng.usize(2..=9), rng), rng),
    };
    let is_small = plain.terrain.len() < 10;
    let varied = match rng.u32(..40) {
        0..5 => nudged(plain.clone(), rng),
        5..10 => rescaled(&plain, pick(&["0.1", "1/3", "0.007", "32.87202389030115"], rng), rng),
        10..15 => curved(&plain, rng),
        15 if is_small => rescaled(
            &plain,
            pick(&["1e17", "1e-17", "1e155", "1e-155", "3e307", "1e-320", "1e330"], rng),
            rng,
        ),
        16 if is_small => with_extremes(plain.clone(), rng),
        _ => return plain,
    };
    if varied.is_valid() { varied } else { plain }
}

/// Runs the checks that go with a seed on a scene: against the reference, in small slabs, and now and then
/// for invariance.
pub fn check(case: &Case, seed: u64) {
    let rng = &mut Rng::with_seed(!seed);
    let order = rng.usize(2..=case.eyes.len().max(2));
    differential::check(case, &[1, order]);
    let kind = Voronoi::new().with_metric(differential::METRICS[rng.usize(..3)]);
    let kind = if rng.bool() { kind } else { kind.with_order(order).expect("not zero") };
    check_slabs(case.scene().viewsheds(), kind);
    if rng.u32(..8) == 0 {
        invariance::check(case, kind);
    }
}

/// Checks that slabs of 1 and of 6 intervals give the maps that the usual size gives, which is one slab for a
/// small scene.
pub fn check_slabs(viewsheds: &Viewsheds, kind: Voronoi) {
    let outline = |map: LabelMap| {
        let regions = map.regions().map(|region| (region.start().to_f64(), region.viewpoints().to_vec()));
        let points = map.points().map(|point| (point.position().to_f64(), point.viewpoints().to_vec()));
        [regions.collect::<Vec<_>>(), points.collect()]
    };
    let sweep = kind.with_algorithm(Algorithm::Sweep);
    let maps = |viewsheds: &Viewsheds| {
        [viewsheds.colored_map(), kind.map(viewsheds), sweep.map(viewsheds)].map(outline)
    };
    let usual = maps(viewsheds);
    for size in [1, 6].into_iter().filter_map(NonZeroUsize::new) {
        assert!(maps(&with_slab_size(viewsheds, size)) == usual, "{kind:?} differs in slabs of {size}");
    }
}

/// Level, tilted or bent ground whose roughness is about the target height, under masts and ranges of all sizes.
pub fn rough_plain(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let (vertices, run, depth) = (rng.i64(60..300), rng.i64(1..=10), rng.i64(1..=9));
    let (tilt, bend, is_toothed) = (rng.i64(-4..=4) / 3, rng.i64(-3..=3) / 2, rng.bool());
    let vertex = |at: i64| {
        let rough = if is_toothed { depth * (at % 2) } else { rng.i64(0..=depth) };
        let outlier = if rng.u32(..150) == 0 { rng.i64(-20..=20) } else { 0 };
        ((at * run).into(), (tilt * at + bend * at * at / 300 + rough + outlier).into())
    };
    let terrain = (0..vertices).map(vertex).collect();
    let eye = |_| {
        let height = [0, depth, 3 * depth, 200, vertices * run / 3][rng.usize(..5)];
        // Circles that graze the ground, and circles that cut it.
        let range = [height + rng.i64(-depth..=depth), rng.i64(0..vertices * run)][rng.usize(..2)].max(0);
        let x = Rational::from((rng.i64(0..=2 * (vertices - 1)) * run, 2));
        Eye { x, height: height.into(), range: (rng.u32(..3) == 0).then(|| range.into()) }
    };
    let eyes = (0..2).map(eye).collect();
    let target = [0, 1, depth - 1, depth, depth + 1, 3 * depth][rng.usize(..6)].into();
    Case { terrain, eyes, target, radius: None }
}

/// A rough plain, which may be nudged, rescaled or curved.
pub fn varied_plain(seed: u64) -> Case {
    let (plain, rng) = (rough_plain(seed), &mut Rng::with_seed(!seed));
    let varied = match rng.u32(..6) {
        0 => nudged(plain.clone(), rng),
        1 => rescaled(&plain, pick(&["0.1", "1/3", "32.87202389030115", "1e40"], rng), rng),
        2 => Case { radius: Some(pick(&["3000", "100000"], rng)), ..plain.clone() },
        _ => return plain,
    };
    if varied.is_valid() { varied } else { plain }
}

/// A small grid with distinct viewpoints on its vertices, as the paper assumes.
pub fn on_vertices(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let terrain = grid(rng.usize(3..=14), rng);
    let mut feet: Vec<_> = terrain.iter().map(|(x, _)| x.clone()).collect();
    rng.shuffle(&mut feet);
    feet.truncate(rng.usize(1..terrain.len()));
    let eyes = feet.into_iter().map(|x| Eye { x, height: Rational::new(), range: None }).collect();
    Case { terrain, eyes, ..Case::default() }
}

fn pick(choices: &[&str], rng: &mut Rng) -> Rational {
    rational(choices[rng.usize(..choices.len())])
}

fn grid(vertices: usize, rng: &mut Rng) -> Vec<(Rational, Rational)> {
    let (widest, highest) = (rng.i32(1..=4), [1, 2, 4, 4, 12][rng.usize(..5)]);
    let mut x = rng.i32(-6..=0);
    let vertex = |_| {
        x += rng.i32(1..=widest);
        (x.into(), rng.i32(0..=highest).into())
    };
    (0..vertices).map(vertex).collect()
}

/// Straight, convex, concave, toothed and noisy runs.
fn large(rng: &mut Rng) -> Case {
    let (mut y, mut slope, mut bend, mut noise, mut tooth) = (0i64, 0i64, 0, 0, 0);
    let vertices = [70, 130, 257, 600, 1100][rng.usize(..5)] + rng.i64(0..3);
    let run = rng.i64(1..=20);
    let vertex = |at: i64| {
        if rng.u32(..100) == 0 || at == 0 {
            (slope, bend) = (rng.i64(-2..=2), rng.i64(-2..=2) / 2);
            (noise, tooth) = (rng.i64(0..=3) / 2, rng.i64(0..=4) / 4);
        }
        slope += bend * i64::from(rng.u32(..4) == 0);
        y += slope + rng.i64(-noise..=noise);
        ((at * run).into(), (y + tooth * (at % 2)).into())
    };
    let terrain = (0..vertices).map(vertex).collect();
    let mut case = populate(rng.usize(1..=5), terrain, rng);
    for eye in &mut case.eyes {
        eye.height *= rng.u32(1..40);
        eye.range.iter_mut().for_each(|range| *range *= rng.i64(1..vertices * run / 4));
    }
    case
}

fn populate(viewpoints: usize, terrain: Vec<(Rational, Rational)>, rng: &mut Rng) -> Case {
    let (has_masts, has_ranges) = (rng.u32(..3) > 0, rng.u32(..3) == 0);
    let target = pick(&["0", "0", "0", "0", "1/2", "1", "2", "5"], rng);
    let eye = |_| {
        let edge = rng.usize(1..terrain.len());
        let (start, end) = (&terrain[edge - 1].0, &terrain[edge].0);
        Eye {
            x: pick(&["0", "0", "0", "1", "1", "1", "1/2", "1/3"], rng) * (end.clone() - start) + start,
            height: if has_masts {
                pick(&["0", "0", "1/2", "1", "2", "3", "9"], rng)
            } else {
                Rational::new()
            },
            range: (has_ranges && rng.u32(..4) > 0)
                .then(|| pick(&["0", "1", "2", "5/2", "3", "4", "5", "5", "10"], rng)),
        }
    };
    Case { eyes: (0..viewpoints).map(eye).collect(), terrain, target, radius: None }
}

/// Turns ties into near-ties, at the resolution of each rung.
fn nudged(mut case: Case, rng: &mut Rng) -> Case {
    let hair = pick(&["1e-30", "1e-30", "1e-33", "1e-16", "1e-14", "1e-7"], rng);
    for number in case.numbers_mut() {
        if rng.u32(..5) == 0 {
            *number += hair.clone() * if *number == 0 || rng.bool() { 1 } else { -1 };
        }
    }
    case
}

fn rescaled(case: &Case, factor: Rational, rng: &mut Rng) -> Case {
    let [right, up] = [0, 1].map(|_| pick(&["0", "0", "1000.1", "-637656.54", "1e15"], rng));
    case.transformed(|x| x * &factor + &right, |y| y * &factor + &up, |length| length * &factor)
}

fn curved(case: &Case, rng: &mut Rng) -> Case {
    let factor =
        if case.terrain.len() < 10 { pick(&["1", "125", "250", "300"], rng) } else { rational("25") };
    let scale = |value: Rational| value * &factor;
    Case {
        radius: Some(pick(&["1/2", "2", "8", "100/3", "6371000"], rng) * &factor),
        ..case.transformed(scale, scale, scale)
    }
}

/// Huge and tiny values beside ordinary ones.
fn with_extremes(mut case: Case, rng: &mut Rng) -> Case {
    let magnitude =
        |rng: &mut Rng| pick(&["1e20", "1e-20", "1e160", "1e-160", "1e308", "1e-310", "1e330"], rng);
    let last = case.terrain.len() - 1;
    for _ in 0..2 {
        match (rng.u32(..4), case.eyes.first_mut()) {
            (0, Some(eye)) => eye.height = magnitude(rng),
            (1, _) => case.terrain[last].0 += magnitude(rng),
            _ => case.terrain[rng.usize(..=last)].1 = magnitude(rng) * if rng.bool() { 1 } else { -1 },
        }
    }
    case
}
