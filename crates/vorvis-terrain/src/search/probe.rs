//! Where the chain first reaches a line.

use std::cmp::Ordering;

use vorvis_exact::internal::{Approx, Arithmetic, FLOAT_ERROR, LineFormula, TINY, count};
use vorvis_exact::{Rung, sign};

use crate::chain::Chain;
use crate::cut::{Cut, Recipes};
use crate::index::{Band, Direction, LEAF_LEVEL, Node, Search, walk};
use crate::recipe::Recipe;
use crate::vertices::partition_point;

/// How many nodes a search may enter in vain before it pays for exact hulls. One hull of a high node costs
/// as much as thousands of searches, and real ground seldom needs any.
const PATIENCE: u32 = 1024;
/// A tie counts as this many nodes.
const TIE_COST: u32 = 16;

/// Error bounds are kept this many times too large, so that they overflow no later than the value does.
const BOUND_SCALE: f64 = 1.0 / FLOAT_ERROR;

/// The vertices that end a search: those on one side of a line, and perhaps those on it.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    side: Ordering,
    touching_counts: bool,
}

impl Goal {
    /// Vertices whose offset has the sign `side`, or is zero.
    #[inline]
    pub fn reaching(side: Ordering) -> Self {
        Self { side, touching_counts: true }
    }

    /// Vertices whose offset has the sign `side`.
    #[inline]
    pub fn passing(side: Ordering) -> Self {
        Self { side, touching_counts: false }
    }

    /// Whether a vertex with an offset of this sign ends the search.
    #[inline]
    pub fn accepts(self, side: Ordering) -> bool {
        side == self.side || side.is_eq() && self.touching_counts
    }
}

/// A line prepared for testing against many vertices of a chain.
#[derive(Debug)]
pub struct Probe<'a, L> {
    chain: &'a Chain,
    line: L,
    filter: Filter,
}

/// The offset dx·Y − dy·X of a point (X, Y) from the line's origin, and a bound that is linear in |X| and |Y|.
#[derive(Clone, Copy, Debug)]
struct Filter {
    origin: [f64; 2],
    direction: [f64; 2],
    error_per_step: [f64; 2],
    base_error: f64,
}

impl Filter {
    /// X is off by the origin's error, the vertex's conversion error F·|x| ≤ F·(|origin| + |X|), and one
    /// rounding. The product and the difference round once each: 2F covers all that grows with |X|.
    #[inline]
    fn new(origin: [Approx; 2], direction: [Approx; 2]) -> Self {
        let weights = [direction[1], direction[0]];
        let magnitudes = weights.map(|weight| weight.value().abs() + weight.error());
        let shifts = origin.map(|origin| origin.error() + FLOAT_ERROR * origin.value().abs() + TINY);
        let scale = 1.001 * BOUND_SCALE;
        Self {
            origin: origin.map(Approx::value),
            direction: direction.map(Approx::value),
            error_per_step: [0, 1]
                .map(|axis| scale * (2.0 * FLOAT_ERROR * magnitudes[axis] + weights[axis].error())),
            base_error: scale * (magnitudes[0] * shifts[0] + magnitudes[1] * shifts[1] + TINY),
        }
    }

    #[inline(always)]
    fn offset_and_error(&self, [x, y]: [f64; 2]) -> (f64, f64) {
        let (x, y) = (x - self.origin[0], y - self.origin[1]);
        let scaled_error =
            self.error_per_step[0] * x.abs() + self.error_per_step[1] * y.abs() + self.base_error;
        (self.direction[0] * y - self.direction[1] * x, scaled_error / BOUND_SCALE)
    }

    /// Whether every point of the band surely has a negative offset. Offset plus error is convex, so the
    /// corners decide.
    #[inline(always)]
    fn is_surely_negative(&self, band: &Band) -> bool {
        let reach = (self.direction[0].abs() + self.error_per_step[1] / BOUND_SCALE) * band.thickness;
        let [(left, left_error), (right, right_error)] = band.ends.map(|end| self.offset_and_error(end));
        (-left > left_error + reach) & (-right > right_error + reach)
    }

    /// The filter whose offsets are positive on `side`.
    #[inline]
    fn towards(self, side: Ordering) -> Self {
        Self { direction: self.direction.map(|step| if side.is_lt() { -step } else { step }), ..self }
    }
}

impl<'a, L: LineFormula> Probe<'a, L> {
    /// Works out the line's floats and their error bounds.
    #[inline]
    pub fn new(chain: &'a Chain, line: L) -> Self {
        let floats = line.directed::<Approx>();
        let filter =
            Filter::new([floats.origin.x, floats.origin.y], [floats.direction.x, floats.direction.y]);
        Self { chain, line, filter }
    }

    pub(super) fn line(&self) -> &L {
        &self.line
    }

    /// Whether floats show that no point of the band is on `side` of the line, or on it.
    #[inline]
    pub(super) fn surely_misses(&self, side: Ordering, band: &Band) -> bool {
        self.filter.towards(side).is_surely_negative(band)
    }

    #[inline(always)]
    pub(super) fn offset(&self, vertex: usize) -> Approx {
        let (xs, ys) = self.chain.floats();
        let (offset, error) = self.filter.offset_and_error([xs[vertex], ys[vertex]]);
        Approx::new(offset, error)
    }

    /// The sign of a vertex's offset: `Greater` on the left of the directed line.
    #[inline]
    pub fn side(&self, vertex: usize) -> Ordering {
        let offset = self.offset(vertex);
        if offset.value().abs() > offset.error() {
            count(Rung::Float);
            return if offset.value() > 0.0 { Ordering::Greater } else { Ordering::Less };
        }
        self.exact_side(vertex)
    }

    #[cold]
    fn exact_side(&self, vertex: usize) -> Ordering {
        sign!(tie A => self.line.directed::<A>().offset(self.chain.vertex(vertex)))
    }

    /// The cut just before the one point at which the line meets `edge`. The recipe must denote that point.
    #[inline]
    pub fn crossing(&self, recipes: &impl Recipes, edge: usize, recipe: Recipe) -> Cut {
        let (start, end) = (self.offset(edge), self.offset(edge + 1));
        for (vertex, offset) in [(edge, start), (edge + 1, end)] {
            if offset.sign().is_none() && self.exact_side(vertex).is_eq() {
                return Cut::before_vertex(vertex);
            }
        }
        recipes.cut_near(edge, recipe, start / (start - end))
    }

    /// The first vertex after `from`, up to and including `to`, that meets the goal. O(log² n).
    #[inline(always)]
    pub fn first_vertex(&self, goal: Goal, direction: Direction, from: usize, to: usize) -> Option<usize> {
        walk(&mut self.search(goal, PATIENCE), direction, from, to)
    }

    #[inline(always)]
    pub(super) fn search(&self, goal: Goal, patience: u32) -> impl Search {
        let (xs, ys) = self.chain.floats();
        LineSearch { probe: self, filter: self.filter.towards(goal.side), xs, ys, goal, patience }
    }

    /// The vertex of the node whose offset goes furthest towards `side`.
    #[cold]
    fn extreme_vertex(&self, side: Ordering, node: Node) -> usize {
        let heads_left = sign!(A => self.line.directed::<A>().direction.x).is_lt();
        let hull = self.chain.hulls.get(self.chain, if heads_left { side.reverse() } else { side }, node);
        let gains = |at: usize| {
            let [start, end] = [hull[at] as usize, hull[at + 1] as usize];
            sign!(A => self.line.directed::<A>().direction.cross(self.chain.vertex(end) - self.chain.vertex(start)))
                == side
        };
        hull[partition_point(0, hull.len() - 1, gains)] as usize
    }
}

struct LineSearch<'a, L> {
    probe: &'a Probe<'a, L>,
    /// Positive towards the goal.
    filter: Filter,
    xs: &'a [f64],
    ys: &'a [f64],
    goal: Goal,
    patience: u32,
}

impl<L: LineFormula> Search for LineSearch<'_, L> {
    const LOWEST_LEVEL: u32 = LEAF_LEVEL;

    #[inline(always)]
    fn is_clear(&mut self, node: Node) -> bool {
        if self.filter.is_surely_negative(self.probe.chain.bands.get(node)) {
            count(Rung::Float);
            true
        } else if self.patience > 0 {
            self.patience -= 1;
            false
        } else {
            !self.goal.accepts(self.probe.side(self.probe.extreme_vertex(self.goal.side, node)))
        }
    }

    #[inline(always)]
    fn is_answer(&mut self, vertex: usize) -> bool {
        let (offset, error) = self.filter.offset_and_error([self.xs[vertex], self.ys[vertex]]);
        if offset.abs() > error {
            count(Rung::Float);
            return offset > 0.0;
        }
        self.patience = self.patience.saturating_sub(TIE_COST);
        self.goal.accepts(self.probe.exact_side(vertex))
    }
}
