//! The error bounds of the float filters, on near-ties whose floats are as far off as they may be.

use std::cmp::Ordering;

use fastrand::Rng;
use vorvis_exact::Rational;
use vorvis_exact::internal::{Arithmetic, DirectedLine, FLOAT_ERROR, LineFormula, Scalar, Xy};

use super::super::Probe;
use super::super::horizon::HorizonSearch;
use super::{Point, holds, side};
use crate::chain::Chain;
use crate::coordinates::Coordinates;
use crate::index::Direction;
use crate::vertices::Vertices;

fn worst_float(value: &Rational, rng: &mut Rng) -> f64 {
    value.to_f64() * (1.0 + 0.6 * if rng.bool() { FLOAT_ERROR } else { -FLOAT_ERROR })
}

fn worst_point((x, y): &Point, rng: &mut Rng) -> Xy<Scalar> {
    let [x, y] = [x, y].map(|value| Scalar { float: worst_float(value, rng), number: value.clone().into() });
    Xy { x, y }
}

fn worst_chain(points: &[Point], rng: &mut Rng) -> Chain {
    let [mut xs, mut ys] = [Coordinates::default(), Coordinates::default()];
    for (at, (x, y)) in points.iter().enumerate() {
        for (axis, value) in [(&mut xs, x), (&mut ys, y)] {
            axis.push(&value.clone().into());
            axis.floats[at] = worst_float(value, rng);
        }
    }
    Chain::new(Vertices { xs: xs.into(), ys: ys.into() })
}

/// Four points from left to right, the last two off the line of the first two by a share from 1 down to 2⁻⁶⁰.
///
/// One time in five, they are so small or so large that products of their coordinates underflow or overflow.
fn near_tie(rng: &mut Rng) -> [Point; 4] {
    let exponent = if rng.u32(..5) == 0 { rng.i32(480..560) * if rng.bool() { 1 } else { -1 } } else { 0 };
    let mut number = || Rational::from((rng.i64(1..1 << 60), 3)) >> rng.u32(20..90);
    let [x, y, run, rise, beyond] = [0; 5].map(|_| number());
    let rise = rise * if rng.bool() { 1 } else { -1 };
    let nudge = Rational::from(rng.i32(-1..=1)) >> rng.u32(..60);
    let at = |share: Rational| ((share.clone() * &run + &x) << exponent, (share * &rise + &y) << exponent);
    let off = |steps: u32| {
        let (x, y) = at((beyond.clone() >> 20u32) * steps + 1u32);
        (x, y * (nudge.clone() + 1u32))
    };
    [at(0.into()), at(1.into()), off(1), off(2)]
}

struct Through([Xy<Scalar>; 2]);

impl LineFormula for Through {
    fn directed<A: Arithmetic>(&self) -> DirectedLine<A> {
        DirectedLine::through(self.0[0].get(), self.0[1].get())
    }
}

#[test]
fn a_probe_encloses_the_offset_of_a_vertex() {
    let (rng, mut tightest) = (&mut Rng::with_seed(1), 0.0f64);
    for _ in 0..5_000 {
        let [a, b, c, _] = near_tie(rng);
        let chain = worst_chain(&[a.clone(), c.clone()], rng);
        let offset = Probe::new(&chain, Through([worst_point(&a, rng), worst_point(&b, rng)])).offset(1);
        let exact = (b.0 - &a.0) * (c.1 - &a.1) - (b.1 - a.1) * (c.0 - a.0);
        if !offset.error().is_finite() {
            continue;
        }
        let miss = (exact - Rational::from_f64(offset.value()).expect("the bound overflows first")).abs();
        assert!(miss <= offset.error());
        tightest = tightest.max(miss.to_f64() / offset.error());
    }
    assert!(tightest > 0.3, "the cases come near the bound: {tightest}");
}

#[test]
fn a_band_holds_a_nearly_straight_chain_and_stays_thin() {
    let (rng, mut thin) = (&mut Rng::with_seed(4), 0);
    for _ in 0..10_000 {
        let points = near_tie(rng);
        let band = *worst_chain(&points, rng).band();
        assert_eq!(holds(&band, &points), Some(true));
        thin += usize::from(band.thickness < 1e-6 * (band.ends[1][1] - band.ends[0][1]).abs());
    }
    assert!(thin > 3_000, "{thin}");
}

#[test]
fn a_band_is_ruled_out_only_if_all_of_it_is_on_the_other_side() {
    let (rng, mut ruled_out) = (&mut Rng::with_seed(3), 0);
    for _ in 0..10_000 {
        let [a, b, c, d] = near_tie(rng);
        let chain = worst_chain(&[c.clone(), d.clone()], rng);
        let probe = Probe::new(&chain, Through([worst_point(&a, rng), worst_point(&b, rng)]));
        for sought in [Ordering::Less, Ordering::Greater] {
            if probe.surely_misses(sought, chain.band()) {
                assert_eq!([side(&a, &b, &c), side(&a, &b, &d)], [sought.reverse(); 2]);
                ruled_out += 1;
            }
        }
    }
    assert!((1_500..6_000).contains(&ruled_out), "{ruled_out}");
}

#[test]
fn floats_never_put_an_eye_on_the_wrong_side_of_an_edge() {
    let (rng, mut decided) = (&mut Rng::with_seed(2), 0);
    for _ in 0..10_000 {
        let [a, b, eye, _] = near_tie(rng);
        let (chain, float_eye) = (worst_chain(&[a.clone(), b.clone()], rng), worst_point(&eye, rng));
        let found = HorizonSearch::new(&chain, &float_eye, Direction::Left).float_side_of_edge(0);
        assert!(found.is_none_or(|found| found == side(&a, &b, &eye)));
        decided += usize::from(found.is_some());
    }
    assert!((2_000..7_000).contains(&decided), "{decided}");
}
