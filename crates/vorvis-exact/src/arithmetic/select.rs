//! Carries a formula through a trait object, which cannot have a method that is generic over the arithmetic.

use super::{Approx, Fraction, RootSum, Wide};

/// An arithmetic that knows which rung it is.
pub trait Select: Sized {
    /// Evaluates the one formula that is written in this arithmetic.
    fn select(
        approx: impl FnOnce() -> Approx,
        fraction: impl FnOnce() -> Fraction,
        wide: impl FnOnce() -> Wide,
        root_sum: impl FnOnce() -> RootSum,
    ) -> Self;
}

macro_rules! selects {
    ($arithmetic:ty, $chosen:ident in $a:tt $b:tt $c:tt $d:tt) => {
        impl Select for $arithmetic {
            #[inline(always)]
            fn select(
                $a: impl FnOnce() -> Approx,
                $b: impl FnOnce() -> Fraction,
                $c: impl FnOnce() -> Wide,
                $d: impl FnOnce() -> RootSum,
            ) -> Self {
                $chosen()
            }
        }
    };
}
selects!(Approx, formula in formula _ _ _);
selects!(Fraction, formula in _ formula _ _);
selects!(Wide, formula in _ _ formula _);
selects!(RootSum, formula in _ _ _ formula);
