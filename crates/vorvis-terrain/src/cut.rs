//! Places on a terrain, kept as small recipes.

use std::cmp::Ordering;

use vorvis_exact::internal::{Approx, Arithmetic, Xy, count};
use vorvis_exact::{Rung, nearest_f64, sign};

use crate::chain::Chain;
use crate::recipe::Recipe;

/// Each edge is divided into this many ticks. It is prime, so that simple fractions such as 1/2 fall well
/// inside a tick, where floats can place them.
const TICKS: i64 = 65_521;

const EDGE_SHIFT: u32 = 32;
const TICK_SHIFT: u32 = 8;
const AFTER: u64 = 0x80;

/// A cut through the x axis, either just before a place or just after it.
///
/// Every set of interest is a half-open run from one cut to another. The closed interval `[a, b]` runs
/// from before `a` to after `b`, and a single point is such a run too, so it needs no special case.
///
/// The key holds the exact edge and the exact tick. Only cuts that share both need their recipes compared.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    /// From the top: edge; 0 on its first vertex, otherwise 1 + tick; the `AFTER` bit; the recipe's kind.
    key: u64,
    operands: [u32; 2],
}

impl Cut {
    /// Later than every cut on any terrain.
    pub const NEVER: Self = Self::before_vertex(u32::MAX as usize);

    /// The cut just before a vertex.
    #[inline]
    pub const fn before_vertex(vertex: usize) -> Self {
        Self { key: (vertex as u64) << EDGE_SHIFT, operands: [0; 2] }
    }

    #[inline]
    fn inside(edge: usize, tick: i64, recipe: Recipe) -> Self {
        debug_assert!((0..TICKS).contains(&tick), "a recipe's place lies on its edge");
        debug_assert!(u64::from(recipe.kind) < AFTER, "a kind leaves the bit above it free");
        let key = (edge as u64) << EDGE_SHIFT | (tick as u64 + 1) << TICK_SHIFT | u64::from(recipe.kind);
        Self { key, operands: recipe.operands }
    }

    /// The cut just after the same place.
    #[inline]
    pub const fn after(self) -> Self {
        Self { key: self.key | AFTER, ..self }
    }

    /// The cut just before the same place.
    #[inline]
    pub const fn before(self) -> Self {
        Self { key: self.key & !AFTER, ..self }
    }

    /// Whether the cut lies after its place.
    #[inline]
    pub const fn is_after(self) -> bool {
        self.key & AFTER != 0
    }

    /// The last vertex at or left of the place, which also names the edge that it lies in.
    #[inline]
    pub const fn edge(self) -> usize {
        (self.key >> EDGE_SHIFT) as usize
    }

    /// The first vertex at or right of the place.
    #[inline]
    pub const fn next_vertex(self) -> usize {
        self.edge() + !self.is_on_vertex() as usize
    }

    /// Whether the place is a vertex.
    #[inline]
    pub const fn is_on_vertex(self) -> bool {
        self.key as u32 >> TICK_SHIFT == 0
    }

    /// Orders places exactly, except that places inside one tick are equal.
    #[inline]
    pub const fn rank(self) -> u64 {
        self.key >> TICK_SHIFT
    }

    /// Whether both lie in one tick, so that their keys cannot order them.
    #[inline(always)]
    const fn shares_tick(self, other: Self) -> bool {
        // One branch that is seldom taken, where cuts on one vertex are common.
        (self.rank() ^ other.rank()) | self.is_on_vertex() as u64 == 0
    }

    /// The same end of a viewshed, once its viewpoint has another number.
    #[inline]
    pub const fn renumbered(self, viewpoint: u32) -> Self {
        Self { operands: [viewpoint, self.operands[1]], ..self }
    }

    /// Meaningful only inside an edge.
    #[inline]
    pub const fn recipe(self) -> Recipe {
        Recipe { kind: (self.key & (AFTER - 1)) as u8, operands: self.operands }
    }
}

/// Knows what recipes mean, and so can make, order and evaluate cuts.
pub trait Recipes: Sync {
    /// The chain that the cuts lie on.
    fn chain(&self) -> &Chain;

    /// The share of the way along `edge`, from 0 to 1, at which the recipe's place lies.
    fn share<A: Arithmetic>(&self, edge: usize, recipe: Recipe) -> A;

    /// The cut just before the recipe's place.
    #[inline]
    fn cut(&self, edge: usize, recipe: Recipe) -> Cut {
        self.cut_near(edge, recipe, self.share(edge, recipe))
    }

    /// As [`cut`](Self::cut), for a caller that has the share as a float already.
    #[inline]
    fn cut_near(&self, edge: usize, recipe: Recipe, share: Approx) -> Cut {
        let ticks = share * Approx::integer(TICKS);
        let tick = ticks.value() as i64;
        let into_tick = ticks.value() - tick as f64;
        if ticks.error() < into_tick && ticks.error() < 1.0 - into_tick {
            count(Rung::Float);
            Cut::inside(edge, tick, recipe)
        } else {
            cut_exactly(self, edge, recipe)
        }
    }

    /// Orders the places of two cuts.
    #[inline]
    fn compare_places(&self, a: Cut, b: Cut) -> Ordering {
        match a.rank().cmp(&b.rank()) {
            Ordering::Equal if !a.is_on_vertex() && a.recipe() != b.recipe() => compare_shares(self, a, b),
            order => order,
        }
    }

    /// Orders two cuts.
    #[inline]
    fn compare(&self, a: Cut, b: Cut) -> Ordering {
        if a.shares_tick(b) { compare_in_tick(self, a, b) } else { a.key.cmp(&b.key) }
    }

    /// Whether `a` is strictly before `b`.
    #[inline]
    fn precedes(&self, a: Cut, b: Cut) -> bool {
        if a.shares_tick(b) { compare_in_tick(self, a, b).is_lt() } else { a.key < b.key }
    }

    /// The first of two cuts.
    #[inline]
    fn earlier(&self, a: Cut, b: Cut) -> Cut {
        if self.precedes(b, a) { b } else { a }
    }

    /// The last of two cuts.
    #[inline]
    fn later(&self, a: Cut, b: Cut) -> Cut {
        if self.precedes(a, b) { b } else { a }
    }

    /// The x of a cut's place.
    #[inline]
    fn x<A: Arithmetic>(&self, cut: Cut) -> A {
        let start = self.chain().abscissa::<A>(cut.edge());
        if cut.is_on_vertex() {
            return start;
        }
        let run = self.chain().abscissa::<A>(cut.edge() + 1) - start.clone();
        start + run * self.share(cut.edge(), cut.recipe())
    }

    /// The point of the ground at a cut's place.
    fn ground<A: Arithmetic>(&self, cut: Cut) -> Xy<A> {
        let start = self.chain().vertex(cut.edge());
        if cut.is_on_vertex() {
            return start;
        }
        start.towards(self.chain().vertex(cut.edge() + 1), self.share(cut.edge(), cut.recipe()))
    }
}

#[cold]
fn compare_in_tick<R: Recipes + ?Sized>(recipes: &R, a: Cut, b: Cut) -> Ordering {
    recipes.compare_places(a, b).then(a.is_after().cmp(&b.is_after()))
}

#[cold]
fn compare_shares<R: Recipes + ?Sized>(recipes: &R, a: Cut, b: Cut) -> Ordering {
    sign!(A => recipes.share::<A>(a.edge(), a.recipe()) - recipes.share::<A>(b.edge(), b.recipe()))
}

#[cold]
fn cut_exactly<R: Recipes + ?Sized>(recipes: &R, edge: usize, recipe: Recipe) -> Cut {
    let nearest = (nearest_f64!(A => recipes.share::<A>(edge, recipe)) * TICKS as f64).round() as i64;
    match sign!(tie A => recipes.share::<A>(edge, recipe) * A::integer(TICKS) - A::integer(nearest)) {
        Ordering::Equal if nearest == 0 => Cut::before_vertex(edge),
        Ordering::Equal if nearest == TICKS => Cut::before_vertex(edge + 1),
        Ordering::Less => Cut::inside(edge, nearest - 1, recipe),
        _ => Cut::inside(edge, nearest, recipe),
    }
}
