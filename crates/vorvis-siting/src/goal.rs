//! What the towers are to achieve.

use std::fmt;

use vorvis_exact::Number;

use crate::Error;

/// What the chosen towers are to achieve. Existing towers count towards every goal, and cost nothing.
///
/// On an area, the cells' weights take the place of length.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// The least cost that covers all that the candidates together cover.
    #[default]
    Cover,
    /// The least cost that covers each stretch by this many towers, or by all that see it if those are fewer.
    Times(usize),
    /// The least cost such that each closed window of this length on the line is met by a chosen viewshed, if
    /// any candidate's meets it. It has no meaning for an area.
    MaxGap(Number),
    /// The least cost that covers this percentage of the whole line. At that cost, more length is preferred.
    Share(Number),
    /// The greatest covered length for at most this many new towers, whatever they cost.
    Towers(usize),
    /// The greatest covered length for at most this cost.
    Budget(Number),
}

impl Goal {
    pub(crate) fn validate(&self) -> Result<(), Error> {
        let refuse =
            |what, allowed, value: &Number| Err(Error::InvalidGoal { what, allowed, value: value.clone() });
        match self {
            Self::Times(0) => refuse("the number of times to cover", "at least 1", &Number::ZERO),
            Self::MaxGap(gap) if gap.is_negative() => refuse("the longest gap", "0 or more", gap),
            Self::Share(share) if share.is_negative() || *share > 100.into() => {
                refuse("the share", "a percentage from 0 to 100", share)
            }
            Self::Budget(budget) if budget.is_negative() => refuse("the budget", "0 or more", budget),
            _ => Ok(()),
        }
    }
}

/// In words, such as `the least cost that covers 95% of the line`. The alternate form, `{:#}`, speaks of an area.
impl fmt::Display for Goal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = Number::to_decimal_or_fraction;
        let (part, whole) = if formatter.alternate() { ("cell", "area") } else { ("stretch", "line") };
        match self {
            Self::Cover | Self::Times(1) => {
                write!(formatter, "the least cost that covers all that can be seen")
            }
            Self::Times(times) => {
                write!(formatter, "the least cost that covers each {part} {times} times, where it can be")
            }
            Self::MaxGap(gap) => {
                write!(formatter, "the least cost that leaves no avoidable gap over {}", text(gap))
            }
            Self::Share(share) => {
                write!(formatter, "the least cost that covers {}% of the {whole}", text(share))
            }
            Self::Towers(1) => write!(formatter, "the most that 1 new tower covers"),
            Self::Towers(towers) => write!(formatter, "the most that {towers} new towers cover"),
            Self::Budget(budget) => write!(formatter, "the most that a cost of {} covers", text(budget)),
        }
    }
}
