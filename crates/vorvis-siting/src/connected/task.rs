//! Any goal as one question: rows with weights and demands, an aim, and links.

use vorvis_exact::Number;

use crate::clock::Clock;
use crate::graph::Graph;
use crate::partial::{Aim, STEP};
use crate::prices::total;
use crate::table::Table;

/// A row counts its weight for each tower that sees it, up to its demand.
pub(super) struct Task<'a> {
    /// Its columns are all the candidates.
    pub(super) table: Table,
    pub(super) weights: &'a [i64],
    pub(super) demands: &'a [u32],
    /// What all rows count when their demands are met.
    pub(super) whole: i64,
    /// Whether the aim is to meet every demand.
    pub(super) is_cover: bool,
    pub(super) aim: Aim<'a>,
    pub(super) costs: &'a [Number],
    pub(super) graph: &'a Graph,
    /// The candidates to choose from.
    pub(super) group: &'a [usize],
    /// Those that every choice holds.
    pub(super) fixed: Vec<usize>,
    pub(super) clock: Clock<'a>,
}

/// Towers in one group, the fixed ones among them, that meet the aim.
#[derive(Clone)]
pub(super) struct Incumbent {
    pub(super) towers: Vec<usize>,
    pub(super) weight: i64,
    pub(super) cost: Number,
}

impl Task<'_> {
    pub(super) fn covered(&self, towers: &[usize]) -> i64 {
        let counts = self.table.counts(towers.iter().copied());
        let met = counts.iter().zip(self.demands).map(|(count, demand)| i64::from(*count.min(demand)));
        met.zip(self.weights).map(|(met, weight)| met * weight).sum()
    }

    pub(super) fn incumbent(&self, towers: Vec<usize>) -> Incumbent {
        Incumbent { weight: self.covered(&towers), cost: total(self.costs, &towers), towers }
    }

    /// What is to be made least: the cost, or the weight negated.
    pub(super) fn objective(&self, choice: &Incumbent) -> Number {
        if let Aim::Most(_) = self.aim { (-choice.weight).into() } else { choice.cost.clone() }
    }

    /// The most that a better choice can cost.
    pub(super) fn most_cost<'a>(&'a self, best: &'a Incumbent) -> &'a Number {
        if let Aim::Most(budget) = self.aim { budget } else { &best.cost }
    }

    /// Keeps the towers if they are in one group, meet the aim, and are better.
    pub(super) fn offer(&self, towers: &[usize], best: &mut Incumbent) {
        if self.holds(towers, &self.fixed) && self.graph.groups(towers).len() <= 1 {
            let rival = self.incumbent(towers.to_vec());
            if self.objective(&rival) < self.objective(best)
                && self.aim.is_met(towers, rival.weight, &rival.cost)
            {
                *best = rival;
            }
        }
    }

    /// Whether all of these candidates, at no cost, would hold the taken ones and cover what a better choice must.
    pub(super) fn could_do(&self, candidates: &[usize], taken: &[usize], best: &Incumbent) -> bool {
        self.holds(candidates, taken)
            && match self.aim {
                Aim::Most(_) => self.covered(candidates) >= best.weight + STEP,
                Aim::Cheapest { .. } => self.aim.is_met(candidates, self.covered(candidates), &Number::ZERO),
            }
    }

    fn holds(&self, candidates: &[usize], towers: &[usize]) -> bool {
        let flags = self.graph.flags(candidates);
        towers.iter().all(|&tower| flags[tower])
    }
}
