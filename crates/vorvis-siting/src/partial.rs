//! Covering part of the line: the most length for a budget, or the least cost for a length.
//!
//! Both ask again and again for a choice that keeps within some *room* for prices and covers some *needed*
//! weight. Each one found raises the need or shrinks the room, and the last is optimal if no other exists.

mod anneal;
mod best;
mod ceiling;
mod choice;
mod market;
mod program;

mod search;
#[cfg(test)]
mod tests;
mod visit;
mod weights;

pub(crate) use best::Aim;
pub(crate) use market::Market;
pub(crate) use search::{Effort, Found, search};
pub(crate) use weights::Scale;
