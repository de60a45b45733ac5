//! Why there is no plan.

use vorvis_exact::Number;

/// A question that siting cannot answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The scene has no viewpoints.
    #[error("there are no candidates to choose from")]
    NoCandidates,
    /// The goal's value is out of its range.
    #[error("{what} must be {allowed}, not {}", value.to_decimal_or_fraction())]
    #[non_exhaustive]
    InvalidGoal {
        /// The value's name.
        what: &'static str,
        /// Its range, in words.
        allowed: &'static str,
        /// The value.
        value: Number,
    },
    /// A cost is not a number.
    #[error("the cost of candidate {index}: {cause}")]
    #[non_exhaustive]
    InvalidCost {
        /// The candidate's number.
        index: usize,
        /// What is wrong with its cost.
        cause: vorvis_exact::Error,
    },
    /// A cost is below zero.
    #[error("candidate {index} has a negative cost, {}", cost.to_decimal_or_fraction())]
    #[non_exhaustive]
    NegativeCost {
        /// The candidate's number.
        index: usize,
        /// Its cost.
        cost: Number,
    },
    /// There is not one cost for each candidate.
    #[error("each candidate needs one cost: {candidates} are needed, not {costs}")]
    #[non_exhaustive]
    CostCount {
        /// How many costs there are.
        costs: usize,
        /// How many candidates there are.
        candidates: usize,
    },
    /// A tower's number is no candidate's.
    #[error("there is no candidate {index}: they are numbered from 0 to {}", candidates - 1)]
    #[non_exhaustive]
    UnknownCandidate {
        /// The number.
        index: usize,
        /// How many candidates there are.
        candidates: usize,
    },
    /// All candidates together cover less than the share.
    #[error(
        "a share of {}% is out of reach: all candidates together cover {}%",
        share.to_decimal_or_fraction(),
        most.to_decimal_or_fraction()
    )]
    #[non_exhaustive]
    ShareOutOfReach {
        /// The percentage asked for.
        share: Number,
        /// The most there is, rounded down so that it can be asked for.
        most: Number,
    },
    /// The viewsheds have more intervals than there is memory to choose among.
    #[error(
        "the viewsheds have too many intervals to choose among in memory; use fewer candidates or a shorter range"
    )]
    TooLarge,
    /// The exact check refused the chosen set.
    #[error("the chosen towers failed the exact check against the goal; this is a fault in vorvis")]
    FailedCheck,
}
