//! For one target height, a line over each node. From above it, the node's ground hides none of its targets.
//!
//! ```text
//!   eye                 target
//!      .  __...---''''''   :        the line lies on or above all ground, and no target is below
//!   --''   /\      /\      :        its parallel through any vertex nearer to the eye
//!       __/  \____/  \_____:
//! ```
//!
//! The way from such an eye to a vertex is no steeper than the line, and the way on to a later target is no
//! less steep. This is what lets a viewshed cross rough ground without visiting each shadow on it.

use vorvis_exact::internal::{Approx, Arithmetic, FLOAT_ERROR, Scalar, TINY, Xy};

use super::tree::{Direction, LAZY_LEVEL, LazyTree, Node};
use crate::vertices::Vertices;

/// Each attempt fits the slope to the worst pair of the last. Rough ground takes three or so.
const ATTEMPTS: usize = 24;

/// The line y = height + slope · w, where w is x for a walk rightwards, and −x for one leftwards.
#[derive(Clone, Copy, Debug)]
struct Cover {
    slope: f64,
    height: f64,
}

/// The covers of one chain, made as they are needed.
#[derive(Debug)]
pub struct Covers {
    target_height: f64,
    /// For walks leftwards, then rightwards.
    trees: [LazyTree<Option<Cover>>; 2],
}

impl Covers {
    /// No cover is made yet.
    pub fn new(target_height: &Scalar) -> Self {
        Self { target_height: target_height.float, trees: Default::default() }
    }

    /// Whether it is sure that no vertex of the node that is ahead of the eye hides a later target of the node.
    pub(crate) fn is_open(
        &self,
        vertices: &Vertices,
        eye: &Xy<Scalar>,
        direction: Direction,
        node: Node,
    ) -> bool {
        let cover = self.trees[direction.pick(0, 1)].get(vertices.edge_count(), LAZY_LEVEL, node, || {
            let ((xs, ys), edges) = (vertices.floats(), node.edges(vertices.edge_count()));
            let points = xs[edges.start..=edges.end].iter().zip(&ys[edges.start..=edges.end]);
            match direction {
                Direction::Left => self.fit(points.rev().map(|(&x, &y)| [-x, y])),
                Direction::Right => self.fit(points.map(|(&x, &y)| [x, y])),
            }
        });
        cover.is_some_and(|Cover { slope, height }| {
            let (eye, exact) = (eye.get::<Approx>(), |float: f64| Approx::new(float, 0.0));
            let clearance = eye.y - exact(height) - exact(slope) * direction.pick(-eye.x, eye.x);
            clearance.sign().is_some_and(|sign| sign.is_gt())
        })
    }

    /// Nearly the steepest cover, which is the lowest behind the node.
    fn fit(&self, points: impl DoubleEndedIterator<Item = [f64; 2]> + Clone) -> Option<Cover> {
        let mut worst = [points.clone().next()?, points.clone().next_back()?];
        let wide = worst[0][0].abs() + worst[1][0].abs();
        let tall = self.target_height + points.clone().map(|[_, y]| y.abs()).fold(0.0, f64::max);
        // With S the size below, conversion moves y − slope · w by at most F·S, and its two roundings by F·S/4.
        // Two of them, the target height and two more roundings make under 4F·S, and likewise for TINY.
        let error =
            |slope: f64| 4.0 * (FLOAT_ERROR * (tall + slope.abs() * wide) + TINY * (1.0 + slope.abs()));
        for _ in 0..ATTEMPTS {
            let [run, rise] = [worst[1][0] - worst[0][0], worst[1][1] + self.target_height - worst[0][1]];
            let slope = (rise - 3.0 * error(rise / run)) / run;
            if !(4.0 * (tall + slope.abs() * wide)).is_finite() {
                return None;
            }
            // The highest point so far, and the deepest fall from it, both measured from a line of this slope.
            let (mut top, mut height, mut fall) = (worst[0], f64::NEG_INFINITY, f64::NEG_INFINITY);
            for point @ [w, y] in points.clone() {
                let level = y - slope * w;
                if height - level > fall {
                    (worst, fall) = ([top, point], height - level);
                }
                if level > height {
                    (top, height) = (point, level);
                }
            }
            if self.target_height - fall > error(slope) {
                return Some(Cover { slope, height: height + error(slope) });
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use vorvis_exact::Rational;

    use super::*;

    #[test]
    fn a_cover_holds_when_every_float_is_as_far_off_as_it_may_be() {
        let (mut rng, mut fitted) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..10_000 {
            let shrink = if rng.u32(..8) == 0 { rng.u32(450..1_100) } else { 0 };
            let mut number =
                |sign: i64| Rational::from((rng.i64(1..) * sign, 3)) >> (rng.u32(30..90) + shrink);
            let [w, y, run, rise, roughness, lift] = [-1, 1, 1, -1, 1, 1].map(&mut number);
            let point = |at: u32| {
                [run.clone() * at + &w, rise.clone() * at + &y + roughness.clone() * rng.i32(-9..=9)]
            };
            let points: Vec<[Rational; 2]> = (0..5).map(point).collect();
            let mut worst = |value: &Rational| {
                value.to_f64() * (1.0 + 0.6 * if rng.bool() { FLOAT_ERROR } else { -FLOAT_ERROR })
            };
            let floats: Vec<[f64; 2]> = points.iter().map(|point| point.each_ref().map(&mut worst)).collect();
            let covers = Covers::new(&Scalar { float: worst(&lift), number: lift.clone().into() });
            let Some(Cover { slope, height }) = covers.fit(floats.into_iter()) else { continue };
            let slope = Rational::from_f64(slope).unwrap();
            let levels: Vec<Rational> = points.into_iter().map(|[w, y]| y - w * &slope).collect();
            for (at, level) in levels.iter().enumerate() {
                assert!(*level <= height, "the line is over all ground");
                assert!(levels[at + 1..].iter().all(|later| later.clone() + &lift >= *level));
            }
            fitted += 1;
        }
        assert!(fitted > 7_000, "{fitted}");
    }
}
