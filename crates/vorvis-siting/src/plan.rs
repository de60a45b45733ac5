//! The answer.

use vorvis_exact::Number;

use crate::Goal;
use crate::weighted::Extent;

/// The chosen towers, what they achieve, and how much better any choice could be.
///
/// Lengths and shares are the floats nearest to their exact values. Shares are percentages of the whole line.
/// On an area, every length is an area, in the measure of the [`Cells`](crate::Cells)' unit.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub(crate) goal: Goal,
    pub(crate) chosen: Vec<usize>,
    pub(crate) towers: Vec<ChosenTower>,
    pub(crate) cost: Number,
    pub(crate) has_unit_costs: bool,
    pub(crate) whole: f64,
    pub(crate) covered: Extent,
    pub(crate) covered_cells: Option<usize>,
    pub(crate) coverable: Extent,
    pub(crate) links: Option<Vec<[usize; 2]>>,
    pub(crate) left_out: Vec<usize>,
    pub(crate) lost: Extent,
    pub(crate) bound: Bound,
    pub(crate) is_optimal: bool,
}

impl Plan {
    /// No choice beats an optimal plan by more than this fraction of its cost, or for [`Goal::Towers`] and
    /// [`Goal::Budget`], of the length that the candidates cover.
    pub const TOLERANCE: f64 = 1e-6;

    /// The goal that it meets.
    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    /// The numbers of the chosen candidates, increasing, existing towers included.
    pub fn chosen(&self) -> &[usize] {
        &self.chosen
    }

    /// The same towers in the same order, with their details.
    pub fn towers(&self) -> &[ChosenTower] {
        &self.towers
    }

    /// What the new towers cost together.
    pub fn cost(&self) -> &Number {
        &self.cost
    }

    /// Whether every candidate that does not exist yet costs 1, so that the cost counts the new towers.
    pub fn has_unit_costs(&self) -> bool {
        self.has_unit_costs
    }

    /// The length of the line, or the size of the area.
    pub fn whole(&self) -> f64 {
        self.whole
    }

    /// On an area, how many cells at least one chosen tower sees.
    pub fn covered_cells(&self) -> Option<usize> {
        self.covered_cells
    }

    /// The length that at least one chosen tower sees.
    pub fn covered(&self) -> f64 {
        self.covered.weight
    }

    /// [`covered`](Self::covered) as a percentage.
    pub fn covered_share(&self) -> f64 {
        self.covered.share
    }

    /// The length that at least one candidate sees, those [`left_out`](Self::left_out) apart.
    pub fn coverable(&self) -> f64 {
        self.coverable.weight
    }

    /// [`coverable`](Self::coverable) as a percentage.
    pub fn coverable_share(&self) -> f64 {
        self.coverable.share
    }

    /// For a connected plan, the links of a tree that spans it, each with the lower number first. Gateways need none
    /// to each other.
    pub fn links(&self) -> Option<&[[usize; 2]]> {
        self.links.as_deref()
    }

    /// The candidates that no links join to the group which a connected plan is chosen from, increasing.
    pub fn left_out(&self) -> &[usize] {
        &self.left_out
    }

    /// The length that only the candidates [`left_out`](Self::left_out) see.
    pub fn lost(&self) -> f64 {
        self.lost.weight
    }

    /// [`lost`](Self::lost) as a percentage.
    pub fn lost_share(&self) -> f64 {
        self.lost.share
    }

    /// What no choice can beat. It is the plan's own value if that is optimal.
    pub fn bound(&self) -> &Bound {
        &self.bound
    }

    /// Whether it is proven that no choice is better, up to [`TOLERANCE`](Self::TOLERANCE).
    pub fn is_optimal(&self) -> bool {
        self.is_optimal
    }
}

/// A chosen candidate.
#[derive(Clone, Debug, PartialEq)]
pub struct ChosenTower {
    pub(crate) viewpoint: usize,
    pub(crate) is_existing: bool,
    pub(crate) is_relay: bool,
    pub(crate) cost: Number,
    pub(crate) covered_alone: f64,
}

impl ChosenTower {
    /// Its number among the candidates.
    pub fn viewpoint(&self) -> usize {
        self.viewpoint
    }

    /// Whether it stands already.
    pub fn is_existing(&self) -> bool {
        self.is_existing
    }

    /// Whether the plan is connected, and this tower covers nothing alone.
    pub fn is_relay(&self) -> bool {
        self.is_relay
    }

    /// Its cost, which is 0 if it stands already.
    pub fn cost(&self) -> &Number {
        &self.cost
    }

    /// The length that it sees and no other chosen tower does.
    pub fn covered_alone(&self) -> f64 {
        self.covered_alone
    }
}

/// What no choice of towers can beat.
#[derive(Clone, Debug, PartialEq)]
pub enum Bound {
    /// Meeting the goal costs at least this.
    Cost(Number),
    /// For [`Goal::Towers`] and [`Goal::Budget`]: at most this length, or on an area this area, can be covered.
    Length(f64),
}

impl Bound {
    /// The cost or the length, as the nearest float.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Cost(cost) => cost.to_f64(),
            Self::Length(length) => *length,
        }
    }
}

/// How far a search has come, in cost, or for [`Goal::Towers`] and [`Goal::Budget`] in covered length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    pub(crate) best: f64,
    pub(crate) bound: f64,
}

impl Progress {
    /// The value of the best choice so far.
    pub fn best(self) -> f64 {
        self.best
    }

    /// The value that no choice can beat, as far as is known.
    pub fn bound(self) -> f64 {
        self.bound
    }
}
