//! The ladder of arithmetics, and the macros that climb it.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The arithmetic that decided a predicate, cheapest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Rung {
    /// `f64` with a proven error bound. It never reports a tie.
    Float,
    /// Fractions of 128-bit integers: exact, and free of allocation.
    Integer,
    /// Pairs of `f64` with a proven error bound, for near-ties too long for machine integers.
    DoubleFloat,
    /// Big rationals and their square roots. It always decides.
    Rational,
}

const RUNGS: [Rung; 4] = [Rung::Float, Rung::Integer, Rung::DoubleFloat, Rung::Rational];
static COUNTS: [AtomicU64; 4] = [const { AtomicU64::new(0) }; 4];

/// Records one decision, if the feature `counters` is on.
#[inline(always)]
pub fn count(rung: Rung) {
    if cfg!(feature = "counters") {
        COUNTS[rung as usize].fetch_add(1, Relaxed);
    }
}

/// The decisions that each rung has made in this process, or `None` without the feature `counters`.
pub fn counts() -> Option<[(Rung, u64); 4]> {
    cfg!(feature = "counters").then(|| RUNGS.map(|rung| (rung, COUNTS[rung as usize].load(Relaxed))))
}

/// `climb!(A => formula)` is the exact sign of a formula written for any arithmetic `A`, and its rung.
///
/// `climb!(tie A => formula)` skips the floats, for callers whose own filter has just failed.
#[doc(hidden)]
#[macro_export]
macro_rules! climb {
    (@try $arithmetic:ident, $rung:ident, $a:ident => $formula:expr) => {{
        type $a = $crate::internal::$arithmetic;
        $crate::internal::Arithmetic::sign(&$formula).map(|sign| {
            $crate::internal::count($crate::Rung::$rung);
            (sign, $crate::Rung::$rung)
        })
    }};
    (tie $a:ident => $formula:expr) => {
        $crate::climb!(@try Fraction, Integer, $a => $formula)
            .or_else(|| $crate::climb!(@try Wide, DoubleFloat, $a => $formula))
            .unwrap_or_else(|| {
                type $a = $crate::internal::RootSum;
                $crate::internal::count($crate::Rung::Rational);
                ($formula.exact_sign(), $crate::Rung::Rational)
            })
    };
    ($a:ident => $formula:expr) => {
        $crate::climb!(@try Approx, Float, $a => $formula)
            .unwrap_or_else(|| $crate::climb!(tie $a => $formula))
    };
}

/// `sign!(A => formula)` is [`climb!`] without the rung.
#[doc(hidden)]
#[macro_export]
macro_rules! sign {
    ($($formula:tt)*) => { $crate::climb!($($formula)*).0 };
}

/// `nearest_f64!(A => formula)` is the correctly rounded value, so it does not depend on the formula's form.
#[doc(hidden)]
#[macro_export]
macro_rules! nearest_f64 {
    ($a:ident => $formula:expr) => {{
        type $a = $crate::internal::Wide;
        $formula.nearest_f64()
    }
    .or_else(|| {
        type $a = $crate::internal::Fraction;
        $formula.to_number().map(|number| number.to_f64())
    })
    .unwrap_or_else(|| {
        type $a = $crate::internal::RootSum;
        $crate::Real::from($formula).to_f64()
    })};
}

/// `rational!(A => formula)` is the [`Number`](crate::Number) that a formula without square roots gives.
#[doc(hidden)]
#[macro_export]
macro_rules! rational {
    ($a:ident => $formula:expr) => {{
        type $a = $crate::internal::Fraction;
        $formula.to_number()
    }
    .unwrap_or_else(|| {
        type $a = $crate::internal::RootSum;
        $crate::Number::from($formula.into_rational())
    })};
}
