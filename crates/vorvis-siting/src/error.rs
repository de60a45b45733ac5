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
        "a share of {}% is out of reach: all candidates {} cover {}%",
        share.to_decimal_or_fraction(),
        if *is_connected { "that can be connected" } else { "together" },
        most.to_decimal_or_fraction()
    )]
    #[non_exhaustive]
    ShareOutOfReach {
        /// The percentage asked for.
        share: Number,
        /// The most there is, rounded down so that it can be asked for.
        most: Number,
        /// Whether only the group of a connected plan counts.
        is_connected: bool,
    },
    /// The goal is [`Goal::MaxGap`](crate::Goal::MaxGap), and the ground an area.
    #[error("a longest gap has a meaning only along a line; for an area, ask for a share")]
    GapInArea,
    /// The cells of an area, or the runs of them that a candidate sees, break a rule.
    #[error("the cells are not valid: {rule}")]
    #[non_exhaustive]
    InvalidCells {
        /// The rule, in words.
        rule: &'static str,
    },
    /// No candidates join the existing towers.
    #[error("no chain of links joins the existing towers, which fall into the groups {groups:?}")]
    #[non_exhaustive]
    Unjoinable {
        /// The existing towers that can reach each other, group by group.
        groups: Vec<Vec<usize>>,
    },
    /// The best way found to join the existing towers takes more than the goal allows.
    #[error(
        "the best way found to join the existing towers {} {}{}, and the goal allows {}",
        if *counts_towers { "takes" } else { "costs" },
        needed.to_decimal_or_fraction(),
        if *counts_towers { " more" } else { "" },
        allowed.to_decimal_or_fraction()
    )]
    #[non_exhaustive]
    RelaysOutOfReach {
        /// What that way takes. It is the least, unless the time limit ended the search.
        needed: Number,
        /// The goal's value.
        allowed: Number,
        /// Whether both are numbers of towers, and not costs.
        counts_towers: bool,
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
