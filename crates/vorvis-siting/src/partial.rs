//! Covering part of the ground: the most weight for a budget, or the least cost for a weight.
//!
//! Both ask again and again for a choice that keeps within some *room* for prices and covers some *needed*
//! weight. Each one found raises the need or shrinks the room, and the last is optimal if no other exists.

mod anneal;
mod best;
mod branch;
mod choice;
mod program;
mod scale;
mod search;
mod subproblem;
#[cfg(test)]
mod tests;
mod upper_bound;

pub(crate) use best::{Aim, STEP};
pub(crate) use branch::{Effort, Found};
pub(crate) use scale::Scale;
pub(crate) use search::search;
pub(crate) use subproblem::{Fate, Subproblem};
