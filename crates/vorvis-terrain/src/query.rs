//! An x that a caller asks a map about.

use std::cmp::Ordering;
use std::fmt;

use vorvis_exact::internal::Arithmetic;
use vorvis_exact::{Number, ToNumber};

use crate::chain::Chain;
use crate::cut::{Cut, Recipes};
use crate::position::{Locator, position};
use crate::recipe::Recipe;
use crate::{Error, Position};

/// Something that names an x: a number in any form, or a [`Position`] from any map, which may be irrational.
pub trait ToPosition {
    /// Finds the x among a map's cuts.
    #[doc(hidden)]
    fn query<'a>(&'a self, locator: &'a dyn Locator) -> Result<Query<'a>, Error>;
}

impl<T: ToNumber> ToPosition for T {
    fn query<'a>(&'a self, locator: &'a dyn Locator) -> Result<Query<'a>, Error> {
        let given = Given { chain: locator.ground_chain(), x: self.to_number()? };
        let spot = given.chain.locate(&given.x).ok_or(Error::OutsideTerrain)?;
        let cut = match spot.left {
            vertex if vertex == spot.right => Cut::before_vertex(vertex),
            edge => given.cut(edge, Recipe { kind: 0, operands: [0; 2] }),
        };
        Ok(Query { locator, asked: Asked::Number { x: given.x, rank: cut.rank() } })
    }
}

impl ToPosition for Position<'_> {
    fn query<'a>(&'a self, locator: &'a dyn Locator) -> Result<Query<'a>, Error> {
        let [start, end] =
            [0, locator.ground_chain().last()].map(|at| position(locator, Cut::before_vertex(at)));
        if !(start..=end).contains(self) {
            return Err(Error::OutsideTerrain);
        }
        Ok(Query { locator, asked: Asked::Position(*self) })
    }
}

/// An x on a chain, ready to be compared with cuts.
pub struct Query<'a> {
    locator: &'a dyn Locator,
    asked: Asked<'a>,
}

#[derive(Debug)]
enum Asked<'a> {
    Number { x: Number, rank: u64 },
    Position(Position<'a>),
}

impl Query<'_> {
    /// Whether x lies beyond the cut.
    pub fn is_beyond(&self, cut: Cut) -> bool {
        let order = match &self.asked {
            Asked::Number { x, rank } => cut.rank().cmp(rank).then_with(|| self.locator.compare_x(cut, x)),
            Asked::Position(asked) => position(self.locator, cut).cmp(asked),
        };
        order == Ordering::Less || order.is_eq() && !cut.is_after()
    }
}

impl fmt::Debug for Query<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.asked.fmt(formatter)
    }
}

/// Gives every recipe one meaning: the x that was asked about.
struct Given<'a> {
    chain: &'a Chain,
    x: Number,
}

impl Recipes for Given<'_> {
    fn chain(&self) -> &Chain {
        self.chain
    }

    fn share<A: Arithmetic>(&self, edge: usize, _recipe: Recipe) -> A {
        self.chain.share_of(edge, A::of(&self.x))
    }
}
