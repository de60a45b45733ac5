//! The vertices behind a terrain, readable in every arithmetic.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use vorvis_exact::internal::{Arithmetic, DirectedLine, Scalar, Xy, count};
use vorvis_exact::{Number, Point2, Rung, rational, sign};

use crate::coordinates::Coordinates;

/// Two or more vertices with increasing x. Edge i joins vertices i and i + 1.
#[derive(Clone, Debug)]
pub struct Vertices {
    pub(crate) xs: Arc<Coordinates>,
    pub(crate) ys: Arc<Coordinates>,
}

/// The vertices next to some x.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spot {
    /// The last vertex at or left of x.
    pub left: usize,
    /// The first vertex at or right of x.
    pub right: usize,
}

impl Vertices {
    /// How many edges there are.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.last()
    }

    /// The number of the last vertex.
    #[inline]
    pub fn last(&self) -> usize {
        self.xs.floats.len() - 1
    }

    /// Floats near every x, and near every y.
    #[inline(always)]
    pub fn floats(&self) -> (&[f64], &[f64]) {
        (&self.xs.floats, &self.ys.floats)
    }

    /// The exact x of a vertex.
    #[inline]
    pub fn x(&self, vertex: usize) -> Number {
        self.xs.number(vertex)
    }

    pub(crate) fn point(&self, vertex: usize) -> Point2<Number> {
        Point2::new(self.xs.number(vertex), self.ys.number(vertex))
    }

    /// The x of a vertex in any arithmetic.
    #[inline(always)]
    pub fn abscissa<A: Arithmetic>(&self, vertex: usize) -> A {
        self.xs.get(vertex)
    }

    /// A vertex in any arithmetic.
    #[inline(always)]
    pub fn vertex<A: Arithmetic>(&self, vertex: usize) -> Xy<A> {
        Xy { x: self.xs.get(vertex), y: self.ys.get(vertex) }
    }

    /// The line of an edge, directed rightwards.
    #[inline(always)]
    pub fn edge<A: Arithmetic>(&self, edge: usize) -> DirectedLine<A> {
        DirectedLine::through(self.vertex(edge), self.vertex(edge + 1))
    }

    /// The share of the way along `edge` at which `x` lies.
    #[inline]
    pub fn share_of<A: Arithmetic>(&self, edge: usize, x: A) -> A {
        (x - self.abscissa(edge)) / (self.abscissa::<A>(edge + 1) - self.abscissa(edge))
    }

    /// The height at `x` of the line through `edge`.
    pub(crate) fn height_on<A: Arithmetic>(&self, edge: usize, x: A) -> A {
        self.vertex(edge).towards(self.vertex(edge + 1), self.share_of(edge, x)).y
    }

    /// The height of the ground at `x`, which lies at `spot`.
    pub fn height(&self, spot: Spot, x: &Number) -> Number {
        if spot.left == spot.right {
            self.ys.number(spot.left)
        } else {
            rational!(A => self.height_on(spot.left, A::of(x)))
        }
    }

    /// Where `x` lies, or `None` outside the chain.
    pub fn locate(&self, x: &Number) -> Option<Spot> {
        let spot = self.locate_clamped(x);
        (spot.left != spot.right || self.x(spot.left) == *x).then_some(spot)
    }

    /// Where `x` lies, or else the nearer end.
    pub fn locate_clamped(&self, x: &Number) -> Spot {
        let x = Scalar::new(x.clone());
        let compare = |vertex: usize| sign!(A => self.abscissa::<A>(vertex) - x.get::<A>());
        let is_first_not_left =
            |v: usize| (v == 0 || compare(v - 1).is_lt()) && (v > self.last() || compare(v).is_ge());
        let guess = self.guess_first_not_left(x.float);
        let right = if is_first_not_left(guess) {
            guess
        } else {
            partition_point(0, self.last() + 1, |vertex| compare(vertex).is_lt())
        };
        match right {
            _ if right > self.last() => Spot { left: self.last(), right: self.last() },
            _ if right == 0 || compare(right).is_eq() => Spot { left: right, right },
            _ => Spot { left: right - 1, right },
        }
    }

    /// Most profiles are evenly spaced, and then one look spares a search its cache misses.
    fn guess_first_not_left(&self, x: f64) -> usize {
        let xs = &self.xs.floats;
        let even = ((x - xs[0]) / (xs[self.last()] - xs[0]) * self.edge_count() as f64) as usize;
        let near = even.saturating_sub(2).min(self.last())..even.saturating_add(3).min(xs.len());
        let range = if xs[near.start] < x && x <= xs[near.end - 1] { near } else { 0..xs.len() };
        range.start + xs[range].partition_point(|&float| float < x)
    }

    /// `Greater` if the path through three vertices turns left, `Less` if it turns right.
    #[inline]
    pub(crate) fn turn(&self, [a, b, c]: [usize; 3]) -> Ordering {
        // Straight runs make this the commonest tie of all, so it skips the floats and the denominators.
        let steps = |axis: &Coordinates| {
            let origin = axis.grid_index(a)?;
            Some([axis.grid_index(b)?, axis.grid_index(c)?].map(|index| i128::from(index - origin)))
        };
        if let (Some(x), Some(y)) = (steps(&self.xs), steps(&self.ys)) {
            count(Rung::Integer);
            return (x[0] * y[1]).cmp(&(y[0] * x[1]));
        }
        self.turn_off_grid([a, b, c])
    }

    fn turn_off_grid(&self, [a, b, c]: [usize; 3]) -> Ordering {
        sign!(A => DirectedLine::through(self.vertex::<A>(a), self.vertex(b)).offset(self.vertex(c)))
    }

    /// Whether there is a peak between any two of these edges.
    pub(crate) fn has_peak(&self, edges: Range<usize>) -> bool {
        let Some((runs, rises)) = self.xs.grid_steps(edges.clone()).zip(self.ys.grid_steps(edges.clone()))
        else {
            return edges.skip(1).any(|vertex| self.is_peak(vertex));
        };
        !runs.zip(rises).is_sorted_by(|&(run, rise), &(next_run, next_rise)| {
            count(Rung::Integer);
            i128::from(rise) * i128::from(next_run) <= i128::from(next_rise) * i128::from(run)
        })
    }

    /// Whether the chain turns right at an inner vertex.
    #[inline]
    pub(crate) fn is_peak(&self, vertex: usize) -> bool {
        self.turn([vertex - 1, vertex, vertex + 1]).is_lt()
    }
}

/// The first number in `low..high` at which `holds` fails, or `high`. It must hold only on a prefix.
pub fn partition_point(mut low: usize, mut high: usize, mut holds: impl FnMut(usize) -> bool) -> usize {
    while low < high {
        let middle = low.midpoint(high);
        if holds(middle) { low = middle + 1 } else { high = middle }
    }
    low
}
