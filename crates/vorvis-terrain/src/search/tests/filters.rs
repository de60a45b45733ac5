//! The error bounds of the float filters, on near-ties whose floats are as far off as they may be.

use fastrand::Rng;
use vorvis_exact::Rational;
use vorvis_exact::internal::{Arithmetic, FLOAT_ERROR, Frame, LineFormula, Scalar, Xy};

use super::super::Probe;
use super::super::horizon::HorizonSearch;
use super::{Point, side};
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

/// Three points from left to right, the last off the line of the others by a share from 1 down to 2⁻⁶⁰.
fn near_tie(rng: &mut Rng) -> [Point; 3] {
    let mut number = || Rational::from((rng.i64(1..1 << 60), 3)) >> rng.u32(20..90);
    let [x, y, run, rise, beyond] = [0; 5].map(|_| number());
    let rise = rise * if rng.bool() { 1 } else { -1 };
    let nudge = Rational::from(rng.i32(-1..=1)) >> rng.u32(..60);
    let at = |share: Rational| (share.clone() * &run + &x, share * &rise + &y);
    let (last_x, last_y) = at((beyond >> 20u32) + 1u32);
    [at(0.into()), at(1.into()), (last_x, last_y * (nudge + 1u32))]
}

struct Through([Xy<Scalar>; 2]);

impl LineFormula for Through {
    fn frame<A: Arithmetic>(&self) -> Frame<A> {
        Frame::through(self.0[0].get(), self.0[1].get())
    }
}

#[test]
fn a_probe_encloses_the_offset_of_a_vertex() {
    let (rng, mut tightest) = (&mut Rng::with_seed(1), 0.0f64);
    for _ in 0..5_000 {
        let [a, b, c] = near_tie(rng);
        let chain = worst_chain(&[a.clone(), c.clone()], rng);
        let offset = Probe::new(&chain, Through([worst_point(&a, rng), worst_point(&b, rng)])).offset(1);
        let exact = (b.0 - &a.0) * (c.1 - &a.1) - (b.1 - a.1) * (c.0 - a.0);
        let miss = (exact - Rational::from_f64(offset.value()).unwrap()).abs();
        assert!(miss <= offset.error());
        tightest = tightest.max(miss.to_f64() / offset.error());
    }
    assert!(tightest > 0.3, "the cases come near the bound: {tightest}");
}

#[test]
fn floats_never_put_an_eye_on_the_wrong_side_of_an_edge() {
    let (rng, mut decided) = (&mut Rng::with_seed(2), 0);
    for _ in 0..10_000 {
        let [a, b, eye] = near_tie(rng);
        let (chain, float_eye) = (worst_chain(&[a.clone(), b.clone()], rng), worst_point(&eye, rng));
        let found = HorizonSearch::new(&chain, &float_eye, Direction::Left).float_side_of_edge(0);
        assert!(found.is_none_or(|found| found == side(&a, &b, &eye)));
        decided += usize::from(found.is_some());
    }
    assert!((2_000..7_000).contains(&decided), "{decided}");
}
