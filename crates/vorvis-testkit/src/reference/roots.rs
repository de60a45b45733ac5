//! Rational stand-ins for square roots that keep every true tie.
//!
//! Each root is a rational multiple of the stand-in for the first root of its kind: that of √8 is exactly
//! twice that of √2. So sums that are truly equal stay equal, and the rest differ by far more than the error.

use std::cell::RefCell;

use rug::{Integer, Rational};

use super::Place;
use crate::Case;

#[derive(Debug)]
pub(crate) struct Roots {
    bits: u32,
    /// Radicands, no two with a square product, and their stand-ins.
    known: RefCell<Vec<(Integer, Rational)>>,
}

impl Roots {
    pub(crate) fn for_case(case: &Case) -> Self {
        let bits =
            |number: &mut Rational| number.numer().significant_bits() + number.denom().significant_bits();
        let longest = case.clone().numbers_mut().map(bits).max().unwrap_or(0);
        Self::with_bits(96 + 6 * longest)
    }

    pub(crate) fn with_bits(bits: u32) -> Self {
        Self { bits, known: RefCell::default() }
    }

    pub(crate) fn finer(&self) -> Self {
        Self::with_bits(self.bits + 32)
    }

    pub(crate) fn sqrt(&self, value: Rational) -> Place {
        let (numerator, denominator) = value.into_numer_denom();
        let radicand = numerator * &denominator;
        if radicand.is_perfect_square() {
            return Place::at(Rational::from((radicand.sqrt(), denominator)));
        }
        let mut known = self.known.borrow_mut();
        let kind = known.iter().position(|(other, _)| (radicand.clone() * other).is_perfect_square());
        let kind = kind.unwrap_or_else(|| {
            let stand_in = Rational::from((radicand.clone() << (2 * self.bits)).sqrt() | 1u32) >> self.bits;
            known.push((radicand.clone(), stand_in));
            known.len() - 1
        });
        let (other, stand_in) = &known[kind];
        Place { x: stand_in.clone() * (radicand * other).sqrt() / other / denominator, is_rational: false }
    }
}
