//! Piecewise linear functions.

use rug::Rational;

pub(crate) type Point = (Rational, Rational);

pub(crate) fn square(value: Rational) -> Rational {
    value.square()
}

/// The height at `x` of the line through two points.
pub(crate) fn interpolate(a: &Point, b: &Point, x: &Rational) -> Rational {
    (b.1.clone() - &a.1) * (x.clone() - &a.0) / (b.0.clone() - &a.0) + &a.1
}

/// Where a segment with ends strictly above and below zero crosses it.
pub(crate) fn zero_between(a: &Point, b: &Point) -> Option<Rational> {
    (a.1.cmp0() as i32 * (b.1.cmp0() as i32) < 0)
        .then(|| (b.0.clone() - &a.0) * &a.1 / (a.1.clone() - &b.1) + &a.0)
}

#[derive(Clone, Debug)]
pub(crate) struct Chain(pub(crate) Vec<Point>);

impl Chain {
    pub(crate) fn edges(&self) -> impl DoubleEndedIterator<Item = (&Point, &Point)> {
        self.0.windows(2).map(|pair| (&pair[0], &pair[1]))
    }

    pub(crate) fn at(&self, x: &Rational) -> Rational {
        match self.0.binary_search_by(|point| point.0.cmp(x)) {
            Ok(vertex) => self.0[vertex].1.clone(),
            Err(next) => interpolate(&self.0[next - 1], &self.0[next], x),
        }
    }

    /// The inverse of an increasing function.
    pub(crate) fn inverse(&self) -> Self {
        Self(self.0.iter().map(|(x, y)| (y.clone(), x.clone())).collect())
    }

    /// Cut every 500 m or less, and lowered by x²/(2R).
    pub(crate) fn curved(&self, radius: &Rational) -> Self {
        let mut xs = vec![self.0[0].0.clone()];
        for (a, b) in self.edges() {
            let run = b.0.clone() - &a.0;
            let parts = (1u32..).find(|&parts| run <= 500 * parts).expect("some count is enough");
            xs.extend((1..=parts).map(|part| run.clone() * part / parts + &a.0));
        }
        Self(xs.into_iter().map(|x| (x.clone(), self.at(&x) - square(x) / radius / 2u32)).collect())
    }
}
