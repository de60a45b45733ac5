//! Straight-line distance: the winner changes wherever the targets cross the bisector of two eyes.

use std::sync::Arc;

use vorvis_colvis::internal::{ProfileSight, Span};
use vorvis_exact::Rung;
use vorvis_exact::internal::{Arithmetic, DirectedLine, FLOAT_ERROR, LineFormula, Scalar, TINY, Xy, count};
use vorvis_terrain::Direction;
use vorvis_terrain::internal::{Band, Chain, Probe, Recipe, Recipes};

use super::{Distance, Remoteness, Tie, Verdict, follow_bisector};

/// Measuring to so few vertices costs less than setting up a bisector.
const FEW_VERTICES: usize = 8;

/// The Euclidean metric on a profile.
#[derive(Clone, Debug)]
pub struct Euclidean {
    pub(crate) sight: Arc<ProfileSight>,
    eyes: Arc<[FloatEye]>,
}

/// An eye less the target height, so that measuring to the ground is measuring to the target.
#[derive(Clone, Copy, Debug)]
struct FloatEye {
    x: f64,
    y: f64,
    /// The part of a squared distance's error that does not grow with it.
    error: f64,
}

/// With F = `FLOAT_ERROR`, M the sum of the magnitudes of the eye and the target height, and d a step along
/// one axis, the vertex is at most M + |d| in size. So two conversions and two roundings leave d off by
/// δ ≤ 2.2F·M + 1.2F·|d| + 3·TINY, and its square by 2|d|δ + δ² ≤ 2.3F·M² + 5.7F·d² + TINY/4. Both axes, and the
/// roundings up to the difference of two squared distances D, stay under this times M² + D, plus TINY.
const SQUARE_ERROR: f64 = 8.0 * FLOAT_ERROR;

impl FloatEye {
    fn new(eye: &Xy<Scalar>, lift: f64) -> Self {
        let size = eye.x.float.abs() + eye.y.float.abs() + lift;
        Self { x: eye.x.float, y: eye.y.float - lift, error: SQUARE_ERROR * (size * size) + TINY }
    }

    /// The squared distance to a point, and a bound on its error.
    #[inline(always)]
    fn squared(&self, x: f64, y: f64) -> (f64, f64) {
        let squared = (x - self.x).powi(2) + (y - self.y).powi(2);
        (squared, SQUARE_ERROR * squared + self.error)
    }

    /// How much farther, in squares, `other` is from a vertex, and a bound on the error of that.
    #[inline(always)]
    fn lead(&self, other: &Self, x: f64, y: f64) -> (f64, f64) {
        let [mine, theirs] = [self, other].map(|eye| eye.squared(x, y).0);
        (theirs - mine, SQUARE_ERROR * (mine + theirs) + (self.error + other.error))
    }
}

/// Offsets are positive where the second viewpoint is strictly nearer. If the eyes coincide, all are zero.
struct Bisector<'a> {
    sight: &'a ProfileSight,
    viewpoints: [u32; 2],
}

impl LineFormula for Bisector<'_> {
    #[inline]
    fn directed<A: Arithmetic>(&self) -> DirectedLine<A> {
        let eye = |which: usize| self.sight.eyes[self.viewpoints[which] as usize].point.get();
        self.sight.for_targets(DirectedLine::bisector(eye(0), eye(1)))
    }
}

impl Euclidean {
    pub(crate) fn new(sight: &Arc<ProfileSight>) -> Self {
        let lift = sight.lift.as_ref().map_or(0.0, |lift| lift.float);
        let eyes = sight.eyes.iter().map(|eye| FloatEye::new(&eye.point, lift)).collect();
        Self { sight: Arc::clone(sight), eyes }
    }

    /// The viewpoint that floats show to be strictly nearer at every vertex round a short span.
    #[inline(always)]
    fn plainly_nearer(&self, viewpoints: [u32; 2], span: Span) -> Option<u32> {
        let vertices = span.start.edge()..span.end.next_vertex() + 1;
        if vertices.len() > FEW_VERTICES {
            return None;
        }
        let [a, b] = viewpoints.map(|viewpoint| &self.eyes[viewpoint as usize]);
        let (xs, ys) = self.chain().floats();
        let mut is_nearer = [true; 2];
        for (&x, &y) in xs[vertices.clone()].iter().zip(&ys[vertices]) {
            let (lead, error) = a.lead(b, x, y);
            is_nearer = [is_nearer[0] & (lead > error), is_nearer[1] & (-lead > error)];
        }
        (is_nearer[0] | is_nearer[1]).then(|| {
            count(Rung::Float);
            viewpoints[usize::from(is_nearer[1])]
        })
    }

    #[inline(never)]
    fn duel_by_bisector(&self, viewpoints: [u32; 2], span: Span) -> Verdict {
        let bisector = Probe::new(self.chain(), Bisector { sight: &self.sight, viewpoints });
        follow_bisector(self, viewpoints, span, bisector.side(span.start.edge()), |goal, from, to| {
            let vertex = bisector.first_vertex(goal, Direction::Right, from, to)?;
            Some((vertex, bisector.crossing(self, vertex - 1, Tie::Bisector.recipe(viewpoints))))
        })
    }
}

impl Recipes for Euclidean {
    #[inline]
    fn chain(&self) -> &Chain {
        self.sight.chain()
    }

    fn share<A: Arithmetic>(&self, edge: usize, recipe: Recipe) -> A {
        if Tie::of(recipe).is_none() {
            return self.sight.share(edge, recipe);
        }
        let bisector = Bisector { sight: &self.sight, viewpoints: recipe.operands };
        bisector.directed().crossing(self.chain().vertex(edge), self.chain().vertex(edge + 1))
    }
}

impl Distance for Euclidean {
    #[inline(always)]
    fn duel(&self, a: u32, b: u32, span: Span) -> Verdict {
        match self.plainly_nearer([a, b], span) {
            Some(nearer) => Verdict::lasting(nearer),
            None => self.duel_by_bisector([a.min(b), a.max(b)], span),
        }
    }

    fn remoteness(&self, span: Span) -> impl Fn(u32) -> Remoteness + Sync {
        let Band { ends, thickness } =
            Band::round_edges(self.chain(), span.start.edge()..span.end.next_vertex());
        let corners = [(0, -1.0), (0, 1.0), (1, -1.0), (1, 1.0)]
            .map(|(end, side): (usize, f64)| (ends[end][0], ends[end][1] + side * thickness));
        move |viewpoint| Remoteness::new(corners.map(|(x, y)| self.eyes[viewpoint as usize].squared(x, y)))
    }
}

#[cfg(test)]
mod tests {
    use vorvis_exact::Rational;

    use super::*;

    #[test]
    fn squares_and_leads_keep_their_bounds_when_every_float_is_as_far_off_as_it_may_be() {
        let (mut rng, mut tightest) = (fastrand::Rng::with_seed(1), [0.0f64; 2]);
        for _ in 0..5_000 {
            let shift = Rational::from(rng.i64(..)) >> rng.u32(..120);
            let [ax, ay, bx, by, x, y, lift] = [0, 1, 2, 3, 4, 5, 6].map(|at| {
                let own = Rational::from((rng.i64(..), 3)) >> rng.u32(30..70);
                let exact = if at == 6 { own.abs() } else { own + &shift };
                let float =
                    exact.to_f64() * (1.0 + 0.6 * if rng.bool() { FLOAT_ERROR } else { -FLOAT_ERROR });
                Scalar { float, number: exact.into() }
            });
            let eyes = [Xy { x: ax, y: ay }, Xy { x: bx, y: by }];
            let [mine, theirs] = eyes.each_ref().map(|eye| {
                let (run, rise) =
                    (&x.number - &eye.x.number, &y.number + &lift.number - eye.y.number.clone());
                &run * &run + &rise * &rise
            });
            let [a, b] = eyes.map(|eye| FloatEye::new(&eye, lift.float));
            let (squared, error) = a.squared(x.float, y.float);
            let miss = (mine.clone() - squared.try_into().unwrap()).abs().to_f64();
            tightest[0] = tightest[0].max(miss / error);
            let (lead, error) = a.lead(&b, x.float, y.float);
            let miss = (theirs - mine - lead.try_into().unwrap()).abs().to_f64();
            tightest[1] = tightest[1].max(miss / error);
        }
        assert!(tightest.iter().all(|share| (0.05..=1.0).contains(share)), "{tightest:?}");
    }
}
