//! The last rung: sums of square roots with rational coefficients.
//!
//! Roots whose radicands differ by more than a square factor are linearly independent over the rationals.
//! So once like roots are joined, a sum that still has a root is irrational, and narrowing an interval
//! round it must come to exclude any given rational. That decides every sign, true ties included.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::{Complete, Integer, Rational};

use super::Arithmetic;
use crate::Number;

const FIRST_PRECISION: u32 = 128;

/// `rational + Σ coefficient · √radicand`.
#[derive(Clone, Debug, Default)]
pub struct RootSum {
    pub(crate) rational: Rational,
    /// Radicand to coefficient. No radicand is a square, and no coefficient is zero.
    pub(crate) roots: BTreeMap<Integer, Rational>,
}

impl RootSum {
    /// How the value compares with zero.
    pub fn exact_sign(self) -> Ordering {
        self.joined().refine(Rational::cmp0)
    }

    /// The value of a formula that took no square root.
    pub fn into_rational(self) -> Rational {
        assert!(self.roots.is_empty(), "the formula is rational");
        self.rational
    }

    /// Applies a monotone `rounding`, whose steps lie on rationals, to a [`joined`](Self::joined) sum.
    pub(crate) fn refine<T: PartialEq>(&self, rounding: impl Fn(&Rational) -> T) -> T {
        let mut bits = FIRST_PRECISION;
        loop {
            let (low, high) = self.enclosure(bits);
            let rounded = rounding(&low);
            if rounded == rounding(&high) {
                return rounded;
            }
            bits *= 2;
        }
    }

    /// An interval round the value, in which each root is cut off after `bits` binary places.
    fn enclosure(&self, bits: u32) -> (Rational, Rational) {
        let mut scaled = Integer::new();
        for (radicand, coefficient) in &self.roots {
            let square = (coefficient.numer().square_ref().complete() * radicand) << (2 * bits);
            scaled +=
                (square / coefficient.denom().square_ref().complete()).sqrt() * coefficient.cmp0() as i32;
        }
        let end = |scaled: Integer| (Rational::from(scaled) >> bits) + &self.rational;
        (end(scaled.clone() - self.roots.len()), end(scaled + self.roots.len()))
    }

    /// The same value with like roots joined: √8 + √2 becomes 3√2.
    pub(crate) fn joined(mut self) -> Self {
        if self.roots.len() < 2 {
            return self;
        }
        let mut classes: BTreeMap<u64, Vec<Integer>> = BTreeMap::new();
        for (radicand, coefficient) in std::mem::take(&mut self.roots) {
            let class = classes.entry(square_class(&radicand)).or_default();
            match class.iter().find(|&known| (known * &radicand).complete().is_perfect_square()) {
                // √r = √(rk)/k · √k
                Some(known) => self.add_root(known.clone(), coefficient * (radicand * known).sqrt() / known),
                None => {
                    class.push(radicand.clone());
                    self.add_root(radicand, coefficient);
                }
            }
        }
        self
    }

    fn add_root(&mut self, radicand: Integer, coefficient: Rational) {
        if radicand.is_perfect_square() {
            self.rational += coefficient * radicand.sqrt();
            return;
        }
        let mut term = match self.roots.entry(radicand) {
            Entry::Occupied(term) => term,
            Entry::Vacant(place) => place.insert_entry(Rational::new()),
        };
        *term.get_mut() += coefficient;
        if term.get().is_zero() {
            term.remove();
        }
    }
}

/// A hash that square factors do not change, so that like roots are found without trying every pair.
///
/// For each small prime it notes whether the prime divides an odd number of times, and whether the rest
/// is a square modulo the prime.
fn square_class(radicand: &Integer) -> u64 {
    const PRIMES: [u32; 16] = [3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59];
    PRIMES.iter().fold(0, |hash, &prime| {
        let prime = Integer::from(prime);
        let (rest, times) = radicand.clone().remove_factor(&prime);
        4 * hash + 2 * u64::from(times % 2) + u64::from(rest.jacobi(&prime).is_positive())
    })
}

impl From<Rational> for RootSum {
    fn from(rational: Rational) -> Self {
        Self { rational, roots: BTreeMap::new() }
    }
}

impl Arithmetic for RootSum {
    fn of(number: &Number) -> Self {
        number.to_rational().into()
    }

    fn sqrt(self) -> Self {
        // √(p/q) = √(pq)/q
        let (numerator, denominator) = self.into_rational().into_numer_denom();
        assert!(!numerator.is_negative(), "formulas take roots only of rationals ≥ 0");
        let mut root = Self::default();
        root.add_root(numerator * &denominator, Rational::from(denominator).recip());
        root
    }

    fn sign(&self) -> Option<Ordering> {
        Some(self.clone().exact_sign())
    }
}

impl Add for RootSum {
    type Output = Self;
    fn add(mut self, other: Self) -> Self {
        self.rational += other.rational;
        for (radicand, coefficient) in other.roots {
            self.add_root(radicand, coefficient);
        }
        self
    }
}

impl Sub for RootSum {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Neg for RootSum {
    type Output = Self;
    fn neg(self) -> Self {
        let roots = self.roots.into_iter().map(|(radicand, coefficient)| (radicand, -coefficient));
        Self { rational: -self.rational, roots: roots.collect() }
    }
}

impl Mul for RootSum {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let mut product = Self::from((&self.rational * &other.rational).complete());
        for (sum, factor) in [(&self, &other.rational), (&other, &self.rational)] {
            for (radicand, coefficient) in &sum.roots {
                product.add_root(radicand.clone(), (coefficient * factor).complete());
            }
        }
        for (a, a_coefficient) in &self.roots {
            for (b, b_coefficient) in &other.roots {
                product.add_root((a * b).complete(), (a_coefficient * b_coefficient).complete());
            }
        }
        product
    }
}

impl Div for RootSum {
    type Output = Self;
    fn div(self, divisor: Self) -> Self {
        if divisor.roots.is_empty() {
            return self * Self::from(divisor.rational.recip());
        }
        // A single root times itself is rational.
        let square = divisor.clone().squared().into_rational();
        self * divisor / Self::from(square)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unlike_roots_stay_apart_when_their_classes_collide() {
        let twin = Integer::primorial(59).complete() + 2u32;
        assert_eq!(square_class(&twin), square_class(&2.into()));
        let root = |radicand: Integer| RootSum::from(Rational::from(radicand)).sqrt();
        assert_eq!((root(twin) + root(2.into())).joined().roots.len(), 2);
    }

    #[test]
    fn square_classes_ignore_square_factors_and_little_else() {
        let class = |radicand: u64| square_class(&radicand.into());
        for radicand in 2..200 {
            assert!((2..70).all(|factor| class(radicand * factor * factor) == class(radicand)));
        }
        let square_free: Vec<u64> = (2..500).filter(|n| (2..23).all(|f| n % (f * f) != 0)).collect();
        let classes: std::collections::BTreeSet<u64> = square_free.iter().map(|&n| class(n)).collect();
        assert_eq!(classes.len(), square_free.len());
    }
}
