//! Exact numbers, lines and geometric predicates that run at the speed of floats.
//!
//! ```
//! use vorvis_exact::{Line, Number, Side};
//!
//! // As floats, 0.3 is not three times 0.1. As text, it is.
//! let ramp = Line::through(("0", "0"), ("1", "0.1"))?;
//! assert_eq!(ramp.side(("3", "0.3"))?, Side::On);
//! assert_eq!(ramp.side((3.0, 0.3))?, Side::Below);
//!
//! let third: Number = "1/3".parse()?;
//! assert_eq!((&third + &third).to_string(), "2/3");
//! # Ok::<(), vorvis_exact::Error>(())
//! ```
//!
//! No tolerance decides anything. Each predicate climbs a ladder of [`Rung`]s and stops at the first that
//! can prove its answer: floats that carry their error bound, then machine integers, which settle ties
//! without allocating, then big rationals.
//!
//! The feature `serde` stores a [`Number`] as the text of its reduced fraction.

mod arithmetic;
mod convert;
mod error;
mod line;
mod number;
mod parse;
mod real;
mod rounding;
mod rung;
mod space;

pub use convert::{ToNumber, ToPoint};
pub use error::Error;
pub use line::{Line, Side};
pub use nalgebra::{Point2, Vector2};
pub use number::Number;
pub use real::Real;
pub use rug::Rational;
pub use rung::Rung;

/// Shared with the other vorvis crates. Not public API: any release may change it.
#[cfg_attr(not(internals), doc(hidden))]
pub mod internal {
    pub use crate::arithmetic::{
        Approx, Arithmetic, FLOAT_ERROR, Fraction, RootSum, Scalar, Short, TINY, UNIT_ROUNDOFF, Wide, Xy,
    };
    pub use crate::line::{DirectedLine, LineFormula};
    pub use crate::number::{from_machine_parts, machine_parts};
    pub use crate::parse::Decimal;
    pub use crate::rung::{count, counts};
    pub use crate::space::Xyz;
    pub use crate::{climb, nearest_f64, rational, sign};
}
