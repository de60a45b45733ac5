//! Exact costs as floats of a size that the search can work with.

use vorvis_exact::{Number, Rational};

/// The most steps that a sum of prices may count.
const MOST_STEPS: u32 = 1_000_000_000;

/// A unit of cost. A *price* is a cost counted in it.
pub(crate) struct Unit {
    size: Number,
    /// Whether every price is a whole number, so that sums are exact and bounds may be rounded.
    pub(crate) is_whole: bool,
}

impl Unit {
    /// The unit for choices that cost up to `most`: the greatest common divisor of the costs, unless too small.
    pub(crate) fn new<'a>(costs: impl IntoIterator<Item = &'a Number>, most: &Number) -> Self {
        let least = most.to_rational() / MOST_STEPS;
        let (mut divisor, mut previous) = (Rational::new(), &Number::ZERO);
        for cost in costs.into_iter().filter(|&cost| cost <= most && *cost != Number::ZERO) {
            if std::mem::replace(&mut previous, cost) != cost {
                let (numerator, denominator) = cost.to_rational().into_numer_denom();
                divisor = (numerator.gcd(divisor.numer()), denominator.lcm(divisor.denom())).into();
                if divisor < least {
                    return Self { size: least.into(), is_whole: false };
                }
            }
        }
        let size = if divisor == 0 { most.clone().max(Number::ONE) } else { divisor.into() };
        Self { size, is_whole: true }
    }

    /// A cost far above the most gets a price that is merely too high.
    pub(crate) fn price(&self, cost: &Number) -> f64 {
        (cost / &self.size).to_f64().min(4.0 * f64::from(MOST_STEPS))
    }

    /// The sum of prices that no choice within `budget` exceeds, rounding errors included.
    pub(crate) fn within(&self, budget: &Number) -> f64 {
        if self.is_whole {
            (budget / &self.size).to_rational().floor().to_f64()
        } else {
            self.price(budget) + 0.01
        }
    }

    /// The sum of prices that a choice must keep to if it is to beat `cost`.
    pub(crate) fn below(&self, cost: &Number) -> f64 {
        self.price(cost) - 1.0
    }

    /// The cost that is proven by a lower bound on the sum of prices, which may be a little too high.
    pub(crate) fn at_least(&self, bound: f64) -> Number {
        let steps = (bound * (1.0 - 1e-8) - 1e-6).max(0.0);
        &Number::from((if self.is_whole { steps.ceil() } else { steps }) as u64) * &self.size
    }
}

/// What these candidates cost together.
pub(crate) fn total(costs: &[Number], candidates: &[usize]) -> Number {
    candidates.iter().fold(Number::ZERO, |sum, &candidate| &sum + &costs[candidate])
}

/// The logarithm of a cost, which orders costs of any size. That of zero is below all others.
pub(crate) fn magnitude(cost: &Number) -> f64 {
    let float = cost.to_f64();
    if float.is_normal() {
        float.log2()
    } else if *cost == Number::ZERO {
        -1e9
    } else {
        let cost = cost.to_rational();
        f64::from(cost.numer().significant_bits()) - f64::from(cost.denom().significant_bits())
    }
}
