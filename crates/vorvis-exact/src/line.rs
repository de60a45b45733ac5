//! Lines, and which side of one a point is on.

use std::cmp::Ordering;

use nalgebra::{Point2, Vector2};

use crate::arithmetic::{Arithmetic, Xy};
use crate::{Error, Number, Rung, ToPoint, climb, rational};

/// Where a point lies, relative to a line. Left of a vertical line counts as above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    /// Strictly below.
    Below,
    /// Exactly on the line.
    On,
    /// Strictly above.
    Above,
}

/// A directed line in any arithmetic.
#[derive(Clone, Copy, Debug)]
pub struct DirectedLine<A> {
    /// A point on the line.
    pub origin: Xy<A>,
    /// Not zero.
    pub direction: Xy<A>,
}

impl<A: Arithmetic> DirectedLine<A> {
    /// The line from `start` through `end`.
    #[inline(always)]
    pub fn through(start: Xy<A>, end: Xy<A>) -> Self {
        Self { direction: end - start.clone(), origin: start }
    }

    /// The bisector of two points, with positive offsets on the side nearer to `b`.
    #[inline(always)]
    pub fn bisector(a: Xy<A>, b: Xy<A>) -> Self {
        let half = || A::cached(0.5, || A::integer(1) / A::integer(2));
        let direction = Xy { x: b.y.clone() - a.y.clone(), y: a.x.clone() - b.x.clone() };
        Self { origin: Xy { x: (a.x + b.x) * half(), y: (a.y + b.y) * half() }, direction }
    }

    /// The same line, `drop` lower.
    #[inline(always)]
    pub fn lowered(mut self, drop: A) -> Self {
        self.origin.y = self.origin.y - drop;
        self
    }

    /// Proportional to the point's distance from the line, and positive on its left.
    #[inline(always)]
    pub fn offset(&self, point: Xy<A>) -> A {
        self.direction.clone().cross(point - self.origin.clone())
    }

    /// The share of the way from `start` to `end` at which the line crosses. They must not be parallel.
    #[inline(always)]
    pub fn crossing(&self, start: Xy<A>, end: Xy<A>) -> A {
        self.offset(start.clone()) / self.direction.clone().cross(start - end)
    }
}

/// A line that can be evaluated on every rung.
pub trait LineFormula {
    /// The line in the given arithmetic.
    fn directed<A: Arithmetic>(&self) -> DirectedLine<A>;
}

/// An exact, undirected line.
#[derive(Clone, Debug)]
pub struct Line {
    origin: Point2<Number>,
    /// Points rightwards, or upwards if the line is vertical.
    direction: Vector2<Number>,
}

impl Line {
    /// The line through two points.
    ///
    /// # Errors
    /// If a coordinate is not a number, or the points coincide.
    pub fn through(a: impl ToPoint, b: impl ToPoint) -> Result<Self, Error> {
        let origin = a.to_point()?;
        Self::new(b.to_point()? - &origin, origin)
    }

    /// The line of points that are equally far from `a` and `b`.
    ///
    /// # Errors
    /// If a coordinate is not a number, or the points coincide.
    pub fn bisector(a: impl ToPoint, b: impl ToPoint) -> Result<Self, Error> {
        let (a, b) = (a.to_point()?, b.to_point()?);
        let middle = |a: &Number, b: &Number| rational!(A => (A::of(a) + A::of(b)) / A::integer(2));
        Self::new(Vector2::new(&b.y - &a.y, &a.x - &b.x), Point2::new(middle(&a.x, &b.x), middle(&a.y, &b.y)))
    }

    fn new(direction: Vector2<Number>, origin: Point2<Number>) -> Result<Self, Error> {
        match (&direction.x, &direction.y).cmp(&(&Number::ZERO, &Number::ZERO)) {
            Ordering::Less => Ok(Self { origin, direction: -direction }),
            Ordering::Equal => Err(Error::CoincidentPoints),
            Ordering::Greater => Ok(Self { origin, direction }),
        }
    }

    /// A point on the line.
    pub fn origin(&self) -> &Point2<Number> {
        &self.origin
    }

    /// A vector along the line: rightwards, or upwards if the line is vertical.
    pub fn direction(&self) -> &Vector2<Number> {
        &self.direction
    }

    /// Which side of the line `point` is on. Constant time, unless the numbers outgrow machine integers.
    ///
    /// # Errors
    /// If a coordinate is not a number.
    pub fn side(&self, point: impl ToPoint) -> Result<Side, Error> {
        Ok(self.side_with_rung(point)?.0)
    }

    /// As [`side`](Self::side), with the rung that decided.
    ///
    /// # Errors
    /// If a coordinate is not a number.
    pub fn side_with_rung(&self, point: impl ToPoint) -> Result<(Side, Rung), Error> {
        let point = point.to_point()?;
        let (sign, rung) = climb!(A => self.directed::<A>().offset(Xy::of(&point)));
        let side = match sign {
            Ordering::Less => Side::Below,
            Ordering::Equal => Side::On,
            Ordering::Greater => Side::Above,
        };
        Ok((side, rung))
    }
}

#[doc(hidden)]
impl LineFormula for Line {
    fn directed<A: Arithmetic>(&self) -> DirectedLine<A> {
        let direction = Xy { x: A::of(&self.direction.x), y: A::of(&self.direction.y) };
        DirectedLine { origin: Xy::of(&self.origin), direction }
    }
}

impl<L: LineFormula> LineFormula for &L {
    #[inline(always)]
    fn directed<A: Arithmetic>(&self) -> DirectedLine<A> {
        L::directed(self)
    }
}
